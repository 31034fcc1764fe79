#include "report/summary.h"

#include <glib/gi18n.h>

#define LABEL_WIDTH 24
#define CELL_WIDTH 24

/* Short texts that live until the summary is done. */
typedef struct {
    GString *text;
    GPtrArray *pieces;
} Page;

static const char *piece(Page *page, const char *format, ...) G_GNUC_PRINTF(2, 3);
static const char *piece(Page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(page->pieces, text);
    return text;
}

static const char *number(Page *page, double value, int decimals)
{
    char format[8];
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_snprintf(format, sizeof format, "%%.%df", decimals);
    return isfinite(value)
               ? piece(page, "%s", g_ascii_formatd(digits, sizeof digits, format, value))
               : "–";
}

static const char *clock_time(Page *page, double time_s)
{
    if (!isfinite(time_s))
        return "–";
    const double seconds = round(fabs(time_s));
    return piece(page, "%s%.0f:%02.0f", time_s < 0 ? "-" : "", floor(seconds / 60),
                 fmod(seconds, 60));
}

static const char *clock_span(Page *page, QtlSpan span)
{
    return qtl_span_is_set(span)
               ? piece(page, "%s–%s", clock_time(page, span.from_s), clock_time(page, span.to_s))
               : "–";
}

/* `cells` ends with NULL. */
static void add_row(Page *page, int cell_width, const char *const *cells)
{
    for (size_t i = 0; cells[i] != NULL; i++) {
        const long padding = (i == 0 ? LABEL_WIDTH : cell_width) - g_utf8_strlen(cells[i], -1);
        g_string_append_printf(page->text, "%s%*s", cells[i],
                               cells[i + 1] == NULL ? 0 : (int)MAX(padding, 1), "");
    }
    g_string_append_c(page->text, '\n');
}

#define ROW(page, width, ...) add_row(page, width, (const char *const[]){__VA_ARGS__, NULL})

static const char *lag_cell(Page *page, double lag_s, QtlSpan interval_s)
{
    if (!qtl_span_is_set(interval_s))
        return number(page, lag_s, 1);
    return piece(page, _("%s (%s to %s)"), number(page, lag_s, 1),
                 number(page, interval_s.from_s, 1), number(page, interval_s.to_s, 1));
}

static void add_lag_row(Page *page, const char *label, QtlLags lags)
{
    ROW(page, CELL_WIDTH, label,
        lag_cell(page, lags.lag_s[QTL_EXERCISE], lags.intervals.lag_s[QTL_EXERCISE]),
        lag_cell(page, lags.lag_s[QTL_RECOVERY], lags.intervals.lag_s[QTL_RECOVERY]),
        lag_cell(page, lags.difference_s, lags.intervals.difference_s));
}

static void add_variant_row(Page *page, const char *label, const QtlResult *result,
                            const double *lag_s)
{
    QtlLags lags = {.intervals = QTL_LAG_INTERVALS_NONE};
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        lags.lag_s[ramp] =
            result->verdict->has_basis[QTL_METHOD_PUBLISHED][ramp] ? lag_s[ramp] : NAN;
    lags.difference_s = lags.lag_s[QTL_RECOVERY] - lags.lag_s[QTL_EXERCISE];
    add_lag_row(page, piece(page, "  %s", label), lags);
}

static void add_heading(Page *page, const QtlResult *result, const QtlRecording *recording)
{
    if (recording != NULL && recording->files->len > 0) {
        g_autofree char *name = g_filename_display_basename(recording->files->pdata[0]);
        ROW(page, 0, _("Recording"), name);
    }
    ROW(page, 0, _("Beats"),
        piece(page, _("%zu, of which %zu have a usable QT"), result->series->n_beats,
              qtl_series_count_qt(result->series)));
    ROW(page, 0, _("Verdict"), qtl_grade_label(result->verdict->grade));
}

static void add_curve(Page *page, const QtlCurve *curve)
{
    ROW(page, 0, _("Curve"),
        piece(page, _("QT = %s, α = %s, β = %s, RMS error %s ms"), qtl_model_formula(curve->model),
              number(page, curve->alpha, 4), number(page, curve->beta, 4),
              number(page, 1000 * curve->rms_s, 1)));
}

static void add_stress_test(Page *page, const QtlResult *result)
{
    const QtlEstimate *estimate = result->estimate;
    ROW(page, CELL_WIDTH, _("Lag, s (95 % interval)"), _("τe, exercise"), _("τr, recovery"), "Δτ");
    add_lag_row(page, _("Published method"), qtl_result_lags(result, QTL_METHOD_PUBLISHED));
    if (result->settings.peak_correction == QTL_CORRECTION_NONE)
        add_variant_row(page, _("modified"), result, estimate->modified_lag_s);
    else
        add_variant_row(page, _("unmodified"), result, estimate->unmodified_lag_s);
    add_lag_row(page, _("Whole-test fit"), qtl_result_lags(result, QTL_METHOD_WHOLE_TEST));
    ROW(page, 0, "");
    ROW(page, 0, _("Peak"), clock_time(page, estimate->peak_s));
    for (QtlSpanId id = 0; id < QTL_N_WINDOWS; id++)
        ROW(page, 14, qtl_span_label(id), clock_span(page, estimate->spans[id]),
            piece(page, _("%s bpm, QT %s ms, QTc %s ms"),
                  number(page, estimate->windows[id].heart_rate_bpm, 0),
                  number(page, 1000 * estimate->windows[id].qt_s, 0),
                  number(page, 1000 * estimate->windows[id].qtc_s, 0)));
    for (QtlSpanId id = QTL_N_WINDOWS; id < QTL_N_SPANS; id++)
        ROW(page, 0, qtl_span_label(id), clock_span(page, estimate->spans[id]));
    add_curve(page, &estimate->curve);
    ROW(page, 0, _("Loop area, ms²"), number(page, qtl_result_loop_area_ms2(result), 0));
}

static void add_episodes(Page *page, const QtlResult *result)
{
    ROW(page, 14, _("Episode"), _("Span"), _("Duration, s"), _("Change, bpm"), _("Slope, bpm/s"),
        _("Lag, s"));
    for (size_t i = 0; i < result->sport->n_episodes; i++) {
        const QtlEpisode *episode = &result->sport->episodes[i];
        ROW(page, 14, qtl_episode_kind_label(episode->kind), clock_span(page, episode->span),
            number(page, episode->duration_s, 0), number(page, episode->amplitude_bpm, 0),
            number(page, episode->slope_bpm_per_s, 2),
            episode->state == QTL_EPISODE_MEASURED
                ? number(page, qtl_result_episode_lag_s(result, episode), 1)
                : qtl_episode_state_label(episode->state));
    }
}

static void add_sport(Page *page, const QtlResult *result)
{
    const QtlSport *sport = result->sport;
    ROW(page, CELL_WIDTH, _("Lag, s (95 % interval)"), _("Accelerations"), _("Decelerations"),
        "Δτ");
    add_lag_row(page, _("Median of episodes"), qtl_result_lags(result, QTL_METHOD_PUBLISHED));
    add_lag_row(page, _("Whole-test fit"), qtl_result_lags(result, QTL_METHOD_WHOLE_TEST));
    ROW(page, 0, "");
    ROW(page, 0, _("Good minutes, %"), number(page, 100 * sport->good_share, 0));
    if (isfinite(sport->snr_share))
        ROW(page, 0, _("Passing SNR gates, %"), number(page, 100 * sport->snr_share, 0));
    ROW(page, 0, _("Heart rate, bpm"),
        piece(page, _("%s at rest, %s at most"), number(page, sport->rest_bpm, 0),
              number(page, sport->peak_bpm, 0)));
    if (isfinite(sport->reserve_percent))
        ROW(page, 0, _("Reserve used, %"), number(page, sport->reserve_percent, 0));
    add_curve(page, &sport->curve);
    if (sport->n_episodes > 0) {
        ROW(page, 0, "");
        add_episodes(page, result);
    }
}

static void add_powers_row(Page *page, const char *label, const double *medians, const char *last)
{
    ROW(page, 16, label, number(page, medians[QTL_POWER_LF], 2),
        number(page, medians[QTL_POWER_UNRELATED], 2), number(page, medians[QTL_POWER_FRACTION], 2),
        number(page, medians[QTL_POWER_FLOOR], 2), last);
}

static void add_variability(Page *page, const QtlResult *result)
{
    const QtlVariability *variability = result->variability;
    ROW(page, 0, "");
    if (variability->problem != NULL) {
        ROW(page, 0, _("QT variability"), variability->problem);
        return;
    }
    ROW(page, 16, _("QT variability"), _("LF, ms²"), _("Unrelated, ms²"), _("Fraction"),
        _("Floor, ms²"), _("Segment"));
    add_powers_row(page, _("Median"), variability->medians,
                   piece(page, _("%s %% of the time is valid"),
                         number(page, 100 * variability->valid_share, 0)));
    for (QtlEffort effort = 0; effort < QTL_N_EFFORTS; effort++) {
        const QtlEffortStage *stage = &result->stages.stages[effort];
        add_powers_row(page, qtl_effort_name(effort), stage->medians,
                       stage->state == QTL_EFFORT_MEASURED ? clock_span(page, stage->segment)
                                                           : qtl_effort_state_label(stage->state));
    }
}

static void add_findings(Page *page, const QtlVerdict *verdict)
{
    if (verdict->findings->len > 0)
        g_string_append_printf(page->text, "\n%s\n", _("Findings"));
    for (size_t i = 0; i < verdict->findings->len; i++) {
        const QtlFinding *finding = qtl_verdict_finding(verdict, i);
        g_string_append_printf(page->text, "- %s [%s", finding->message, finding->code);
        if (qtl_span_is_set(finding->span))
            g_string_append_printf(page->text, ", %s", clock_span(page, finding->span));
        g_string_append(page->text, "]\n");
    }
}

char *qtl_result_to_summary(const QtlResult *result, const QtlRecording *recording)
{
    g_autoptr(GPtrArray) pieces = g_ptr_array_new_with_free_func(g_free);
    Page page = {g_string_new(NULL), pieces};
    add_heading(&page, result, recording);
    ROW(&page, 0, "");
    if (result->sport != NULL)
        add_sport(&page, result);
    else
        add_stress_test(&page, result);
    if (result->variability != NULL)
        add_variability(&page, result);
    add_findings(&page, result->verdict);
    return g_string_free(page.text, FALSE);
}
