/* Three measures of QT, each used on the time scale at which it is best:
 * - the end of a template's last flank defines QT, but is noisy, so it is trusted over a minute;
 * - matching each template with the next gives the changes within that minute;
 * - matching each beat with its template gives the changes from beat to beat.
 * Every average reaches as far forwards as backwards. */
#include "core/beats/track-t.h"

#include "core/beats/multilead.h"
#include "core/beats/t-chain.h"
#include "core/beats/t-flank.h"
#include "core/beats/t-match.h"
#include "core/beats/wavelet-beats.h"
#include "core/dsp/denoise.h"
#include "core/dsp/parallel.h"
#include "core/dsp/robust.h"
#include "core/dsp/vector.h"

#define BEFORE 24
#define LENGTH QTL_MAX_TEMPLATE
#define QRS_SAMPLES 48
#define USUAL_ONSET_S 0.045
#define ENOUGH_SNR 3000.0
#define BATCH 16

#define STRETCH_FROM_S 0.080 /* after QRS onset */
#define LATEST_END_OF_PEAK 1.4
#define LONGEST_PR_S 0.21 /* at an RR of 1 s; it scales with the square root */
#define WINDOW_TAIL_S 0.020
#define FAILED_LEAD_NOISE 100.0 /* in power, against the quietest lead */
#define DROWNING_NOISE 0.002    /* in power, against the T wave's range */
#define FLAT_OF_QRS 0.008F
#define FLAT_SDS 2.0F
#define MERGED_GAP_S 0.050 /* a flank that ends this near the next QRS is not the T wave's alone   \
                            */
#define CLEAR_GAP_S 0.100
#define P_WAVE_DOUBT_S 0.015
#define CARRYING_DOUBT 1e-4 /* seconds of QT for each second that it is carried by matching alone  \
                             */
#define MISFIT_REACH 4      /* beats */
#define LEAST_VARIANCE_S2 1e-9
#define ENOUGH_SD_S 0.001
#define DENOISE_REACH_S 15.0
#define NOISY_BEAT_SD_S 0.040
#define NOISY_QT_SD_S 0.015
#define HALF_CONFIDENCE_SD_S 0.005

typedef struct {
    const GPtrArray *leads;
    const QtlLeadTransform *transform;
    const QtlBeats *qrs_beats;
    QtlBeats *beats;
} Work;

/* What is known of one template. Times are from QRS onset. */
typedef struct {
    double onset; /* in samples of the template */
    QtlFlank flank;
    QtlBeatStatus status;
    bool lacks_a_lead;               /* so its mark is not that of the usual TL1 */
    double to_next_s, to_previous_s; /* how much later their T waves end */
    double qt_s, qt_doubt_s;
} Node;

typedef struct {
    const QtlEnsemble *ensemble;
    const QtlLeadTransform *transform;
    Node *nodes;
    QtlTMatch *matches; /* for each member */
    size_t trace;       /* the transformed lead in hand */
    QtlFlanks *flanks;  /* on it, for each node */
} Track;

static double template_onset(const QtlEnsemble *ensemble, const QtlTemplate *template)
{
    double sum_s = 0, n = 0;
    for (size_t m = template->first; m < template->end; m++) {
        const QtlBeat *beat = qtl_ensemble_beat(ensemble, m);
        if (isfinite(beat->qrs_onset_s)) {
            sum_s += beat->time_s - beat->qrs_onset_s;
            n++;
        }
    }
    return BEFORE - (n > 0 ? sum_s / n : USUAL_ONSET_S) * QTL_CLEAN_RATE_HZ;
}

static float range_of(const float *values, size_t n)
{
    float low = 0, high = 0;
    for (size_t i = 0; i < n; i++) {
        low = MIN(low, values[i]);
        high = MAX(high, values[i]);
    }
    return high - low;
}

/* Takes the weight from each lead that is missing, or that alone would drown the T wave in noise.
 * Returns whether there was one. */
static bool drop_failed_leads(const QtlEnsemble *ensemble, const QtlTemplate *template,
                              double *weights)
{
    size_t quietest = 0;
    double size = 0;
    for (size_t l = 0; l < ensemble->leads->len; l++) {
        quietest = template->noise[l] < template->noise[quietest] ? l : quietest;
        size += pow(weights[l] * range_of(qtl_template_lead(ensemble, template, l) + QRS_SAMPLES,
                                          LENGTH / 3),
                    2);
    }
    bool has_failed = false;
    for (size_t l = 0; l < ensemble->leads->len; l++) {
        const double noise = template->noise[l];
        if (weights[l] != 0 &&
            (isinf(noise) || (noise > FAILED_LEAD_NOISE * template->noise[quietest] &&
                              weights[l] * weights[l] * noise > DROWNING_NOISE * size))) {
            weights[l] = 0;
            has_failed = true;
        }
    }
    return has_failed;
}

/* Returns the height below which a flank of this weighted sum is no wave. */
static float project(const QtlEnsemble *ensemble, const QtlTemplate *template,
                     const double *weights, float *wave)
{
    double noise = 0, qrs = 0;
    memset(wave, 0, LENGTH * sizeof *wave);
    for (size_t l = 0; l < ensemble->leads->len; l++) {
        if (weights[l] == 0)
            continue;
        const float *lead = qtl_template_lead(ensemble, template, l);
        qtl_add_scaled(lead, LENGTH, (float)weights[l], wave);
        noise += weights[l] * weights[l] * template->noise[l];
        qrs += pow(weights[l] * range_of(lead, QRS_SAMPLES), 2);
    }
    return fmaxf(FLAT_SDS * (float)sqrt(noise), FLAT_OF_QRS * (float)sqrt(qrs));
}

static void find_flanks(size_t index, void *data)
{
    const Track *track = data;
    const QtlTemplate *template = &track->ensemble->templates[index];
    QtlFlanks *found = &track->flanks[index];
    float wave[LENGTH];
    double weights[QTL_MAX_CLEAN_LEADS] = {0};
    qtl_lead_transform_weights(track->transform, track->trace, template->time_s, weights);
    const bool has_failed = drop_failed_leads(track->ensemble, template, weights);
    track->nodes[index].lacks_a_lead =
        has_failed && track->transform->kind != QTL_TRANSFORM_MULTILEAD;
    const float least_height = project(track->ensemble, template, weights, wave);
    *found = (QtlFlanks){.time_s = template->time_s};
    if (!(least_height > 0))
        return;
    qtl_find_flanks(wave, LENGTH, track->nodes[index].onset, template->next_rr_s, found);
    /* From here on, a height is in units of the least that counts as a wave. */
    for (size_t k = 0; k < found->n; k++)
        found->flanks[k].height /= least_height;
}

static QtlBeatStatus flank_status(const QtlFlank *flank, const QtlTemplate *template,
                                  size_t n_leads)
{
    if (flank == NULL) {
        for (size_t l = 0; l < n_leads; l++)
            if (isinf(template->noise[l]))
                return QTL_BEAT_IN_GAP;
        return QTL_BEAT_T_FLAT;
    }
    if (fabsf(flank->height) < 1)
        return QTL_BEAT_T_FLAT;
    return template->next_rr_s - flank->end_s < MERGED_GAP_S ? QTL_BEAT_T_MERGED : QTL_BEAT_OK;
}

/* Moves each flank's end to where its bend and the usual tail of this heart's T wave put it. */
static void steady_ends(const Track *track, const QtlFlank **chosen)
{
    const size_t n = track->ensemble->n_templates;
    g_autofree double *ratios = g_new(double, n);
    for (size_t k = 0; k < n; k++) {
        const double clear_s = track->ensemble->templates[k].next_rr_s - CLEAR_GAP_S;
        ratios[k] = chosen[k] != NULL && chosen[k]->end_s < clear_s
                        ? (chosen[k]->end_s - STRETCH_FROM_S) / (chosen[k]->bend_s - STRETCH_FROM_S)
                        : NAN;
    }
    const double ratio = qtl_quantile_in_place(ratios, n, 0.5);
    for (size_t k = 0; isfinite(ratio) && k < n; k++) {
        QtlFlanks *found = &track->flanks[k];
        if (chosen[k] != NULL)
            found->flanks[chosen[k] - found->flanks].end_s =
                STRETCH_FROM_S + ratio * (chosen[k]->bend_s - STRETCH_FROM_S);
    }
}

/* On TL1, or on every lead and then by the multi-lead rule. */
static void mark_templates(Track *track)
{
    const QtlEnsemble *ensemble = track->ensemble;
    const size_t n = ensemble->n_templates;
    const size_t n_traces =
        track->transform->kind == QTL_TRANSFORM_MULTILEAD ? track->transform->n_transformed : 1;
    g_autofree QtlFlanks *flanks = g_new(QtlFlanks, n * n_traces);
    g_autofree const QtlFlank **chosen = g_new(const QtlFlank *, n *n_traces);
    for (track->trace = 0; track->trace < n_traces; track->trace++) {
        track->flanks = flanks + track->trace * n;
        qtl_parallel_for_batches(n, 4 * BATCH, find_flanks, track);
        qtl_follow_flanks(track->flanks, n, chosen + track->trace * n);
        steady_ends(track, chosen + track->trace * n);
    }
    track->flanks = NULL;

    for (size_t k = 0; k < n; k++) {
        Node *node = &track->nodes[k];
        double ends_s[QTL_MAX_CLEAN_LEADS];
        const QtlFlank *tallest = NULL;
        for (size_t t = 0; t < n_traces; t++) {
            const QtlFlank *flank = chosen[t * n + k];
            const QtlBeatStatus status =
                flank_status(flank, &ensemble->templates[k], ensemble->leads->len);
            ends_s[t] = flank != NULL && status == QTL_BEAT_OK ? flank->end_s : NAN;
            if (isfinite(ends_s[t]) &&
                (tallest == NULL || fabsf(flank->height) > fabsf(tallest->height)))
                tallest = flank;
            node->status = tallest != NULL ? QTL_BEAT_OK : status;
            if (flank != NULL)
                node->flank = *flank;
        }
        if (tallest != NULL) {
            node->flank = *tallest;
            node->flank.end_s = qtl_multilead_end_s(ends_s, n_traces);
        }
    }
}

static double delay_to(const Track *track, const QtlTMatcher *matcher, size_t from, size_t to)
{
    return qtl_t_match_template(matcher, track->ensemble, &track->ensemble->templates[to]).delay_s +
           (track->nodes[from].onset - track->nodes[to].onset) / QTL_CLEAN_RATE_HZ;
}

static void match_node(size_t index, void *data)
{
    const Track *track = data;
    const QtlEnsemble *ensemble = track->ensemble;
    const QtlTemplate *template = &ensemble->templates[index];
    Node *node = &track->nodes[index];
    node->to_next_s = node->to_previous_s = NAN;
    for (size_t m = template->first; m < template->end; m++)
        track->matches[m] = (QtlTMatch){NAN, NAN, NAN, NAN};
    if (node->status != QTL_BEAT_OK && node->status != QTL_BEAT_T_MERGED)
        return;

    /* The window takes in the top of the wave, and stops short of the next P wave if it can. */
    const QtlFlank *flank = &node->flank;
    const double end_s = fmin(flank->end_s, flank->peak_s * LATEST_END_OF_PEAK);
    const double p_onset_s = template->next_rr_s - LONGEST_PR_S * sqrt(template->next_rr_s);
    const double shortest_s =
        fmin(flank->steepest_s, flank->peak_s + 0.4 * (end_s - flank->peak_s));
    const double to_s = fmin(flank->end_s + WINDOW_TAIL_S, fmax(p_onset_s, shortest_s));
    const double from_s = fmax(fmin(to_s, end_s) - 2 * (end_s - flank->peak_s), 0.45 * end_s);
    QtlTMatcher matcher;
    qtl_t_matcher_init(
        &matcher, ensemble, template, node->onset + STRETCH_FROM_S * QTL_CLEAN_RATE_HZ,
        node->onset + from_s * QTL_CLEAN_RATE_HZ, node->onset + to_s * QTL_CLEAN_RATE_HZ,
        node->onset + end_s * QTL_CLEAN_RATE_HZ);
    if (index > 0)
        node->to_previous_s = delay_to(track, &matcher, index, index - 1);
    if (index + 1 < ensemble->n_templates)
        node->to_next_s = delay_to(track, &matcher, index, index + 1);
    for (size_t m = template->first; m < template->end; m++)
        track->matches[m] = qtl_t_match_beat(&matcher, ensemble, m);
}

/* How well a T end keeps clear of the next P wave: 0 to 1. */
static double clearance(const QtlTemplate *template, double end_s)
{
    return fmax(
        0, fmin(1, (template->next_rr_s - end_s - MERGED_GAP_S) / (CLEAR_GAP_S - MERGED_GAP_S)));
}

static void chain_nodes(const Track *track)
{
    const size_t n = track->ensemble->n_templates;
    g_autofree QtlChainLink *links = g_new(QtlChainLink, n);
    for (size_t k = 0; k < n; k++) {
        const Node *node = &track->nodes[k];
        const QtlTemplate *template = &track->ensemble->templates[k];
        const double back_s = k + 1 < n ? node[1].to_previous_s : NAN;
        links[k] = (QtlChainLink){
            .time_s = template->time_s,
            .mark_s = node->flank.end_s,
            .trust = node->status == QTL_BEAT_OK && !node->lacks_a_lead
                         ? pow(clearance(template, node->flank.end_s), 2)
                         : 0,
            .change_s = 0.5 * (node->to_next_s - back_s),
            .change_doubt_s = node->to_next_s + back_s,
        };
    }
    qtl_solve_chain(links, n);
    for (size_t k = 0; k < n; k++) {
        Node *node = &track->nodes[k];
        if (node->status == QTL_BEAT_T_MERGED && isfinite(links[k].qt_s))
            node->status = QTL_BEAT_OK;
        if (node->status == QTL_BEAT_OK && isnan(links[k].qt_s))
            node->status = QTL_BEAT_NOISY;
        node->qt_s = node->status == QTL_BEAT_OK ? links[k].qt_s : NAN;
        node->qt_doubt_s =
            fmax(CARRYING_DOUBT * links[k].carried_s,
                 P_WAVE_DOUBT_S * (1 - clearance(&track->ensemble->templates[k], links[k].qt_s)));
    }
}

/* Each beat's own QT. Real changes of QT look like noise until they are matched away, so the
 * variance is scaled by how much of the noise the matches thereabouts leave. */
static void read_single_beats(const Track *track, QtlReading *readings)
{
    const QtlEnsemble *ensemble = track->ensemble;
    const size_t n = ensemble->family.n;
    g_autofree double *misfits = g_new(double, 2 * n);
    for (size_t m = 0; m < n; m++)
        misfits[m] = track->matches[m].misfit;
    double *usual_misfits = misfits + n;
    qtl_running_quantile(misfits, n, MISFIT_REACH, 0.5, usual_misfits);
    for (size_t k = 0; k < ensemble->n_templates; k++) {
        const Node *node = &track->nodes[k];
        for (size_t m = ensemble->templates[k].first; m < ensemble->templates[k].end; m++) {
            const QtlBeat *beat = qtl_ensemble_beat(ensemble, m);
            const QtlTMatch *match = &track->matches[m];
            const double end_s = beat->time_s + (node->onset - BEFORE) / QTL_CLEAN_RATE_HZ +
                                 node->qt_s + match->delay_s;
            const double misfit = fmax(usual_misfits[m], 0.5 * match->misfit);
            readings[m] = (QtlReading){beat->time_s, end_s - beat->qrs_onset_s,
                                       misfit * match->variance + LEAST_VARIANCE_S2};
        }
    }
}

static QtlBeatStatus beat_status(const Track *track, const Node *node, size_t member,
                                 QtlReading single, QtlReading qt)
{
    if (node->status != QTL_BEAT_OK)
        return node->status;
    if (isnan(single.value))
        return QTL_BEAT_IN_GAP;
    if (sqrt(single.variance) > NOISY_BEAT_SD_S || !(sqrt(qt.variance) <= NOISY_QT_SD_S))
        return QTL_BEAT_NOISY;
    const QtlBeat *beat = qtl_ensemble_beat(track->ensemble, member);
    const bool is_last = track->ensemble->family.indices[member] + 1 == track->ensemble->beats->len;
    const QtlSpan recorded = qtl_lead_span(qtl_clean_lead(track->ensemble->leads, 0));
    if (beat->qrs_onset_s + qt.value >= recorded.to_s)
        return QTL_BEAT_IN_GAP;
    return !is_last && beat->qrs_onset_s + qt.value >= fmin(beat[1].qrs_onset_s, beat[1].time_s)
               ? QTL_BEAT_T_CLIPPED
               : QTL_BEAT_OK;
}

static void track_family(QtlFamily family, void *data)
{
    const Work *work = data;
    const QtlEnsembleSpec spec = {.before = BEFORE,
                                  .length = LENGTH,
                                  .first = BEFORE + 20,
                                  .spacing = 8,
                                  .enough_snr = ENOUGH_SNR};
    g_autoptr(QtlEnsemble) ensemble = qtl_ensemble_new(work->leads, work->qrs_beats, family, spec);
    g_autofree Node *nodes = g_new0(Node, ensemble->n_templates);
    g_autofree QtlTMatch *matches = g_new0(QtlTMatch, family.n);
    Track track = {
        .ensemble = ensemble, .transform = work->transform, .nodes = nodes, .matches = matches};
    for (size_t k = 0; k < ensemble->n_templates; k++)
        nodes[k].onset = template_onset(ensemble, &ensemble->templates[k]);
    mark_templates(&track);
    qtl_parallel_for_batches(ensemble->n_templates, BATCH, match_node, &track);
    chain_nodes(&track);

    g_autofree QtlReading *singles = g_new0(QtlReading, 2 * family.n);
    QtlReading *qts = singles + family.n;
    read_single_beats(&track, singles);
    qtl_denoise(singles, family.n, ENOUGH_SD_S * ENOUGH_SD_S, DENOISE_REACH_S, qts);
    for (size_t k = 0; k < ensemble->n_templates; k++) {
        const QtlFlank *flank = &nodes[k].flank;
        for (size_t m = ensemble->templates[k].first; m < ensemble->templates[k].end; m++) {
            QtlBeat *beat = qtl_beats_at(work->beats, family.indices[m]);
            const double doubt = (qts[m].variance + pow(nodes[k].qt_doubt_s, 2)) /
                                 (HALF_CONFIDENCE_SD_S * HALF_CONFIDENCE_SD_S);
            qtl_beat_set_t_marks(
                beat,
                (QtlTMarks){
                    .peak_s = beat->qrs_onset_s + qts[m].value * flank->peak_s / nodes[k].qt_s,
                    .end_s = beat->qrs_onset_s + qts[m].value,
                    .status = beat_status(&track, &nodes[k], m, singles[m], qts[m]),
                    .confidence = (float)(1 / (1 + doubt)),
                });
            if (isfinite(beat->qt_s))
                beat->single_beat_qt_s = singles[m].value;
        }
    }
}

void qtl_track_t_waves(const GPtrArray *leads, const QtlLeadTransform *transform,
                       const GArray *shapes, QtlBeats *beats)
{
    g_autoptr(QtlBeats) qrs_beats = g_array_copy(beats);
    qtl_for_each_family(shapes, track_family, &(Work){leads, transform, qrs_beats, beats});
}
