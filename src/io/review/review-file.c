#include "io/review/review-file.h"

#include "io/review/save.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

/* A day of imported marks takes about 25 MB. */
#define MAX_REVIEW_BYTES (128 << 20)

void qtl_review_file_clear(QtlReviewFile *file)
{
    qtl_review_clear(&file->review);
    g_clear_pointer(&file->recording_path, g_free);
    g_clear_pointer(&file->checksum, g_free);
    g_clear_pointer(&file->version, g_free);
    g_clear_pointer(&file->result, json_node_unref);
    g_clear_pointer(&file->draft_of, g_free);
}

/* With links resolved, since ".." from a linked folder leads somewhere else than it reads. */
static char *real_folder_of(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *resolved = realpath(folder, NULL);
    return g_canonicalize_filename(resolved != NULL ? resolved : folder, NULL);
}

bool qtl_review_file_read(QtlReviewFile *file, const char *path, GError **error)
{
    g_autofree char *shown = g_filename_display_name(path);
    g_autofree char *text = NULL;
    size_t length = 0;
    GStatBuf status;
    const char *cause = g_stat(path, &status) != 0          ? g_strerror(errno)
                        : !S_ISREG(status.st_mode)          ? _("it is not a file")
                        : status.st_size > MAX_REVIEW_BYTES ? _("it is too large for a review")
                                                            : NULL;
    g_autoptr(GError) failure = NULL;
    if (cause != NULL || !g_file_get_contents(path, &text, &length, &failure)) {
        g_set_error(error, QTL_ERROR, QTL_ERROR_UNREADABLE, _("“%s” could not be read: %s."), shown,
                    cause != NULL ? cause : failure->message);
        return false;
    }
    if (!qtl_review_file_parse(file, text, length, error)) {
        g_prefix_error(error, "%s: ", shown);
        return false;
    }
    g_autofree char *folder = real_folder_of(path);
    g_autofree char *relative = file->recording_path;
    file->recording_path = g_canonicalize_filename(relative, folder);
    return true;
}

static char *relative_path(const char *target, const char *from_file)
{
    g_autofree char *target_folder = real_folder_of(target);
    g_autofree char *from_folder = real_folder_of(from_file);
    g_auto(GStrv) to = g_strsplit(target_folder + 1, "/", -1);
    g_auto(GStrv) from = g_strsplit(from_folder + 1, "/", -1);
    size_t shared = 0;
    while (to[shared] != NULL && g_strcmp0(to[shared], from[shared]) == 0)
        shared++;
    GString *path = g_string_new(NULL);
    for (size_t i = shared; from[i] != NULL; i++)
        g_string_append(path, "../");
    for (size_t i = shared; to[i] != NULL; i++)
        g_string_append_printf(path, "%s/", to[i]);
    g_autofree char *name = g_path_get_basename(target);
    return g_string_free(g_string_append(path, name), FALSE);
}

bool qtl_review_file_write(const QtlReviewFile *file, const char *path,
                           const QtlRecording *recording, GError **error)
{
    g_autofree char *relative = relative_path(file->recording_path, path);
    QtlReviewFile stored = *file;
    stored.recording_path = relative;
    g_autofree char *text = qtl_review_file_to_text(&stored);
    return qtl_save_file(path, text, -1, recording, error);
}

bool qtl_path_is_review(const char *path)
{
    if (g_str_has_suffix(path, QTL_REVIEW_SUFFIX))
        return true;
    FILE *stream = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_fopen(path, "rb") : NULL;
    if (stream == NULL)
        return false;
    char head[64] = {0};
    const size_t length = fread(head, 1, sizeof head - 1, stream);
    fclose(stream);
    return length > 0 && strstr(head, "\"qtlag-review\"") != NULL;
}

char *qtl_review_path_for(const char *recording_path)
{
    const char *slash = strrchr(recording_path, '/');
    const char *name = slash != NULL ? slash + 1 : recording_path;
    const char *dot = strrchr(name, '.');
    const size_t stem =
        dot != NULL && dot > name ? (size_t)(dot - recording_path) : strlen(recording_path);
    return g_strdup_printf("%.*s" QTL_REVIEW_SUFFIX, (int)stem, recording_path);
}

static bool add_file_to_checksum(GChecksum *checksum, const char *path, GError **error)
{
    FILE *stream = g_fopen(path, "rb");
    guchar block[1 << 15];
    for (size_t length = 0; stream != NULL && (length = fread(block, 1, sizeof block, stream)) > 0;)
        g_checksum_update(checksum, block, (gssize)length);
    const bool complete = stream != NULL && !ferror(stream);
    if (!complete) {
        const char *cause = g_strerror(errno);
        g_autofree char *shown = g_filename_display_name(path);
        g_set_error(error, QTL_ERROR, QTL_ERROR_UNREADABLE, _("“%s” could not be read: %s."), shown,
                    cause);
    }
    if (stream != NULL)
        fclose(stream);
    return complete;
}

char *qtl_recording_checksum(const QtlRecording *recording, GError **error)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    for (guint i = 0; i < recording->files->len; i++)
        if (!add_file_to_checksum(checksum, g_ptr_array_index(recording->files, i), error))
            return NULL;
    return g_strconcat("sha256:", g_checksum_get_string(checksum), NULL);
}
