/* The leads are played at twice their speed, which gives such a QRS the usual width. */
#include "core/beats/detect/wide.h"

#include "core/beats/detect/contact.h"
#include "core/beats/detect/detect.h"
#include "core/beats/detect/qrs-beats.h"

#define SPEED 2          /* [physiology] */
#define LEAST_SHARE 0.7  /* [judgement] of the recording */
#define LONGEST_RR_S 2.0 /* [judgement] */
#define LEAST_RR_S 0.5   /* [physiology] faster waves of that width are steps, or a fibrillation */

static GPtrArray *speed_up(const GPtrArray *leads)
{
    GPtrArray *fast = qtl_leads_new();
    for (size_t l = 0; l < leads->len; l++) {
        const QtlLead *lead = qtl_clean_lead(leads, l);
        QtlLead *copy =
            qtl_lead_new(lead->name, lead->unit, lead->rate_hz, lead->n_samples / SPEED);
        for (size_t i = 0; i < copy->n_samples; i++)
            copy->samples[i] = 0.5F * (lead->samples[SPEED * i] + lead->samples[SPEED * i + 1]);
        g_ptr_array_add(fast, copy);
    }
    return fast;
}

QtlBeats *qtl_find_wide_beats(const GPtrArray *leads, GArray **shapes)
{
    g_autoptr(GPtrArray) fast = speed_up(leads);
    g_autoptr(QtlActivity) activity = qtl_activity_new(fast);
    g_autoptr(GArray) gaps = qtl_common_gaps(fast);
    g_autoptr(GArray) times_s = qtl_detect_tracked(activity);
    *shapes = qtl_sort_by_shape(activity, times_s);
    qtl_drop_beats_without_contact(activity, times_s, *shapes, gaps);
    QtlBeats *beats = qtl_qrs_beats(fast, times_s, *shapes, gaps);

    const QtlSpan recorded = qtl_lead_span(qtl_clean_lead(leads, 0));
    double covered_s = 0;
    for (size_t i = 0; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        beat->time_s = recorded.from_s + SPEED * beat->time_s;
        beat->qrs_onset_s = recorded.from_s + SPEED * beat->qrs_onset_s;
        beat->rr_s *= SPEED;
        covered_s += beat->rr_s > LEAST_RR_S && beat->rr_s < LONGEST_RR_S ? beat->rr_s : 0;
    }
    if (covered_s < LEAST_SHARE * qtl_span_length_s(recorded)) {
        g_array_set_size(beats, 0);
        g_array_set_size(*shapes, 0);
    }
    return beats;
}
