/* Stretches in which the T end has left its wave. */
#pragma once

#include "core/beat.h"

/* What the tracking saw at one beat. */
typedef struct {
    bool is_break; /* it passed to another flank here */
    float height;  /* of the flank, with its sign, against the least that counts as a wave */
} QtlTrail;

/* Takes their T marks away, with the status QTL_BEAT_T_ASTRAY. `trail` is in step with the beats.
 */
void qtl_withhold_astray_marks(QtlBeats *beats, const QtlTrail *trail);
