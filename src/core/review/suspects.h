/* The beats and stretches most worth a reviewer's time. */
#pragma once

#include "core/result.h"

typedef enum {
    QTL_SUSPECT_JUMP,    /* QT steps away from its course, and perhaps back */
    QTL_SUSPECT_MISSING, /* a run of beats with no QT */
    QTL_SUSPECT_RHYTHM,  /* an odd RR: a missed or false beat */
    QTL_SUSPECT_OUTLIER, /* an odd QT */
} QtlSuspectKind;

typedef struct {
    QtlSuspectKind kind;
    QtlSpan span;
    double time_s; /* of the beat to look at first */
    size_t n_beats;
    double step_s; /* of a jump */
    /* The larger change of τe and τr if the stretch were put right. INFINITY when that decides
     * whether there is a lag at all; NAN when it was not worked out. */
    double effect_s;
} QtlSuspect;

/* An array of QtlSuspect, the greatest effect first; NULL when `progress` cancels. Beats that the
 * reviewer has rejected or excluded are not suspects. */
GArray *qtl_suspects_find(const QtlResult *result, const QtlProgress *progress);

const char *qtl_suspect_label(QtlSuspectKind kind);
