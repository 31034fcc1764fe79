#include "core/causes/settling.h"
#include "core/protocols/sport/sport.h"

#define WINDOW_S 15.0
#define LEAD_IN_S 30.0
#define LEAST_SPREAD_SHARE 0.5
#define LEAST_SPREAD_BPM 15.0

typedef struct {
    QtlSpan span;
    double rr_s;
} Candidate;

static bool is_in_good_minute(const QtlSport *sport, double time_s)
{
    for (size_t i = 0; i < sport->n_minutes; i++)
        if (qtl_span_contains(sport->minutes[i].snr.span, time_s))
            return sport->minutes[i].is_good;
    return false;
}

static GArray *find_candidates(const QtlSport *sport, const QtlFit *fit, double tolerance_s)
{
    const QtlSeries *series = fit->series;
    const QtlSpan all = qtl_series_span(series);
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    for (int i = 0;; i++) {
        const double from_s = ceil(all.from_s) + LEAD_IN_S + WINDOW_S * i;
        const QtlSpan span = {from_s, from_s + WINDOW_S};
        if (!(span.to_s <= all.to_s))
            return candidates;
        const Candidate candidate = {
            span, qtl_samples_mean(series->rr_s, qtl_series_range(series, span))};
        if (qtl_window_error_s(fit, span) < tolerance_s &&
            is_in_good_minute(sport, qtl_span_middle_s(span)))
            g_array_append_val(candidates, candidate);
    }
}

static Candidate take_nearest(GArray *candidates, double rr_s)
{
    const Candidate *all = &g_array_index(candidates, Candidate, 0);
    guint nearest = 0;
    for (guint i = 1; i < candidates->len; i++)
        if (fabs(all[i].rr_s - rr_s) < fabs(all[nearest].rr_s - rr_s))
            nearest = i;
    const Candidate taken = all[nearest];
    g_array_remove_index(candidates, nearest);
    return taken;
}

bool qtl_settle_sport_windows(const QtlSport *sport, const QtlFit *fit, double tolerance_s,
                              QtlPlacement *placement)
{
    g_autoptr(GArray) candidates = find_candidates(sport, fit, tolerance_s);
    if (candidates->len < QTL_N_SPORT_WINDOWS)
        return false;
    const QtlRange all = {0, fit->series->n_samples};
    const double longest_s = qtl_samples_quantile(fit->series->rr_s, all, 1);
    const double targets_s[] = {longest_s, 0, qtl_samples_mean(fit->series->rr_s, all)};
    Candidate chosen[QTL_N_SPORT_WINDOWS];
    for (size_t w = 0; w < QTL_N_SPORT_WINDOWS; w++) {
        chosen[w] = take_nearest(candidates, targets_s[w / 2]);
        placement->sport_windows[w] = chosen[w].span;
    }
    const double usual_spread_bpm = 60 / qtl_samples_quantile(fit->series->rr_s, all, 0.05) -
                                    60 / qtl_samples_quantile(fit->series->rr_s, all, 0.95);
    return 60 / chosen[2].rr_s - 60 / chosen[0].rr_s >=
           fmax(LEAST_SPREAD_BPM, LEAST_SPREAD_SHARE * usual_spread_bpm);
}
