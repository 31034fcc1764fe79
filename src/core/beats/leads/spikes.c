#include "core/beats/leads/spikes.h"

#include "core/dsp/excerpt.h"
#include "core/dsp/robust.h"
#include "core/dsp/vector.h"

#define LOWEST_RATE_HZ 240.0 /* [judgement] */
#define REACH_S 0.009        /* [judgement] to each side: a pulse of 2 ms, as recorders widen it */
#define BESIDE_S 0.008       /* [judgement] */
#define CALM_SHARE 0.25F     /* [judgement] of its height, that the signal may move beside it */
/* No R wave makes 55 % of its height in 2 ms, or 85 % in 4 ms. */
#define EDGE_S 0.002                               /* [physiology] */
#define EDGE_SHARE(step_s) (0.25 + 150 * (step_s)) /* [physiology] */
#define CORE_SHARE 0.1F     /* [judgement] of its height, down to which it is cut out */
#define LEAST_SHARE 0.35F   /* [judgement] of the lead's usual range */
#define LEAST_NOISES 12.0F  /* [judgement] against the mean change from sample to sample */
#define NOISE_REACH_S 0.100 /* [judgement] */
#define RANGE_WINDOW_S 2.0  /* [physiology] holds a beat */
#define RANGE_WINDOWS 15    /* [judgement] */
#define FEWEST_SPIKES 4     /* [judgement] */
#define PACED_PER_S 0.05    /* [judgement] */
#define LENIENCE 0.5F       /* [judgement] */
#define SHARP_SHARE 0.35    /* [judgement] */
#define CHUNK 64            /* [layout] */

static float usual_range(const QtlLead *lead)
{
    const size_t length = MIN(lead->n_samples, (size_t)(RANGE_WINDOW_S * lead->rate_hz));
    double ranges[RANGE_WINDOWS];
    for (size_t w = 0; w < RANGE_WINDOWS; w++) {
        const float range = qtl_peak_to_peak(
            lead->samples + w * (lead->n_samples - length) / (RANGE_WINDOWS - 1), length);
        ranges[w] = range > 0 ? range : NAN;
    }
    return (float)qtl_median_in_place(ranges, RANGE_WINDOWS);
}

/* Lengths are in samples. */
typedef struct {
    ptrdiff_t reach, beside, edge, noise_reach;
    float least_height, calm_share, edge_share;
} Rule;

/* How far x[0] stands out from both of its shoulders, if it does so in the same direction. */
static inline float height_at(const float *x, ptrdiff_t reach)
{
    const float before = x[0] - x[-reach], after = x[0] - x[reach];
    return 0.5F * (fabsf(before + after) - fabsf(before - after));
}

static inline bool stands_alone(const float *x, Rule rule)
{
    const float height = height_at(x, rule.reach), calm = rule.calm_share * height;
    return (height > rule.least_height) &
           (fabsf(x[-rule.reach] - x[-rule.reach - rule.beside]) < calm) &
           (fabsf(x[rule.reach] - x[rule.reach + rule.beside]) < calm);
}

QTL_VECTORISED
static bool any_stands_alone(const float *x, Rule rule)
{
    int count = 0;
    for (ptrdiff_t i = 0; i < CHUNK; i++)
        count += stands_alone(x + i, rule);
    return count > 0;
}

/* Muscle noise has spikes too, but not in calm. One side is enough: a QRS may be on the other. */
static bool rises_above_noise(const float *x, Rule rule)
{
    float before = 0, after = 0;
    for (ptrdiff_t i = rule.reach; i < rule.noise_reach; i++) {
        before += fabsf(x[-i] - x[-i - 1]);
        after += fabsf(x[i] - x[i + 1]);
    }
    return height_at(x, rule.reach) * (float)(rule.noise_reach - rule.reach) >
           LEAST_NOISES * fminf(before, after);
}

static bool has_abrupt_edge(const float *x, Rule rule)
{
    for (ptrdiff_t i = -rule.reach; i + rule.edge <= rule.reach; i++)
        if (fabsf(x[i + rule.edge] - x[i]) > rule.edge_share * height_at(x, rule.reach))
            return true;
    return false;
}

static QtlGap core_of(const float *samples, size_t tip, size_t reach)
{
    const float level = CORE_SHARE * height_at(samples + tip, (ptrdiff_t)reach);
    QtlGap core = {tip - reach + 1, tip + reach};
    while (core.first < tip && fabsf(samples[core.first] - samples[tip - reach]) < level)
        core.first++;
    while (core.end > tip + 1 && fabsf(samples[core.end - 1] - samples[tip + reach]) < level)
        core.end--;
    return core;
}

static void find_by_rule(const QtlLead *lead, Rule rule, GArray *spikes)
{
    const size_t margin = (size_t)rule.noise_reach;
    size_t taken = 0;
    for (size_t first = margin; first + CHUNK + margin < lead->n_samples; first += CHUNK) {
        if (!any_stands_alone(lead->samples + first, rule))
            continue;
        for (size_t i = first; i < first + CHUNK; i++) {
            const float *x = lead->samples + i;
            if (i < taken || !stands_alone(x, rule) || !has_abrupt_edge(x, rule) ||
                !rises_above_noise(x, rule))
                continue;
            const QtlGap core = core_of(lead->samples, i, (size_t)rule.reach);
            g_array_append_val(spikes, core);
            taken = core.end + (size_t)rule.reach;
        }
    }
}

/* Cutting a wave from some beats only would part them into two shapes. So a strict rule decides
 * whether the lead is paced, and a lenient one then finds every spike. Where most pass only the
 * lenient rule, the recorder has widened them, and they are as steady as any wave. */
size_t qtl_find_spikes(const QtlLead *lead, GArray *spikes)
{
    if (lead->rate_hz < LOWEST_RATE_HZ)
        return 0;
    Rule rule = {.reach = lrint(REACH_S * lead->rate_hz),
                 .beside = lrint(BESIDE_S * lead->rate_hz),
                 .edge = MAX(1, lrint(EDGE_S * lead->rate_hz)),
                 .noise_reach = lrint(NOISE_REACH_S * lead->rate_hz),
                 .least_height = LEAST_SHARE * usual_range(lead),
                 .calm_share = CALM_SHARE};
    rule.edge_share = (float)EDGE_SHARE((double)rule.edge / lead->rate_hz);
    find_by_rule(lead, rule, spikes);
    const size_t n_sharp = spikes->len;
    g_array_set_size(spikes, 0);
    if ((double)n_sharp < fmax(FEWEST_SPIKES, PACED_PER_S * qtl_span_length_s(qtl_lead_span(lead))))
        return 0;
    rule.least_height *= LENIENCE;
    rule.edge_share *= LENIENCE;
    rule.calm_share /= LENIENCE;
    find_by_rule(lead, rule, spikes);
    const size_t n_found = spikes->len;
    if ((double)n_sharp < SHARP_SHARE * (double)n_found)
        g_array_set_size(spikes, 0);
    return n_found;
}
