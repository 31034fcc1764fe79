/* Simulated interval training, and how the sport protocol fares on it. */
#pragma once

#include "lag/scenario.h"

#define TRAINING_BOUTS 8

/* Five minutes of rest, bouts of work and easy going that each last from `shortest_s` to twice
 * that, with transitions of 20 to 40 s, and five minutes of rest. The curve is logarithmic. */
Scenario training_random(guint32 seed, double lag_s, double shortest_s);

typedef struct {
    int n_transitions;
    int n_found;    /* their middle lies in an episode of the right kind */
    int n_spurious; /* episodes that touch no transition of their kind */
} Detections;

Detections training_score(const Scenario *scenario, const QtlSport *sport);
