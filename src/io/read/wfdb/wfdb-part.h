/* The signal files of one WFDB header: a whole plain record, or one segment of a longer one. */
#pragma once

#include "io/read/reading.h"
#include "io/read/wfdb/wfdb-header.h"

typedef struct {
    char *path;
    QtlWfdbHeader *header;
    int64_t first_frame;            /* within the whole record */
    int64_t n_frames;               /* 0: as many as the files hold */
    int track_of[QTL_MAX_CHANNELS]; /* for each signal */
} QtlWfdbPart;

/* Looks at the sizes of the files, warns where they disagree with the header, and shortens
 * part->n_frames to what they hold. Adds the samples of each file that is not yet in `seen`, a set
 * of paths, to channels[].n_stored. */
bool qtl_wfdb_part_measure(QtlReading *reading, QtlWfdbPart *part, GHashTable *seen,
                           QtlChannel *channels, GError **error);

/* Decodes what falls inside the tracks. */
bool qtl_wfdb_part_fill(QtlReading *reading, const QtlWfdbPart *part, const QtlTrack *tracks,
                        GError **error);
