/* One sample, or two that are paired. All values must be finite: the caller leaves out and counts
 * the missing ones. Throughout this folder, a statistic that the data do not support fails with
 * QTL_ERROR_NO_RESULT and a sentence that says why. P-values are two-sided. */
#pragma once

#include "core/fail.h"

#include <math.h>

/* Fewer values, or events, than this get a message and no test. */
#define QTL_LEAST_GROUP 3
#define QTL_SIGNIFICANT_P 0.05
/* The normal quantile of a 95 % interval. */
#define QTL_Z_95 1.959963984540054
/* Above this, the formula for Lilliefors's p does not hold. */
#define QTL_LILLIEFORS_GREATEST_P 0.1

typedef struct {
    const double *values;
    size_t n;
} QtlSample;

/* Quartiles are interpolated, as NumPy and R do by default. NAN where there are too few values. */
typedef struct {
    double mean, sd;
    double least, q1, median, q3, greatest;
} QtlDescription;

typedef struct {
    double statistic, degrees, p;
} QtlTest;

#define QTL_TEST_NONE ((QtlTest){NAN, NAN, NAN})

QtlDescription qtl_describe(QtlSample sample);

/* Ranks from 1, ties sharing their mean. Returns the sum of t³ - t over the runs of t ties. */
double qtl_ranks(QtlSample sample, double *ranks);

/* The distance from a normal distribution of the sample's own mean and SD. The p is NAN when it is
 * above QTL_LILLIEFORS_GREATEST_P; both are for fewer than 5 values, or equal ones. */
QtlTest qtl_lilliefors(QtlSample sample);

/* The statistic is the coefficient; its p is from Student's t. */
bool qtl_pearson(QtlSample x, QtlSample y, QtlTest *test, GError **error);
bool qtl_spearman(QtlSample x, QtlSample y, QtlTest *test, GError **error);

double qtl_normal_p(double z);

/* Sets QTL_ERROR_NO_RESULT, and is false. */
#define qtl_no_statistic(error, ...) qtl_fail_with(error, QTL_ERROR_NO_RESULT, __VA_ARGS__)
