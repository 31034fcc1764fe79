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

/* NAN is automatic, for each end of a span on its own. Start from qtl_placement_automatic(). */
typedef struct {
    double peak_s;
    QtlSpan spans[QTL_N_SPANS];
} QtlPlacement;

QtlPlacement qtl_placement_automatic(void);
bool qtl_placement_equal(const QtlPlacement *a, const QtlPlacement *b);

/* The word used in flags, actions and JSON, and the translated words shown to people. */
const char *qtl_span_name(QtlSpanId id);
const char *qtl_span_label(QtlSpanId id);
bool qtl_span_from_name(const char *name, QtlSpanId *id);

static inline QtlSpanId qtl_ramp_span(QtlRamp ramp)
{
    return ramp == QTL_EXERCISE ? QTL_SPAN_EXERCISE : QTL_SPAN_RECOVERY;
}
