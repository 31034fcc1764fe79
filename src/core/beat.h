/* One heartbeat's marks, and the list of them that passes from stage to stage. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Why a beat has no usable QT. Only QTL_BEAT_OK beats enter the QT series. */
typedef enum {
    QTL_BEAT_OK,
    QTL_BEAT_ECTOPIC,
    QTL_BEAT_NEAR_ECTOPIC, /* the neighbour of an ectopic beat */
    QTL_BEAT_NOISY,
    QTL_BEAT_T_MERGED, /* with the next P wave */
    QTL_BEAT_T_FLAT,
    QTL_BEAT_T_CLIPPED, /* the T end lies at the edge of its search window */
    QTL_BEAT_T_ASTRAY,  /* the T end has left its wave */
    QTL_BEAT_IN_GAP,    /* part of the beat falls in missing samples or off the recording */
    QTL_BEAT_NO_QT,     /* a mark is missing, and nothing says why */
    QTL_BEAT_REJECTED,  /* by the reviewer */
    QTL_BEAT_EXCLUDED,  /* inside an excluded span */
    QTL_N_BEAT_STATUSES,
} QtlBeatStatus;

/* What a reviewer changed. */
typedef enum {
    QTL_EDITED_QRS_ONSET = 1 << 0,
    QTL_EDITED_T_END = 1 << 1,
    QTL_EDITED_ADDED = 1 << 2,
} QtlEdited;

/* Times are from the start of the recording. A value that is not known is NAN. */
typedef struct {
    double time_s; /* QRS fiducial point */
    double rr_s;   /* from the beat before; NAN for the first beat and after a gap */
    double qrs_onset_s;
    double t_peak_s;
    double t_end_s;
    double qt_s;
    double single_beat_qt_s; /* QT with no averaging over beats, for variability */
    float confidence;        /* in the QT, 0 to 1; NAN where the source gives none */
    QtlBeatStatus status;
    QtlEdited edited;
} QtlBeat;

/* An array of QtlBeat in order of time. Free with g_array_unref(). */
typedef GArray QtlBeats;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlBeats, g_array_unref)

QtlBeats *qtl_beats_new(void);

static inline QtlBeat *qtl_beats_at(const QtlBeats *beats, size_t index)
{
    return &g_array_index(beats, QtlBeat, index);
}

/* A beat with nothing measured yet. */
QtlBeat qtl_beat_at_time(double time_s);

/* Index of the first beat at or after `time_s`; beats->len when there is none. */
size_t qtl_beats_first_from(const QtlBeats *beats, double time_s);

/* Index of the beat nearest to `time_s`. The list must not be empty. */
size_t qtl_beats_nearest(const QtlBeats *beats, double time_s);

bool qtl_beat_has_usable_qt(const QtlBeat *beat);

/* The word used in beat tables, and the translated words shown to people. */
const char *qtl_beat_status_name(QtlBeatStatus value);
const char *qtl_beat_status_label(QtlBeatStatus value);
bool qtl_beat_status_from_name(const char *name, QtlBeatStatus *status);
