/* Every stage from beats to lags, in one plain struct. The stages are immutable and shared by
 * reference, so a copy is cheap and can go to another thread. */
#pragma once

#include "core/protocols/protocol.h"
#include "core/protocols/sport/sport.h"
#include "core/protocols/stress/intervals.h"
#include "core/protocols/stress/sensitivity.h"
#include "core/variability/stages.h"

/* Start from {0}. */
struct QtlResult {
    QtlBeats *beats; /* not to be changed while a result holds it */
    QtlSettings settings;
    QtlPlacement placement;
    QtlQuality *quality; /* of the ECG, for a protocol that needs it; may be NULL */
    GArray *mishaps;     /* of QtlMishap: what befell the ECG; may be NULL */
    bool signal_is_new;  /* either of the two */

    /* Never NULL after qtl_result_update(). */
    QtlSeries *series;
    QtlFit *fit;
    QtlEstimate *estimate;
    QtlVerdict *verdict;
    QtlFitWindow windows[QTL_MAX_WINDOWS]; /* as many as the protocol has */
    const QtlEpisode *episodes;            /* of the protocol's own stage, in order of time */
    size_t n_episodes;
    const size_t *n_measured; /* of each kind, where the protocol has episodes */

    /* The sport protocol's own stages; NULL under any other. */
    QtlDetector *detector;
    QtlSport *sport;

    /* The slow stages: NULL until added, and again after an update that bears on them. */
    QtlIntervals *intervals;
    QtlSensitivity *sensitivity;
    QtlVariability *variability; /* depends on the beats alone */
    QtlEffortStages stages;      /* kept up to date while there is `variability` */
};

/* Re-runs the quick stages that the change reaches. Beats are compared by address. */
void qtl_result_update(QtlResult *result, QtlBeats *beats, const QtlSettings *settings,
                       const QtlPlacement *placement);

/* The same beats under other settings, without the slow stages. Clear it. */
QtlResult qtl_result_under(const QtlResult *result, const QtlSettings *settings,
                           const QtlPlacement *placement);

/* Each takes effect at the next update, stays when the beats change, and accepts NULL. */
void qtl_result_set_quality(QtlResult *result, QtlQuality *quality);
void qtl_result_set_mishaps(QtlResult *result, GArray *mishaps);

static inline const QtlProtocolClass *qtl_result_protocol(const QtlResult *result)
{
    return qtl_protocol_class(result->settings.protocol);
}

/* Whether the protocol has that slow stage, and it is not there yet. */
bool qtl_result_lacks_intervals(const QtlResult *result);
bool qtl_result_lacks_sensitivity(const QtlResult *result);

/* Each does nothing unless the stage is lacking. */
void qtl_result_add_intervals(QtlResult *result);
void qtl_result_add_sensitivity(QtlResult *result);
void qtl_result_add_variability(QtlResult *result);

/* Adds what a result needs before it is handed on: the intervals, and the findings' causes and
 * fixes. No grade changes. */
void qtl_result_complete(QtlResult *result);
bool qtl_result_is_complete(const QtlResult *result);

QtlLags qtl_lags_of(const double lag_s[QTL_N_RAMPS], QtlLagIntervals intervals);
QtlLags qtl_result_lags(const QtlResult *result, QtlMethod method);

/* One lag for the whole test. */
typedef struct {
    double lag_s;
    QtlSpan interval_s;
    QtlGrade grade;
} QtlOverallLag;

QtlOverallLag qtl_result_overall(const QtlResult *result);

/* τe, τr and Δτ, in that order. */
#define QTL_N_MARKERS 3

typedef struct {
    double lag_s[QTL_N_MARKERS];
    QtlSpan interval_s[QTL_N_MARKERS];
    QtlGrade grade[QTL_N_MARKERS]; /* that of Δτ is the worse of the two */
} QtlMarkers;

extern const char *const qtl_marker_symbols[QTL_N_MARKERS];

QtlMarkers qtl_result_markers(const QtlResult *result, QtlMethod method);

/* The published lags with or without the peak correction, whichever is in use. No intervals. */
QtlMarkers qtl_result_markers_corrected(const QtlResult *result, bool corrected);
QtlLagId qtl_result_corrected_id(const QtlResult *result, bool corrected); /* of their τe */

/* The lag by which W2 was corrected; NAN where that is no lag, such as the search limit. */
double qtl_result_correction_lag_s(const QtlResult *result);

/* NAN where the recording as a whole gives no basis for it. */
double qtl_result_episode_lag_s(const QtlResult *result, const QtlEpisode *episode);

/* NAN unless a lag of each ramp has a basis. */
double qtl_result_loop_area_ms2(const QtlResult *result);

QtlResult qtl_result_copy(const QtlResult *result);
void qtl_result_clear(QtlResult *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlResult, qtl_result_clear)
