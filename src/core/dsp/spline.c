/* GSL solves for the curvatures. The pieces are evaluated here, a run of samples at a time, which
 * is many times faster than a call for each sample. */
#include "core/dsp/spline.h"

#include "core/dsp/vector.h"

#include <glib.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

/* Half the second derivative at each inner knot of one run; its ends stay at zero. */
static void solve_curvatures(const QtlKnot *knots, size_t n_knots, double *curvatures)
{
    if (n_knots < 3)
        return;
    const size_t n = n_knots - 2;
    g_autofree double *diagonal = g_new(double, 3 * n);
    double *beside = diagonal + n, *right = beside + n;
    for (size_t i = 0; i < n; i++) {
        const double before = knots[i + 1].position - knots[i].position;
        const double after = knots[i + 2].position - knots[i + 1].position;
        diagonal[i] = 2 * (before + after);
        beside[i] = after;
        right[i] = 3 * ((knots[i + 2].level - knots[i + 1].level) / after -
                        (knots[i + 1].level - knots[i].level) / before);
    }
    if (n == 1) {
        curvatures[1] = right[0] / diagonal[0];
        return;
    }
    const gsl_vector_view d = gsl_vector_view_array(diagonal, n);
    const gsl_vector_view e = gsl_vector_view_array(beside, n - 1);
    const gsl_vector_view b = gsl_vector_view_array(right, n);
    gsl_vector_view x = gsl_vector_view_array(curvatures + 1, n);
    gsl_linalg_solve_symm_tridiag(&d.vector, &e.vector, &b.vector, &x.vector);
}

QTL_VECTORISED
static void subtract_cubic(float *signal, int n, float start, const float terms[4])
{
    const float a = terms[0], b = terms[1], c = terms[2], d = terms[3];
    for (int i = 0; i < n; i++) {
        const float x = start + (float)i;
        signal[i] -= a + x * (b + x * (c + x * d));
    }
}

static size_t sample_from(double position, size_t n_samples)
{
    return (size_t)CLAMP(ceil(position), 0, (double)n_samples);
}

void qtl_subtract_spline(float *signal, size_t n_samples, const QtlKnot *knots, size_t n_knots,
                         double longest_step)
{
    if (n_knots == 0)
        return;
    g_autofree double *curvatures = g_new0(double, n_knots);
    for (size_t first = 0, end = 1; end <= n_knots; end++) {
        if (end < n_knots && knots[end].position - knots[end - 1].position <= longest_step)
            continue;
        solve_curvatures(knots + first, end - first, curvatures + first);
        first = end;
    }

    size_t next = sample_from(knots[0].position, n_samples);
    for (size_t i = 0; i < next; i++)
        signal[i] -= (float)knots[0].level;
    for (size_t k = 0; k + 1 < n_knots; k++) {
        const double step = knots[k + 1].position - knots[k].position;
        const double slope = (knots[k + 1].level - knots[k].level) / step -
                             step * (curvatures[k + 1] + 2 * curvatures[k]) / 3;
        const float terms[4] = {(float)knots[k].level, (float)slope, (float)curvatures[k],
                                (float)((curvatures[k + 1] - curvatures[k]) / (3 * step))};
        const size_t end = sample_from(knots[k + 1].position, n_samples);
        subtract_cubic(signal + next, (int)(end - next), (float)((double)next - knots[k].position),
                       terms);
        next = end;
    }
    for (size_t i = next; i < n_samples; i++)
        signal[i] -= (float)knots[n_knots - 1].level;
}
