/* 200 T ends round the peak are 120 ms late. The queue must lead with that stretch, and one
 * corrected beat must put it right. */
#include "core/review/suspects.h"
#include "documents.h"
#include "model/editing.h"
#include "model/view.h"
#include "support/support.h"

#define SHIFTED_BEATS 200
#define SHIFT_S 0.12

/* As if another delineator had made the marks. Returns the index of the first shifted beat. */
static size_t spoil(QtlDocument *document)
{
    const QtlResult *result = qtl_document_result(document);
    const size_t first =
        qtl_beats_nearest(result->beats, result->estimate->peak_s) - SHIFTED_BEATS / 2;
    g_auto(QtlReview) review = qtl_review_copy(qtl_document_review(document));
    QtlBeats *beats = qtl_review_own_edits(&review)->imported = g_array_copy(result->beats);
    for (size_t i = first; i < first + SHIFTED_BEATS; i++) {
        qtl_beats_at(beats, i)->t_end_s += SHIFT_S;
        qtl_beats_at(beats, i)->qt_s += SHIFT_S;
    }
    qtl_document_edit(document, &review, "");
    return first;
}

static void check_repair(const char *path, double most_rms_s)
{
    g_autoptr(QtlDocument) document = qtl_test_open(path);
    g_auto(QtlResult) sound = qtl_result_copy(qtl_document_result(document));
    const size_t first = spoil(document);

    g_autoptr(GArray) suspects = qtl_suspects_find(qtl_document_result(document), NULL);
    const QtlSuspect *worst = &g_array_index(suspects, QtlSuspect, 0);
    g_assert_cmpint(worst->kind, ==, QTL_SUSPECT_JUMP);
    g_assert_cmpfloat(worst->effect_s, >, 10);
    g_assert_cmpfloat_with_epsilon(worst->step_s, SHIFT_S, 0.015);
    g_assert_cmpuint(qtl_beats_first_from(sound.beats, worst->span.from_s), ==, first);
    g_assert_cmpuint(qtl_beats_first_from(sound.beats, worst->span.to_s), ==,
                     first + SHIFTED_BEATS);

    qtl_view_select(document, worst->span, NULL);
    qtl_view_go_to(document, worst->time_s);
    const QtlBeat *beat = qtl_view_beat(document);
    qtl_edit_mark(document, beat->time_s, QTL_EDITED_T_END, beat->t_end_s - SHIFT_S);
    qtl_document_commit(document, NULL);
    g_assert_cmpuint(qtl_edit_carry(document).changed, >=, SHIFTED_BEATS - 3);
    qtl_document_commit(document, NULL);

    const QtlResult *repaired = qtl_document_result(document);
    double sum_s2 = 0;
    for (size_t i = 0; i < sound.beats->len; i++) {
        const double error_s =
            qtl_beats_at(repaired->beats, i)->qt_s - qtl_beats_at(sound.beats, i)->qt_s;
        if (i < first || i >= first + SHIFTED_BEATS)
            g_assert_cmpint(qtl_beats_at(repaired->beats, i)->edited, ==, 0);
        else if (qtl_beats_at(repaired->beats, i)->edited != 0)
            sum_s2 += error_s * error_s;
    }
    g_assert_cmpfloat(sqrt(sum_s2 / SHIFTED_BEATS), <, most_rms_s);
    for (int ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        g_assert_cmpfloat_with_epsilon(qtl_result_lags(repaired, QTL_METHOD_PUBLISHED).lag_s[ramp],
                                       qtl_result_lags(&sound, QTL_METHOD_PUBLISHED).lag_s[ramp],
                                       3);
    g_autoptr(GArray) left = qtl_suspects_find(repaired, NULL);
    for (guint i = 0; i < left->len; i++)
        g_assert_cmpint(g_array_index(left, QtlSuspect, i).kind, !=, QTL_SUSPECT_JUMP);
}

static void test_on_an_ecg(void)
{
    const QtlSimulation simulation = qtl_test_short_simulation();
    g_autofree char *path = qtl_test_write_ecg(&simulation);
    check_repair(path, 0.004);
}

static void test_on_a_beat_table(void)
{
    g_autofree char *path = qtl_test_write_table();
    check_repair(path, 2e-6); /* the table rounds its times to a microsecond */
}

/* The neighbour's spike must not pull the template, nor the matches replace finer marks. */
static void test_a_small_correction_stays_small(void)
{
    QtlSimulation simulation = qtl_test_short_simulation();
    simulation.snr_db = 27;
    g_autofree char *path = qtl_test_write_ecg(&simulation);
    g_autoptr(QtlDocument) document = qtl_test_open(path);
    g_auto(QtlResult) first = qtl_result_copy(qtl_document_result(document));
    qtl_view_go_to(document, first.estimate->peak_s / 2);
    const QtlBeat source = *qtl_view_beat(document);
    const QtlLead *lead = qtl_document_analysis(document)->delineation->t_lead;
    const size_t spike = (size_t)((qtl_view_beat(document)[-1].t_end_s - 0.03) * lead->rate_hz);
    for (size_t i = spike; i < spike + 5; i++)
        lead->samples[i] += 5;
    g_assert_cmpuint(qtl_edit_carry(document).changed, ==, 0);

    qtl_edit_mark(document, source.time_s, QTL_EDITED_T_END, source.t_end_s + 0.01);
    qtl_document_commit(document, NULL);
    g_assert_cmpuint(qtl_edit_carry(document).changed, >, 60);
    for (size_t i = 0; i < first.beats->len; i++) {
        const QtlBeat *beat = qtl_beats_at(qtl_document_result(document)->beats, i);
        if (beat->edited != 0)
            g_assert_cmpfloat_with_epsilon(beat->qt_s, qtl_beats_at(first.beats, i)->qt_s + 0.01,
                                           1e-6);
    }
}

static void test_foreign_marks_are_refused(void)
{
    QtlSimulation simulation = qtl_test_short_simulation();
    simulation.rest_bpm += 3;
    g_autofree char *path = qtl_test_write_ecg(&simulation);
    g_autofree char *foreign = qtl_test_write_table();
    g_autoptr(QtlDocument) document = qtl_test_open(path);
    g_autoptr(GError) error = NULL;
    g_assert_false(qtl_edit_import_marks(document, foreign, &error));
    g_assert_nonnull(strstr(error->message, "another recording"));
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/repair/ecg", test_on_an_ecg);
    g_test_add_func("/repair/beat-table", test_on_a_beat_table);
    g_test_add_func("/repair/small-correction", test_a_small_correction_stays_small);
    g_test_add_func("/repair/foreign-marks", test_foreign_marks_are_refused);
    return g_test_run();
}
