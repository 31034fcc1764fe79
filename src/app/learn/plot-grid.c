#include "app/learn/learn.h"
#include "app/widgets/widgets.h"
#include "plot/learn/exhibits.h"

#include <string.h>

struct _QtlPlotGrid {
    QtlPanel parent;
    GtkGrid *grid;
    QtlLayout wanted, shown;
    QtlStroke stroke;
};

G_DEFINE_FINAL_TYPE(QtlPlotGrid, qtl_plot_grid, QTL_TYPE_PANEL)

static void refresh(QtlPanel *panel, QtlDocument *bench, QtlChange change)
{
    QtlPlotGrid *self = QTL_PLOT_GRID(panel);
    QtlLayout layout = self->wanted;

    /* A drawn course needs a plot to be drawn on. */
    QtlCells *places = layout.places;
    if (qtl_bench(bench)->scene.course == QTL_COURSE_DRAWN &&
        places[QTL_EXHIBIT_HEART_RATE].width == 0) {
        places[QTL_EXHIBIT_HEART_RATE] = places[QTL_EXHIBIT_RR];
        places[QTL_EXHIBIT_RR] = (QtlCells){0};
    }
    if (memcmp(&layout, &self->shown, sizeof layout) == 0)
        return;
    self->shown = layout;
    qtl_grid_clear(self->grid);
    for (QtlExhibit exhibit = 0; exhibit < QTL_N_EXHIBITS; exhibit++) {
        const QtlCells place = places[exhibit];
        if (place.width == 0)
            continue;
        void *plot = g_object_new(qtl_plot_view_get_type(), NULL);
        qtl_plot_widget_set_class(plot, qtl_exhibit_class(exhibit));
        g_object_set(plot, "document", bench, NULL);
        if (exhibit == QTL_EXHIBIT_HEART_RATE)
            qtl_enable_drawing(&self->stroke, plot);
        gtk_grid_attach(self->grid, plot, place.column, place.row, place.width, place.height);
    }
}

void qtl_plot_grid_set_layout(QtlPlotGrid *self, const QtlLayout *layout)
{
    self->wanted = *layout;
    qtl_panel_invalidate(self);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(QTL_PLOT_GRID(widget)->grid));
}

static void qtl_plot_grid_class_init(QtlPlotGridClass *klass)
{
    GTK_WIDGET_CLASS(klass)->grab_focus = grab_focus;
    QTL_PANEL_CLASS(klass)->refresh = refresh;
    QTL_PANEL_CLASS(klass)->follows = QTL_CHANGE_RESULT;
    QTL_SET_TEMPLATE(klass, "learn/plot-grid.ui");
    QTL_BIND_CHILDREN(klass, QtlPlotGrid, grid);
}

static void qtl_plot_grid_init(QtlPlotGrid *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
