/* Sharp waves that are no QRS, though a single lead may show them as large as one: an atrial
 * pacing spike that the recorder has widened, or a P wave that is not conducted. */
#pragma once

#include "core/beats/detect/activity.h"

/* Takes them out of `times_s` (doubles, in order). */
void qtl_drop_intruders(const QtlActivity *activity, GArray *times_s);
