#include "core/beats/delineate.h"

#include "core/beats/contact.h"
#include "core/beats/detect.h"
#include "core/beats/ectopic.h"
#include "core/beats/track-qrs.h"
#include "core/beats/track-t.h"
#include "core/beats/wavelet-beats.h"

#include <glib/gi18n.h>

#define LONGEST_RR_S 5.0
#define FARTHEST_PEAK_S 0.090
#define PUBLISHED_KNOT_S 0.080 /* before the fiducial point */
#define FAST_KNOT_S 0.060      /* González et al. 2021, to keep clear of the P wave */
#define FAST_RR_S 0.430
#define TRACKED_KNOT_S 0.024 /* before QRS onset */

static QtlDelineation *delineation_new(QtlDelineator delineator)
{
    QtlDelineation *delineation = g_atomic_rc_box_new0(QtlDelineation);
    delineation->delineator = delineator;
    return delineation;
}

static void delineation_clear(void *data)
{
    QtlDelineation *delineation = data;
    g_clear_pointer(&delineation->beats, g_array_unref);
    g_clear_pointer(&delineation->clean_leads, g_ptr_array_unref);
    g_clear_pointer(&delineation->source_leads, g_array_unref);
    g_clear_pointer(&delineation->t_lead, qtl_lead_free);
    g_clear_error(&delineation->problem);
    g_clear_pointer(&delineation->transform, qtl_lead_transform_free);
    g_free(delineation->t_source);
    g_clear_pointer(&delineation->qrs_beats, g_array_unref);
    g_clear_pointer(&delineation->shapes, g_array_unref);
}

QtlDelineation *qtl_delineation_ref(QtlDelineation *delineation)
{
    return g_atomic_rc_box_acquire(delineation);
}

void qtl_delineation_unref(QtlDelineation *delineation)
{
    g_atomic_rc_box_release_full(delineation, delineation_clear);
}

static QtlBeats *copy_beats(const QtlBeats *beats)
{
    return g_array_append_vals(qtl_beats_new(), beats->data, beats->len);
}

static QtlBeats *beats_of_table(const QtlBeats *table)
{
    QtlBeats *beats = copy_beats(table);
    bool gives_status = false;
    for (size_t i = 0; i < beats->len; i++) {
        const QtlBeatStatus status = qtl_beats_at(beats, i)->status;
        gives_status |= status != QTL_BEAT_OK && status != QTL_BEAT_NO_QT;
    }
    if (!gives_status)
        qtl_mark_ectopic_beats(beats, NULL);
    return beats;
}

static GArray *sort_by_shape(const QtlActivity *activity, const GArray *times_s)
{
    GArray *shapes = g_array_sized_new(FALSE, FALSE, sizeof(QtlShape), times_s->len);
    g_autoptr(QtlShapeBank) bank = qtl_shape_bank_new(activity);
    qtl_shape_bank_prime(bank, (const double *)times_s->data, times_s->len);
    for (size_t i = 0; i < times_s->len; i++) {
        const QtlShape shape =
            qtl_shape_bank_learn(bank, (const double *)times_s->data, times_s->len, i);
        g_array_append_val(shapes, shape);
    }
    return shapes;
}

static void measure_rr(QtlBeats *beats, const GArray *gaps)
{
    for (size_t i = 1; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        const double rr_s = beat->time_s - beat[-1].time_s;
        beat->rr_s = rr_s <= LONGEST_RR_S ? rr_s : NAN;
    }
    for (size_t k = 0; k < gaps->len; k++) {
        const QtlSpan gap = g_array_index(gaps, QtlSpan, k);
        const size_t last = qtl_beats_first_from(beats, gap.to_s);
        for (size_t i = qtl_beats_first_from(beats, gap.from_s); i <= last && i < beats->len; i++)
            qtl_beats_at(beats, i)->rr_s = NAN;
    }
}

/* A misshapen beat's template may put its marks anywhere. Detections are at least 0.2 s apart. */
static void keep_in_order(QtlBeats *beats, const GArray *detected_s)
{
    for (size_t i = 0; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        const double middle_s = g_array_index(detected_s, double, i);
        beat->time_s = CLAMP(beat->time_s, middle_s - FARTHEST_PEAK_S, middle_s + FARTHEST_PEAK_S);
        if (beat->qrs_onset_s >= beat->time_s || (i > 0 && beat->qrs_onset_s <= beat[-1].time_s))
            beat->qrs_onset_s = NAN;
    }
}

/* Fills in the beats' times, RR and kind, and their shapes. */
static void find_beats(QtlDelineation *delineation, const QtlActivity *activity)
{
    const bool is_tracked = delineation->delineator == QTL_DELINEATOR_TRACKED;
    g_autoptr(GArray) times_s =
        is_tracked ? qtl_detect_tracked(activity) : qtl_detect_wavelet(activity);
    g_autoptr(GArray) gaps = qtl_common_gaps(delineation->clean_leads);
    delineation->shapes = sort_by_shape(activity, times_s);
    qtl_drop_beats_without_contact(activity, times_s, delineation->shapes, gaps);

    QtlBeats *beats = delineation->qrs_beats = qtl_beats_new();
    for (size_t i = 0; i < times_s->len; i++) {
        QtlBeat beat =
            qtl_beat_at_time(is_tracked ? g_array_index(delineation->shapes, QtlShape, i).time_s
                                        : g_array_index(times_s, double, i));
        beat.status = QTL_BEAT_OK;
        g_array_append_val(beats, beat);
    }
    measure_rr(beats, gaps);
    if (is_tracked) {
        qtl_track_qrs(delineation->clean_leads, delineation->shapes, beats);
        keep_in_order(beats, times_s);
        measure_rr(beats, gaps);
    }
    qtl_mark_ectopic_beats(beats, (const QtlShape *)delineation->shapes->data);
}

/* An ectopic beat gives no knot: it may start on the T wave before it. */
static void remove_baseline(const QtlDelineation *delineation)
{
    const QtlBeats *beats = delineation->qrs_beats;
    g_autofree double *times_s = g_new(double, beats->len + 1);
    size_t n = 0;
    for (size_t i = 0; i < beats->len; i++) {
        const QtlBeat *beat = qtl_beats_at(beats, i);
        if (beat->status == QTL_BEAT_ECTOPIC)
            continue;
        if (isfinite(beat->qrs_onset_s))
            times_s[n++] = beat->qrs_onset_s - TRACKED_KNOT_S;
        else
            times_s[n++] = beat->time_s - (beat->rr_s < FAST_RR_S ? FAST_KNOT_S : PUBLISHED_KNOT_S);
    }
    qtl_remove_baseline(delineation->clean_leads, times_s, n);
}

static char *describe_t_source(const QtlDelineation *delineation)
{
    const QtlTransform kind = delineation->transform->kind;
    if (delineation->t_lead == NULL)
        return g_strdup(_("All leads, by the multi-lead rule"));
    if (delineation->clean_leads->len == 1)
        return g_strdup(delineation->t_lead->name);
    /* Translators: a lead and how it was made, as in "TL1 (PCA, learnt once)". */
    return g_strdup_printf(_("%s (%s)"), delineation->t_lead->name,
                           _(qtl_setting_find("transform")->choices[kind].label));
}

static void measure_t_waves(QtlDelineation *delineation, QtlTransform kind)
{
    const GPtrArray *leads = delineation->clean_leads;
    QtlBeats *beats = delineation->beats = copy_beats(delineation->qrs_beats);
    const bool is_tracked = delineation->delineator == QTL_DELINEATOR_TRACKED;
    delineation->transform = qtl_lead_transform_learn(leads, beats, kind, is_tracked);
    if (kind != QTL_TRANSFORM_MULTILEAD || leads->len == 1)
        delineation->t_lead = qtl_lead_transform_apply(delineation->transform, leads, 0);
    delineation->t_source = describe_t_source(delineation);
    if (is_tracked)
        qtl_track_t_waves(leads, delineation->transform, delineation->shapes, beats);
    else
        qtl_wavelet_mark_t_waves(leads, delineation->t_lead, beats);

    for (size_t i = 0; i < beats->len; i++)
        if (isfinite(qtl_beats_at(beats, i)->qt_s))
            return;
    g_set_error_literal(&delineation->problem, QTL_ERROR, QTL_ERROR_NO_RESULT,
                        _("Heartbeats were found, but no T wave whose end can be measured."));
}

static bool delineate_leads(QtlDelineation *delineation, QtlTransform kind,
                            const QtlProgress *progress, GError **error)
{
    if (!qtl_progress_step(progress, 0.25, _("Finding beats"), error))
        return false;
    g_autoptr(QtlActivity) activity = qtl_activity_new(delineation->clean_leads);
    if (!qtl_progress_step(progress, 0.35, _("Finding beats"), error))
        return false;
    find_beats(delineation, activity);
    if (!qtl_progress_step(progress, 0.6, _("Marking QRS onsets"), error))
        return false;
    remove_baseline(delineation);
    if (delineation->delineator == QTL_DELINEATOR_WAVELET)
        qtl_wavelet_mark_qrs_onsets(delineation->clean_leads, delineation->qrs_beats);
    if (delineation->qrs_beats->len == 0) {
        g_set_error_literal(
            &delineation->problem, QTL_ERROR, QTL_ERROR_NO_RESULT,
            _("No heartbeats were found. The signal may be noise, or not an ECG, or "
              "its sampling rate may be wrong."));
        return true;
    }
    if (!qtl_progress_step(progress, 0.75, _("Marking T waves"), error))
        return false;
    measure_t_waves(delineation, kind);
    return true;
}

QtlDelineation *qtl_delineate(const QtlRecording *recording, const QtlSettings *settings,
                              guint64 leads_off, const QtlProgress *progress, GError **error)
{
    if (!qtl_progress_step(progress, 0, _("Filtering"), error))
        return NULL;
    g_autoptr(QtlDelineation) delineation = delineation_new(settings->delineator);
    delineation->source_leads = g_array_new(FALSE, FALSE, sizeof(guint));
    if (recording->beats != NULL) {
        delineation->clean_leads = qtl_leads_new();
        delineation->beats = beats_of_table(recording->beats);
        return g_steal_pointer(&delineation);
    }
    delineation->clean_leads =
        qtl_clean_leads(recording, leads_off, delineation->source_leads, &delineation->problem);
    if (delineation->clean_leads->len > 0 &&
        !delineate_leads(delineation, settings->transform, progress, error))
        return NULL;
    if (delineation->beats == NULL)
        delineation->beats = qtl_beats_new();
    return g_steal_pointer(&delineation);
}

QtlDelineation *qtl_delineation_with_transform(const QtlDelineation *delineation, QtlTransform kind)
{
    g_return_val_if_fail(delineation->transform != NULL, NULL);
    QtlDelineation *other = delineation_new(delineation->delineator);
    other->clean_leads = g_ptr_array_ref(delineation->clean_leads);
    other->source_leads = g_array_ref(delineation->source_leads);
    other->qrs_beats = g_array_ref(delineation->qrs_beats);
    other->shapes = g_array_ref(delineation->shapes);
    measure_t_waves(other, kind);
    return other;
}
