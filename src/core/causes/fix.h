/* A change of the settings or the placement that has been seen to clear a finding. */
#pragma once

#include "core/format.h"
#include "core/lag/placement.h"

#define QTL_AUTOMATIC_PEAK "auto" /* as the value of --peak */

/* A plain value. It holds the whole state to go to, and so belongs to one result. */
typedef struct {
    QtlText label; /* translated, such as "Use the parabolic curve" */
    QtlSettings settings;
    QtlPlacement placement;
} QtlFix;

/* The settings in which it differs from `settings`, which may be none. The caller frees the array.
 */
GPtrArray *qtl_fix_changed_settings(const QtlFix *fix, const QtlSettings *settings);

/* The options that make the change when they follow those that gave `settings` and `placement`,
 * such as "--model", "parabolic". The caller frees them. */
GStrv qtl_fix_flags(const QtlFix *fix, const QtlSettings *settings, const QtlPlacement *placement);
