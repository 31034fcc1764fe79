/* Each sign is divided by the size at which it alone would make the odds even, and squared. */
#include "core/beats/tracked/t-doubt.h"

#include "core/beats/wavelet/wavelet-marks.h"
#include "core/dsp/excerpt.h"
#include "core/dsp/parallel.h"
#include "core/dsp/robust.h"

#define WAVELET_EARLIER_S 0.008 /* [tuned] its usual distance from the tracked T end */
#define WAVELET_APART_S 0.032   /* [tuned] */
#define LEADS_APART_S 0.060     /* [tuned] */
#define FARTHEST_LEAD_S 0.100   /* [judgement] a lead on another wave counts as this far */
#define RIVAL_ODDS 0.45         /* [tuned] */
#define USUAL_TAIL_S 0.055      /* [tuned] from the steepest point to the end */
#define LONG_TAIL_S 0.080       /* [tuned] beyond that */
#define LOW_HEIGHT 1.5          /* [tuned] against the least that counts as a wave */
#define OTHER_POLARITY 2.0      /* [judgement] the odds, where the recording's is the other one */
#define TALL_HEIGHT 20.0F       /* [judgement] a taller wave has no more say in that */
#define STRIDE 4                /* [judgement] templates between second opinions, which are slow */
#define REACH 3                 /* [judgement] templates */
#define BATCH 16                /* [layout] */

typedef struct {
    const QtlEnsemble *ensemble;
    const QtlLeadTransform *transform;
    const QtlTemplateMarks *marks;
    double *odds; /* for every STRIDE templates */
} Work;

static bool has_flank(const QtlTemplateMarks *marks)
{
    return marks->status == QTL_BEAT_OK || marks->status == QTL_BEAT_T_MERGED;
}

static double squared(double value)
{
    return isnan(value) ? 0 : value * value;
}

/* From QRS onset; NAN where that delineator finds none. */
static double wavelet_end_s(const Work *work, size_t index)
{
    const QtlEnsemble *ensemble = work->ensemble;
    const QtlTemplate *template = &ensemble->templates[index];
    double weights[QTL_MAX_CLEAN_LEADS] = {0};
    qtl_lead_transform_weights(work->transform, work->marks[index].trace, template->time_s,
                               weights);
    float wave[QTL_MAX_TEMPLATE], padded[QTL_MAX_EXCERPT];
    qtl_project_template(ensemble, template, weights, wave);
    qtl_excerpt(wave, QTL_MAX_TEMPLATE, 0, QTL_MAX_EXCERPT, padded);
    const QtlLead lead = {
        .rate_hz = QTL_CLEAN_RATE_HZ, .n_samples = QTL_MAX_EXCERPT, .samples = padded};
    const QtlTMarks marks = qtl_wavelet_t(&lead, ensemble->spec.before / QTL_CLEAN_RATE_HZ,
                                          template->next_rr_s, template->next_rr_s);
    return marks.end_s - work->marks[index].onset / QTL_CLEAN_RATE_HZ;
}

/* The mean distance of the leads' own T ends from the mark, each lead counting by its height. */
static double leads_apart_s(const Work *work, size_t index)
{
    const QtlEnsemble *ensemble = work->ensemble;
    const QtlTemplate *template = &ensemble->templates[index];
    double heights = 0, sum_s = 0;
    for (size_t l = 0; l < ensemble->leads->len; l++) {
        QtlFlanks found;
        qtl_find_flanks(qtl_template_lead(ensemble, template, l), QTL_MAX_TEMPLATE,
                        work->marks[index].onset, template->next_rr_s, &found);
        if (found.n == 0)
            continue;
        const double apart_s = fabs(found.flanks[0].end_s - work->marks[index].flank.end_s);
        heights += fabsf(found.flanks[0].height);
        sum_s += fabsf(found.flanks[0].height) * fmin(apart_s, FARTHEST_LEAD_S);
    }
    return sum_s / heights;
}

static void ask_second_opinions(size_t step, void *data)
{
    const Work *work = data;
    const size_t index = step * STRIDE;
    const QtlTemplateMarks *marks = &work->marks[index];
    work->odds[step] = NAN;
    if (!has_flank(marks))
        return;
    const double apart_s = wavelet_end_s(work, index) + WAVELET_EARLIER_S - marks->flank.end_s;
    work->odds[step] =
        squared(apart_s / WAVELET_APART_S) + squared(leads_apart_s(work, index) / LEADS_APART_S);
}

static double own_odds(const QtlTemplateMarks *marks)
{
    const double tail_s = marks->flank.end_s - marks->flank.steepest_s;
    return squared(marks->rival_odds / RIVAL_ODDS) +
           squared(fmax(tail_s - USUAL_TAIL_S, 0) / LONG_TAIL_S) +
           squared(LOW_HEIGHT / marks->flank.height);
}

double *qtl_wave_doubts(const QtlEnsemble *ensemble, const QtlLeadTransform *transform,
                        const QtlTemplateMarks *marks)
{
    const size_t n = ensemble->n_templates, n_steps = (n + STRIDE - 1) / STRIDE;
    g_autofree double *opinions = g_new(double, n_steps);
    qtl_parallel_for(n_steps, BATCH, ask_second_opinions,
                     &(Work){ensemble, transform, marks, opinions});
    g_autofree double *own = g_new(double, n);
    float polarities[QTL_MAX_CLEAN_LEADS] = {0};
    for (size_t k = 0; k < n; k++) {
        own[k] = has_flank(&marks[k]) ? own_odds(&marks[k]) : NAN;
        if (has_flank(&marks[k]))
            polarities[marks[k].trace] += CLAMP(marks[k].flank.height, -TALL_HEIGHT, TALL_HEIGHT);
    }
    double *odds = qtl_running_quantile(own, n, REACH, 0.5);
    for (size_t k = 0; k < n; k++) {
        const size_t step = MIN((k + STRIDE / 2) / STRIDE, n_steps - 1);
        odds[k] += fmax(qtl_quantile_around(opinions, n_steps, step, 1, 0.5), 0);
        if (marks[k].flank.height * polarities[marks[k].trace] < 0)
            odds[k] += OTHER_POLARITY;
    }
    return odds;
}
