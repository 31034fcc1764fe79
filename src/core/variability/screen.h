/* The outlier and segment rules of González 2021, section 2b, on single-beat marks. */
#pragma once

#include "core/lag/series.h"

#define QTL_SEGMENT_S 20.0

typedef struct {
    double time_s;
    double rr_s; /* NAN, like qt_s, where missing or an outlier */
    double qt_s;
    bool is_outlier;
    bool is_ectopic;
    bool is_uneven; /* RR differs from the last by 150 ms or more */
} QtlScreenedBeat;

/* One for each beat of the series, which must be that of `beats`. The caller frees them. */
QtlScreenedBeat *qtl_screen_beats(const QtlBeats *beats, const QtlSeries *series);

/* Whether beats [first, end), which are those inside `span`, may be analysed. */
bool qtl_segment_is_valid(const QtlScreenedBeat *beats, QtlRange range, QtlSpan span);
