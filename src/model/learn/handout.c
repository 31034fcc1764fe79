#include "model/learn/handout.h"

#include "config.h"
#include "core/fail.h"
#include "io/file/save.h"
#include "model/analysis.h"
#include "model/example.h"
#include "model/learn/course.h"

#include <errno.h>
#include <glib/gstdio.h>

#define NAME_DIGITS 10

static void *fail_to_make(const char *folder, GError **error)
{
    const char *cause = g_strerror(errno);
    g_autofree char *shown = g_filename_display_name(folder);
    qtl_fail_with(error, QTL_ERROR_UNWRITABLE, _("The folder “%s” cannot be made: %s."), shown,
                  cause);
    return NULL;
}

static char *fingerprint(const QtlSimulation *simulation)
{
    g_autoptr(GString) text = g_string_new(QTL_VERSION);
    g_string_append_printf(text, " %a %a %a %a %a", simulation->tau_exercise_s,
                           simulation->tau_recovery_s, simulation->alpha, simulation->qt_noise_s,
                           simulation->snr_db);
    for (size_t i = 0; i < simulation->n_course; i++)
        g_string_append_printf(text, " %a %a", simulation->course[i].time_s,
                               simulation->course[i].bpm);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, -1);
}

char *qtl_write_bench_recording(const QtlScene *scene, const char *folder, GError **error)
{
    const QtlCourse course = qtl_course_of(scene);
    const QtlSimulation simulation = qtl_course_simulation(&course, scene);
    g_autofree char *digits = fingerprint(&simulation);
    g_autofree char *name =
        g_strdup_printf("%s/bench-%.0f-%.0f-%.*s", folder, scene->tau_exercise_s,
                        scene->tau_recovery_s, NAME_DIGITS, digits);
    g_autofree char *header = g_strconcat(name, ".hea", NULL);
    g_autofree char *samples = g_strconcat(name, ".dat", NULL);
    if (g_file_test(header, G_FILE_TEST_EXISTS) && g_file_test(samples, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&header);
    if (g_mkdir_with_parents(folder, 0700) != 0)
        return fail_to_make(folder, error);
    return qtl_write_simulation(&simulation, &(QtlTarget){name, .is_forced = true}, NULL, error)
               ? g_steal_pointer(&header)
               : NULL;
}

static char *answer_path(const char *folder, const char *name)
{
    return g_strdup_printf("%s/%s-answer.txt", folder, name);
}

/* Making the folder claims the name, even against another export at the same moment. */
static char *claim_name(const char *folder, GError **error)
{
    for (unsigned number = 1;; number++) {
        g_autofree char *name = g_strdup_printf("exercise-%u", number);
        g_autofree char *answer = answer_path(folder, name);
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (g_file_test(answer, G_FILE_TEST_EXISTS))
            continue;
        if (g_mkdir(path, 0777) == 0)
            return g_steal_pointer(&name);
        if (errno != EEXIST)
            return fail_to_make(path, error);
    }
}

static void append_lags(GString *text, const char *heading, const double lag_s[QTL_N_RAMPS])
{
    g_string_append_printf(text, "%s\n  τe = %s, τr = %s\n\n", heading,
                           qtl_format_quantity(lag_s[QTL_EXERCISE], 1, "s").text,
                           qtl_format_quantity(lag_s[QTL_RECOVERY], 1, "s").text);
}

/* A student who does everything right gets qtlag's estimate and not the truth, so both are given.
 */
static bool write_answer(const QtlSimulation *simulation, const char *header, const char *path,
                         GError **error)
{
    g_auto(QtlReviewFile) file = {0};
    g_auto(QtlAnalysis) analysis = {0};
    if (!qtl_review_file_for_path(&file, header, error) ||
        !qtl_analysis_open(&analysis, &file, NULL, error))
        return false;
    const QtlVerdict *verdict = analysis.result.verdict;
    if (verdict->grade == QTL_GRADE_UNUSABLE)
        return qtl_fail_with(
            error, QTL_ERROR_NO_RESULT,
            _("No exercise was written, since students would find no lag in this scene. %s"),
            qtl_verdict_finding(verdict, 0)->message);
    g_autoptr(GString) text = g_string_new(NULL);
    append_lags(text, _("True lags"),
                (double[]){simulation->tau_exercise_s, simulation->tau_recovery_s});
    append_lags(text, _("Found by the published method, with nothing changed by hand"),
                qtl_result_lags(&analysis.result, QTL_METHOD_PUBLISHED).lag_s);
    append_lags(text, _("Found by the whole-test fit"),
                qtl_result_lags(&analysis.result, QTL_METHOD_WHOLE_TEST).lag_s);
    g_string_append_printf(text, "%s\n  QT = %s\n", _("True curve"),
                           qtl_model_formula(simulation->model));
    /* claim_name() has seen that nothing is in the way. */
    return qtl_save_bytes(path, text->str, text->len, NULL, error);
}

char *qtl_write_exercise(const QtlScene *scene, guint32 seed, const char *folder, GError **error)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    QtlScene hidden = *scene;
    hidden.course = QTL_COURSE_STRESS;
    /* Whole seconds, round the published group values. */
    hidden.tau_exercise_s = g_rand_int_range(random, 15, 50 + 1);
    hidden.tau_recovery_s = g_rand_int_range(random, 30, 80 + 1);
    const QtlCourse course = qtl_course_of(&hidden);
    QtlSimulation simulation = qtl_course_simulation(&course, &hidden);
    simulation.seed = g_rand_int(random);

    g_autofree char *name = claim_name(folder, error);
    if (name == NULL)
        return NULL;
    g_autofree char *own_folder = g_build_filename(folder, name, NULL);
    g_autofree char *record = g_build_filename(own_folder, name, NULL);
    g_autofree char *header = g_strconcat(record, ".hea", NULL);
    g_autofree char *samples = g_strconcat(record, ".dat", NULL);
    g_autofree char *answer = answer_path(folder, name);
    if (qtl_write_simulation(&simulation, &(QtlTarget){.path = record}, NULL, error) &&
        write_answer(&simulation, header, answer, error))
        return g_steal_pointer(&name);

    /* An exercise without its answer is of no use. */
    g_remove(header);
    g_remove(samples);
    g_rmdir(own_folder);
    return NULL;
}
