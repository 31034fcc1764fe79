/* The errors of many analysed ECGs, as a row of a Markdown table. */
#pragma once

#include "lag/scenario.h"

/* Starts zeroed. */
typedef struct {
    Tally errors_s[QTL_N_METHODS];
    Tally held, qt_error_ms;
    int n_ok;
} LagScore;

void lag_score_add(LagScore *row, const Scenario *scenario, const QtlBeats *truth,
                   const QtlResult *result);
void lag_score_print_headings(void);
void lag_score_print(const char *label, const LagScore *row);
