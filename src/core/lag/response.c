#include "core/lag/response.h"

#define LONG_RECORDING_S (4 * 3600)
#define LONG_CELL_S 5
#define STARTING_S 20 /* y starts from the steady QT of this time's mean RR */
/* Heart rate is rising where RR is below that of this long before. */
#define DIRECTION_SMOOTHING_S 10.0
#define DIRECTION_MEMORY_S 20.0
#define USUAL_PR_S 0.14
#define HALF_WEIGHT_OVERLAP_S 0.02
#define UNKNOWN_RR_S 30.0 /* this far into a hole, the RR that bridges it is a mere guess */
#define USUAL_MEMORY_S 45.0
#define HALF_WEIGHT_GUESS 0.1
#define HALF_WEIGHT_SHORTFALL 0.01

G_STATIC_ASSERT(QTL_COLUMN_RESIDUAL + 1 == QTL_DRIFT_N_COLUMNS);
G_STATIC_ASSERT(QTL_DRIFT_BIN_S % LONG_CELL_S == 0);

static size_t samples_per_cell(const QtlResponse *response)
{
    return response->cell_s * (size_t)QTL_SERIES_RATE_HZ;
}

static void follow_direction(QtlResponse *response, const QtlSeries *series)
{
    g_autofree double *rr_s = qtl_series_smooth_rr_s(series, DIRECTION_SMOOTHING_S);
    double remembered_s = rr_s[0];
    for (size_t j = 0; j < response->n_cells; j++) {
        const double change_s = rr_s[j * samples_per_cell(response)] - remembered_s;
        response->cells[j].ramp = change_s < 0 ? QTL_EXERCISE : QTL_RECOVERY;
        remembered_s += change_s / (DIRECTION_MEMORY_S / (double)response->cell_s + 1);
    }
}

/* Once the gap from T end to the next QRS is under a PR interval, the T wave ends beneath the P
 * wave, which biases every such mark the same way. A lag makes that happen before the peak and not
 * after it, so the error would pass for a shorter lag. This is known of qtlag's marks only. */
static double overlap_weight(double qt_s, double rr_s)
{
    const double overlap = MAX(0, USUAL_PR_S - (rr_s - qt_s)) / HALF_WEIGHT_OVERLAP_S;
    return 1 / (1 + overlap * overlap);
}

static void gather_beats(QtlResponse *response, const QtlSeries *series)
{
    for (size_t i = 0; i < series->n_beats; i++) {
        const QtlSeriesBeat *beat = &series->beats[i];
        const double position = (beat->time_s - series->start_s) / (double)response->cell_s + 0.5;
        if (!qtl_series_beat_has_qt(beat) || position < 0 || position >= (double)response->n_cells)
            continue;
        QtlCell *cell = &response->cells[(size_t)position];
        cell->n_beats++;
        cell->weight += beat->has_own_marks ? overlap_weight(beat->qt_s, 1 / cell->inverse_rr) : 1;
        cell->qt_s += (beat->qt_s - cell->qt_s) / cell->n_beats;
    }
}

/* After a hole in RR, QT still remembers a heart rate that nobody saw. Its beats count again as
 * the guessed share of that memory fades. */
static void distrust_holes(QtlResponse *response, const QtlSeries *series)
{
    const double cell_s = (double)response->cell_s;
    double hole_s = 0;
    double guessed = 0;
    for (size_t j = 0; j < response->n_cells; j++) {
        hole_s = series->rr_is_filled[j * samples_per_cell(response)] ? hole_s + cell_s : 0;
        guessed += (MIN(1, hole_s / UNKNOWN_RR_S) - guessed) / (USUAL_MEMORY_S / cell_s + 1);
        if (hole_s == 0 && guessed < HALF_WEIGHT_GUESS / 100)
            guessed = 0;
        const double square = guessed * guessed / (HALF_WEIGHT_GUESS * HALF_WEIGHT_GUESS);
        response->cells[j].weight /= 1 + square * square;
    }
}

/* The series gives each RR at the beat that ends it, half an interval after its middle. */
static double rr_under_way_s(const QtlSeries *series, size_t sample, size_t reach)
{
    const size_t middle =
        MIN(series->n_samples - 1, sample + qtl_samples_in(0.5 * series->rr_s[sample]));
    const size_t first = middle - MIN(middle, reach);
    const size_t end = MIN(series->n_samples, middle + reach + 1);
    double sum_s = 0;
    for (size_t i = first; i < end; i++)
        sum_s += series->rr_s[i];
    return sum_s / (double)(end - first);
}

QtlResponse qtl_response_prepare(const QtlSeries *series, double peak_s)
{
    const bool is_long = series->n_samples > qtl_samples_in(LONG_RECORDING_S);
    QtlResponse response = {.cell_s = is_long ? LONG_CELL_S : 1};
    const size_t stride = samples_per_cell(&response);
    response.n_cells = (series->n_samples - 1) / stride + 1;
    response.n_bins = (response.n_cells - 1) * response.cell_s / QTL_DRIFT_BIN_S + 1;
    response.cells = g_new(QtlCell, response.n_cells);
    response.bins = g_new(QtlBin, response.n_bins);
    for (size_t j = 0; j < response.n_cells; j++) {
        const double rr_s = rr_under_way_s(series, j * stride, stride / 2 - 1);
        response.cells[j] = (QtlCell){
            .inverse_rr = 1 / rr_s,
            .log_rr = log(rr_s),
            .ramp = qtl_series_time_s(series, j * stride) <= peak_s ? QTL_EXERCISE : QTL_RECOVERY,
            .robust_weight = 1,
        };
    }
    for (size_t b = 0; b < response.n_bins; b++)
        response.bins[b] = (QtlBin){.unrest = 1};
    if (isnan(peak_s))
        follow_direction(&response, series);
    gather_beats(&response, series);
    distrust_holes(&response, series);
    return response;
}

void qtl_response_clear(QtlResponse *response)
{
    g_free(response->cells);
    g_free(response->bins);
    *response = (QtlResponse){0};
}

/* The terms of y, and its derivative by each time constant. */
typedef struct {
    double inverse_rr, log_rr, start;
    double by_lag[QTL_N_RAMPS];
} Memory;

static Memory starting_memory(const QtlResponse *response)
{
    Memory memory = {.start = 1};
    const size_t count = MIN(response->n_cells, STARTING_S / response->cell_s);
    for (size_t j = 0; j < count; j++) {
        memory.inverse_rr += response->cells[j].inverse_rr / (double)count;
        memory.log_rr += response->cells[j].log_rr / (double)count;
    }
    return memory;
}

/* Arithmetic on numbers near the least double is many times slower. */
static double unless_faded(double value)
{
    return fabs(value) < 1e-30 ? 0 : value;
}

void qtl_response_run(QtlResponse *response, const double parameters[QTL_N_PARAMETERS])
{
    const double instant = parameters[QTL_COLUMN_INSTANT];
    const double slow = 1 - instant;
    const double cell_s = (double)response->cell_s;
    double tau_s[QTL_N_RAMPS], gains[QTL_N_RAMPS];
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        tau_s[ramp] = parameters[QTL_COLUMN_LAG + ramp] / slow;
        gains[ramp] = cell_s / (tau_s[ramp] + cell_s);
    }
    Memory y = starting_memory(response);
    const size_t per_bin = QTL_DRIFT_BIN_S / response->cell_s;
    for (size_t b = 0; b < response->n_bins; b++) {
        QtlBin bin = {.unrest = response->bins[b].unrest};
        for (size_t j = b * per_bin; j < MIN(response->n_cells, (b + 1) * per_bin); j++) {
            QtlCell *cell = &response->cells[j];
            const double gain = gains[cell->ramp];
            const double to_go_s =
                parameters[QTL_COLUMN_INVERSE] * (cell->inverse_rr - y.inverse_rr) +
                parameters[QTL_COLUMN_LOG] * (cell->log_rr - y.log_rr) -
                parameters[QTL_COLUMN_START] * y.start;
            y.inverse_rr += gain * (cell->inverse_rr - y.inverse_rr);
            y.log_rr += gain * (cell->log_rr - y.log_rr);
            y.start *= 1 - gain;
            for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
                y.by_lag[ramp] = (1 - gain) * y.by_lag[ramp] -
                                 (ramp == cell->ramp ? gain * gain / cell_s * to_go_s : 0);
            double row[QTL_DRIFT_N_COLUMNS] = {
                [QTL_COLUMN_CONSTANT] = 1,
                [QTL_COLUMN_INVERSE] = slow * y.inverse_rr + instant * cell->inverse_rr,
                [QTL_COLUMN_LOG] = slow * y.log_rr + instant * cell->log_rr,
                [QTL_COLUMN_START] = slow * y.start,
                [QTL_COLUMN_INSTANT] =
                    (1 - gain) * to_go_s + y.by_lag[0] * tau_s[0] + y.by_lag[1] * tau_s[1],
                [QTL_COLUMN_LAG] = y.by_lag[0],
                y.by_lag[1],
            };
            double qt_s = 0;
            for (int c = 0; c <= QTL_COLUMN_START; c++)
                qt_s += parameters[c] * row[c];
            cell->modelled_qt_s = qt_s;
            row[QTL_COLUMN_RESIDUAL] = cell->qt_s - qt_s;
            const double weight = cell->weight * cell->robust_weight;
            bin.weight += weight;
            for (int c = 0; c < QTL_DRIFT_N_COLUMNS; c++)
                bin.columns[c] += weight * row[c];
        }
        for (int c = 0; c < QTL_DRIFT_N_COLUMNS && bin.weight > 0; c++)
            bin.columns[c] /= bin.weight;
        response->bins[b] = bin;
        y.start = unless_faded(y.start);
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
            y.by_lag[ramp] = unless_faded(y.by_lag[ramp]);
    }
}

double qtl_response_rr_quantile_s(const QtlResponse *response, double fraction)
{
    g_autofree double *inverse_rr = g_new(double, response->n_cells);
    for (size_t j = 0; j < response->n_cells; j++)
        inverse_rr[j] = response->cells[j].inverse_rr;
    return 1 / qtl_quantile_in_place(inverse_rr, response->n_cells, 1 - fraction);
}

void qtl_response_discount_below(QtlResponse *response, double rr_s)
{
    for (QtlCell *cell = response->cells; cell < response->cells + response->n_cells; cell++) {
        const double shortfall = MAX(0, cell->inverse_rr * rr_s - 1) / HALF_WEIGHT_SHORTFALL;
        cell->robust_weight /= 1 + shortfall * shortfall;
    }
}
