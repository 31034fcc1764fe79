/* What a channel's name and unit mean, and which channels are ECG. */
#pragma once

#include "io/read/reading.h"

typedef enum {
    QTL_NAME_ECG,
    QTL_NAME_OTHER_SIGNAL,
    QTL_NAME_GENERIC, /* such as "col 1" or "data" */
    QTL_NAME_UNKNOWN,
} QtlNameKind;

QtlNameKind qtl_name_kind(const char *name);

/* Millivolts in one `unit`; NAN where it is not a voltage. */
double qtl_millivolts_per(const char *unit);

/* How the ECG channels were found. */
typedef enum {
    QTL_LEADS_KNOWN, /* by their names, the format or the user */
    QTL_LEADS_GUESSED,
    QTL_LEADS_NONE,
} QtlLeadChoice;

/* Names the nameless leads, and sets each one's `is_ecg`. Fails where options->leads names a
 * channel that is not there. */
bool qtl_choose_leads(QtlReading *reading, QtlLeadChoice *choice, GError **error);

/* Turns voltages into mV. Returns how many ECG leads had no unit; those are left as counts. */
size_t qtl_settle_units(QtlReading *reading);

/* Such as "1 MLII, 2 V5", for messages. */
char *qtl_list_channels(const QtlRecording *recording, bool ecg_only);
