/* Everything that can be taken away, chosen by the file's ending. */
#pragma once

#include "plot/plot.h"

typedef struct {
    const char *ending;
    const char *label; /* untranslated */
} QtlExportKind;

/* Ends with a NULL ending. */
extern const QtlExportKind qtl_export_kinds[];

/* Fails with QTL_ERROR_BAD_VALUE, and lists the endings, when `path` has none of them. */
bool qtl_export_check_ending(const char *path, GError **error);

/* The whole recording is drawn, wherever the user is looking. Where the user chose a kind first,
 * its `meant_ending` (else NULL) tells the two kinds of CSV apart. */
bool qtl_export(const QtlAnalysis *analysis, const char *path, const char *meant_ending,
                GError **error);

/* One plot as it stands, as .svg, .pdf or .png. */
bool qtl_export_plot(QtlPlot *plot, double width, double height, const char *path, GError **error);
