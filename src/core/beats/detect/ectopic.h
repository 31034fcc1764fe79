/* Which beats are not of the dominant rhythm. */
#pragma once

#include "core/beats/detect/shapes.h"

/* Gives QTL_BEAT_ECTOPIC to beats that come early or have another shape, QTL_BEAT_NEAR_ECTOPIC to
 * their neighbours, and QTL_BEAT_NOISY to those that are on time and misshapen by noise. Needs
 * rr_s. `shapes` is in step with the beats, or NULL to judge by timing alone. */
void qtl_mark_ectopic_beats(QtlBeats *beats, const QtlShape *shapes);
