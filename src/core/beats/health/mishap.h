/* What befell an ECG while it was recorded, as the delineation found it. */
#pragma once

#include "core/span.h"

#include <glib.h>

typedef enum {
    QTL_MISHAP_MAINS,    /* taken out; `size` is its frequency in Hz */
    QTL_MISHAP_PACING,   /* the spikes were taken out; `size` counts them */
    QTL_MISHAP_BAD_LEAD, /* left out */
    QTL_MISHAP_CHANGE,   /* the waves change at once; `size` is by what share */
} QtlMishapKind;

typedef struct {
    QtlMishapKind kind;
    QtlSpan span;
    guint64 leads;    /* bit i for the recording's lead i */
    char *lead_names; /* the same in words; NULL for the whole signal */
    double size;
} QtlMishap;

/* An empty array of QtlMishap, which frees their names. */
GArray *qtl_mishaps_new(void);
