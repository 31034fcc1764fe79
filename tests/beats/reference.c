#include "beats/reference.h"

#include "io/read/read.h"
#include "io/read/wfdb/annotations.h"
#include "support/support.h"

#define MATCH_S 0.150
#define CONFIDENT 0.8
#define OFF_S 0.060
#define LEAST_T_END_S 0.100 /* after its own beat */

static char *path_of(const char *name, const char *ending)
{
    g_autofree char *relative = g_strconcat(name, ending, NULL);
    return qtl_test_data(relative);
}

QtlRecording *read_with(const char *relative, double rate_hz, const char *leads)
{
    g_autofree char *path = qtl_test_data(relative);
    g_auto(QtlReadOptions) options = QTL_READ_OPTIONS_DEFAULT;
    options.rate_hz = rate_hz;
    options.leads = g_strdup(leads);
    g_autoptr(GError) error = NULL;
    QtlRecording *recording =
        path != NULL ? qtl_read_recording(path, &options, NULL, &error) : NULL;
    g_assert_no_error(error);
    return recording;
}

static QtlRecording *read_file(const char *name, const char *ending)
{
    g_autofree char *relative = g_strconcat(name, ending, NULL);
    return read_with(relative, NAN, NULL);
}

QtlRecording *read_record(const char *name)
{
    return read_file(name, ".hea");
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char **list_records(const char *folder)
{
    GPtrArray *names = g_ptr_array_new();
    g_autofree char *path = qtl_test_data(folder);
    g_autoptr(GDir) dir = path != NULL ? g_dir_open(path, 0, NULL) : NULL;
    for (const char *file; dir != NULL && (file = g_dir_read_name(dir)) != NULL;)
        if (g_str_has_suffix(file, ".hea"))
            g_ptr_array_add(names, g_strdup_printf("%s/%.*s", folder, (int)strlen(file) - 4, file));
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return (char **)g_ptr_array_free(names, FALSE);
}

QtlBeats *read_truth(const char *name)
{
    g_autoptr(QtlRecording) table = read_file(name, ".truth.csv");
    return g_array_ref(table->beats);
}

static QtlAnnotations *read_marks(const char *name, const char *ending)
{
    g_autofree char *path = path_of(name, ending);
    g_autoptr(GError) error = NULL;
    QtlAnnotations *annotations = qtl_read_annotations(path, NAN, &error);
    g_assert_no_error(error);
    return annotations;
}

typedef struct {
    GArray *errors_s; /* NAN for a mark that was not found */
    double sd_sum_ms;
    size_t n_records;
    double n_confident, n_confident_off;
} Tally;

static double nearest_error_s(const QtlBeats *beats, bool is_t_end, double wanted_s)
{
    double best_s = NAN;
    const size_t end = qtl_beats_first_from(beats, wanted_s + 1);
    for (size_t i = qtl_beats_first_from(beats, wanted_s - 1.5); i < end; i++) {
        const QtlBeat *beat = qtl_beats_at(beats, i);
        const double error_s = (is_t_end ? beat->t_end_s : beat->qrs_onset_s) - wanted_s;
        if (fabs(error_s) <= fmin(MATCH_S, fabs(best_s)))
            best_s = error_s;
    }
    return best_s;
}

static void tally_record(const QtlBeats *beats, const QtlAnnotations *annotations, bool is_t_end,
                         Tally *tally)
{
    const size_t first = tally->errors_s->len;
    for (size_t i = 1; i < annotations->marks->len; i++) {
        const QtlAnnotation *before = qtl_annotations_at(annotations, i - 1), *after = before + 1;
        if (is_t_end ? before->code != QTL_ANNOTATION_T_PEAK || after->code != QTL_ANNOTATION_END
                     : before->code != QTL_ANNOTATION_ONSET || !qtl_annotation_is_beat(after->code))
            continue;
        const double error_s =
            nearest_error_s(beats, is_t_end, (is_t_end ? after : before)->time_s);
        g_array_append_val(tally->errors_s, error_s);
        const size_t next = qtl_beats_first_from(beats, after->time_s - LEAST_T_END_S);
        if (is_t_end && next > 0 && qtl_beats_at(beats, next - 1)->confidence >= CONFIDENT) {
            tally->n_confident++;
            tally->n_confident_off +=
                fabs(qtl_beats_at(beats, next - 1)->t_end_s - after->time_s) > OFF_S;
        }
    }
    if (tally->errors_s->len == first)
        return;
    const Errors errors =
        summarise(&g_array_index(tally->errors_s, double, first), tally->errors_s->len - first);
    if (errors.n > 1) {
        tally->sd_sum_ms += errors.sd_ms;
        tally->n_records++;
    }
}

static MarkFigures figures_of(const Tally *tally)
{
    const Errors pooled = summarise((const double *)tally->errors_s->data, tally->errors_s->len);
    return (MarkFigures){100.0 * (double)pooled.n / tally->errors_s->len, pooled,
                         tally->sd_sum_ms / (double)tally->n_records,
                         100 * tally->n_confident / tally->errors_s->len,
                         100 * tally->n_confident_off / tally->n_confident};
}

bool score_marks(const char *folder, const char *ending, QtlDelineator delineator,
                 MarkFigures *qrs_onset, MarkFigures *t_end)
{
    g_auto(GStrv) names = list_records(folder);
    g_autoptr(GArray) onset_errors_s = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) end_errors_s = g_array_new(FALSE, FALSE, sizeof(double));
    Tally onsets = {.errors_s = onset_errors_s}, ends = {.errors_s = end_errors_s};
    for (char **name = names; *name != NULL; name++) {
        g_autoptr(QtlRecording) recording = read_record(*name);
        g_autoptr(QtlDelineation) found =
            delineate_with(recording, delineator, QTL_TRANSFORM_GPICA3_ONCE);
        g_autoptr(QtlAnnotations) annotations = read_marks(*name, ending);
        assert_sound_beats(found->beats, recording);
        tally_record(found->beats, annotations, false, &onsets);
        tally_record(found->beats, annotations, true, &ends);
    }
    *qrs_onset = figures_of(&onsets);
    *t_end = figures_of(&ends);
    return names[0] != NULL;
}

void count_beats(const char *name, QtlDelineator delineator, BeatCounts *counts)
{
    g_autoptr(QtlRecording) recording = read_record(name);
    g_autoptr(QtlDelineation) found =
        delineate_with(recording, delineator, QTL_TRANSFORM_GPICA3_ONCE);
    g_autoptr(QtlAnnotations) annotations = read_marks(name, ".atr");
    assert_sound_beats(found->beats, recording);
    size_t next = 0, n_matched = 0;
    for (size_t i = 0; i < annotations->marks->len; i++) {
        const QtlAnnotation *mark = qtl_annotations_at(annotations, i);
        if (!qtl_annotation_is_beat(mark->code))
            continue;
        const size_t first = qtl_beats_first_from(found->beats, mark->time_s - MATCH_S);
        next = MAX(next, first);
        const bool is_matched = next < found->beats->len &&
                                qtl_beats_at(found->beats, next)->time_s <= mark->time_s + MATCH_S;
        const QtlBeatStatus status =
            is_matched ? qtl_beats_at(found->beats, next)->status : QTL_BEAT_NO_QT;
        const char symbol = qtl_annotation_symbol(mark->code);
        counts->n_ventricular += symbol == 'V';
        counts->n_ventricular_in_series += symbol == 'V' && status == QTL_BEAT_OK;
        counts->n_normal += symbol == 'N';
        counts->n_normal_called_ectopic += symbol == 'N' && status == QTL_BEAT_ECTOPIC;
        counts->n_true++;
        counts->n_missed += !is_matched;
        n_matched += is_matched;
        next += is_matched;
    }
    counts->n_false += found->beats->len - n_matched;
}

double sensitivity_percent(BeatCounts counts)
{
    return 100 - 100.0 * (double)counts.n_missed / (double)counts.n_true;
}

double precision_percent(BeatCounts counts)
{
    return 100 - 100.0 * (double)counts.n_false /
                     (double)(counts.n_true - counts.n_missed + counts.n_false);
}

double ectopic_percent(const QtlBeats *beats)
{
    double n_ectopic = 0;
    for (size_t i = 0; i < beats->len; i++)
        n_ectopic += qtl_beats_at(beats, i)->status == QTL_BEAT_ECTOPIC;
    return 100 * n_ectopic / beats->len;
}

Course describe_course(const QtlBeats *beats, QtlSpan span)
{
    Course course = {.least_ms = NAN, .greatest_ms = NAN};
    const size_t first = qtl_beats_first_from(beats, span.from_s),
                 end = qtl_beats_first_from(beats, span.to_s);
    const QtlBeat *last = NULL;
    for (size_t i = first; i < end; i++) {
        const QtlBeat *beat = qtl_beats_at(beats, i);
        if (!qtl_beat_has_usable_qt(beat))
            continue;
        course.share += 1.0 / (double)(end - first);
        course.least_ms = fmin(course.least_ms, 1000 * beat->qt_s);
        course.greatest_ms = fmax(course.greatest_ms, 1000 * beat->qt_s);
        if (last != NULL && beat->time_s - last->time_s < 2)
            course.largest_step_ms =
                fmax(course.largest_step_ms, 1000 * fabs(beat->qt_s - last->qt_s));
        if (last != NULL)
            course.longest_hole_s = fmax(course.longest_hole_s, beat->time_s - last->time_s);
        last = beat;
    }
    return course;
}
