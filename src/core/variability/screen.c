#include "core/variability/screen.h"

#define MEDIAN_BEATS 30
#define OUTLIER_FACTOR 5.0
/* Marks on a grid of samples can make most differences zero, and so every other beat an outlier. */
#define LEAST_USUAL_DIFFERENCE_S 0.001
/* The paper prints these two the other way round. */
#define RR_JUMP_S 0.150
#define QT_JUMP_S 0.060
#define LONGEST_GAP_S 2.0
#define UNEVEN_SHARE 0.25
#define ECTOPIC_SHARE 0.05
#define OUTLIER_SHARE 0.05

/* The beat after an outlier differs from it as much, so it is judged against the one before. */
static void drop_outliers(QtlScreenedBeat *beats, size_t n_beats, bool is_rr)
{
    g_autofree double **values_s = g_new(double *, n_beats);
    g_autofree size_t *sources = g_new(size_t, n_beats);
    g_autofree double *differences_s = g_new(double, n_beats);
    size_t count = 0;
    for (size_t i = 0; i < n_beats; i++) {
        values_s[count] = is_rr ? &beats[i].rr_s : &beats[i].qt_s;
        sources[count] = i;
        if (isnan(*values_s[count]))
            continue;
        if (count > 0)
            differences_s[count - 1] = fabs(*values_s[count] - *values_s[count - 1]);
        count++;
    }
    if (count < 2)
        return;
    g_autofree double *usual_s = qtl_running_median(differences_s, count - 1, MEDIAN_BEATS);
    double accepted_s = *values_s[0];
    for (size_t k = 1; k < count; k++) {
        const double limit_s =
            fmin(is_rr ? RR_JUMP_S : QT_JUMP_S,
                 OUTLIER_FACTOR * fmax(usual_s[k - 1], LEAST_USUAL_DIFFERENCE_S));
        if (differences_s[k - 1] > limit_s && fabs(*values_s[k] - accepted_s) > limit_s) {
            *values_s[k] = NAN;
            beats[sources[k]].is_outlier = true;
        } else {
            accepted_s = *values_s[k];
        }
    }
}

QtlScreenedBeat *qtl_screen_beats(const QtlBeats *beats, const QtlSeries *series)
{
    /* A beat table may give only one QT, which is then taken as measured beat by beat. */
    bool has_single_beat_qt = false;
    for (size_t i = 0; i < beats->len; i++)
        has_single_beat_qt |= isfinite(qtl_beats_at(beats, i)->single_beat_qt_s);

    QtlScreenedBeat *screened = g_new(QtlScreenedBeat, beats->len);
    for (size_t i = 0; i < beats->len; i++) {
        const QtlBeat *beat = qtl_beats_at(beats, i);
        const double qt_s = has_single_beat_qt ? beat->single_beat_qt_s : beat->qt_s;
        screened[i] = (QtlScreenedBeat){
            .time_s = beat->time_s,
            .rr_s = series->beats[i].rr_s,
            .qt_s = isfinite(series->beats[i].qt_s) && isfinite(qt_s) ? qt_s : NAN,
            .is_ectopic = beat->status == QTL_BEAT_ECTOPIC,
            .is_uneven = i > 0 && fabs(beat->rr_s - qtl_beats_at(beats, i - 1)->rr_s) >= RR_JUMP_S,
        };
    }
    drop_outliers(screened, beats->len, true);
    drop_outliers(screened, beats->len, false);
    return screened;
}

bool qtl_segment_is_valid(const QtlScreenedBeat *beats, QtlRange range, QtlSpan span)
{
    double n_uneven = 0;
    double n_ectopic = 0;
    double n_outliers = 0;
    double covered_to_s = span.from_s;
    double last_rr_s = 0;
    for (size_t i = range.first; i < range.end; i++) {
        n_uneven += beats[i].is_uneven;
        n_ectopic += beats[i].is_ectopic;
        n_outliers += beats[i].is_outlier;
        if (isnan(beats[i].rr_s) || isnan(beats[i].qt_s))
            continue;
        if (beats[i].time_s - beats[i].rr_s - covered_to_s > LONGEST_GAP_S)
            return false;
        covered_to_s = beats[i].time_s;
        last_rr_s = beats[i].rr_s;
    }
    const double count = (double)qtl_range_length(range);
    return span.to_s - last_rr_s - covered_to_s <= LONGEST_GAP_S &&
           n_uneven <= UNEVEN_SHARE * count && n_ectopic < ECTOPIC_SHARE * count &&
           n_outliers <= OUTLIER_SHARE * count;
}
