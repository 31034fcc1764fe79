/* How much later a T wave ends than its template's, from all leads at once. */
#pragma once

#include "core/beats/tracked/ensemble.h"

#define QTL_MAX_T_WINDOW 96 /* [judgement] samples */

/* Positions are samples of the template. */
typedef struct {
    size_t n_leads;
    int first, length; /* the window that is compared */
    double end_ratio;  /* how far the T end moves when the window's content moves by one */
    struct {
        float shape[QTL_MAX_T_WINDOW]; /* the template without level and tilt, of unit length */
        float derivative[QTL_MAX_T_WINDOW]; /* by delay; orthogonal to shape, level and tilt */
        float size;                         /* the length that `shape` had */
        float information;                  /* the squared length of `derivative` */
    } leads[QTL_MAX_CLEAN_LEADS];
} QtlTMatcher;

typedef struct {
    double delay_s;  /* NAN where no lead holds the window */
    double variance; /* in s², as the leads' given noise implies */
    double residual; /* what is left after the match, against that noise */
} QtlTMatch;

/* The wave is taken to stretch from position `pivot`, and its end lies at `end`. */
void qtl_t_matcher_init(QtlTMatcher *matcher, const QtlEnsemble *ensemble,
                        const QtlTemplate *template, double pivot, double from, double to,
                        double end);

QtlTMatch qtl_t_match_template(const QtlTMatcher *matcher, const QtlEnsemble *ensemble,
                               const QtlTemplate *other);
QtlTMatch qtl_t_match_beat(const QtlTMatcher *matcher, const QtlEnsemble *ensemble, size_t member);
