/* The wave round the corrected T end is a template. Walking outward from the source, each beat is
 * searched for it near where the last beats had it, so the search follows QT through a change of
 * heart rate and ignores the marks being replaced. The template itself never changes, or errors
 * would add up along the walk. One beat's match is noisier than a tracked mark, so a mark that only
 * needs the source's own small correction gets that instead. */
#include "core/review/carry.h"

#include "core/dsp/excerpt.h"
#include "core/dsp/robust.h"

#include <gsl/gsl_statistics_double.h>

#define STEP_S 0.002
#define STEPS_BEFORE_END 70
#define TEMPLATE_STEPS 85
#define SEARCH_STEPS 14
#define TEMPLATE_NEIGHBOURS 2
#define LEAST_CORRELATION 0.8
#define MEMORY_BEATS 7
#define SAME_WAVE_SHIFT_S 0.040
#define AGREEMENT_S 0.020

/* The trace from `from_s` on, at STEP_S; false where a sample is missing. */
static bool resample(const QtlLead *lead, double from_s, double *out, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double position = (from_s + (double)i * STEP_S - lead->start_s) * lead->rate_hz;
        if (!(position >= 0 && position + 1 < (double)lead->n_samples))
            return false;
        const float *pair = &lead->samples[(size_t)position];
        out[i] = pair[0] + (position - floor(position)) * (pair[1] - pair[0]);
        if (isnan(out[i]))
            return false;
    }
    return true;
}

static bool can_take_t_end(const QtlBeat *beat)
{
    return beat->status != QTL_BEAT_ECTOPIC && beat->status != QTL_BEAT_REJECTED &&
           beat->status != QTL_BEAT_EXCLUDED && beat->status != QTL_BEAT_IN_GAP;
}

/* The median of the source and its nearest neighbours, since one beat at peak exercise is mostly
 * noise, and a mean would take in a neighbour's artefact. */
static void make_template(const QtlCarry *carry, double offset_s, double *shape)
{
    double waves[2 * TEMPLATE_NEIGHBOURS + 1][TEMPLATE_STEPS];
    size_t count = 0;
    const size_t first = carry->source - MIN(carry->source, TEMPLATE_NEIGHBOURS);
    for (size_t k = first; k <= carry->source + TEMPLATE_NEIGHBOURS && k < carry->beats->len; k++) {
        const QtlBeat *beat = qtl_beats_at(carry->beats, k);
        if ((k != carry->source && !can_take_t_end(beat)) ||
            !resample(carry->lead, beat->time_s + offset_s - STEPS_BEFORE_END * STEP_S,
                      waves[count], TEMPLATE_STEPS))
            continue;
        const double level = gsl_stats_mean(waves[count], 1, TEMPLATE_STEPS);
        for (size_t i = 0; i < TEMPLATE_STEPS; i++)
            waves[count][i] -= level;
        count++;
    }
    for (size_t i = 0; i < TEMPLATE_STEPS && count > 0; i++)
        shape[i] = gsl_stats_median(&waves[0][i], TEMPLATE_STEPS, count);
}

/* Where the template's T end falls, near `expected_s`; NAN when the beat does not resemble it. */
static double match_template(const QtlLead *lead, const double *shape, double expected_s)
{
    double wave[TEMPLATE_STEPS + 2 * SEARCH_STEPS];
    if (!resample(lead, expected_s - (STEPS_BEFORE_END + SEARCH_STEPS) * STEP_S, wave,
                  G_N_ELEMENTS(wave)))
        return NAN;
    double scores[2 * SEARCH_STEPS + 1];
    for (size_t i = 0; i < G_N_ELEMENTS(scores); i++)
        scores[i] = gsl_stats_correlation(shape, 1, wave + i, 1, TEMPLATE_STEPS);
    const size_t best = gsl_stats_max_index(scores, 1, G_N_ELEMENTS(scores));
    if (best == 0 || best + 1 == G_N_ELEMENTS(scores) || !(scores[best] >= LEAST_CORRELATION))
        return NAN;
    const double between = qtl_vertex_offset(scores[best - 1], scores[best], scores[best + 1]);
    return expected_s + ((double)best - SEARCH_STEPS + between) * STEP_S;
}

/* With no trace, a beat is similar when the same shift brings it in line with the last ones. */
static double match_shift(const QtlBeat *beat, double shift_s, double expected_s)
{
    const double shifted_s = qtl_beat_mark_s(beat, QTL_EDITED_T_END) + shift_s;
    return fabs(shifted_s - expected_s) < 0.5 * fabs(shift_s) ? shifted_s : NAN;
}

static void move_t_end(const QtlCarry *carry, const QtlBeat *beat, double matched_s,
                       double expected_s, QtlEdits *edits, QtlCarryCounts *counts)
{
    const QtlBeat *unedited =
        qtl_beats_at(carry->unedited, qtl_beats_nearest(carry->unedited, beat->time_s));
    const double shifted_s = qtl_beat_mark_s(unedited, QTL_EDITED_T_END) + carry->shift_s;
    const bool keeps_its_wave =
        fabs(carry->shift_s) <= SAME_WAVE_SHIFT_S && fabs(shifted_s - expected_s) <= AGREEMENT_S;
    const double t_end_s = keeps_its_wave ? shifted_s : matched_s;
    if (t_end_s == qtl_beat_mark_s(beat, QTL_EDITED_T_END)) {
        counts->agreeing++;
        return;
    }
    qtl_edits_set_mark(edits, beat, QTL_EDITED_T_END, t_end_s);
    counts->changed++;
}

static void walk(const QtlCarry *carry, const double *shape, double offset_s, int direction,
                 QtlEdits *edits, QtlCarryCounts *counts)
{
    double recent_s[MEMORY_BEATS];
    for (size_t i = 0; i < MEMORY_BEATS; i++)
        recent_s[i] = offset_s;
    size_t n_matched = 0;

    /* An index below zero wraps round, and so ends the loop too. */
    for (size_t k = carry->source + direction; k < carry->beats->len; k += direction) {
        const QtlBeat *beat = qtl_beats_at(carry->beats, k);
        if (direction > 0 ? beat->time_s > carry->stretch.to_s
                          : beat->time_s < carry->stretch.from_s)
            break;
        if (!can_take_t_end(beat))
            continue;
        const double expected_s = beat->time_s + qtl_quantile(recent_s, MEMORY_BEATS, 0.5);
        const double t_end_s = carry->lead != NULL ? match_template(carry->lead, shape, expected_s)
                                                   : match_shift(beat, carry->shift_s, expected_s);
        if (!isnan(t_end_s))
            recent_s[n_matched++ % MEMORY_BEATS] = t_end_s - beat->time_s;
        if (!qtl_span_contains(carry->stretch, beat->time_s))
            continue;
        if (isnan(t_end_s))
            counts->unlike++;
        else
            move_t_end(carry, beat, t_end_s, expected_s, edits, counts);
    }
}

QtlCarryCounts qtl_carry_t_end(const QtlCarry *carry, QtlEdits *edits)
{
    QtlCarryCounts counts = {0};
    const QtlBeat *source = qtl_beats_at(carry->beats, carry->source);
    const double offset_s = qtl_beat_mark_s(source, QTL_EDITED_T_END) - source->time_s;
    if (isnan(offset_s) || carry->unedited->len == 0)
        return counts;
    double shape[TEMPLATE_STEPS] = {0};
    if (carry->lead != NULL)
        make_template(carry, offset_s, shape);
    walk(carry, shape, offset_s, 1, edits, &counts);
    walk(carry, shape, offset_s, -1, edits, &counts);
    return counts;
}
