/* The thresholds are the published ones. Departures, all listed in docs/delineation.md: marks fall
 * between samples, no rule depends on polarity, and the T window is wider at high rates. */
#include "core/beats/wavelet/wavelet-marks.h"

#include "core/dsp/excerpt.h"
#include "core/dsp/vector.h"
#include "core/dsp/wavelet.h"

#define QRS_REACH 72        /* [layout] samples to each side of the fiducial point */
#define LONGEST_T_REACH 400 /* [judgement] */
#define MAX_SAMPLES (LONGEST_T_REACH + 2 * QTL_WAVELET_MARGIN) /* [layout] */

#define T_PRESENCE 0.25F         /* [Martínez 2004] of the scale's RMS over the beat */
#define T_NEIGHBOUR (1 / 8.0F)   /* [Martínez 2004] */
#define T_THIRD_FLANK (2.5F / 8) /* [Martínez 2004] */
#define T_END_FRACTION 0.4F      /* [Martínez 2004] */
#define T_LEAST_OF_QRS 0.02F     /* [judgement] a smaller slope is noise, even with no other */

/* The transform of a stretch of one lead. Index 0 lies at `first` in the lead. */
typedef struct {
    const QtlLead *lead;
    ptrdiff_t first;
    float storage[QTL_N_SCALES][MAX_SAMPLES];
    const float *w[QTL_N_SCALES];
} Scales;

static void transform(Scales *scales, const QtlLead *lead, ptrdiff_t first, int n, size_t n_scales)
{
    float signal[MAX_SAMPLES], *outputs[QTL_N_SCALES];
    const size_t n_padded = (size_t)n + 2 * QTL_WAVELET_MARGIN;
    scales->lead = lead;
    scales->first = first;
    for (size_t k = 0; k < QTL_N_SCALES; k++) {
        outputs[k] = scales->storage[k];
        scales->w[k] = outputs[k] + QTL_WAVELET_MARGIN;
    }
    qtl_excerpt(lead->samples, lead->n_samples, first - QTL_WAVELET_MARGIN, n_padded, signal);
    qtl_bridge_gaps(signal, n_padded);
    qtl_wavelet_transform(signal, n_padded, n_scales, outputs);
}

static double time_of(const Scales *scales, double index)
{
    return qtl_clean_time_s(scales->lead, (double)scales->first + index + QTL_WAVELET_OFFSET);
}

static bool is_recorded(const QtlLead *lead, double from_s, double to_s)
{
    const double first = floor(qtl_clean_position(lead, from_s)),
                 last = ceil(qtl_clean_position(lead, to_s));
    return first >= 0 && last < (double)lead->n_samples &&
           qtl_all_finite(lead->samples + (size_t)first, (size_t)(last - first) + 1);
}

/* The tallest extremum in [first, last]; -1 when there is none. */
static int tallest_extremum(const float *w, int first, int last)
{
    int tallest = -1;
    for (int i = first; i <= last; i++)
        if (qtl_is_extremum(w, i, 0) && (tallest < 0 || fabsf(w[i]) > fabsf(w[tallest])))
            tallest = i;
    return tallest;
}

/* Going from an extremum to `limit`, the tallest extremum of the next lobe of opposite sign. */
static int opposite_extremum(const float *w, int from, int limit)
{
    const int step = limit > from ? 1 : -1;
    const float sign = copysignf(1, w[from]);
    int i = from, tallest = -1;
    while (i != limit && sign * w[i] >= 0)
        i += step;
    for (; i != limit && sign * w[i] < 0; i += step)
        if (qtl_is_extremum(w, i, 0) && (tallest < 0 || fabsf(w[i]) > fabsf(w[tallest])))
            tallest = i;
    return tallest;
}

static float height_at(const float *w, int index)
{
    return index < 0 ? 0 : fabsf(w[index]);
}

/* The first zero crossing on the way from one index to another; NAN when there is none. */
static double zero_crossing(const float *w, int from, int to)
{
    const int step = to > from ? 1 : -1;
    for (int i = from; i != to; i += step)
        if ((w[i] > 0) != (w[i + step] > 0))
            return i + step * (double)(w[i] / (w[i] - w[i + step]));
    return NAN;
}

/* Walks out from an extremum until |W| falls below a fraction of it or turns; NAN at `limit`. */
static double boundary(const float *w, int from, int limit, float fraction)
{
    const int step = limit > from ? 1 : -1;
    const float sign = copysignf(1, w[from]), threshold = fraction * sign * w[from];
    for (int i = from; i != limit; i += step) {
        const float here = sign * w[i], next = sign * w[i + step];
        if (next < threshold)
            return i + step * (double)((here - threshold) / (here - next));
        if (next > here && i != from)
            return i + qtl_vertex_offset(w[i - 1], w[i], w[i + 1]);
    }
    return NAN;
}

/* What differs between the two ends of the QRS. */
typedef struct {
    int step;
    double notch_reach_s, farthest_s;
    float extra_wave[2];                 /* least heights, against the steepest slope */
    float main_fraction, extra_fraction; /* for the boundary rule */
} QrsSide;

/* [Martínez 2004], but for the end's farthest_s, which is [judgement]. */
static const QrsSide onset_side = {-1, 0.070, 0.120, {0.06F, 0.15F}, 1 / 20.0F, 1 / 15.0F};
static const QrsSide end_side = {1, 0.130, 0.160, {0.09F, 0.18F}, 1 / 14.0F, 1 / 8.0F};

static int within_qrs(int index)
{
    return CLAMP(index, 0, 2 * QRS_REACH);
}

static double qrs_boundary(const float *w, int flank, double peak, float steepest,
                           const QrsSide *side)
{
    const int step = side->step, walk = qtl_clean_samples(0.080);
    const int notch_limit = within_qrs((int)peak + step * qtl_clean_samples(side->notch_reach_s));
    int flanks[3] = {flank};
    for (int i = flank; (notch_limit - i) * step > 0; i += step)
        if (qtl_is_extremum(w, i, 0) && (w[i] > 0) == (w[flank] > 0) &&
            fabsf(w[i]) > 0.2F * steepest)
            flanks[0] = i;

    int n_flanks = 1;
    for (; n_flanks < 3; n_flanks++) {
        const int inner = flanks[n_flanks - 1];
        const int outer = opposite_extremum(w, inner, within_qrs(inner + step * walk));
        if (height_at(w, outer) <= side->extra_wave[n_flanks - 1] * steepest)
            break;
        flanks[n_flanks] = outer;
    }
    /* A wave that puts the boundary too far out is given up for the next one inwards. */
    for (int k = n_flanks - 1;; k--) {
        const int limit = within_qrs(flanks[k] + step * walk);
        const double found =
            boundary(w, flanks[k], limit, k == 0 ? side->main_fraction : side->extra_fraction);
        if (k == 0)
            return isnan(found) ? limit : found;
        if (fabs(found - peak) < side->farthest_s * QTL_CLEAN_RATE_HZ)
            return found;
    }
}

QtlQrsMarks qtl_wavelet_qrs(const QtlLead *lead, double time_s)
{
    QtlQrsMarks marks = {NAN, NAN, NAN};
    Scales scales;
    transform(&scales, lead, lrint(qtl_clean_position(lead, time_s)) - QRS_REACH, 2 * QRS_REACH + 1,
              2);
    const float *w = scales.w[1];
    const int reach = qtl_clean_samples(0.100);
    const int steepest = tallest_extremum(w, QRS_REACH - reach, QRS_REACH + reach);
    if (steepest < 0)
        return marks;
    const int before = opposite_extremum(w, steepest, steepest - reach);
    const int after = opposite_extremum(w, steepest, steepest + reach);
    const int partner = height_at(w, before) >= height_at(w, after) ? before : after;
    if (partner < 0)
        return marks;

    const double peak = zero_crossing(w, steepest, partner);
    const double onset_s = time_of(
        &scales, qrs_boundary(w, MIN(steepest, partner), peak, fabsf(w[steepest]), &onset_side));
    marks.peak_s = time_of(&scales, peak);
    marks.onset_s = is_recorded(lead, onset_s - 0.010, marks.peak_s) ? onset_s : NAN;
    marks.end_s = time_of(
        &scales, qrs_boundary(w, MAX(steepest, partner), peak, fabsf(w[steepest]), &end_side));
    return marks;
}

/* Indices after the fiducial point. */
typedef struct {
    int first, last; /* between which the T wave's flanks are sought */
    int limit;       /* which its end must not reach */
    int n_beat;
} TWindow;

static TWindow t_window(double qrs_end_s, double usual_rr_s, double next_rr_s)
{
    const double running_s = isfinite(usual_rr_s)  ? usual_rr_s
                             : isfinite(next_rr_s) ? next_rr_s
                                                   : 1;
    const double rr_s =
        fmin(isfinite(next_rr_s) ? next_rr_s : running_s, LONGEST_T_REACH / QTL_CLEAN_RATE_HZ);
    const double last_s = fmin(0.6 * fmax(running_s, 1), rr_s - fmin(0.240, 0.36 * rr_s));
    return (TWindow){
        .first =
            qtl_clean_samples(fmax(fmin(0.100, 0.25 * rr_s), fmin(qrs_end_s + 0.020, 0.4 * rr_s))),
        .last = qtl_clean_samples(last_s),
        .limit = qtl_clean_samples(fmin(last_s + 0.120, rr_s - 0.070)),
        .n_beat = qtl_clean_samples(rr_s),
    };
}

/* The T wave's last flank, and the one before it or -1. Returns false when there is no T wave. */
static bool find_t_flanks(const float *w, TWindow window, float least, int *last, int *before_last)
{
    const int main = tallest_extremum(w, window.first, window.last);
    const float rms = sqrtf(qtl_dot(w, w, (size_t)window.n_beat) / (float)window.n_beat);
    if (height_at(w, main) <= fmaxf(T_PRESENCE * rms, least))
        return false;
    const int reach = qtl_clean_samples(0.200);
    const int before = opposite_extremum(w, main, MAX(main - reach, window.first - 1));
    const int after = opposite_extremum(w, main, MIN(main + reach, window.last + 1));
    const float early = height_at(w, before) / fabsf(w[main]),
                late = height_at(w, after) / fabsf(w[main]);
    const bool has_after = late >= T_NEIGHBOUR && (late >= early || late >= T_THIRD_FLANK);
    *last = has_after ? after : main;
    *before_last = has_after ? main : early >= T_NEIGHBOUR ? before : -1;
    return true;
}

/* From how far the last flank stands above the fine-scale noise round it. */
static float t_confidence(const Scales *scales, TWindow window, float height)
{
    const float *fine = scales->w[0] + window.first;
    const size_t n = (size_t)(window.last - window.first);
    float roughness = 0;
    for (size_t i = 0; i < n; i++)
        roughness += (fine[i + 1] - fine[i]) * (fine[i + 1] - fine[i]);
    return height * height / (height * height + 100 * roughness / (float)n);
}

QtlTMarks qtl_wavelet_t(const QtlLead *lead, double time_s, double usual_rr_s, double next_rr_s)
{
    QtlTMarks marks = {NAN, NAN, QTL_BEAT_T_CLIPPED, 0};
    const TWindow window =
        t_window(qtl_wavelet_qrs(lead, time_s).end_s - time_s, usual_rr_s, next_rr_s);
    if (window.last - window.first < qtl_clean_samples(0.050))
        return marks;
    if (!is_recorded(lead, time_s, time_s + window.last / QTL_CLEAN_RATE_HZ)) {
        marks.status = QTL_BEAT_IN_GAP;
        return marks;
    }
    Scales scales;
    transform(&scales, lead, lrint(qtl_clean_position(lead, time_s)), window.n_beat, QTL_N_SCALES);
    const float least =
        T_LEAST_OF_QRS * height_at(scales.w[3], tallest_extremum(scales.w[3], 0, window.first));

    int last = -1, before_last = -1;
    size_t scale = 3;
    while (scale < QTL_N_SCALES &&
           !find_t_flanks(scales.w[scale], window, least, &last, &before_last))
        scale++;
    if (scale == QTL_N_SCALES) {
        marks.status = QTL_BEAT_T_FLAT;
        return marks;
    }
    const float *w = scales.w[scale];
    const int limit = MIN(window.limit, last + qtl_clean_samples(0.120));
    const double end_s =
        limit > last ? time_of(&scales, boundary(w, last, limit, T_END_FRACTION)) : NAN;
    /* A lone flank that the signal takes back just after the window is the T wave's first. */
    const int beyond =
        before_last < 0
            ? opposite_extremum(w, last, MIN(last + qtl_clean_samples(0.200), window.n_beat - 2))
            : -1;
    if (isnan(end_s) || (beyond > window.last && fabsf(w[beyond]) > fabsf(w[last]) / 2))
        return marks;
    if (!is_recorded(lead, time_s, end_s + 0.020)) {
        marks.status = QTL_BEAT_IN_GAP;
        return marks;
    }
    const int peak_limit = before_last >= 0 ? before_last : window.first - 1;
    const double peak = zero_crossing(scales.w[2], last, peak_limit);
    return (QtlTMarks){time_of(&scales, isnan(peak) ? zero_crossing(w, last, peak_limit) : peak),
                       end_s, QTL_BEAT_OK, t_confidence(&scales, window, fabsf(w[last]))};
}
