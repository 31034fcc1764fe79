/* From a recording to its beats: time, and memory beyond the recording's own. */
#include "beats/reference.h"
#include "core/beats/one-beat.h"
#include "support/support.h"

#include <malloc.h>
#include <stdio.h>
#include <time.h>

typedef struct {
    const char *name; /* read from its file on each run, unless there is a recording */
    const QtlRecording *recording;
    QtlDelineator delineator;
} Job;

static void run_job(void *data)
{
    const Job *job = data;
    g_autoptr(QtlRecording) read = job->recording == NULL ? read_record(job->name) : NULL;
    qtl_delineation_unref(delineate_with(read != NULL ? read : job->recording, job->delineator,
                                         QTL_TRANSFORM_GPICA3_ONCE));
}

static double status_mb(const char *key)
{
    g_autofree char *text = NULL;
    const char *line =
        g_file_get_contents("/proc/self/status", &text, NULL, NULL) ? strstr(text, key) : NULL;
    return line != NULL ? g_ascii_strtod(line + strlen(key), NULL) / 1024 : NAN;
}

/* Makes the kernel's high-water mark of memory start again from what is in use now. */
static double reset_peak_mb(void)
{
    malloc_trim(0);
    FILE *file = fopen("/proc/self/clear_refs", "w");
    if (file == NULL)
        return NAN;
    const bool is_written = fputs("5", file) >= 0;
    return fclose(file) == 0 && is_written ? status_mb("VmRSS:") : NAN;
}

static void print_row(const char *label, Job job, int runs)
{
    const double before_mb = reset_peak_mb();
    const clock_t start = clock();
    run_job(&job);
    const double cpu_ms = 1000.0 * (double)(clock() - start) / CLOCKS_PER_SEC;
    const double peak_mb = status_mb("VmHWM:") - before_mb;
    printf("| %s | %.0f | %.0f | %.0f |\n", label, qtl_bench_median_ms(run_job, &job, runs), cpu_ms,
           peak_mb);
}

/* Three leads of a simulated test, repeated end to end. */
static QtlRecording *long_recording(const QtlRecording *test, double hours)
{
    static const size_t leads[] = {1, 7, 10};
    QtlRecording *recording = qtl_recording_new("simulated");
    for (size_t k = 0; k < G_N_ELEMENTS(leads); k++) {
        const QtlLead *source = qtl_recording_lead(test, leads[k]);
        QtlLead *lead = qtl_lead_new(source->name, source->unit, source->rate_hz,
                                     (size_t)(hours * 3600 * source->rate_hz));
        lead->is_ecg = true;
        for (size_t i = 0; i < lead->n_samples; i++)
            lead->samples[i] = source->samples[i % source->n_samples];
        g_ptr_array_add(recording->leads, lead);
    }
    return recording;
}

static void measure_one_beat(void *data)
{
    qtl_measure_beat(data, 600);
}

int main(void)
{
    qtl_core_init();
    puts("## From a recording to its beats\n\n| work | median, ms | processor time of the first "
         "run, ms | added memory, MB |\n|---|---|---|---|");
    g_autofree char *path = qtl_test_data("known-lag/ecg-b.hea");
    if (path != NULL) {
        print_row("ecg-b from its file (8 leads, 500 Hz, 24 min), tracked",
                  (Job){.name = "known-lag/ecg-b"}, 9);
        print_row("the same, wavelet",
                  (Job){.name = "known-lag/ecg-b", .delineator = QTL_DELINEATOR_WAVELET}, 9);
    }
    QtlSimulation simulation = qtl_simulation_default();
    simulation.rate_hz = 250;
    g_autoptr(QtlBeats) truth = qtl_simulate_beats(&simulation);
    g_autoptr(QtlRecording) test = qtl_simulate_ecg(&simulation, truth);
    static const double hours[] = {0.24, 2.4, 24};
    for (size_t i = 0; i < G_N_ELEMENTS(hours); i++) {
        g_autoptr(QtlRecording) recording = long_recording(test, hours[i]);
        g_autofree char *label = g_strdup_printf("%g h of 3 leads at 250 Hz", hours[i]);
        print_row(label, (Job){.recording = recording}, 3);
    }
    g_autoptr(QtlDelineation) found = delineate(test);
    printf("| one added beat, 8 leads | %.1f | | |\n",
           qtl_bench_median_ms(measure_one_beat, found, 21));
    return 0;
}
