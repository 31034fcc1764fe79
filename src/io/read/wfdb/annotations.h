/* WFDB annotation files in the MIT format. */
#pragma once

#include "core/beat.h"

#include <stdint.h>

typedef enum {
    QTL_ANNOTATION_NORMAL = 1,
    QTL_ANNOTATION_UNCLASSIFIED = 13,
    QTL_ANNOTATION_NOTE = 22,
    QTL_ANNOTATION_P_PEAK = 24,
    QTL_ANNOTATION_T_PEAK = 27,
    QTL_ANNOTATION_U_PEAK = 29,
    QTL_ANNOTATION_ONSET = 39,
    QTL_ANNOTATION_END = 40,

    /* These are not marks, but say more about one. */
    QTL_ANNOTATION_SKIP = 59,
    QTL_ANNOTATION_NUM = 60,
    QTL_ANNOTATION_SUBTYPE = 61,
    QTL_ANNOTATION_CHANNEL = 62,
    QTL_ANNOTATION_TEXT = 63,
} QtlAnnotationCode;

/* The text of a note at time 0 that gives the file its own clock; the rate follows. */
#define QTL_ANNOTATION_CLOCK_NOTE "## time resolution: "

/* A mark's text that says why its beat has no usable QT; a beat status's name follows. */
#define QTL_ANNOTATION_STATUS_NOTE "status: "

typedef struct {
    int64_t sample; /* in ticks of the file's clock */
    double time_s;  /* NAN where the clock is unknown */
    int code;
    int subtype;
    int channel;
    int num;
    QtlBeatStatus status; /* QTL_BEAT_OK unless the mark's text says otherwise */
} QtlAnnotation;

typedef struct {
    double rate_hz; /* NAN where it is unknown */
    GArray *marks;  /* of QtlAnnotation, in the file's order */
} QtlAnnotations;

/* The clock is the file's own; else that of the header of the same name beside it; else
 * `fallback_rate_hz`, which may be NAN. */
QtlAnnotations *qtl_read_annotations(const char *path, double fallback_rate_hz, GError **error);
void qtl_annotations_free(QtlAnnotations *annotations);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlAnnotations, qtl_annotations_free)

static inline const QtlAnnotation *qtl_annotations_at(const QtlAnnotations *annotations,
                                                      size_t index)
{
    return &g_array_index(annotations->marks, QtlAnnotation, index);
}

/* WFDB's character for a code, such as 'N', '(' or 't'; a space where there is none. */
char qtl_annotation_symbol(int code);
bool qtl_annotation_is_beat(int code);

/* The beats that wave marks describe: "(" before a beat's label is its QRS onset, "t" its T peak,
 * and the ")" after that its T end. Only the channel with the most T ends counts. Beats without a
 * QT are kept, with a status that says so. Fails without a clock (QTL_ERROR_NEEDS_RATE) or without
 * beats. */
QtlBeats *qtl_read_wave_marks(const char *path, double fallback_rate_hz, GError **error);
