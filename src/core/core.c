#include "core/core.h"

#include <gsl/gsl_errno.h>

G_DEFINE_QUARK(qtl_error, qtl_error)

static GMutex fftw_planner;

void qtl_core_init(void)
{
    gsl_set_error_handler_off();
}

void qtl_fftw_planner_lock(void)
{
    g_mutex_lock(&fftw_planner);
}

void qtl_fftw_planner_unlock(void)
{
    g_mutex_unlock(&fftw_planner);
}

bool qtl_progress_step(const QtlProgress *progress, double fraction, const char *step,
                       GError **error)
{
    if (progress == NULL || progress->report(fraction, step, progress->data))
        return true;
    g_set_error_literal(error, QTL_ERROR, QTL_ERROR_CANCELLED, _("Cancelled"));
    return false;
}
