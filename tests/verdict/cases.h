/* Recordings for the tests and the study of the verdict. */
#pragma once

#include "lag/scenario.h"
#include "model/analysis.h"

/* A random stress test with these lags, whose curve is the default hyperbola. */
Scenario case_with_lags(guint32 seed, double exercise_s, double recovery_s);

/* A real recording as `qtlag-cli analyze` opens it, but without the slow stages. A strap's MAT file
 * holds no rate, and is read at 250 Hz. `preset` may be NULL. Aborts if it cannot be read. */
QtlAnalysis case_open(const char *path, const char *preset, QtlDelineator delineator);
