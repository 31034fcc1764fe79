/* Order statistics that pass over missing values. */
#pragma once

#include <stddef.h>

/* The value below which `fraction` of the finite values lie, interpolated; NAN when there is none.
 * Overwrites `values`. */
double qtl_quantile_in_place(double *values, size_t n, double fraction);

static inline double qtl_median_in_place(double *values, size_t n)
{
    return qtl_quantile_in_place(values, n, 0.5);
}

/* The same on a copy. */
double qtl_quantile(const double *values, size_t n, double fraction);

/* The same for the 2·reach + 1 values round `middle`. Near an end the window slides inwards. */
double qtl_quantile_around(const double *values, size_t n, size_t middle, size_t reach,
                           double fraction);

#define QTL_MAX_QUANTILE_REACH 64

/* qtl_quantile_around() for every value in turn, and much faster. The caller frees the array. */
double *qtl_running_quantile(const double *values, size_t n, size_t reach, double fraction);

/* The same for the median of `width` values, whose window is shorter near an end. */
double *qtl_running_median(const double *values, size_t n, size_t width);

#define QTL_MAD_TO_SD 1.4826 /* for normal values */
