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
