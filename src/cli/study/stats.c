/* The papers' statistics, on any table. */
#include "cli/study/study.h"
#include "plot/cohort/cohort-plots.h"
#include "report/export.h"

#include <stdio.h>
#include <string.h>

#define PLOT_WIDTH 620.0
#define SWEEP_PLOT_WIDTH 820.0
#define PLOT_HEIGHT 380.0

typedef enum {
    VALUE,
    VALUES,
    BY,
    WITH,
    OUTCOME,
    TIME,
    EVENT,
    COVARIATES,
    POSITIVE,
    ORDER,
    DIRECTION,
    PLOT,
    SCREEN,
    BACKWARD,
    N_FLAGS,
} Flag;

#define BIT(flag) (1U << (flag))

static const struct {
    const char *name, *value, *help;
} flags[N_FLAGS] = {
    [VALUE] = {"value", "COL", N_("The column to study")},
    [VALUES] = {"value", "A,B", N_("The columns to describe")},
    [BY] = {"by", "COL", N_("The column that names each row's group")},
    [WITH] = {"with", "A,B", N_("The columns to correlate it with")},
    [OUTCOME] = {"outcome", "COL", N_("The column that tells cases from controls")},
    [TIME] = {"time", "COL", N_("The time to the event, or to the end of follow-up")},
    [EVENT] = {"event", "COL", N_("Whether the event happened")},
    [COVARIATES] = {"covariates", "A,B", N_("The columns to put in the model")},
    [POSITIVE] = {"positive", "A,B",
                  N_("The values that mean a case or an event, if not 1 or yes")},
    [ORDER] = {"order", "A,B", N_("The order of the groups")},
    [DIRECTION] = {"direction", "higher|lower", N_("Where the cases lie; higher by default")},
    [PLOT] = {"plot", "FILE", N_("Draw the figure too, as .svg, .pdf or .png")},
    [SCREEN] = {"screen", NULL, N_("Keep only the covariates that are significant alone")},
    [BACKWARD] = {"backward", NULL, N_("Drop covariates for as long as that lowers the AIC")},
};

typedef struct {
    const char *name;
    QtlStatistic statistic;
    unsigned required, optional;
    const QtlPlotClass *plot;
    const char *summary;
} Command;

static const Command commands[] = {
    {"describe", qtl_ask_describe, BIT(VALUES), 0, NULL,
     N_("Medians with IQR, means, and the Lilliefors test of normality")},
    {"compare", qtl_ask_compare, BIT(VALUE) | BIT(BY), BIT(ORDER) | BIT(PLOT), &qtl_box_plot,
     N_("Kruskal-Wallis, and Mann-Whitney and t-tests between each two groups")},
    {"chi-square", qtl_ask_chi_square, BIT(VALUE) | BIT(BY), 0, NULL,
     N_("Whether a category's share differs between groups")},
    {"correlate", qtl_ask_correlate, BIT(VALUE) | BIT(WITH), 0, NULL,
     N_("Pearson and Spearman correlations")},
    {"roc", qtl_ask_roc, BIT(VALUE) | BIT(OUTCOME), BIT(POSITIVE) | BIT(DIRECTION) | BIT(PLOT),
     &qtl_roc_plot, N_("The ROC curve, its area and the best cut-off")},
    {"logistic", qtl_ask_logistic, BIT(OUTCOME) | BIT(COVARIATES), BIT(POSITIVE), NULL,
     N_("Logistic regression, with odds ratios")},
    {"mixed", qtl_ask_mixed, BIT(VALUE) | BIT(BY), BIT(COVARIATES), NULL,
     N_("A linear model with a random intercept for each group")},
    {"gamma", qtl_ask_gamma, BIT(BY), BIT(ORDER) | BIT(PLOT), &qtl_sweep_plot,
     N_("How the groups differ at each γ")},
    {"cox", qtl_ask_cox, BIT(TIME) | BIT(EVENT) | BIT(COVARIATES),
     BIT(POSITIVE) | BIT(SCREEN) | BIT(BACKWARD), NULL,
     N_("Cox regression, with hazard ratios and the C-index")},
};

typedef struct {
    QtlCliOptions shared;
    QtlCliClinical clinical;
    char *texts[N_FLAGS];
    GStrv lists[N_FLAGS];
    gboolean switches[N_FLAGS];
    gboolean as_json, as_csv, drop_negative, only_ok;
} Request;

static void clear_request(Request *request)
{
    qtl_cli_options_clear(&request->shared);
    qtl_cli_clinical_clear(&request->clinical);
    for (int flag = 0; flag < N_FLAGS; flag++) {
        g_free(request->texts[flag]);
        g_strfreev(request->lists[flag]);
    }
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, clear_request)

/* "\," is a comma within a name. */
static char **split_list(const char *text)
{
    char **items = g_regex_split_simple("(?<!\\\\),", text, 0, 0);
    for (char **item = items; *item != NULL; item++) {
        GString *name = g_string_new(g_strstrip(*item));
        g_string_replace(name, "\\,", ",", 0);
        g_free(*item);
        *item = g_string_free(name, FALSE);
    }
    return items;
}

static bool check_flags(Request *request, const Command *command, GError **error)
{
    for (int flag = 0; flag < N_FLAGS; flag++) {
        const char *text = request->texts[flag];
        if (text != NULL ? *text == '\0' : (command->required & BIT(flag)) != 0) {
            g_set_error(error, QTL_ERROR, QTL_ERROR_BAD_VALUE, _("“stats %s” needs --%s %s."),
                        command->name, flags[flag].name, flags[flag].value);
            return false;
        }
        g_autofree char *valid = text != NULL ? g_utf8_make_valid(text, -1) : NULL;
        request->lists[flag] = valid != NULL ? split_list(valid) : NULL;
    }
    const char *direction = request->texts[DIRECTION];
    if (direction == NULL || strcmp(direction, "higher") == 0 || strcmp(direction, "lower") == 0)
        return true;
    g_set_error(error, QTL_ERROR, QTL_ERROR_BAD_VALUE, _("“%s” is not a value of %s; use %s"),
                request->lists[DIRECTION][0], "direction", "higher, lower");
    return false;
}

/* Names are taken as file names are, as bytes, so that "τe" works in the C locale too. */
static bool parse(Request *request, const Command *command, int argc, char **argv, GError **error)
{
    const GOptionEntry common[] = {
        QTL_CLI_CLINICAL_ENTRIES(request->clinical),
        {"drop-negative", 0, 0, G_OPTION_ARG_NONE, &request->drop_negative,
         N_("Leave out the rows with a negative τe or τr"), NULL},
        {"only-ok", 0, 0, G_OPTION_ARG_NONE, &request->only_ok,
         N_("Leave out the rows whose verdict is doubtful"), NULL},
        {"json", 0, 0, G_OPTION_ARG_NONE, &request->as_json, N_("Print JSON"), NULL},
        {"csv", 0, 0, G_OPTION_ARG_NONE, &request->as_csv, N_("Print the tables as CSV"), NULL},
    };
    g_autoptr(GArray) entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    for (int flag = 0; flag < N_FLAGS; flag++) {
        const bool is_switch = flags[flag].value == NULL;
        const GOptionEntry entry = {
            .long_name = flags[flag].name,
            .arg = is_switch ? G_OPTION_ARG_NONE : G_OPTION_ARG_FILENAME,
            .arg_data = is_switch ? (void *)&request->switches[flag] : &request->texts[flag],
            .description = flags[flag].help,
            .arg_description = flags[flag].value,
        };
        if ((command->required | command->optional) & BIT(flag))
            g_array_append_val(entries, entry);
    }
    g_array_append_vals(entries, common, G_N_ELEMENTS(common));
    const QtlCliSyntax syntax = {"TABLE",
                                 _(command->summary),
                                 (void *)entries->data,
                                 command->plot != NULL ? QTL_CLI_WRITING : 0,
                                 1,
                                 1};
    QtlText name = qtl_text("stats %s", command->name);
    char *own_name = argv[0];
    argv[0] = name.text;
    const bool is_parsed = qtl_cli_parse(&request->shared, &syntax, argc, argv, error);
    argv[0] = own_name;
    return is_parsed && check_flags(request, command, error);
}

static QtlQuestion question_of(const Request *request, const QtlDataset *data)
{
    char *const *texts = request->texts;
    const Flag list = texts[VALUES] != NULL ? VALUES : texts[WITH] != NULL ? WITH : COVARIATES;
    return (QtlQuestion){
        .data = data,
        .filter = {request->drop_negative, request->only_ok},
        .value = texts[VALUE],
        .by = texts[BY],
        .outcome = texts[EVENT] != NULL ? texts[EVENT] : texts[OUTCOME],
        .time = texts[TIME],
        .covariates = request->lists[list],
        .positive = request->lists[POSITIVE],
        .order = request->lists[ORDER],
        .cases_are_lower = g_strcmp0(texts[DIRECTION], "lower") == 0,
        .screen = request->switches[SCREEN],
        .backward = request->switches[BACKWARD],
    };
}

static bool draw(const QtlPlotClass *class, const QtlQuestion *question, JsonObject *answer,
                 const QtlTarget *target, GError **error)
{
    g_auto(QtlGroupStudy) groups = {0};
    g_auto(QtlRocStudy) roc = {0};
    if ((class == &qtl_box_plot && !qtl_group_study(&groups, question, error)) ||
        (class == &qtl_roc_plot && !qtl_roc_study(&roc, question, error)))
        return false;
    g_autoptr(QtlPlot) plot = qtl_plot_new(class, NULL);
    ((QtlStudyPlot *)plot)->study = class == &qtl_box_plot   ? (void *)&groups
                                    : class == &qtl_roc_plot ? (void *)&roc
                                                             : (void *)answer;
    return qtl_export_plot(plot, class == &qtl_sweep_plot ? SWEEP_PLOT_WIDTH : PLOT_WIDTH,
                           PLOT_HEIGHT, target, NULL, error);
}

static void add_unmatched(JsonObject *answer, const QtlJoin *join)
{
    static const char *const keys[] = {"unmatched_recordings", "unmatched_rows", "ambiguous_names"};
    const GPtrArray *lists[] = {join->lone_recordings, join->lone_rows, join->ambiguous};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        JsonArray *names = qtl_json_add_array(answer, keys[i]);
        for (guint k = 0; k < lists[i]->len; k++)
            json_array_add_string_element(names, g_ptr_array_index(lists[i], k));
    }
}

static bool run(const Command *command, int argc, char **argv, GError **error)
{
    g_auto(Request) request = {0};
    if (!parse(&request, command, argc, argv, error))
        return false;
    g_autoptr(QtlDataset) data = qtl_dataset_read(request.shared.files[0], error);
    g_auto(QtlJoin) join = {0};
    if (data == NULL || !qtl_cli_clinical_read(&request.clinical, error) ||
        !qtl_cli_clinical_join(&request.clinical, data, &join, error))
        return false;
    const QtlQuestion question = question_of(&request, data);
    g_autoptr(JsonObject) answer = qtl_answer(command->statistic, &question, error);
    const QtlTarget figure = {request.texts[PLOT], .is_forced = request.shared.is_forced};
    if (answer == NULL ||
        (figure.path != NULL && !draw(command->plot, &question, answer, &figure, error)))
        return false;
    if (join.key != NULL && request.as_json)
        add_unmatched(answer, &join);
    g_autofree char *text = qtl_answer_to_text(answer, request.as_json  ? QTL_ANSWER_JSON
                                                       : request.as_csv ? QTL_ANSWER_CSV
                                                                        : QTL_ANSWER_TEXT);
    fputs(text, stdout);
    const char *problem = json_object_get_string_member(answer, "problem");
    return problem == NULL || qtl_no_statistic(error, "%s", problem);
}

QtlExit qtl_cli_stats(int argc, char **argv)
{
    const char *word = argc > 1 ? argv[1] : "";
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands);
         command++) {
        g_autoptr(GError) error = NULL;
        if (strcmp(word, command->name) == 0)
            return run(command, argc - 1, argv + 1, &error) ? QTL_EXIT_DONE : qtl_cli_fail(error);
    }
    const bool wants_help = strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
    FILE *stream = wants_help ? stdout : stderr;
    if (!wants_help && argc > 1)
        qtl_cli_say(_("“%s” is not a command."), word);
    fprintf(stream, "%s\n\n", _("Usage: qtlag-cli stats STATISTIC [OPTION…] TABLE"));
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        fprintf(stream, "  %-11s %s\n", commands[i].name, _(commands[i].summary));
    return wants_help ? QTL_EXIT_DONE : QTL_EXIT_USAGE;
}
