#include "io/read/text/dialects.h"

#include "io/read/table/number.h"

#define SIGNATURE_BYTES 2048
#define NUMBER "(\\d+(?:[.,]\\d+)?(?:e[-+]?\\d+)?)"

static void set_missing_units(QtlTextPlan *plan, const char *unit)
{
    for (size_t c = 0; c < plan->layout->n_columns; c++) {
        QtlPlanColumn *column = &plan->columns[c];
        if (column->is_signal && *column->unit == '\0')
            qtl_text_plan_set_signal(plan, c, qtl_slice_of(column->name), qtl_slice_of(unit));
    }
}

static void correct_zephyr(QtlTextPlan *plan)
{
    set_missing_units(plan, "counts");
}

/* Without -p, rdsamp prints stored values. */
static void correct_rdsamp(QtlTextPlan *plan)
{
    if (plan->time_column >= 0)
        return;
    set_missing_units(plan, "counts");
    plan->invalid_value = INT16_MIN;
}

/* "Shimmer_B64E_ECG_LA-RA_24BIT_CAL" is LA-RA. Uncalibrated twins keep their whole name's end. */
static void correct_shimmer(QtlTextPlan *plan)
{
    for (size_t c = 0; c < plan->layout->n_columns; c++) {
        QtlPlanColumn *column = &plan->columns[c];
        g_autofree char *name =
            qtl_text_find(qtl_slice_of(column->name), "_ECG_(.+?)(?:_\\d+BIT)?(?:_CAL)?$");
        if (column->is_signal && name != NULL)
            qtl_text_plan_set_signal(plan, c, qtl_slice_of(name), qtl_slice_of(column->unit));
    }
}

/* The keys follow the watch's language, so the values are known by their form: the lead stands on
 * the line above the unit. */
static void correct_apple_watch(QtlTextPlan *plan)
{
    const QtlSlice head = plan->layout->preamble;
    g_autofree char *name =
        qtl_text_find(head, "[,;\\t]\"?([^,;\"\\t\\n]{0,20}\\bI)\\W*\\n+.*[,;\\t][ \"]*[µμu]V");
    qtl_text_plan_set_signal(plan, 0, qtl_slice_of(name != NULL ? name : "Lead I"),
                             qtl_slice_of("uV"));
    plan->columns[0].is_ecg = true;
    plan->stated_rate_hz =
        qtl_text_find_number(head, "^[^,;\\t\\n]*[,;\\t][ \"]*" NUMBER "\\W{0,2}(?:hertz|hz)");
}

static void correct_biosppy(QtlTextPlan *plan)
{
    g_autofree char *labels = qtl_text_find(plan->layout->preamble, "Labels:= *(.*)");
    g_autofree char *unit = qtl_text_find(plan->layout->preamble, "Units:= *(\\S*)");
    g_auto(GStrv) names = g_strsplit(labels != NULL ? labels : "", "\t", -1);
    for (size_t c = 0; c < plan->layout->n_columns; c++)
        qtl_text_plan_set_signal(plan, c, qtl_slice_of(c < g_strv_length(names) ? names[c] : ""),
                                 qtl_slice_of(unit != NULL ? unit : ""));
    plan->time_column = -1;
}

/* The line's text up to any separators that a spreadsheet padded it with. */
static QtlSlice take_padded_line(QtlSlice *text)
{
    QtlRows lines = {.rest = *text, .separator = QTL_SEPARATOR_NONE};
    QtlSlice cell = qtl_slice_of("");
    QtlRow row = {.cells = &cell, .room = 1};
    lines.rest = qtl_slice_take_line(text);
    qtl_rows_next(&lines, &row);
    return cell;
}

/* After "N channels" come a name line and a unit line for each. Under the headings is a row of
 * sample counts, which looks like data. The time column has too few digits to be of use. */
static void correct_biopac(QtlTextPlan *plan)
{
    QtlLayout *layout = plan->layout;
    QtlSlice head = layout->preamble;
    const double n_channels = qtl_text_find_number(head, "^\"?(\\d+) channels?\\b");
    const double interval_ms = qtl_text_find_number(head, NUMBER " ?msec/sample");
    plan->stated_rate_hz = isnan(interval_ms)
                               ? 1 / qtl_text_find_number(head, NUMBER " ?sec/sample")
                               : 1000 / interval_ms;
    if (!(n_channels <= (double)layout->n_columns))
        return;
    while (head.start < head.end &&
           !qtl_text_mentions(qtl_slice_take_line(&head), "^\"?\\d+ channels?\\b"))
        continue;
    const size_t first = layout->n_columns > (size_t)n_channels;
    plan->time_column = -1;
    plan->columns[0].is_signal = false;
    for (size_t c = 0; c < (size_t)n_channels; c++) {
        const QtlSlice name = take_padded_line(&head);
        qtl_text_plan_set_signal(plan, first + c, name, take_padded_line(&head));
    }

    QtlSlice cells[2];
    QtlRow row = {.cells = cells, .room = 2};
    QtlRows rows = layout->data;
    if (!qtl_rows_next(&rows, &row))
        return;
    double count = 0;
    const bool is_counts =
        first == 1 ? cells[0].start == cells[0].end
                   : qtl_parse_number(cells[0], 0, &count) && count >= 100 && count == floor(count);
    if (is_counts)
        layout->data = rows;
}

static const QtlDialect dialects[] = {
    {"OpenSignals text", "^\\W*OpenSignals Text File", 0, qtl_correct_opensignals},
    {"LabChart text", "^\"?Interval=[\\s\\S]*^\"?ChannelTitle=", 0, qtl_correct_labchart},
    {"BIOPAC text", "sec/sample\\W*^\"?\\d+ channels?\\b", 0, correct_biopac},
    {"Apple Watch CSV",
     "\\d\\W{0,2}(?:hertz|hz)\\W*$[\\s\\S]*\\bI\\W*\\n.*[,;\\t][ \"]*[µμu]V\\W*$",
     QTL_SEPARATOR_NONE, correct_apple_watch},
    {"Shimmer CSV", "_Timestamp\\w*_CAL", 0, correct_shimmer},
    {"Polar Sensor Logger text", "sensor timestamp \\[ns\\]", 0, NULL},
    {"Zephyr CSV", "\\bEcgWaveform\\b", 0, correct_zephyr},
    {"BioSPPy text", "^\\W*Simple Text Format", 0, correct_biosppy},
    {"rdsamp text", "^\\W*(?:Elapsed time|sample #|sample interval|Time and date)", 0,
     correct_rdsamp},
};

const QtlDialect *qtl_dialect_find(QtlSlice text)
{
    static const QtlDialect plain = {.name = "text"};
    text.end = text.start + MIN(qtl_slice_length(text), SIGNATURE_BYTES);
    for (size_t i = 0; i < G_N_ELEMENTS(dialects); i++)
        if (qtl_text_mentions(text, dialects[i].signature))
            return &dialects[i];
    return &plain;
}
