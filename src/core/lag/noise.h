/* How much drift a recording has, from the evidence for each of a grid of sizes. */
#pragma once

#include "core/lag/regression.h"

#define QTL_FIT_N_NOISES 16

/* The response must have been run with `parameters`. Gives the mean drift, and noises that are
 * equally likely, the mildest first. Returns false where no regression can be solved. */
bool qtl_noise_survey(const QtlResponse *response, const double parameters[QTL_N_PARAMETERS],
                      QtlDrift *mean, QtlNoise noises[QTL_FIT_N_NOISES]);
