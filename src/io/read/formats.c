#include "io/read/formats.h"

#include "io/file/file.h"
#include "io/read/edf/edf-header.h"
#include "io/read/matlab/mat-check.h"
#include "io/read/readers.h"
#include "io/read/unsupported.h"
#include "io/read/wfdb/wfdb-header.h"

#include <glib/gi18n.h>

#define MOST_HEADERS_SEARCHED 2000

enum { WFDB, EDF, ISHNE, MATLAB, CARDIOSOFT, TEXT };

static const QtlFormat formats[] = {
    [WFDB] = {"WFDB", qtl_read_wfdb},
    [EDF] = {"EDF", qtl_read_edf},
    [ISHNE] = {"ISHNE", qtl_read_ishne},
    [MATLAB] = {"MATLAB", qtl_read_matlab},
    [CARDIOSOFT] = {"CardioSoft XML", qtl_read_cardiosoft},
    [TEXT] = {"text", qtl_read_text},
};

const QtlFormat *qtl_format_of_content(const char *path, GBytes *bytes)
{
    if (qtl_edf_matches(bytes))
        return &formats[EDF];
    if (qtl_slice_starts_with(qtl_slice_of_bytes(bytes), "ISHNE1.0"))
        return &formats[ISHNE];
    if (qtl_mat_version(bytes) != QTL_MAT_NONE)
        return &formats[MATLAB];
    g_autoptr(GBytes) text =
        qtl_advice_for_binary(bytes) == NULL ? qtl_text_decode_head(bytes) : NULL;
    if (text == NULL)
        return NULL;
    const QtlSlice head = qtl_slice_of_bytes(text);
    if (qtl_slice_is(qtl_xml_root(head), "CardiologyXML"))
        return &formats[CARDIOSOFT];
    if (qtl_advice_for_text(head) != NULL)
        return NULL;
    /* The ending only counts for a header too damaged to know, so that the message is to the point.
     */
    const bool is_header = qtl_wfdb_header_matches(head) ||
                           (qtl_file_has_ending(path, ".hea") && !qtl_text_is_table(head));
    return &formats[is_header ? WFDB : TEXT];
}

bool qtl_header_names(const char *header_path, const char *path)
{
    g_autoptr(QtlWfdbHeader) header = qtl_wfdb_header_read(header_path, NULL);
    if (header == NULL)
        return false;
    g_autofree char *name = g_path_get_basename(path);
    bool is_named = false;
    for (size_t i = 0; i < header->signals->len; i++)
        is_named |= g_ascii_strcasecmp(qtl_wfdb_signal(header, i)->file, name) == 0;
    return is_named;
}

/* Of the headers in the folder that name the file, the first by name; or NULL. */
static char *search_headers(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    char *found = NULL;
    for (int n_searched = 0; listing != NULL && n_searched < MOST_HEADERS_SEARCHED;) {
        const char *name = g_dir_read_name(listing);
        if (name == NULL)
            break;
        if (!qtl_file_has_ending(name, ".hea"))
            continue;
        n_searched++;
        g_autofree char *header_path = qtl_file_beside(path, name);
        if ((found == NULL || strcmp(header_path, found) < 0) &&
            qtl_header_names(header_path, path)) {
            g_free(found);
            found = g_steal_pointer(&header_path);
        }
    }
    return found;
}

static void explain(const char *path, GBytes *bytes, GError **error)
{
    g_autoptr(GBytes) text = qtl_text_decode_head(bytes);
    const char *advice = qtl_advice_for_binary(bytes);
    if (advice == NULL && text != NULL)
        advice = qtl_advice_for_text(qtl_slice_of_bytes(text));
    g_autofree char *header_path = qtl_file_with_ending(path, ".hea");
    g_autofree char *header = g_filename_display_basename(header_path);
    if (advice != NULL)
        qtl_fail_with(error, QTL_ERROR_UNSUPPORTED, "%s", advice);
    else if (qtl_file_has_ending(path, ".hea"))
        qtl_fail(error, _("“%s” is not a WFDB header, which is a short text file."), header);
    else if (g_file_test(header_path, G_FILE_TEST_EXISTS))
        qtl_fail(error,
                 _("This is not one of the record’s signal files; it may hold annotations. "
                   "Open “%s”."),
                 header);
    else if (qtl_file_has_ending(path, ".dat"))
        qtl_fail(error,
                 _("A WFDB signal file cannot be read without its header, and “%s” is "
                   "missing."),
                 header);
    else
        qtl_fail(error, _("The file’s format is not known. qtlag reads WFDB, EDF, BDF, ISHNE, "
                          "CardioSoft XML, MATLAB, text and beat tables."));
}

const QtlFormat *qtl_format_find(const char *path, char **main_path, GError **error)
{
    g_autoptr(GBytes) bytes = qtl_file_bytes(path, error);
    if (bytes == NULL)
        return NULL;
    if (g_bytes_get_size(bytes) == 0) {
        qtl_fail(error, _("The file is empty."));
        return NULL;
    }
    /* A signal file has no signature: it may look like text, or be a MATLAB file as well. */
    const QtlFormat *format = qtl_format_of_content(path, bytes);
    if (format != &formats[WFDB] && format != &formats[EDF] && format != &formats[ISHNE]) {
        g_autofree char *beside = qtl_file_with_ending(path, ".hea");
        *main_path = qtl_header_names(beside, path) ? g_steal_pointer(&beside)
                     : format == NULL               ? search_headers(path)
                                                    : NULL;
        if (*main_path != NULL)
            return &formats[WFDB];
    }
    if (format == NULL)
        explain(path, bytes, error);
    else
        *main_path = g_strdup(path);
    return format;
}
