/* The slopes of an averaged beat that could be the last flank of its T wave, and the choice of one
 * for each template such that the same wave is followed through the whole recording. */
#pragma once

#include <stddef.h>

#define QTL_MAX_FLANKS 6 /* [judgement] */

/* Times are from QRS onset. */
typedef struct {
    double peak_s, steepest_s, end_s;
    double bend_s; /* where it starts to level off: noise and the P wave move it less than end_s */
    float height;  /* how far the signal moves: negative after an upright wave */
    float score;   /* log odds of being the T wave's last flank, against the template's others */
} QtlFlank;

typedef struct {
    double time_s; /* of the template */
    size_t n;
    QtlFlank
        flanks[QTL_MAX_FLANKS + 1]; /* the best first; the spare takes the one that drops out */
} QtlFlanks;

/* `wave` is at the clean rate, with its zero at the PQ level and QRS onset at position `onset`. */
void qtl_find_flanks(const float *wave, size_t n_samples, double onset, double next_rr_s,
                     QtlFlanks *found);

/* Sets each of `chosen` to one of that template's flanks, or to NULL where it has none. */
void qtl_follow_flanks(const QtlFlanks *templates, size_t n_templates, const QtlFlank **chosen);
