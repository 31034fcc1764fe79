/* A linear model with a random intercept for each group. Given θ, the groups' variance over the
 * residual one, the rest has a closed form: taking 1 - 1/√(1 + nθ) of its group's mean off each row
 * makes the errors independent. So only θ is searched for. */
#include "core/stats/fitting.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_min.h>

/* The search runs over ln θ. Below the lower end, θ counts as 0. */
#define LEAST_LOG_RATIO (-14.0)
#define LOG_RATIO_STEP 0.5
#define N_STEPS 64
#define DERIVATIVE_STEP 0.01
#define LEAST_RESIDUAL_SHARE 1e-18

typedef struct {
    const QtlScaled *scaled;
    const double *response;
    const size_t *group;
    size_t n_groups;
    double *sizes;
    double *means; /* for each group: the parameters' columns, then the response */

    /* At the θ last tried. */
    double beta[QTL_MAX_PARAMETERS];
    gsl_matrix *inverse; /* of X'X, whitened */
    double residual_variance;
} Model;

static void add_group_means(Model *model)
{
    const size_t size = model->scaled->n_parameters;
    const size_t n = model->scaled->design->n_rows;
    for (size_t row = 0; row < n; row++)
        model->sizes[model->group[row]]++;
    for (size_t row = 0; row < n; row++) {
        const double share = 1 / model->sizes[model->group[row]];
        double *means = model->means + model->group[row] * (size + 1);
        cblas_daxpy((int)size, share, qtl_scaled_row(model->scaled, row), 1, means, 1);
        means[size] += share * model->response[row];
    }
}

/* Fills `x`, and returns the response. */
static double whiten(const Model *model, size_t row, double ratio, double *x)
{
    const size_t size = model->scaled->n_parameters;
    const double *means = model->means + model->group[row] * (size + 1);
    const double shrinkage = 1 - 1 / sqrt(1 + model->sizes[model->group[row]] * ratio);
    for (size_t i = 0; i < size; i++)
        x[i] = qtl_scaled_row(model->scaled, row)[i] - shrinkage * means[i];
    return model->response[row] - shrinkage * means[size];
}

/* Minus the restricted log-likelihood, with the coefficients and the residual variance at their
 * best for this θ. */
static double cost(double log_ratio, void *data)
{
    Model *model = data;
    const double ratio = exp(log_ratio);
    const int size = (int)model->scaled->n_parameters;
    const size_t n = model->scaled->design->n_rows;
    double x[QTL_MAX_PARAMETERS];
    double right[QTL_MAX_PARAMETERS] = {0};
    gsl_matrix_set_zero(model->inverse);
    for (size_t row = 0; row < n; row++) {
        cblas_daxpy(size, whiten(model, row, ratio, x), x, 1, right, 1);
        cblas_dger(CblasRowMajor, size, size, 1, x, 1, x, 1, model->inverse->data, size);
    }
    g_autoptr(gsl_matrix) factor = gsl_matrix_alloc(size, size);
    gsl_matrix_memcpy(factor, model->inverse);
    if (gsl_linalg_cholesky_decomp1(factor) != GSL_SUCCESS ||
        !qtl_solve_and_invert(model->inverse, right, model->beta))
        return INFINITY;
    double squares = 0;
    for (size_t row = 0; row < n; row++) {
        const double y = whiten(model, row, ratio, x);
        squares += pow(y - cblas_ddot(size, x, 1, model->beta, 1), 2);
    }
    const double degrees = (double)n - size;
    model->residual_variance = squares / degrees;
    double sum = degrees * (1 + log(2 * G_PI * model->residual_variance)) / 2;
    for (size_t g = 0; g < model->n_groups; g++)
        sum += log1p(model->sizes[g] * ratio) / 2;
    for (size_t i = 0; i < (size_t)size; i++)
        sum += log(gsl_matrix_get(factor, i, i));
    for (size_t term = 0; term < model->scaled->design->n_terms; term++)
        sum += log(model->scaled->sd[term]);
    return sum;
}

/* A grid first, since the likelihood can have two maxima. */
static bool find_log_ratio(Model *model, double *log_ratio, GError **error)
{
    double least = INFINITY;
    double greatest = -INFINITY;
    int best = 0;
    for (int i = 0; i <= N_STEPS; i++) {
        const double value = cost(LEAST_LOG_RATIO + i * LOG_RATIO_STEP, model);
        greatest = fmax(greatest, value);
        if (value < least) {
            least = value;
            best = i;
        }
    }
    if (greatest - least < 1e-4)
        return qtl_no_statistic(error, _("The covariates tell the groups apart, which leaves "
                                         "nothing for the groups' own intercepts."));
    *log_ratio = best > 0 ? LEAST_LOG_RATIO + best * LOG_RATIO_STEP : -INFINITY;
    if (best == 0)
        return true;
    gsl_function function = {cost, model};
    gsl_min_fminimizer *search = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    const bool is_bracketed =
        best < N_STEPS &&
        gsl_min_fminimizer_set(search, &function, *log_ratio, *log_ratio - LOG_RATIO_STEP,
                               *log_ratio + LOG_RATIO_STEP) == GSL_SUCCESS;
    for (int i = 0; is_bracketed && i < 60 && search->x_upper - search->x_lower > 1e-6; i++)
        gsl_min_fminimizer_iterate(search);
    if (is_bracketed)
        *log_ratio = search->x_minimum;
    gsl_min_fminimizer_free(search);
    return is_bracketed ||
           qtl_no_statistic(error, _("The fit did not converge. Try fewer covariates."));
}

/* The covariance is the inverse of the observed information of the coefficients and θ together:
 * to that at a known θ it adds what θ's own uncertainty does to them. Returns the cost. */
static double finish(Model *model, double log_ratio)
{
    const int size = (int)model->scaled->n_parameters;
    double slope[QTL_MAX_PARAMETERS] = {0};
    double curvature = 0;
    for (int side = -1; side <= 1; side += 2) {
        curvature += cost(log_ratio + side * DERIVATIVE_STEP, model);
        cblas_daxpy(size, side / (2 * DERIVATIVE_STEP), model->beta, 1, slope, 1);
    }
    const double least = cost(log_ratio, model);
    curvature = (curvature - 2 * least) / (DERIVATIVE_STEP * DERIVATIVE_STEP);
    gsl_matrix_scale(model->inverse, model->residual_variance);
    if (curvature > 0)
        cblas_dger(CblasRowMajor, size, size, 1 / curvature, slope, 1, slope, 1,
                   model->inverse->data, size);
    return least;
}

/* Pérez 2023, eq. 18. */
bool qtl_random_intercept(const QtlDesign *design, const double *response, const size_t *group,
                          size_t n_groups, QtlMixedFit *fit, GError **error)
{
    if (n_groups < 2 || design->n_rows < n_groups + design->n_terms + QTL_LEAST_GROUP)
        return qtl_no_statistic(error, _("A random intercept needs at least two groups, and "
                                         "several more rows than groups and covariates together."));
    g_auto(QtlScaled) scaled = {0};
    if (!qtl_scale_design(design, true, &scaled, error))
        return false;
    g_autofree double *sizes = g_new0(double, n_groups);
    g_autofree double *means = g_new0(double, (scaled.n_parameters + 1) * n_groups);
    g_autoptr(gsl_matrix) inverse = gsl_matrix_alloc(scaled.n_parameters, scaled.n_parameters);
    Model model = {&scaled, response, group, n_groups, sizes, means, .inverse = inverse};
    add_group_means(&model);

    cost(-INFINITY, &model);
    const double largest = response[cblas_idamax((int)design->n_rows, response, 1)];
    if (!(model.residual_variance > LEAST_RESIDUAL_SHARE * largest * largest))
        return qtl_no_statistic(error, _("The value is constant, or follows exactly from the "
                                         "covariates."));
    double log_ratio = 0;
    if (!find_log_ratio(&model, &log_ratio, error))
        return false;
    *fit = (QtlMixedFit){.fixed = {.null_log_likelihood = NAN, .aic = NAN}};
    fit->fixed.log_likelihood = -finish(&model, log_ratio);
    qtl_unscale(&scaled, model.beta, inverse, &fit->fixed);
    fit->residual_variance = model.residual_variance;
    fit->group_variance = exp(log_ratio) * model.residual_variance;
    return true;
}
