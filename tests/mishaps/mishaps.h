/* Things that go wrong with an ECG, done to a copy of a good one. */
#pragma once

#include "core/recording.h"

/* The findings that no good recording raises, up to a NULL. */
extern const char *const signal_codes[];

/* The leads in `leads` (bit i for lead i), copied. */
QtlRecording *copy_leads(const QtlRecording *recording, guint64 leads);

/* Hum of that amplitude with its second to fifth harmonics, whose frequency drifts by 0.03 Hz and
 * whose size swings by a third. */
void add_mains(QtlLead *lead, QtlSpan span, double frequency_hz, double amplitude_mv, guint32 seed);

/* A loose electrode: nothing but hum, noise and wander of about that size. */
void lose_electrode(QtlLead *lead, QtlSpan span, double size_mv, guint32 seed);

/* One-pole filters that run forwards only, as a recorder's do, from `from_s` on. The low-pass has
 * two such poles. */
void switch_on_high_pass(QtlLead *lead, double from_s, double cutoff_hz);
void switch_on_low_pass(QtlLead *lead, double from_s, double cutoff_hz);

void swap_leads(QtlLead *a, QtlLead *b, double from_s);
void scale_lead(QtlLead *lead, double from_s, float factor);

/* A pulse of about 2 ms, that long before each beat's QRS onset. */
void add_pacing_spikes(QtlLead *lead, const QtlBeats *beats, double ahead_s, double height_mv);
