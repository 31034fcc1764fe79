#include "lag/measure.h"

#include "core/beats/delineate.h"
#include "io/read/read.h"

#include <stdio.h>

QtlResult measure_recording(const QtlRecording *recording, const char *preset)
{
    QtlSettings settings = qtl_settings_default();
    if (preset != NULL)
        qtl_preset_apply(qtl_preset_find(preset), &settings);
    g_autoptr(QtlDelineation) delineation = qtl_delineate(recording, &settings, 0, NULL, NULL);
    QtlResult result = {0};
    if (settings.protocol == QTL_PROTOCOL_SPORT && recording->leads->len > 0) {
        g_autoptr(QtlQuality) quality =
            qtl_quality_new(qtl_recording_lead(recording, 0), delineation->beats);
        qtl_result_set_quality(&result, quality);
    }
    qtl_result_set_mishaps(&result, delineation->mishaps);
    const QtlPlacement placement = qtl_placement_automatic();
    qtl_result_update(&result, delineation->beats, &settings, &placement);
    return result;
}

QtlResult measure_file(const char *path, const char *preset)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QtlRecording) recording = qtl_read_recording(path, NULL, NULL, &error);
    g_assert_no_error(error);
    return measure_recording(recording, preset);
}

void print_cell(const char *format, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    printf(" %s |", isnan(value) ? "-" : g_ascii_formatd(digits, sizeof digits, format, value));
}
