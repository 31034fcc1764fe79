#include "core/stats/sample.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>

#define LILLIEFORS_LEAST_N 5

double qtl_normal_p(double z)
{
    return isnan(z) ? NAN : 2 * gsl_cdf_ugaussian_Q(fabs(z));
}

static double *sorted_copy(QtlSample sample)
{
    double *sorted = g_memdup2(sample.values, sample.n * sizeof(double));
    gsl_sort(sorted, 1, sample.n);
    return sorted;
}

QtlDescription qtl_describe(QtlSample sample)
{
    const size_t n = sample.n;
    if (n == 0)
        return (QtlDescription){NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    g_autofree double *sorted = sorted_copy(sample);
    return (QtlDescription){
        .mean = gsl_stats_mean(sorted, 1, n),
        .sd = n > 1 ? gsl_stats_sd(sorted, 1, n) : NAN,
        .least = sorted[0],
        .q1 = gsl_stats_quantile_from_sorted_data(sorted, 1, n, 0.25),
        .median = gsl_stats_median_from_sorted_data(sorted, 1, n),
        .q3 = gsl_stats_quantile_from_sorted_data(sorted, 1, n, 0.75),
        .greatest = sorted[n - 1],
    };
}

double qtl_ranks(QtlSample sample, double *ranks)
{
    g_autofree size_t *order = g_new(size_t, sample.n);
    gsl_sort_index(order, sample.values, 1, sample.n);
    double ties = 0;
    for (size_t first = 0, end = 0; first < sample.n; first = end) {
        end = first + 1;
        while (end < sample.n && sample.values[order[end]] == sample.values[order[first]])
            end++;
        for (size_t i = first; i < end; i++)
            ranks[order[i]] = 0.5 * (double)(first + 1 + end);
        const double run = (double)(end - first);
        ties += run * (run * run - 1);
    }
    return ties;
}

/* Dallal and Wilkinson (1986), with their scaling of the distance for more than 100 values. */
static double lilliefors_p(double distance, double n)
{
    if (n > 100) {
        distance *= pow(n / 100, 0.49);
        n = 100;
    }
    const double scaled = distance * sqrt(n + 2.78019);
    const double p = exp(-7.01256 * scaled * scaled + 2.99587 * scaled - 0.122119 +
                         0.974598 / sqrt(n) + 1.67997 / n);
    return p <= QTL_LILLIEFORS_GREATEST_P ? p : NAN;
}

QtlTest qtl_lilliefors(QtlSample sample)
{
    const QtlDescription whole = qtl_describe(sample);
    if (sample.n < LILLIEFORS_LEAST_N || whole.least == whole.greatest)
        return QTL_TEST_NONE;
    g_autofree double *sorted = sorted_copy(sample);
    const double n = (double)sample.n;
    double distance = 0;
    for (size_t i = 0; i < sample.n; i++) {
        const double expected = gsl_cdf_ugaussian_P((sorted[i] - whole.mean) / whole.sd);
        distance = fmax(distance, fmax(expected - (double)i / n, (double)(i + 1) / n - expected));
    }
    return (QtlTest){distance, NAN, lilliefors_p(distance, n)};
}

static bool varies(QtlSample sample)
{
    return gsl_stats_min(sample.values, 1, sample.n) < gsl_stats_max(sample.values, 1, sample.n);
}

bool qtl_pearson(QtlSample x, QtlSample y, QtlTest *test, GError **error)
{
    *test = QTL_TEST_NONE;
    if (x.n <= QTL_LEAST_GROUP)
        return qtl_no_statistic(error, _("A correlation needs more than %d pairs of values."),
                                QTL_LEAST_GROUP);
    if (!varies(x) || !varies(y))
        return qtl_no_statistic(error,
                                _("One of the two variables has the same value throughout."));
    const double r = fmax(-1, fmin(1, gsl_stats_correlation(x.values, 1, y.values, 1, x.n)));
    const double degrees = (double)x.n - 2;
    const double p =
        fabs(r) < 1 ? 2 * gsl_cdf_tdist_Q(fabs(r) * sqrt(degrees / (1 - r * r)), degrees) : 0;
    *test = (QtlTest){r, degrees, p};
    return true;
}

bool qtl_spearman(QtlSample x, QtlSample y, QtlTest *test, GError **error)
{
    g_autofree double *x_ranks = g_new(double, x.n);
    g_autofree double *y_ranks = g_new(double, y.n);
    qtl_ranks(x, x_ranks);
    qtl_ranks(y, y_ranks);
    return qtl_pearson((QtlSample){x_ranks, x.n}, (QtlSample){y_ranks, y.n}, test, error);
}
