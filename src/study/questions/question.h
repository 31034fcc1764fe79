/* A statistical question about a table, and its answer as JSON. docs/statistics.md has the keys. */
#pragma once

#include "core/stats/sample.h"
#include "io/file/output.h"
#include "io/json/json-write.h"
#include "study/tables/selection.h"

/* Everything is borrowed. Each statistic reads only what it needs. Lists end with NULL. */
typedef struct {
    const QtlDataset *data;
    QtlRowFilter filter;
    const char *value, *by, *outcome, *time; /* columns; a Cox model's event is `outcome` */
    char *const *covariates;
    char *const *positive; /* the values of `outcome` that count; may be NULL */
    char *const *order;    /* the groups to put first; may be NULL */
    bool cases_are_lower;
    bool screen, backward; /* of a Cox model's covariates */
} QtlQuestion;

/* Fills in the answer. With QTL_ERROR_NO_RESULT, it stands as far as it got. */
typedef bool (*QtlStatistic)(const QtlQuestion *question, JsonObject *answer, GError **error);

bool qtl_ask_describe(const QtlQuestion *question, JsonObject *answer, GError **error);
bool qtl_ask_compare(const QtlQuestion *question, JsonObject *answer, GError **error);
bool qtl_ask_chi_square(const QtlQuestion *question, JsonObject *answer, GError **error);
bool qtl_ask_correlate(const QtlQuestion *question, JsonObject *answer, GError **error);
bool qtl_ask_roc(const QtlQuestion *question, JsonObject *answer, GError **error);
bool qtl_ask_logistic(const QtlQuestion *question, JsonObject *answer, GError **error);
bool qtl_ask_mixed(const QtlQuestion *question, JsonObject *answer, GError **error);
bool qtl_ask_cox(const QtlQuestion *question, JsonObject *answer, GError **error);
bool qtl_ask_gamma(const QtlQuestion *question, JsonObject *answer, GError **error);

/* Where the data do not support the statistic, the answer's `problem` says why. NULL is for a
 * question that does not fit the table. */
JsonObject *qtl_answer(QtlStatistic statistic, const QtlQuestion *question, GError **error);

typedef enum { QTL_ANSWER_TEXT, QTL_ANSWER_CSV, QTL_ANSWER_JSON } QtlAnswerFormat;

char *qtl_answer_to_text(JsonObject *answer, QtlAnswerFormat format);

extern const QtlOutputKind qtl_answer_output;

/* For the statistics themselves. */
G_GNUC_PRINTF(2, 3) void qtl_answer_warn(JsonObject *answer, const char *format, ...);
void qtl_answer_set_counts(JsonObject *object, const QtlSelection *selection);
void qtl_answer_set_selection(JsonObject *answer, const QtlSelection *selection);
void qtl_answer_set_problem(JsonObject *object, const GError *problem); /* may be NULL */
void qtl_answer_set_description(JsonObject *object, QtlSample sample);

/* Sets PREFIX_p, and the statistic as PREFIX_LETTER; PREFIX_df too for `has_degrees`. */
void qtl_answer_set_test(JsonObject *object, const char *prefix, const char *letter, QtlTest test,
                         bool has_degrees);
