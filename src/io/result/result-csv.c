#include "io/result/result-csv.h"

#include "core/format.h"

/* Twice what rounding to the table's digits can give. */
#define ROUNDING_MS 0.004

/* An unknown value leaves its cell empty. */
static void append_cell(GString *text, const char *format, double value)
{
    if (isfinite(value))
        g_string_append(text, qtl_format_plain(format, value).text);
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

/* A corrected mark or a removed row leaves a table that no longer agrees with itself. */
static QtlHolding judge_beats(const QtlReplacement *file)
{
    enum { TIME, RR, QT, ONSET, T_PEAK, T_END, N_NUMBERS };
    const QtlHolding holding = qtl_judge_table(file);
    QtlSlice rest = file->old;
    qtl_slice_take_line(&rest);
    double before_s = NAN;
    while (holding == QTL_HOLDS_OUTPUT && rest.start < rest.end) {
        const QtlSlice line = qtl_slice_take_line(&rest);
        g_autofree char *text = g_strndup(line.start, qtl_slice_length(line));
        char *cells = text;
        double values[N_NUMBERS];
        for (int i = 0; i < N_NUMBERS; i++) {
            const char *cell = strsep(&cells, ",");
            values[i] = cell != NULL && *cell != '\0' ? g_ascii_strtod(cell, NULL) : NAN;
        }
        if (fabs(1000 * (values[T_END] - values[ONSET]) - values[QT]) > ROUNDING_MS ||
            fabs(1000 * (values[TIME] - before_s) - values[RR]) > ROUNDING_MS)
            return QTL_HOLDS_WORK;
        before_s = values[TIME];
    }
    return holding;
}

const QtlOutputKind qtl_series_output = {"series", N_("a table of series"),
                                         .judge = qtl_judge_table};
const QtlOutputKind qtl_beats_output = {"beats", N_("a beat table"), .judge = judge_beats};
