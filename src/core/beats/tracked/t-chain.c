/* Least squares for the QT of all templates at once: near their marks, and differing by the matched
 * changes. The system is tridiagonal. The changes rule over short times and the marks over long
 * ones, and where P hides the T end the changes alone carry QT from one side to the other. */
#include "core/beats/tracked/t-chain.h"

#include <glib.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdbool.h>

#define MEMORY_S 22.0            /* [tuned] over which marks are averaged, to each side */
#define SHORTEST_STEP_S 2.0      /* [judgement] */
#define CHANGE_AGREEMENT_S 0.004 /* [tuned] */
#define MARK_AGREEMENT_S 0.008   /* [tuned] */
/* Matching errs most where P hides the T end. Changes weigh this much less there, so that what they
 * fail to add up to stays inside that stretch, and does not bend the marks beside it. */
#define HIDDEN_WEIGHT 0.03         /* [tuned] */
#define ROUNDS 4                   /* [judgement] */
#define LEAST_WEIGHT 1e-6          /* [judgement] */
#define LONGEST_BRIDGE_S 180.0     /* [tuned] between trusted marks */
#define MOST_CLOSING_ERROR_S 0.025 /* [tuned] between a bridge's changes and its end marks */
#define LONGEST_OVERHANG_S 15.0    /* [tuned] beyond the last one */

static double change_weight(const QtlChainLink *link)
{
    if (isnan(link->change_s))
        return 0;
    const double steps = MEMORY_S / fmax(link[1].time_s - link->time_s, SHORTEST_STEP_S);
    const double share = link->weight > 0 && link[1].weight > 0 ? 1 : HIDDEN_WEIGHT;
    return share * steps * steps / (1 + pow(link->change_error_s / CHANGE_AGREEMENT_S, 2));
}

/* Marks that disagreed with the last round's result count less. */
static void solve_round(QtlChainLink *links, size_t n, bool is_first)
{
    g_autofree double *diagonal = g_new0(double, 4 * n);
    double *beside = diagonal + n, *right = beside + n, *solution = right + n;
    for (size_t k = 0; k < n; k++) {
        const double mark_s = isfinite(links[k].mark_s) ? links[k].mark_s : 0;
        const double residual = is_first ? 0 : (mark_s - links[k].qt_s) / MARK_AGREEMENT_S;
        const double weight = (links[k].weight + LEAST_WEIGHT) / (1 + residual * residual);
        diagonal[k] += weight;
        right[k] += weight * mark_s;
        const double coupling = k + 1 < n ? change_weight(&links[k]) : 0;
        if (coupling > 0) {
            diagonal[k] += coupling;
            diagonal[k + 1] += coupling;
            beside[k] = -coupling;
            right[k] -= coupling * links[k].change_s;
            right[k + 1] += coupling * links[k].change_s;
        }
    }
    const gsl_vector_view d = gsl_vector_view_array(diagonal, n);
    const gsl_vector_view e = gsl_vector_view_array(beside, n - 1);
    const gsl_vector_view b = gsl_vector_view_array(right, n);
    gsl_vector_view x = gsl_vector_view_array(solution, n);
    gsl_linalg_solve_symm_tridiag(&d.vector, &e.vector, &b.vector, &x.vector);
    for (size_t k = 0; k < n; k++)
        links[k].qt_s = solution[k];
}

/* A bridge that does not meet its ends has lost the wave somewhere, and where is not known. */
static void drop_broken_bridges(QtlChainLink *links, size_t n)
{
    size_t start = n; /* the last trusted link */
    double change_s = 0;
    for (size_t k = 0; k < n; k++) {
        if (links[k].weight > 0) {
            const bool is_broken = start < k && fabs(links[k].qt_s - links[start].qt_s - change_s) >
                                                    MOST_CLOSING_ERROR_S;
            for (size_t i = start + 1; is_broken && i < k; i++)
                links[i].qt_s = NAN;
            start = k;
            change_s = 0;
        }
        change_s += links[k].change_s;
    }
}

void qtl_solve_chain(QtlChainLink *links, size_t n)
{
    for (size_t k = 0; k < n; k++)
        links[k].qt_s = links[k].mark_s;
    for (int round = 0; n > 1 && round < ROUNDS; round++)
        solve_round(links, n, round == 0);

    double trusted_s = -INFINITY;
    for (size_t k = 0; k < n; k++) {
        trusted_s = links[k].weight > 0 ? links[k].time_s : trusted_s;
        links[k].carried_s = links[k].time_s - trusted_s;
        trusted_s = isnan(links[k].change_s) ? -INFINITY : trusted_s;
    }
    trusted_s = INFINITY;
    for (size_t k = n; k-- > 0;) {
        trusted_s = links[k].weight > 0        ? links[k].time_s
                    : isnan(links[k].change_s) ? INFINITY
                                               : trusted_s;
        const double ahead_s = trusted_s - links[k].time_s, bridge_s = links[k].carried_s + ahead_s;
        links[k].carried_s = fmin(links[k].carried_s, ahead_s);
        if (bridge_s > LONGEST_BRIDGE_S && links[k].carried_s > LONGEST_OVERHANG_S)
            links[k].qt_s = NAN;
    }
    drop_broken_bridges(links, n);
}
