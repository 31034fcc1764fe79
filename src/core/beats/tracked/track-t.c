/* Three measures of QT, each used on the time scale at which it is best:
 * - the end of a template's last flank defines QT, but is noisy, so it is trusted over a minute;
 * - matching each template with the next gives the changes within that minute;
 * - matching each beat with its template gives the changes from beat to beat.
 * Every average reaches as far forwards as backwards. */
#include "core/beats/tracked/track.h"

#include "core/beats/tracked/t-chain.h"
#include "core/beats/tracked/t-match.h"
#include "core/beats/tracked/t-template.h"
#include "core/beats/wavelet/wavelet-beats.h"
#include "core/dsp/denoise.h"
#include "core/dsp/parallel.h"
#include "core/dsp/robust.h"

#define BEFORE 24               /* [judgement] samples of a template before the beat's time */
#define LENGTH QTL_MAX_TEMPLATE /* [layout] */
#define ENOUGH_SNR 3000.0       /* [tuned] */
#define BATCH 16                /* [layout] */

#define LATEST_END_OF_PEAK 1.4 /* [tuned] */
#define LONGEST_PR_S 0.21      /* [physiology] at an RR of 1 s; it scales with the square root */
#define WINDOW_TAIL_S 0.020    /* [tuned] */
#define P_WAVE_ERROR_S 0.015   /* [tuned] */
/* Seconds of QT for each second that it is carried by matching alone. */
#define CARRYING_ERROR 1e-4        /* [tuned] */
#define RESIDUAL_REACH 4           /* [tuned] beats */
#define LEAST_VARIANCE_S2 1e-9     /* [judgement] */
#define ENOUGH_SD_S 0.001          /* [tuned] */
#define DENOISE_REACH_S 15.0       /* [tuned] */
#define NOISY_BEAT_SD_S 0.040      /* [tuned] */
#define NOISY_QT_SD_S 0.015        /* [tuned] */
#define HALF_CONFIDENCE_SD_S 0.005 /* [judgement] */

typedef struct {
    const GPtrArray *leads;
    const QtlLeadTransform *transform;
    const QtlBeats *qrs_beats;
    QtlBeats *beats;
} Work;

/* What is known of one template. Times are from QRS onset. */
typedef struct {
    QtlTemplateMarks marks;
    double to_next_s, to_previous_s; /* how much later their T waves end */
    double qt_s, qt_error_s;
} Node;

typedef struct {
    const QtlEnsemble *ensemble;
    Node *nodes;
    QtlTMatch *matches; /* for each member */
} Track;

static double delay_to(const Track *track, const QtlTMatcher *matcher, size_t from, size_t to)
{
    return qtl_t_match_template(matcher, track->ensemble, &track->ensemble->templates[to]).delay_s +
           (track->nodes[from].marks.onset - track->nodes[to].marks.onset) / QTL_CLEAN_RATE_HZ;
}

static void match_node(size_t index, void *data)
{
    const Track *track = data;
    const QtlEnsemble *ensemble = track->ensemble;
    const QtlTemplate *template = &ensemble->templates[index];
    Node *node = &track->nodes[index];
    node->to_next_s = node->to_previous_s = NAN;
    for (size_t m = template->first; m < template->end; m++)
        track->matches[m] = (QtlTMatch){NAN, NAN, NAN};
    if (node->marks.status != QTL_BEAT_OK && node->marks.status != QTL_BEAT_T_MERGED)
        return;

    /* The window takes in the top of the wave, and stops short of the next P wave if it can. */
    const QtlFlank *flank = &node->marks.flank;
    const double end_s = fmin(flank->end_s, flank->peak_s * LATEST_END_OF_PEAK);
    const double p_onset_s = template->next_rr_s - LONGEST_PR_S * sqrt(template->next_rr_s);
    const double shortest_s =
        fmin(flank->steepest_s, flank->peak_s + 0.4 * (end_s - flank->peak_s));
    const double to_s = fmin(flank->end_s + WINDOW_TAIL_S, fmax(p_onset_s, shortest_s));
    const double from_s = fmax(fmin(to_s, end_s) - 2 * (end_s - flank->peak_s), 0.45 * end_s);
    QtlTMatcher matcher;
    qtl_t_matcher_init(&matcher, ensemble, template,
                       node->marks.onset + QTL_STRETCH_FROM_S * QTL_CLEAN_RATE_HZ,
                       node->marks.onset + from_s * QTL_CLEAN_RATE_HZ,
                       node->marks.onset + to_s * QTL_CLEAN_RATE_HZ,
                       node->marks.onset + end_s * QTL_CLEAN_RATE_HZ);
    if (index > 0)
        node->to_previous_s = delay_to(track, &matcher, index, index - 1);
    if (index + 1 < ensemble->n_templates)
        node->to_next_s = delay_to(track, &matcher, index, index + 1);
    for (size_t m = template->first; m < template->end; m++)
        track->matches[m] = qtl_t_match_beat(&matcher, ensemble, m);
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
            .mark_s = node->marks.flank.end_s,
            .weight = node->marks.status == QTL_BEAT_OK && !node->marks.lacks_a_lead
                          ? pow(qtl_t_end_clearance(template, node->marks.flank.end_s), 2)
                          : 0,
            .change_s = 0.5 * (node->to_next_s - back_s),
            .change_error_s = node->to_next_s + back_s,
        };
    }
    qtl_solve_chain(links, n);
    for (size_t k = 0; k < n; k++) {
        Node *node = &track->nodes[k];
        if (node->marks.status == QTL_BEAT_T_MERGED && isfinite(links[k].qt_s))
            node->marks.status = QTL_BEAT_OK;
        if (node->marks.status == QTL_BEAT_OK && isnan(links[k].qt_s))
            node->marks.status = QTL_BEAT_NOISY;
        node->qt_s = node->marks.status == QTL_BEAT_OK ? links[k].qt_s : NAN;
        node->qt_error_s =
            fmax(CARRYING_ERROR * links[k].carried_s,
                 P_WAVE_ERROR_S *
                     (1 - qtl_t_end_clearance(&track->ensemble->templates[k], links[k].qt_s)));
    }
}

/* Each beat's own QT. Real changes of QT look like noise until they are matched away, so the
 * variance is scaled by how much of the noise the matches thereabouts leave. */
static void read_single_beats(const Track *track, QtlReading *readings)
{
    const QtlEnsemble *ensemble = track->ensemble;
    const size_t n = ensemble->family.n;
    g_autofree double *residuals = g_new(double, n);
    for (size_t m = 0; m < n; m++)
        residuals[m] = track->matches[m].residual;
    g_autofree double *usual_residuals = qtl_running_quantile(residuals, n, RESIDUAL_REACH, 0.5);
    for (size_t k = 0; k < ensemble->n_templates; k++) {
        const Node *node = &track->nodes[k];
        for (size_t m = ensemble->templates[k].first; m < ensemble->templates[k].end; m++) {
            const QtlBeat *beat = qtl_ensemble_beat(ensemble, m);
            const QtlTMatch *match = &track->matches[m];
            const double end_s = beat->time_s + (node->marks.onset - BEFORE) / QTL_CLEAN_RATE_HZ +
                                 node->qt_s + match->delay_s;
            const double residual = fmax(usual_residuals[m], 0.5 * match->residual);
            readings[m] = (QtlReading){beat->time_s, end_s - beat->qrs_onset_s,
                                       residual * match->variance + LEAST_VARIANCE_S2};
        }
    }
}

static QtlBeatStatus beat_status(const Track *track, const Node *node, size_t member,
                                 QtlReading single, QtlReading qt)
{
    if (node->marks.status != QTL_BEAT_OK)
        return node->marks.status;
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
    Track track = {.ensemble = ensemble, .nodes = nodes, .matches = matches};
    g_autofree QtlTemplateMarks *marks = qtl_mark_templates(ensemble, work->transform);
    for (size_t k = 0; k < ensemble->n_templates; k++)
        nodes[k].marks = marks[k];
    qtl_parallel_for(ensemble->n_templates, BATCH, match_node, &track);
    chain_nodes(&track);

    g_autofree QtlReading *singles = g_new0(QtlReading, 2 * family.n);
    QtlReading *qts = singles + family.n;
    read_single_beats(&track, singles);
    qtl_denoise(singles, family.n, ENOUGH_SD_S * ENOUGH_SD_S, DENOISE_REACH_S, qts);
    for (size_t k = 0; k < ensemble->n_templates; k++) {
        const QtlFlank *flank = &nodes[k].marks.flank;
        for (size_t m = ensemble->templates[k].first; m < ensemble->templates[k].end; m++) {
            QtlBeat *beat = qtl_beats_at(work->beats, family.indices[m]);
            const double relative_variance = (qts[m].variance + pow(nodes[k].qt_error_s, 2)) /
                                             (HALF_CONFIDENCE_SD_S * HALF_CONFIDENCE_SD_S);
            qtl_beat_set_t_marks(
                beat,
                (QtlTMarks){
                    .peak_s = beat->qrs_onset_s + qts[m].value * flank->peak_s / nodes[k].qt_s,
                    .end_s = beat->qrs_onset_s + qts[m].value,
                    .status = beat_status(&track, &nodes[k], m, singles[m], qts[m]),
                    .confidence = (float)(1 / (1 + relative_variance)),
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
