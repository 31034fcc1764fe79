#include "io/review/review-file.h"

#include "core/fail.h"
#include "io/file/file.h"
#include "io/file/portal.h"
#include "io/review/review-limits.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

void qtl_review_file_clear(QtlReviewFile *file)
{
    qtl_review_clear(&file->review);
    g_clear_pointer(&file->recording_path, g_free);
    g_clear_pointer(&file->checksum, g_free);
    g_clear_pointer(&file->version, g_free);
    g_clear_pointer(&file->result, json_node_unref);
    qtl_review_clear(&file->as_saved);
    g_clear_pointer(&file->base_digest, g_free);
    g_clear_pointer(&file->draft_of, g_free);
}

/* In a sandbox, the recording may be in sight beside the review, or under a grant of its own. */
static char *find_recording(const char *relative, const char *review_path)
{
    g_autofree char *folder = qtl_real_folder_of(review_path);
    g_autofree char *in_sight = g_canonicalize_filename(relative, folder);
    if (g_file_test(in_sight, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&in_sight);
    g_autofree char *review_on_host = qtl_host_path(review_path);
    g_autofree char *host_folder = g_path_get_dirname(review_on_host);
    g_autofree char *on_host = g_canonicalize_filename(relative, host_folder);
    char *granted = g_file_test(on_host, G_FILE_TEST_EXISTS) ? NULL : qtl_portal_path(on_host);
    return granted != NULL ? granted : g_steal_pointer(&on_host);
}

bool qtl_review_file_read(QtlReviewFile *file, const char *path, GError **error)
{
    const QtlFileState before = qtl_file_state(path);
    g_autoptr(GBytes) bytes = qtl_file_bytes(path, error);
    if (bytes == NULL)
        return false;
    const QtlSlice text = qtl_slice_of_bytes(bytes);
    const bool is_parsed = qtl_review_file_parse(file, text.start, qtl_slice_length(text), error);
    if (is_parsed && file->draft_of == NULL) {
        g_free(file->base_digest);
        file->base_digest = qtl_digest_of(text);
    }
    if (!qtl_file_check_intact(path, before, error))
        return false;
    if (!is_parsed) {
        g_autofree char *shown = g_filename_display_name(path);
        g_prefix_error(error, "%s: ", shown);
        return false;
    }
    g_autofree char *relative = file->recording_path;
    file->recording_path = find_recording(relative, path);
    return true;
}

static char *relative_path(const char *target_in_sight, const char *from_in_sight)
{
    g_autofree char *target = qtl_host_path(target_in_sight);
    g_autofree char *from_file = qtl_host_path(from_in_sight);
    g_autofree char *target_folder = g_path_get_dirname(target);
    g_autofree char *from_folder = g_path_get_dirname(from_file);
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

bool qtl_review_file_write(const QtlReviewFile *file, const QtlTarget *target, char **digest,
                           GError **error)
{
    g_autofree char *relative = relative_path(file->recording_path, target->path);
    QtlReviewFile stored = *file;
    stored.recording_path = relative;
    g_autofree char *text = qtl_review_file_to_text(&stored);
    bool is_json = true;
    g_autofree char *fault = qtl_review_text_fault(qtl_slice_of(text), &is_json);
    if (fault != NULL)
        return qtl_fail_with(error, QTL_ERROR_UNWRITABLE,
                             _("The review was not saved, since it could not be opened again: %s."),
                             fault);
    if (!qtl_output_write(target, &qtl_review_output, qtl_slice_of(text), error))
        return false;
    if (digest != NULL)
        *digest = qtl_digest_of(qtl_slice_of(text));
    return true;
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
    g_autofree char *stem = qtl_cut_ending(g_strdup(recording_path));
    return g_strconcat(stem, QTL_REVIEW_SUFFIX, NULL);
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
        qtl_fail(error, _("“%s” could not be read: %s."), shown, cause);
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
