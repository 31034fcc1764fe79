/* The few seconds round the beat are delineated again, with the beat among them. */
#include "core/beats/one-beat.h"

#include "core/beats/detect/qrs-beats.h"
#include "core/beats/tracked/track.h"
#include "core/beats/wavelet/wavelet-beats.h"
#include "core/dsp/excerpt.h"
#include "core/dsp/robust.h"

#define CONTEXT_S 12.0      /* [judgement] */
#define EDGE_S 1.0          /* [judgement] of the context, in which no neighbour is taken */
#define SEARCH_S 0.100      /* [judgement] */
#define SEARCH_STEP_S 0.004 /* [judgement] */
#define SAME_BEAT_S 0.200   /* [physiology] the refractory period */

static GPtrArray *crop_leads(const GPtrArray *leads, double middle_s)
{
    GPtrArray *cropped = qtl_leads_new();
    for (size_t l = 0; l < leads->len; l++) {
        const QtlLead *lead = qtl_clean_lead(leads, l);
        const size_t first = (size_t)fmax(qtl_clean_position(lead, middle_s - CONTEXT_S), 0);
        const size_t end =
            (size_t)fmin(qtl_clean_position(lead, middle_s + CONTEXT_S), (double)lead->n_samples);
        QtlLead *part = qtl_lead_new(lead->name, lead->unit, lead->rate_hz, end - first);
        part->start_s = qtl_clean_time_s(lead, (double)first);
        qtl_excerpt(lead->samples, lead->n_samples, (ptrdiff_t)first, end - first, part->samples);
        g_ptr_array_add(cropped, part);
    }
    return cropped;
}

/* NAN where there is no activity at all. */
static double strongest_moment_s(const QtlActivity *activity, double near_s)
{
    const int reach = (int)(SEARCH_S / SEARCH_STEP_S);
    double best_s = near_s;
    for (int step = -reach; step <= reach; step++)
        if (qtl_activity_at(activity, near_s + step * SEARCH_STEP_S) >
            qtl_activity_at(activity, best_s))
            best_s = near_s + step * SEARCH_STEP_S;
    return qtl_activity_at(activity, best_s) > 0 ? best_s : NAN;
}

/* The times of the known beats round `time_s`, with that time among them at `*place`. */
static GArray *list_times(const QtlBeats *known, double time_s, size_t *place)
{
    GArray *times_s = g_array_new(FALSE, FALSE, sizeof(double));
    *place = 0;
    const size_t end = qtl_beats_first_from(known, time_s + CONTEXT_S - EDGE_S);
    for (size_t i = qtl_beats_first_from(known, time_s - CONTEXT_S + EDGE_S); i < end; i++) {
        const double known_s = qtl_beats_at(known, i)->time_s;
        if (fabs(known_s - time_s) < SAME_BEAT_S)
            continue;
        g_array_append_val(times_s, known_s);
        *place += known_s < time_s;
    }
    return g_array_insert_val(times_s, (guint)*place, time_s);
}

/* Templates of a few seconds place the marks a little differently from those of the whole
 * recording. The like beats nearby show by how much. */
static void agree_with_neighbours(const QtlBeats *known, const QtlBeats *again,
                                  const QtlShape *shapes, size_t place)
{
    const size_t n = again->len;
    g_autofree double *time_shifts_s = g_new(double, 3 * n);
    double *onset_shifts_s = time_shifts_s + n, *end_shifts_s = onset_shifts_s + n;
    size_t n_like = 0;
    for (size_t i = 0; i < n; i++) {
        if (i == place || shapes[i].family != shapes[place].family)
            continue;
        const QtlBeat *second = qtl_beats_at(again, i);
        const QtlBeat *first = qtl_beats_at(known, qtl_beats_nearest(known, second->time_s));
        time_shifts_s[n_like] = first->time_s - second->time_s;
        onset_shifts_s[n_like] = first->qrs_onset_s - second->qrs_onset_s;
        end_shifts_s[n_like++] = first->t_end_s - second->t_end_s;
    }
    if (n_like == 0)
        return;
    QtlBeat *beat = qtl_beats_at(again, place);
    const double onset_shift_s = qtl_median_in_place(onset_shifts_s, n_like);
    const double end_shift_s = qtl_median_in_place(end_shifts_s, n_like);
    beat->time_s += qtl_median_in_place(time_shifts_s, n_like);
    beat->qrs_onset_s += onset_shift_s;
    if (isnan(end_shift_s)) {
        /* What cannot be measured in the beats round it is not measured in this one. */
        qtl_beat_set_t_marks(beat, (QtlTMarks){NAN, NAN, QTL_BEAT_NO_QT, 0});
        return;
    }
    beat->t_end_s += end_shift_s;
    beat->qt_s += end_shift_s - onset_shift_s;
    beat->single_beat_qt_s += end_shift_s - onset_shift_s;
}

QtlBeat qtl_measure_beat(const QtlDelineation *delineation, double near_s)
{
    QtlBeat beat = qtl_beat_at_time(near_s);
    if (delineation->clean_leads->len == 0)
        return beat;
    beat.status = QTL_BEAT_IN_GAP;
    if (!qtl_span_contains(qtl_lead_span(qtl_clean_lead(delineation->clean_leads, 0)), near_s))
        return beat;
    g_autoptr(GPtrArray) leads = crop_leads(delineation->clean_leads, near_s);
    g_autoptr(QtlActivity) activity = qtl_activity_new(leads);
    const double middle_s = strongest_moment_s(activity, near_s);
    if (isnan(middle_s))
        return beat;

    size_t place = 0;
    g_autoptr(GArray) times_s = list_times(delineation->beats, middle_s, &place);
    g_autoptr(GArray) shapes = qtl_sort_by_shape(activity, times_s);
    g_autoptr(GArray) gaps = qtl_common_gaps(leads);
    g_autoptr(QtlBeats) beats = qtl_qrs_beats(leads, times_s, shapes, gaps);
    if (qtl_beats_at(beats, place)->status != QTL_BEAT_ECTOPIC)
        qtl_beats_at(beats, place)->status = QTL_BEAT_OK;
    /* A recording in which no beat was found has no transform yet. */
    g_autoptr(QtlLeadTransform) own =
        delineation->transform == NULL
            ? qtl_lead_transform_learn(leads, beats, QTL_TRANSFORM_MULTILEAD, false)
            : NULL;
    qtl_track_t_waves(leads, own != NULL ? own : delineation->transform, shapes, beats, NULL);
    agree_with_neighbours(delineation->beats, beats, (const QtlShape *)shapes->data, place);

    beat = *qtl_beats_at(beats, place);
    if (isfinite(beat.rr_s))
        beat.rr_s = beat.time_s - g_array_index(times_s, double, place - 1);
    return beat;
}
