#include "core/stats/group-tests.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

bool qtl_check_group_sizes(const QtlSample *groups, size_t n_groups, GError **error)
{
    bool is_enough = n_groups >= 2;
    for (size_t g = 0; g < n_groups; g++)
        is_enough &= groups[g].n >= QTL_LEAST_GROUP;
    return is_enough ||
           qtl_no_statistic(error, _("A test needs two groups with at least %d values each."),
                            QTL_LEAST_GROUP);
}

double *qtl_pooled_ranks(const QtlSample *groups, size_t n_groups, double *ties)
{
    g_autoptr(GArray) pooled = g_array_new(FALSE, FALSE, sizeof(double));
    for (size_t g = 0; g < n_groups; g++)
        g_array_append_vals(pooled, groups[g].values, (guint)groups[g].n);
    double *ranks = g_new(double, pooled->len);
    *ties = qtl_ranks((QtlSample){(const double *)(void *)pooled->data, pooled->len}, ranks);
    return ranks;
}

/* The pooled ranks, and the share of their variance that the ties leave; NULL on failure. */
static double *rank_groups(const QtlSample *groups, size_t n_groups, double n, double *share,
                           GError **error)
{
    if (!qtl_check_group_sizes(groups, n_groups, error))
        return NULL;
    double ties = 0;
    g_autofree double *ranks = qtl_pooled_ranks(groups, n_groups, &ties);
    *share = 1 - ties / (n * (n * n - 1));
    const bool varies = *share > 0 || qtl_no_statistic(error, _("All the values are the same."));
    return varies ? g_steal_pointer(&ranks) : NULL;
}

bool qtl_kruskal_wallis(const QtlSample *groups, size_t n_groups, QtlTest *test, GError **error)
{
    *test = QTL_TEST_NONE;
    double n = 0, share = 0;
    for (size_t g = 0; g < n_groups; g++)
        n += (double)groups[g].n;
    g_autofree double *ranks = rank_groups(groups, n_groups, n, &share, error);
    if (ranks == NULL)
        return false;
    double spread = 0;
    for (size_t g = 0, first = 0; g < n_groups; first += groups[g++].n)
        spread += (double)groups[g].n *
                  pow(gsl_stats_mean(ranks + first, 1, groups[g].n) - (n + 1) / 2, 2);
    const double h = 12 * spread / (n * (n + 1) * share);
    const double degrees = (double)n_groups - 1;
    *test = (QtlTest){h, degrees, gsl_cdf_chisq_Q(h, degrees)};
    return true;
}

bool qtl_mann_whitney(QtlSample a, QtlSample b, QtlTest *test, GError **error)
{
    *test = QTL_TEST_NONE;
    const double n = (double)(a.n + b.n);
    const double pairs = (double)a.n * (double)b.n;
    double share = 0;
    g_autofree double *ranks = rank_groups((QtlSample[]){a, b}, 2, n, &share, error);
    if (ranks == NULL)
        return false;
    double u = 0;
    for (size_t i = 0; i < a.n; i++)
        u += ranks[i] - (double)(i + 1);
    const double z = fmax(0, fabs(u - pairs / 2) - 0.5) / sqrt(pairs * (n + 1) * share / 12);
    *test = (QtlTest){u, NAN, qtl_normal_p(z)};
    return true;
}

static QtlTest t_test(double difference, double variance, double degrees)
{
    const double t = difference / sqrt(variance);
    return (QtlTest){t, degrees, 2 * gsl_cdf_tdist_Q(fabs(t), degrees)};
}

bool qtl_t_tests(QtlSample a, QtlSample b, QtlTest *student, QtlTest *welch, GError **error)
{
    *student = *welch = QTL_TEST_NONE;
    if (!qtl_check_group_sizes((QtlSample[]){a, b}, 2, error))
        return false;
    const QtlDescription x = qtl_describe(a);
    const QtlDescription y = qtl_describe(b);
    if (x.least == x.greatest && y.least == y.greatest)
        return qtl_no_statistic(error, _("The values do not vary within either group."));
    const double n_x = (double)a.n;
    const double n_y = (double)b.n;
    const double pooled = ((n_x - 1) * x.sd * x.sd + (n_y - 1) * y.sd * y.sd) / (n_x + n_y - 2);
    *student = t_test(x.mean - y.mean, pooled * (1 / n_x + 1 / n_y), n_x + n_y - 2);
    const double v_x = x.sd * x.sd / n_x;
    const double v_y = y.sd * y.sd / n_y;
    *welch = t_test(x.mean - y.mean, v_x + v_y,
                    pow(v_x + v_y, 2) / (v_x * v_x / (n_x - 1) + v_y * v_y / (n_y - 1)));
    return true;
}

bool qtl_chi_square(const double *counts, size_t n_rows, size_t n_columns, QtlChiSquare *result,
                    GError **error)
{
    *result = (QtlChiSquare){QTL_TEST_NONE, QTL_TEST_NONE, NAN};
    if (n_rows < 2 || n_columns < 2)
        return qtl_no_statistic(error,
                                _("One of the two variables has the same value throughout."));
    g_autofree double *row_sums = g_new0(double, n_rows);
    g_autofree double *column_sums = g_new0(double, n_columns);
    double total = 0;
    for (size_t i = 0; i < n_rows * n_columns; i++) {
        row_sums[i / n_columns] += counts[i];
        column_sums[i % n_columns] += counts[i];
        total += counts[i];
    }
    result->least_expected =
        gsl_stats_min(row_sums, 1, n_rows) * gsl_stats_min(column_sums, 1, n_columns) / total;
    if (!(result->least_expected >= 1))
        return qtl_no_statistic(error, _("A cell's expected count is below 1, which is too few for "
                                         "the chi-square test. Merge the rare categories."));
    const double degrees = (double)((n_rows - 1) * (n_columns - 1));
    double plain = 0;
    double corrected = 0;
    for (size_t i = 0; i < n_rows * n_columns; i++) {
        const double expected = row_sums[i / n_columns] * column_sums[i % n_columns] / total;
        const double excess = fabs(counts[i] - expected);
        plain += excess * excess / expected;
        corrected += pow(degrees == 1 ? fmax(0, excess - 0.5) : excess, 2) / expected;
    }
    result->plain = (QtlTest){plain, degrees, gsl_cdf_chisq_Q(plain, degrees)};
    result->corrected = (QtlTest){corrected, degrees, gsl_cdf_chisq_Q(corrected, degrees)};
    return true;
}
