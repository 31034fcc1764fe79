/* Stress ECGs made of one real beat, warped in time, under real noise. Their waves owe nothing to
 * the product's simulator. The beats are LUDB's and the noise is NSTDB's. */
#pragma once

#include "core/recording.h"
#include "lag/scenario.h"

/* A random test whose QT has 1 ms of noise and no outliers. */
Scenario real_heart_scenario(guint32 seed);

/* The eight independent leads at 500 Hz, with the given beats' RR and QT. `noise_mv` is the RMS of
 * the muscle noise at 100 bpm; it grows with the rate. NULL where the data are absent, or where the
 * LUDB record of that name, such as "ludb/1", has no unpaced sinus beat with all its marks. */
QtlRecording *real_heart_ecg(const char *name, const QtlBeats *beats, double noise_mv,
                             guint32 seed);
