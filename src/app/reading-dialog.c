#include "app/reading-dialog.h"

#include "app/plot-widget.h"
#include "app/widgets.h"
#include "io/read/read.h"
#include "plot/ecg/preview-plot.h"

#include <glib/gi18n.h>

typedef struct {
    char *path;
    QtlReadOptions options;
    QtlReadingChosen chosen;
    QtlPreview *preview; /* of the file as it is, without the options */
    GtkWindow *window;   /* NULL once it has closed */
    GtkLabel *explanation, *fault;
    GtkEditable *rate, *from, *to;
    GtkDropDown *unit;
    GtkFlowBox *channels;
    GtkWidget *form, *accept, *plot;
} Dialog;

static void clear_dialog(void *data)
{
    Dialog *dialog = data;
    g_free(dialog->path);
    qtl_read_options_clear(&dialog->options);
    g_clear_pointer(&dialog->preview, qtl_preview_free);
}

static void release_dialog(void *dialog)
{
    g_atomic_rc_box_release_full(dialog, clear_dialog);
}

/* NAN for an empty entry; false for anything that is not a time or a number. */
static bool read_entry(GtkEditable *entry, double *value)
{
    *value = NAN;
    return gtk_editable_get_text(entry)[0] == '\0' ||
           qtl_parse_time(gtk_editable_get_text(entry), value);
}

static GtkCheckButton *channel_check(const Dialog *dialog, guint index)
{
    return GTK_CHECK_BUTTON(gtk_flow_box_child_get_child(
        gtk_flow_box_get_child_at_index(dialog->channels, (int)index)));
}

/* Returns the channels that are ticked, a bit each. */
static guint64 read_channels(Dialog *dialog)
{
    const QtlRecording *recording = dialog->preview->recording;
    g_autoptr(GString) positions = g_string_new(NULL);
    bool is_the_guess = !dialog->preview->needs_leads;
    guint64 ticked = 0;
    for (guint i = 0; i < recording->leads->len; i++) {
        const bool is_ticked = gtk_check_button_get_active(channel_check(dialog, i));
        is_the_guess &= is_ticked == qtl_recording_lead(recording, i)->is_ecg;
        ticked |= (guint64)is_ticked << i;
        if (is_ticked)
            g_string_append_printf(positions, "%s%u", positions->len > 0 ? "," : "", i + 1);
    }
    g_free(dialog->options.leads);
    dialog->options.leads = is_the_guess ? NULL : g_strdup(positions->str);
    return ticked;
}

/* Fills the options from the form, and returns what is still wrong with them, or NULL. */
static const char *read_form(Dialog *dialog, guint64 *ticked)
{
    QtlReadOptions *options = &dialog->options;
    *ticked = read_channels(dialog);
    options->unit = (QtlUnit)gtk_drop_down_get_selected(dialog->unit);
    if (!read_entry(dialog->rate, &options->rate_hz) || options->rate_hz <= 0 ||
        (isnan(options->rate_hz) && dialog->preview->needs_rate)) {
        options->rate_hz = NAN;
        return _("Give the sampling rate in Hz.");
    }
    if (*ticked == 0)
        return _("Tick at least one ECG channel.");
    QtlSpan *crop = &options->crop;
    if (!read_entry(dialog->from, &crop->from_s) || !read_entry(dialog->to, &crop->to_s))
        return _("Give a time as m:ss, or in seconds.");
    if (isnan(crop->from_s) && !isnan(crop->to_s))
        crop->from_s = 0;
    if (!isnan(crop->from_s) && isnan(crop->to_s))
        crop->to_s = dialog->preview->duration_s;
    return isnan(crop->from_s) || crop->to_s > crop->from_s
               ? NULL
               : _("The start must come before the end.");
}

static void on_form_changed(Dialog *dialog)
{
    guint64 ticked = 0;
    const char *fault = read_form(dialog, &ticked);
    gtk_label_set_label(dialog->fault, fault);
    gtk_widget_set_sensitive(dialog->accept, fault == NULL);
    QtlPlotWidget *widget = QTL_PLOT_WIDGET(dialog->plot);
    qtl_preview_plot_set(qtl_plot_widget_plot(widget), dialog->preview->recording, ticked,
                         dialog->options.rate_hz, !dialog->preview->needs_rate);
    qtl_plot_widget_redraw(widget);
}

static void on_accepted(Dialog *dialog)
{
    dialog->chosen(GTK_WIDGET(gtk_window_get_transient_for(dialog->window)), &dialog->options);
    gtk_window_destroy(dialog->window);
}

static bool is_listed(const char *leads, const QtlLead *lead, guint index)
{
    g_auto(GStrv) names = g_strsplit(leads, ",", -1);
    return g_strv_contains((const char *const *)names, lead->name) ||
           g_strv_contains((const char *const *)names, qtl_text("%u", index + 1).text);
}

static void fill_form(Dialog *dialog)
{
    const QtlPreview *preview = dialog->preview;
    const QtlReadOptions *options = &dialog->options;
    for (guint i = 0; i < preview->recording->leads->len; i++) {
        const QtlLead *lead = qtl_recording_lead(preview->recording, i);
        GtkWidget *check =
            gtk_check_button_new_with_label(qtl_format_lead(preview->recording, i).text);
        gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                                    options->leads != NULL ? is_listed(options->leads, lead, i)
                                                           : lead->is_ecg);
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_form_changed), dialog);
        gtk_flow_box_append(dialog->channels, check);
        gtk_widget_set_focusable(gtk_widget_get_parent(check), FALSE);
    }
    if (!isnan(options->rate_hz))
        gtk_editable_set_text(dialog->rate, qtl_text("%.10g", options->rate_hz).text);
    if (!preview->needs_rate)
        gtk_entry_set_placeholder_text(
            GTK_ENTRY(dialog->rate),
            qtl_text("%.6g", qtl_recording_lead(preview->recording, 0)->rate_hz).text);
    if (qtl_span_is_set(options->crop)) {
        gtk_editable_set_text(dialog->from, qtl_format_time(options->crop.from_s, 2).text);
        gtk_editable_set_text(dialog->to, qtl_format_time(options->crop.to_s, 2).text);
    }
    if (isfinite(preview->duration_s))
        gtk_entry_set_placeholder_text(GTK_ENTRY(dialog->to),
                                       qtl_format_time(preview->duration_s, 0).text);
    gtk_drop_down_set_selected(dialog->unit, options->unit);

    GtkEditable *entries[] = {dialog->rate, dialog->from, dialog->to};
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++)
        g_signal_connect_swapped(entries[i], "changed", G_CALLBACK(on_form_changed), dialog);
    g_signal_connect_swapped(dialog->unit, "notify::selected", G_CALLBACK(on_form_changed), dialog);
    gtk_widget_set_sensitive(dialog->form, TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(dialog->rate));
    on_form_changed(dialog);
}

static void read_preview(GTask *task, void *source, void *data, GCancellable *cancellable)
{
    GError *error = NULL;
    QtlPreview *preview = qtl_read_preview(((const Dialog *)data)->path, NULL, NULL, &error);
    if (preview != NULL)
        g_task_return_pointer(task, preview, (GDestroyNotify)qtl_preview_free);
    else
        g_task_return_error(task, error);
}

static void on_preview_read(GObject *source, GAsyncResult *result, void *data)
{
    Dialog *dialog = data;
    g_autoptr(GError) error = NULL;
    const QtlPreview *preview = dialog->preview = g_task_propagate_pointer(G_TASK(result), &error);
    if (dialog->window == NULL)
        return;
    const bool has_channels = preview != NULL && preview->recording->leads->len > 0;
    gtk_label_set_label(
        dialog->explanation,
        preview == NULL        ? error->message
        : !has_channels        ? _("A beat table holds no ECG.")
        : preview->needs_rate  ? _("The file does not say at what rate it was sampled. Every "
                                    "interval, and so every lag, depends on it.")
        : preview->needs_leads ? _("The file does not say which of its channels are ECG.")
        : preview->needs_unit
            ? _("The file does not say in what unit its values are. The lags do not depend on it.")
            : _("What is left empty is taken from the file."));
    if (has_channels)
        fill_form(dialog);
}

static void on_closed(Dialog *dialog)
{
    dialog->window = NULL;
}

void qtl_reading_dialog_show(GtkWidget *parent, const char *path, const QtlReadOptions *options,
                             QtlReadingChosen chosen)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/qtlag/QTLag/reading-dialog.ui");
    Dialog *dialog = g_atomic_rc_box_new0(Dialog);
    *dialog = (Dialog){
        .path = g_strdup(path),
        .options = qtl_read_options_copy(options),
        .chosen = chosen,
        .window = GTK_WINDOW(gtk_builder_get_object(builder, "window")),
        .explanation = GTK_LABEL(gtk_builder_get_object(builder, "explanation")),
        .fault = GTK_LABEL(gtk_builder_get_object(builder, "fault")),
        .rate = GTK_EDITABLE(gtk_builder_get_object(builder, "rate")),
        .from = GTK_EDITABLE(gtk_builder_get_object(builder, "from")),
        .to = GTK_EDITABLE(gtk_builder_get_object(builder, "to")),
        .unit = GTK_DROP_DOWN(gtk_builder_get_object(builder, "unit")),
        .channels = GTK_FLOW_BOX(gtk_builder_get_object(builder, "channels")),
        .form = GTK_WIDGET(gtk_builder_get_object(builder, "form")),
        .accept = GTK_WIDGET(gtk_builder_get_object(builder, "accept")),
        .plot = qtl_plot_widget_new(&qtl_preview_plot, NULL),
    };
    g_autofree char *name = g_filename_display_basename(path);
    adw_window_title_set_subtitle(ADW_WINDOW_TITLE(gtk_builder_get_object(builder, "title")), name);
    gtk_frame_set_child(GTK_FRAME(gtk_builder_get_object(builder, "preview")), dialog->plot);
    g_object_set_data_full(G_OBJECT(dialog->window), "dialog", dialog, release_dialog);
    g_signal_connect_swapped(dialog->window, "unrealize", G_CALLBACK(on_closed), dialog);
    g_signal_connect_swapped(dialog->accept, "clicked", G_CALLBACK(on_accepted), dialog);
    gtk_window_set_transient_for(dialog->window, GTK_WINDOW(parent));
    gtk_window_present(dialog->window);

    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_preview_read, dialog);
    g_task_set_task_data(task, g_atomic_rc_box_acquire(dialog), release_dialog);
    g_task_run_in_thread(task, read_preview);
}
