/* How much QRS-like activity each lead holds from moment to moment, how large its QRS complexes
 * are thereabouts, and how much noise lies between them. Nothing here depends on a lead's units. */
#pragma once

#include "core/beats/leads/clean.h"

#define QTL_ACTIVITY_STEP 4  /* [judgement] clean samples for each value of the envelope */
#define QTL_ACTIVITY_CELL 16 /* [judgement] values of the envelope for each level */

typedef struct {
    float qrs;    /* energy of the usual QRS */
    float noise;  /* energy of the quietest moments */
    float weight; /* the lead's share, by its SNR; zero where it is missing */
} QtlLeadLevel;

typedef struct {
    const GPtrArray *leads; /* borrowed */
    size_t n_values;
    float *envelope; /* the leads together, about 1 on a usual QRS */
    size_t n_cells;
    float *noise;         /* for each cell: the envelope's floor */
    QtlLeadLevel *levels; /* for each cell, the leads side by side */
} QtlActivity;

QtlActivity *qtl_activity_new(const GPtrArray *leads);
void qtl_activity_free(QtlActivity *activity);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlActivity, qtl_activity_free)

/* Whether a lead is present, and not much noisier than the best at that moment. */
bool qtl_activity_trusts(const QtlActivity *activity, const QtlLeadLevel *levels, size_t lead);

/* The envelope at a time. */
float qtl_activity_at(const QtlActivity *activity, double time_s);

size_t qtl_activity_cell(const QtlActivity *activity, double time_s);

static inline const QtlLeadLevel *qtl_activity_levels(const QtlActivity *activity, double time_s)
{
    return activity->levels + qtl_activity_cell(activity, time_s) * activity->leads->len;
}
