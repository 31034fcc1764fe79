/* The options that several commands share. The analysis options follow the settings table. */
#include "cli/cli.h"
#include "core/protocols/sport/episode-edits.h"
#include "model/import.h"

#include <glib/gi18n.h>
#include <string.h>

void qtl_cli_options_clear(QtlCliOptions *options)
{
    g_clear_pointer(&options->given, g_ptr_array_unref);
    g_clear_pointer(&options->review_digest, g_free);
}

static gboolean remember(const char *flag, const char *value, void *data, GError **error)
{
    QtlCliOptions *options = data;
    g_ptr_array_add(options->given, g_strdup(flag + strlen("--")));
    g_ptr_array_add(options->given, g_strdup(value != NULL ? value : ""));
    return TRUE;
}

/* GLib keeps the texts and does not copy them, so they are interned. */
static void add_option(GOptionGroup *group, const char *name, const char *value, const char *help)
{
    const GOptionEntry entries[] = {
        {name, 0, value != NULL ? G_OPTION_FLAG_FILENAME : G_OPTION_FLAG_NO_ARG,
         G_OPTION_ARG_CALLBACK, G_GNUC_EXTENSION(void *) remember, g_intern_string(help), value},
        G_OPTION_ENTRY_NULL,
    };
    g_option_group_add_entries(group, entries);
}

static void add_reading_options(GOptionGroup *group)
{
    add_option(group, "rate", "HZ", _("The sampling rate, where the file does not hold it"));
    add_option(group, "unit", "mV|uV|V|counts", _("The unit of the stored values"));
    add_option(group, "leads", "A,B", _("The ECG leads, by name or by position from 1"));
    add_option(group, "crop", "FROM:TO", _("Read only these seconds"));
}

static char *preset_names(void)
{
    size_t count = 0;
    const QtlPreset *presets = qtl_presets_table(&count);
    GString *names = g_string_new(NULL);
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", presets[i].name);
    return g_string_free(names, FALSE);
}

static void add_analysis_options(GOptionGroup *group)
{
    g_autofree char *presets = preset_names();
    g_autofree char *preset_help = g_strdup_printf("%s: %s", _("A paper's settings"), presets);
    add_option(group, "preset", "NAME", preset_help);
    size_t count = 0;
    const QtlSetting *table = qtl_settings_table(&count);
    for (const QtlSetting *setting = table; setting < table + count; setting++) {
        g_autofree char *values = qtl_setting_describe_values(setting);
        g_autofree char *help = g_strdup_printf("%s: %s", _(setting->help), values);
        add_option(group, setting->name, setting->type == QTL_SETTING_CHOICE ? "NAME" : "NUMBER",
                   help);
    }
    add_option(group, "peak", "T", _("The time of peak exercise, in seconds"));
    for (int id = 0; id < QTL_N_SPANS; id++) {
        g_autofree char *help = g_strdup_printf(_("%s, in seconds; an empty end stays automatic"),
                                                qtl_span_label((QtlSpanId)id));
        add_option(group, qtl_span_name((QtlSpanId)id), "FROM:TO", help);
    }
    add_option(group, "exclude", "FROM:TO", _("Leave these seconds out; may be repeated"));
    add_option(group, "episode", "FROM:TO",
               _("Add an episode, under the sport protocol; may be repeated"));
    add_option(group, "variability", NULL,
               _("Also measure QT variability, and its part unrelated to RR"));
    add_option(group, "marks", "FILE", _("Take the marks from a beat table or WFDB annotations"));
}

/* NAN unless the whole text is one number that is not negative. */
static double parse_number(const char *text)
{
    char *end = NULL;
    const double value = g_ascii_strtod(text, &end);
    return end != text && *end == '\0' && value >= 0 && value < 1e9 ? value : NAN;
}

static bool parse_span(const char *text, bool may_be_open, QtlSpan *span)
{
    g_auto(GStrv) ends = g_strsplit(text, ":", 3);
    if (g_strv_length(ends) != 2)
        return false;
    *span = (QtlSpan){parse_number(ends[0]), parse_number(ends[1])};
    if (qtl_span_is_set(*span))
        return span->to_s > span->from_s;
    return may_be_open && (!isnan(span->from_s) || ends[0][0] == '\0') &&
           (!isnan(span->to_s) || ends[1][0] == '\0');
}

/* Returns what the flag takes when `value` is not that, else NULL. */
static const char *apply_plain(QtlReview *review, const char *flag, const char *value)
{
    const char *a_span = _("FROM:TO in seconds, the earlier first");
    QtlSpanId id = QTL_SPAN_W1;
    if (strcmp(flag, "rate") == 0) {
        review->reading.rate_hz = parse_number(value);
        return review->reading.rate_hz > 0 ? NULL : _("a rate in Hz");
    }
    if (strcmp(flag, "unit") == 0)
        return qtl_unit_from_name(value, &review->reading.unit) ? NULL : "mV, uV, V, counts";
    if (strcmp(flag, "leads") == 0) {
        g_free(review->reading.leads);
        review->reading.leads = g_utf8_make_valid(value, -1);
        review->leads_off = 0;
        return value[0] != '\0' ? NULL : _("names or positions, joined by commas");
    }
    if (strcmp(flag, "crop") == 0)
        return parse_span(value, false, &review->reading.crop) ? NULL : a_span;
    if (strcmp(flag, "peak") == 0) {
        review->placement.peak_s = parse_number(value);
        return !isnan(review->placement.peak_s) ? NULL : _("a time in seconds");
    }
    if (qtl_span_from_name(flag, &id))
        return parse_span(value, true, &review->placement.spans[id]) ? NULL : a_span;
    if (strcmp(flag, "episode") == 0) {
        QtlSpan span;
        return parse_span(value, false, &span) &&
                       qtl_placement_add_episode(&review->placement, span)
                   ? NULL
                   : a_span;
    }
    if (strcmp(flag, "exclude") == 0) {
        QtlSpan span;
        if (!parse_span(value, false, &span))
            return a_span;
        qtl_edits_exclude(qtl_review_own_edits(review), span);
    }
    return NULL;
}

static bool refuse(GError **error, const char *flag, const char *value, const char *wanted)
{
    g_autofree char *shown = g_utf8_make_valid(value, -1);
    g_set_error(error, QTL_ERROR, QTL_ERROR_BAD_VALUE, _("“%s” is not a value of %s; use %s"),
                shown, flag, wanted);
    return false;
}

const char *qtl_cli_option(const QtlCliOptions *options, const char *flag)
{
    const char *value = NULL;
    for (guint i = 0; i < options->given->len; i += 2)
        if (strcmp(g_ptr_array_index(options->given, i), flag) == 0)
            value = g_ptr_array_index(options->given, i + 1);
    return value;
}

bool qtl_cli_apply(const QtlCliOptions *options, QtlReview *review, GError **error)
{
    const char *preset_name = qtl_cli_option(options, "preset");
    if (preset_name != NULL && qtl_preset_find(preset_name) == NULL) {
        g_autofree char *names = preset_names();
        return refuse(error, "preset", preset_name, names);
    }
    if (preset_name != NULL)
        qtl_preset_apply(qtl_preset_find(preset_name), &review->settings);

    for (guint i = 0; i < options->given->len; i += 2) {
        const char *flag = g_ptr_array_index(options->given, i);
        const char *value = g_ptr_array_index(options->given, i + 1);
        const QtlSetting *setting = qtl_setting_find(flag);
        const char *wanted = setting == NULL ? apply_plain(review, flag, value) : NULL;
        if (wanted != NULL)
            return refuse(error, flag, value, wanted);
        if (setting != NULL && !qtl_setting_parse(setting, &review->settings, value, error))
            return false;
    }
    return true;
}

bool qtl_cli_parse(QtlCliOptions *options, const QtlCliSyntax *syntax, int argc, char **argv,
                   GError **error)
{
    g_autofree char *program = g_strconcat("qtlag-cli ", argv[0], NULL);
    g_set_prgname(program);
    options->given = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GOptionContext) context = g_option_context_new(syntax->usage);
    GOptionGroup *group = g_option_group_new("main", "", "", options, NULL);
    g_option_group_set_translation_domain(group, textdomain(NULL));
    g_option_context_set_main_group(context, group);
    g_option_context_set_summary(context, syntax->summary);
    if (syntax->entries != NULL)
        g_option_group_add_entries(group, syntax->entries);
    const GOptionEntry force[] = {
        {"force", 0, 0, G_OPTION_ARG_NONE, &options->is_forced,
         N_("Replace a file that is not an unedited output of the same kind"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    if (syntax->groups & QTL_CLI_WRITING)
        g_option_group_add_entries(group, force);
    if (syntax->groups & QTL_CLI_READING)
        add_reading_options(group);
    if (syntax->groups & QTL_CLI_ANALYSIS)
        add_analysis_options(group);

    g_autoptr(GError) failure = NULL;
    if (!g_option_context_parse(context, &argc, &argv, &failure)) {
        g_set_error(error, QTL_ERROR, QTL_ERROR_BAD_VALUE, _("%s. See “%s --help”."),
                    failure->message, program);
        return false;
    }
    const int first = argc > 1 && strcmp(argv[1], "--") == 0 ? 2 : 1;
    options->files = argv + first;
    options->n_files = argc - first;
    if (options->n_files < syntax->least_files || options->n_files > syntax->most_files) {
        g_set_error(error, QTL_ERROR, QTL_ERROR_BAD_VALUE, _("Usage: %s [OPTION…] %s"), program,
                    syntax->usage);
        return false;
    }
    g_auto(QtlReview) trial = qtl_review_default();
    return qtl_cli_apply(options, &trial, error);
}

static bool import_marks(QtlAnalysis *analysis, const char *path, GError **error)
{
    g_auto(QtlReview) review = qtl_review_copy(&analysis->review);
    QtlEdits *edits = qtl_review_own_edits(&review);
    g_clear_pointer(&edits->imported, g_array_unref);
    edits->imported = qtl_import_marks(path, analysis, error);
    return edits->imported != NULL && qtl_analysis_update(analysis, &review, NULL, error);
}

static void say_each(const GPtrArray *messages)
{
    for (guint i = 0; i < messages->len; i++)
        qtl_cli_say("%s", (const char *)g_ptr_array_index(messages, i));
}

bool qtl_cli_open(QtlCliOptions *options, QtlAnalysis *analysis, GError **error)
{
    g_auto(QtlReviewFile) file = {0};
    const char *marks = qtl_cli_option(options, "marks");
    if (!qtl_review_file_for_path(&file, options->files[0], error) ||
        !qtl_cli_apply(options, &file.review, error) ||
        !qtl_analysis_open(analysis, &file, NULL, error) ||
        (marks != NULL && !import_marks(analysis, marks, error)))
        return false;
    options->review_digest = g_steal_pointer(&file.base_digest);
    if (qtl_cli_option(options, "variability") != NULL)
        qtl_result_add_variability(&analysis->result);
    g_autoptr(GPtrArray) notices = qtl_analysis_notices(analysis, &file);
    say_each(analysis->recording->warnings);
    say_each(notices);
    if (analysis->delineation->problem != NULL && analysis->review.edits->imported == NULL)
        qtl_cli_say("%s", analysis->delineation->problem->message);
    return true;
}

QtlExit qtl_cli_status_of(const QtlResult *result)
{
    const QtlVerdict *verdict = result->verdict;
    if (verdict->grade != QTL_GRADE_UNUSABLE)
        return QTL_EXIT_DONE;
    qtl_cli_say("%s %s", _("No lag can be given."),
                verdict->findings->len > 0 ? qtl_verdict_finding(verdict, 0)->message : "");
    return QTL_EXIT_NO_LAG;
}
