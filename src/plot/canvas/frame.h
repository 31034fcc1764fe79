/* The map between a plot's data and its place on the canvas. */
#pragma once

#include "core/span.h"

typedef struct {
    double x, y, width, height;
} QtlRect;

typedef struct {
    double low, high;
} QtlLimits;

#define QTL_LIMITS_EMPTY ((QtlLimits){NAN, NAN})

typedef struct {
    QtlRect area;
    QtlLimits x, y;
} QtlFrame;

static inline double qtl_frame_to_x(const QtlFrame *frame, double value)
{
    return frame->area.x +
           (value - frame->x.low) / (frame->x.high - frame->x.low) * frame->area.width;
}

static inline double qtl_frame_to_y(const QtlFrame *frame, double value)
{
    return frame->area.y +
           (frame->y.high - value) / (frame->y.high - frame->y.low) * frame->area.height;
}

static inline double qtl_frame_from_x(const QtlFrame *frame, double x)
{
    return frame->x.low + (x - frame->area.x) / frame->area.width * (frame->x.high - frame->x.low);
}

static inline double qtl_frame_from_y(const QtlFrame *frame, double y)
{
    return frame->y.high -
           (y - frame->area.y) / frame->area.height * (frame->y.high - frame->y.low);
}

static inline bool qtl_rect_contains(QtlRect rect, double x, double y)
{
    return x >= rect.x && x <= rect.x + rect.width && y >= rect.y && y <= rect.y + rect.height;
}

static inline bool qtl_limits_contains(QtlLimits range, double value)
{
    return value >= range.low && value <= range.high;
}

/* Widens the range to hold `value`; NAN is ignored. */
static inline void qtl_limits_include(QtlLimits *range, double value)
{
    if (value < range->low || isnan(range->low))
        range->low = value;
    if (value > range->high || isnan(range->high))
        range->high = value;
}

static inline QtlLimits qtl_limits_of_span(QtlSpan span)
{
    return (QtlLimits){span.from_s, span.to_s};
}

/* Adds `share` of the range at each end. An empty or flat range becomes `least_width` wide. */
static inline QtlLimits qtl_limits_pad(QtlLimits range, double share, double least_width)
{
    if (!isfinite(range.low) || !isfinite(range.high))
        return (QtlLimits){0, least_width};
    const double half = 0.5 * fmax((range.high - range.low) * (1 + 2 * share), least_width);
    const double middle = 0.5 * (range.low + range.high);
    return (QtlLimits){middle - half, middle + half};
}
