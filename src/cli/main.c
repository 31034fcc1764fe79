#include "cli/cli.h"
#include "config.h"
#include "model/startup.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    QtlExit (*run)(int argc, char **argv);
    const char *summary;
} commands[] = {
    {"info", qtl_cli_info, N_("Describe a file's leads")},
    {"beats", qtl_cli_beats, N_("Print the beat table")},
    {"analyze", qtl_cli_analyze, N_("Measure the lags")},
    {"compare", qtl_cli_compare, N_("Compare the lead transforms")},
    {"export", qtl_cli_export, N_("Write a report, a figure, a table or a review")},
    {"batch", qtl_cli_batch, N_("Analyse many recordings into one table")},
    {"stats", qtl_cli_stats, N_("Run statistics on a table")},
    {"simulate", qtl_cli_simulate, N_("Write a stress ECG with known lags")},
};

void qtl_cli_say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "qtlag-cli: %s\n", text);
}

QtlExit qtl_cli_fail(const GError *error)
{
    if (g_error_matches(error, QTL_ERROR, QTL_ERROR_IN_THE_WAY))
        qtl_cli_say("%s %s", error->message, _("Choose another name, or add --force."));
    else
        qtl_cli_say("%s", error->message);
    return g_error_matches(error, QTL_ERROR, QTL_ERROR_BAD_VALUE)   ? QTL_EXIT_USAGE
           : g_error_matches(error, QTL_ERROR, QTL_ERROR_NO_RESULT) ? QTL_EXIT_NO_LAG
                                                                    : QTL_EXIT_UNREADABLE;
}

static void print_usage(FILE *stream)
{
    fprintf(stream, "%s\n\n", _("Usage: qtlag-cli COMMAND [OPTION…] FILE"));
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        fprintf(stream, "  %-10s %s\n", commands[i].name, _(commands[i].summary));
    fprintf(stream, "\n%s\n",
            _("FILE is a recording, a beat table or a review. “qtlag-cli COMMAND "
              "--help” lists a command's options."));
}

static QtlExit run(int argc, char **argv)
{
    const char *word = argc > 1 ? argv[1] : "";
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (strcmp(word, commands[i].name) == 0)
            return commands[i].run(argc - 1, argv + 1);
    if (strcmp(word, "--version") == 0) {
        puts("qtlag-cli " QTL_VERSION);
        return QTL_EXIT_DONE;
    }
    const bool wants_help =
        g_strv_contains((const char *const[]){"help", "--help", "-h", NULL}, word);
    if (!wants_help && argc > 1)
        qtl_cli_say(_("“%s” is not a command."), word);
    print_usage(wants_help ? stdout : stderr);
    return wants_help ? QTL_EXIT_DONE : QTL_EXIT_USAGE;
}

/* GLib would turn γ and τ into question marks in the C locale. */
static void print_utf8(const char *text)
{
    fputs(text, stdout);
}

int main(int argc, char **argv)
{
    qtl_startup();
    g_set_print_handler(print_utf8);
    const QtlExit status = run(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        qtl_cli_say(_("The output could not be written: %s."), g_strerror(errno));
        return QTL_EXIT_UNREADABLE;
    }
    return (int)status;
}
