/* Forty seconds of a noisy exercise ECG, with T end measured beat by beat on one lead and on the
 * first transformed lead of PCA and of πCA. */
#pragma once

#include "core/recording.h"

typedef enum { QTL_DEMO_ONE_LEAD, QTL_DEMO_PCA, QTL_DEMO_PICA, QTL_N_DEMO_LANES } QtlDemoLaneId;

typedef struct {
    QtlLead *lead;
    QtlBeats *beats;
    double scatter_s;   /* half the range of the middle 68 % of the T ends' errors */
    double loose_share; /* the loose electrode's part of the squared weights, 0 to 1 */
} QtlDemoLane;

typedef struct {
    QtlDemoLane lanes[QTL_N_DEMO_LANES];
    double muscle_uv, electrode_uv;
    QtlBeats *truth;

    /* Cleaning is linear, so any level of noise is a mixture of two that were cleaned once. */
    GPtrArray *quiet, *loud;
    float *artefact; /* with an RMS of one */
} QtlLeadDemo;

/* The lanes are empty until the noise is set. */
QtlLeadDemo *qtl_lead_demo_new(void);
void qtl_lead_demo_set_noise(QtlLeadDemo *demo, double muscle_uv, double electrode_uv);
void qtl_lead_demo_free(QtlLeadDemo *demo);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlLeadDemo, qtl_lead_demo_free)
