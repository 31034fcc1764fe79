#include "io/read/wfdb/annotations.h"
#include "io/write/wfdb-writer.h"
#include "scratch.h"

#include <json-glib/json-glib.h>

static void check_reference(JsonObject *expected)
{
    g_autofree char *name =
        g_strconcat("formats/", json_object_get_string_member(expected, "file"), NULL);
    g_autofree char *path = qtl_test_data(name);
    g_test_message("%s", name);
    g_autoptr(QtlAnnotations) read = qtl_read_annotations(path, NAN, NULL);
    g_assert_cmpint(read->marks->len, ==, json_object_get_int_member(expected, "n"));
    if (json_object_get_null_member(expected, "fs"))
        g_assert_true(isnan(read->rate_hz));
    else
        g_assert_cmpfloat(read->rate_hz, ==, json_object_get_double_member(expected, "fs"));
    JsonArray *samples = json_object_get_array_member(expected, "first_samples");
    JsonArray *symbols = json_object_get_array_member(expected, "first_symbols");
    for (guint i = 0; i < json_array_get_length(samples); i++) {
        const QtlAnnotation *mark = qtl_annotations_at(read, i);
        g_assert_cmpint(mark->sample, ==, json_array_get_int_element(samples, i));
        g_assert_true(qtl_annotation_symbol(mark->code) ==
                      *json_array_get_string_element(symbols, i));
    }
    g_assert_cmpint(qtl_annotations_at(read, read->marks->len - 1)->sample, ==,
                    json_object_get_int_member(expected, "last_sample"));
}

static void test_reference_files(void)
{
    g_autofree char *path = qtl_test_data("formats/expected-annotations.json");
    if (path == NULL)
        return;
    g_autoptr(JsonParser) parser = json_parser_new();
    g_assert_true(json_parser_load_from_file(parser, path, NULL));
    JsonArray *entries = json_node_get_array(json_parser_get_root(parser));
    g_assert_cmpuint(json_array_get_length(entries), >, 0);
    for (guint i = 0; i < json_array_get_length(entries); i++)
        check_reference(json_array_get_object_element(entries, i));
}

/* LUDB's marks have P waves too, and no `num`. */
static void test_cardiologists_marks(void)
{
    g_autofree char *path = qtl_test_data("ludb/1.ii");
    if (path == NULL)
        return;
    g_autoptr(QtlBeats) beats = qtl_read_wave_marks(path, NAN, NULL);
    const QtlBeat *first = qtl_beats_at(beats, 0);
    g_assert_cmpuint(beats->len, ==, 6);
    g_assert_cmpfloat(first->qrs_onset_s, ==, 644 / 500.0);
    g_assert_cmpfloat(first->time_s, ==, 662 / 500.0);
    g_assert_cmpfloat(first->t_end_s, ==, 878 / 500.0);
    g_assert_cmpint(qtl_beats_at(beats, 5)->status, ==, QTL_BEAT_NO_QT);
}

static void assert_near(double read_s, double written_s, double tick_s)
{
    g_assert_true(isnan(written_s) ? isnan(read_s) : fabs(read_s - written_s) <= 0.501 * tick_s);
}

static void test_round_trip(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(QtlBeats) beats = qtl_beats_new();
    double time_s = 0;
    for (int i = 0; i < 500; i++) {
        time_s += i == 250 ? 80000 : g_rand_double_range(random, 0.5, 1.5);
        QtlBeat beat = qtl_beat_at_time(time_s);
        beat.qrs_onset_s = i % 7 == 3 ? NAN : time_s - 0.04;
        beat.t_peak_s = i % 5 == 2 ? NAN : time_s + 0.25;
        beat.t_end_s = i % 13 == 4 ? NAN : time_s + g_rand_double_range(random, 0.3, 0.4);
        beat.status = i % 2 ? g_rand_int_range(random, 0, QTL_N_BEAT_STATUSES) : QTL_BEAT_OK;
        if (beat.status == QTL_BEAT_OK && isnan(beat.t_end_s - beat.qrs_onset_s))
            beat.status = QTL_BEAT_NO_QT;
        g_array_append_val(beats, beat);
    }
    g_autofree char *path = qtl_test_scratch("marks.qt");
    static const double rates_hz[] = {130.14, 360, 100000};
    for (size_t r = 0; r < G_N_ELEMENTS(rates_hz); r++) {
        g_assert_true(qtl_write_wave_marks(beats, rates_hz[r], &(QtlTarget){.path = path}, NULL));
        g_autoptr(QtlBeats) read = qtl_read_wave_marks(path, 1, NULL);
        g_assert_cmpuint(read->len, ==, beats->len);
        for (size_t i = 0; i < beats->len; i++) {
            const QtlBeat *got = qtl_beats_at(read, i);
            const QtlBeat *put = qtl_beats_at(beats, i);
            assert_near(got->time_s, put->time_s, 1 / rates_hz[r]);
            assert_near(got->qrs_onset_s, put->qrs_onset_s, 1 / rates_hz[r]);
            assert_near(got->t_peak_s, put->t_peak_s, 1 / rates_hz[r]);
            assert_near(got->t_end_s, put->t_end_s, 1 / rates_hz[r]);
            g_assert_cmpint(got->status, ==, put->status);
            g_assert_true(isnan(got->rr_s) == (i == 0 || i == 250));
        }
    }
}

static void test_channels_and_clock(void)
{
    /* Channel 0 has only a beat; channel 1 has "(N)t)" and then a U wave. */
    static const uint16_t words[] = {
        1 << 10 | 100, 39 << 10 | 0,  62 << 10 | 1, 1 << 10 | 10, 40 << 10 | 10,
        27 << 10 | 50, 40 << 10 | 30, 29 << 10 | 9, 40 << 10 | 9, 0};
    uint16_t stored[G_N_ELEMENTS(words)];
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        stored[i] = GUINT16_TO_LE(words[i]);
    g_autofree char *path = qtl_test_scratch("r.marks");
    g_assert_true(g_file_set_contents(path, (const char *)stored, sizeof stored, NULL));
    g_autoptr(GError) error = NULL;
    g_assert_null(qtl_read_wave_marks(path, NAN, &error));
    g_assert_error(error, QTL_ERROR, QTL_ERROR_NEEDS_RATE);

    g_free(scratch_file("r.hea", "r 1 250\nr.dat 16\n"));
    g_autoptr(QtlBeats) beats = qtl_read_wave_marks(path, 1000, NULL);
    g_assert_cmpfloat_with_epsilon(qtl_beats_at(beats, 0)->qt_s, 0.4, 1e-12);

    g_autofree char *text = scratch_file("text", "time_s,qt_ms\n1,400\n");
    g_assert_null(qtl_read_annotations(text, 250, NULL));
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/annotations/reference-files", test_reference_files);
    g_test_add_func("/annotations/cardiologists-marks", test_cardiologists_marks);
    g_test_add_func("/annotations/round-trip", test_round_trip);
    g_test_add_func("/annotations/channels-and-clock", test_channels_and_clock);
    return g_test_run();
}
