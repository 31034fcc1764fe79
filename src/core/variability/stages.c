#include "core/variability/stages.h"

#include "core/lag/boundaries.h"
#include "core/variability/screen.h"
#include "core/words.h"

#define REST_FROM_S 30.0
#define REST_TO_S 90.0
#define STAGE_SHARE 0.25

static const QtlChoice states[] = {
    [QTL_EFFORT_MEASURED] = {"measured", N_("Measured")},
    [QTL_EFFORT_NEEDS_AGE] = {"needs-age", N_("Needs the age")},
    [QTL_EFFORT_NOT_REACHED] = {"not-reached", N_("Not reached")},
    [QTL_EFFORT_NO_VALID_SEGMENT] = {"no-valid-segment", N_("No valid segment")},
};

static double mean_bpm(const QtlSeries *series, QtlSpan span)
{
    return 60 / qtl_samples_mean(series->rr_s, qtl_series_range(series, span));
}

/* The valid segment of the phase with the highest heart rate that still belongs to the stage. */
static void find_segment(QtlEffortStage *stage, const QtlVariability *variability,
                         const QtlSeries *series, QtlSpan phase)
{
    const QtlRange middles = qtl_variability_range(
        variability, (QtlSpan){phase.from_s + QTL_SEGMENT_S / 2, phase.to_s - QTL_SEGMENT_S / 2});
    double highest_bpm = 0;
    stage->state = QTL_EFFORT_NOT_REACHED;
    for (size_t time = middles.first; time < middles.end; time++) {
        const QtlSpan segment =
            qtl_span_around(qtl_variability_time_s(variability, time), QTL_SEGMENT_S);
        const double rate_bpm = mean_bpm(series, segment);
        if (!(rate_bpm >= stage->low_bpm && rate_bpm < stage->high_bpm))
            continue;
        stage->state = QTL_EFFORT_NO_VALID_SEGMENT;
        if (variability->is_valid[time] && rate_bpm > highest_bpm) {
            highest_bpm = rate_bpm;
            stage->segment = segment;
        }
    }
}

static void measure_segment(QtlEffortStage *stage, const QtlVariability *variability,
                            const QtlSeries *series)
{
    const QtlRange times = qtl_variability_range(variability, stage->segment);
    for (QtlPower power = 0; power < QTL_N_POWERS; power++)
        stage->medians[power] = qtl_samples_median(variability->powers[power], times);
    stage->heart_rate_bpm = mean_bpm(series, stage->segment);
    if (qtl_span_is_set(stage->segment))
        stage->state = isfinite(stage->medians[QTL_POWER_LF]) ? QTL_EFFORT_MEASURED
                                                              : QTL_EFFORT_NO_VALID_SEGMENT;
}

QtlEffortStages qtl_effort_stages(const QtlVariability *variability, const QtlSeries *series,
                                  double age_years, const QtlPlacement *placement)
{
    const QtlSpan all = qtl_series_span(series);
    const double peak_s = qtl_place_peak_s(series, placement->peak_s);
    QtlEffortStages stages = {
        .rest_bpm = mean_bpm(series, (QtlSpan){all.from_s + REST_FROM_S, all.from_s + REST_TO_S}),
        .greatest_bpm = 211 - 0.64 * age_years, /* González 2021, eq. 2.3 */
    };
    const double step_bpm = STAGE_SHARE * (stages.greatest_bpm - stages.rest_bpm);
    for (QtlEffort effort = 0; effort < QTL_N_EFFORTS; effort++) {
        const bool is_exercise = effort <= QTL_EFFORT_E75;
        const double low_bpm =
            stages.rest_bpm + step_bpm * (is_exercise ? effort : QTL_EFFORT_R25 - effort);
        QtlEffortStage *stage = &stages.stages[effort];
        *stage = (QtlEffortStage){.state = isnan(age_years) ? QTL_EFFORT_NEEDS_AGE
                                                            : QTL_EFFORT_NO_VALID_SEGMENT,
                                  .low_bpm = low_bpm,
                                  .high_bpm = low_bpm + step_bpm,
                                  .segment = QTL_SPAN_NONE};
        if (isfinite(age_years) && variability->n_times > 0)
            find_segment(stage, variability, series,
                         is_exercise ? (QtlSpan){all.from_s, peak_s} : (QtlSpan){peak_s, all.to_s});
        stage->segment = qtl_span_inside_series(
            series, qtl_span_as_placed(stage->segment, placement->segments[effort]));
        measure_segment(stage, variability, series);
    }
    return stages;
}

QTL_DEFINE_WORDS(QtlEffortState, qtl_effort_state, states)
