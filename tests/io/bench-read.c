/* Reading speed and memory. Each read runs in a process of its own, whose peak memory includes the
 * pages of the file that it has mapped. */
#include "io/read/read.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define RUNS 3

typedef struct {
    double cpu_s;
    double peak_mb;
} Cost;

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

/* The least of several runs, since other work on the machine only adds. */
static Cost measure(const char *path, QtlSpan crop)
{
    Cost least = {INFINITY, INFINITY};
    for (int run = 0; run < RUNS; run++) {
        fflush(stdout);
        const pid_t child = fork();
        if (child == 0) {
            QtlReadOptions options = QTL_READ_OPTIONS_DEFAULT;
            options.crop = crop;
            _exit(qtl_read_recording(path, &options, NULL, NULL) == NULL);
        }
        int status = 1;
        struct rusage usage = {0};
        wait4(child, &status, 0, &usage);
        g_assert_cmpint(status, ==, 0);
        least.cpu_s = fmin(least.cpu_s, seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime));
        least.peak_mb = fmin(least.peak_mb, (double)usage.ru_maxrss * 1024 / 1e6);
    }
    return least;
}

static double sample_mv(long row, int lead)
{
    return sin(0.02 * (double)row + lead) + (double)(row * 7919 % 101) / 1000;
}

static void write_one_lead(FILE *file, long row)
{
    fprintf(file, "%.3f,%.3f\n", (double)row / 500, sample_mv(row, 0));
}

static void write_twelve_leads(FILE *file, long row)
{
    fprintf(file, "%.3f", (double)row / 500);
    for (int lead = 0; lead < 12; lead++)
        fprintf(file, ",%.3f", sample_mv(row, lead));
    fputc('\n', file);
}

static void write_polar(FILE *file, long row)
{
    const long ms = 4 * row;
    fprintf(file, "2020-01-01T%02ld:%02ld:%02ld.%03ld;%ld;%ld.0;%.0f\n", ms / 3600000,
            ms / 60000 % 60, ms / 1000 % 60, ms % 1000, 599616050941733632 + 1000000 * ms, ms,
            1000 * sample_mv(row, 0));
}

static void bench_text(const char *path, const char *name, const char *headings,
                       void (*write_row)(FILE *, long))
{
    Cost costs[2];
    FILE *file = fopen(path, "w");
    g_assert_nonnull(file);
    fputs(headings, file);
    long row = 0;
    for (int i = 0; i < 2; i++) {
        for (long size = 0; size < (i == 0 ? 10000000 : 100000000); size = ftell(file)) {
            for (int k = 0; k < 100; k++)
                write_row(file, row++);
        }
        fflush(file);
        costs[i] = measure(path, QTL_SPAN_NONE);
    }
    fclose(file);
    printf("| %s | %.0f | %.1f | %.0f | %.1f |\n", name, 100 / costs[1].cpu_s,
           costs[1].cpu_s / costs[0].cpu_s, costs[1].peak_mb, costs[1].peak_mb / costs[0].peak_mb);
}

static void bench_holter(const char *header_path, const char *data_path)
{
    enum { LEADS = 12, RATE_HZ = 250, DAY_S = 86400 };
    g_autoptr(GString) header = g_string_new("day 12 250 21600000\n");
    int16_t second[RATE_HZ][LEADS];
    for (int lead = 0; lead < LEADS; lead++) {
        g_string_append(header, "day.dat 16 1000 16 0 0 0 0 ECG\n");
        for (int row = 0; row < RATE_HZ; row++)
            second[row][lead] = (int16_t)(1000 * sample_mv(row, lead));
    }
    g_assert_true(g_file_set_contents(header_path, header->str, -1, NULL));
    FILE *file = fopen(data_path, "wb");
    g_assert_nonnull(file);
    for (int s = 0; s < DAY_S; s++)
        g_assert_true(fwrite(second, sizeof second, 1, file) == 1);
    fclose(file);

    const Cost whole = measure(header_path, QTL_SPAN_NONE);
    const Cost part = measure(header_path, (QtlSpan){43200, 45000});
    printf("\n| WFDB, 24 h of 12 leads at 250 Hz | CPU, s | peak memory, MB |\n|---|---|---|\n");
    printf("| whole | %.2f | %.0f |\n", whole.cpu_s, whole.peak_mb);
    printf("| cropped to 30 min | %.2f | %.0f |\n", part.cpu_s, part.peak_mb);
}

int main(void)
{
    qtl_core_init();
    g_autofree char *folder = g_dir_make_tmp("qtlag-bench-XXXXXX", NULL);
    g_assert_nonnull(folder);
    g_autofree char *path = g_build_filename(folder, "day.dat", NULL);
    g_autofree char *header_path = g_build_filename(folder, "day.hea", NULL);
    printf("## Reading\n\n| 100 MB of text | MB per CPU second (target 100) | time over 10 MB's "
           "(target 12) | peak memory, MB | memory over 10 MB's (target 12) "
           "|\n|---|---|---|---|---|\n");
    bench_text(path, "time and one lead", "time_s,ECG (mV)\n", write_one_lead);
    bench_text(path, "time and 12 leads", "time_s,I,II,III,aVR,aVL,aVF,V1,V2,V3,V4,V5,V6\n",
               write_twelve_leads);
    bench_text(path, "Polar", "Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]\n",
               write_polar);
    bench_holter(header_path, path);
    g_remove(path);
    g_remove(header_path);
    g_rmdir(folder);
    return 0;
}
