/* The real exercise recordings of the reference data, as beats. A list is empty without them. */
#pragma once

#include "core/beat.h"

typedef struct {
    char *path; /* inside the reference data */
    char *name, *person;
    bool is_strap;    /* from a chest strap; else a clinical stress test */
    bool is_one_ramp; /* heart rate rises once and falls once, as the stress protocol needs */
    bool is_held_out; /* of the choice of the fit's constants */
    QtlBeats *beats;
} RealRecord;

/* Of RealRecord, in order of name. */
GPtrArray *real_records_read(void);

/* With the default settings. `leads` may be NULL. */
QtlBeats *real_beats_read(const char *path, const char *leads);

/* Of QtlBeats without QT: the bicycle tests of ACTES. */
GPtrArray *real_rhythms_read(void);
