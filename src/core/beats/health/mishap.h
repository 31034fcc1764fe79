/* What befell an ECG while it was recorded, as the delineation found it. */
#pragma once

#include "core/span.h"

#include <glib.h>

/* Bit l stands for clean lead l. */
typedef guint32 QtlLeadSet;

static inline bool qtl_lead_set_has(QtlLeadSet set, size_t lead)
{
    return (set >> lead & 1) != 0;
}

#define QTL_MOST_LISTED 3    /* [judgement] findings of one kind */
#define QTL_LONG_HOLE_S 60.0 /* [judgement] without beats or without QT, to be worth a finding */

typedef enum {
    QTL_MISHAP_MAINS,      /* `size` is the hum's frequency in Hz */
    QTL_MISHAP_PACING,     /* `size` counts the spikes */
    QTL_MISHAP_BAD_LEAD,   /* grave where QT is measured without the lead throughout */
    QTL_MISHAP_CHANGE,     /* the waves change at once, by the share `size`; grave in every lead */
    QTL_MISHAP_NO_BEATS,   /* before the first beat or after the last */
    QTL_MISHAP_LEADS_PART, /* their QT leaves TL1's by `size` seconds; grave where most do */
} QtlMishapKind;

typedef struct {
    QtlMishapKind kind;
    QtlSpan span;
    QtlLeadSet leads;
    double size;
    bool is_grave;
    char *lead_names; /* filled in when it is added */
} QtlMishap;

/* An empty array of QtlMishap, which owns their names. */
GArray *qtl_mishaps_new(void);

/* `leads` are the clean leads. `mishaps` may be NULL. */
void qtl_mishaps_add(GArray *mishaps, const GPtrArray *leads, QtlMishap mishap);

static inline const QtlMishap *qtl_mishaps_at(const GArray *mishaps, size_t index)
{
    return &g_array_index(mishaps, QtlMishap, index);
}
