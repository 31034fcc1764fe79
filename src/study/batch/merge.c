#include "study/batch/merge.h"

#include "core/fail.h"

typedef struct {
    const QtlDataset *table;
    size_t row;
} Source;

static const char *cell_of(const Source *source, size_t column)
{
    return qtl_column_text(qtl_dataset_column(source->table, column), source->row);
}

static const char *file_of(const Source *source)
{
    const char *file = cell_of(source, 0);
    return g_str_has_prefix(file, "./") ? file + 2 : file;
}

static int by_file(const void *a, const void *b)
{
    return qtl_natural_compare(file_of(a), file_of(b));
}

static bool same_columns(const QtlDataset *a, const QtlDataset *b)
{
    bool same = a->columns->len == b->columns->len;
    for (guint c = 0; same && c < a->columns->len; c++)
        same = g_str_equal(qtl_dataset_column(a, c)->name, qtl_dataset_column(b, c)->name);
    return same;
}

static bool add_sources(GArray *sources, const QtlDataset *table, const QtlDataset *first,
                        const char *path, GError **error)
{
    g_autofree char *shown = g_filename_display_name(path);
    const QtlColumn *files = qtl_dataset_column(table, 0);
    bool is_batch =
        g_str_equal(files->name, "file") && qtl_dataset_lookup(table, "verdict") != NULL;
    for (size_t row = 0; row < table->n_rows; row++) {
        is_batch &= qtl_column_text(files, row) != NULL;
        g_array_append_val(sources, ((Source){table, row}));
    }
    if (is_batch && same_columns(table, first))
        return true;
    return qtl_fail(error,
                    is_batch
                        ? _("“%s” has other columns than the first table. Make all of them with "
                            "the same options.")
                        : _("“%s” is not a table made by qtlag-cli batch."),
                    shown);
}

static bool drop_repeats(GArray *sources, GError **error)
{
    guint kept = 0;
    for (guint i = 0; i < sources->len; i++) {
        const Source *source = &g_array_index(sources, Source, i);
        const Source *last = kept > 0 ? &g_array_index(sources, Source, kept - 1) : NULL;
        if (last == NULL || by_file(source, last) != 0) {
            g_array_index(sources, Source, kept++) = *source;
            continue;
        }
        for (guint c = 1; c < source->table->columns->len; c++) {
            if (g_strcmp0(cell_of(source, c), cell_of(last, c)) == 0)
                continue;
            return qtl_fail(error,
                            _("Two rows about “%s” differ under “%s”. Remove the outdated one."),
                            cell_of(source, 0), qtl_dataset_column(source->table, c)->name);
        }
    }
    g_array_set_size(sources, kept);
    return true;
}

QtlDataset *qtl_dataset_merge(char *const *paths, size_t n_paths, GError **error)
{
    g_autoptr(GPtrArray) tables = g_ptr_array_new_with_free_func((GDestroyNotify)qtl_dataset_free);
    g_autoptr(GArray) sources = g_array_new(FALSE, FALSE, sizeof(Source));
    for (size_t i = 0; i < n_paths; i++) {
        QtlDataset *table = qtl_dataset_read(paths[i], error);
        g_ptr_array_add(tables, table);
        if (table == NULL || !add_sources(sources, table, tables->pdata[0], paths[i], error))
            return NULL;
    }
    g_array_sort(sources, by_file);
    if (!drop_repeats(sources, error))
        return NULL;

    const QtlDataset *first = tables->pdata[0];
    QtlDataset *merged = qtl_dataset_new(sources->len);
    for (guint c = 0; c < first->columns->len; c++) {
        QtlColumn *column =
            qtl_dataset_add_column(merged, qtl_dataset_column(first, c)->name, true);
        for (guint row = 0; row < sources->len; row++) {
            const Source *source = &g_array_index(sources, Source, row);
            column->is_number &= qtl_dataset_column(source->table, c)->is_number;
            qtl_column_set(column, row, cell_of(source, c));
        }
    }
    return merged;
}
