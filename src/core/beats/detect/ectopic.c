#include "core/beats/detect/ectopic.h"

#include "core/dsp/robust.h"

#define RHYTHM_REACH_BEATS 5      /* [tuned] */
#define SPREAD_REACH_BEATS 15     /* [tuned] */
#define VOTE_REACH_BEATS 12       /* [tuned] */
#define LEAST_PREMATURITY 0.12    /* [tuned] how much shorter RR must be, in a steady rhythm */
#define MOST_PREMATURITY 0.25     /* [tuned] and in the least steady */
#define SPREADS 5.0               /* [tuned] between the two, in median changes of RR */
#define ATYPICAL_PREMATURITY 0.07 /* [tuned] */

/* The family that most of the beats round this one belong to. A beat that is followed by a longer
 * interval counts less, which settles bigeminy. */
static guint dominant_family(const QtlShape *shapes, const double *rr_s, size_t n, size_t middle)
{
    const size_t first = middle - MIN(middle, VOTE_REACH_BEATS),
                 end = MIN(n, middle + VOTE_REACH_BEATS + 1);
    guint families[2 * VOTE_REACH_BEATS + 1] = {0};
    double votes[2 * VOTE_REACH_BEATS + 1] = {0};
    size_t n_families = 0, winner = 0;
    for (size_t i = first; i < end; i++) {
        size_t k = 0;
        while (k < n_families && families[k] != shapes[i].family)
            k++;
        if (k == n_families)
            families[n_families++] = shapes[i].family;
        const double ratio = i + 1 < n ? rr_s[i] / rr_s[i + 1] : NAN;
        votes[k] += ratio < 1 ? ratio * ratio * ratio : 1;
        winner = votes[k] > votes[winner] ? k : winner;
    }
    return families[winner];
}

void qtl_mark_ectopic_beats(QtlBeats *beats, const QtlShape *shapes)
{
    const size_t n = beats->len;
    g_autofree double *rr_s = g_new(double, n);
    g_autofree double *changes = g_new(double, n);
    for (size_t i = 0; i < n; i++) {
        rr_s[i] = qtl_beats_at(beats, i)->rr_s;
        changes[i] = i > 0 ? fabs(rr_s[i] / rr_s[i - 1] - 1) : NAN;
    }

    g_autofree double *usual_rr_s = qtl_running_quantile(rr_s, n, RHYTHM_REACH_BEATS, 0.6);
    double last_normal_rr_s = NAN;
    for (size_t i = 0; i < n; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        /* Early against both the neighbourhood and the last normal beat: neither a breath's swing
         * nor a sudden lasting change of rate is both. */
        const double prematurity = 1 - rr_s[i] / fmin(usual_rr_s[i], last_normal_rr_s);
        bool is_early = prematurity > LEAST_PREMATURITY;
        if (is_early && prematurity < MOST_PREMATURITY)
            is_early =
                prematurity > SPREADS * qtl_quantile_around(changes, n, i, SPREAD_REACH_BEATS, 0.5);
        const bool is_atypical =
            shapes != NULL && shapes[i].family != dominant_family(shapes, rr_s, n, i);

        if (is_early || (is_atypical &&
                         (prematurity > ATYPICAL_PREMATURITY || shapes[i].noise < QTL_QUIET_NOISE)))
            beat->status = QTL_BEAT_ECTOPIC;
        else if (is_atypical)
            beat->status = QTL_BEAT_NOISY;
        if (beat->status != QTL_BEAT_ECTOPIC)
            last_normal_rr_s = rr_s[i];
    }

    for (size_t i = 1; i < n; i++) {
        QtlBeat *second = qtl_beats_at(beats, i), *first = second - 1;
        const bool first_is_ectopic = first->status == QTL_BEAT_ECTOPIC;
        if (isfinite(rr_s[i]) && first_is_ectopic != (second->status == QTL_BEAT_ECTOPIC))
            (first_is_ectopic ? second : first)->status = QTL_BEAT_NEAR_ECTOPIC;
    }
}
