#include "core/causes/fix.h"

GPtrArray *qtl_fix_changed_settings(const QtlFix *fix, const QtlSettings *settings)
{
    GPtrArray *changed = g_ptr_array_new();
    for (const QtlParameter *setting = qtl_settings; setting->name != NULL; setting++)
        if (!qtl_same_number(qtl_parameter_get(setting, &fix->settings),
                             qtl_parameter_get(setting, settings)))
            g_ptr_array_add(changed, (void *)setting);
    return changed;
}

/* Empty for one that is automatic. */
static QtlText time_text(double time_s)
{
    return isnan(time_s) ? (QtlText){""} : qtl_format_plain("%.10g", time_s);
}

static QtlText span_text(QtlSpan span)
{
    return qtl_text("%s:%s", time_text(span.from_s).text, time_text(span.to_s).text);
}

static void add_flag(GStrvBuilder *flags, const char *name, const char *value)
{
    g_strv_builder_add(flags, qtl_text("--%s", name).text);
    g_strv_builder_add(flags, value);
}

GStrv qtl_fix_flags(const QtlFix *fix, const QtlSettings *settings, const QtlPlacement *placement)
{
    g_autoptr(GStrvBuilder) flags = g_strv_builder_new();
    g_autoptr(GPtrArray) changed = qtl_fix_changed_settings(fix, settings);
    for (guint i = 0; i < changed->len; i++) {
        const QtlParameter *setting = g_ptr_array_index(changed, i);
        const double value = qtl_parameter_get(setting, &fix->settings);
        add_flag(flags, setting->name,
                 setting->choices != NULL ? setting->choices[(int)value].name
                                          : qtl_format_plain("%.10g", value).text);
    }
    const QtlPlacement *to = &fix->placement;
    if (!qtl_same_number(to->peak_s, placement->peak_s))
        add_flag(flags, "peak",
                 isnan(to->peak_s) ? QTL_AUTOMATIC_PEAK : time_text(to->peak_s).text);
    for (QtlSpanId id = 0; id < QTL_N_SPANS; id++)
        if (!qtl_spans_equal(&to->spans[id], &placement->spans[id], 1))
            add_flag(flags, qtl_span_name(id), span_text(to->spans[id]).text);
    if (!qtl_spans_equal(to->sport_windows, placement->sport_windows, QTL_N_SPORT_WINDOWS)) {
        g_autoptr(GString) list = g_string_new(NULL);
        for (size_t w = 0; w < QTL_N_SPORT_WINDOWS; w++)
            g_string_append_printf(list, "%s%s", w > 0 ? "," : "",
                                   span_text(to->sport_windows[w]).text);
        add_flag(flags, "sport-windows", list->str);
    }
    return g_strv_builder_end(flags);
}
