#include "app/pages.h"

GtkWidget *qtl_cohort_page_new(QtlWindow *window)
{
    return adw_bin_new();
}
