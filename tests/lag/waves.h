/* Beats whose low-frequency QT variability has a known power and a known unrelated share. */
#pragma once

#include "lag/scenario.h"

typedef struct {
    guint32 seed;
    double duration_s;
    double rr_s;
    double rr_band_hz[2]; /* of RR's waves, which the related part follows 2 s late */
    double unrelated_band_hz[2];
    double lf_ms2;
    double share, later_share; /* unrelated, before and after the middle */
    double noise_s;            /* white, on top of it all */
} Waves;

/* Twenty minutes at 75 bpm, with 9 ms² spread over 0.04 to 0.14 Hz. */
Waves waves_default(guint32 seed, double share);

QtlBeats *waves_beats(const Waves *waves);

/* What a finite run of random waves really holds, which is some percent off `lf_ms2`. */
double waves_variance_ms2(const QtlBeats *beats);

/* Clear the result. */
QtlResult waves_analyse(const Waves *waves);
