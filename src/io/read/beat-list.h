/* What the readers of beat tables and of wave marks share. Private to io/read. */
#pragma once

#include "core/beat.h"

/* A longer interval between two listed beats is a gap in the list, not an RR. */
#define QTL_LONGEST_RR_S 3.0

/* No QT is longer; a mark further from its beat belongs to one that is not listed. */
#define QTL_LONGEST_QT_S 1.2

/* Sets each RR from the times, which must be in order. */
static inline void qtl_beats_derive_rr(QtlBeats *beats)
{
    for (size_t i = 1; i < beats->len; i++) {
        QtlBeat *beat = qtl_beats_at(beats, i);
        const double rr_s = beat->time_s - beat[-1].time_s;
        if (rr_s <= QTL_LONGEST_RR_S)
            beat->rr_s = rr_s;
    }
}
