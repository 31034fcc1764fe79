/* How long each stage from beats to the result takes. */
#include "lag/measure.h"
#include "lag/training.h"
#include "support/support.h"

#include <stdio.h>
#include <sys/resource.h>

static void drag(void *data)
{
    QtlResult *result = data;
    QtlPlacement placement = result->placement;
    const double from_s = placement.spans[QTL_SPAN_W1].from_s == 10 ? 20 : 10;
    placement.spans[QTL_SPAN_W1] = placement.sport_windows[0] = (QtlSpan){from_s, from_s + 40};
    qtl_result_update(result, result->beats, &result->settings, &placement);
}

static void drag_peak(void *data)
{
    QtlResult *result = data;
    QtlPlacement placement = result->placement;
    placement.peak_s = isnan(placement.peak_s) ? result->series->peak_s + 5 : NAN;
    qtl_result_update(result, result->beats, &result->settings, &placement);
}

static void correct_a_mark(void *data)
{
    QtlResult *result = data;
    g_autoptr(QtlBeats) beats = g_array_copy(result->beats);
    qtl_result_update(result, beats, &result->settings, &result->placement);
}

static void add_intervals(void *data)
{
    g_auto(QtlResult) copy = qtl_result_copy(data);
    qtl_result_add_intervals(&copy);
}

static void complete(void *data)
{
    g_auto(QtlResult) copy = qtl_result_copy(data);
    qtl_result_complete(&copy);
}

static void add_sensitivity(void *data)
{
    g_auto(QtlResult) copy = qtl_result_copy(data);
    qtl_result_add_sensitivity(&copy);
}

static void add_variability(void *data)
{
    g_auto(QtlResult) copy = qtl_result_copy(data);
    qtl_result_add_variability(&copy);
}

static void analyse_ride(void *path)
{
    g_auto(QtlResult) result = measure_file(path, "sport");
}

static void print_time(const char *label, void (*work)(void *data), void *data, int runs,
                       const char *target)
{
    printf("| %s | %.1f ms | %s |\n", label, qtl_bench_median_ms(work, data, runs), target);
}

static void fit_alone(void *data)
{
    const QtlResult *result = data;
    qtl_fit_unref(qtl_fit_new(result->series, NAN));
}

/* The scenario's course, stretched to last this long. */
static QtlResult analyse_stretched(Scenario scenario, double duration_s, const char *preset)
{
    const double factor = duration_s / scenario.course[scenario.simulation.n_course - 1].time_s;
    for (size_t i = 0; i < scenario.simulation.n_course; i++)
        scenario.course[i].time_s *= factor;
    scenario.simulation.course_peak_s *= factor;
    g_autoptr(QtlBeats) beats = scenario_beats(&scenario);
    return scenario_analyse(beats, preset);
}

int main(void)
{
    qtl_core_init();
    printf("## From beats to the result\n\n| work | median | target |\n|---|---|---|\n");
    /* First, so that the process's peak memory is its own. */
    Scenario scenario = scenario_random(1, QTL_MODEL_HYPERBOLIC);
    g_auto(QtlResult) long_test = analyse_stretched(scenario, 1800, NULL);
    print_time("variability, 30-minute test", add_variability, &long_test, 5, "500 ms");
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("| its process's peak memory | %.0f MB | 150 MB |\n", (double)usage.ru_maxrss / 1024);

    g_auto(QtlResult) usual = analyse_stretched(scenario, 1500, NULL);
    scenario.simulation.tau_exercise_s = 10;
    g_auto(QtlResult) floored = analyse_stretched(scenario, 1500, "perez2025");
    print_time("a drag, 25-minute test", drag, &usual, 101, "5 ms");
    print_time("a drag, perez2025 with the floor rule acting", drag, &floored, 101, "5 ms");
    print_time("a drag of the peak, with the whole-test fit", drag_peak, &usual, 101, "5 ms");
    print_time("that fit alone", fit_alone, &usual, 101, "");
    print_time("a corrected mark", correct_a_mark, &usual, 51, "10 ms");
    print_time("intervals", add_intervals, &usual, 11, "");
    g_auto(QtlResult) misfit =
        analyse_stretched(scenario_random(1, QTL_MODEL_LOGARITHMIC), 1500, NULL);
    print_time("intervals and causes, under the wrong curve", complete, &misfit, 5, "");
    print_time("sensitivity", add_sensitivity, &usual, 5, "");

    g_auto(QtlResult) training = analyse_stretched(training_random(1, 10, 120), 4800, "sport");
    print_time("a drag, 80 minutes of sport", drag, &training, 51, "");
    print_time("a corrected mark, 80 minutes of sport", correct_a_mark, &training, 5, "");
    g_auto(QtlResult) day = analyse_stretched(scenario, 24 * 3600, NULL);
    print_time("the whole-test fit of 24 hours", fit_alone, &day, 11, "");
    print_time("a drag of the peak, 24 hours", drag_peak, &day, 5, "");
    g_autofree char *ride = qtl_test_data("sport/CYC_S8.hea");
    if (ride != NULL)
        print_time("a real 80-minute ride, from its file", analyse_ride, ride, 3, "1000 ms");
    return 0;
}
