#include "core/lag/boundaries.h"

#define REST_WINDOW_S 40.0
#define PEAK_WINDOW_S 20.0
#define LEAST_SPAN_S 1.0
#define LEAST_LINE_S 2.0
/* The published searches for the ramps' outer ends stop this far from the peak. */
#define ONSET_CLEARANCE_S 200.0
#define RECOVERY_CLEARANCE_S 80.0
/* With less than this to search, the clearance from the peak is given up. */
#define LEAST_SEARCH_S 40.0
/* W1 and W3 step inward past missing QT. */
#define WINDOW_STEP_S 5.0
#define WINDOW_STEPS 24
#define WINDOW_COVERAGE 0.6

QtlSpan qtl_span_inside_series(const QtlSeries *series, QtlSpan span)
{
    const QtlSpan bounds = qtl_series_span(series);
    if (!qtl_span_is_set(span) || !qtl_span_is_set(bounds))
        return QTL_SPAN_NONE;
    const QtlSpan inside = {fmax(span.from_s, bounds.from_s), fmin(span.to_s, bounds.to_s)};
    return qtl_span_length_s(inside) >= LEAST_SPAN_S ? inside : QTL_SPAN_NONE;
}

double qtl_place_peak_s(const QtlSeries *series, double placed_s)
{
    if (isnan(placed_s) || series->n_samples == 0)
        return series->peak_s;
    return qtl_series_time_s(series, qtl_series_index(series, placed_s));
}

static QtlSpan rest_window(const QtlSeries *series, QtlSpanId window)
{
    const QtlSpan bounds = qtl_series_span(series);
    const double inward = window == QTL_SPAN_W1 ? 1 : -1;
    const double outermost_s =
        (window == QTL_SPAN_W1 ? bounds.from_s : bounds.to_s) + inward * REST_WINDOW_S / 2;
    for (int step = 0; step <= WINDOW_STEPS; step++) {
        const QtlSpan span =
            qtl_span_around(outermost_s + inward * step * WINDOW_STEP_S, REST_WINDOW_S);
        if (qtl_series_qt_coverage(series, span) >= WINDOW_COVERAGE)
            return span;
    }
    return qtl_span_around(outermost_s, REST_WINDOW_S);
}

QtlSpan qtl_place_window(const QtlSeries *series, QtlSpanId window, double peak_s, QtlSpan placed)
{
    const QtlSpan automatic = window == QTL_SPAN_W2 ? qtl_span_around(peak_s, PEAK_WINDOW_S)
                                                    : rest_window(series, window);
    return qtl_span_inside_series(series, qtl_span_as_placed(automatic, placed));
}

typedef struct {
    double y, ty, yy;
} Moments;

/* A sum of Pérez 2023, eq. 15: the squared error of a line through `count` samples. */
static double line_error(Moments sums, double first, double count)
{
    const double moment = sums.ty - (first + 0.5 * (count - 1)) * sums.y;
    return sums.yy - sums.y * sums.y / count - 12 * moment * moment / (count * (count * count - 1));
}

static void add_sample(Moments *sums, double t, double y)
{
    sums->y += y;
    sums->ty += t * y;
    sums->yy += y * y;
}

/* The sample that best splits the range into two straight lines (Pérez 2023, eq. 14). */
static double find_knee_s(const QtlSeries *series, const double *guide, QtlRange range)
{
    const size_t count = qtl_range_length(range);
    const size_t margin = qtl_samples_in(LEAST_LINE_S);
    const double *values = guide + range.first;
    Moments all = {0};
    for (size_t i = 0; i < count; i++)
        add_sample(&all, (double)i, values[i] - values[0]);

    Moments before = {0};
    double least_error = INFINITY;
    double knee_s = NAN;
    for (size_t k = 0; k + margin <= count; k++) {
        if (k >= margin) {
            const Moments after = {all.y - before.y, all.ty - before.ty, all.yy - before.yy};
            const double error = line_error(before, 0, (double)k) +
                                 line_error(after, (double)k, (double)(count - k));
            if (error < least_error) {
                least_error = error;
                knee_s = qtl_series_time_s(series, range.first + k);
            }
        }
        add_sample(&before, (double)k, values[k] - values[0]);
    }
    return knee_s;
}

static double outer_end_s(const QtlSeries *series, const double *guide, QtlRamp ramp, double peak_s)
{
    const QtlSpan bounds = qtl_series_span(series);
    QtlSpan search = ramp == QTL_EXERCISE ? (QtlSpan){bounds.from_s, peak_s - ONSET_CLEARANCE_S}
                                          : (QtlSpan){peak_s + RECOVERY_CLEARANCE_S, bounds.to_s};
    if (qtl_span_length_s(search) < LEAST_SEARCH_S)
        search = ramp == QTL_EXERCISE ? (QtlSpan){bounds.from_s, peak_s}
                                      : (QtlSpan){peak_s, bounds.to_s};
    return find_knee_s(series, guide, qtl_series_range(series, search));
}

/* The first sample at which the guide has made the share `gamma` of its way, as the text beside
 * Pérez 2023, eq. 16 and Pérez 2023, eq. 17 says. They would pick any one of several crossings. */
static double inner_end_s(const QtlSeries *series, const double *guide, QtlRamp ramp, double peak_s,
                          double gamma, double outer_s)
{
    const QtlSpan phase =
        ramp == QTL_EXERCISE ? (QtlSpan){outer_s, peak_s} : (QtlSpan){peak_s, outer_s};
    const QtlRange range = qtl_series_range(series, phase);
    if (qtl_range_length(range) == 0)
        return NAN;
    const double from = guide[range.first];
    const double level = from + gamma * (guide[range.end - 1] - from);
    if (gamma >= 1)
        return phase.to_s;
    size_t i = range.first;
    while (i + 1 < range.end && (ramp == QTL_EXERCISE ? guide[i] > level : guide[i] < level))
        i++;
    return qtl_series_time_s(series, i);
}

QtlSpan qtl_place_ramp(const QtlSeries *series, const double *guide, QtlRamp ramp, double peak_s,
                       double gamma, QtlSpan placed)
{
    double *outer_s = ramp == QTL_EXERCISE ? &placed.from_s : &placed.to_s;
    double *inner_s = ramp == QTL_EXERCISE ? &placed.to_s : &placed.from_s;
    if (isnan(*outer_s))
        *outer_s = outer_end_s(series, guide, ramp, peak_s);
    if (isnan(*inner_s))
        *inner_s = inner_end_s(series, guide, ramp, peak_s, gamma, *outer_s);
    return qtl_span_inside_series(series, placed);
}
