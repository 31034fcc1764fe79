#include "core/settings.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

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

static const QtlChoice models[] = {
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
    .key = #field, .type = QTL_SETTING_CHOICE, .stage = (first_stage),                             \
    .offset = offsetof(QtlSettings, field), .choices = (list)
#define NUMBER(field, low, high, increment, usual)                                                 \
    .key = #field, .type = QTL_SETTING_NUMBER, .stage = QTL_STAGE_LAG,                             \
    .offset = offsetof(QtlSettings, field), .minimum = (low), .maximum = (high),                   \
    .step = (increment), .default_value = (usual)

static const QtlSetting table[] = {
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
     CHOICE(model, QTL_STAGE_LAG, models)},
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
};

static const QtlPreset presets[] = {
    {"perez2023", N_("Pérez 2023"), (const char *const[]){NULL}},
    {"perez2025", N_("Pérez 2025"),
     (const char *const[]){"strategy", "rr", "estimator", "laplace", "peak-correction", "floored",
                           NULL}},
    {"sport", N_("Sport"),
     (const char *const[]){"protocol", "sport", "model", "logarithmic", "estimator", "laplace",
                           NULL}},
};

const QtlSetting *qtl_settings_table(size_t *count)
{
    *count = G_N_ELEMENTS(table);
    return table;
}

const QtlSetting *qtl_setting_find(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++)
        if (strcmp(table[i].name, name) == 0)
            return &table[i];
    return NULL;
}

QtlSettings qtl_settings_default(void)
{
    QtlSettings settings = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++)
        qtl_setting_set(&table[i], &settings, table[i].default_value);
    return settings;
}

bool qtl_setting_applies(const QtlSetting *setting, const QtlSettings *settings)
{
    return setting->only_for == 0 || setting->only_for >> settings->protocol & 1;
}

double qtl_setting_get(const QtlSetting *setting, const QtlSettings *settings)
{
    const void *field = (const char *)settings + setting->offset;
    return setting->type == QTL_SETTING_CHOICE ? *(const int *)field : *(const double *)field;
}

void qtl_setting_set(const QtlSetting *setting, QtlSettings *settings, double value)
{
    void *field = (char *)settings + setting->offset;
    if (setting->type == QTL_SETTING_CHOICE)
        *(int *)field = (int)value;
    else
        *(double *)field = value;
}

char *qtl_setting_describe_values(const QtlSetting *setting)
{
    if (setting->type == QTL_SETTING_NUMBER) {
        char low[G_ASCII_DTOSTR_BUF_SIZE];
        char high[G_ASCII_DTOSTR_BUF_SIZE];
        return g_strdup_printf(_("%s to %s"),
                               g_ascii_formatd(low, sizeof low, "%g", setting->minimum),
                               g_ascii_formatd(high, sizeof high, "%g", setting->maximum));
    }
    GString *names = g_string_new(NULL);
    for (const QtlChoice *choice = setting->choices; choice->name != NULL; choice++)
        g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", choice->name);
    return g_string_free(names, FALSE);
}

/* The value that `text` stands for, or NAN. */
static double parse_value(const QtlSetting *setting, const char *text)
{
    if (setting->type == QTL_SETTING_CHOICE) {
        for (int i = 0; setting->choices[i].name != NULL; i++)
            if (g_ascii_strcasecmp(setting->choices[i].name, text) == 0)
                return i;
        return NAN;
    }
    char *end = NULL;
    const double value = g_ascii_strtod(text, &end);
    const bool whole_text = end != text && *end == '\0';
    return whole_text && value >= setting->minimum && value <= setting->maximum ? value : NAN;
}

bool qtl_setting_parse(const QtlSetting *setting, QtlSettings *settings, const char *text,
                       GError **error)
{
    const double value = parse_value(setting, text);
    if (isnan(value)) {
        g_autofree char *allowed = qtl_setting_describe_values(setting);
        g_set_error(error, QTL_ERROR, QTL_ERROR_BAD_VALUE, _("“%s” is not a value of %s; use %s"),
                    text, setting->name, allowed);
        return false;
    }
    qtl_setting_set(setting, settings, value);
    return true;
}

bool qtl_settings_differ(const QtlSettings *a, const QtlSettings *b, QtlStage stage)
{
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++) {
        const double in_a = qtl_setting_get(&table[i], a);
        const double in_b = qtl_setting_get(&table[i], b);
        if (table[i].stage == stage && in_a != in_b && !(isnan(in_a) && isnan(in_b)))
            return true;
    }
    return false;
}

const QtlPreset *qtl_presets_table(size_t *count)
{
    *count = G_N_ELEMENTS(presets);
    return presets;
}

const QtlPreset *qtl_preset_find(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(presets); i++)
        if (g_ascii_strcasecmp(presets[i].name, name) == 0)
            return &presets[i];
    return NULL;
}

void qtl_preset_apply(const QtlPreset *preset, QtlSettings *settings)
{
    /* Optional numbers describe the subject, not the method, so a preset keeps them. */
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++)
        if (table[i].stage == QTL_STAGE_LAG && !isnan(table[i].default_value))
            qtl_setting_set(&table[i], settings, table[i].default_value);
    for (const char *const *pair = preset->assignments; pair[0] != NULL; pair += 2)
        qtl_setting_parse(qtl_setting_find(pair[0]), settings, pair[1], NULL);
}
