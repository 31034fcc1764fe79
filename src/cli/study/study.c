#include "cli/study/study.h"

#include "cli/cli.h"

#define MOST_NAMES_SAID 20

bool qtl_cli_read_clinical(const QtlCall *call, QtlDataset **clinical, GError **error)
{
    const char *path = qtl_cli_option(call, "join");
    *clinical = path != NULL ? qtl_dataset_read(path, error) : NULL;
    return path == NULL || *clinical != NULL;
}

bool qtl_cli_join(const QtlCall *call, const QtlDataset *clinical, QtlDataset *data, QtlJoin *join,
                  GError **error)
{
    if (clinical == NULL)
        return true;
    if (!qtl_dataset_join(data, clinical, qtl_cli_option(call, "key"), join, error))
        return false;
    qtl_cli_say(_("Recordings joined by the column “%s”: %zu."), join->key, join->n_matched);
    g_autoptr(GPtrArray) notices = qtl_join_notices(join, MOST_NAMES_SAID);
    for (guint i = 0; i < notices->len; i++)
        qtl_cli_say("%s", (const char *)g_ptr_array_index(notices, i));
    return true;
}
