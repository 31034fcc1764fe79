#include "io/file/output.h"

#include "core/fail.h"
#include "io/file/file.h"
#include "io/file/save.h"

#include <glib/gstdio.h>

char *qtl_digest_of(QtlSlice bytes)
{
    return g_compute_checksum_for_data(G_CHECKSUM_MD5, (const guchar *)bytes.start,
                                       qtl_slice_length(bytes));
}

static char *seal_of(const QtlOutputKind *kind, QtlSlice bytes)
{
    g_autofree char *digest = qtl_digest_of(bytes);
    return g_strconcat(kind->name, " ", digest, NULL);
}

static QtlHolding holding_of(const QtlTarget *target, const QtlOutputKind *kind, QtlSlice next)
{
    g_autoptr(GBytes) bytes = qtl_file_bytes(target->path, NULL);
    if (bytes == NULL)
        return QTL_HOLDS_OTHER;
    QtlReplacement file = {.path = target->path, .old = qtl_slice_of_bytes(bytes), .next = next};
    if (qtl_slice_length(file.old) == qtl_slice_length(next) &&
        memcmp(file.old.start, next.start, qtl_slice_length(next)) == 0)
        return QTL_HOLDS_OUTPUT;
    g_autofree char *seal = qtl_saved_seal(target->path);
    g_autofree char *fitting_seal = seal != NULL ? seal_of(kind, file.old) : NULL;
    g_autofree char *digest = target->base_digest != NULL ? qtl_digest_of(file.old) : NULL;
    file.is_sealed = seal != NULL && g_str_equal(seal, fitting_seal);
    file.is_base = digest != NULL && g_str_equal(digest, target->base_digest);
    if (kind->can_carry_work)
        return kind->judge(&file);
    if (file.is_sealed)
        return QTL_HOLDS_OUTPUT;
    const QtlHolding holding = kind->judge(&file);
    return holding == QTL_HOLDS_OUTPUT && seal != NULL ? QTL_HOLDS_WORK : holding;
}

bool qtl_output_check(const QtlTarget *target, const QtlOutputKind *kind, QtlSlice next,
                      GError **error)
{
    GStatBuf status;
    if (g_stat(target->path, &status) != 0)
        return true;
    g_autofree char *shown = g_filename_display_name(target->path);
    for (guint i = 0; target->inputs != NULL && i < target->inputs->len; i++)
        if (qtl_is_same_file(target->inputs->pdata[i], target->path))
            return qtl_fail_with(error, QTL_ERROR_UNWRITABLE,
                                 _("“%s” is one of the files being read, and those are never "
                                   "written to. Choose another name."),
                                 shown);
    /* A stream loses nothing, but a disk does. Scripts make empty files to reserve a name. */
    g_autofree char *file = qtl_save_destination(target->path);
    const bool holds_data =
        S_ISBLK(status.st_mode) || (file != NULL && S_ISREG(status.st_mode) && status.st_size > 0);
    if (target->is_forced || !holds_data)
        return true;
    if (!(status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
        return qtl_fail_with(error, QTL_ERROR_IN_THE_WAY,
                             _("“%s” was not replaced: it is write-protected."), shown);
    switch (holding_of(target, kind, next)) {
    case QTL_HOLDS_OUTPUT:
        return true;
    case QTL_HOLDS_WORK:
        return qtl_fail_with(error, QTL_ERROR_IN_THE_WAY,
                             _("“%s” was not replaced: it holds edits that would be lost."), shown);
    case QTL_HOLDS_NEWER:
        return qtl_fail_with(error, QTL_ERROR_IN_THE_WAY,
                             _("“%s” was not replaced: it comes from a newer qtlag."), shown);
    default:
        return qtl_fail_with(error, QTL_ERROR_IN_THE_WAY,
                             _("“%s” was not replaced: it is not %s as qtlag writes it."), shown,
                             _(kind->label));
    }
}

bool qtl_output_write(const QtlTarget *target, const QtlOutputKind *kind, QtlSlice next,
                      GError **error)
{
    if (!qtl_output_check(target, kind, next, error))
        return false;
    g_autofree char *seal = target->is_own_work ? NULL : seal_of(kind, next);
    return qtl_save_bytes(target->path, next.start, qtl_slice_length(next), seal, error);
}

bool qtl_csv_is_regular(QtlSlice text)
{
    size_t n_first = 0;
    size_t n_cells = 1;
    bool is_quoted = false;
    for (const char *at = text.start; at < text.end; at++) {
        is_quoted ^= *at == '"';
        if (is_quoted)
            continue;
        if (*at == '\r' || (*at == '\n' && n_first > 0 && n_cells != n_first))
            return false;
        n_first = *at == '\n' ? n_cells : n_first;
        n_cells = *at == '\n' ? 1 : n_cells + (*at == ',');
    }
    return text.end > text.start && text.end[-1] == '\n';
}

QtlHolding qtl_judge_table(const QtlReplacement *file)
{
    QtlSlice rest = file->next;
    const size_t length = qtl_slice_length(qtl_slice_take_line(&rest));
    if (qtl_slice_length(file->old) <= length ||
        memcmp(file->old.start, file->next.start, length) != 0)
        return QTL_HOLDS_OTHER;
    return file->old.start[length] == '\n' && qtl_csv_is_regular(file->old) ? QTL_HOLDS_OUTPUT
                                                                            : QTL_HOLDS_WORK;
}

QtlHolding qtl_judge_json(const QtlReplacement *file)
{
    enum { BRACE, FORMAT, VERSION, THIRD_KEY };
    QtlSlice old = file->old;
    QtlSlice next = file->next;
    QtlHolding holding = QTL_HOLDS_OUTPUT;
    for (int line = BRACE; line <= THIRD_KEY; line++) {
        const QtlSlice old_line = qtl_slice_take_line(&old);
        const QtlSlice next_line = qtl_slice_take_line(&next);
        g_autofree char *text = g_strndup(next_line.start, qtl_slice_length(next_line));
        g_autofree char *key = g_strndup(text, strcspn(text, ":"));
        if (!qtl_slice_starts_with(old_line, key))
            return QTL_HOLDS_OTHER;
        g_autofree char *old_text = qtl_text_label(old_line);
        if ((line == FORMAT || line == VERSION) && strverscmp(old_text, g_strstrip(text)) > 0)
            holding = QTL_HOLDS_NEWER;
    }
    return holding;
}
