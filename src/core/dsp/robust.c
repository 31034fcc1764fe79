#include "core/dsp/robust.h"

#include <glib.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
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

double qtl_quantile_around(const double *values, size_t n, size_t middle, size_t reach,
                           double fraction)
{
    g_assert(reach <= QTL_MAX_QUANTILE_REACH);
    double window[2 * QTL_MAX_QUANTILE_REACH + 1];
    const size_t length = MIN(n, 2 * reach + 1);
    const size_t first = MIN(middle - MIN(middle, reach), n - length);
    memcpy(window, values + first, length * sizeof *window);
    return qtl_quantile_in_place(window, length, fraction);
}

/* The finite values of a window, kept in order. */
typedef struct {
    double values[2 * QTL_MAX_QUANTILE_REACH + 2];
    size_t n;
} Sorted;

/* Counting has no branches, which for short windows beats a binary search. */
static size_t count_below(const Sorted *sorted, double value)
{
    size_t count = 0;
    for (size_t i = 0; i < sorted->n; i++)
        count += sorted->values[i] < value;
    return count;
}

static void insert(Sorted *sorted, double value)
{
    if (!isfinite(value))
        return;
    const size_t place = count_below(sorted, value);
    memmove(sorted->values + place + 1, sorted->values + place,
            (sorted->n++ - place) * sizeof value);
    sorted->values[place] = value;
}

static void take_out(Sorted *sorted, double value)
{
    if (!isfinite(value))
        return;
    const size_t place = count_below(sorted, value);
    memmove(sorted->values + place, sorted->values + place + 1,
            (--sorted->n - place) * sizeof value);
}

void qtl_running_quantile(const double *values, size_t n, size_t reach, double fraction,
                          double *out)
{
    g_assert(reach <= QTL_MAX_QUANTILE_REACH);
    Sorted sorted = {.n = 0};
    for (size_t i = 0; i < MIN(n, 2 * reach + 1); i++)
        insert(&sorted, values[i]);
    for (size_t i = 0; i < n; i++) {
        if (i > reach && i + reach < n) {
            take_out(&sorted, values[i - reach - 1]);
            insert(&sorted, values[i + reach]);
        }
        out[i] = sorted.n > 0
                     ? gsl_stats_quantile_from_sorted_data(sorted.values, 1, sorted.n, fraction)
                     : NAN;
    }
}
