/* What the commands of qtlag-cli share. */
#pragma once

#include "model/analysis.h"

typedef enum {
    QTL_EXIT_DONE = 0,
    QTL_EXIT_UNREADABLE = 1, /* or the output is unwritable */
    QTL_EXIT_USAGE = 2,
    QTL_EXIT_NO_LAG = 3,
} QtlExit;

/* Each gets the arguments from its own name on. */
QtlExit qtl_cli_info(int argc, char **argv);
QtlExit qtl_cli_beats(int argc, char **argv);
QtlExit qtl_cli_analyze(int argc, char **argv);
QtlExit qtl_cli_compare(int argc, char **argv);
QtlExit qtl_cli_simulate(int argc, char **argv);
QtlExit qtl_cli_export(int argc, char **argv);
QtlExit qtl_cli_batch(int argc, char **argv);
QtlExit qtl_cli_stats(int argc, char **argv);

/* Both print a line on stderr. The first returns the status that the error calls for. */
QtlExit qtl_cli_fail(const GError *error);
G_GNUC_PRINTF(1, 2) void qtl_cli_say(const char *format, ...);

typedef enum {
    QTL_CLI_READING = 1 << 0,
    QTL_CLI_ANALYSIS = 1 << 1,
    QTL_CLI_WRITING = 1 << 2,
} QtlCliGroups;

/* Start from {0}. */
typedef struct {
    GPtrArray *given; /* flag, value, flag, value, ... of the shared groups */
    char **files;     /* what is not an option; points into argv */
    int n_files;
    gboolean is_forced;
    char *review_digest; /* of the review that qtl_cli_open() read, if any */
} QtlCliOptions;

void qtl_cli_options_clear(QtlCliOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlCliOptions, qtl_cli_options_clear)

typedef struct {
    const char *usage; /* such as "FILE" */
    const char *summary;
    const GOptionEntry *entries; /* the command's own; may be NULL */
    QtlCliGroups groups;
    int least_files, most_files;
} QtlCliSyntax;

/* Fails with QTL_ERROR_BAD_VALUE. Every value is checked here, before any file is read. */
bool qtl_cli_parse(QtlCliOptions *options, const QtlCliSyntax *syntax, int argc, char **argv,
                   GError **error);

/* The value that a shared option was last given (empty for a switch), or NULL. */
const char *qtl_cli_option(const QtlCliOptions *options, const char *flag);

/* Lays the options over a review: a preset first, then the rest in the order given. */
bool qtl_cli_apply(const QtlCliOptions *options, QtlReview *review, GError **error);

/* Analyses the first file, and prints the warnings about it on stderr. */
bool qtl_cli_open(QtlCliOptions *options, QtlAnalysis *analysis, GError **error);

/* 0, or 3 when there is no lag. */
QtlExit qtl_cli_status_of(const QtlResult *result);
