/* One acceleration or deceleration of heart rate, and QT's lag in it (Romagnoli 2025,
 * sections III-F, III-H and III-I). */
#pragma once

#include "core/lag/ramp-lag.h"

/* Why an episode has no lag. */
typedef enum {
    QTL_EPISODE_MEASURED,
    QTL_EPISODE_POOR_SIGNAL,   /* over a fifth of it lies in minutes that fail the gate */
    QTL_EPISODE_MISSING_QT,    /* too few of its beats have one */
    QTL_EPISODE_NO_TRANSITION, /* QT or the instantaneous QT fails the variance test */
    QTL_EPISODE_NO_CURVE,
    QTL_EPISODE_AT_LIMIT, /* the least cost lies at the search limit */
} QtlEpisodeState;

typedef struct {
    QtlRamp kind; /* QTL_EXERCISE for an acceleration */
    QtlSpan span;
    double anchor_s; /* with is_added, names the episode from one estimate to the next */
    bool is_added;
    bool is_by_hand; /* added or moved */

    /* From the slowest heart rate in the span to the fastest, without a sign. */
    double duration_s;
    double amplitude_bpm;
    double amplitude_rr_s;
    double slope_bpm_per_s;

    QtlEpisodeState state;
    double lag_s;       /* NAN unless measured */
    QtlCostCurve costs; /* empty without a curve */
} QtlEpisode;

/* Fills in the sizes from `span`, and the kind of an episode placed by hand. */
void qtl_episode_describe(QtlEpisode *episode, const QtlSeries *series);

/* Fills in the state, the lag and the costs. Clear the costs. */
void qtl_episode_measure(QtlEpisode *episode, const QtlRampProblem *problem, const QtlCurve *curve,
                         bool has_good_signal);

/* The words used in JSON, and the translated words shown to people. */
const char *qtl_episode_kind_name(QtlRamp value);
const char *qtl_episode_kind_label(QtlRamp value);
const char *qtl_episode_state_name(QtlEpisodeState value);
const char *qtl_episode_state_label(QtlEpisodeState value);
