#include "io/read/time-axis.h"
#include "support/support.h"

#include <math.h>

enum { N_SAMPLES = 60000 };

/* How a device stamps its samples. */
typedef struct {
    double rate_hz;
    double resolution_s; /* 0: exact */
    double jitter_s;
    int packet; /* rows that share a stamp */
    int digits; /* significant ones; 0: all */
    int n_lost; /* samples lost at each of three places */
} Stamping;

static double stamp_of(const Stamping *how, int sample, GRand *random)
{
    double time_s = (sample - sample % how->packet) / how->rate_hz;
    time_s += g_rand_double(random) * how->jitter_s;
    if (how->digits > 0 && time_s > 0) {
        const double unit_s = pow(10, floor(log10(time_s)) + 1 - how->digits);
        time_s = round(time_s / unit_s) * unit_s;
    }
    return how->resolution_s > 0 ? round(time_s / how->resolution_s) * how->resolution_s : time_s;
}

/* Checks that each row goes to the sample that it is. */
static void check_places(const QtlTimeAxis *axis, const int *samples, size_t n_rows, int leeway)
{
    size_t n_placed = 0;
    for (size_t r = 0; r < axis->runs->len; r++) {
        const QtlRun *run = &g_array_index(axis->runs, QtlRun, r);
        for (size_t i = 0; i < run->n_rows; i++)
            g_assert_cmpint(llabs(run->first_sample + (int64_t)i - samples[run->first_row + i]), <=,
                            leeway);
        n_placed += run->n_rows;
    }
    g_assert_cmpuint(n_placed + axis->n_repeated, ==, n_rows);
}

static void test_rate_and_gaps(void)
{
    static const Stamping cases[] = {
        {250, 0, 0, 1, 0, 0},         {250, 0, 0, 1, 0, 1},      {130.14, 0, 0, 1, 0, 73},
        {360, 1e-3, 0, 1, 0, 0},      {360, 1e-3, 0, 1, 0, 1},   {512, 1e-3, 0, 1, 0, 5},
        {700, 1e-3, 0, 1, 0, 0},      {900, 1e-3, 0, 1, 0, 20},  {1024, 1e-3, 0, 1, 0, 21},
        {2000, 1e-3, 0, 1, 0, 100},   {256, 1e-2, 0, 1, 0, 0},   {250, 1, 0, 1, 0, 0},
        {130, 0, 0, 73, 0, 0},        {125, 1e-3, 0, 16, 0, 32}, {500, 0, 0, 1, 5, 0},
        {360, 0, 0, 1, 4, 0},         {250, 0, 3e-3, 1, 0, 0},   {250, 1e-3, 0.02, 1, 0, 0},
        {250, 1e-3, 0.02, 1, 0, 500},
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree double *stamps = g_new(double, N_SAMPLES);
    g_autofree int *samples = g_new(int, N_SAMPLES);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const Stamping *how = &cases[i];
        g_test_message("case %zu", i);
        size_t n_rows = 0;
        for (int sample = 0; sample < N_SAMPLES; sample++) {
            if (sample >= 16000 && sample % 16000 < how->n_lost)
                continue;
            samples[n_rows] = sample;
            stamps[n_rows++] = stamp_of(how, sample, random);
        }
        g_auto(QtlTimeAxis) axis = {0};
        size_t fault_row = 0;
        g_assert_cmpint(qtl_time_axis_fit(stamps, n_rows, &axis, &fault_row), ==,
                        QTL_STAMPS_USABLE);
        g_assert_cmpfloat_with_epsilon(axis.period * how->rate_hz, 1, 2e-5);
        g_assert_cmpuint(axis.n_gaps, ==, how->n_lost > 0 ? 3 : 0);
        check_places(&axis, samples, n_rows, how->jitter_s > 0 && how->n_lost > 0 ? 2 : 0);
    }
}

static void test_packets_out_of_turn(void)
{
    enum { PACKET = 73 };
    static const int packets[] = {0, 1, 2, 4, 3, 5, 6, 6, 7, 9, 10, 11};
    enum { N_ROWS = G_N_ELEMENTS(packets) * PACKET };
    double stamps[N_ROWS];
    int samples[N_ROWS];
    for (int row = 0; row < N_ROWS; row++) {
        samples[row] = packets[row / PACKET] * PACKET + row % PACKET;
        stamps[row] = samples[row] / 130.14;
    }
    g_auto(QtlTimeAxis) axis = {0};
    size_t fault_row = 0;
    g_assert_cmpint(qtl_time_axis_fit(stamps, N_ROWS, &axis, &fault_row), ==, QTL_STAMPS_USABLE);
    g_assert_true(axis.was_reordered);
    g_assert_cmpuint(axis.n_repeated, ==, PACKET);
    g_assert_cmpint(axis.n_missing, ==, PACKET);
    check_places(&axis, samples, N_ROWS, 0);
}

/* Stamps that tell when a phone got each row: nearly together, a packet at a time. */
static void test_bursts_are_not_gaps(void)
{
    g_autofree double *stamps = g_new(double, N_SAMPLES);
    static const int packets[] = {8, 73, 250};
    for (size_t i = 0; i < G_N_ELEMENTS(packets); i++) {
        for (int row = 0; row < N_SAMPLES; row++)
            stamps[row] = (row - row % packets[i]) / 250.0 + row % packets[i] * 1e-5;
        g_auto(QtlTimeAxis) axis = {0};
        size_t fault_row = 0;
        g_assert_cmpint(qtl_time_axis_fit(stamps, N_SAMPLES, &axis, &fault_row), ==,
                        QTL_STAMPS_USABLE);
        g_assert_cmpuint(axis.n_gaps, ==, 0);
        g_assert_cmpfloat_with_epsilon(axis.period * 250, 1, 1e-4);
    }
}

static void test_wild_stamps(void)
{
    g_autofree double *stamps = g_new(double, N_SAMPLES);
    for (int row = 0; row < N_SAMPLES; row++)
        stamps[row] = row == 777 ? 0 : row == 999 ? NAN : 1e6 + row / 250.0;
    g_auto(QtlTimeAxis) axis = {0};
    size_t fault_row = 0;
    g_assert_cmpint(qtl_time_axis_fit(stamps, N_SAMPLES, &axis, &fault_row), ==, QTL_STAMPS_USABLE);
    g_assert_cmpint(axis.n_samples, ==, N_SAMPLES);

    for (int row = 0; row < N_SAMPLES; row++)
        stamps[row] = row % 40000 / 250.0;
    g_assert_cmpint(qtl_time_axis_fit(stamps, N_SAMPLES, &axis, &fault_row), ==,
                    QTL_STAMPS_JUMP_BACK);
    g_assert_cmpuint(fault_row, ==, 40000);
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/time-axis/rate-and-gaps", test_rate_and_gaps);
    g_test_add_func("/time-axis/packets-out-of-turn", test_packets_out_of_turn);
    g_test_add_func("/time-axis/bursts-are-not-gaps", test_bursts_are_not_gaps);
    g_test_add_func("/time-axis/wild-stamps", test_wild_stamps);
    return g_test_run();
}
