/* The analysis settings. They are declared once, in a table, from which the command line's flags,
 * the settings panel, the result and the review file all follow. */
#pragma once

#include "core/core.h"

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

typedef enum {
    QTL_SETTING_CHOICE, /* an enum field */
    QTL_SETTING_NUMBER, /* a double field; a default of NAN makes it optional */
} QtlSettingType;

typedef struct {
    const char *name;
    const char *label; /* untranslated */
} QtlChoice;

typedef struct {
    const char *name;  /* the flag, without its dashes */
    const char *key;   /* in JSON */
    const char *label; /* untranslated, like `help` */
    const char *help;
    QtlSettingType type;
    QtlStage stage;
    unsigned only_for; /* bit i: it applies under protocol i; 0 for all */
    size_t offset;
    const QtlChoice *choices; /* ends with a NULL name; the first is the default */
    double minimum, maximum, step, default_value;
} QtlSetting;

typedef struct {
    const char *name;
    const char *label;              /* untranslated */
    const char *const *assignments; /* name, value, name, value, ..., NULL */
} QtlPreset;

const QtlSetting *qtl_settings_table(size_t *count);
const QtlSetting *qtl_setting_find(const char *name);
QtlSettings qtl_settings_default(void);

bool qtl_setting_applies(const QtlSetting *setting, const QtlSettings *settings);

/* A choice is read and written as its index. */
double qtl_setting_get(const QtlSetting *setting, const QtlSettings *settings);
void qtl_setting_set(const QtlSetting *setting, QtlSettings *settings, double value);

/* Checks the text against the choices or the range; the error lists what is allowed. */
bool qtl_setting_parse(const QtlSetting *setting, QtlSettings *settings, const char *text,
                       GError **error);

/* "a, b, c" or "0.3 to 1". The caller frees it. */
char *qtl_setting_describe_values(const QtlSetting *setting);

/* Whether any setting of `stage` differs. */
bool qtl_settings_differ(const QtlSettings *a, const QtlSettings *b, QtlStage stage);

const QtlPreset *qtl_presets_table(size_t *count);
const QtlPreset *qtl_preset_find(const char *name);

/* Sets the lag settings to the preset's, and leaves those of the marks alone. */
void qtl_preset_apply(const QtlPreset *preset, QtlSettings *settings);
