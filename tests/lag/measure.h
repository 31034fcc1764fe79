/* From an ECG to its result, with nothing placed by hand. Clear each result. */
#pragma once

#include "core/recording.h"
#include "core/result.h"

/* `preset` may be NULL. */
QtlResult measure_recording(const QtlRecording *recording, const char *preset);

/* Aborts when the file cannot be read. */
QtlResult measure_file(const char *path, const char *preset);

/* One cell of a Markdown table, with a dash for NAN. */
void print_cell(const char *format, double value);
