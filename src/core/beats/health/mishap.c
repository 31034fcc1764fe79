#include "core/beats/health/mishap.h"

#include "core/beats/leads/clean.h"

static void clear_mishap(void *mishap)
{
    g_free(((QtlMishap *)mishap)->lead_names);
}

GArray *qtl_mishaps_new(void)
{
    GArray *mishaps = g_array_new(FALSE, FALSE, sizeof(QtlMishap));
    g_array_set_clear_func(mishaps, clear_mishap);
    return mishaps;
}

void qtl_mishaps_add(GArray *mishaps, const GPtrArray *leads, QtlMishap mishap)
{
    if (mishaps == NULL)
        return;
    GString *names = g_string_new("");
    for (size_t l = 0; l < leads->len; l++)
        if (qtl_lead_set_has(mishap.leads, l))
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "",
                                   qtl_clean_lead(leads, l)->name);
    mishap.lead_names = g_string_free(names, FALSE);
    g_array_append_val(mishaps, mishap);
}
