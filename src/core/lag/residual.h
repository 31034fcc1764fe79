/* What the residual of the last qtl_response_run() says of the beats. */
#pragma once

#include "core/lag/response.h"

/* Sets each cell's robust weight: Tukey's, which ignores far cells, or else Huber's, which is safe
 * while the model is still far off. The bins follow at the next run. */
void qtl_residual_reweigh(QtlResponse *response, bool ignore_far_cells);

/* Sets each bin's unrest, from how much the residual moves in the minutes round it. */
void qtl_residual_measure_unrest(QtlResponse *response);

/* The residual's slow part, for each bin; NAN where no beat is near. The caller frees it. */
double *qtl_residual_drift_s(const QtlResponse *response);
