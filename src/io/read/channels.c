#include "io/read/channels.h"

#include "io/file/text.h"

#include <gsl/gsl_statistics_double.h>

/* Names are matched in lower case, with a space for each run of punctuation. */
#define LEAD                                                                                       \
    "(i{1,3}|a ?v[rlf]|v[1-9]?r?|v[1-6] v[1-6]|v?[xyz]|ml ?i{1,3}|ml[1-5]|mcl ?[1-6]?|c[mcsb] "    \
    "?[1-6]|mv[1-6]|"                                                                              \
    "d[1-3]|di{1,3}|es|as|ai|[ae] [si]|(l[al]|ra|vx) (ra|l[al]|rl))"
#define WORD(words) "(?<![a-z])(" words ")(?![a-z])"

static const char *const name_patterns[] = {
    [QTL_NAME_ECG] = "e[ck]g|electrocardio|экг|心电|心電|^(lead|ableitung|derivation)|"
                     "^(mod )?" LEAD "( raw| filtered)?$",
    [QTL_NAME_OTHER_SIGNAL] =
        "resp|pleth|spo2|sao2|press|flow|temp|accel|gyro|status|marker|event|trigger|annot|"
        "quality|battery|pulse|heart ?rate|breath|volume|leads? ?off|peak|" WORD(
            "e[eom]g|eda|gsr|ppg|bvp|[an]?i?bp|art|pap|cvp|icp|co2|hr|bpm|rr|ibi|br|acc[xyz]?|"
            "speed|load|power|cadence|label|rate|noise|phase|stage"),
    [QTL_NAME_GENERIC] = "^(col(umn)?|ch(an(nel)?)?|kanal|sig(nal)?s?|var|data|val(ues?)?|"
                         "samples?|raw|adc|voltage|amplitude|[mu]v|a|ain|record .* signal|) ?[0-9]*"
                         "( fmt [0-9]+)?$",
};

static bool name_matches(const char *words, QtlNameKind kind)
{
    static GRegex *patterns[G_N_ELEMENTS(name_patterns)];
    if (g_once_init_enter(&patterns[kind]))
        g_once_init_leave(&patterns[kind], g_regex_new(name_patterns[kind], 0, 0, NULL));
    return g_regex_match(patterns[kind], words, 0, NULL);
}

QtlNameKind qtl_name_kind(const char *name)
{
    g_autofree char *words = g_utf8_strdown(name, -1);
    size_t length = 0;
    for (const char *at = words; *at != '\0'; at++) {
        if (!g_ascii_ispunct(*at) && *at != ' ')
            words[length++] = *at;
        else if (length > 0 && words[length - 1] != ' ')
            words[length++] = ' ';
    }
    words[length] = '\0';
    g_strchomp(words);
    /* Other signals come first because of names like "ECG_RESP" and "ECG status". */
    return name_matches(words, QTL_NAME_OTHER_SIGNAL) ? QTL_NAME_OTHER_SIGNAL
           : name_matches(words, QTL_NAME_ECG)        ? QTL_NAME_ECG
           : name_matches(words, QTL_NAME_GENERIC)    ? QTL_NAME_GENERIC
                                                      : QTL_NAME_UNKNOWN;
}

double qtl_millivolts_per(const char *unit)
{
    static const struct {
        double millivolts;
        const char *spellings[9];
    } voltages[] = {
        {1, {"mV", "millivolt", "millivolts", "mVolt", "mVolts", "мВ"}},
        /* The micro sign, Greek mu, its capital, and the sign in UTF-8 read as Windows-1252. */
        {1e-3, {"uV", "µV", "μV", "ΜV", "ÂµV", "microvolt", "microvolts", "мкВ"}},
        {1e-6, {"nV", "nanovolt", "nanovolts"}},
        {1e3, {"V", "volt", "volts"}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(voltages); i++) {
        if (qtl_slice_is_any(qtl_slice_of(unit), voltages[i].spellings))
            return voltages[i].millivolts;
    }
    return NAN;
}

static bool is_counts(const char *unit)
{
    static const char *const spellings[] = {"counts", "count", "adu",      "adus", "adc",
                                            "lsb",    "raw",   "bits",     "au",   "a.u.",
                                            "nu",     "units", "no_units", NULL};
    return qtl_slice_is_any(qtl_slice_of(unit), spellings);
}

static bool could_be_ecg_unit(const char *unit)
{
    return *unit == '\0' || is_counts(unit) || !isnan(qtl_millivolts_per(unit));
}

static bool has_samples(const QtlLead *lead)
{
    for (size_t i = 0; i < lead->n_samples; i++) {
        if (!isnan(lead->samples[i]))
            return true;
    }
    return false;
}

/* The kurtosis of the steps over about 16 ms, at places all through the lead. QRS complexes make
 * it large; smooth signals and noise give about 3; a constant or a counter gives 0. */
static double spikiness(const QtlLead *lead)
{
    enum { MOST_STEPS = 20000 };
    const size_t lag = (size_t)CLAMP(0.016 * lead->rate_hz, 1, 1000);
    const size_t stride = lead->n_samples / MOST_STEPS + 1;
    g_autofree double *steps = g_new(double, MOST_STEPS);
    size_t n_steps = 0;
    for (size_t i = lag; i < lead->n_samples; i += stride) {
        const double step = (double)lead->samples[i] - lead->samples[i - lag];
        if (isfinite(step))
            steps[n_steps++] = step;
    }
    const double kurtosis = n_steps > 3 ? gsl_stats_kurtosis(steps, 1, n_steps) + 3 : 0;
    return isfinite(kurtosis) ? kurtosis : 0;
}

/* No name says ECG: take the channels that could be, unless their names seem to mean something
 * else. Where some have QRS-like spikes, leave out those that plainly have none. */
static bool guess_leads(const QtlRecording *recording)
{
    enum { SPIKY = 6, SMOOTH = 4 };
    const size_t n_leads = recording->leads->len;
    double scores[QTL_MAX_CHANNELS];
    size_t n_candidates = 0;
    size_t n_unknown = 0;
    double best = 0;
    for (size_t i = 0; i < n_leads; i++) {
        QtlLead *lead = qtl_recording_lead(recording, i);
        const QtlNameKind kind = qtl_name_kind(lead->name);
        lead->is_ecg = kind != QTL_NAME_OTHER_SIGNAL && could_be_ecg_unit(lead->unit);
        scores[i] = lead->is_ecg ? spikiness(lead) : 0;
        best = fmax(best, scores[i]);
        n_candidates += lead->is_ecg;
        n_unknown += lead->is_ecg && kind == QTL_NAME_UNKNOWN;
    }
    const bool is_unclear = n_unknown > 0 && n_candidates > 1 && n_candidates < n_leads;
    for (size_t i = 0; i < n_leads; i++) {
        if (is_unclear || (best >= SPIKY && scores[i] < SMOOTH))
            qtl_recording_lead(recording, i)->is_ecg = false;
    }
    return n_candidates > 0 && !is_unclear;
}

static bool is_axis(const char *name)
{
    return strlen(name) == 1 && strchr("xyzXYZ", *name) != NULL;
}

static QtlLeadChoice find_leads(QtlReading *reading)
{
    const QtlRecording *recording = reading->recording;
    bool says_ecg = false;
    for (size_t i = 0; i < recording->leads->len; i++) {
        g_autofree char *name = g_ascii_strdown(qtl_recording_lead(recording, i)->name, -1);
        says_ecg |= strstr(name, "ecg") != NULL || strstr(name, "ekg") != NULL;
    }
    bool is_named = false;
    for (size_t i = 0; i < recording->leads->len; i++) {
        QtlLead *lead = qtl_recording_lead(recording, i);
        /* Beside a channel called ECG, a bare x, y and z are an accelerometer's. */
        lead->is_ecg |= qtl_name_kind(lead->name) == QTL_NAME_ECG &&
                        !(says_ecg && is_axis(lead->name)) &&
                        (could_be_ecg_unit(lead->unit) || strlen(lead->name) > 2);
        if (lead->is_ecg && reading->preview_samples == 0 && !has_samples(lead)) {
            lead->is_ecg = false;
            qtl_reading_warn(reading, _("Lead “%s” has no valid samples, and was left out."),
                             lead->name);
        }
        is_named |= lead->is_ecg;
    }
    return is_named ? QTL_LEADS_KNOWN : guess_leads(recording) ? QTL_LEADS_GUESSED : QTL_LEADS_NONE;
}

/* Marks the lead at the position `wanted`; failing that, those of that name; failing that, those
 * whose last word it is, so that "II" finds "ECG II". */
static bool mark_lead(const QtlRecording *recording, const char *wanted)
{
    guint64 position = 0;
    const bool is_position =
        g_ascii_string_to_unsigned(wanted, 10, 1, recording->leads->len, &position, NULL);
    if (is_position) {
        qtl_recording_lead(recording, position - 1)->is_ecg = true;
        return true;
    }
    bool is_found = false;
    for (int by_last_word = 0; by_last_word < 2 && !is_found; by_last_word++) {
        for (size_t i = 0; i < recording->leads->len; i++) {
            QtlLead *lead = qtl_recording_lead(recording, i);
            const char *space = by_last_word ? strrchr(lead->name, ' ') : NULL;
            if (g_ascii_strcasecmp(space != NULL ? space + 1 : lead->name, wanted) == 0)
                is_found = lead->is_ecg = true;
        }
    }
    return is_found;
}

static bool mark_leads(const QtlRecording *recording, const char *list, GError **error)
{
    for (size_t i = 0; i < recording->leads->len; i++)
        qtl_recording_lead(recording, i)->is_ecg = false;
    if (mark_lead(recording, list)) /* a name may hold a comma */
        return true;
    g_auto(GStrv) names = g_strsplit(list, ",", -1);
    for (char **name = names; *name != NULL; name++) {
        if (mark_lead(recording, g_strstrip(*name)))
            continue;
        g_autofree char *label = qtl_text_label(qtl_slice_of(*name));
        g_autofree char *channels = qtl_list_channels(recording, false);
        return qtl_fail_with(error, QTL_ERROR_BAD_VALUE,
                             _("There is no channel “%s”. The file’s channels are: %s."), label,
                             channels);
    }
    return true;
}

bool qtl_choose_leads(QtlReading *reading, QtlLeadChoice *choice, GError **error)
{
    const QtlRecording *recording = reading->recording;
    for (size_t i = 0; i < recording->leads->len; i++) {
        QtlLead *lead = qtl_recording_lead(recording, i);
        if (*lead->name == '\0') {
            g_free(lead->name);
            lead->name = g_strdup_printf("col%zu", i + 1);
        }
    }
    const char *list = reading->options->leads;
    const bool is_given = list != NULL && *list != '\0';
    *choice = is_given ? QTL_LEADS_KNOWN : find_leads(reading);
    return !is_given || mark_leads(recording, list, error);
}

static void convert(QtlLead *lead, const char *unit)
{
    const double millivolts = qtl_millivolts_per(unit);
    const double scale = isnan(millivolts) ? 1 : millivolts;
    for (size_t i = 0; i < lead->n_samples; i++) {
        const float value = (float)(lead->samples[i] * scale);
        lead->samples[i] = isinf(value) ? NAN : value;
    }
    char *settled = g_strdup(!isnan(millivolts)                                   ? "mV"
                             : *unit == '\0' || (lead->is_ecg && is_counts(unit)) ? "counts"
                                                                                  : unit);
    g_free(lead->unit);
    lead->unit = settled;
}

size_t qtl_settle_units(QtlReading *reading)
{
    const char *given = qtl_unit_name(reading->options->unit);
    size_t n_unknown = 0;
    for (size_t i = 0; i < reading->recording->leads->len; i++) {
        QtlLead *lead = qtl_recording_lead(reading->recording, i);
        const bool is_overruled = given != NULL && (lead->is_ecg || *lead->unit == '\0');
        const double stated = qtl_millivolts_per(lead->unit);
        if (is_overruled && !isnan(stated) && stated != qtl_millivolts_per(given))
            qtl_reading_warn(reading, _("The file gives the unit %s; %s was used, as asked."),
                             lead->unit, given);
        n_unknown += lead->is_ecg && given == NULL && *lead->unit == '\0';
        convert(lead, is_overruled ? given : lead->unit);
    }
    return n_unknown;
}

char *qtl_list_channels(const QtlRecording *recording, bool ecg_only)
{
    GString *list = g_string_new(NULL);
    for (size_t i = 0; i < recording->leads->len; i++) {
        const QtlLead *lead = qtl_recording_lead(recording, i);
        if (lead->is_ecg || !ecg_only)
            g_string_append_printf(list, "%s%zu “%s”", list->len > 0 ? ", " : "", i + 1,
                                   lead->name);
    }
    return g_string_free(list, FALSE);
}
