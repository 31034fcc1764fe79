#include "core/beats/health/mishap.h"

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
