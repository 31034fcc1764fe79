/* What the user has placed by hand. A plain value: copy it by assignment. */
#pragma once

#include "core/span.h"

#include <stddef.h>

typedef enum {
    QTL_SPAN_W1,
    QTL_SPAN_W2,
    QTL_SPAN_W3,
    QTL_SPAN_EXERCISE,
    QTL_SPAN_RECOVERY,
    QTL_N_SPANS,
} QtlSpanId;

#define QTL_N_WINDOWS 3 /* the first three spans */

/* Heart rate rising or falling. Under the sport protocol: accelerations and decelerations. */
typedef enum { QTL_EXERCISE, QTL_RECOVERY, QTL_N_RAMPS } QtlRamp;

#define QTL_N_SPORT_WINDOWS 6
#define QTL_MAX_EPISODE_EDITS 128

/* By the share of the heart-rate reserve in use, in exercise and in recovery. */
typedef enum {
    QTL_EFFORT_E25,
    QTL_EFFORT_E50,
    QTL_EFFORT_E75,
    QTL_EFFORT_R75,
    QTL_EFFORT_R50,
    QTL_EFFORT_R25,
    QTL_N_EFFORTS,
} QtlEffort;

/* Made by the functions of core/protocols/sport/episode-edits.h. */
typedef struct {
    double anchor_s; /* names the episode: where the detector found it, or where it was added */
    QtlSpan span;    /* not set for an episode that was removed */
    bool is_added;
} QtlEpisodeEdit;

/* NAN is automatic, for each end of a span on its own. Start from qtl_placement_automatic(). */
typedef struct {
    double peak_s;
    QtlSpan spans[QTL_N_SPANS];
    QtlSpan sport_windows[QTL_N_SPORT_WINDOWS];
    QtlSpan segments[QTL_N_EFFORTS]; /* of the variability stages */
    size_t n_episode_edits;
    QtlEpisodeEdit episode_edits[QTL_MAX_EPISODE_EDITS];
} QtlPlacement;

QtlPlacement qtl_placement_automatic(void);
bool qtl_placement_equal(const QtlPlacement *a, const QtlPlacement *b);
bool qtl_spans_equal(const QtlSpan *a, const QtlSpan *b, size_t count);

/* The word used in flags, actions and JSON, and the translated words shown to people. */
const char *qtl_span_name(QtlSpanId value);
const char *qtl_span_label(QtlSpanId value);
bool qtl_span_from_name(const char *name, QtlSpanId *id);

/* "E25" to "R25". */
const char *qtl_effort_name(QtlEffort effort);

/* The ends that are placed, and the automatic ones elsewhere. */
static inline QtlSpan qtl_span_as_placed(QtlSpan automatic, QtlSpan placed)
{
    return (QtlSpan){isnan(placed.from_s) ? automatic.from_s : placed.from_s,
                     isnan(placed.to_s) ? automatic.to_s : placed.to_s};
}

static inline QtlSpanId qtl_ramp_span(QtlRamp ramp)
{
    return ramp == QTL_EXERCISE ? QTL_SPAN_EXERCISE : QTL_SPAN_RECOVERY;
}
