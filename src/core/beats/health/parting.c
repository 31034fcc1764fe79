/* Repolarisation ends earlier in some leads than in others, by a share of QT that a heart keeps.
 * That moves no lag, so each lead's usual ratio to TL1 is taken out first. */
#include "core/beats/health/parting.h"

#include "core/dsp/robust.h"

#define REACH_BEATS 3           /* [judgement] over which TL1's QT is steadied */
#define REACH_POINTS 3          /* [judgement] */
#define LEAST_PRESENCE 0.5      /* [judgement] of the points, for a lead to have a say */
#define APART_S 0.015           /* [judgement] which is worth tens of seconds of lag on a ramp */
#define LONE_APART_S 0.025      /* [judgement] the same, where as many leads stay with TL1 */
#define SHORTEST_PARTING_S 60.0 /* [judgement] */

typedef struct {
    double time_s, qt_s;
    size_t beat;
} Point;

static GArray *list_points(const QtlBeats *beats, const QtlLeadQts *qts)
{
    g_autofree double *qts_s = g_new(double, beats->len);
    for (size_t i = 0; i < beats->len; i++)
        qts_s[i] =
            qtl_beat_has_usable_qt(qtl_beats_at(beats, i)) ? qtl_beats_at(beats, i)->qt_s : NAN;
    GArray *points = g_array_new(FALSE, FALSE, sizeof(Point));
    for (size_t i = 0; i < beats->len; i++) {
        bool has_value = false;
        for (size_t l = 0; l < qts->n_leads; l++)
            has_value |= isfinite(qtl_lead_qt_s(qts, i, l));
        const Point point = {
            qtl_beats_at(beats, i)->time_s,
            has_value ? qtl_quantile_around(qts_s, beats->len, i, REACH_BEATS, 0.5) : NAN, i};
        if (isfinite(point.qt_s))
            g_array_append_val(points, point);
    }
    return points;
}

/* All NAN for a lead that has no say. The caller frees the array. */
static double *measure_distances_s(const Point *points, size_t n, const QtlLeadQts *qts,
                                   size_t lead)
{
    g_autofree double *ratios = g_new(double, n + 1);
    double n_present = 0;
    for (size_t k = 0; k < n; k++) {
        ratios[k] = qtl_lead_qt_s(qts, points[k].beat, lead) / points[k].qt_s;
        n_present += isfinite(ratios[k]) ? 1 : 0;
    }
    const double usual =
        n_present >= LEAST_PRESENCE * (double)n ? qtl_quantile(ratios, n, 0.5) : NAN;
    double *distances_s = qtl_running_quantile(ratios, n, REACH_POINTS, 0.5);
    for (size_t k = 0; k < n; k++)
        distances_s[k] = (distances_s[k] - usual) * points[k].qt_s;
    return distances_s;
}

/* The leads that lie to one side at a point, if they are enough. */
static QtlMishap parting_at(double *const *distances_s, size_t n_leads, size_t point, double side)
{
    QtlMishap parting = {.kind = QTL_MISHAP_LEADS_PART};
    double sizes_s[QTL_MAX_CLEAN_LEADS];
    size_t n_present = 0, n_apart = 0;
    for (size_t l = 0; l < n_leads; l++) {
        n_present += isfinite(distances_s[l][point]) ? 1 : 0;
        if (side * distances_s[l][point] > APART_S) {
            parting.leads |= 1U << l;
            sizes_s[n_apart++] = distances_s[l][point];
        }
    }
    parting.size = 2 * n_apart >= n_present ? qtl_median_in_place(sizes_s, n_apart) : NAN;
    parting.is_grave = 2 * n_apart > n_present && n_apart > 1;
    return parting;
}

void qtl_find_parting_leads(const GPtrArray *leads, const QtlBeats *beats, const QtlLeadQts *qts,
                            GArray *mishaps)
{
    g_autoptr(GArray) list = list_points(beats, qts);
    const Point *points = (const Point *)list->data;
    const size_t n = list->len;
    double *distances_s[QTL_MAX_CLEAN_LEADS] = {0};
    for (size_t l = 0; l < qts->n_leads; l++)
        distances_s[l] = measure_distances_s(points, n, qts, l);

    QtlMishap worst = {0};
    for (int side = -1; side <= 1; side += 2) {
        for (size_t first = 0, end; first < n; first = end + 1) {
            for (end = first;
                 end < n && isfinite(parting_at(distances_s, qts->n_leads, end, side).size);)
                end++;
            if (end == first || points[end - 1].time_s - points[first].time_s < SHORTEST_PARTING_S)
                continue;
            QtlMishap parting = parting_at(distances_s, qts->n_leads, (first + end) / 2, side);
            parting.span = (QtlSpan){points[first].time_s, points[end - 1].time_s};
            if (!parting.is_grave && fabs(parting.size) < LONE_APART_S)
                continue;
            if (parting.is_grave != worst.is_grave ? parting.is_grave
                                                   : fabs(parting.size) > fabs(worst.size))
                worst = parting;
        }
    }
    if (worst.leads != 0)
        qtl_mishaps_add(mishaps, leads, worst);
    for (size_t l = 0; l < qts->n_leads; l++)
        g_free(distances_s[l]);
}
