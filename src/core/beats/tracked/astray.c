/* A mark on another wave lies far from the QT that heart rate calls for. So does a right mark now
 * and then, and a rule that went by that alone would bend QT towards its own idea of the lag. So
 * the distance is taken from all the courses that any lag would give, and it is judged only over
 * whole runs in which one flank was followed without a break. */
#include "core/beats/tracked/astray.h"

#include "core/beats/health/jumps.h"
#include "core/beats/wavelet/wavelet-beats.h"
#include "core/dsp/robust.h"

#include <gsl/gsl_fit.h>

#define BLOCK_S 6.0               /* [judgement] */
#define MOST_BLOCK_BEATS 32       /* [layout] */
#define FEWEST_BLOCKS 20          /* [judgement] */
#define LEAST_CHANGE_BPM 15.0     /* [judgement] */
#define USUAL_POWER 0.4           /* [physiology] of RR, that QT follows */
#define ROUNDS 6                  /* [judgement] */
#define FIT_REACH_S 0.045         /* [judgement] a block this far off has no say in the course */
#define LEAST_WEIGHT 0.05         /* [judgement] */
#define LONGEST_HOLE_S 6.0        /* [judgement] within a run */
#define ALLOWED_S 0.020           /* [tuned] for a flank that is barely there, */
#define ALLOWED_SDS 3.0           /* [judgement] or this many SDs of the blocks round the course */
#define CLEAR_HEIGHT 9.0          /* [tuned] twice as much is allowed for a flank this tall */
#define LONGEST_EXCURSION_S 180.0 /* [judgement] */
#define SURE 0.75                 /* [judgement] confidence */
#define SCRAP_S 30.0              /* [judgement] */
#define SCRAP_CONFIDENCE 0.4F     /* [judgement] */
#define LONGEST_SHARE 0.4         /* [judgement] of all blocks: a longer run is the usual wave */

static const double lags_s[] = {5, 20, 45, 80, 140};
#define N_LAGS G_N_ELEMENTS(lags_s) /* [layout] */

/* The medians over a few seconds of measured beats. */
typedef struct {
    size_t first, end;
    bool starts_run;
    double qt_s, rr_s, confidence;
    double residual_s; /* from the best course */
    double distance_s; /* outside the courses of all lags */
} Block;

/* QT = level + slope·drive, where the drive is a logarithm or a hyperbola of heart rate. */
typedef struct {
    double level_s, slope_s;
    double hyperbola_hz; /* the rate at which it has the logarithm's slope; 0 for the logarithm */
    size_t lag;
    double loss;
} Course;

static GArray *make_blocks(const QtlBeats *beats, const QtlTrail *trail)
{
    GArray *blocks = g_array_new(FALSE, FALSE, sizeof(Block));
    double measured_s = -INFINITY;
    bool was_broken = false;
    for (size_t first = 0, end; first < beats->len; first = end) {
        double qts_s[MOST_BLOCK_BEATS], rrs_s[MOST_BLOCK_BEATS], confidences[MOST_BLOCK_BEATS];
        const double to_s = qtl_beats_at(beats, first)->time_s + BLOCK_S;
        size_t n = 0;
        was_broken |= trail[first].is_break;
        for (end = first; end < MIN(beats->len, first + MOST_BLOCK_BEATS); end++) {
            const QtlBeat *beat = qtl_beats_at(beats, end);
            if (end > first && (beat->time_s >= to_s || trail[end].is_break))
                break;
            if (!qtl_beat_has_usable_qt(beat))
                continue;
            was_broken |= beat->time_s - measured_s > LONGEST_HOLE_S;
            measured_s = beat->time_s;
            qts_s[n] = beat->qt_s;
            rrs_s[n] = beat->rr_s;
            confidences[n++] = beat->confidence;
        }
        if (n == 0)
            continue;
        const Block block = {first,
                             end,
                             was_broken,
                             qtl_median_in_place(qts_s, n),
                             qtl_median_in_place(rrs_s, n),
                             .confidence = qtl_median_in_place(confidences, n)};
        g_array_append_val(blocks, block);
        was_broken = false;
    }
    return blocks;
}

/* The heart rate that QT has felt by the middle of each block, in Hz. */
static void feel_rates(const QtlBeats *beats, const Block *blocks, size_t n, double lag_s,
                       double *rates_hz)
{
    double sum_hz = 0, weight = 0, last_s = qtl_beats_at(beats, 0)->time_s;
    for (size_t k = 0, i = 0; k < n; k++) {
        for (; i <= (blocks[k].first + blocks[k].end) / 2; i++) {
            const QtlBeat *beat = qtl_beats_at(beats, i);
            const double kept = lag_s / (lag_s + beat->time_s - last_s);
            const bool has_rr = isfinite(beat->rr_s);
            sum_hz = kept * sum_hz + (has_rr ? 1 : 0);
            weight = kept * weight + (has_rr ? beat->rr_s : 0);
            last_s = beat->time_s;
        }
        rates_hz[k] = weight > 0 ? sum_hz / weight : 1;
    }
}

static double drive_at(const Course *course, double rate_hz)
{
    return course->hyperbola_hz > 0 ? -rate_hz / course->hyperbola_hz : -log(rate_hz);
}

static double residual_s(const Course *course, const Block *block, double rate_hz)
{
    return block->qt_s - course->level_s - course->slope_s * drive_at(course, rate_hz);
}

/* By Tukey's biweight, from the usual slope: least squares would start out drawn to a long stretch
 * of wrong marks. */
static void fit_course(const Block *blocks, size_t n, const double *rates_hz, Course *course)
{
    g_autofree double *qts_s = g_new(double, 3 * n);
    double *drives = qts_s + n, *weights = drives + n;
    for (size_t k = 0; k < n; k++) {
        qts_s[k] = blocks[k].qt_s;
        drives[k] = drive_at(course, rates_hz[k]);
    }
    double line[2] = {0, USUAL_POWER * qtl_quantile(qts_s, n, 0.5)}, unused[4];
    for (size_t k = 0; k < n; k++)
        weights[k] = qts_s[k] - line[1] * drives[k];
    line[0] = qtl_median_in_place(weights, n);
    for (int round = 0; round < ROUNDS && isfinite(line[0] + line[1]); round++) {
        course->level_s = line[0];
        course->slope_s = line[1];
        course->loss = 0;
        for (size_t k = 0; k < n; k++) {
            const double off = (qts_s[k] - line[0] - line[1] * drives[k]) / FIT_REACH_S;
            const double nearness = fmax(1 - off * off, 0),
                         say = LEAST_WEIGHT + blocks[k].confidence;
            weights[k] = say * nearness * nearness;
            course->loss += say - weights[k] * nearness;
        }
        gsl_fit_wlinear(drives, 1, weights, 1, qts_s, 1, n, &line[0], &line[1], &unused[0],
                        &unused[1], &unused[2], &unused[3]);
    }
}

/* Returns the SD of the blocks round the best course. */
static double measure_distances(const QtlBeats *beats, Block *blocks, size_t n)
{
    g_autofree double *rates_hz = g_new(double, N_LAGS *n);
    Course best = {.loss = INFINITY};
    for (size_t lag = 0; lag < N_LAGS; lag++) {
        double *felt_hz = rates_hz + lag * n;
        feel_rates(beats, blocks, n, lags_s[lag], felt_hz);
        for (int is_hyperbola = 0; is_hyperbola <= 1; is_hyperbola++) {
            Course course = {.hyperbola_hz = is_hyperbola ? qtl_quantile(felt_hz, n, 0.5) : 0,
                             .lag = lag,
                             .loss = INFINITY};
            fit_course(blocks, n, felt_hz, &course);
            best = course.loss < best.loss ? course : best;
        }
    }
    g_autofree double *sizes_s = g_new(double, n);
    for (size_t k = 0; k < n; k++) {
        double least_s = INFINITY, most_s = -INFINITY;
        for (size_t lag = 0; lag < N_LAGS; lag++) {
            const double off_s = residual_s(&best, &blocks[k], rates_hz[lag * n + k]);
            least_s = fmin(least_s, off_s);
            most_s = fmax(most_s, off_s);
        }
        blocks[k].distance_s = fmax(least_s, 0) - fmin(most_s, 0);
        blocks[k].residual_s = residual_s(&best, &blocks[k], rates_hz[best.lag * n + k]);
        sizes_s[k] = fabs(blocks[k].residual_s);
    }
    return QTL_MAD_TO_SD * qtl_median_in_place(sizes_s, n);
}

static void withhold(QtlBeats *beats, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        if (isfinite(qtl_beats_at(beats, i)->qt_s))
            qtl_beat_set_t_marks(qtl_beats_at(beats, i),
                                 (QtlTMarks){NAN, NAN, QTL_BEAT_T_ASTRAY, 0});
}

/* A few unsure seconds between two holes have nothing to bear them out. */
static void withhold_scraps(QtlBeats *beats, const QtlTrail *trail)
{
    for (size_t first = 0; first < beats->len; first++) {
        if (!qtl_beat_has_usable_qt(qtl_beats_at(beats, first)))
            continue;
        size_t last = first;
        float confidence = 0;
        for (size_t i = first;
             i < beats->len &&
             qtl_beats_at(beats, i)->time_s <= qtl_beats_at(beats, last)->time_s + LONGEST_HOLE_S;
             i++) {
            if (qtl_beat_has_usable_qt(qtl_beats_at(beats, i))) {
                last = i;
                confidence = fmaxf(confidence, qtl_beats_at(beats, i)->confidence);
            }
        }
        if (qtl_beats_at(beats, last)->time_s - qtl_beats_at(beats, first)->time_s < SCRAP_S &&
            confidence < SCRAP_CONFIDENCE && fabsf(trail[(first + last) / 2].height) < CLEAR_HEIGHT)
            withhold(beats, first, last + 1);
        first = last;
    }
}

static void withhold_far_runs(QtlBeats *beats, const QtlTrail *trail, const Block *blocks, size_t n,
                              double allowed_s)
{
    g_autofree double *distances_s = g_new(double, n);
    double polarity = 0;
    for (size_t k = 0; k < n; k++)
        polarity += trail[blocks[k].first].height;
    for (size_t first = 0, end; first < n; first = end) {
        double heights = 0;
        for (end = first; end < n && (end == first || !blocks[end].starts_run); end++) {
            heights += trail[blocks[end].first].height;
            distances_s[end - first] = blocks[end].distance_s;
        }
        const double clarity = heights / (double)(end - first) / CLEAR_HEIGHT;
        const bool is_low_and_inverted = clarity * polarity < 0 && fabs(clarity) < 1;
        const bool is_far =
            qtl_median_in_place(distances_s, end - first) > allowed_s * (1 + clarity * clarity);
        if ((double)(end - first) < LONGEST_SHARE * (double)n && (is_far || is_low_and_inverted))
            withhold(beats, blocks[first].first, blocks[end - 1].end);
    }
}

/* An unsure mark can also slide off its wave without a break. A short stretch that starts or ends
 * with a jump is taken for that. */
static void withhold_excursions(QtlBeats *beats, const Block *blocks, size_t n)
{
    g_autofree QtlQtLevel *levels = g_new(QtlQtLevel, n);
    g_autofree double *confidences = g_new(double, n);
    for (size_t k = 0; k < n; k++) {
        const QtlSpan span = {qtl_beats_at(beats, blocks[k].first)->time_s,
                              qtl_beats_at(beats, blocks[k].end - 1)->time_s};
        levels[k] = (QtlQtLevel){span, blocks[k].qt_s, blocks[k].rr_s, blocks[k].residual_s};
        confidences[k] = blocks[k].confidence;
    }
    g_autoptr(GArray) jumps = qtl_find_jumps(levels, n);
    for (size_t k = 0; k < jumps->len; k++) {
        const QtlRange off = g_array_index(jumps, QtlJump, k).off;
        if (levels[off.end - 1].span.to_s - levels[off.first].span.from_s < LONGEST_EXCURSION_S &&
            qtl_samples_median(confidences, off) < SURE)
            withhold(beats, blocks[off.first].first, blocks[off.end - 1].end);
    }
}

/* At a steady heart rate there is no course to go by, and no lag to protect. */
static bool rate_changes(const QtlBeats *beats, const Block *blocks, size_t n)
{
    g_autofree double *rates_hz = g_new(double, n);
    feel_rates(beats, blocks, n, lags_s[N_LAGS / 2], rates_hz);
    return 60 * (qtl_quantile(rates_hz, n, 0.97) - qtl_quantile(rates_hz, n, 0.03)) >
           LEAST_CHANGE_BPM;
}

void qtl_withhold_astray_marks(QtlBeats *beats, const QtlTrail *trail)
{
    g_autoptr(GArray) found = make_blocks(beats, trail);
    Block *blocks = (Block *)found->data;
    if (found->len < FEWEST_BLOCKS || !rate_changes(beats, blocks, found->len))
        return;
    const double sd_s = measure_distances(beats, blocks, found->len);
    withhold_far_runs(beats, trail, blocks, found->len, fmax(ALLOWED_S, ALLOWED_SDS * sd_s));
    withhold_excursions(beats, blocks, found->len);
    withhold_scraps(beats, trail);
}
