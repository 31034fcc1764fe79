/* The analysis settings. They are declared once, in a table, from which the command line's flags,
 * the settings panel, the result and the review file all follow. */
#pragma once

#include "core/parameter.h"

typedef enum { QTL_PROTOCOL_STRESS, QTL_PROTOCOL_SPORT } QtlProtocol;
typedef enum { QTL_DELINEATOR_TRACKED, QTL_DELINEATOR_WAVELET } QtlDelineator;

typedef enum {
    QTL_TRANSFORM_GPICA3_ONCE,
    QTL_TRANSFORM_GPICA3,
    QTL_TRANSFORM_PICA_ONCE,
    QTL_TRANSFORM_PICA,
    QTL_TRANSFORM_PCA_ONCE,
    QTL_TRANSFORM_PCA,
    QTL_TRANSFORM_MULTILEAD,
    QTL_TRANSFORM_BEST_LEAD,
    QTL_N_TRANSFORMS,
} QtlTransform;

typedef enum {
    QTL_MODEL_HYPERBOLIC,
    QTL_MODEL_PARABOLIC,
    QTL_MODEL_LINEAR,
    QTL_MODEL_LOGARITHMIC,
    QTL_N_MODELS,
} QtlModel;

typedef enum { QTL_CORRECTION_MODIFIED, QTL_CORRECTION_NONE, QTL_CORRECTION_FLOORED } QtlCorrection;
typedef enum { QTL_STRATEGY_QT, QTL_STRATEGY_RR } QtlStrategy;

typedef enum {
    QTL_ESTIMATOR_LS,
    QTL_ESTIMATOR_LAPLACE,
    QTL_ESTIMATOR_BCC,
    QTL_ESTIMATOR_ZCC,
} QtlEstimator;

/* What makes a minute of a sport recording good enough. */
typedef enum { QTL_GATE_SNR, QTL_GATE_MARKS } QtlGate;

typedef struct {
    QtlProtocol protocol;
    QtlDelineator delineator;
    QtlTransform transform;
    QtlModel model;
    QtlCorrection peak_correction;
    QtlStrategy strategy;
    QtlEstimator estimator;
    double gamma_exercise;
    double gamma_recovery;
    double search_limit_s;
    QtlGate quality_gate;
    double least_snr_hf;
    double least_snr_lf;
    double least_good_percent;
    double detector_window_s;
    double least_change_bpm;
    double episode_search_limit_s;
    double age_years; /* NAN when not given */
} QtlSettings;

/* The first stage that a change of the setting re-runs. */
typedef enum { QTL_STAGE_MARKS, QTL_STAGE_LAG } QtlStage;

typedef struct {
    const char *name;
    const char *label;              /* untranslated */
    const char *const *assignments; /* name, value, name, value, ..., NULL */
} QtlPreset;

/* `only_for` counts protocols. The first of a setting's choices is its default. */
extern const QtlParameter qtl_settings[];
extern const QtlChoice qtl_model_choices[];

const QtlParameter *qtl_setting_find(const char *name);
QtlSettings qtl_settings_default(void);

bool qtl_setting_applies(const QtlParameter *setting, const QtlSettings *settings);

/* Whether any setting of `stage` differs. */
bool qtl_settings_differ(const QtlSettings *a, const QtlSettings *b, QtlStage stage);

/* Ends with a NULL name. */
extern const QtlPreset qtl_presets[];
const QtlPreset *qtl_preset_find(const char *name);

/* Sets the lag settings to the preset's, and leaves those of the marks alone. */
void qtl_preset_apply(const QtlPreset *preset, QtlSettings *settings);
