#include "core/lag/curve.h"

#define LEAST_RR_S 0.1
#define GREATEST_RR_S 3.0
#define LEAST_RISE_S 0.010 /* from 120 to 60 bpm; a heart has about ten times as much */
#define PARABOLIC_ITERATIONS 3

typedef struct {
    double weight, x, y, xx, xy;
} LineSums;

static void add_point(LineSums *sums, double x, double y, double weight)
{
    sums->weight += weight;
    sums->x += weight * x;
    sums->y += weight * y;
    sums->xx += weight * x * x;
    sums->xy += weight * x * y;
}

/* NAN when x does not vary beyond rounding. */
static double line_slope(const LineSums *sums)
{
    const double spread = sums->xx - sums->x * sums->x / sums->weight;
    if (!(spread > 1e-10 * fmax(sums->xx, sums->weight)))
        return NAN;
    return (sums->xy - sums->x * sums->y / sums->weight) / spread;
}

static double line_intercept(const LineSums *sums)
{
    return (sums->y - line_slope(sums) * sums->x) / sums->weight;
}

static double regressor(QtlModel model, double rr_s)
{
    if (model == QTL_MODEL_HYPERBOLIC)
        return 1 / rr_s;
    return model == QTL_MODEL_LINEAR ? rr_s : log(rr_s);
}

/* A line in log-log starts it; Gauss-Newton steps then move the least squares to QT itself, so
 * that the four models' errors compare fairly. */
static void fit_parabolic(QtlCurve *curve, const QtlCurvePoint *points, size_t n_points)
{
    for (int iteration = 0; iteration <= PARABOLIC_ITERATIONS; iteration++) {
        LineSums sums = {0};
        for (size_t i = 0; i < n_points; i++) {
            const double x = log(points[i].rr_s);
            const double qt_s =
                iteration == 0 ? points[i].qt_s : curve->beta * exp(curve->alpha * x);
            add_point(&sums, x, log(qt_s) + points[i].qt_s / qt_s - 1,
                      points[i].weight * qt_s * qt_s);
        }
        curve->alpha = line_slope(&sums);
        curve->beta = exp(line_intercept(&sums));
    }
}

/* The RMS error is Pérez 2023, eq. 11; with W2 corrected, Pérez 2023, eq. 12; and over the windows
 * of free sport, Romagnoli 2025, eq. 7. */
QtlCurve qtl_curve_fit(QtlModel model, const QtlCurvePoint *points, size_t n_points)
{
    QtlCurve curve = {.model = model};
    if (model == QTL_MODEL_PARABOLIC) {
        fit_parabolic(&curve, points, n_points);
    } else {
        LineSums sums = {0};
        for (size_t i = 0; i < n_points; i++)
            add_point(&sums, regressor(model, points[i].rr_s), points[i].qt_s, points[i].weight);
        curve.alpha = line_slope(&sums);
        curve.beta = line_intercept(&sums);
    }
    double squares = 0;
    double weight = 0;
    for (size_t i = 0; i < n_points; i++) {
        const double error_s = points[i].qt_s - qtl_curve_qt_s(&curve, points[i].rr_s);
        squares += points[i].weight * error_s * error_s;
        weight += points[i].weight;
    }
    curve.rms_s = sqrt(squares / weight);
    return curve;
}

/* Pérez 2023, eq. 10, with the models of Pérez 2023, table 2. The hyperbola is Pérez 2025, eq. 1,
 * and the logarithm Romagnoli 2025, eq. 5. */
double qtl_curve_qt_s(const QtlCurve *curve, double rr_s)
{
    if (curve->model == QTL_MODEL_PARABOLIC)
        return curve->beta * pow(rr_s, curve->alpha);
    return curve->beta + curve->alpha * regressor(curve->model, rr_s);
}

double *qtl_curve_instant_qt_s(const QtlCurve *curve, const double *rr_s, size_t n)
{
    double *qt_s = g_new(double, n);
    for (size_t i = 0; i < n; i++)
        qt_s[i] = qtl_curve_qt_s(curve, rr_s[i]);
    return qt_s;
}

/* For the hyperbola, Pérez 2025, eq. 2. */
double qtl_curve_rr_s(const QtlCurve *curve, double qt_s)
{
    const double x = (qt_s - curve->beta) / curve->alpha;
    double rr_s = x;
    if (curve->model == QTL_MODEL_HYPERBOLIC)
        rr_s = x <= 0 ? GREATEST_RR_S : 1 / x;
    else if (curve->model == QTL_MODEL_LOGARITHMIC)
        rr_s = exp(x);
    else if (curve->model == QTL_MODEL_PARABOLIC)
        rr_s = pow(qt_s / curve->beta, 1 / curve->alpha);
    return CLAMP(rr_s, LEAST_RR_S, GREATEST_RR_S);
}

bool qtl_curve_is_rising(const QtlCurve *curve)
{
    return qtl_curve_qt_s(curve, 1) - qtl_curve_qt_s(curve, 0.5) >= LEAST_RISE_S;
}

const char *qtl_model_formula(QtlModel model)
{
    static const char *const formulas[QTL_N_MODELS] = {
        [QTL_MODEL_HYPERBOLIC] = "β + α/RR",
        [QTL_MODEL_PARABOLIC] = "β·RR^α",
        [QTL_MODEL_LINEAR] = "β + α·RR",
        [QTL_MODEL_LOGARITHMIC] = "β + α·ln RR",
    };
    return formulas[model];
}
