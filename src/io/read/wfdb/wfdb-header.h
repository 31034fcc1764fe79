/* The text header of a WFDB record. */
#pragma once

#include "io/file/text.h"

#include <stdint.h>

#define QTL_WFDB_DEFAULT_GAIN 200.0
#define QTL_WFDB_DEFAULT_RATE_HZ 250.0

/* A value is (stored - baseline) / gain. */
typedef struct {
    char *file;
    char *unit;
    char *name;
    int format;
    int64_t samples_per_frame;
    int64_t skew_frames;
    int64_t offset_bytes;
    double gain; /* 0: uncalibrated */
    int64_t baseline;
    int64_t first_value;
    bool has_checksum;
    int64_t checksum;
} QtlWfdbSignal;

typedef struct {
    char *name; /* "~" for a gap */
    int64_t n_frames;
} QtlWfdbSegment;

/* It lists either signals or segments. */
typedef struct {
    double frame_rate_hz; /* NAN where it is not given */
    int64_t n_frames;     /* 0 where it is not given */
    GArray *signals;      /* of QtlWfdbSignal */
    GArray *segments;     /* of QtlWfdbSegment */
} QtlWfdbHeader;

QtlWfdbHeader *qtl_wfdb_header_read(const char *path, GError **error);
void qtl_wfdb_header_free(QtlWfdbHeader *header);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QtlWfdbHeader, qtl_wfdb_header_free)

/* Whether `text` starts as a header does. */
bool qtl_wfdb_header_matches(QtlSlice text);

static inline const QtlWfdbSignal *qtl_wfdb_signal(const QtlWfdbHeader *header, size_t index)
{
    return &g_array_index(header->signals, QtlWfdbSignal, index);
}

/* Whether the header at `header_path` names the file at `path` as a signal file. */
bool qtl_wfdb_header_names(const char *header_path, const char *path);

/* Of the headers in the file's folder that name it, the first by name; or NULL. */
char *qtl_wfdb_find_header(const char *path);
