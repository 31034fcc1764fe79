/* A stretch of time, in seconds from the start of the recording. NAN marks an end not set. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef struct {
    double from_s;
    double to_s;
} QtlSpan;

#define QTL_SPAN_NONE ((QtlSpan){NAN, NAN})

/* Equality in which two values that are not set are the same. */
static inline bool qtl_same_number(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static inline bool qtl_span_is_set(QtlSpan span)
{
    return isfinite(span.from_s) && isfinite(span.to_s);
}

static inline double qtl_span_length_s(QtlSpan span)
{
    return span.to_s - span.from_s;
}

static inline double qtl_span_middle_s(QtlSpan span)
{
    return 0.5 * (span.from_s + span.to_s);
}

static inline bool qtl_span_contains(QtlSpan span, double time_s)
{
    return time_s >= span.from_s && time_s <= span.to_s;
}

static inline QtlSpan qtl_span_around(double middle_s, double length_s)
{
    return (QtlSpan){middle_s - 0.5 * length_s, middle_s + 0.5 * length_s};
}

/* Slides `span` into `bounds`, shortening it only when it cannot fit. */
static inline QtlSpan qtl_span_slide_into(QtlSpan span, QtlSpan bounds)
{
    const double length_s = fmin(qtl_span_length_s(span), qtl_span_length_s(bounds));
    const double from_s = fmax(bounds.from_s, fmin(span.from_s, bounds.to_s - length_s));
    return (QtlSpan){from_s, from_s + length_s};
}
