#include "cli/cli.h"

#include <stdio.h>

/* Any other error is QTL_EXIT_UNREADABLE. */
static const struct {
    QtlError code;
    int status;
    const char *advice;
} outcomes[] = {
    {QTL_ERROR_BAD_VALUE, QTL_EXIT_USAGE, NULL},
    {QTL_ERROR_NO_RESULT, QTL_EXIT_NO_LAG, NULL},
    {QTL_ERROR_NEEDS_RATE, QTL_EXIT_UNREADABLE, N_("The rate can be given with --rate HZ.")},
    {QTL_ERROR_NEEDS_UNIT, QTL_EXIT_UNREADABLE,
     N_("Give the unit with --unit mV, uV, V or counts.")},
    {QTL_ERROR_NEEDS_LEADS, QTL_EXIT_UNREADABLE, N_("Choose channels with --leads.")},
    {QTL_ERROR_NEEDS_CROP, QTL_EXIT_UNREADABLE, N_("Choose a part of it with --crop FROM:TO.")},
    {QTL_ERROR_NEEDS_CASES, QTL_EXIT_USAGE, N_("Name them with --positive.")},
    {QTL_ERROR_NEEDS_SWEEP, QTL_EXIT_USAGE, N_("Make it with “batch --gamma-sweep”.")},
    {QTL_ERROR_IN_THE_WAY, QTL_EXIT_UNREADABLE, N_("Choose another name, or add --force.")},
};

void qtl_cli_say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fflush(stdout);
    fprintf(stderr, "qtlag-cli: %s\n", text);
}

static char *with_advice(const char *message, int code, int *status)
{
    size_t i = 0;
    while (i < G_N_ELEMENTS(outcomes) && (int)outcomes[i].code != code)
        i++;
    const bool is_listed = i < G_N_ELEMENTS(outcomes);
    *status = is_listed ? outcomes[i].status : QTL_EXIT_UNREADABLE;
    return g_strjoin(" ", message,
                     is_listed && outcomes[i].advice != NULL ? _(outcomes[i].advice) : NULL, NULL);
}

int qtl_cli_fail(const GError *error)
{
    int status = 0;
    g_autofree char *text =
        with_advice(error->message, error->domain == QTL_ERROR ? error->code : -1, &status);
    qtl_cli_say("%s", text);
    return status;
}

char *qtl_cli_warning(const QtlRecording *recording, guint index)
{
    return with_advice(recording->warnings->pdata[index],
                       (int)g_array_index(recording->remedies, QtlError, index), &(int){0});
}

void qtl_cli_say_warnings(const QtlRecording *recording)
{
    for (guint i = 0; i < recording->warnings->len; i++) {
        g_autofree char *text = qtl_cli_warning(recording, i);
        qtl_cli_say("%s", text);
    }
}

void qtl_cli_print(char *text)
{
    fputs(text, stdout);
    g_free(text);
}
