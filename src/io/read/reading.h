/* One read in progress: what every format's reader is given, and fills. Private to io/read. */
#pragma once

#include "core/fail.h"
#include "core/recording.h"
#include "io/file/file.h"
#include "io/read/read-options.h"

#include <stdint.h>

typedef struct {
    const char *path;
    GBytes *bytes; /* of the file at `path` */
    const QtlReadOptions *options;
    const QtlProgress *progress;
    size_t preview_samples; /* per channel; 0 unless this is a preview */

    QtlRecording *recording;
    GArray *states;    /* a QtlFileState for each of the recording's files */
    double duration_s; /* before any crop */
    bool lacks_rate;   /* only a preview goes on without one */
} QtlReading;

/* A channel as its file describes it. */
typedef struct {
    const char *name;
    const char *unit; /* as the file spells it; "" where it has none */
    double rate_hz;
    int64_t n_samples; /* on the true time axis, gaps included */
    int64_t n_stored;  /* how many of them the file really holds */
    bool is_ecg;       /* the format says so, whatever the name */
} QtlChannel;

/* The part of a channel that is kept: lead->samples[0] is sample `first`, and `end` is past the
 * last. A reader fills what it has, in the channel's own unit; the rest stays missing. */
typedef struct {
    QtlLead *lead;
    int64_t first;
    int64_t end;
} QtlTrack;

/* Checks the limits, then adds a lead for each channel's cropped part, and describes it in
 * `tracks`, which has room for QTL_MAX_CHANNELS. */
bool qtl_reading_add_leads(QtlReading *reading, const QtlChannel *channels, size_t n_channels,
                           QtlTrack *tracks, GError **error);

/* Notes that the recording is also read from this file. */
void qtl_reading_add_file(QtlReading *reading, const char *path, QtlFileState before);

bool qtl_check_channel_count(int64_t n_channels, GError **error);

/* Settles the rate from the file's (NAN if it has none) and the user's, which wins. */
bool qtl_reading_settle_rate(QtlReading *reading, double file_rate_hz, double *rate_hz,
                             GError **error);

/* Reports `done` of `total`; false when cancelled. */
bool qtl_reading_step(const QtlReading *reading, double done, double total, GError **error);

/* Adds a warning, unless the same one is there or there are too many to read. */
G_GNUC_PRINTF(3, 4)
void qtl_reading_ask(QtlReading *reading, QtlError remedy, const char *format, ...);
#define qtl_reading_warn(reading, ...) qtl_reading_ask(reading, QTL_ERROR_UNREADABLE, __VA_ARGS__)

void qtl_reading_warn_of_gaps(QtlReading *reading, size_t n_gaps, double total_s);

static inline void qtl_track_put(const QtlTrack *track, int64_t index, double value)
{
    if (index >= track->first && index < track->end)
        track->lead->samples[index - track->first] = (float)value;
}
