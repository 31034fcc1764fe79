#include "lag/real-records.h"

#include "beats/reference.h"
#include "core/beats/delineate.h"
#include "core/lag/series.h"
#include "support/support.h"

#include <stdlib.h>

#define STRAP_RATE_HZ 250

/* The people whose results were not looked at while the fit's constants were chosen. */
static const char *const held_out[] = {"BAS_S9", "CRO_S13", "CRO_S15", "CYC_S8", "JOG_S5",
                                       "MID_S5", "RUN_S4",  "RUN_S10", "sel310", NULL};

QtlBeats *real_beats_read(const char *path, const char *leads)
{
    g_autoptr(QtlRecording) recording =
        read_with(path, g_str_has_suffix(path, ".mat") ? STRAP_RATE_HZ : NAN, leads);
    const QtlSettings settings = qtl_settings_default();
    g_autoptr(QtlDelineation) delineation = qtl_delineate(recording, &settings, 0, NULL, NULL);
    return g_array_ref(delineation->beats);
}

static void free_record(void *data)
{
    RealRecord *record = data;
    g_free(record->path);
    g_free(record->name);
    g_free(record->person);
    g_array_unref(record->beats);
    g_free(record);
}

static void add_record(GPtrArray *records, const char *path)
{
    RealRecord *record = g_new(RealRecord, 1);
    record->path = g_strdup(path);
    record->name = g_path_get_basename(path);
    *strrchr(record->name, '.') = '\0';
    const char *session = strstr(record->name, "_CRD");
    record->person =
        session != NULL ? g_strndup(record->name, session - record->name) : g_strdup(record->name);
    record->is_strap = strchr(record->name, '_') != NULL;
    record->is_one_ramp = !record->is_strap || g_str_has_prefix(record->name, "JOG_S1_") ||
                          g_str_has_prefix(record->name, "MID_") ||
                          g_str_has_prefix(record->name, "RUN_");
    record->is_held_out = g_strv_contains(held_out, record->person);
    record->beats = real_beats_read(path, NULL);
    g_ptr_array_add(records, record);
}

static int by_name(const void *a, const void *b)
{
    return strcmp((*(RealRecord *const *)a)->name, (*(RealRecord *const *)b)->name);
}

static void add_folder(GPtrArray *records, const char *relative, const char *ending)
{
    g_autofree char *folder = qtl_test_data(relative);
    g_autoptr(GDir) listing = folder != NULL ? g_dir_open(folder, 0, NULL) : NULL;
    for (const char *name; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *path = g_build_filename(relative, name, NULL);
        if (g_str_has_suffix(name, ending))
            add_record(records, path);
    }
}

GPtrArray *real_records_read(void)
{
    GPtrArray *records = g_ptr_array_new_with_free_func(free_record);
    add_folder(records, "stdb", ".hea");
    add_folder(records, "qtdb", "sel310.hea");
    add_folder(records, "sport", ".hea");
    add_folder(records, "strap", ".mat");
    g_ptr_array_sort(records, by_name);
    return records;
}

/* Beats that follow one another at the series' RR, from which the outlier rule has taken the
 * monitor's artefacts. Empties `raw`. */
static QtlBeats *without_artefacts(QtlBeats *raw)
{
    g_autoptr(QtlSeries) series = qtl_series_new(raw);
    QtlBeats *beats = qtl_beats_new();
    double time_s = series->start_s;
    while (time_s < qtl_series_span(series).to_s) {
        const double rr_s = series->rr_s[qtl_series_index(series, time_s)];
        time_s += rr_s;
        QtlBeat beat = qtl_beat_at_time(time_s - series->start_s);
        beat.rr_s = rr_s;
        g_array_append_val(beats, beat);
    }
    g_array_set_size(raw, 0);
    return beats;
}

/* The columns are ID, time, RR in ms, and more. */
GPtrArray *real_rhythms_read(void)
{
    GPtrArray *tests = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree char *path = qtl_test_data("actes/test_measure.csv");
    g_autofree char *text = NULL;
    if (path == NULL || !g_file_get_contents(path, &text, NULL, NULL))
        return tests;
    g_autoptr(QtlBeats) raw = qtl_beats_new();
    long last_id = 0;
    for (char *row = strchr(text, '\n'); row != NULL && row[1] != '\0'; row = strchr(row, '\n')) {
        const long id = strtol(row + 1, &row, 10);
        if (id != last_id && raw->len > 0)
            g_ptr_array_add(tests, without_artefacts(raw));
        last_id = id;
        QtlBeat beat = qtl_beat_at_time(g_ascii_strtod(row + 1, &row));
        beat.rr_s = g_ascii_strtod(row + 1, &row) / 1000;
        g_array_append_val(raw, beat);
    }
    g_ptr_array_add(tests, without_artefacts(raw));
    return tests;
}
