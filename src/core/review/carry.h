/* Correct one, fix many: carries one beat's T end to the similar beats of a stretch. */
#pragma once

#include "core/recording.h"
#include "core/review/edits.h"

typedef struct {
    size_t changed;
    size_t agreeing; /* left alone, because they have that T end already */
    size_t unlike;   /* left alone, because they do not resemble the source */
} QtlCarryCounts;

typedef struct {
    const QtlBeats *beats;
    const QtlBeats *unedited; /* the same before any edit */
    size_t source;            /* index of the corrected beat */
    QtlSpan stretch;
    const QtlLead *lead; /* on which T waves are compared */
    double shift_s;      /* how far the source's T end was moved */
} QtlCarry;

QtlCarryCounts qtl_carry_t_end(const QtlCarry *carry, QtlEdits *edits);
