#include "core/review/suspects.h"

#include <gsl/gsl_statistics_double.h>

#define STEP_SIDE_BEATS 8
#define LEAST_STEP_S 0.015
#define LEAST_STEP_SPREADS 6
#define LEAST_MISSING_S 4.0
#define JOIN_WITHIN_S 3.0
/* Each effect costs one analysis, so their number is bounded by the beats analysed in all. */
#define EFFECT_BUDGET_BEATS 150000

/* The usable beats, and their QT less the whole-test model, which takes heart rate out. */
typedef struct {
    size_t count;
    double *time_s;
    double *residual_s;
} Course;

typedef struct {
    size_t index; /* of the first beat after the step */
    double size_s;
} Step;

static double modelled_qt_s(const QtlResult *result, double time_s)
{
    const QtlSeries *series = result->series;
    return series->n_samples > 0 ? result->fit->modelled_qt_s[qtl_series_index(series, time_s)]
                                 : NAN;
}

/* The medians place a step only roughly; the edge is where one beat differs most from the last. */
static size_t sharpest_edge(const Course *course, size_t first, size_t end, double sign)
{
    const double *values = course->residual_s;
    size_t best = first;
    for (size_t i = first; i < end; i++)
        if (sign * (values[i] - values[i - 1]) > sign * (values[best] - values[best - 1]))
            best = i;
    return best;
}

static GArray *find_steps(const Course *course)
{
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(Step));
    if (course->count < 4 * STEP_SIDE_BEATS)
        return steps;
    const size_t count = course->count - 2 * STEP_SIDE_BEATS;
    g_autofree double *change_s = g_new(double, count);
    g_autofree double *work = g_new(double, count);
    g_autofree double *medians_s =
        qtl_running_median(course->residual_s, course->count, STEP_SIDE_BEATS);
    for (size_t i = 0; i < count; i++)
        change_s[i] = medians_s[i + 3 * STEP_SIDE_BEATS / 2] - medians_s[i + STEP_SIDE_BEATS / 2];
    const double least_s =
        fmax(LEAST_STEP_S, LEAST_STEP_SPREADS * gsl_stats_mad(change_s, 1, count, work));

    for (size_t i = 0; i < count;) {
        const size_t first = i;
        const double sign = copysign(1, change_s[i]);
        double size_s = 0;
        for (; i < count && sign * change_s[i] >= least_s; i++)
            size_s = fmax(size_s, sign * change_s[i]);
        if (i == first) {
            i++;
            continue;
        }
        const Step step = {
            sharpest_edge(course, first + STEP_SIDE_BEATS, i + STEP_SIDE_BEATS, sign),
            sign * size_s};
        g_array_append_val(steps, step);
    }
    return steps;
}

static void add_jump(GArray *suspects, const Course *course, size_t first, size_t end,
                     double step_s)
{
    const QtlSuspect suspect = {
        .kind = QTL_SUSPECT_JUMP,
        .span = {course->time_s[first] - 0.05, course->time_s[end - 1] + 0.05},
        .time_s = course->time_s[(first + end) / 2],
        .n_beats = end - first,
        .step_s = step_s,
    };
    g_array_append_val(suspects, suspect);
}

/* A step and its return bound a stretch. A step that never returns makes its shorter side one. */
static void find_jumps(GArray *suspects, const QtlResult *result)
{
    g_autofree double *time_s = g_new0(double, result->beats->len + 1);
    g_autofree double *residual_s = g_new0(double, result->beats->len + 1);
    Course course = {0, time_s, residual_s};
    for (size_t i = 0; i < result->beats->len; i++) {
        const QtlBeat *beat = qtl_beats_at(result->beats, i);
        if (!qtl_beat_has_usable_qt(beat))
            continue;
        const double model_s = modelled_qt_s(result, beat->time_s);
        time_s[course.count] = beat->time_s;
        residual_s[course.count++] = beat->qt_s - (isnan(model_s) ? 0 : model_s);
    }

    g_autoptr(GArray) steps = find_steps(&course);
    for (guint i = 0; i < steps->len; i++) {
        const Step *step = &g_array_index(steps, Step, i);
        const double ratio = i + 1 < steps->len ? -step[1].size_s / step->size_s : 0;
        if (ratio > 0.5 && ratio < 2) {
            add_jump(suspects, &course, step->index, step[1].index,
                     0.5 * (step->size_s - step[1].size_s));
            i++;
        } else if (step->index < course.count / 2) {
            add_jump(suspects, &course, 0, step->index, -step->size_s);
        } else {
            add_jump(suspects, &course, step->index, course.count, step->size_s);
        }
    }
}

static bool is_dealt_with(const QtlBeat *beat)
{
    return beat->status == QTL_BEAT_REJECTED || beat->status == QTL_BEAT_EXCLUDED;
}

static bool is_of_kind(const QtlResult *result, size_t index, QtlSuspectKind kind)
{
    const QtlBeat *beat = qtl_beats_at(result->beats, index);
    const QtlOutlier outlier = result->series->beats[index].outlier;
    if (is_dealt_with(beat))
        return false;
    if (kind == QTL_SUSPECT_MISSING)
        return !qtl_beat_has_usable_qt(beat);
    if (kind == QTL_SUSPECT_OUTLIER)
        return outlier & QTL_OUTLIER_QT && !(beat->edited & QTL_EDITED_T_END);
    /* Breathing alone trips the 10 % outlier rule; a missed or false beat does far more. */
    const double ratio = index > 0 ? beat->rr_s / beat[-1].rr_s : NAN;
    return outlier & QTL_OUTLIER_RR && (ratio > 1.5 || ratio < 0.7);
}

static void find_runs(GArray *suspects, const QtlResult *result, QtlSuspectKind kind)
{
    const QtlBeats *beats = result->beats;
    const bool is_missing = kind == QTL_SUSPECT_MISSING;
    for (size_t i = 0; i < beats->len; i++) {
        if (!is_of_kind(result, i, kind))
            continue;
        const double from_s = qtl_beats_at(beats, i)->time_s;
        QtlSuspect suspect = {.kind = kind, .span = {from_s, from_s}, .time_s = from_s};
        for (size_t k = i; k < beats->len; k++) {
            const double time_s = qtl_beats_at(beats, k)->time_s;
            if (k > i + 1 && (is_missing ? k > i + 2 : time_s > suspect.span.to_s + JOIN_WITHIN_S))
                break;
            if (is_of_kind(result, k, kind)) {
                suspect.span.to_s = time_s;
                suspect.n_beats++;
                i = k;
            }
        }
        if (is_missing && qtl_span_length_s(suspect.span) < LEAST_MISSING_S)
            continue;
        suspect.span = (QtlSpan){suspect.span.from_s - 0.05, suspect.span.to_s + 0.05};
        g_array_append_val(suspects, suspect);
    }
}

static double effect_of_repair_s(const QtlResult *result, const QtlSuspect *suspect)
{
    g_autoptr(QtlBeats) beats = g_array_copy(result->beats);
    for (size_t i = qtl_beats_first_from(beats, suspect->span.from_s);
         i < beats->len && qtl_beats_at(beats, i)->time_s <= suspect->span.to_s; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        if (suspect->kind == QTL_SUSPECT_JUMP) {
            beat->qt_s -= suspect->step_s;
        } else if (suspect->kind == QTL_SUSPECT_MISSING && !qtl_beat_has_usable_qt(beat)) {
            beat->qt_s = modelled_qt_s(result, beat->time_s);
            beat->status = QTL_BEAT_OK;
        } else if (suspect->kind != QTL_SUSPECT_MISSING) {
            beat->status = QTL_BEAT_EXCLUDED;
        }
    }
    g_auto(QtlResult) repaired = qtl_result_copy(result);
    qtl_result_update(&repaired, beats, &result->settings, &result->placement);
    const QtlLags before = qtl_result_lags(result, QTL_METHOD_PUBLISHED);
    const QtlLags after = qtl_result_lags(&repaired, QTL_METHOD_PUBLISHED);
    double effect_s = 0;
    for (int ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        effect_s = isnan(before.lag_s[ramp]) != isnan(after.lag_s[ramp])
                       ? INFINITY
                       : fmax(effect_s, fabs(after.lag_s[ramp] - before.lag_s[ramp]));
    return effect_s;
}

/* By effect, where it is known; then by kind and size, which is also the order of the guess. */
static int compare_suspects(const void *first, const void *second)
{
    const QtlSuspect *a = first;
    const QtlSuspect *b = second;
    const double effect_a_s = isnan(a->effect_s) ? -1 : a->effect_s;
    const double effect_b_s = isnan(b->effect_s) ? -1 : b->effect_s;
    if (effect_a_s != effect_b_s)
        return effect_a_s > effect_b_s ? -1 : 1;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    return (a->n_beats < b->n_beats) - (a->n_beats > b->n_beats);
}

GArray *qtl_suspects_find(const QtlResult *result, const QtlProgress *progress)
{
    g_autoptr(GArray) suspects = g_array_new(FALSE, FALSE, sizeof(QtlSuspect));
    if (result->series->n_samples == 0)
        return g_steal_pointer(&suspects);
    find_jumps(suspects, result);
    find_runs(suspects, result, QTL_SUSPECT_MISSING);
    find_runs(suspects, result, QTL_SUSPECT_RHYTHM);
    find_runs(suspects, result, QTL_SUSPECT_OUTLIER);

    g_array_sort(suspects, compare_suspects);
    const guint affordable = MAX(3, EFFECT_BUDGET_BEATS / result->beats->len);
    for (guint i = 0; i < suspects->len; i++) {
        QtlSuspect *suspect = &g_array_index(suspects, QtlSuspect, i);
        if (!qtl_progress_step(progress, (double)i / suspects->len, _("Ranking suspects"), NULL))
            return NULL;
        suspect->effect_s = i < affordable ? effect_of_repair_s(result, suspect) : NAN;
    }
    g_array_sort(suspects, compare_suspects);
    return g_steal_pointer(&suspects);
}

const char *qtl_suspect_label(QtlSuspectKind kind)
{
    static const char *const labels[] = {
        [QTL_SUSPECT_JUMP] = N_("QT jump"),
        [QTL_SUSPECT_MISSING] = N_("Beats without QT"),
        [QTL_SUSPECT_RHYTHM] = N_("Missed or false beat"),
        [QTL_SUSPECT_OUTLIER] = N_("QT outlier"),
    };
    return _(labels[kind]);
}
