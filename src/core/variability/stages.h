/* Variability in the six stages of a stress test (González 2021, section 2d). */
#pragma once

#include "core/lag/placement.h"
#include "core/variability/variability.h"

typedef enum {
    QTL_EFFORT_MEASURED,
    QTL_EFFORT_NEEDS_AGE,
    QTL_EFFORT_NOT_REACHED,
    QTL_EFFORT_NO_VALID_SEGMENT,
} QtlEffortState;

/* Whatever cannot be computed is NAN. */
typedef struct {
    QtlEffortState state;
    double low_bpm, high_bpm; /* the stage's heart rates */
    QtlSpan segment;
    double heart_rate_bpm;
    double medians[QTL_N_POWERS];
} QtlEffortStage;

/* A plain value. */
typedef struct {
    double rest_bpm;
    double greatest_bpm; /* in theory, by age */
    QtlEffortStage stages[QTL_N_EFFORTS];
} QtlEffortStages;

/* A segment placed by hand is measured even without an age. */
QtlEffortStages qtl_effort_stages(const QtlVariability *variability, const QtlSeries *series,
                                  double age_years, const QtlPlacement *placement);

/* The word used in JSON, and the translated words shown to people. */
const char *qtl_effort_state_name(QtlEffortState value);
const char *qtl_effort_state_label(QtlEffortState value);
