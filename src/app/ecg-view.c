/* The two ECG plots, and the menus that choose their leads and scale. */
#include "app/panels.h"
#include "app/plot-widget.h"
#include "app/widgets.h"
#include "model/editing.h"
#include "plot/plots.h"

#include <glib/gi18n.h>

typedef struct {
    QtlPlot *plot; /* of the leads */
    guint index;
} LeadCheck;

static void on_show_toggled(GtkCheckButton *check)
{
    const LeadCheck *lead = qtl_state(check);
    QtlDisplay display = qtl_view(lead->plot->document)->display;
    const guint64 before =
        display.leads_shown != 0 ? display.leads_shown : qtl_leads_plot_shown(lead->plot);
    const guint64 bit = G_GUINT64_CONSTANT(1) << lead->index;
    display.leads_shown = gtk_check_button_get_active(check) ? before | bit : before & ~bit;
    if (display.leads_shown != 0)
        qtl_view_set_display(lead->plot->document, display);
    else
        gtk_check_button_set_active(check, TRUE);
}

static void on_use_toggled(GtkCheckButton *check)
{
    const LeadCheck *lead = qtl_state(check);
    qtl_edit_use_lead(lead->plot->document, lead->index, gtk_check_button_get_active(check));
    qtl_document_commit(lead->plot->document, NULL);
}

static GtkWidget *new_check(LeadCheck lead, const char *name, bool is_active, GCallback toggled)
{
    GtkWidget *check =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "active", is_active, "halign", GTK_ALIGN_CENTER, NULL);
    *(LeadCheck *)qtl_state_new(check, sizeof lead) = lead;
    qtl_name_control(check, name);
    g_signal_connect(check, "toggled", toggled, NULL);
    return check;
}

static void on_show_all(GtkWidget *button, QtlPlot *plot)
{
    QtlDisplay display = qtl_view(plot->document)->display;
    display.leads_shown = display.leads_shown == G_MAXUINT64 ? 0 : G_MAXUINT64;
    qtl_view_set_display(plot->document, display);
    gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(button, GTK_TYPE_POPOVER)));
}

static void fill_leads_menu(GtkPopover *popover, QtlPlot *plot)
{
    const QtlRecording *recording = qtl_document_analysis(plot->document)->recording;
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 14, NULL);
    gtk_grid_attach(grid, qtl_label_new(_("Show"), "caption dim-label"), 1, 0, 1, 1);
    gtk_grid_attach(grid, qtl_label_new(_("Use"), "caption dim-label"), 2, 0, 1, 1);
    for (guint i = 0; i < MIN(recording->leads->len, QTL_MAX_CHANNELS); i++) {
        const QtlText shown = qtl_format_lead(recording, i);
        const char *name = shown.text;
        const LeadCheck lead = {plot, i};
        GtkWidget *label = qtl_label_new(name, NULL);
        g_object_set(label, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars",
                     24, NULL);
        gtk_grid_attach(grid, label, 0, (int)i + 1, 1, 1);
        gtk_grid_attach(grid,
                        new_check(lead, qtl_text(_("Show lead %s"), name).text,
                                  qtl_leads_plot_shown(plot) >> i & 1, G_CALLBACK(on_show_toggled)),
                        1, (int)i + 1, 1, 1);
        gtk_grid_attach(grid,
                        new_check(lead, qtl_text(_("Use lead %s"), name).text,
                                  qtl_lead_is_used(plot->document, i), G_CALLBACK(on_use_toggled)),
                        2, (int)i + 1, 1, 1);
    }
    GtkWidget *scroller = qtl_scroller_new(GTK_WIDGET(grid));
    g_object_set(scroller, "propagate-natural-height", TRUE, "propagate-natural-width", TRUE,
                 "max-content-height", 440, NULL);
    const bool shows_all = qtl_view(plot->document)->display.leads_shown == G_MAXUINT64;
    GtkWidget *all =
        gtk_button_new_with_label(shows_all ? _("Show as Many as Fit") : _("Show All"));
    g_signal_connect(all, "clicked", G_CALLBACK(on_show_all), plot);
    gtk_popover_set_child(popover, qtl_box_new(GTK_ORIENTATION_VERTICAL, 6, scroller, all, NULL));
}

static void on_changed(GtkWidget *view, QtlChange change, QtlDocument *document)
{
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    if (change & QTL_CHANGE_SIGNALS && analysis != NULL) {
        gtk_widget_set_visible(view, analysis->recording->leads->len > 0);
        gtk_widget_set_visible(gtk_paned_get_end_child(GTK_PANED(view)),
                               analysis->delineation->t_lead != NULL);
    }
}

GtkWidget *qtl_ecg_view_new(QtlDocument *document)
{
    GtkWidget *leads = qtl_plot_widget_new(&qtl_leads_plot, document);
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/qtlag/QTLag/ecg-controls.ui");
    g_signal_connect(gtk_builder_get_object(builder, "leads"), "show", G_CALLBACK(fill_leads_menu),
                     qtl_plot_widget_plot(QTL_PLOT_WIDGET(leads)));
    qtl_plot_widget_set_controls(QTL_PLOT_WIDGET(leads),
                                 GTK_WIDGET(gtk_builder_get_object(builder, "controls")));
    GtkWidget *view = qtl_split_new(GTK_ORIENTATION_VERTICAL, 0.56, leads,
                                    qtl_plot_widget_new(&qtl_t_lead_plot, document));
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), view, G_CONNECT_SWAPPED);
    on_changed(view, QTL_CHANGE_SIGNALS, document);
    return view;
}
