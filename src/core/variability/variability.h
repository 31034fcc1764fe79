/* Low-frequency QT variability, and its part unrelated to RR (González 2021). */
#pragma once

#include "core/lag/series.h"
#include "core/lag/verdict.h"

#define QTL_VARIABILITY_RATE_HZ 1.0
#define QTL_VARIABILITY_N_FREQUENCIES 64 /* the first is 0 Hz */
#define QTL_VARIABILITY_STEP_HZ (0.5 / QTL_VARIABILITY_N_FREQUENCIES)
#define QTL_LF_LOW_HZ 0.03
#define QTL_LF_HIGH_HZ 0.15

typedef enum {
    QTL_MAP_RR, /* ms²/Hz, like the QT and unrelated maps */
    QTL_MAP_QT,
    QTL_MAP_COHERENCE, /* squared, less its bias: 0 to 1 */
    QTL_MAP_UNRELATED,
    QTL_N_MAPS,
} QtlMap;

typedef enum {
    QTL_POWER_LF,        /* of QT, in ms² */
    QTL_POWER_UNRELATED, /* ms² */
    QTL_POWER_FRACTION,  /* unrelated over all: 0 to 1 */
    QTL_POWER_FLOOR,     /* ms² that the marks' beat-to-beat noise alone puts in the band */
    QTL_N_POWERS,
} QtlPower;

typedef struct {
    double start_s;
    size_t n_times;          /* 0 when nothing could be computed */
    float *maps[QTL_N_MAPS]; /* [time * QTL_VARIABILITY_N_FREQUENCIES + frequency] */
    bool *is_valid;          /* the 20 s round this time pass the segment rules; dim the rest */
    double *powers[QTL_N_POWERS]; /* NAN where not valid */
    double medians[QTL_N_POWERS]; /* over the valid times, of minute-long means */
    double valid_share;
    const char *problem; /* translated: why the medians are NAN; else NULL */
} QtlVariability;

/* `series` must have been made from `beats`. */
QtlVariability *qtl_variability_new(const QtlBeats *beats, const QtlSeries *series);
QTL_DECLARE_SHARED(QtlVariability, qtl_variability)

static inline double qtl_variability_time_s(const QtlVariability *variability, size_t index)
{
    return variability->start_s + (double)index / QTL_VARIABILITY_RATE_HZ;
}

/* The times inside `span`. */
QtlRange qtl_variability_range(const QtlVariability *variability, QtlSpan span);

/* Of the unrelated power and its share, from medians of each QtlPower: unusable when the marks'
 * noise could give all of it, or there is none; doubtful when that could give half. */
QtlGrade qtl_variability_grade(const double medians[QTL_N_POWERS]);
