/* What a window remembers from one run to the next: its size and how the ECG is shown. Analysis
 * settings are never remembered, so that a file gives the same result as on the command line. */
#pragma once

#include "app/window.h"

void qtl_preferences_restore(QtlWindow *window);
void qtl_preferences_store(QtlWindow *window);
