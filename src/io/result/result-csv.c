#include "io/result/result-text.h"

/* An unknown value leaves its cell empty. */
static void append_cell(GString *text, const char *format, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    if (isfinite(value))
        g_string_append(text, g_ascii_formatd(digits, sizeof digits, format, value));
    g_string_append_c(text, ',');
}

static void end_row(GString *text)
{
    text->str[text->len - 1] = '\n';
}

char *qtl_result_to_series_csv(const QtlResult *result)
{
    const QtlSeries *series = result->series;
    GString *text = g_string_new("time_s,rr_ms,qt_ms,instant_qt_ms,instant_rr_ms,modelled_qt_ms,"
                                 "rr_filled,qt_filled\n");
    for (size_t i = 0; i < series->n_samples; i++) {
        append_cell(text, "%.2f", qtl_series_time_s(series, i));
        append_cell(text, "%.3f", 1000 * series->rr_s[i]);
        append_cell(text, "%.3f", 1000 * series->qt_s[i]);
        append_cell(text, "%.3f", 1000 * result->estimate->instant_qt_s[i]);
        append_cell(text, "%.3f", 1000 * result->estimate->instant_rr_s[i]);
        append_cell(text, "%.3f", 1000 * result->fit->modelled_qt_s[i]);
        g_string_append_printf(text, "%d,%d\n", series->rr_is_filled[i], series->qt_is_filled[i]);
    }
    return g_string_free(text, FALSE);
}

char *qtl_beats_to_csv(const QtlBeats *beats)
{
    GString *text = g_string_new("time_s,rr_ms,qt_ms,qrs_onset_s,t_peak_s,t_end_s,status,"
                                 "confidence,single_beat_qt_ms\n");
    for (size_t i = 0; i < beats->len; i++) {
        const QtlBeat *beat = qtl_beats_at(beats, i);
        append_cell(text, "%.6f", beat->time_s);
        append_cell(text, "%.3f", 1000 * beat->rr_s);
        append_cell(text, "%.3f", 1000 * beat->qt_s);
        append_cell(text, "%.6f", beat->qrs_onset_s);
        append_cell(text, "%.6f", beat->t_peak_s);
        append_cell(text, "%.6f", beat->t_end_s);
        g_string_append_printf(text, "%s,", qtl_beat_status_name(beat->status));
        append_cell(text, "%.2f", beat->confidence);
        append_cell(text, "%.3f", 1000 * beat->single_beat_qt_s);
        end_row(text);
    }
    return g_string_free(text, FALSE);
}
