#include "io/read/read-options.h"

static const char *const unit_names[] = {NULL, "mV", "uV", "V", "counts"};

QtlReadOptions qtl_read_options_copy(const QtlReadOptions *options)
{
    QtlReadOptions copy = *options;
    copy.leads = g_strdup(options->leads);
    return copy;
}

void qtl_read_options_clear(QtlReadOptions *options)
{
    g_clear_pointer(&options->leads, g_free);
}

const char *qtl_unit_name(QtlUnit unit)
{
    return unit_names[unit];
}

bool qtl_unit_from_name(const char *name, QtlUnit *unit)
{
    for (size_t i = QTL_UNIT_MILLIVOLTS; i < G_N_ELEMENTS(unit_names); i++) {
        if (g_ascii_strcasecmp(name, unit_names[i]) == 0) {
            *unit = (QtlUnit)i;
            return true;
        }
    }
    return false;
}
