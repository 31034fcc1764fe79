#include "core/dsp/robust.h"

#include "core/dsp/vector.h"

#include <glib.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

double qtl_quantile_in_place(double *values, size_t n, double fraction)
{
    size_t n_finite = 0;
    for (size_t i = 0; i < n; i++)
        if (isfinite(values[i]))
            values[n_finite++] = values[i];
    if (n_finite == 0)
        return NAN;
    const double rank = fraction * (double)(n_finite - 1);
    const size_t below = (size_t)rank;
    const double low = gsl_stats_select(values, 1, n_finite, below);
    if (rank == (double)below)
        return low;
    return low + (rank - (double)below) * (gsl_stats_select(values, 1, n_finite, below + 1) - low);
}

double qtl_quantile(const double *values, size_t n, double fraction)
{
    g_autofree double *copy = g_memdup2(values, n * sizeof *copy);
    return qtl_quantile_in_place(copy, n, fraction);
}

double qtl_quantile_around(const double *values, size_t n, size_t middle, size_t reach,
                           double fraction)
{
    const size_t length = MIN(n, 2 * reach + 1);
    return qtl_quantile(values + MIN(middle - MIN(middle, reach), n - length), length, fraction);
}

/* The finite values of a window, kept in order. */
typedef struct {
    double values[2 * QTL_MAX_QUANTILE_REACH + 2];
    size_t n;
} Sorted;

/* Counting has no branches, which for short windows beats a binary search. */
static inline size_t count_below(const Sorted *sorted, double value)
{
    size_t count = 0;
    for (size_t i = 0; i < sorted->n; i++)
        count += sorted->values[i] < value;
    return count;
}

static inline void insert(Sorted *sorted, double value)
{
    if (!isfinite(value))
        return;
    const size_t place = count_below(sorted, value);
    memmove(sorted->values + place + 1, sorted->values + place,
            (sorted->n++ - place) * sizeof value);
    sorted->values[place] = value;
}

static inline void take_out(Sorted *sorted, double value)
{
    if (!isfinite(value))
        return;
    const size_t place = count_below(sorted, value);
    memmove(sorted->values + place, sorted->values + place + 1,
            (--sorted->n - place) * sizeof value);
}

/* `width` values round each, with the spare one of an even width before it. */
QTL_VECTORISED
static double *slide(const double *values, size_t n, size_t width, bool keeps_width,
                     double fraction)
{
    g_assert(width <= 2 * QTL_MAX_QUANTILE_REACH + 1);
    double *out = g_new(double, n);
    Sorted sorted = {.n = 0};
    for (size_t i = 0, first = 0, end = 0; i < n; i++) {
        while (end < n && (end <= i + (width - 1) / 2 || (keeps_width && end < width)))
            insert(&sorted, values[end++]);
        if (first + width / 2 < i && (!keeps_width || end - first > width))
            take_out(&sorted, values[first++]);
        out[i] = sorted.n > 0
                     ? gsl_stats_quantile_from_sorted_data(sorted.values, 1, sorted.n, fraction)
                     : NAN;
    }
    return out;
}

double *qtl_running_quantile(const double *values, size_t n, size_t reach, double fraction)
{
    return slide(values, n, 2 * reach + 1, true, fraction);
}

double *qtl_running_median(const double *values, size_t n, size_t width)
{
    return slide(values, n, width, false, 0.5);
}
