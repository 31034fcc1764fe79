/* Four checks of the lags on real recordings, none of which has a known lag: real noise on a known
 * response, a cropped start, the halves of a long session, and repeats. Lags are taken as users get
 * them. People are drawn evenly, however many sessions they have. */
#include "core/dsp/parallel.h"
#include "lag/measure.h"
#include "lag/real-noise.h"
#include "lag/real-records.h"
#include "lag/scenario.h"

#include <stdio.h>

#define N_TESTS 240
#define N_SPORT_TESTS 80
#define WITHHELD_ERROR_S 30.0
#define LEAST_DURATION_S 540.0
#define LEAST_DONOR_S 900.0
#define LEAST_HALVED_S 2400.0
#define LEAST_COVERAGE 0.5
#define GREATEST_RMS_S 0.010 /* more than this is wrong marks rather than noise */
#define LEAST_RATE_RANGE_BPM 20.0

enum { PUBLISHED_E, PUBLISHED_R, PUBLISHED_D, WHOLE_E, WHOLE_R, WHOLE_D, OVERALL, N_LAGS };

typedef struct {
    double lag_s[N_LAGS];
    QtlSpan interval_s[N_LAGS];
} Lags;

/* The rows of a table, each of which pools some of the lags. */
static const struct {
    const char *label;
    int first, last;
} kinds[] = {
    {"overall", OVERALL, OVERALL},
    {"whole-test τe, τr", WHOLE_E, WHOLE_R},
    {"whole-test Δτ", WHOLE_D, WHOLE_D},
    {"published τe, τr", PUBLISHED_E, PUBLISHED_R},
    {"published Δτ", PUBLISHED_D, PUBLISHED_D},
};

typedef enum { TUNING, HELD_OUT, EVERYONE } Group;
static const char *const group_labels[] = {"tuning", "held out", "all"};

static bool is_in(Group group, bool is_held_out)
{
    return group == EVERYONE || is_held_out == (group == HELD_OUT);
}

static Lags lags_of(QtlBeats *beats, bool is_sport)
{
    g_auto(QtlResult) result = scenario_analyse(beats, is_sport ? "sport" : NULL);
    qtl_result_add_intervals(&result);
    const QtlOverallLag overall = qtl_result_overall(&result);
    Lags lags = {.lag_s[OVERALL] = overall.lag_s, .interval_s[OVERALL] = overall.interval_s};
    for (QtlMethod method = 0; method < QTL_N_METHODS; method++) {
        const QtlMarkers markers = qtl_result_markers(&result, method);
        const int first = method == QTL_METHOD_PUBLISHED ? PUBLISHED_E : WHOLE_E;
        for (int i = 0; i < QTL_N_MARKERS; i++) {
            lags.lag_s[first + i] = markers.lag_s[i];
            lags.interval_s[first + i] = markers.interval_s[i];
        }
    }
    return lags;
}

static Lags lags_within(const RealRecord *record, QtlSpan span, bool is_sport)
{
    g_autoptr(QtlBeats) beats = g_array_copy(record->beats);
    scenario_crop(beats, span);
    return lags_of(beats, is_sport);
}

static double median_of(GArray *values)
{
    return qtl_median_in_place((void *)values->data, values->len);
}

/* A recording with exercise, and with marks that are mostly right. */
typedef struct {
    const RealRecord *record;
    QtlSeries *series;
    QtlSpan span;
    GArray *residuals_s[2]; /* of a plain fit, and of one that allows for drift */
} Subject;

static void clear_subject(void *data)
{
    Subject *subject = data;
    qtl_series_unref(subject->series);
    for (int i = 0; i < 2; i++)
        g_clear_pointer(&subject->residuals_s[i], g_array_unref);
}

static bool has_exercise(const QtlSeries *series)
{
    const QtlSpan span = qtl_series_span(series);
    const QtlRange all = {0, series->n_samples};
    return qtl_span_length_s(span) >= LEAST_DURATION_S &&
           qtl_series_qt_coverage(series, span) >= LEAST_COVERAGE &&
           60 / qtl_samples_quantile(series->rr_s, all, 0.02) >=
               60 / qtl_samples_quantile(series->rr_s, all, 0.98) + LEAST_RATE_RANGE_BPM;
}

static bool is_well_fitted(const GArray *residual_s)
{
    return sqrt(qtl_samples_variance((void *)residual_s->data, (QtlRange){0, residual_s->len})) <=
           GREATEST_RMS_S;
}

static GArray *choose_subjects(const GPtrArray *records)
{
    GArray *subjects = g_array_new(FALSE, FALSE, sizeof(Subject));
    g_array_set_clear_func(subjects, clear_subject);
    for (size_t i = 0; i < records->len; i++) {
        const RealRecord *record = records->pdata[i];
        Subject subject = {.record = record, .series = qtl_series_new(record->beats)};
        subject.span = qtl_series_span(subject.series);
        for (int drifts = 0; drifts < 2 && has_exercise(subject.series); drifts++)
            subject.residuals_s[drifts] = real_residual_s(subject.series, drifts);
        if (subject.residuals_s[0] != NULL && is_well_fitted(subject.residuals_s[0]))
            g_array_append_val(subjects, subject);
        else
            clear_subject(&subject);
    }
    return subjects;
}

#define FOR_EACH_SUBJECT(each, subjects)                                                           \
    for (const Subject *(each) = (void *)(subjects)->data;                                         \
         (each) < &g_array_index(subjects, Subject, (subjects)->len); (each)++)

typedef struct {
    const char *title;
    Group group;
    bool is_sport;
    double least_lag_s, greatest_lag_s;
} NoiseStudy;

typedef struct {
    QtlBeats *beats;
    bool is_sport;
    double true_s[N_LAGS];
    Lags found;
} NoiseTest;

static const Subject *draw_subject(const GArray *subjects, Group group, GRand *random)
{
    for (;;) {
        const Subject *drawn =
            &g_array_index(subjects, Subject, g_rand_int_range(random, 0, (int)subjects->len));
        int n_sessions = 0;
        FOR_EACH_SUBJECT(other, subjects)
        n_sessions += g_str_equal(other->record->person, drawn->record->person);
        if (is_in(group, drawn->record->is_held_out) &&
            qtl_span_length_s(drawn->span) >= LEAST_DONOR_S &&
            g_rand_int_range(random, 0, n_sessions) == 0)
            return drawn;
    }
}

/* The RR of a strap for sport; else of a bicycle test, every third of which is held out, or, one
 * time in four, of a clinical test. Never the donor's own. */
static QtlSeries *draw_rhythm(const NoiseStudy *study, const GArray *subjects,
                              const GPtrArray *bicycles, const Subject *donor, GRand *random)
{
    if (!study->is_sport && g_rand_int_range(random, 0, 4) > 0) {
        int index;
        do
            index = g_rand_int_range(random, 0, (int)bicycles->len);
        while (!is_in(study->group, index % 3 == 2));
        return qtl_series_new(bicycles->pdata[index]);
    }
    for (;;) {
        const Subject *drawn = draw_subject(subjects, EVERYONE, random);
        if (drawn->record->is_strap == study->is_sport &&
            !g_str_equal(drawn->record->person, donor->record->person))
            return qtl_series_ref(drawn->series);
    }
}

static void run_noise_test(size_t index, void *data)
{
    NoiseTest *test = (NoiseTest *)data + index;
    test->found = lags_of(test->beats, test->is_sport);
    g_array_unref(test->beats);
}

static void print_noise_row(const NoiseStudy *study, size_t kind, const NoiseTest *tests,
                            size_t n_tests)
{
    Tally errors_s = {0}, given_s = {0}, held = {0}, truths_s = {0}, products_s2 = {0};
    g_autoptr(GArray) widths_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (const NoiseTest *test = tests; test < tests + n_tests; test++) {
        for (int i = kinds[kind].first; i <= kinds[kind].last; i++) {
            const double error_s = test->found.lag_s[i] - test->true_s[i];
            tally_add(&errors_s, isnan(error_s) ? WITHHELD_ERROR_S : error_s);
            tally_add(&given_s, error_s);
            tally_add(&truths_s, isnan(error_s) ? NAN : test->true_s[i]);
            tally_add(&products_s2, error_s * test->true_s[i]);
            const double width_s = qtl_span_length_s(test->found.interval_s[i]);
            g_array_append_val(widths_s, width_s);
            if (isfinite(width_s))
                tally_add(&held, qtl_span_contains(test->found.interval_s[i], test->true_s[i]));
        }
    }
    const double covariance_s2 =
        tally_mean(&products_s2) - tally_mean(&given_s) * tally_mean(&truths_s);
    printf("| %s | %s | %s |", study->title, group_labels[study->group], kinds[kind].label);
    print_cell("%.1f", tally_rms(&errors_s));
    print_cell("%+.1f", tally_mean(&given_s));
    print_cell("%.2f", 1 + covariance_s2 / pow(tally_sd(&truths_s), 2));
    print_cell("%.0f", 100 * tally_mean(&held));
    print_cell("%.0f", median_of(widths_s));
    print_cell("%.0f", 100 * given_s.n_withheld / errors_s.count);
    printf("\n");
}

static void run_noise_study(const NoiseStudy *study, const GArray *subjects,
                            const GPtrArray *bicycles)
{
    const size_t n_tests = study->is_sport ? N_SPORT_TESTS : N_TESTS;
    g_autofree NoiseTest *tests = g_new(NoiseTest, n_tests);
    g_autoptr(GRand) random = g_rand_new_with_seed(study->group);
    for (size_t i = 0; i < n_tests; i++) {
        const Subject *donor = draw_subject(subjects, study->group, random);
        g_autoptr(QtlSeries) rhythm = draw_rhythm(study, subjects, bicycles, donor, random);
        const double e = g_rand_double_range(random, study->least_lag_s, study->greatest_lag_s);
        const double r = g_rand_double_range(random, study->least_lag_s, study->greatest_lag_s);
        tests[i] = (NoiseTest){real_noise_beats(rhythm, (RealTruth){{e, r}, study->is_sport},
                                                donor->residuals_s[i % 2], random),
                               study->is_sport, .true_s = {e, r, r - e, e, r, r - e, (e + r) / 2}};
    }
    qtl_parallel_for(n_tests, 1, run_noise_test, tests);
    for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
        print_noise_row(study, kind, tests, n_tests);
}

static void check_real_noise(const GArray *subjects, const GPtrArray *bicycles)
{
    static const NoiseStudy studies[] = {
        {"stress, 25-65 s", TUNING, false, 25, 65},
        {"stress, 25-65 s", HELD_OUT, false, 25, 65},
        {"stress, 10-100 s", EVERYONE, false, 10, 100},
        {"sport, 25-65 s", EVERYONE, true, 25, 65},
    };
    printf("## Real noise\n\n%d stress tests or %d sport sessions a study; seconds. A withheld lag "
           "counts as %.0f s wrong. The slope is that of the lag on the truth.\n\n| true lags | "
           "people | lag | RMS error | bias | slope | held, %% | "
           "median width | withheld, %% |\n|---|---|---|---|---|---|---|---|---|\n",
           N_TESTS, N_SPORT_TESTS, WITHHELD_ERROR_S);
    for (size_t i = 0; i < G_N_ELEMENTS(studies); i++)
        run_noise_study(&studies[i], subjects, bicycles);
}

/* Two analyses that should agree. */
typedef struct {
    Lags first, second;
    bool is_held_out;
} Pair;

typedef bool (*Agrees)(const Pair *pair, int lag);

static bool stays_inside(const Pair *pair, int lag)
{
    return qtl_span_contains(pair->first.interval_s[lag], pair->second.lag_s[lag]);
}

/* Stricter than that the intervals overlap: the difference is within its own 95 % margin. */
static bool differs_by_chance(const Pair *pair, int lag)
{
    return 2 * fabs(pair->first.lag_s[lag] - pair->second.lag_s[lag]) <=
           hypot(qtl_span_length_s(pair->first.interval_s[lag]),
                 qtl_span_length_s(pair->second.interval_s[lag]));
}

static void print_pairs_row(const GArray *pairs, Agrees agrees, Group group, size_t kind)
{
    Tally agreed = {0};
    g_autoptr(GArray) factors = g_array_new(FALSE, FALSE, sizeof(double));
    int n_lost = 0;
    for (size_t p = 0; p < pairs->len; p++) {
        const Pair *pair = &g_array_index(pairs, Pair, p);
        for (int i = kinds[kind].first; i <= kinds[kind].last && is_in(group, pair->is_held_out);
             i++) {
            const double first_s = pair->first.lag_s[i], second_s = pair->second.lag_s[i];
            n_lost += isnan(first_s) != isnan(second_s);
            if (isnan(first_s + second_s))
                continue;
            const double factor =
                fmax(1, fmax(first_s, second_s)) / fmax(1, fmin(first_s, second_s));
            g_array_append_val(factors, factor);
            if (qtl_span_is_set(pair->first.interval_s[i]) &&
                qtl_span_is_set(pair->second.interval_s[i]))
                tally_add(&agreed, agrees(pair, i));
        }
    }
    printf("| %s | %s | %u | %.0f of %.0f | %.2f | %d |\n", group_labels[group], kinds[kind].label,
           factors->len, agreed.sum, agreed.count, median_of(factors), n_lost);
}

static void print_pairs(const char *title, const GArray *pairs, Agrees agrees)
{
    printf("\n## %s\n\n| people | lag | pairs | agree, of those with intervals | median factor | "
           "given in one only |\n|---|---|---|---|---|---|\n",
           title);
    for (Group group = TUNING; group <= HELD_OUT; group++)
        for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
            if (kinds[kind].first != WHOLE_D && kinds[kind].first != PUBLISHED_D)
                print_pairs_row(pairs, agrees, group, kind);
}

/* Every record counts here, whatever its marks, under each protocol that suits it. */
static void check_crop(const GPtrArray *records)
{
    g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
    for (size_t i = 0; i < records->len; i++) {
        const RealRecord *record = records->pdata[i];
        for (int is_sport = !record->is_one_ramp; is_sport <= record->is_strap; is_sport++) {
            Pair pair = {lags_of(record->beats, is_sport), .is_held_out = record->is_held_out};
            for (int crop_s = 60; crop_s <= 120 && record->beats->len > 0; crop_s += 60) {
                const double from_s = qtl_beats_at(record->beats, 0)->time_s + crop_s;
                pair.second = lags_within(record, (QtlSpan){from_s, INFINITY}, is_sport);
                g_array_append_val(pairs, pair);
            }
        }
    }
    print_pairs("Without the first 60 or 120 s", pairs, stays_inside);
}

/* The largest move of a whole-test lag while the start is cut away, ten seconds at a time. */
static double largest_move_s(const Subject *subject)
{
    g_autoptr(QtlBeats) beats = g_array_copy(subject->record->beats);
    double before_s[QTL_N_RAMPS] = {NAN, NAN};
    double largest_s = NAN;
    for (int crop_s = 0; crop_s <= 120; crop_s += 10) {
        scenario_crop(beats, (QtlSpan){subject->span.from_s + crop_s, INFINITY});
        g_autoptr(QtlSeries) series = qtl_series_new(beats);
        g_autoptr(QtlFit) fit = subject->record->is_one_ramp ? qtl_fit_new(series, NAN)
                                                             : qtl_fit_new_by_direction(series);
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
            largest_s = fmax(largest_s, fabs(fit->lag_s[ramp] - before_s[ramp]));
            before_s[ramp] = fit->lag_s[ramp];
        }
    }
    return largest_s;
}

static void check_continuity(const GArray *subjects)
{
    g_autofree double *moves_s = g_new(double, subjects->len);
    for (size_t i = 0; i < subjects->len; i++)
        moves_s[i] = largest_move_s(&g_array_index(subjects, Subject, i));
    printf("\nCut 10 s at a time, a recording's largest move of a whole-test lag is %.1f s in the "
           "median, and %.1f s at most.\n",
           qtl_quantile(moves_s, subjects->len, 0.5), qtl_quantile(moves_s, subjects->len, 1));
}

static void check_halves(const GArray *subjects)
{
    g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
    FOR_EACH_SUBJECT(each, subjects)
    {
        if (qtl_span_length_s(each->span) < LEAST_HALVED_S)
            continue;
        const double middle_s = qtl_span_middle_s(each->span);
        const Pair pair = {lags_within(each->record, (QtlSpan){0, middle_s}, true),
                           lags_within(each->record, (QtlSpan){middle_s, INFINITY}, true),
                           each->record->is_held_out};
        g_array_append_val(pairs, pair);
    }
    print_pairs("The halves of a session", pairs, differs_by_chance);
}

static void print_repeat(const char *name, const char *detail, Lags lags)
{
    static const int columns[] = {OVERALL, WHOLE_E, WHOLE_R, PUBLISHED_E, PUBLISHED_R};
    printf("| %s%s |", name, detail);
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        const QtlSpan interval = lags.interval_s[columns[i]];
        if (isnan(lags.lag_s[columns[i]]))
            printf(" - |");
        else if (!qtl_span_is_set(interval))
            printf(" %.0f |", lags.lag_s[columns[i]]);
        else
            printf(" %.0f (%.0f to %.0f) |", lags.lag_s[columns[i]], interval.from_s,
                   interval.to_s);
    }
    printf("\n");
}

static void check_repeats(const GPtrArray *records)
{
    printf("\n## One person's sessions, and each lead alone\n\n| recording | overall | whole-test "
           "τe | τr | published τe | τr |\n|---|---|---|---|---|---|\n");
    for (size_t i = 0; i < records->len; i++) {
        const RealRecord *record = records->pdata[i];
        int n_sessions = 0;
        for (size_t j = 0; j < records->len; j++)
            n_sessions += g_str_equal(((RealRecord *)records->pdata[j])->person, record->person);
        if (n_sessions > 1 || !record->is_strap)
            print_repeat(record->name, "", lags_of(record->beats, !record->is_one_ramp));
        for (int lead = 0; lead < 2 && !record->is_strap; lead++) {
            g_autoptr(QtlBeats) beats = real_beats_read(record->path, lead == 0 ? "1" : "2");
            print_repeat(record->name, lead == 0 ? ", lead 1" : ", lead 2", lags_of(beats, false));
        }
    }
}

/* The draws go on until they find someone, so each group must have someone to find. */
static bool has_every_kind(const GArray *subjects)
{
    int counts[2][2] = {0};
    FOR_EACH_SUBJECT(each, subjects)
    counts[each->record->is_strap][each->record->is_held_out] +=
        qtl_span_length_s(each->span) >= LEAST_DONOR_S;
    return counts[false][false] > 1 && counts[true][false] > 0 && counts[true][true] > 0;
}

int main(void)
{
    qtl_core_init();
    g_autoptr(GPtrArray) records = real_records_read();
    g_autoptr(GPtrArray) bicycles = real_rhythms_read();
    g_autoptr(GArray) subjects = choose_subjects(records);
    if (bicycles->len < 3 || !has_every_kind(subjects)) {
        printf("Skipped: this study needs the sets stdb, actes and sport (docs/data.md).\n");
        return 0;
    }
    printf("Of %u recordings, %u have exercise and a residual under %.0f ms RMS.\n\n", records->len,
           subjects->len, 1000 * GREATEST_RMS_S);
    check_real_noise(subjects, bicycles);
    check_crop(records);
    check_continuity(subjects);
    check_halves(subjects);
    check_repeats(records);
    return 0;
}
