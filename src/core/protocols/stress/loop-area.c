#include "core/protocols/stress/stress.h"

#define SMOOTHING_S 10.0
#define N_STRIPS 20
#define LEAST_WIDTH_S 0.03
/* The longest RR of a branch is taken here, so that a few slow beats do not stretch the loop. */
#define LONG_RR_QUANTILE 0.95

typedef struct {
    double qt_s, count;
} Strip;

double qtl_loop_area_ms2(const QtlSeries *series, double peak_s)
{
    if (!series->has_qt)
        return NAN;
    g_autofree double *rr_s = qtl_series_smooth_rr_s(series, SMOOTHING_S);
    const size_t peak = qtl_series_index(series, peak_s);
    const QtlRange branches[] = {{0, peak + 1}, {peak, series->n_samples}};
    const double width_s = fmin(qtl_samples_quantile(rr_s, branches[0], LONG_RR_QUANTILE),
                                qtl_samples_quantile(rr_s, branches[1], LONG_RR_QUANTILE)) -
                           rr_s[peak];
    if (!(width_s >= LEAST_WIDTH_S))
        return NAN;

    Strip strips[2][N_STRIPS] = {0};
    for (int branch = 0; branch < 2; branch++) {
        for (size_t i = branches[branch].first; i < branches[branch].end; i++) {
            const double position = N_STRIPS * (rr_s[i] - rr_s[peak]) / width_s;
            if (position >= 0 && position < N_STRIPS && !series->qt_is_filled[i]) {
                strips[branch][(int)position].qt_s += series->qt_s[i];
                strips[branch][(int)position].count++;
            }
        }
    }
    double height_s = 0;
    int n_shared = 0;
    for (int i = 0; i < N_STRIPS; i++) {
        if (strips[0][i].count > 0 && strips[1][i].count > 0) {
            height_s +=
                strips[0][i].qt_s / strips[0][i].count - strips[1][i].qt_s / strips[1][i].count;
            n_shared++;
        }
    }
    return n_shared >= N_STRIPS / 2 ? 1e6 * width_s * height_s / n_shared : NAN;
}
