/* The tables of docs/validation-marks.md. */
#include "beats/reference.h"
#include "core/beats/compare.h"

#include <stdio.h>

#define N_DELINEATORS 2
#define N_HEARTS 10

static const char *const delineator_names[N_DELINEATORS] = {"tracked", "wavelet"};
static const char *const sets[][3] = {{"QTDB", "qtdb", ".q1c"}, {"LUDB", "ludb", ".ii"}};

static void print_mark_figures(MarkFigures figures)
{
    printf(" %.2f | %.1f | %.1f | %.1f |", figures.found_percent, figures.pooled.mean_ms,
           figures.pooled.sd_ms, figures.record_sd_ms);
}

static void print_marks(void)
{
    puts(
        "| data | delineator | QRS onset: found, % | mean, ms | pooled SD | record SD | T end: "
        "found, % | mean, ms | pooled SD | record SD |\n|---|---|---|---|---|---|---|---|---|---|");
    for (size_t s = 0; s < G_N_ELEMENTS(sets); s++) {
        for (QtlDelineator d = 0; d < N_DELINEATORS; d++) {
            MarkFigures qrs_onset, t_end;
            if (!score_marks(sets[s][1], sets[s][2], d, &qrs_onset, &t_end))
                continue;
            printf("| %s | %s |", sets[s][0], delineator_names[d]);
            print_mark_figures(qrs_onset);
            print_mark_figures(t_end);
            puts("");
        }
    }
}

static void print_confidence(void)
{
    puts("\n| data | T ends with a confidence ≥ 0.8, % | of those, over 60 ms off, % "
         "|\n|---|---|---|");
    for (size_t s = 0; s < G_N_ELEMENTS(sets); s++) {
        MarkFigures qrs_onset, t_end;
        if (score_marks(sets[s][1], sets[s][2], QTL_DELINEATOR_TRACKED, &qrs_onset, &t_end))
            printf("| %s | %.1f | %.1f |\n", sets[s][0], t_end.confident_percent,
                   t_end.confident_off_percent);
    }
}

static void print_ectopy(void)
{
    static const char *const folders[] = {"mitdb", "stdb"};
    puts("\n| data | ventricular beats | kept out of the series, % | normal beats | called "
         "ectopic, % |\n|---|---|---|---|---|");
    for (size_t f = 0; f < G_N_ELEMENTS(folders); f++) {
        g_auto(GStrv) names = list_records(folders[f]);
        BeatCounts counts = {0};
        for (char **name = names; *name != NULL; name++)
            count_beats(*name, QTL_DELINEATOR_TRACKED, &counts);
        if (counts.n_true > 0)
            printf("| %s | %zu | %.1f | %zu | %.1f |\n", folders[f], counts.n_ventricular,
                   100 - 100.0 * (double)counts.n_ventricular_in_series /
                             (double)counts.n_ventricular,
                   counts.n_normal,
                   100.0 * (double)counts.n_normal_called_ectopic / (double)counts.n_normal);
    }
    g_auto(GStrv) names = list_records("holter");
    for (char **name = names; *name != NULL; name++) {
        g_autoptr(QtlRecording) recording = read_record(*name);
        g_autoptr(QtlDelineation) found = delineate(recording);
        printf("| %s | | | %u | %.1f |\n", *name, found->beats->len, ectopic_percent(found->beats));
    }
}

static void print_detection(void)
{
    static const char *const folders[] = {"mitdb", "stdb"};
    puts("\n| data | delineator | beats | missed | false | sensitivity, % | precision, % "
         "|\n|---|---|---|---|---|---|---|");
    for (size_t f = 0; f < G_N_ELEMENTS(folders); f++) {
        g_auto(GStrv) names = list_records(folders[f]);
        for (QtlDelineator d = 0; names[0] != NULL && d < N_DELINEATORS; d++) {
            BeatCounts counts = {0};
            for (char **name = names; *name != NULL; name++)
                count_beats(*name, d, &counts);
            printf("| %s, %u records | %s | %zu | %zu | %zu | %.2f | %.2f |\n", folders[f],
                   g_strv_length(names), delineator_names[d], counts.n_true, counts.n_missed,
                   counts.n_false, sensitivity_percent(counts), precision_percent(counts));
        }
    }
}

static Score score_with(const QtlRecording *recording, const QtlBeats *truth,
                        QtlDelineator delineator)
{
    g_autoptr(QtlDelineation) found =
        delineate_with(recording, delineator, QTL_TRANSFORM_GPICA3_ONCE);
    return score_beats(found->beats, truth);
}

static void print_simulated(double snr_db)
{
    double least_share[N_DELINEATORS] = {1, 1}, sum_ms[N_DELINEATORS] = {0},
           worst_ms[N_DELINEATORS] = {0};
    for (guint32 heart = 0; heart < N_HEARTS; heart++) {
        QtlSimulation simulation = qtl_simulation_default();
        simulation.peak_bpm = 190;
        simulation.snr_db = snr_db;
        simulation.seed = 100 * (guint32)snr_db + heart;
        g_autoptr(QtlBeats) truth = qtl_simulate_beats(&simulation);
        g_autoptr(QtlRecording) recording = qtl_simulate_ecg(&simulation, truth);
        for (QtlDelineator d = 0; d < N_DELINEATORS; d++) {
            const Score score = score_with(recording, truth, d);
            least_share[d] = fmin(least_share[d], score.share);
            sum_ms[d] += score.qt.sd_ms;
            worst_ms[d] = fmax(worst_ms[d], score.qt.sd_ms);
        }
    }
    printf("| %d simulated tests to 190 bpm, %.0f dB |", N_HEARTS, snr_db);
    for (QtlDelineator d = 0; d < N_DELINEATORS; d++)
        printf(" ≥ %.1f | %.1f (worst %.1f) |", 100 * least_share[d], sum_ms[d] / N_HEARTS,
               worst_ms[d]);
    puts("");
}

static void print_known_truth(void)
{
    puts("\n| data | tracked: beats with QT, % | RMS error, ms | wavelet: beats with QT, % | RMS "
         "error, ms |\n|---|---|---|---|---|");
    g_auto(GStrv) names = list_records("known-lag");
    for (char **name = names; *name != NULL; name++) {
        g_autoptr(QtlRecording) recording = read_record(*name);
        g_autoptr(QtlBeats) truth = read_truth(*name);
        printf("| %s |", *name);
        for (QtlDelineator d = 0; d < N_DELINEATORS; d++) {
            const Score score = score_with(recording, truth, d);
            printf(" %.1f | %.1f |", 100 * score.share, score.qt.sd_ms);
        }
        puts("");
    }
    print_simulated(40);
    print_simulated(27);
}

static void print_courses(void)
{
    static const struct {
        const char *name;
        QtlSpan span;
    } cases[] = {
        {"stdb/301", {1080, 1190}},  {"qtdb/sel310", {0, 900}},      {"sport/RUN_S4", {0, 3056}},
        {"sport/RUN_S6", {0, 2811}}, {"sport/CYC_S10", {420, 4570}},
    };
    puts("\n| record | span, s | delineator | beats | with QT, % | QT range, ms | largest step, ms "
         "| longest hole, s |\n|---|---|---|---|---|---|---|---|");
    for (size_t c = 0; c < G_N_ELEMENTS(cases); c++) {
        g_autoptr(QtlRecording) recording = read_record(cases[c].name);
        const QtlSpan span = cases[c].span;
        for (QtlDelineator d = 0; recording != NULL && d < N_DELINEATORS; d++) {
            g_autoptr(QtlDelineation) found =
                delineate_with(recording, d, QTL_TRANSFORM_GPICA3_ONCE);
            const Course course = describe_course(found->beats, span);
            printf("| %s | %.0f-%.0f | %s | %zu |", cases[c].name, span.from_s, span.to_s,
                   delineator_names[d],
                   qtl_beats_first_from(found->beats, span.to_s) -
                       qtl_beats_first_from(found->beats, span.from_s));
            if (course.share > 0)
                printf(" %.1f | %.0f-%.0f | %.0f | %.1f |\n", 100 * course.share, course.least_ms,
                       course.greatest_ms, course.largest_step_ms, course.longest_hole_s);
            else
                puts(" | | | |");
        }
    }
}

static void print_transforms(void)
{
    g_autoptr(QtlRecording) recording = read_record("known-lag/ecg-b");
    if (recording == NULL)
        return;
    g_autoptr(QtlBeats) truth = read_truth("known-lag/ecg-b");
    QtlComparison *comparisons[N_DELINEATORS];
    for (QtlDelineator d = 0; d < N_DELINEATORS; d++) {
        g_autoptr(QtlDelineation) found = delineate_with(recording, d, QTL_TRANSFORM_GPICA3_ONCE);
        comparisons[d] =
            qtl_compare_transforms(found, (QtlSpan){300, 865}, (QtlSpan){865, 1150}, NULL, NULL);
    }
    puts(
        "\n| transform, on ecg-b | tracked: P_QTV exercise, ms² | recovery | RMS error, ms | "
        "wavelet: P_QTV exercise, ms² | recovery | RMS error, ms |\n|---|---|---|---|---|---|---|");
    for (size_t kind = 0; kind < QTL_N_TRANSFORMS; kind++) {
        printf("| %s |", qtl_setting_find("transform")->choices[kind].name);
        for (QtlDelineator d = 0; d < N_DELINEATORS; d++) {
            const QtlTransformTrial *variant = &comparisons[d]->variants[kind];
            printf(" %.1f | %.1f | %.1f |", variant->exercise_ms2, variant->recovery_ms2,
                   score_beats(variant->beats, truth).qt.sd_ms);
        }
        puts("");
    }
    for (QtlDelineator d = 0; d < N_DELINEATORS; d++)
        qtl_comparison_free(comparisons[d]);
}

int main(void)
{
    qtl_core_init();
    puts("## Marks\n");
    g_auto(GStrv) names = list_records("qtdb");
    if (names[0] == NULL)
        puts("Rows of absent records are left out; `./run data` fetches the public ones.\n");
    print_marks();
    print_confidence();
    print_detection();
    print_ectopy();
    print_known_truth();
    print_courses();
    print_transforms();
    return 0;
}
