/* Whether groups differ. After a failure the test is QTL_TEST_NONE. */
#pragma once

#include "core/stats/sample.h"

/* H with the correction for ties, against chi-square. */
bool qtl_kruskal_wallis(const QtlSample *groups, size_t n_groups, QtlTest *test, GError **error);

/* U of the first group, by the normal approximation with tie and continuity corrections. */
bool qtl_mann_whitney(QtlSample a, QtlSample b, QtlTest *test, GError **error);

/* With the pooled variance, and with each group's own. t is positive when a's mean is higher. */
bool qtl_t_tests(QtlSample a, QtlSample b, QtlTest *student, QtlTest *welch, GError **error);

typedef struct {
    QtlTest plain;
    QtlTest corrected; /* with Yates's correction in a 2 × 2 table; else the same */
    double least_expected;
} QtlChiSquare;

/* `counts` goes row by row. */
bool qtl_chi_square(const double *counts, size_t n_rows, size_t n_columns, QtlChiSquare *result,
                    GError **error);

/* The ranks of the groups' values among them all, end to end; the caller frees them. `ties` is what
 * qtl_ranks() returns. */
double *qtl_pooled_ranks(const QtlSample *groups, size_t n_groups, double *ties);

/* Fails unless there are two groups or more, each of QTL_LEAST_GROUP values or more. */
bool qtl_check_group_sizes(const QtlSample *groups, size_t n_groups, GError **error);
