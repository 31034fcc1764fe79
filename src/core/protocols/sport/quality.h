/* The signal-to-noise ratios of each minute of one lead (Romagnoli 2025, section III-B). */
#pragma once

#include "core/recording.h"
#include "core/shared.h"

#define QTL_MINUTE_S 60.0

/* The ratios are plain ones, not decibels; NAN where the minute has too few whole beats. */
typedef struct {
    QtlSpan span;
    double gain; /* brings the lead's interquartile range to 1, the published amplitude scaling */
    double snr_hf;
    double snr_lf;
} QtlMinuteSnr;

typedef struct {
    size_t n_minutes; /* a last piece under half a minute is left out */
    QtlMinuteSnr *minutes;
} QtlQuality;

/* `lead` is as recorded, before any filter. */
QtlQuality *qtl_quality_new(const QtlLead *lead, const QtlBeats *beats);
QTL_DECLARE_SHARED(QtlQuality, qtl_quality)
