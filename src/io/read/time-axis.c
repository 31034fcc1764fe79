/* A device samples evenly, but its stamps may be rounded, jittered, or shared by a whole packet.
 * So they are never used one by one. A tick is a row whose stamp differs from the one before. A
 * step between ticks that is too long for its rows is a gap if it stands out from the steps that
 * are too short, since rounding and jitter go both ways and lost samples only one. The period is
 * the least-squares slope within the runs between gaps. */
#include "io/read/time-axis.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define PERIOD_BLOCK_TICKS 64
#define NOISE_BLOCK_TICKS 1024
#define EDGE_TICKS 200        /* on each side of a gap, to measure its length */
#define FURTHEST_REORDER 4000 /* periods; a longer step back is a new recording */
#define SHORTEST_REPEAT 8     /* rows */
#define LONGEST_GAP 1e12      /* samples; keeps their sum within 64 bits for any real file */

typedef struct {
    const double *stamps;
    size_t *rows; /* the ticks */
    size_t count;
} Ticks;

static double stamp_of(const Ticks *ticks, size_t k)
{
    return ticks->stamps[ticks->rows[k]];
}

static double rows_between(const Ticks *ticks, size_t from, size_t to)
{
    return (double)ticks->rows[to] - (double)ticks->rows[from];
}

/* How many rows bear the tick's stamp; for the last, as many as before it. */
static double rows_sharing(const Ticks *ticks, size_t k)
{
    k = MIN(k, ticks->count - 2);
    return rows_between(ticks, k, k + 1);
}

/* How much later tick `to` comes after tick `from` than its rows account for. */
static double excess(const Ticks *ticks, size_t from, size_t to, double period)
{
    return stamp_of(ticks, to) - stamp_of(ticks, from) - period * rows_between(ticks, from, to);
}

static void find_ticks(Ticks *ticks, const double *stamps, size_t n_rows)
{
    ticks->stamps = stamps;
    ticks->count = 0;
    for (size_t row = 0; row < n_rows; row++) {
        if (!isnan(stamps[row]) &&
            (ticks->count == 0 || stamps[row] != stamp_of(ticks, ticks->count - 1)))
            ticks->rows[ticks->count++] = row;
    }
    /* The first of several rows with one stamp is only a tick if the file starts with the packet.
     */
    if (ticks->count > 2 && ticks->rows[1] - ticks->rows[0] + 1 < ticks->rows[2] - ticks->rows[1])
        memmove(ticks->rows, ticks->rows + 1, --ticks->count * sizeof *ticks->rows);
}

static double rough_period(const Ticks *ticks)
{
    const size_t block = CLAMP(ticks->count / 16, 1, PERIOD_BLOCK_TICKS);
    const size_t n_blocks = (ticks->count - 1) / block;
    g_autofree double *periods = g_new(double, n_blocks);
    for (size_t b = 0; b < n_blocks; b++)
        periods[b] = excess(ticks, b * block, (b + 1) * block, 0) /
                     rows_between(ticks, b * block, (b + 1) * block);
    return gsl_stats_median(periods, 1, n_blocks);
}

/* Forgets lone wild stamps, and counts the steps back that are left. */
static QtlStampsVerdict check_order(double *stamps, const Ticks *ticks, double period,
                                    size_t *n_back, size_t *fault_row)
{
    const double far = FURTHEST_REORDER * period;
    double before = stamp_of(ticks, 0);
    for (size_t k = 1; k < ticks->count; k++) {
        const double stamp = stamp_of(ticks, k);
        const bool is_last = k + 1 == ticks->count;
        if (fabs(stamp - before) > far && period > 0 &&
            (is_last || fabs(stamp_of(ticks, k + 1) - before) < far / 2)) {
            stamps[ticks->rows[k]] = NAN;
            continue;
        }
        if (stamp < before && before - stamp > far) {
            *fault_row = ticks->rows[k];
            return QTL_STAMPS_JUMP_BACK;
        }
        *n_back += stamp < before;
        before = stamp;
    }
    return QTL_STAMPS_USABLE;
}

static QtlRun *run_at(const GArray *runs, size_t index)
{
    return &g_array_index(runs, QtlRun, index);
}

static int compare_starts(const void *a, const void *b, void *stamps)
{
    const double first = ((const double *)stamps)[((const QtlRun *)a)->first_row];
    const double second = ((const double *)stamps)[((const QtlRun *)b)->first_row];
    return (first > second) - (first < second);
}

/* How many rows at the start of `piece` bear the stamps that `sorted` already ends with. */
static size_t count_repeats(const double *sorted, size_t n_sorted, const double *piece,
                            size_t n_rows)
{
    for (size_t count = SHORTEST_REPEAT; count <= MIN(n_sorted, n_rows); count++) {
        if (piece[count - 1] > sorted[n_sorted - 1])
            break;
        if (piece[0] == sorted[n_sorted - count] && piece[count - 1] == sorted[n_sorted - 1])
            return count;
    }
    return 0;
}

/* Puts packets that came out of turn in order, as whole pieces, so that stamps that merely overlap
 * shuffle nothing. Returns the pieces, with `first_sample` as their new first row. */
static GArray *reorder(double *stamps, size_t *n_rows, const Ticks *ticks, double period,
                       QtlTimeAxis *axis)
{
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(QtlRun));
    size_t start = 0;
    for (size_t k = 1; k <= ticks->count; k++) {
        if (k < ticks->count && fabs(excess(ticks, k - 1, k, period)) < 0.9 * period)
            continue;
        const size_t end = k < ticks->count ? ticks->rows[k] : *n_rows;
        const QtlRun piece = {.first_row = start, .n_rows = end - start};
        g_array_append_val(pieces, piece);
        start = end;
    }
    g_array_sort_with_data(pieces, compare_starts, stamps);

    g_autofree double *sorted = g_new(double, *n_rows);
    size_t n_sorted = 0;
    for (size_t i = 0; i < pieces->len; i++) {
        QtlRun *piece = run_at(pieces, i);
        const size_t n_repeats =
            count_repeats(sorted, n_sorted, stamps + piece->first_row, piece->n_rows);
        axis->n_repeated += n_repeats;
        axis->was_reordered |= i > 0 && piece->first_row < piece[-1].first_row;
        *piece =
            (QtlRun){piece->first_row + n_repeats, piece->n_rows - n_repeats, (int64_t)n_sorted};
        memcpy(sorted + n_sorted, stamps + piece->first_row, piece->n_rows * sizeof *stamps);
        n_sorted += piece->n_rows;
    }
    memcpy(stamps, sorted, n_sorted * sizeof *stamps);
    *n_rows = n_sorted;
    return pieces;
}

/* The ticks that follow a gap, and then ticks->count. */
static GArray *find_breaks(const Ticks *ticks, double period, double least_periods)
{
    GArray *breaks = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t from = 1; from < ticks->count; from += NOISE_BLOCK_TICKS) {
        const size_t end = MIN(from + NOISE_BLOCK_TICKS, ticks->count);
        /* Looking a little past the block sees the noise grow where stamps lose a digit. */
        const size_t first_seen = from > EDGE_TICKS ? from - EDGE_TICKS : 1;
        double threshold = least_periods * period;
        for (size_t k = first_seen; k < MIN(end + EDGE_TICKS, ticks->count); k++)
            threshold = MAX(threshold, -2 * excess(ticks, k - 1, k, period));
        for (size_t k = from; k < end; k++) {
            /* Where rows share a stamp, it cannot show a gap much shorter than they last. */

            if (excess(ticks, k - 1, k, period) >
                MAX(threshold, 0.6 * rows_sharing(ticks, k) * period))
                g_array_append_val(breaks, k);
        }
    }
    g_array_append_val(breaks, ticks->count);
    return breaks;
}

static double fit_period(const Ticks *ticks, const GArray *breaks, double rough)
{
    double covariance = 0;
    double variance = 0;
    for (size_t b = 0, first = 0; b < breaks->len; first = g_array_index(breaks, size_t, b++)) {
        const size_t end = g_array_index(breaks, size_t, b);
        double mean_rows = 0;
        for (size_t k = first; k < end; k++)
            mean_rows += rows_between(ticks, first, k);
        mean_rows /= (double)(end - first);
        for (size_t k = first; k < end; k++) {
            const double rows = rows_between(ticks, first, k) - mean_rows;
            /* A rounded stamp belongs to the middle of its rows, however coarse it becomes. */
            covariance +=
                rows * (excess(ticks, first, k, rough) - rough * rows_sharing(ticks, k) / 2);
            variance += rows * rows;
        }
    }
    return variance > 0 ? rough + covariance / variance : rough;
}

/* The median excess of the ticks from `first` to before `end`, over tick `base`. */
static double level(const Ticks *ticks, size_t base, size_t first, size_t end, double period)
{
    double excesses[EDGE_TICKS];
    for (size_t k = first; k < end; k++)
        excesses[k - first] = excess(ticks, base, k, period);
    return gsl_stats_median(excesses, 1, end - first);
}

static void lay_out_runs(const Ticks *ticks, const GArray *breaks, size_t n_rows, QtlTimeAxis *axis)
{
    qtl_time_axis_set_even(axis, n_rows);
    for (size_t b = 0, first = 0; b + 1 < breaks->len; first = g_array_index(breaks, size_t, b++)) {
        const size_t k = g_array_index(breaks, size_t, b);
        const size_t end = g_array_index(breaks, size_t, b + 1);
        const double jump = level(ticks, k, k, MIN(end, k + EDGE_TICKS), axis->period) -
                            level(ticks, k, k - MIN(k - first, EDGE_TICKS), k, axis->period);
        const double n_missing = round(jump / axis->period);
        if (!(n_missing >= 1))
            continue;
        axis->n_gaps++;
        axis->n_missing = (int64_t)fmin((double)axis->n_missing + n_missing, LONGEST_GAP);
        const size_t row = ticks->rows[k];
        run_at(axis->runs, axis->runs->len - 1)->n_rows -= n_rows - row;
        const QtlRun run = {row, n_rows - row, (int64_t)row + axis->n_missing};
        g_array_append_val(axis->runs, run);
    }
    axis->n_samples += axis->n_missing;
}

static double furthest_stray(const Ticks *ticks, const QtlTimeAxis *axis)
{
    double least = 0;
    double most = 0;
    for (size_t k = 0, r = 0; k < ticks->count; k++) {
        while (r + 1 < axis->runs->len && ticks->rows[k] >= run_at(axis->runs, r + 1)->first_row)
            r++;
        const QtlRun *run = run_at(axis->runs, r);
        const double stray = excess(ticks, 0, k, axis->period) -
                             axis->period * (double)(run->first_sample - (int64_t)run->first_row);
        least = MIN(least, stray);
        most = MAX(most, stray);
    }
    return (most - least) / 2;
}

static void fit(const Ticks *ticks, size_t n_rows, QtlTimeAxis *axis)
{
    /* Where "gaps" of one sample abound, the stamps are about as coarse as the period. Where long
     * ones abound and take most of the time, the stamps tell when each burst of rows arrived. */
    static const double least_gaps[] = {0.6, 1.5, INFINITY};
    const double rough = rough_period(ticks);
    for (size_t i = 0; i < G_N_ELEMENTS(least_gaps); i++) {
        g_autoptr(GArray) breaks = find_breaks(ticks, rough, least_gaps[i]);
        axis->period = fit_period(ticks, breaks, rough);
        lay_out_runs(ticks, breaks, n_rows, axis);
        const bool is_rounding = i == 0 && axis->n_gaps > 3 + ticks->count / 25;
        const bool is_bursts =
            axis->n_gaps > 20 + n_rows / 2000 && axis->n_missing > 2 * (int64_t)n_rows;
        if (!is_rounding && !is_bursts)
            break;
    }
    axis->stray = furthest_stray(ticks, axis);
}

/* Makes the runs, which count reordered rows, count the file's rows. */
static void undo_reorder(QtlTimeAxis *axis, const GArray *pieces)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(QtlRun));
    for (size_t p = 0, r = 0; p < pieces->len; p++) {
        const QtlRun *piece = run_at(pieces, p);
        for (size_t done = 0; done < piece->n_rows;) {
            const size_t row = (size_t)piece->first_sample + done;
            while (row >= run_at(axis->runs, r)->first_row + run_at(axis->runs, r)->n_rows)
                r++;
            const QtlRun *run = run_at(axis->runs, r);
            const QtlRun part = {piece->first_row + done,
                                 MIN(piece->n_rows - done, run->first_row + run->n_rows - row),
                                 run->first_sample + (int64_t)(row - run->first_row)};
            g_array_append_val(runs, part);
            done += part.n_rows;
        }
    }
    g_array_unref(axis->runs);
    axis->runs = runs;
}

QtlStampsVerdict qtl_time_axis_fit(double *stamps, size_t n_rows, QtlTimeAxis *axis,
                                   size_t *fault_row)
{
    g_autofree size_t *tick_rows = g_new(size_t, n_rows + 1);
    Ticks ticks = {.rows = tick_rows};
    find_ticks(&ticks, stamps, n_rows);
    if (ticks.count < 2)
        return QTL_STAMPS_TOO_FEW;
    const double rough = rough_period(&ticks);
    size_t n_back = 0;
    const QtlStampsVerdict verdict = check_order(stamps, &ticks, rough, &n_back, fault_row);
    if (verdict != QTL_STAMPS_USABLE)
        return verdict;
    find_ticks(&ticks, stamps, n_rows);

    /* Frequent steps back are jitter, and the rows' order is the better witness. */
    g_autoptr(GArray) pieces = NULL;
    if (n_back > 0 && n_back <= 2 + ticks.count / 100) {
        pieces = reorder(stamps, &n_rows, &ticks, rough, axis);
        find_ticks(&ticks, stamps, n_rows);
    }
    if (ticks.count < 2 || !(rough_period(&ticks) > 0))
        return QTL_STAMPS_TOO_FEW;
    fit(&ticks, n_rows, axis);
    if (pieces != NULL)
        undo_reorder(axis, pieces);
    return axis->period > 0 && isfinite(axis->period) ? QTL_STAMPS_USABLE : QTL_STAMPS_TOO_FEW;
}

void qtl_time_axis_set_even(QtlTimeAxis *axis, size_t n_rows)
{
    qtl_time_axis_clear(axis);
    axis->runs = g_array_new(FALSE, FALSE, sizeof(QtlRun));
    const QtlRun run = {.n_rows = n_rows};
    g_array_append_val(axis->runs, run);
    axis->n_gaps = 0;
    axis->n_missing = 0;
    axis->n_samples = (int64_t)n_rows;
}

void qtl_time_axis_clear(QtlTimeAxis *axis)
{
    g_clear_pointer(&axis->runs, g_array_unref);
}

double qtl_round_rate_hz(double rate_hz, int64_t n_samples)
{
    for (int scale = 1; scale <= 1000; scale *= 10) {
        const double rounded_hz = round(rate_hz * scale) / scale;
        if (fabs(rounded_hz / rate_hz - 1) * (double)n_samples < 0.05)
            return rounded_hz;
    }
    return rate_hz;
}
