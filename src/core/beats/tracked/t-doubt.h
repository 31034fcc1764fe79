/* How far to doubt that a template's T end lies on the right wave, at the place where a reader
 * would put it. Noise says nothing of that: a wrong wave can be followed very smoothly. */
#pragma once

#include "core/beats/tracked/t-template.h"

/* For each template, the odds against its mark; the caller frees the array. */
double *qtl_wave_doubts(const QtlEnsemble *ensemble, const QtlLeadTransform *transform,
                        const QtlTemplateMarks *marks);
