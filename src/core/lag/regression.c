#include "core/lag/regression.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_math.h>

#define N QTL_N_PARAMETERS
#define LEAST_BINS 12
/* QT is never taken to be better than 2 ms a beat. Marks that are averaged over beats look better,
 * and the fit would then rest on quick changes of QT, which the averaging has flattened. */
#define LEAST_VARIANCE_S2 4e-6

/* The lags' priors are Student's t, whose long tails give way to a recording that insists. The
 * widths are on the region's scale: of the lags' mean, and of their difference. */
#define USUAL_LAG_S 45.0
#define LEVEL_WIDTH 0.3
#define SPLIT_WIDTH 0.35
#define TAIL_FREEDOM 4.0

/* The other priors are normal. c1 is the bend of the curve: about −0.09 s² for a hyperbola, 0 for
 * a logarithm and +0.1 for a straight line. c0 and c2 are as good as free. */
static const struct {
    double mean, sd;
} priors[QTL_COLUMN_LAG] = {
    [QTL_COLUMN_CONSTANT] = {0.4, 1},    [QTL_COLUMN_INVERSE] = {-0.03, 0.07},
    [QTL_COLUMN_LOG] = {0.1, 1},         [QTL_COLUMN_START] = {0, 0.015},
    [QTL_COLUMN_INSTANT] = {0.02, 0.08},
};

void qtl_regression_start(double parameters[N])
{
    for (int i = 0; i < N; i++)
        parameters[i] = i < QTL_COLUMN_LAG ? priors[i].mean : USUAL_LAG_S;
}

/* The log density of a step x is moments·x − (x'·precision·x + squares)/2. */
typedef struct {
    double precision[N][N];
    double moments[N];
    double squares;
} Quadratic;

/* Of the normal that stands in for Student's t at this distance from its middle. */
static double lag_precision(double width, double distance)
{
    return (TAIL_FREEDOM + 1) / ((TAIL_FREEDOM + 1) * width * width + distance * distance);
}

static Quadratic prior_of(const double parameters[N], double *level_precision)
{
    Quadratic prior = {0};
    double to_middle[N];
    for (int i = 0; i < QTL_COLUMN_LAG; i++) {
        to_middle[i] = priors[i].mean - parameters[i];
        prior.precision[i][i] = 1 / gsl_pow_2(priors[i].sd);
    }
    for (int i = QTL_COLUMN_LAG; i < N; i++)
        to_middle[i] = qtl_region_scale(USUAL_LAG_S) - qtl_region_scale(parameters[i]);
    const double *lags = to_middle + QTL_COLUMN_LAG;
    *level_precision = lag_precision(LEVEL_WIDTH, (lags[0] + lags[1]) / 2);
    const double split_precision = lag_precision(SPLIT_WIDTH, lags[1] - lags[0]);
    for (int i = QTL_COLUMN_LAG; i < N; i++)
        for (int j = QTL_COLUMN_LAG; j < N; j++)
            prior.precision[i][j] = *level_precision / 4 + (i == j ? 1 : -1) * split_precision;
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++)
            prior.moments[i] += prior.precision[i][j] * to_middle[j];
        prior.squares += prior.moments[i] * to_middle[i];
    }
    return prior;
}

/* For a variance of 1, with the lags on the region's scale. */
static Quadratic likelihood_of(const QtlWhitened *sums, const double parameters[N])
{
    double scales[N];
    for (int i = 0; i < N; i++)
        scales[i] = i < QTL_COLUMN_LAG ? 1 : parameters[i] + QTL_REGION_OFFSET_S;
    Quadratic data = {.squares = sums->products[QTL_COLUMN_RESIDUAL][QTL_COLUMN_RESIDUAL]};
    for (int i = 0; i < N; i++) {
        data.moments[i] = sums->products[QTL_COLUMN_RESIDUAL][i] * scales[i];
        for (int j = 0; j < N; j++)
            data.precision[i][j] = sums->products[i][j] * scales[i] * scales[j];
    }
    return data;
}

static double squares_after(const Quadratic *quadratic, const double step[N])
{
    double squares = quadratic->squares;
    for (int i = 0; i < N; i++) {
        squares -= 2 * quadratic->moments[i] * step[i];
        for (int j = 0; j < N; j++)
            squares += step[i] * quadratic->precision[i][j] * step[j];
    }
    return squares;
}

/* Gives the most likely step, and the Cholesky factor of its precision. */
static bool combine(const Quadratic *data, double variance_s2, const Quadratic *prior,
                    double factor[N][N], double step[N])
{
    for (int i = 0; i < N; i++) {
        step[i] = data->moments[i] / variance_s2 + prior->moments[i];
        for (int j = 0; j < N; j++)
            factor[i][j] = data->precision[i][j] / variance_s2 + prior->precision[i][j];
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(&factor[0][0], N, N);
    gsl_vector_view vector = gsl_vector_view_array(step, N);
    return gsl_linalg_cholesky_decomp1(&matrix.matrix) == GSL_SUCCESS &&
           gsl_linalg_cholesky_svx(&matrix.matrix, &vector.vector) == GSL_SUCCESS;
}

/* The lags come last, so the factor's last corner is that of their own precision. */
static void take_covariance(QtlRegression *found, double factor[N][N])
{
    const double first = factor[QTL_COLUMN_LAG][QTL_COLUMN_LAG];
    const double lean = factor[QTL_COLUMN_LAG + 1][QTL_COLUMN_LAG] / first;
    const double last = 1 / gsl_pow_2(factor[QTL_COLUMN_LAG + 1][QTL_COLUMN_LAG + 1]);
    found->covariance[0][0] = 1 / gsl_pow_2(first) + lean * lean * last;
    found->covariance[0][1] = found->covariance[1][0] = -lean * last;
    found->covariance[1][1] = last;
}

QtlRegression qtl_regression_solve(const QtlWhitened *sums, const double parameters[N],
                                   double bins_as_one)
{
    const QtlRegression none = {.log_evidence = -INFINITY};
    if (sums->n_bins < LEAST_BINS)
        return none;
    double level_precision;
    const Quadratic prior = prior_of(parameters, &level_precision);
    const Quadratic data = likelihood_of(sums, parameters);
    const double n_bins = (double)sums->n_bins;

    /* The priors weigh against the noise, whose size comes from a first solution. */
    QtlRegression found = {0};
    double factor[N][N];
    double variance_s2 = 0;
    for (int pass = 0; pass < 2; pass++) {
        variance_s2 = fmax(LEAST_VARIANCE_S2, squares_after(&data, found.step) / (n_bins - N));
        if (!combine(&data, variance_s2 * bins_as_one, &prior, factor, found.step))
            return none;
    }
    double determinant_root = 1;
    for (int i = 0; i < N; i++)
        determinant_root *= factor[i][i];
    found.log_evidence =
        -log(determinant_root) -
        0.5 * (n_bins * log(variance_s2) + sums->log_determinant +
               squares_after(&data, found.step) / variance_s2 + squares_after(&prior, found.step));
    found.beat_sd_s = sqrt(variance_s2);
    take_covariance(&found, factor);
    const double level_variance =
        (found.covariance[0][0] + 2 * found.covariance[0][1] + found.covariance[1][1]) / 4;
    found.data_share = 1 - level_variance * level_precision;
    return isfinite(found.log_evidence) ? found : none;
}
