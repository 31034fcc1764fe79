/* A protocol says how the published lags are found in one kind of recording. Each has a folder
 * here and a row in protocol.c. Whatever shows a result asks the row, and never which one it is. */
#pragma once

#include "core/lag/estimate.h"
#include "core/lag/fit.h"
#include "core/lag/verdict.h"

#define QTL_MAX_WINDOWS QTL_N_SPORT_WINDOWS
#define QTL_MAX_MEASURES 3

typedef struct QtlResult QtlResult;

/* Lags as they are to be shown: NAN where they have no basis. */
typedef struct {
    double lag_s[QTL_N_RAMPS];
    double difference_s; /* recovery minus exercise */
    QtlLagIntervals intervals;
    QtlGrade grade[QTL_N_RAMPS];
} QtlLags;

/* One of the steady stretches that the curve is fitted through. */
typedef struct {
    QtlSpan span;
    QtlSpan by_hand; /* each end NAN where it is automatic */
    QtlWindowLevels levels;
} QtlFitWindow;

/* A number worth showing beside the lags. Its texts are translated. */
typedef struct {
    const char *label;
    double value;
    int decimals;
    const char *unit;    /* NULL for a time */
    const char *lacking; /* shown in the value's place, unless it is NULL */
} QtlMeasure;

typedef struct {
    const char *method;                   /* a sentence; untranslated, like the next */
    const char *ramp_labels[QTL_N_RAMPS]; /* in a legend */
    const char *source;                   /* the paper to cite */
    int n_windows;
    size_t windows_offset; /* of their hand-set spans in QtlPlacement */
    bool has_ramps;        /* a peak, with one ramp on either side, and the correction for it */
    bool has_episodes;
    bool needs_quality; /* of the ECG; see qtl_result_set_quality() */

    /* Given the series, fills in the fit, the estimate, the verdict, the windows and any stage of
     * its own. It may keep a fit or a stage that is there already. */
    void (*estimate)(QtlResult *result);
    /* The slow stages; NULL where there is no such stage to wait for. */
    void (*add_intervals)(QtlResult *result);
    void (*add_sensitivity)(QtlResult *result);

    /* For testing causes. The first places windows where QT is within `tolerance_s` of its steady
     * value, and returns whether it could. The second gives the published lags of the whole-test
     * fit's modelled QT, which show the method's own bias. */
    bool (*settle_windows)(const QtlResult *result, double tolerance_s, QtlPlacement *placement);
    void (*lags_without_noise)(const QtlResult *result, double lag_s[QTL_N_RAMPS]);

    /* Before the verdict has withheld any. */
    QtlLags (*published_lags)(const QtlResult *result);
    /* Fills in QTL_MAX_MEASURES at most, and returns how many. */
    size_t (*measures)(const QtlResult *result, QtlMeasure *measures);
} QtlProtocolClass;

extern const QtlProtocolClass qtl_stress_protocol, qtl_sport_protocol;

const QtlProtocolClass *qtl_protocol_class(QtlProtocol protocol);

static inline QtlSpan *qtl_placed_windows(QtlPlacement *placement, const QtlProtocolClass *protocol)
{
    return (QtlSpan *)((char *)placement + protocol->windows_offset);
}
