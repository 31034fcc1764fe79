/* Baseline removal by a cubic spline (Meyer and Keiser 1977). */
#pragma once

#include <stddef.h>

typedef struct {
    double position; /* in samples */
    double level;
} QtlKnot;

/* Subtracts the natural cubic spline through the knots, whose positions must rise. Knots more than
 * `longest_step` apart are joined by a straight line, where a spline would swing far out. Beyond
 * the outer knots their level holds. */
void qtl_subtract_spline(float *signal, size_t n_samples, const QtlKnot *knots, size_t n_knots,
                         double longest_step);
