#include "core/beat.h"

#include <glib/gi18n.h>
#include <math.h>

static const struct {
    const char *name;
    const char *label;
} statuses[QTL_N_BEAT_STATUSES] = {
    [QTL_BEAT_OK] = {"ok", N_("Measured")},
    [QTL_BEAT_ECTOPIC] = {"ectopic", N_("Ectopic")},
    [QTL_BEAT_NEAR_ECTOPIC] = {"near-ectopic", N_("Next to an ectopic beat")},
    [QTL_BEAT_NOISY] = {"noisy", N_("Noisy")},
    [QTL_BEAT_T_MERGED] = {"t-merged", N_("T merged with P")},
    [QTL_BEAT_T_FLAT] = {"t-flat", N_("T too flat")},
    [QTL_BEAT_T_CLIPPED] = {"t-clipped", N_("T end out of reach")},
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
    size_t low = 0;
    size_t high = beats->len;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (qtl_beats_at(beats, middle)->time_s < time_s)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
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

const char *qtl_beat_status_name(QtlBeatStatus status)
{
    return statuses[status].name;
}

const char *qtl_beat_status_label(QtlBeatStatus status)
{
    return _(statuses[status].label);
}

bool qtl_beat_status_from_name(const char *name, QtlBeatStatus *status)
{
    for (int i = 0; i < QTL_N_BEAT_STATUSES; i++) {
        if (g_ascii_strcasecmp(name, statuses[i].name) == 0) {
            *status = (QtlBeatStatus)i;
            return true;
        }
    }
    return false;
}
