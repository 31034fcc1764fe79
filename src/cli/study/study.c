#include "cli/study/study.h"

#define MOST_NAMES_SAID 20

bool qtl_cli_clinical_read(QtlCliClinical *clinical, GError **error)
{
    if (clinical->path != NULL)
        clinical->table = qtl_dataset_read(clinical->path, error);
    return clinical->path == NULL || clinical->table != NULL;
}

bool qtl_cli_clinical_join(const QtlCliClinical *clinical, QtlDataset *data, QtlJoin *join,
                           GError **error)
{
    if (clinical->table == NULL)
        return true;
    if (!qtl_dataset_join(data, clinical->table, clinical->key, join, error))
        return false;
    qtl_cli_say(_("Recordings joined by the column “%s”: %zu."), join->key, join->n_matched);
    g_autoptr(GPtrArray) notices = qtl_join_notices(join, MOST_NAMES_SAID);
    for (guint i = 0; i < notices->len; i++)
        qtl_cli_say("%s", (const char *)g_ptr_array_index(notices, i));
    return true;
}

void qtl_cli_clinical_clear(QtlCliClinical *clinical)
{
    g_clear_pointer(&clinical->path, g_free);
    g_clear_pointer(&clinical->key, g_free);
    g_clear_pointer(&clinical->table, qtl_dataset_free);
}
