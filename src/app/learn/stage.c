#include "app/learn/learn.h"
#include "app/plot-widget.h"
#include "app/widgets.h"
#include "plot/learn/exhibits.h"

#include <string.h>

typedef struct {
    QtlDocument *bench;
    QtlLayout wanted, shown;
} Stage;

static void arrange(GtkWidget *grid, QtlDocument *bench)
{
    Stage *stage = qtl_state(grid);
    QtlLayout layout = stage->wanted;

    /* A drawn course needs a plot to be drawn on. */
    QtlCells *places = layout.places;
    if (qtl_bench(bench)->scene.course == QTL_COURSE_DRAWN &&
        places[QTL_EXHIBIT_HEART_RATE].width == 0) {
        places[QTL_EXHIBIT_HEART_RATE] = places[QTL_EXHIBIT_RR];
        places[QTL_EXHIBIT_RR] = (QtlCells){0};
    }
    if (memcmp(&layout, &stage->shown, sizeof layout) == 0)
        return;
    stage->shown = layout;
    for (GtkWidget *child = NULL; (child = gtk_widget_get_first_child(grid)) != NULL;)
        gtk_grid_remove(GTK_GRID(grid), child);
    for (QtlExhibit exhibit = 0; exhibit < QTL_N_EXHIBITS; exhibit++) {
        const QtlCells place = places[exhibit];
        if (place.width == 0)
            continue;
        GtkWidget *plot = qtl_plot_widget_new(qtl_exhibit_class(exhibit), bench);
        if (exhibit == QTL_EXHIBIT_HEART_RATE)
            qtl_enable_drawing(plot);
        gtk_grid_attach(GTK_GRID(grid), plot, place.column, place.row, place.width, place.height);
    }
}

void qtl_stage_set_layout(GtkWidget *stage, const QtlLayout *layout)
{
    Stage *state = qtl_state(stage);
    state->wanted = *layout;
    arrange(stage, state->bench);
}

GtkWidget *qtl_stage_new(QtlDocument *bench)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-homogeneous", TRUE, "column-homogeneous",
                                   TRUE, "hexpand", TRUE, "vexpand", TRUE, "focusable", TRUE, NULL);
    ((Stage *)qtl_state_new(grid, sizeof(Stage)))->bench = bench;
    qtl_observe(grid, bench, QTL_CHANGE_RESULT, arrange);
    return grid;
}
