#include "model/cohort/journal.h"

#include "io/write/save.h"
#include "model/cohort/find.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

/* A line is a GVariant's text: recording, recipe, files, their stamp, cells. One that a kill has
 * cut short does not parse. */
#define ENTRY_TYPE "(aysaaysas)"
#define FIRST_LINE "# qtlag batch: finished rows, kept to resume from. It is safe to delete.\n"

struct QtlJournal {
    GMutex lock;
    GHashTable *entries; /* the latest for each recording */
    int descriptor;      /* -1 without a file */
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

static void load(QtlJournal *journal, const char *path)
{
    g_autofree char *text = NULL;
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || !g_file_get_contents(path, &text, NULL, NULL))
        return;
    char *rest = text;
    for (const char *line = NULL; (line = strsep(&rest, "\n")) != NULL;) {
        GVariant *entry = g_utf8_validate(line, -1, NULL)
                              ? g_variant_parse(G_VARIANT_TYPE(ENTRY_TYPE), line, NULL, NULL, NULL)
                              : NULL;
        if (entry != NULL)
            remember(journal, entry);
    }
}

/* Writing the file anew drops the rows that were replaced, and a torn last line. */
static bool start_file(QtlJournal *journal, const char *path, GError **error)
{
    g_autoptr(GString) text = g_string_new(FIRST_LINE);
    GHashTableIter iterator;
    void *entry = NULL;
    g_hash_table_iter_init(&iterator, journal->entries);
    while (g_hash_table_iter_next(&iterator, NULL, &entry))
        g_string_append_c(g_variant_print_string(entry, text, FALSE), '\n');
    if (!qtl_save_bytes(path, text->str, text->len, error))
        return false;
    journal->descriptor = g_open(path, O_WRONLY | O_APPEND | O_CLOEXEC, 0);
    if (journal->descriptor < 0) {
        const char *cause = g_strerror(errno);
        g_autofree char *shown = g_filename_display_name(path);
        g_set_error(error, QTL_ERROR, QTL_ERROR_UNWRITABLE, _("“%s” could not be saved: %s."),
                    shown, cause);
    }
    return journal->descriptor >= 0;
}

QtlJournal *qtl_journal_open(const char *path, bool is_fresh, GError **error)
{
    g_autoptr(QtlJournal) journal = g_new0(QtlJournal, 1);
    g_mutex_init(&journal->lock);
    journal->entries =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_variant_unref);
    journal->descriptor = -1;
    if (path != NULL && !is_fresh)
        load(journal, path);
    return path == NULL || start_file(journal, path, error) ? g_steal_pointer(&journal) : NULL;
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
    /* A full disk ends only the journal: there may be room again when the table is saved. */
    if (journal->descriptor >= 0 &&
        write(journal->descriptor, line->str, line->len) != (ssize_t)line->len) {
        close(journal->descriptor);
        journal->descriptor = -1;
    }
}

bool qtl_journal_has_read(QtlJournal *journal, const char *path)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&journal->lock);
    g_autoptr(GList) entries = g_hash_table_get_values(journal->entries);
    for (const GList *link = entries; link != NULL; link = link->next) {
        g_auto(GStrv) files = NULL;
        g_variant_get_child(link->data, 2, "^aay", &files);
        for (char **file = files; *file != NULL; file++)
            if (qtl_is_same_file(*file, path))
                return true;
    }
    return false;
}
