/* QT as each lead gives it on its own. The leads share the beats and the QRS onset, and nothing
 * else, so they are a check on TL1's T end. */
#pragma once

#include "core/beats/tracked/ensemble.h"
#include "core/shared.h"

/* A value belongs to an average of some beats, and stands at the middle one. The rest are NAN. */
typedef struct {
    size_t n_leads, n_beats;
    float *qt_s; /* for each beat, the clean leads side by side */
} QtlLeadQts;

/* All NAN. */
QtlLeadQts *qtl_lead_qts_new(size_t n_leads, size_t n_beats);
QTL_DECLARE_SHARED(QtlLeadQts, qtl_lead_qts)

static inline double qtl_lead_qt_s(const QtlLeadQts *qts, size_t beat, size_t lead)
{
    return qts->qt_s[beat * qts->n_leads + lead];
}

/* Fills in those of one family, from its ensemble of T waves. */
void qtl_measure_leads_alone(const QtlEnsemble *ensemble, QtlLeadQts *qts);

/* The same for every family, where there are no ensembles yet. */
void qtl_measure_all_leads_alone(const GPtrArray *leads, const GArray *shapes,
                                 const QtlBeats *beats, QtlLeadQts *qts);
