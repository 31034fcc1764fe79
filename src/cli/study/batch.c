/* Many recordings into one table; or, with --merge, many such tables into one. */
#include "study/batch/batch.h"

#include "cli/study/study.h"
#include "io/file/save.h"
#include "io/read/folder.h"
#include "study/batch/find.h"
#include "study/batch/merge.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <unistd.h>

#define JOURNAL_SUFFIX ".resume"
#define BAR_WIDTH 24
#define MOST_JOBS 1024

typedef struct {
    QtlCliOptions shared;
    QtlCliClinical clinical;
    char *output;
    int n_jobs;
    gboolean merge, is_fresh, gamma_sweep;
} Request;

static void clear_request(Request *request)
{
    qtl_cli_options_clear(&request->shared);
    qtl_cli_clinical_clear(&request->clinical);
    g_free(request->output);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, clear_request)

typedef struct {
    QtlDataset *table;
    size_t n_done, n_reused;
    gint64 start_us;
    bool has_bar;
} Tally;

static void draw_bar(const Tally *tally)
{
    const size_t n_rows = tally->table->n_rows;
    const size_t n_made = tally->n_done - tally->n_reused;
    const double spent_s = (double)(g_get_monotonic_time() - tally->start_us) / G_USEC_PER_SEC;
    g_autoptr(GString) line = g_string_new("\r[");
    for (size_t i = 0; i < BAR_WIDTH; i++)
        g_string_append_c(line, i < BAR_WIDTH * tally->n_done / n_rows ? '#' : '.');
    g_string_append_printf(line, "] %zu/%zu  ", tally->n_done, n_rows);
    if (n_made > 0)
        g_string_append_printf(
            line, _("%s left"),
            qtl_format_time(spent_s * (double)(n_rows - tally->n_done) / (double)n_made, 0).text);
    fprintf(stderr, "%s\033[K", tally->n_done < n_rows ? line->str : "\r");
}

static void on_row_done(size_t index, GStrv cells, bool is_reused, void *data)
{
    Tally *tally = data;
    qtl_batch_table_set_row(tally->table, index, cells);
    tally->n_done++;
    tally->n_reused += is_reused;
    if (tally->has_bar)
        draw_bar(tally);
}

static void say_outcome(const QtlDataset *table)
{
    size_t counts[QTL_GRADE_UNUSABLE + 1] = {0};
    for (size_t row = 0; row < table->n_rows; row++) {
        const char *verdict = qtl_column_text(qtl_dataset_lookup(table, "verdict"), row);
        for (QtlGrade grade = 0; grade <= QTL_GRADE_UNUSABLE; grade++)
            counts[grade] += g_strcmp0(verdict, qtl_grade_name(grade)) == 0;
        if (g_strcmp0(qtl_column_text(qtl_dataset_lookup(table, "findings"), row),
                      QTL_UNREADABLE_FINDING) == 0)
            qtl_cli_say("%s: %s", qtl_column_text(qtl_dataset_lookup(table, "file"), row),
                        qtl_column_text(qtl_dataset_lookup(table, "reason"), row));
    }
    qtl_cli_say(_("Recordings: %zu. OK: %zu, doubtful: %zu, unusable: %zu."), table->n_rows,
                counts[QTL_GRADE_OK], counts[QTL_GRADE_DOUBTFUL], counts[QTL_GRADE_UNUSABLE]);
    g_autofree char *warning = qtl_mixed_settings_warning(table);
    if (warning != NULL)
        qtl_cli_say("%s", warning);
}

static QtlTarget target_of(const Request *request, const GPtrArray *inputs)
{
    return (QtlTarget){request->output, request->shared.is_forced, .inputs = inputs};
}

static bool save_table(const Request *request, const QtlDataset *table, QtlJournal *journal,
                       GError **error)
{
    g_autofree char *csv = qtl_dataset_to_csv(table);
    g_autoptr(GPtrArray) inputs = qtl_journal_files(journal);
    const QtlTarget target = target_of(request, inputs);
    if (request->output == NULL)
        fputs(csv, stdout);
    else if (!qtl_output_write(&target, &qtl_batch_table_output, qtl_slice_of(csv), error))
        return false;
    say_outcome(table);
    return true;
}

/* The journal's lock keeps a second run off the table, by whatever name. It holds the same results,
 * so it is no more open to others than the table. A merge needs only the lock. */
static QtlJournal *open_journal(const Request *request, GError **error)
{
    g_autofree char *table = request->output != NULL ? qtl_save_destination(request->output) : NULL;
    g_autofree char *path = table != NULL ? g_strconcat(table, JOURNAL_SUFFIX, NULL) : NULL;
    if (path == NULL || (request->merge && !g_file_test(path, G_FILE_TEST_EXISTS)))
        return qtl_journal_open(NULL, 0, false, NULL);
    GStatBuf status;
    const int mode = g_stat(table, &status) == 0 ? (int)(status.st_mode & 0666) | 0600 : 0666;
    return qtl_journal_open(&(QtlTarget){path, .is_forced = request->shared.is_forced}, mode,
                            request->is_fresh && !request->merge, error);
}

/* Before the hours of work, and before anything is written. */
static bool check_output(const Request *request, const QtlDataset *table, const GPtrArray *paths,
                         GError **error)
{
    if (request->output == NULL)
        return true;
    g_autofree char *csv = qtl_dataset_to_csv(table);
    /* A shell's * names the last run's table too, which is no input. */
    const QtlTarget target =
        target_of(request, qtl_looks_like_recording(request->output) ? paths : NULL);
    return qtl_output_check(&target, &qtl_batch_table_output, qtl_slice_of(csv), error);
}

static bool merge(const Request *request, GError **error)
{
    g_autoptr(QtlJournal) journal = open_journal(request, error);
    g_autoptr(QtlDataset) table =
        journal != NULL
            ? qtl_dataset_merge(request->shared.files, (size_t)request->shared.n_files, error)
            : NULL;
    g_auto(QtlJoin) join = {0};
    return table != NULL && qtl_cli_clinical_join(&request->clinical, table, &join, error) &&
           save_table(request, table, journal, error);
}

static bool apply_options(QtlReview *review, bool is_saved, const void *options, GError **error)
{
    return qtl_cli_apply(options, review, error);
}

static bool analyse(const Request *request, GError **error)
{
    g_autoptr(GPtrArray) others = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) paths =
        qtl_find_recordings(request->shared.files, (size_t)request->shared.n_files, others, NULL);
    g_autofree char *notice =
        qtl_passed_over_notice(others, request->clinical.path, request->output);
    if (notice != NULL)
        qtl_cli_say("%s", notice);
    if (paths->len == 0) {
        g_set_error_literal(error, QTL_ERROR, QTL_ERROR_UNREADABLE, _("No recordings were found."));
        return false;
    }
    const QtlCliClinical *clinical = &request->clinical;
    const bool has_variability = qtl_cli_option(&request->shared, "variability") != NULL;
    const QtlExtras extras = (has_variability ? QTL_EXTRA_VARIABILITY : 0) |
                             (request->gamma_sweep ? QTL_EXTRA_GAMMA_SWEEP : 0);
    /* Joining first shows a faulty clinical table before the hours of work, and not after. */
    g_autoptr(QtlDataset) table = qtl_batch_table_of(paths, extras);
    g_auto(QtlJoin) join = {0};
    g_autoptr(QtlJournal) journal = qtl_cli_clinical_join(clinical, table, &join, error) &&
                                            check_output(request, table, paths, error)
                                        ? open_journal(request, error)
                                        : NULL;
    if (journal == NULL)
        return false;
    g_autoptr(GHashTable) ages = clinical->table != NULL && has_variability
                                     ? qtl_batch_ages(paths, clinical->table, clinical->key)
                                     : NULL;
    const QtlBatchOptions options = {apply_options, &request->shared, ages, extras};
    Tally tally = {table, .start_us = g_get_monotonic_time(), .has_bar = isatty(STDERR_FILENO)};
    if (tally.has_bar)
        draw_bar(&tally);
    qtl_batch_run(
        &(QtlBatch){paths, &options, journal, (guint)request->n_jobs, NULL, on_row_done, &tally});
    if (tally.n_reused > 0)
        qtl_cli_say(_("Rows reused from an earlier run: %zu."), tally.n_reused);
    return save_table(request, table, journal, error);
}

static const char *fault_in(const Request *request)
{
    if (qtl_cli_option(&request->shared, "marks") != NULL)
        return _("--marks is for one recording. Save a review of each instead.");
    if (request->n_jobs < 1 || request->n_jobs > MOST_JOBS)
        return _("--jobs must be from 1 to 1024.");
    if (request->merge && (request->shared.given->len > 0 || request->gamma_sweep))
        return _("--merge analyses nothing, so it takes no analysis options.");
    if (request->output == NULL)
        return NULL;
    if (g_file_test(request->output, G_FILE_TEST_IS_DIR))
        return _("-o names a folder. Give the table's file name.");
    if (request->clinical.path != NULL && qtl_is_same_file(request->clinical.path, request->output))
        return _("-o names the clinical table, which would be replaced.");
    return NULL;
}

QtlExit qtl_cli_batch(int argc, char **argv)
{
    g_auto(Request) request = {.n_jobs = (int)qtl_batch_default_jobs()};
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &request.output,
         N_("The table to write; without it, the table is printed and the run cannot resume"),
         "TABLE.csv"},
        {"jobs", 'j', 0, G_OPTION_ARG_INT, &request.n_jobs,
         N_("How many cores to use; all by default"), "N"},
        {"fresh", 0, 0, G_OPTION_ARG_NONE, &request.is_fresh, N_("Reuse no row of an earlier run"),
         NULL},
        {"gamma-sweep", 0, 0, G_OPTION_ARG_NONE, &request.gamma_sweep,
         N_("Add the lags at each γ, for “stats gamma”"), NULL},
        {"merge", 0, 0, G_OPTION_ARG_NONE, &request.merge,
         N_("The files are the tables of several runs: make one of them"), NULL},
        QTL_CLI_CLINICAL_ENTRIES(request.clinical),
        G_OPTION_ENTRY_NULL,
    };
    const QtlCliSyntax syntax = {
        "FILE_OR_FOLDER… -o TABLE.csv",
        _("Analyses each recording, with its saved review if it has one, into a row of one table. "
          "Run the same command again to resume."),
        entries,
        QTL_CLI_READING | QTL_CLI_ANALYSIS | QTL_CLI_WRITING,
        1,
        G_MAXINT};
    g_autoptr(GError) error = NULL;
    if (!qtl_cli_parse(&request.shared, &syntax, argc, argv, &error))
        return qtl_cli_fail(error);
    const char *fault = fault_in(&request);
    if (fault != NULL) {
        qtl_cli_say("%s", fault);
        return QTL_EXIT_USAGE;
    }
    const bool is_done = qtl_cli_clinical_read(&request.clinical, &error) &&
                         (request.merge ? merge : analyse)(&request, &error);
    return is_done ? QTL_EXIT_DONE : qtl_cli_fail(error);
}
