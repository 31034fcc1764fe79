#include "study/batch/journal.h"

#include "core/fail.h"
#include "io/file/save.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdint.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

/* A line is a GVariant's text: recording, recipe, files, their stamp, cells. One that a kill has
 * cut short does not parse. */
#define ENTRY_TYPE "(aysaaysas)"
#define FIRST_LINE "# qtlag batch: finished rows, kept to resume from. It is safe to delete.\n"

struct QtlJournal {
    GMutex lock;
    GHashTable *entries; /* the latest for each recording */
    int descriptor;      /* -1 without a file */
    bool is_full;
};

char *qtl_stamp_of_files(const char *const *paths)
{
    GString *stamp = g_string_new(NULL);
    for (; *paths != NULL; paths++) {
        GStatBuf status = {0};
        g_stat(*paths, &status);
        g_string_append_printf(stamp, "%jd/%jd.%ld/%jd.%ld ", (intmax_t)status.st_size,
                               (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec,
                               (intmax_t)status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
    }
    return g_string_free(stamp, FALSE);
}

/* Takes the entry. Serialising it makes one block of its hundred small ones. */
static void remember(QtlJournal *journal, GVariant *entry)
{
    char *recording = NULL;
    g_variant_get_data(entry);
    g_variant_get_child(entry, 0, "^ay", &recording);
    g_hash_table_replace(journal->entries, recording, entry);
}

/* Returns how many lines there were, a torn last one included. */
static size_t load(QtlJournal *journal, char *text)
{
    size_t n_lines = 0;
    for (const char *line = NULL; (line = strsep(&text, "\n")) != NULL; n_lines += *line != '\0') {
        GVariant *entry = g_utf8_validate(line, -1, NULL)
                              ? g_variant_parse(G_VARIANT_TYPE(ENTRY_TYPE), line, NULL, NULL, NULL)
                              : NULL;
        if (entry != NULL)
            remember(journal, entry);
    }
    return n_lines;
}

/* A full disk ends only the journal: there may be room again when the table is saved. */
static void append(QtlJournal *journal, const GString *text)
{
    if (journal->descriptor >= 0 && !journal->is_full)
        journal->is_full = write(journal->descriptor, text->str, text->len) != (ssize_t)text->len;
}

/* In place, since the lock belongs to this file. */
static void rewrite(QtlJournal *journal)
{
    g_autoptr(GString) text = g_string_new(FIRST_LINE);
    GHashTableIter iterator;
    void *entry = NULL;
    g_hash_table_iter_init(&iterator, journal->entries);
    while (g_hash_table_iter_next(&iterator, NULL, &entry))
        g_string_append_c(g_variant_print_string(entry, text, FALSE), '\n');
    journal->is_full = ftruncate(journal->descriptor, 0) != 0;
    append(journal, text);
}

static QtlHolding judge(const QtlReplacement *file)
{
    return qtl_slice_starts_with(file->old, FIRST_LINE) ? QTL_HOLDS_OUTPUT : QTL_HOLDS_OTHER;
}

static const QtlOutputKind journal_output = {"journal", N_("a file to resume from"),
                                             .judge = judge};

static bool open_file(QtlJournal *journal, const QtlTarget *target, int mode, bool is_fresh,
                      GError **error)
{
    if (!qtl_output_check(target, &journal_output, qtl_slice_of(FIRST_LINE), error))
        return false;
    journal->descriptor = g_open(target->path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, mode);
    if (journal->descriptor < 0)
        return qtl_fail_to_save(target->path, errno, error);
    if (flock(journal->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return qtl_fail_with(error, QTL_ERROR_BUSY,
                             _("Another batch is writing this table. Wait for it, or choose "
                               "another name."));
    g_autofree char *text = NULL;
    const bool has_text = !is_fresh && g_file_test(target->path, G_FILE_TEST_IS_REGULAR) &&
                          g_file_get_contents(target->path, &text, NULL, NULL);
    const bool is_whole =
        has_text && g_str_has_prefix(text, FIRST_LINE) && g_str_has_suffix(text, "\n");
    const size_t n_lines = has_text ? load(journal, text) : 0;
    if (!is_whole || n_lines > 1 + g_hash_table_size(journal->entries))
        rewrite(journal);
    return true;
}

QtlJournal *qtl_journal_open(const QtlTarget *target, int mode, bool is_fresh, GError **error)
{
    g_autoptr(QtlJournal) journal = g_new0(QtlJournal, 1);
    g_mutex_init(&journal->lock);
    journal->entries =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_variant_unref);
    journal->descriptor = -1;
    return target == NULL || open_file(journal, target, mode, is_fresh, error)
               ? g_steal_pointer(&journal)
               : NULL;
}

void qtl_journal_free(QtlJournal *journal)
{
    if (journal == NULL)
        return;
    if (journal->descriptor >= 0)
        close(journal->descriptor);
    g_hash_table_unref(journal->entries);
    g_mutex_clear(&journal->lock);
    g_free(journal);
}

GStrv qtl_journal_find(QtlJournal *journal, const char *recording, const char *recipe)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&journal->lock);
    GVariant *entry = g_hash_table_lookup(journal->entries, recording);
    if (entry == NULL)
        return NULL;
    const char *old_recipe = NULL;
    const char *old_stamp = NULL;
    g_autofree const char **files = NULL;
    g_auto(GStrv) cells = NULL;
    g_variant_get(entry, "(@ay&s^a&ay&s^as)", NULL, &old_recipe, &files, &old_stamp, &cells);
    g_autofree char *stamp = qtl_stamp_of_files(files);
    return g_str_equal(recipe, old_recipe) && g_str_equal(stamp, old_stamp)
               ? g_steal_pointer(&cells)
               : NULL;
}

void qtl_journal_add(QtlJournal *journal, const char *recording, const char *recipe,
                     const GPtrArray *files, GStrv cells)
{
    g_auto(GStrv) paths = g_new0(char *, files->len + 1);
    for (guint i = 0; i < files->len; i++)
        paths[i] = g_canonicalize_filename(g_ptr_array_index(files, i), NULL);
    g_autofree char *stamp = qtl_stamp_of_files((const char *const *)paths);
    GVariant *entry =
        g_variant_ref_sink(g_variant_new("(^ays^aays^as)", recording, recipe, paths, stamp, cells));
    g_autoptr(GString) line = g_string_append_c(g_variant_print_string(entry, NULL, FALSE), '\n');
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&journal->lock);
    remember(journal, entry);
    append(journal, line);
}

GPtrArray *qtl_journal_files(QtlJournal *journal)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&journal->lock);
    g_autoptr(GList) entries = g_hash_table_get_values(journal->entries);
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (const GList *link = entries; link != NULL; link = link->next) {
        g_autofree char **files = NULL;
        g_variant_get_child(link->data, 2, "^aay", &files);
        for (char **file = files; *file != NULL; file++)
            g_ptr_array_add(paths, *file);
    }
    return paths;
}
