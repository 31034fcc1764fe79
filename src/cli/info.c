#include "cli/cli.h"
#include "io/read/read.h"

#include <glib/gi18n.h>
#include <stdio.h>

QtlExit qtl_cli_info(int argc, char **argv)
{
    const QtlCliSyntax syntax = {"FILE", _("Describes a file's leads."), NULL, QTL_CLI_READING, 1,
                                 1};
    g_auto(QtlCliOptions) options = {0};
    g_auto(QtlReviewFile) file = {0};
    g_autoptr(GError) error = NULL;
    if (!qtl_cli_parse(&options, &syntax, argc, argv, &error) ||
        !qtl_cli_read_review(&options, options.files[0], &file, &error))
        return qtl_cli_fail(error);
    g_autoptr(QtlRecording) recording =
        qtl_read_channels(file.recording_path, &file.review.reading, NULL, &error);
    if (recording == NULL)
        return qtl_cli_fail(error);
    for (guint i = 0; i < recording->leads->len; i++)
        puts(qtl_recording_lead(recording, i)->name);
    return QTL_EXIT_DONE;
}
