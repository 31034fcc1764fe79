/* Which of a recording's channels are analysed, and where each holds no signal. */
#pragma once

#include "core/core.h"
#include "core/recording.h"

/* Samples [first, end). */
typedef struct {
    size_t first, end;
} QtlGap;

typedef struct {
    guint index;         /* in the recording */
    const QtlLead *lead; /* borrowed from it */
    GArray *gaps;        /* of QtlGap, in order: missing samples and long constant stretches */
    GArray *spikes;      /* likewise: a pacemaker's, to be cut out */
    size_t n_spikes;     /* with those that stay */
} QtlChosenLead;

/* Of QtlChosenLead, at most `max_leads`; the array frees their gaps. Leaves out dead leads, and all
 * but two of the six limb leads. Where none is left, `problem` says why. */
GArray *qtl_leads_to_analyse(const QtlRecording *recording, guint64 leads_off, size_t max_leads,
                             GError **problem);
