/* The T end of each template of a family, on a transformed lead. */
#pragma once

#include "core/beats/leads/transform.h"
#include "core/beats/tracked/ensemble.h"
#include "core/beats/tracked/t-flank.h"

/* When QT changes, the beat is taken to stretch from this long after QRS onset. */
#define QTL_STRETCH_FROM_S 0.080 /* [physiology] */

typedef struct {
    double onset; /* of the QRS, in samples of the template */
    QtlFlank flank;
    QtlBeatStatus status; /* the flank is known if this is QTL_BEAT_OK or QTL_BEAT_T_MERGED */
    bool lacks_a_lead;    /* so the mark is not that of the usual TL1 */
    size_t trace;         /* the transformed lead that the flank is on */
    float rival_odds;     /* of the likeliest other flank there, against this one */
} QtlTemplateMarks;

/* One for each template: on TL1, or on every lead and then by the multi-lead rule. The caller frees
 * the array. */
QtlTemplateMarks *qtl_mark_templates(const QtlEnsemble *ensemble,
                                     const QtlLeadTransform *transform);

/* A weighted sum of the template's leads. Returns the height below which a flank of it is no wave.
 */
float qtl_project_template(const QtlEnsemble *ensemble, const QtlTemplate *template,
                           const double *weights, float wave[QTL_MAX_TEMPLATE]);

/* How well a T end, measured from QRS onset, keeps clear of the next P wave: 0 to 1. */
double qtl_t_end_clearance(const QtlTemplate *template, double end_s);
