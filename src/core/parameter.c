#include "core/parameter.h"

#include "core/fail.h"
#include "core/format.h"
#include "core/span.h"

#include <string.h>

const QtlParameter *qtl_parameter_find(const QtlParameter *table, const char *name)
{
    for (; table->name != NULL; table++)
        if (strcmp(table->name, name) == 0)
            return table;
    return NULL;
}

double qtl_parameter_get(const QtlParameter *parameter, const void *owner)
{
    const void *field = (const char *)owner + parameter->offset;
    return parameter->choices != NULL ? *(const int *)field : *(const double *)field;
}

void qtl_parameter_set(const QtlParameter *parameter, void *owner, double value)
{
    void *field = (char *)owner + parameter->offset;
    if (parameter->choices != NULL)
        *(int *)field = (int)value;
    else
        *(double *)field = value;
}

char *qtl_parameter_describe_values(const QtlParameter *parameter)
{
    if (parameter->choices == NULL)
        return g_strdup_printf(_("%s to %s"), qtl_format_plain("%.10g", parameter->minimum).text,
                               qtl_format_plain("%.10g", parameter->maximum).text);
    GString *names = g_string_new(NULL);
    for (const QtlChoice *choice = parameter->choices; choice->name != NULL; choice++)
        g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", choice->name);
    return g_string_free(names, FALSE);
}

bool qtl_parse_number_within(const char *text, double least, double most, double *value)
{
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    return end != text && end[strspn(end, " \t")] == '\0' && *value >= least && *value <= most;
}

bool qtl_parameter_parse(const QtlParameter *parameter, void *owner, const char *text,
                         GError **error)
{
    double value = NAN;
    for (int i = 0; parameter->choices != NULL && parameter->choices[i].name != NULL; i++)
        if (g_ascii_strcasecmp(parameter->choices[i].name, text) == 0)
            value = i;
    if (parameter->choices != NULL
            ? isnan(value)
            : !qtl_parse_number_within(text, parameter->minimum, parameter->maximum, &value)) {
        g_autofree char *allowed = qtl_parameter_describe_values(parameter);
        g_autofree char *shown = g_utf8_make_valid(text, -1);
        return qtl_fail_with(error, QTL_ERROR_BAD_VALUE,
                             parameter->choices != NULL
                                 ? _("“%s” must be one of %s, not “%s”.")
                                 : _("“%s” must be a number from %s, not “%s”."),
                             parameter->name, allowed, shown);
    }
    qtl_parameter_set(parameter, owner, value);
    return true;
}

bool qtl_parameters_differ(const QtlParameter *table, const void *a, const void *b, int stage)
{
    for (; table->name != NULL; table++)
        if (table->stage == stage &&
            !qtl_same_number(qtl_parameter_get(table, a), qtl_parameter_get(table, b)))
            return true;
    return false;
}
