#include "core/causes/remedies.h"

#include "core/causes/settling.h"

/* The search limit is raised to this many times the whole-test lag's upper end. */
#define LIMIT_HEADROOM 1.5

static void clear_trial(void *trial)
{
    qtl_verdict_unref(((QtlTrial *)trial)->verdict);
}

static GArray *new_trials(void)
{
    GArray *trials = g_array_new(FALSE, FALSE, sizeof(QtlTrial));
    g_array_set_clear_func(trials, clear_trial);
    return trials;
}

static QtlFix no_change(const QtlResult *result, const char *label)
{
    return (QtlFix){qtl_text("%s", label), result->settings, result->placement};
}

static void run(GArray *trials, const QtlResult *result, const QtlFix *fix)
{
    g_auto(QtlResult) changed = qtl_result_under(result, &fix->settings, &fix->placement);
    const QtlTrial trial = {
        .fix = *fix,
        .verdict = qtl_verdict_ref(changed.verdict),
        .misfit_s = qtl_curve_misfit_s(result->fit, &changed.estimate->curve),
    };
    g_array_append_val(trials, trial);
}

static void keep_best_fit(GArray *trials)
{
    while (trials->len > 1) {
        const QtlTrial *first = &g_array_index(trials, QtlTrial, 0);
        const bool is_first_worse = isnan(first->misfit_s) || first[1].misfit_s < first->misfit_s;
        g_array_remove_index(trials, is_first_worse ? 0 : 1);
    }
}

static void try_resets(GArray *trials, const QtlResult *result)
{
    const QtlProtocolClass *protocol = qtl_result_protocol(result);
    const int n_spans = protocol->has_ramps ? QTL_N_SPANS : protocol->n_windows;
    QtlFix all = no_change(result, _("Reset windows and boundaries"));
    for (int i = 0; i < n_spans; i++) {
        const QtlText name = i < protocol->n_windows ? qtl_text("W%d", i + 1)
                                                     : qtl_text("%s", qtl_span_label((QtlSpanId)i));
        QtlFix one = no_change(result, qtl_text(_("Reset %s"), name.text).text);
        qtl_placed_windows(&one.placement, protocol)[i] = QTL_SPAN_NONE;
        qtl_placed_windows(&all.placement, protocol)[i] = QTL_SPAN_NONE;
        if (!qtl_placement_equal(&one.placement, &result->placement))
            run(trials, result, &one);
    }
    if (protocol->has_ramps && !isnan(result->placement.peak_s)) {
        QtlFix one = no_change(result, _("Reset the peak"));
        one.placement.peak_s = all.placement.peak_s = NAN;
        run(trials, result, &one);
    }
    if (trials->len > 1)
        run(trials, result, &all);
}

/* Whether the whole-test fit fixes a lag, and so can say where QT has settled. */
static bool knows_the_lag(const QtlVerdict *verdict)
{
    const QtlFinding *open = qtl_verdict_find(verdict, "whole-test-undetermined");
    return qtl_verdict_gives(verdict, QTL_LAG_OVERALL) &&
           (open == NULL || !(open->lags & QTL_LAG_BIT(QTL_LAG_OVERALL)));
}

/* Only where the whole-test fit puts the lag near the limit: a wider search finds a least cost
 * somewhere even when the curve is wrong. */
static void try_limit(GArray *trials, const QtlResult *result)
{
    const QtlParameter *setting = qtl_setting_find(
        qtl_result_protocol(result)->has_episodes ? "episode-search-limit" : "search-limit");
    const QtlLags lags = qtl_result_lags(result, QTL_METHOD_WHOLE_TEST);
    const double longest_s = fmax(lags.lag_s[QTL_EXERCISE], lags.lag_s[QTL_RECOVERY]);
    const double needed_s = setting->step * ceil(LIMIT_HEADROOM * longest_s / setting->step);
    const double in_use_s = qtl_parameter_get(setting, &result->settings);
    if (!knows_the_lag(result->verdict) || !(needed_s > in_use_s) || in_use_s >= setting->maximum)
        return;
    const double limit_s = CLAMP(needed_s, setting->default_value, setting->maximum);
    QtlFix fix = no_change(result, qtl_text(_("Search up to %.0f s"), limit_s).text);
    qtl_parameter_set(setting, &fix.settings, limit_s);
    run(trials, result, &fix);
}

/* `start` may have moved the windows already. */
static void try_curves(GArray *trials, const QtlResult *result, const QtlFix *start)
{
    static const char *const labels[QTL_N_MODELS] = {
        [QTL_MODEL_HYPERBOLIC] = N_("Use the hyperbolic curve"),
        [QTL_MODEL_PARABOLIC] = N_("Use the parabolic curve"),
        [QTL_MODEL_LINEAR] = N_("Use the linear curve"),
        [QTL_MODEL_LOGARITHMIC] = N_("Use the logarithmic curve"),
    };
    const bool moves_windows = !qtl_placement_equal(&start->placement, &result->placement);
    for (QtlModel model = 0; model < QTL_N_MODELS; model++) {
        if (model == result->settings.model)
            continue;
        QtlFix fix = *start;
        fix.settings.model = model;
        fix.label = qtl_text(moves_windows ? _("%s and settled windows") : "%s", _(labels[model]));
        run(trials, result, &fix);
    }
}

static void try_correction(GArray *trials, const QtlResult *result)
{
    if (!qtl_result_protocol(result)->has_ramps)
        return;
    const bool corrects = result->settings.peak_correction != QTL_CORRECTION_NONE;
    QtlFix fix = no_change(result, corrects ? _("Use no peak correction")
                                            : _("Use the modified peak correction"));
    fix.settings.peak_correction = corrects ? QTL_CORRECTION_NONE : QTL_CORRECTION_MODIFIED;
    run(trials, result, &fix);
}

/* A strict tolerance may leave too few windows, or too narrow a range of heart rates. The last is
 * for recordings in which no other gives any. */
static void try_windows(GArray *trials, const QtlResult *result, bool with_curves)
{
    static const double tolerances_s[] = {0.002, 0.003, 0.005, 0.008};
    if (!knows_the_lag(result->verdict))
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(tolerances_s) - (trials->len > 0); i++) {
        QtlFix fix = no_change(result, _("Use windows in which QT has settled"));
        if (!qtl_result_protocol(result)->settle_windows(result, tolerances_s[i], &fix.placement) ||
            qtl_placement_equal(&fix.placement, &result->placement))
            continue;
        if (with_curves)
            try_curves(trials, result, &fix);
        else
            run(trials, result, &fix);
    }
}

static void try_sport(GArray *trials, const QtlResult *result)
{
    QtlFix fix = no_change(result, _("Use the sport protocol"));
    qtl_preset_apply(qtl_preset_find("sport"), &fix.settings);
    run(trials, result, &fix);
}

static void try_gate(GArray *trials, const QtlResult *result)
{
    QtlFix fix = no_change(result, _("Judge the minutes by their usable marks"));
    fix.settings.quality_gate = QTL_GATE_MARKS;
    if (result->settings.quality_gate != QTL_GATE_MARKS)
        run(trials, result, &fix);
}

GArray *qtl_try_remedy(const QtlResult *result, QtlRemedy remedy)
{
    GArray *trials = new_trials();
    const QtlFix start = no_change(result, "");
    switch (remedy) {
    case QTL_REMEDY_RESET:
        try_resets(trials, result);
        break;
    case QTL_REMEDY_LIMIT:
        try_limit(trials, result);
        break;
    case QTL_REMEDY_CURVE:
        try_curves(trials, result, &start);
        break;
    case QTL_REMEDY_CORRECTION:
        try_correction(trials, result);
        break;
    case QTL_REMEDY_WINDOWS:
    case QTL_REMEDY_WINDOWS_AND_CURVE:
        try_windows(trials, result, remedy == QTL_REMEDY_WINDOWS_AND_CURVE);
        break;
    case QTL_REMEDY_SPORT:
        try_sport(trials, result);
        break;
    default:
        try_gate(trials, result);
    }
    if (remedy != QTL_REMEDY_RESET)
        keep_best_fit(trials);
    for (guint i = 0; i < trials->len; i++)
        g_array_index(trials, QtlTrial, i).remedy = remedy;
    return trials;
}
