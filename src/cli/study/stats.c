/* The papers' statistics, on any table. */
#include "cli/cli.h"
#include "cli/study/study.h"
#include "plot/cohort/cohort-plots.h"
#include "report/export.h"

#define PLOT_WIDTH 620.0
#define SWEEP_PLOT_WIDTH 820.0
#define PLOT_HEIGHT 380.0

/* In the order of `flags`. */
enum {
    VALUE = 1 << 0,
    VALUES = 1 << 1,
    BY = 1 << 2,
    WITH = 1 << 3,
    OUTCOME = 1 << 4,
    TIME = 1 << 5,
    EVENT = 1 << 6,
    COVARIATES = 1 << 7,
    POSITIVE = 1 << 8,
    ORDER = 1 << 9,
    DIRECTION = 1 << 10,
    PLOT = 1 << 11,
    SCREEN_AND_BACKWARD = 3 << 12,
    COMMON = 7 << 14,
};

static const QtlFlag flags[] = {
    {"value", "COL", .help = N_("The column to study")},
    {"value", "A,B", .help = N_("The columns to describe")},
    {"by", "COL", .help = N_("The column that names each row's group")},
    {"with", "A,B", .help = N_("The columns to correlate it with")},
    {"outcome", "COL", .help = N_("The column that tells cases from controls")},
    {"time", "COL", .help = N_("The time to the event, or to the end of follow-up")},
    {"event", "COL", .help = N_("Whether the event happened")},
    {"covariates", "A,B", .help = N_("The columns to put in the model")},
    {"positive", "A,B", .help = N_("The values that mean a case or an event, if not 1 or yes")},
    {"order", "A,B", .help = N_("The order of the groups")},
    {"direction", "higher|lower", .help = N_("Where the cases lie; higher by default")},
    {"plot", "FILE", .help = N_("Draw the figure too, as .svg, .pdf or .png")},
    {"screen", .help = N_("Keep only the covariates that are significant alone")},
    {"backward", .help = N_("Drop covariates for as long as that lowers the AIC")},
    {"drop-negative", .help = N_("Leave out the rows with a negative τe or τr")},
    {"only-ok", .help = N_("Leave out the rows whose verdict is doubtful")},
    {"csv", .help = N_("Print the tables as CSV")},
    {.name = NULL},
};

typedef struct {
    QtlStatistic ask;
    unsigned required;
    const QtlPlotClass *plot;
} Statistic;

/* "\," is a comma within a name. NULL for NULL. */
static char **split_list(const char *text)
{
    if (text == NULL)
        return NULL;
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    char **items = g_regex_split_simple("(?<!\\\\),", valid, 0, 0);
    for (char **item = items; *item != NULL; item++) {
        GString *name = g_string_new(g_strstrip(*item));
        g_string_replace(name, "\\,", ",", 0);
        g_free(*item);
        *item = g_string_free(name, FALSE);
    }
    return items;
}

static bool check_flags(const QtlCall *call, unsigned required, GError **error)
{
    for (int i = 0; flags[i].name != NULL; i++) {
        const char *text = qtl_cli_option(call, flags[i].name);
        if (call->command->flags_taken >> i & 1 && flags[i].value != NULL &&
            (text != NULL ? *text == '\0' : required >> i & 1))
            return qtl_wrong_usage(error, _("“stats %s” needs --%s %s."), call->command->name,
                                   flags[i].name, flags[i].value);
    }
    const char *direction = qtl_cli_option(call, "direction");
    return direction == NULL || g_str_equal(direction, "higher") ||
           g_str_equal(direction, "lower") ||
           qtl_cli_refuse(error, "direction", direction, "higher, lower");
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

static bool run(const QtlCall *call, GError **error)
{
    const Statistic *statistic = call->command->data;
    if (!check_flags(call, statistic->required, error))
        return false;
    g_autoptr(QtlDataset) data = qtl_dataset_read(call->files[0], error);
    g_autoptr(QtlDataset) clinical = NULL;
    g_auto(QtlJoin) join = {0};
    if (data == NULL || !qtl_cli_read_clinical(call, &clinical, error) ||
        !qtl_cli_join(call, clinical, data, &join, error))
        return false;
    const unsigned required = statistic->required;
    g_auto(GStrv) columns = split_list(qtl_cli_option(call, required & VALUES ? "value"
                                                            : required & WITH ? "with"
                                                                              : "covariates"));
    g_auto(GStrv) positive = split_list(qtl_cli_option(call, "positive"));
    g_auto(GStrv) order = split_list(qtl_cli_option(call, "order"));
    const QtlQuestion question = {
        .data = data,
        .filter = {qtl_cli_has(call, "drop-negative"), qtl_cli_has(call, "only-ok")},
        .value = required & VALUE ? qtl_cli_option(call, "value") : NULL,
        .by = qtl_cli_option(call, "by"),
        .outcome = qtl_cli_option(call, qtl_cli_has(call, "event") ? "event" : "outcome"),
        .time = qtl_cli_option(call, "time"),
        .covariates = columns,
        .positive = positive,
        .order = order,
        .cases_are_lower = g_strcmp0(qtl_cli_option(call, "direction"), "lower") == 0,
        .screen = qtl_cli_has(call, "screen"),
        .backward = qtl_cli_has(call, "backward"),
    };
    g_autoptr(JsonObject) answer = qtl_answer(statistic->ask, &question, error);
    const QtlTarget figure = qtl_cli_target(call, "plot");
    if (answer == NULL ||
        (figure.path != NULL && !draw(statistic->plot, &question, answer, &figure, error)))
        return false;
    if (join.key != NULL && qtl_cli_has(call, "json"))
        add_unmatched(answer, &join);
    qtl_cli_print(qtl_answer_to_text(answer, qtl_cli_has(call, "json")  ? QTL_ANSWER_JSON
                                             : qtl_cli_has(call, "csv") ? QTL_ANSWER_CSV
                                                                        : QTL_ANSWER_TEXT));
    const char *problem = json_object_get_string_member(answer, "problem");
    return problem == NULL || qtl_no_statistic(error, "%s", problem);
}

#define STATISTIC(name, ask, required, optional, plot, brief)                                      \
    (&(const QtlCommand){name, brief, "TABLE", NULL, run,                                          \
                         QTL_CLI_JOINING | QTL_CLI_JSON |                                          \
                             (PLOT & (optional) ? QTL_CLI_WRITING : 0),                            \
                         1, 1, flags, .flags_taken = (required) | (optional) | COMMON,             \
                         .data = &(const Statistic){ask, required, plot}})

static const QtlCommand *const statistics[] = {
    STATISTIC("describe", qtl_ask_describe, VALUES, 0, NULL,
              N_("Medians with IQR, means, and the Lilliefors test of normality")),
    STATISTIC("compare", qtl_ask_compare, VALUE | BY, ORDER | PLOT, &qtl_box_plot,
              N_("Kruskal-Wallis, and Mann-Whitney and t-tests between each two groups")),
    STATISTIC("chi-square", qtl_ask_chi_square, VALUE | BY, 0, NULL,
              N_("Whether a category's share differs between groups")),
    STATISTIC("correlate", qtl_ask_correlate, VALUE | WITH, 0, NULL,
              N_("Pearson and Spearman correlations")),
    STATISTIC("roc", qtl_ask_roc, VALUE | OUTCOME, POSITIVE | DIRECTION | PLOT, &qtl_roc_plot,
              N_("The ROC curve, its area and the best cut-off")),
    STATISTIC("logistic", qtl_ask_logistic, OUTCOME | COVARIATES, POSITIVE, NULL,
              N_("Logistic regression, with odds ratios")),
    STATISTIC("mixed", qtl_ask_mixed, VALUE | BY, COVARIATES, NULL,
              N_("A linear model with a random intercept for each group")),
    STATISTIC("gamma", qtl_ask_gamma, BY, ORDER | PLOT, &qtl_sweep_plot,
              N_("How the groups differ at each γ")),
    STATISTIC("cox", qtl_ask_cox, TIME | EVENT | COVARIATES, POSITIVE | SCREEN_AND_BACKWARD, NULL,
              N_("Cox regression, with hazard ratios and the C-index")),
    NULL,
};

const QtlCommand qtl_stats_command = {"stats", N_("Run statistics on a table"),
                                      N_("Usage: qtlag-cli stats STATISTIC [OPTION…] TABLE"),
                                      .within = statistics};
