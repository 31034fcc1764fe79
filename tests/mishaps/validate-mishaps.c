/* What everyday mishaps do to the lags of stress tests made of real beats, and whether they are
 * named. The arguments, if any, are how many LUDB records to take, and a part of the names to try.
 */
#include "beats/reference.h"
#include "core/dsp/parallel.h"
#include "lag/measure.h"
#include "lag/real-heart.h"
#include "mishaps/mishaps.h"
#include "support/support.h"

#include <stdio.h>

#define ALL_LEADS 0xFF
#define TWO_LEADS (1 << 1 | 1 << 6) /* II and V5 */
#define MOTION "nstdb/em.hea"
#define GROSS_ERROR_S 8.0

/* One test, and the draws that shape its mishap. */
typedef struct {
    QtlRecording *recording;
    const QtlBeats *truth;
    guint32 seed;
    double time_s; /* somewhere between rest and late recovery */
    QtlLead *lead, *other;
} Trial;

static QtlSpan from_then(const Trial *trial, double length_s)
{
    return (QtlSpan){trial->time_s, trial->time_s + length_s};
}

static void hum(const Trial *trial, double from_s)
{
    const double frequency_hz = (trial->seed % 2 == 0 ? 50 : 60) + 0.1 * (trial->seed % 7) - 0.3;
    for (guint l = 0; l < trial->recording->leads->len; l++)
        add_mains(qtl_recording_lead(trial->recording, l), (QtlSpan){from_s, INFINITY},
                  frequency_hz, 0.3, trial->seed + l);
}

static void hum_throughout(const Trial *trial)
{
    hum(trial, 0);
}

static void hum_from_then(const Trial *trial)
{
    hum(trial, trial->time_s);
}

static void pace(const Trial *trial)
{
    for (guint l = 0; l < trial->recording->leads->len; l++)
        add_pacing_spikes(qtl_recording_lead(trial->recording, l), trial->truth,
                          0.12 + 0.02 * (trial->seed % 5), l % 2 ? 3 : -1);
}

static void come_off(const Trial *trial)
{
    lose_electrode(trial->lead, from_then(trial, INFINITY), 0.5, trial->seed);
}

static void come_off_briefly(const Trial *trial)
{
    lose_electrode(trial->lead, from_then(trial, 40), 0.5, trial->seed);
}

static void start_off(const Trial *trial)
{
    lose_electrode(trial->lead, (QtlSpan){0, trial->time_s}, 2, trial->seed);
}

static void go_flat(const Trial *trial)
{
    lose_electrode(trial->lead, from_then(trial, INFINITY), trial->seed % 2 * 0.003, trial->seed);
}

static void get_noisy(const Trial *trial)
{
    add_noise(trial->lead, from_then(trial, 1e4), 0.2 + 0.2 * (trial->seed % 5), trial->seed);
}

static void get_pulled(const Trial *trial)
{
    g_autoptr(QtlRecording) motion = read_with(MOTION, NAN, "1,2");
    const QtlLead *noise = qtl_recording_lead(motion, trial->seed % 2);
    for (size_t i = (size_t)(trial->time_s * trial->lead->rate_hz); i < trial->lead->n_samples; i++)
        trial->lead->samples[i] +=
            noise->samples[(size_t)((double)i * noise->rate_hz / trial->lead->rate_hz)];
}

static void lose_all(const Trial *trial)
{
    for (guint l = 0; l < trial->recording->leads->len; l++)
        lose_electrode(qtl_recording_lead(trial->recording, l), from_then(trial, 150), 0.5,
                       trial->seed + l);
}

static void high_pass(const Trial *trial)
{
    for (guint l = 0; l < trial->recording->leads->len; l++)
        switch_on_high_pass(qtl_recording_lead(trial->recording, l), trial->time_s,
                            trial->seed % 2 ? 0.5 : 1);
}

static void low_pass(const Trial *trial)
{
    for (guint l = 0; l < trial->recording->leads->len; l++)
        switch_on_low_pass(qtl_recording_lead(trial->recording, l), trial->time_s,
                           trial->seed % 2 ? 35 : 60);
}

static void swap(const Trial *trial)
{
    swap_leads(trial->lead, trial->other, trial->time_s);
}

static void invert(const Trial *trial)
{
    scale_lead(trial->lead, trial->time_s, -1);
}

static void misread_rate(const Trial *trial)
{
    for (guint l = 0; l < trial->recording->leads->len; l++)
        qtl_recording_lead(trial->recording, l)->rate_hz *= trial->seed % 2 ? 0.5 : 2;
}

static const struct {
    const char *name;
    guint64 leads;
    void (*befall)(const Trial *trial); /* NULL: the row that those below it are compared with */
    const char *code;
} rows[] = {
    {"none, 8 leads", ALL_LEADS, NULL, NULL},
    {"mains, 0.3 mV", ALL_LEADS, hum_throughout, "mains"},
    {"mains from mid-test", ALL_LEADS, hum_from_then, "mains"},
    {"atrial pacing spikes", ALL_LEADS, pace, "pacing"},
    {"an electrode comes off", ALL_LEADS, come_off, "bad-lead"},
    {"an electrode is off for 40 s", ALL_LEADS, come_off_briefly, "bad-lead"},
    {"an electrode is off at first", ALL_LEADS, start_off, "bad-lead"},
    {"a lead goes flat", ALL_LEADS, go_flat, "bad-lead"},
    {"a lead gets 0.2-1 mV of noise", ALL_LEADS, get_noisy, "bad-lead"},
    {"a lead gets real motion artefact", ALL_LEADS, get_pulled, "bad-lead"},
    {"all leads are lost for 150 s", ALL_LEADS, lose_all, "beats-lost"},
    {"a high-pass is switched on", ALL_LEADS, high_pass, "signal-change"},
    {"a low-pass is switched on", ALL_LEADS, low_pass, "signal-change"},
    {"two leads are swapped", ALL_LEADS, swap, "signal-change"},
    {"a lead is inverted", ALL_LEADS, invert, "signal-change"},
    {"read at half or twice the rate", ALL_LEADS, misread_rate, "implausible-intervals"},
    {"none, 2 leads", TWO_LEADS, NULL, NULL},
    {"mains, 0.3 mV", TWO_LEADS, hum_throughout, "mains"},
    {"an electrode comes off", TWO_LEADS, come_off, "bad-lead"},
    {"a high-pass is switched on", TWO_LEADS, high_pass, "signal-change"},
    {"two leads are swapped", TWO_LEADS, swap, "signal-change"},
};
#define N_ROWS G_N_ELEMENTS(rows)

typedef struct {
    bool was_tried, is_ok, is_named;
    double lag_s[QTL_N_RAMPS];
    double error_s; /* the larger of the two */
} Outcome;

typedef struct {
    char **names;
    const char *only;
    Outcome (*outcomes)[N_ROWS];
} Study;

static Outcome judge(const QtlRecording *recording, const Scenario *scenario, const char *code)
{
    g_auto(QtlResult) result = measure_recording(recording, NULL);
    const QtlLags lags = qtl_result_lags(&result, QTL_METHOD_WHOLE_TEST);
    Outcome outcome = {.was_tried = true, .is_ok = result.verdict->grade == QTL_GRADE_OK};
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        outcome.lag_s[ramp] = lags.lag_s[ramp];
        outcome.error_s =
            fmax(outcome.error_s, fabs(lags.lag_s[ramp] - scenario_lag_s(scenario, ramp)));
    }
    for (size_t k = 0; signal_codes[k] != NULL; k++)
        if (code == NULL || g_str_equal(code, signal_codes[k]))
            outcome.is_named |= qtl_verdict_find(result.verdict, signal_codes[k]) != NULL;
    return outcome;
}

static void try_heart(size_t index, void *data)
{
    const Study *study = data;
    const guint32 seed = (guint32)index;
    const Scenario scenario = real_heart_scenario(seed);
    g_autoptr(QtlBeats) truth = scenario_beats(&scenario);
    g_autoptr(QtlRecording) good =
        real_heart_ecg(study->names[index], truth, 0.01 * (1 + seed % 3), seed);
    g_autofree char *motion_path = qtl_test_data(MOTION);
    for (size_t r = 0; good != NULL && r < N_ROWS; r++) {
        if ((rows[r].befall != NULL && strstr(rows[r].name, study->only) == NULL) ||
            (rows[r].befall == get_pulled && motion_path == NULL))
            continue;
        g_autoptr(GRand) random = g_rand_new_with_seed(seed * N_ROWS + (guint32)r);
        g_autoptr(QtlRecording) recording = copy_leads(good, rows[r].leads);
        const int n_leads = (int)recording->leads->len, lead = g_rand_int_range(random, 0, n_leads);
        const Trial trial = {
            recording,
            truth,
            seed,
            g_rand_double_range(random, 0.2, 0.8) * qtl_recording_span(good).to_s,
            qtl_recording_lead(recording, lead),
            qtl_recording_lead(recording, (lead + g_rand_int_range(random, 1, n_leads)) % n_leads)};
        if (rows[r].befall != NULL)
            rows[r].befall(&trial);
        study->outcomes[index][r] = judge(recording, &scenario, rows[r].code);
    }
}

/* A heart whose lags are wrong with no mishap cannot show what one does. */
static void print_left_out(const Study *study, size_t n_hearts)
{
    for (size_t row = 0; row < N_ROWS; row++) {
        for (size_t h = 0; rows[row].befall == NULL && h < n_hearts; h++) {
            const Outcome *plain = &study->outcomes[h][row];
            if (plain->error_s > GROSS_ERROR_S)
                printf("\nLeft out from “%s” on: %s, %.0f s wrong and %s.", rows[row].name,
                       study->names[h], plain->error_s, plain->is_ok ? "OK" : "not OK");
        }
    }
    puts("");
}

static void print_row(const Study *study, size_t n_hearts, size_t row, size_t plain_row)
{
    int n = 0, n_ok = 0, n_named = 0, n_lost = 0, n_deceived = 0;
    double moved_s = 0;
    for (size_t h = 0; h < n_hearts; h++) {
        const Outcome *outcome = &study->outcomes[h][row], *plain = &study->outcomes[h][plain_row];
        if (!outcome->was_tried || plain->error_s > GROSS_ERROR_S)
            continue;
        n++;
        n_ok += outcome->is_ok;
        n_named += outcome->is_named;
        n_deceived += outcome->is_ok && outcome->error_s > GROSS_ERROR_S;
        for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
            moved_s = fmax(moved_s, fabs(outcome->lag_s[ramp] - plain->lag_s[ramp]));
            n_lost += isnan(outcome->lag_s[ramp]) && !isnan(plain->lag_s[ramp]);
        }
    }
    if (n > 0)
        printf("| %s | %d | %d | %.1f | %d | %d | %d |\n", rows[row].name, n, n_named, moved_s,
               n_lost, n_ok, n_deceived);
}

int main(int argc, char **argv)
{
    qtl_core_init();
    puts("## Mishaps\n");
    g_auto(GStrv) names = list_records("ludb");
    g_auto(GStrv) noises = list_records("nstdb");
    if (names[0] == NULL || noises[0] == NULL) {
        puts("The LUDB and NSTDB records are absent; `./run data ludb nstdb` fetches them.");
        return 0;
    }
    const size_t n_hearts =
        MIN(g_strv_length(names), argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : G_MAXUINT);
    g_autofree Outcome(*outcomes)[N_ROWS] = g_malloc0_n(n_hearts + 1, sizeof *outcomes);
    Study study = {names, argc > 2 ? argv[2] : "", outcomes};
    qtl_parallel_for(n_hearts, 1, try_heart, &study);
    puts("| mishap | tests | named | largest move of a lag, s | lags withheld | OK | OK but over 8 "
         "s wrong |\n|---|---|---|---|---|---|---|");
    for (size_t row = 0, plain_row = 0; row < N_ROWS; row++) {
        plain_row = rows[row].befall == NULL ? row : plain_row;
        print_row(&study, n_hearts, row, plain_row);
    }
    print_left_out(&study, n_hearts);
    return 0;
}
