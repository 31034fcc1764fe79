/* The wavelet delineator of Martínez 2004, for one beat of one clean lead. */
#pragma once

#include "core/beats/leads/clean.h"

/* NAN where a mark cannot be found. */
typedef struct {
    double peak_s; /* of the main wave */
    double onset_s;
    double end_s;
} QtlQrsMarks;

typedef struct {
    double peak_s;
    double end_s;
    QtlBeatStatus status; /* QTL_BEAT_OK, or why the marks are NAN */
    float confidence;
} QtlTMarks;

QtlQrsMarks qtl_wavelet_qrs(const QtlLead *lead, double time_s);

/* `usual_rr_s` is the running RR, and `next_rr_s` the time to the next beat; either may be NAN. */
QtlTMarks qtl_wavelet_t(const QtlLead *lead, double time_s, double usual_rr_s, double next_rr_s);
