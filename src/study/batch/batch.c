#include "study/batch/batch.h"

#include "config.h"
#include "core/dsp/parallel.h"
#include "io/read/folder.h"
#include "study/batch/find.h"
#include "study/tables/join.h"

#include <locale.h>
#include <unistd.h>

/* Room for half an hour of 12 leads at 1000 Hz, and its filtered copies. */
#define BYTES_PER_JOB (512.0 * (1 << 20))

/* 302.hea and 302.edf share the name 302.qtlag, which is the review of only one of them. */
static bool read_saved_review(const char *path, QtlReviewFile *file, char **saved_path,
                              GError **error)
{
    const bool is_review = qtl_path_is_review(path);
    g_autofree char *beside = is_review ? g_strdup(path) : qtl_review_path_for(path);
    if (!is_review && !g_file_test(beside, G_FILE_TEST_EXISTS))
        return true;
    if (!qtl_review_file_read(file, beside, error))
        return false;
    g_autofree char *its_review = qtl_review_path_for(file->recording_path);
    if (!is_review && !qtl_is_same_file(file->recording_path, path) &&
        qtl_is_same_file(its_review, beside) && qtl_looks_like_recording(file->recording_path)) {
        qtl_review_file_clear(file);
        return true;
    }
    /* The checksum shows whether a review that was moved or renamed belongs to this recording. */
    if (!is_review) {
        g_free(file->recording_path);
        file->recording_path = g_strdup(path);
    }
    *saved_path = g_steal_pointer(&beside);
    return true;
}

bool qtl_batch_review(const QtlBatchOptions *options, const char *path, QtlReviewFile *file,
                      char **review_path, GError **error)
{
    g_autofree char *saved_path = NULL;
    if (!read_saved_review(path, file, &saved_path, error))
        return false;
    if (saved_path == NULL)
        *file = (QtlReviewFile){.review = qtl_review_default(), .recording_path = g_strdup(path)};
    if (options->prepare != NULL &&
        !options->prepare(&file->review, saved_path != NULL, options->prepare_data, error))
        return false;
    const double *age = options->ages != NULL ? g_hash_table_lookup(options->ages, path) : NULL;
    if (age != NULL)
        file->review.settings.age_years = *age;
    if (review_path != NULL)
        *review_path = g_steal_pointer(&saved_path);
    return true;
}

QtlDataset *qtl_batch_table_of(const GPtrArray *paths, QtlExtras extras)
{
    QtlDataset *table = qtl_batch_table_new(paths->len, extras);
    for (guint row = 0; row < paths->len; row++) {
        g_autofree char *shown = g_filename_display_name(g_ptr_array_index(paths, row));
        qtl_column_set(qtl_dataset_lookup(table, "file"), row, shown);
    }
    return table;
}

void qtl_batch_table_set_row(QtlDataset *table, size_t row, GStrv cells)
{
    for (guint c = 0; c < table->columns->len && cells[c] != NULL; c++)
        qtl_column_set(qtl_dataset_column(table, c), row, cells[c]);
}

GHashTable *qtl_batch_ages(const GPtrArray *paths, const QtlDataset *clinical, const char *key)
{
    g_autoptr(QtlDataset) table = qtl_batch_table_of(paths, 0);
    g_auto(QtlJoin) join = {0};
    const QtlColumn *column = qtl_dataset_join(table, clinical, key, &join, NULL)
                                  ? qtl_dataset_find(table, "age", NULL)
                                  : NULL;
    if (column == NULL || !column->is_number)
        return NULL;
    const QtlParameter *setting = qtl_setting_find("age");
    GHashTable *ages = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint row = 0; row < paths->len; row++) {
        const double age = qtl_column_number(column, row);
        if (age >= setting->minimum && age <= setting->maximum)
            g_hash_table_insert(ages, g_strdup(paths->pdata[row]), g_memdup2(&age, sizeof age));
    }
    return ages;
}

/* A digest of all that a row depends on, but for the recording's own files. The program's stamp is
 * part of it, since a build from other source may have the same version. */
static char *recipe_of(const QtlReviewFile *file, QtlExtras extras)
{
    g_autofree char *review = qtl_review_file_to_text(file);
    g_autofree char *program = qtl_stamp_of_files((const char *const[]){"/proc/self/exe", NULL});
    g_autofree char *recipe =
        g_strdup_printf("%s %s %u %s %s %s", QTL_VERSION, program, extras,
                        g_get_language_names()[0], setlocale(LC_NUMERIC, NULL), review);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, recipe, -1);
}

/* Failures stay out of the journal: they are quick, and their cause may pass. */
static GStrv make_row(const QtlBatch *batch, const char *path, bool *is_reused, GError **error)
{
    g_auto(QtlReviewFile) file = {0};
    if (!qtl_batch_review(batch->options, path, &file, NULL, error))
        return NULL;
    g_autofree char *whole_path = g_canonicalize_filename(path, NULL);
    g_autofree char *recipe = recipe_of(&file, batch->options->extras);
    GStrv cells = qtl_journal_find(batch->journal, whole_path, recipe);
    *is_reused = cells != NULL;
    if (*is_reused)
        return cells;
    g_auto(QtlAnalysis) analysis = {0};
    if (!qtl_analysis_open(&analysis, &file, &QTL_PROGRESS_UNTIL_CANCELLED(batch->cancellable),
                           error))
        return NULL;
    cells = qtl_cells_of_analysis(path, &analysis, &file, batch->options->extras);
    qtl_journal_add(batch->journal, whole_path, recipe, analysis.recording->files, cells);
    return cells;
}

typedef struct {
    const QtlBatch *batch;
    GMutex reporting;
} Run;

static void run_row(size_t index, void *data)
{
    Run *run = data;
    const QtlBatch *batch = run->batch;
    if (g_cancellable_is_cancelled(batch->cancellable))
        return;
    const char *path = g_ptr_array_index(batch->paths, index);
    bool is_reused = false;
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) cells = make_row(batch, path, &is_reused, &error);
    if (g_error_matches(error, QTL_ERROR, QTL_ERROR_CANCELLED))
        return;
    if (cells == NULL)
        cells = qtl_cells_of_failure(path, error, batch->options->extras);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&run->reporting);
    batch->row_done(index, cells, is_reused, batch->data);
}

void qtl_batch_run(const QtlBatch *batch)
{
    Run run = {.batch = batch};
    g_mutex_init(&run.reporting);
    qtl_parallel_for_recordings(batch->paths->len, batch->n_jobs, run_row, &run);
    g_mutex_clear(&run.reporting);
}

guint qtl_batch_default_jobs(void)
{
    const double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return (guint)CLAMP(memory / BYTES_PER_JOB, 1, g_get_num_processors());
}
