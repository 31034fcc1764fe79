/* What every part of the core shares: start-up, errors and progress. */
#pragma once

#include <glib.h>
#include <glib/gi18n.h> /* every tier words its own messages */
#include <stdbool.h>

#define QTL_ERROR (qtl_error_quark())

typedef enum {
    QTL_ERROR_UNREADABLE,  /* missing, damaged or past a limit */
    QTL_ERROR_UNSUPPORTED, /* a known format that qtlag does not read */

    /* What the user must supply. Each front end says how, since messages name no flag or control.
     */
    QTL_ERROR_NEEDS_RATE,
    QTL_ERROR_NEEDS_UNIT,
    QTL_ERROR_NEEDS_LEADS, /* which columns are ECG */
    QTL_ERROR_NEEDS_CROP,
    QTL_ERROR_NEEDS_CASES, /* which values of an outcome mean that it happened */
    QTL_ERROR_NEEDS_SWEEP, /* a table with the lags at each γ */

    QTL_ERROR_UNWRITABLE,
    QTL_ERROR_IN_THE_WAY,        /* a file that is replaced only when the user insists */
    QTL_ERROR_BUSY,              /* another run is writing there */
    QTL_ERROR_BAD_VALUE,         /* an option or setting outside its range */
    QTL_ERROR_NO_RESULT,         /* the input was read, but does not support the result asked for */
    QTL_ERROR_RECORDING_MISSING, /* a review's recording is not where the review says */
    QTL_ERROR_RECORDING_CHANGED,
    QTL_ERROR_CANCELLED,
} QtlError;

GQuark qtl_error_quark(void);

/* Call once before anything else: turns GSL's aborting error handler off. */
void qtl_core_init(void);

/* FFTW's planner is not thread-safe: hold this while making or destroying a plan. */
void qtl_fftw_planner_lock(void);
void qtl_fftw_planner_unlock(void);

/* How long work tells its caller where it is. The function may be called from any thread, and
 * returns false to cancel. */
typedef struct {
    bool (*report)(double fraction, const char *step, void *data);
    void *data;
} QtlProgress;

/* Returns false, with QTL_ERROR_CANCELLED, when the work should stop. `progress` may be NULL. */
bool qtl_progress_step(const QtlProgress *progress, double fraction, const char *step,
                       GError **error);
