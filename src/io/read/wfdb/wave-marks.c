/* Delineators write each wave as "(", its peak and ")", and leave out what they did not find. Some
 * also say in `num` whose bracket it is (0 P, 1 QRS, 2 T), but many leave that 0, so it only
 * decides where the order does not. */
#include "core/fail.h"
#include "io/read/beat-list.h"
#include "io/read/wfdb/annotations.h"

#include <math.h>

#define N_CHANNELS 256
#define NUM_OF_T_WAVE 2
#define LONGEST_ONSET_TO_PEAK_S 0.25

static QtlBeat beat_from(const QtlAnnotation *mark, const QtlAnnotation *before)
{
    QtlBeat beat = qtl_beat_at_time(mark->time_s);
    const bool is_ectopic = strchr("aVFJASEjenr", qtl_annotation_symbol(mark->code)) != NULL;
    beat.status = mark->status == QTL_BEAT_OK && is_ectopic ? QTL_BEAT_ECTOPIC : mark->status;
    if (before != NULL && before->code == QTL_ANNOTATION_ONSET && before->time_s <= mark->time_s &&
        mark->time_s - before->time_s <= LONGEST_ONSET_TO_PEAK_S)
        beat.qrs_onset_s = before->time_s;
    return beat;
}

static void add_t_mark(QtlBeat *beat, const QtlAnnotation *mark, const QtlAnnotation *before)
{
    if (mark->time_s <= beat->time_s || mark->time_s - beat->time_s > QTL_LONGEST_QT_S ||
        !isnan(beat->t_end_s))
        return;
    const bool ends_t = before->code == QTL_ANNOTATION_T_PEAK ||
                        (mark->num == NUM_OF_T_WAVE && before->code != QTL_ANNOTATION_U_PEAK &&
                         before->code != QTL_ANNOTATION_P_PEAK);
    if (mark->code == QTL_ANNOTATION_T_PEAK)
        beat->t_peak_s = mark->time_s;
    else if (mark->code == QTL_ANNOTATION_END && ends_t)
        beat->t_end_s = mark->time_s;
}

static QtlBeats *beats_on(const QtlAnnotations *annotations, int channel)
{
    QtlBeats *beats = qtl_beats_new();
    const QtlAnnotation *before = NULL;
    for (size_t i = 0; i < annotations->marks->len; i++) {
        const QtlAnnotation *mark = qtl_annotations_at(annotations, i);
        if (mark->channel != channel)
            continue;
        QtlBeat *last = beats->len > 0 ? qtl_beats_at(beats, beats->len - 1) : NULL;
        if (qtl_annotation_is_beat(mark->code)) {
            const QtlBeat beat = beat_from(mark, before);
            if (last == NULL || beat.time_s > last->time_s)
                g_array_append_val(beats, beat);
        } else if (last != NULL && before != NULL) {
            add_t_mark(last, mark, before);
        }
        before = mark;
    }
    for (size_t i = 0; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        beat->qt_s = beat->single_beat_qt_s = beat->t_end_s - beat->qrs_onset_s;
        if (beat->status == QTL_BEAT_OK && isnan(beat->qt_s))
            beat->status = QTL_BEAT_NO_QT;
    }
    qtl_beats_derive_rr(beats);
    return beats;
}

static int fullest_channel(const QtlAnnotations *annotations)
{
    bool has_beats[N_CHANNELS] = {false};
    for (size_t i = 0; i < annotations->marks->len; i++) {
        const QtlAnnotation *mark = qtl_annotations_at(annotations, i);
        has_beats[mark->channel] |= qtl_annotation_is_beat(mark->code);
    }
    int best = 0;
    double best_score = 0;
    for (int channel = 0; channel < N_CHANNELS; channel++) {
        if (!has_beats[channel])
            continue;
        g_autoptr(QtlBeats) beats = beats_on(annotations, channel);
        double score = beats->len / (beats->len + 1.0); /* the number of beats breaks ties */
        for (size_t i = 0; i < beats->len; i++)
            score += !isnan(qtl_beats_at(beats, i)->t_end_s);
        if (score > best_score) {
            best = channel;
            best_score = score;
        }
    }
    return best;
}

QtlBeats *qtl_read_wave_marks(const char *path, double fallback_rate_hz, GError **error)
{
    g_autoptr(QtlAnnotations) annotations = qtl_read_annotations(path, fallback_rate_hz, error);
    if (annotations == NULL)
        return NULL;
    if (isnan(annotations->rate_hz)) {
        qtl_fail_with(error, QTL_ERROR_NEEDS_RATE,
                      _("The annotations do not give their sampling rate, and no header lies "
                        "beside them."));
        return NULL;
    }
    g_autoptr(QtlBeats) beats = beats_on(annotations, fullest_channel(annotations));
    if (beats->len > 0)
        return g_steal_pointer(&beats);
    qtl_fail(error, _("The annotations mark no beats."));
    return NULL;
}
