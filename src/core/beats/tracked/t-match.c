/* Least squares for one delay shared by the leads, by Gauss-Newton steps. Each lead has its own
 * level, tilt and gain, which take up wander and breathing, and counts by its inverse noise. */
#include "core/beats/tracked/t-match.h"

#include "core/dsp/excerpt.h"
#include "core/dsp/vector.h"

#define SMOOTHING 1.5          /* [tuned] samples */
#define SHORTEST_WINDOW 12     /* [judgement] */
#define MOST_STEPS 5           /* [judgement] */
#define LARGEST_STEP 5.0       /* [judgement] samples */
#define MOST_END_RATIO 1.6     /* [tuned] */
#define SMALL_STEP 0.3         /* [judgement] */
#define LARGEST_DELAY 20.0     /* [judgement] */
#define NOISE_CORRELATION 12.0 /* [tuned] noise is not white: this many samples err together */

/* Where a lead of the wave to be matched lies. */
typedef struct {
    const float *samples;
    size_t n_samples;
    double origin; /* the position that answers to the template's first sample */
    float noise;
} Source;

QTL_VECTORISED
static void remove_level_and_tilt(float *values, int n)
{
    float ramp[QTL_MAX_T_WINDOW], ones[QTL_MAX_T_WINDOW];
    for (int i = 0; i < n; i++) {
        ramp[i] = (float)i - 0.5F * (float)(n - 1);
        ones[i] = 1;
    }
    const float level = qtl_dot(values, ones, (size_t)n) / (float)n;
    const float tilt = qtl_dot(values, ramp, (size_t)n) * 12 / (float)(n * (n * n - 1));
    for (int i = 0; i < n; i++)
        values[i] -= level + tilt * ramp[i];
}

void qtl_t_matcher_init(QtlTMatcher *matcher, const QtlEnsemble *ensemble,
                        const QtlTemplate *template, double pivot, double from, double to,
                        double end)
{
    const int n_samples = ensemble->spec.length;
    const int last = CLAMP((int)lrint(to), SHORTEST_WINDOW, n_samples - 1);
    const int n = matcher->length =
        CLAMP(last + 1 - (int)lrint(from), SHORTEST_WINDOW, MIN(QTL_MAX_T_WINDOW, last));
    matcher->first = last + 1 - n;
    matcher->n_leads = ensemble->leads->len;

    double moved = 0, stretched = 0;
    for (size_t l = 0; l < matcher->n_leads; l++) {
        float smooth[QTL_MAX_TEMPLATE], slope[QTL_MAX_TEMPLATE], stretch[QTL_MAX_T_WINDOW];
        float *shape = matcher->leads[l].shape, *derivative = matcher->leads[l].derivative;
        qtl_smooth(qtl_template_lead(ensemble, template, l), (size_t)n_samples, SMOOTHING, smooth);
        qtl_slope(smooth, (size_t)n_samples, slope);
        for (int i = 0; i < n; i++) {
            shape[i] = qtl_template_lead(ensemble, template, l)[matcher->first + i];
            derivative[i] = -slope[matcher->first + i];
            stretch[i] = derivative[i] * (float)((matcher->first + i - pivot) / (end - pivot));
        }
        remove_level_and_tilt(shape, n);
        remove_level_and_tilt(derivative, n);
        const float size = matcher->leads[l].size = sqrtf(qtl_dot(shape, shape, (size_t)n));
        for (int i = 0; size > 0 && i < n; i++)
            shape[i] /= size;
        const float on_shape = qtl_dot(derivative, shape, (size_t)n);
        for (int i = 0; i < n; i++)
            derivative[i] -= on_shape * shape[i];
        matcher->leads[l].information = qtl_dot(derivative, derivative, (size_t)n);
        moved += matcher->leads[l].information / template->noise[l];
        stretched += qtl_dot(derivative, stretch, (size_t)n) / template->noise[l];
    }
    matcher->end_ratio = stretched > 0 ? CLAMP(moved / stretched, 1, MOST_END_RATIO) : 1;
}

QTL_VECTORISED
static QtlTMatch match(const QtlTMatcher *matcher, const Source *sources)
{
    const size_t n = (size_t)matcher->length;
    QtlTMatch result = {NAN, NAN, NAN};
    double delay = 0;
    for (int round = 0; round < MOST_STEPS; round++) {
        double gradient = 0, information = 0, gain = 0, power = 0, residual = 0;
        for (size_t l = 0; l < matcher->n_leads; l++) {
            const Source *source = &sources[l];
            const double first = source->origin + matcher->first + delay;
            if (!isfinite(source->noise) || first + (double)n > (double)source->n_samples + 2)
                continue;
            float wave[QTL_MAX_T_WINDOW];
            qtl_excerpt_between(source->samples, source->n_samples, first, n, wave);
            remove_level_and_tilt(wave, (int)n);
            const double on_derivative = qtl_dot(wave, matcher->leads[l].derivative, n),
                         size = qtl_dot(wave, matcher->leads[l].shape, n);
            const double own = matcher->leads[l].information, weight = 1 / source->noise;
            if (!isfinite(on_derivative) || !(own > 0))
                continue;
            gradient += weight * on_derivative;
            information += weight * own;
            gain += weight * size * matcher->leads[l].size;
            power += weight * matcher->leads[l].size * matcher->leads[l].size;
            residual +=
                weight * weight * own *
                fmax(qtl_dot(wave, wave, n) - size * size - on_derivative * on_derivative / own,
                     0) /
                (double)n;
        }
        if (!(information > 0))
            return (QtlTMatch){NAN, NAN, NAN};
        const double step = gradient / information / CLAMP(gain / power, 0.7, 2);
        delay =
            CLAMP(delay + CLAMP(step, -LARGEST_STEP, LARGEST_STEP), -LARGEST_DELAY, LARGEST_DELAY);
        const double unit_s = matcher->end_ratio / QTL_CLEAN_RATE_HZ;
        result = (QtlTMatch){delay * unit_s, NOISE_CORRELATION * unit_s * unit_s / information,
                             residual / information};
        if (fabs(step) < SMALL_STEP)
            break;
    }
    return result;
}

QtlTMatch qtl_t_match_template(const QtlTMatcher *matcher, const QtlEnsemble *ensemble,
                               const QtlTemplate *other)
{
    Source sources[QTL_MAX_CLEAN_LEADS] = {0};
    for (size_t l = 0; l < matcher->n_leads; l++)
        sources[l] = (Source){qtl_template_lead(ensemble, other, l), (size_t)ensemble->spec.length,
                              0, other->noise[l]};
    return match(matcher, sources);
}

QtlTMatch qtl_t_match_beat(const QtlTMatcher *matcher, const QtlEnsemble *ensemble, size_t member)
{
    Source sources[QTL_MAX_CLEAN_LEADS] = {0};
    for (size_t l = 0; l < matcher->n_leads; l++) {
        const QtlLead *lead = qtl_clean_lead(ensemble->leads, l);
        const double origin =
            qtl_clean_position(lead, qtl_ensemble_beat(ensemble, member)->time_s) -
            ensemble->spec.before;
        sources[l] = (Source){lead->samples, lead->n_samples, origin,
                              ensemble->beat_noise[member * matcher->n_leads + l]};
    }
    return match(matcher, sources);
}
