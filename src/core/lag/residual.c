#include "core/lag/residual.h"

#define MEDIAN_CELLS 500
#define LEAST_SCATTER_S 0.0003
#define HUBER_LIMIT 1.5
/* Wider than the usual 4.7, since noise at peak exercise is well above that at rest. */
#define TUKEY_LIMIT 6.0
#define UNREST_REACH_S 120.0
#define LEAST_UNREST 0.3 /* marks can be smooth and wrong, so no stretch is trusted far more */
#define DRIFT_REACH_S 20.0

/* A few hundred cells fix the median well enough, and finding it is most of a step's work. */
static double scatter_s(const QtlResponse *response)
{
    size_t n_measured = 0;
    for (size_t j = 0; j < response->n_cells; j++)
        n_measured += response->cells[j].n_beats > 0;
    double distances_s[MEDIAN_CELLS];
    size_t count = 0;
    size_t seen = 0;
    for (const QtlCell *cell = response->cells; seen < n_measured; cell++)
        if (cell->n_beats > 0 && seen++ * MEDIAN_CELLS >= count * n_measured &&
            count < MEDIAN_CELLS)
            distances_s[count++] = fabs(cell->qt_s - cell->modelled_qt_s);
    return fmax(LEAST_SCATTER_S, QTL_MAD_TO_SD * qtl_median_in_place(distances_s, count));
}

void qtl_residual_reweigh(QtlResponse *response, bool ignore_far_cells)
{
    const double per_s = 1 / scatter_s(response);
    for (QtlCell *cell = response->cells; cell < response->cells + response->n_cells; cell++) {
        const double distance = fabs(cell->qt_s - cell->modelled_qt_s) * per_s;
        const double nearness = MAX(0, 1 - distance * distance / (TUKEY_LIMIT * TUKEY_LIMIT));
        cell->robust_weight =
            ignore_far_cells ? nearness * nearness : HUBER_LIMIT / MAX(distance, HUBER_LIMIT);
    }
}

/* The parts of a weighted mean. */
typedef struct {
    double sum, weight;
} Mean;

/* Adds its neighbours to each bin's mean, fading by a factor of e over `reach_s`. */
static void spread(Mean *means, size_t count, double reach_s)
{
    const double fade = exp(-QTL_DRIFT_BIN_S / reach_s);
    for (size_t b = 1; b < count; b++) {
        means[b].sum += fade * means[b - 1].sum;
        means[b].weight += fade * means[b - 1].weight;
    }
    for (size_t b = count - 1; b > 0; b--) {
        means[b - 1].sum += fade * means[b].sum;
        means[b - 1].weight += fade * means[b].weight;
    }
}

void qtl_residual_measure_unrest(QtlResponse *response)
{
    QtlBin *bins = response->bins;
    g_autofree Mean *moves_s = g_new0(Mean, response->n_bins);
    Mean usual_s = {0};
    for (size_t b = 1; b < response->n_bins; b++) {
        const double weight = MIN(bins[b].weight, bins[b - 1].weight);
        const double move_s =
            fabs(bins[b].columns[QTL_COLUMN_RESIDUAL] - bins[b - 1].columns[QTL_COLUMN_RESIDUAL]);
        moves_s[b] = (Mean){weight * move_s, weight};
        usual_s = (Mean){usual_s.sum + weight * move_s, usual_s.weight + weight};
    }
    if (!(usual_s.sum > 0))
        return;
    spread(moves_s, response->n_bins, UNREST_REACH_S);
    /* A usual bin is added to each, which settles the middle of a long gap. */
    const double n_bins = (double)response->n_bins;
    for (size_t b = 0; b < response->n_bins; b++) {
        const double ratio = (moves_s[b].sum / usual_s.sum + 1 / n_bins) /
                             (moves_s[b].weight / usual_s.weight + 1 / n_bins);
        bins[b].unrest = LEAST_UNREST + (1 - LEAST_UNREST) * ratio * ratio;
    }
}

double *qtl_residual_drift_s(const QtlResponse *response)
{
    g_autofree Mean *means_s = g_new(Mean, response->n_bins);
    for (size_t b = 0; b < response->n_bins; b++) {
        const QtlBin *bin = &response->bins[b];
        means_s[b] = (Mean){bin->weight * bin->columns[QTL_COLUMN_RESIDUAL], bin->weight};
    }
    spread(means_s, response->n_bins, DRIFT_REACH_S);
    double *drift_s = g_new(double, response->n_bins);
    for (size_t b = 0; b < response->n_bins; b++)
        drift_s[b] = means_s[b].weight > 1 ? means_s[b].sum / means_s[b].weight : NAN;
    return drift_s;
}
