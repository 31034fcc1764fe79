#include "core/settings.h"

#include <math.h>

G_STATIC_ASSERT(sizeof(QtlModel) == sizeof(int));

static const QtlChoice protocols[] = {
    {"stress", N_("Stress test")},
    {"sport", N_("Free sport")},
    {NULL, NULL},
};

static const QtlChoice gates[] = {
    {"snr", N_("SNR, as published")},
    {"marks", N_("Usable marks")},
    {NULL, NULL},
};

static const QtlChoice delineators[] = {
    {"tracked", N_("Tracked")},
    {"wavelet", N_("Wavelet, as published")},
    {NULL, NULL},
};

static const QtlChoice transforms[] = {
    {"gpica3-once", N_("GπCA₃, learnt once")},
    {"gpica3", N_("GπCA₃, every 150 s")},
    {"pica-once", N_("πCA, learnt once")},
    {"pica", N_("πCA, every 150 s")},
    {"pca-once", N_("PCA, learnt once")},
    {"pca", N_("PCA, every 150 s")},
    {"multilead", N_("Multi-lead rule")},
    {"best-lead", N_("Best lead")},
    {NULL, NULL},
};

const QtlChoice qtl_model_choices[] = {
    {"hyperbolic", N_("Hyperbolic")},
    {"parabolic", N_("Parabolic")},
    {"linear", N_("Linear")},
    {"logarithmic", N_("Logarithmic")},
    {NULL, NULL},
};

static const QtlChoice corrections[] = {
    {"modified", N_("Modified")},
    {"none", N_("Unmodified")},
    {"floored", N_("Floored at 20 s")},
    {NULL, NULL},
};

static const QtlChoice strategies[] = {
    {"qt", N_("QT-based")},
    {"rr", N_("RR-based")},
    {NULL, NULL},
};

static const QtlChoice estimators[] = {
    {"ls", N_("Least squares")},
    {"laplace", N_("Laplacian")},
    {"bcc", N_("BCC")},
    {"zcc", N_("ZCC")},
    {NULL, NULL},
};

#define CHOICE(field, first_stage, list)                                                           \
    .key = #field, .stage = (first_stage), .offset = offsetof(QtlSettings, field), .choices = (list)
#define NUMBER(field, low, high, increment, usual)                                                 \
    .key = #field, .stage = QTL_STAGE_LAG, .offset = offsetof(QtlSettings, field),                 \
    .minimum = (low), .maximum = (high), .step = (increment), .default_value = (usual)

const QtlParameter qtl_settings[] = {
    {.name = "protocol",
     .label = N_("Protocol"),
     .help = N_("One ramp up and one down, or any course of heart rate"),
     CHOICE(protocol, QTL_STAGE_LAG, protocols)},
    {.name = "delineator",
     .label = N_("Delineator"),
     .help = N_("How QRS onset and T end are found"),
     CHOICE(delineator, QTL_STAGE_MARKS, delineators)},
    {.name = "transform",
     .label = N_("Lead transform"),
     .help = N_("The lead on which T end is measured"),
     CHOICE(transform, QTL_STAGE_MARKS, transforms)},
    {.name = "model",
     .label = N_("Curve"),
     .help = N_("Steady QT as a function of RR"),
     CHOICE(model, QTL_STAGE_LAG, qtl_model_choices)},
    {.name = "peak-correction",
     .label = N_("Peak correction"),
     .help = N_("Allows for QT not having settled in W2"),
     .only_for = 1 << QTL_PROTOCOL_STRESS,
     CHOICE(peak_correction, QTL_STAGE_LAG, corrections)},
    {.name = "strategy",
     .label = N_("Strategy"),
     .help = N_("The series in which the delay is measured"),
     CHOICE(strategy, QTL_STAGE_LAG, strategies)},
    {.name = "estimator",
     .label = N_("Estimator"),
     .help = N_("The cost that picks the delay"),
     CHOICE(estimator, QTL_STAGE_LAG, estimators)},
    {.name = "gamma-exercise",
     .label = N_("γ, exercise"),
     .help = N_("Share of the fall at which the ramp ends"),
     .only_for = 1 << QTL_PROTOCOL_STRESS,
     NUMBER(gamma_exercise, 0.05, 1, 0.05, 0.55)},
    {.name = "gamma-recovery",
     .label = N_("γ, recovery"),
     .help = N_("Share of the rise at which the ramp starts"),
     .only_for = 1 << QTL_PROTOCOL_STRESS,
     NUMBER(gamma_recovery, 0, 0.95, 0.05, 0.55)},
    {.name = "search-limit",
     .label = N_("Search limit (s)"),
     .help = N_("The longest delay tried, either way"),
     .only_for = 1 << QTL_PROTOCOL_STRESS,
     NUMBER(search_limit_s, 10, 300, 10, 120)},
    {.name = "quality-gate",
     .label = N_("Quality gate"),
     .help = N_("What makes a minute good enough"),
     .only_for = 1 << QTL_PROTOCOL_SPORT,
     CHOICE(quality_gate, QTL_STAGE_LAG, gates)},
    {.name = "least-snr-hf",
     .label = N_("Least HF SNR"),
     .help = N_("Beat height over muscle noise, for the SNR gate"),
     .only_for = 1 << QTL_PROTOCOL_SPORT,
     NUMBER(least_snr_hf, 0, 200, 5, 40)},
    {.name = "least-snr-lf",
     .label = N_("Least LF SNR"),
     .help = N_("Beat height over wander, for the SNR gate"),
     .only_for = 1 << QTL_PROTOCOL_SPORT,
     NUMBER(least_snr_lf, 0, 20, 0.5, 3)},
    {.name = "least-good",
     .label = N_("Least good minutes (%)"),
     .help = N_("A recording with fewer gives no lag"),
     .only_for = 1 << QTL_PROTOCOL_SPORT,
     NUMBER(least_good_percent, 0, 100, 5, 65)},
    {.name = "detector-window",
     .label = N_("Detector window (s)"),
     .help = N_("The stretch of RR in which a 30 s transition is sought"),
     .only_for = 1 << QTL_PROTOCOL_SPORT,
     NUMBER(detector_window_s, 40, 180, 10, 60)},
    {.name = "least-change",
     .label = N_("Least change (bpm)"),
     .help = N_("A smaller change of heart rate is no episode"),
     .only_for = 1 << QTL_PROTOCOL_SPORT,
     NUMBER(least_change_bpm, 0, 60, 1, 15)},
    {.name = "episode-search-limit",
     .label = N_("Episode search limit (s)"),
     .help = N_("The longest delay tried in an episode, either way"),
     .only_for = 1 << QTL_PROTOCOL_SPORT,
     NUMBER(episode_search_limit_s, 10, 180, 10, 60)},
    {.name = "age",
     .label = N_("Age (years)"),
     .help = N_("For the heart-rate reserve and the variability stages"),
     NUMBER(age_years, 1, 120, 1, NAN)},
    {.name = NULL},
};

const QtlPreset qtl_presets[] = {
    {"perez2023", N_("Pérez 2023"), (const char *const[]){NULL}},
    {"perez2025", N_("Pérez 2025"),
     (const char *const[]){"strategy", "rr", "estimator", "laplace", "peak-correction", "floored",
                           NULL}},
    {"sport", N_("Sport"),
     (const char *const[]){"protocol", "sport", "model", "logarithmic", "estimator", "laplace",
                           NULL}},
    {.name = NULL},
};

const QtlParameter *qtl_setting_find(const char *name)
{
    return qtl_parameter_find(qtl_settings, name);
}

QtlSettings qtl_settings_default(void)
{
    QtlSettings settings = {0};
    for (const QtlParameter *setting = qtl_settings; setting->name != NULL; setting++)
        qtl_parameter_set(setting, &settings, setting->default_value);
    return settings;
}

bool qtl_setting_applies(const QtlParameter *setting, const QtlSettings *settings)
{
    return setting->only_for == 0 || setting->only_for >> settings->protocol & 1;
}

bool qtl_settings_differ(const QtlSettings *a, const QtlSettings *b, QtlStage stage)
{
    return qtl_parameters_differ(qtl_settings, a, b, (int)stage);
}

const QtlPreset *qtl_preset_find(const char *name)
{
    for (const QtlPreset *preset = qtl_presets; preset->name != NULL; preset++)
        if (g_ascii_strcasecmp(preset->name, name) == 0)
            return preset;
    return NULL;
}

void qtl_preset_apply(const QtlPreset *preset, QtlSettings *settings)
{
    /* Optional numbers describe the subject, not the method, so a preset keeps them. */
    for (const QtlParameter *setting = qtl_settings; setting->name != NULL; setting++)
        if (setting->stage == QTL_STAGE_LAG && !isnan(setting->default_value))
            qtl_parameter_set(setting, settings, setting->default_value);
    for (const char *const *pair = preset->assignments; pair[0] != NULL; pair += 2)
        qtl_parameter_parse(qtl_setting_find(pair[0]), settings, pair[1], NULL);
}
