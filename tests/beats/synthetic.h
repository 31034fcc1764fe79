/* Short ECGs with known marks, and how well a delineation recovers them. */
#pragma once

#include "core/beats/delineate.h"
#include "core/simulate/heart.h"
#include "core/simulate/simulate.h"

#define LEAD_II 1

/* The steady QT of the default simulation. */
double usual_qt_s(double bpm);

/* Evenly spaced beats with that QT, the first at 0.5 s. */
QtlBeats *steady_beats(const QtlHeart *heart, double bpm, size_t n_beats);

/* Lead II of `heart` alone, with white noise of the given RMS. */
QtlRecording *draw_lead(const QtlHeart *heart, const QtlBeats *beats, double rate_hz,
                        double noise_mv);

/* A test of a few minutes from 70 bpm to `peak_bpm` and back. */
QtlSimulation short_test(guint32 seed, double peak_bpm);

/* Adds white noise to a span of a lead, or sets the span to a value. */
void add_noise(QtlLead *lead, QtlSpan span, double rms, guint32 seed);
void fill_span(QtlLead *lead, QtlSpan span, float value);

QtlDelineation *delineate_with(const QtlRecording *recording, QtlDelineator delineator,
                               QtlTransform transform);
QtlDelineation *delineate(const QtlRecording *recording);

typedef struct {
    size_t n;
    double mean_ms, sd_ms;
} Errors;

/* Over the true beats that have a beat with a usable QT within 150 ms. */
typedef struct {
    double share;
    Errors qt, single_beat_qt, qrs_onset, t_end;
} Score;

Score score_beats(const QtlBeats *found, const QtlBeats *truth);

/* Of the values that are not NAN, which are in seconds. */
Errors summarise(const double *errors_s, size_t n);

/* Every beat's marks are in order, inside the recording and before the next beat, and a beat has a
 * QT exactly when its status allows one. */
void assert_sound_beats(const QtlBeats *beats, const QtlRecording *recording);
