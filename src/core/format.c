#include "core/format.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define MOST_DECIMALS 15
#define MILLISECOND_DECIMALS 3

QtlText qtl_text(const char *format, ...)
{
    QtlText result;
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);

    /* A long text is cut, perhaps inside a character. */
    const char *valid_end = NULL;
    g_utf8_validate(result.text, -1, &valid_end);
    result.text[valid_end - result.text] = '\0';
    return result;
}

QtlText qtl_format_plain(const char *format, double value)
{
    QtlText result;
    g_ascii_formatd(result.text, sizeof result.text, format, value);
    return result;
}

QtlText qtl_format_number(double value, int decimals)
{
    if (!isfinite(value))
        return (QtlText){"—"};
    QtlText result;
    const bool negative = round(value * pow(10, decimals)) < 0;
    g_snprintf(result.text, sizeof result.text, "%s%.*f", negative ? "−" : "", decimals,
               fabs(value));
    return result;
}

int qtl_decimals_of(double value)
{
    int decimals = 0;
    for (double scaled = value;
         decimals < MOST_DECIMALS && fabs(scaled - round(scaled)) > 4 * DBL_EPSILON * fabs(scaled);
         scaled = value * pow(10, decimals))
        decimals++;
    return decimals;
}

QtlText qtl_format_quantity(double value, int decimals, const char *unit)
{
    QtlText result = qtl_format_number(value, decimals);
    if (isfinite(value)) {
        g_strlcat(result.text, " ", sizeof result.text);
        g_strlcat(result.text, unit, sizeof result.text);
    }
    return result;
}

QtlText qtl_format_time(double time_s, int decimals)
{
    if (!isfinite(time_s))
        return qtl_format_number(NAN, 0);
    /* Rounding first keeps 59.96 s from reading 0:60.0. */
    const double unit = pow(10, decimals);
    const double rounded_s = round(fabs(time_s) * unit) / unit;
    const double minutes = floor(rounded_s / 60);
    const double seconds = rounded_s - 60 * minutes;
    const char *sign = time_s < 0 && rounded_s > 0 ? "−" : "";
    const int width = decimals > 0 ? decimals + 3 : 2;
    QtlText result;
    if (minutes < 60)
        g_snprintf(result.text, sizeof result.text, "%s%.0f:%0*.*f", sign, minutes, width, decimals,
                   seconds);
    else
        g_snprintf(result.text, sizeof result.text, "%s%.0f:%02.0f:%0*.*f", sign,
                   floor(minutes / 60), fmod(minutes, 60), width, decimals, seconds);
    return result;
}

QtlText qtl_format_setting(const QtlParameter *setting, double value)
{
    if (setting->choices != NULL)
        return qtl_text("%s", _(setting->choices[(int)value].label));
    return qtl_format_number(value, MAX(qtl_decimals_of(value), setting->step < 1 ? 2 : 0));
}

QtlText qtl_format_span(QtlSpan span)
{
    return qtl_span_is_set(span) ? qtl_text("%s–%s", qtl_format_time(span.from_s, 0).text,
                                            qtl_format_time(span.to_s, 0).text)
                                 : qtl_format_number(NAN, 0);
}

QtlText qtl_format_exact_time(double time_s)
{
    return qtl_format_time(time_s, MIN(qtl_decimals_of(time_s), MILLISECOND_DECIMALS));
}

QtlText qtl_format_lead(const QtlRecording *recording, size_t index)
{
    const char *name = qtl_recording_lead(recording, index)->name;
    for (size_t i = 0; i < recording->leads->len; i++)
        if (i != index && strcmp(qtl_recording_lead(recording, i)->name, name) == 0)
            return qtl_text("%s %zu", name, index + 1);
    return qtl_text("%s", name);
}

bool qtl_parse_time(const char *text, double *time_s)
{
    g_autofree char *copy = g_strdelimit(g_strstrip(g_strdup(text)), ",", '.');
    g_auto(GStrv) parts = g_strsplit(copy, ":", 4);
    const guint count = g_strv_length(parts);
    if (count < 1 || count > 3)
        return false;
    double total_s = 0;
    for (guint i = 0; i < count; i++) {
        char *end = NULL;
        const double value = g_ascii_strtod(parts[i], &end);
        const char *allowed = i + 1 < count ? "0123456789" : "0123456789.";
        if (end == parts[i] || *end != '\0' || strspn(parts[i], allowed) != strlen(parts[i]) ||
            !isfinite(value) || (i > 0 && value >= 60))
            return false;
        total_s = 60 * total_s + value;
    }
    *time_s = total_s;
    return true;
}
