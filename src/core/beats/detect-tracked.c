/* Every peak of the activity is a candidate, with evidence for or against it in units of log odds.
 * Dynamic programming finds the sequence with the most evidence, less a cost for each change of
 * rhythm. That cost is bounded, so in a clean signal any rhythm is accepted, while in noise, where
 * evidence is weak, rhythm decides. A second pass adds what the first has shown of the QRS shape.
 */
#include "core/beats/detect.h"

#include "core/beats/shapes.h"
#include "core/dsp/excerpt.h"

#define PEAK_REACH 5 /* values of the envelope that a candidate must top on each side: 80 ms */
#define SMALLEST_CANDIDATE 0.06F
#define CLEAN_THRESHOLD 0.25F
#define NOISE_PEAKS 3.5F /* against the floor */
#define HIGHEST_THRESHOLD 0.7F
#define SIZE_EVIDENCE 3.0F
#define SHAPE_EVIDENCE 4.0F

#define SHORTEST_RR_S 0.2
#define SHORT_RR_S 0.3
#define LONGEST_RR_S 2.6 /* a longer pause starts the rhythm anew */
#define MAX_LINKS 16     /* earlier candidates that one may follow */
#define RHYTHM_COST 0.5F
#define STEADY_CHANGE 0.1F /* of ln RR */
#define RESTART_COST 5.0F
#define T_WAVE_REACH_S 0.45
#define P_WAVE_REACH_S 0.32
#define SIDE_WAVE_COST 6.0F

typedef struct {
    double time_s;
    float size, noise, evidence;
    float usualness; /* 1 for a QRS of the commonest shape and size, down to 0 */
    bool is_beat;
} Candidate;

/* The best sequence that ends with a given pair of candidates. Link 0 has no earlier candidate,
 * and link k comes from the candidate k places before. */
typedef struct {
    double score;
    float log_rr;
} Link;

typedef struct {
    ptrdiff_t candidate;
    guint8 link;
    double score;
} Ending;

typedef struct {
    guint8 previous_link[MAX_LINKS];
    Ending before_restart, best_so_far;
} Trail;

static float size_evidence(const Candidate *candidate)
{
    const float threshold =
        fminf(hypotf(CLEAN_THRESHOLD, NOISE_PEAKS * candidate->noise), HIGHEST_THRESHOLD);
    return SIZE_EVIDENCE * logf(fminf(candidate->size, 1.1F) / threshold);
}

static GArray *find_candidates(const QtlActivity *activity)
{
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    const float *envelope = activity->envelope;
    for (size_t i = 1; i + 1 < activity->n_values; i++) {
        const float noise = activity->noise[i / QTL_ACTIVITY_CELL];
        bool is_peak = envelope[i] > SMALLEST_CANDIDATE && envelope[i] > 1.5F * noise;
        for (size_t k = 1; is_peak && k <= PEAK_REACH; k++)
            is_peak = (k > i || envelope[i] > envelope[i - k]) &&
                      (i + k >= activity->n_values || envelope[i] >= envelope[i + k]);
        if (!is_peak)
            continue;
        const double position =
            (double)i + qtl_vertex_offset(envelope[i - 1], envelope[i], envelope[i + 1]);
        Candidate candidate = {
            .time_s = qtl_activity_time_s(activity, position), .size = envelope[i], .noise = noise};
        candidate.evidence = size_evidence(&candidate);
        g_array_append_val(candidates, candidate);
    }
    return candidates;
}

/* How much `wave` looks like the P or T wave of `qrs`: 0 to 1. */
static float side_wave_odds(const Candidate *wave, const Candidate *qrs)
{
    const float smallness = (0.8F - wave->size / qrs->size) / 0.3F;
    return CLAMP(smallness, 0, 1) * (1 - wave->usualness);
}

static float pair_cost(const Candidate *first, const Candidate *second)
{
    const double rr_s = second->time_s - first->time_s;
    float cost =
        rr_s < SHORT_RR_S ? (float)(4 * (SHORT_RR_S - rr_s) / (SHORT_RR_S - SHORTEST_RR_S)) : 0;
    if (rr_s < T_WAVE_REACH_S)
        cost += SIDE_WAVE_COST * side_wave_odds(second, first) *
                (float)fmin(1, (T_WAVE_REACH_S - rr_s) / 0.1);
    if (rr_s < P_WAVE_REACH_S)
        cost += SIDE_WAVE_COST * side_wave_odds(first, second);
    return cost;
}

/* Grows like the logarithm of a Cauchy density at first, and levels off. */
static float rhythm_cost(float log_change)
{
    const float change = fabsf(log_change) / STEADY_CHANGE;
    return RHYTHM_COST * 5 * change / (change + 2.5F);
}

static Link extend(const Link *earlier, float log_rr, guint8 *chosen)
{
    Link link = {earlier[0].score, log_rr};
    *chosen = 0;
    for (guint8 k = 1; k < MAX_LINKS; k++) {
        if (earlier[k].score <= link.score)
            continue;
        const double score = earlier[k].score - rhythm_cost(log_rr - earlier[k].log_rr);
        if (score > link.score) {
            link.score = score;
            *chosen = k;
        }
    }
    return link;
}

static void choose_sequence(Candidate *candidates, size_t n)
{
    g_autofree Trail *trails = g_new0(Trail, n);
    Link recent[MAX_LINKS][MAX_LINKS];
    Ending best = {.candidate = -1};
    for (size_t i = 0; i < n; i++) {
        Link *links = recent[i % MAX_LINKS];
        size_t free_from = i;
        while (free_from > 0 && candidates[i].time_s - candidates[free_from - 1].time_s < 1.0)
            free_from--;
        const Ending before =
            free_from > 0 ? trails[free_from - 1].best_so_far : (Ending){.candidate = -1};
        trails[i].before_restart = before;
        links[0] = (Link){
            before.score + candidates[i].evidence - (before.candidate < 0 ? 0 : RESTART_COST), 0};

        for (size_t k = 1; k < MAX_LINKS; k++) {
            const double rr_s = k <= i ? candidates[i].time_s - candidates[i - k].time_s : INFINITY;
            links[k] = (Link){-INFINITY, 0};
            if (rr_s < SHORTEST_RR_S || rr_s > LONGEST_RR_S)
                continue;
            links[k] =
                extend(recent[(i - k) % MAX_LINKS], logf((float)rr_s), &trails[i].previous_link[k]);
            links[k].score +=
                candidates[i].evidence - pair_cost(&candidates[i - k], &candidates[i]);
        }
        for (guint8 k = 0; k < MAX_LINKS; k++)
            if (links[k].score > best.score)
                best = (Ending){(ptrdiff_t)i, k, links[k].score};
        trails[i].best_so_far = best;
        candidates[i].is_beat = false;
    }

    while (best.candidate >= 0) {
        const Trail *trail = &trails[best.candidate];
        candidates[best.candidate].is_beat = true;
        best = best.link == 0
                   ? trail->before_restart
                   : (Ending){best.candidate - best.link, trail->previous_link[best.link], 0};
    }
}

static GArray *beat_times(const Candidate *candidates, size_t n)
{
    GArray *times_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (size_t i = 0; i < n; i++)
        if (candidates[i].is_beat)
            g_array_append_val(times_s, candidates[i].time_s);
    return times_s;
}

static void weigh_shapes(const QtlActivity *activity, Candidate *candidates, size_t n)
{
    g_autoptr(GArray) times_s = beat_times(candidates, n);
    g_autoptr(QtlShapeBank) bank = qtl_shape_bank_new(activity);
    qtl_shape_bank_prime(bank, (const double *)times_s->data, times_s->len);
    for (size_t i = 0; i < n; i++) {
        Candidate *candidate = &candidates[i];
        const QtlShape shape = qtl_shape_bank_compare(bank, candidate->time_s);
        if (candidate->is_beat)
            qtl_shape_bank_learn(bank, candidate->time_s);
        const float alike = (shape.likeness - 0.6F) / 0.3F;
        const float sized = (1.0F - fabsf(logf(fmaxf(shape.size, 0.01F)))) / 0.5F;
        candidate->usualness = CLAMP(alike, 0, 1) * CLAMP(sized, 0, 1);
        /* An odd shape is no fault in a clean signal, where it is an ectopic beat. */
        const float doubt = fminf(1, candidate->noise / 0.15F);
        candidate->evidence += SHAPE_EVIDENCE * (0.5F * candidate->usualness -
                                                 0.5F * doubt * (1 - candidate->usualness));
    }
}

GArray *qtl_detect_tracked(const QtlActivity *activity)
{
    g_autoptr(GArray) found = find_candidates(activity);
    Candidate *candidates = (Candidate *)found->data;
    choose_sequence(candidates, found->len);
    weigh_shapes(activity, candidates, found->len);
    choose_sequence(candidates, found->len);
    return beat_times(candidates, found->len);
}
