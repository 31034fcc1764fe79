#include "core/beat.h"

#include "core/dsp/order.h"
#include "core/words.h"

#include <math.h>

static const QtlChoice statuses[QTL_N_BEAT_STATUSES] = {
    [QTL_BEAT_OK] = {"ok", N_("Measured")},
    [QTL_BEAT_ECTOPIC] = {"ectopic", N_("Ectopic")},
    [QTL_BEAT_NEAR_ECTOPIC] = {"near-ectopic", N_("Next to an ectopic beat")},
    [QTL_BEAT_NOISY] = {"noisy", N_("Noisy")},
    [QTL_BEAT_T_MERGED] = {"t-merged", N_("T merged with P")},
    [QTL_BEAT_T_FLAT] = {"t-flat", N_("T too flat")},
    [QTL_BEAT_T_CLIPPED] = {"t-clipped", N_("T end out of reach")},
    [QTL_BEAT_T_ASTRAY] = {"t-astray", N_("T end off its wave")},
    [QTL_BEAT_IN_GAP] = {"gap", N_("In a gap")},
    [QTL_BEAT_NO_QT] = {"no-qt", N_("No QT")},
    [QTL_BEAT_REJECTED] = {"rejected", N_("Rejected")},
    [QTL_BEAT_EXCLUDED] = {"excluded", N_("Excluded")},
};

QtlBeats *qtl_beats_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(QtlBeat));
}

QtlBeat qtl_beat_at_time(double time_s)
{
    return (QtlBeat){
        .time_s = time_s,
        .rr_s = NAN,
        .qrs_onset_s = NAN,
        .t_peak_s = NAN,
        .t_end_s = NAN,
        .qt_s = NAN,
        .single_beat_qt_s = NAN,
        .confidence = NAN,
        .status = QTL_BEAT_NO_QT,
    };
}

size_t qtl_beats_first_from(const QtlBeats *beats, double time_s)
{
    size_t i;
    QTL_BISECT(i, beats->len, qtl_beats_at(beats, i)->time_s < time_s);
    return i;
}

size_t qtl_beats_nearest(const QtlBeats *beats, double time_s)
{
    const size_t after = qtl_beats_first_from(beats, time_s);
    if (after == 0)
        return 0;
    if (after == beats->len)
        return after - 1;
    const double to_after_s = qtl_beats_at(beats, after)->time_s - time_s;
    const double to_before_s = time_s - qtl_beats_at(beats, after - 1)->time_s;
    return to_after_s < to_before_s ? after : after - 1;
}

bool qtl_beat_has_usable_qt(const QtlBeat *beat)
{
    return beat->status == QTL_BEAT_OK && isfinite(beat->qt_s);
}

QTL_DEFINE_WORDS(QtlBeatStatus, qtl_beat_status, statuses)

bool qtl_beat_status_from_name(const char *name, QtlBeatStatus *status)
{
    const size_t found = qtl_words_find(statuses, QTL_N_BEAT_STATUSES, name);
    if (found < QTL_N_BEAT_STATUSES)
        *status = (QtlBeatStatus)found;
    return found < QTL_N_BEAT_STATUSES;
}
