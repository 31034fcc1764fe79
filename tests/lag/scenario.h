/* Random stress tests with known lags, for the tests and studies of the lag estimates. Heart rate
 * comes from the product's simulator. QT is made here, so that it can break the fit's assumptions.
 */
#pragma once

#include "core/result.h"
#include "core/simulate/simulate.h"

#define SCENARIO_COURSE_POINTS 128

typedef struct {
    QtlSimulation simulation; /* its `course` is set afresh from the array below */
    QtlRatePoint course[SCENARIO_COURSE_POINTS];
    double drift_s;    /* SD of a drift of QT between 0.001 and 0.01 Hz */
    double fast_share; /* of QT's response that is instant; the mean delay stays the true lag */
    /* The time constants are this much longer at rest, and shorter at the peak, as a share. */
    double lag_swing;
} Scenario;

/* Lags of 15 to 60 s; 3 to 5 minutes of rest at 60 to 82 bpm; heart rate rising in a straight line
 * for 8 to 12 minutes to 135 to 175 bpm; 7 to 9 minutes of exponential recovery. QT has 3 ms of
 * noise and 1 % of outliers. */
Scenario scenario_random(guint32 seed, QtlModel model);

QtlBeats *scenario_beats(const Scenario *scenario);

/* Replaces the QT of any beats by the scenario's. */
void scenario_give_qt(const Scenario *scenario, QtlBeats *beats);

static inline double scenario_lag_s(const Scenario *scenario, QtlRamp ramp)
{
    return ramp == QTL_EXERCISE ? scenario->simulation.tau_exercise_s
                                : scenario->simulation.tau_recovery_s;
}

/* Keeps the beats inside `span`. */
void scenario_crop(QtlBeats *beats, QtlSpan span);

/* The beats inside `span` get this status, and this much more QT. */
void scenario_spoil(QtlBeats *beats, QtlSpan span, QtlBeatStatus status, double added_qt_s);

/* With nothing placed by hand. `preset` may be NULL. Clear the result. */
QtlResult scenario_analyse(QtlBeats *beats, const char *preset);

/* Running sums of errors; NAN counts as withheld. */
typedef struct {
    double count, sum, squares;
    int n_withheld;
} Tally;

void tally_add(Tally *tally, double error);
double tally_mean(const Tally *tally);
double tally_sd(const Tally *tally);
double tally_rms(const Tally *tally);
