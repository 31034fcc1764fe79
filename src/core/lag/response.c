#include "core/lag/response.h"

#define SAMPLES_PER_CELL 4
#define STARTING_CELLS 20 /* QT is taken to have settled at their mean RR */
/* Heart rate is rising where RR is below that of this long before. */
#define DIRECTION_SMOOTHING_S 10.0
#define DIRECTION_MEMORY_S 20.0
#define USUAL_PR_S 0.14
#define HALF_WEIGHT_OVERLAP_S 0.02
#define MEDIAN_CELLS 500
#define LEAST_SCATTER_S 0.0003
#define HUBER_LIMIT 1.5
/* Wider than the usual 4.7, since noise at peak exercise is well above that at rest. */
#define TUKEY_LIMIT 7.0

G_STATIC_ASSERT(QTL_COLUMN_RESIDUAL + 1 == QTL_DRIFT_N_COLUMNS);

static void follow_direction(QtlResponse *response, const QtlSeries *series)
{
    g_autofree double *rr_s = qtl_series_smooth_rr_s(series, DIRECTION_SMOOTHING_S);
    double remembered_s = rr_s[0];
    for (size_t j = 0; j < response->n_cells; j++) {
        const double change_s = rr_s[j * SAMPLES_PER_CELL] - remembered_s;
        response->cells[j].ramp = change_s < 0 ? QTL_EXERCISE : QTL_RECOVERY;
        remembered_s += change_s / (DIRECTION_MEMORY_S + 1);
    }
}

/* Once the gap from T end to the next QRS is under a PR interval, the T wave ends beneath the P
 * wave, which biases every such mark the same way. A lag makes that happen before the peak and not
 * after it, so the error would pass for a shorter lag. This is known of qtlag's marks only. */
static double overlap_weight(double qt_s, double rr_s)
{
    const double overlap = fmax(0, USUAL_PR_S - (rr_s - qt_s)) / HALF_WEIGHT_OVERLAP_S;
    return 1 / (1 + overlap * overlap);
}

static void gather_beats(QtlResponse *response, const QtlSeries *series)
{
    for (size_t i = 0; i < series->n_beats; i++) {
        const QtlSeriesBeat *beat = &series->beats[i];
        const double position = round(beat->time_s - series->start_s);
        if (!qtl_series_beat_has_qt(beat) || position < 0 || position >= (double)response->n_cells)
            continue;
        QtlCell *cell = &response->cells[(size_t)position];
        cell->n_beats++;
        cell->weight += beat->has_own_marks ? overlap_weight(beat->qt_s, 1 / cell->inverse_rr) : 1;
        cell->qt_s += (beat->qt_s - cell->qt_s) / cell->n_beats;
    }
}

/* The series gives each RR at the beat that ends it, half an interval after its middle. */
static double rr_under_way_s(const QtlSeries *series, size_t sample)
{
    const size_t middle =
        MIN(series->n_samples - 1, sample + qtl_samples_in(0.5 * series->rr_s[sample]));
    return qtl_samples_mean(
        series->rr_s, (QtlRange){middle - MIN(middle, 1), MIN(series->n_samples, middle + 2)});
}

QtlResponse qtl_response_prepare(const QtlSeries *series, double peak_s)
{
    QtlResponse response = {.n_cells = (series->n_samples - 1) / SAMPLES_PER_CELL + 1};
    response.n_bins = (response.n_cells - 1) / QTL_DRIFT_BIN_S + 1;
    response.cells = g_new(QtlCell, response.n_cells);
    response.bins = g_new(QtlBin, response.n_bins);
    for (size_t j = 0; j < response.n_cells; j++) {
        const size_t sample = j * SAMPLES_PER_CELL;
        const double rr_s = rr_under_way_s(series, sample);
        response.cells[j] = (QtlCell){
            .inverse_rr = 1 / rr_s,
            .log_rr = log(rr_s),
            .ramp = qtl_series_time_s(series, sample) <= peak_s ? QTL_EXERCISE : QTL_RECOVERY,
            .robust_weight = 1,
        };
    }
    if (isnan(peak_s))
        follow_direction(&response, series);
    gather_beats(&response, series);
    return response;
}

void qtl_response_clear(QtlResponse *response)
{
    g_free(response->cells);
    g_free(response->bins);
    *response = (QtlResponse){0};
}

void qtl_response_run(QtlResponse *response, const double parameters[QTL_N_PARAMETERS])
{
    const double gains[QTL_N_RAMPS] = {1 / (parameters[QTL_COLUMN_LAG + QTL_EXERCISE] + 1),
                                       1 / (parameters[QTL_COLUMN_LAG + QTL_RECOVERY] + 1)};
    double row[QTL_DRIFT_N_COLUMNS] = {[QTL_COLUMN_CONSTANT] = 1};
    const size_t n_starting = MIN(response->n_cells, STARTING_CELLS);
    for (size_t j = 0; j < n_starting; j++) {
        row[QTL_COLUMN_INVERSE] += response->cells[j].inverse_rr / (double)n_starting;
        row[QTL_COLUMN_LOG] += response->cells[j].log_rr / (double)n_starting;
    }
    for (size_t b = 0; b < response->n_bins; b++) {
        QtlBin bin = {0};
        const size_t end = MIN(response->n_cells, (b + 1) * QTL_DRIFT_BIN_S);
        for (size_t j = b * QTL_DRIFT_BIN_S; j < end; j++) {
            QtlCell *cell = &response->cells[j];
            const double gain = gains[cell->ramp];
            const double inverse_step = gain * (cell->inverse_rr - row[QTL_COLUMN_INVERSE]);
            const double log_step = gain * (cell->log_rr - row[QTL_COLUMN_LOG]);
            const double qt_step_s = parameters[QTL_COLUMN_INVERSE] * inverse_step +
                                     parameters[QTL_COLUMN_LOG] * log_step;
            row[QTL_COLUMN_INVERSE] += inverse_step;
            row[QTL_COLUMN_LOG] += log_step;
            for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
                row[QTL_COLUMN_LAG + ramp] = (1 - gain) * row[QTL_COLUMN_LAG + ramp] -
                                             (ramp == cell->ramp ? gain * qt_step_s : 0);
            cell->modelled_qt_s = parameters[QTL_COLUMN_CONSTANT] +
                                  parameters[QTL_COLUMN_INVERSE] * row[QTL_COLUMN_INVERSE] +
                                  parameters[QTL_COLUMN_LOG] * row[QTL_COLUMN_LOG];
            row[QTL_COLUMN_RESIDUAL] = cell->qt_s - cell->modelled_qt_s;
            const double weight = cell->weight * cell->robust_weight;
            bin.weight += weight;
            for (int c = 0; c < QTL_DRIFT_N_COLUMNS; c++)
                bin.columns[c] += weight * row[c];
        }
        for (int c = 0; c < QTL_DRIFT_N_COLUMNS && bin.weight > 0; c++)
            bin.columns[c] /= bin.weight;
        response->bins[b] = bin;
    }
}

/* A few hundred cells fix the median well enough, and finding it is most of a step's work. */
static double usual_distance_s(const double *distances_s, size_t n_cells)
{
    double picked_s[MEDIAN_CELLS];
    const size_t count = MIN(n_cells, MEDIAN_CELLS);
    for (size_t i = 0; i < count; i++)
        picked_s[i] = distances_s[i * n_cells / count];
    return qtl_median_in_place(picked_s, count);
}

double qtl_response_reweigh(QtlResponse *response, bool ignore_far_cells)
{
    g_autofree double *distances_s = g_new(double, response->n_cells);
    for (size_t j = 0; j < response->n_cells; j++) {
        const QtlCell *cell = &response->cells[j];
        distances_s[j] = cell->n_beats > 0 ? fabs(cell->qt_s - cell->modelled_qt_s) : NAN;
    }
    const double scatter_s =
        fmax(LEAST_SCATTER_S, QTL_MAD_TO_SD * usual_distance_s(distances_s, response->n_cells));
    for (size_t j = 0; j < response->n_cells; j++) {
        const double distance = response->cells[j].n_beats > 0 ? distances_s[j] / scatter_s : 0;
        const double nearness = MAX(0, 1 - distance * distance / (TUKEY_LIMIT * TUKEY_LIMIT));
        response->cells[j].robust_weight =
            ignore_far_cells ? nearness * nearness : HUBER_LIMIT / MAX(distance, HUBER_LIMIT);
    }
    return scatter_s;
}

void qtl_response_leave_out_below(QtlResponse *response, double rr_s)
{
    for (size_t j = 0; j < response->n_cells; j++)
        if (response->cells[j].inverse_rr * rr_s > 1)
            response->cells[j].robust_weight = 0;
}
