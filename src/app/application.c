#include "app/application.h"

#include "app/widgets/actions.h"
#include "app/widgets/renderer.h"
#include "app/window/window.h"
#include "config.h"

static void on_startup(GApplication *application)
{
    g_set_application_name("qtlag");
    gtk_window_set_default_icon_name(QTL_APP_ID);
    qtl_renderer_choose();
}

static void on_activate(GtkApplication *application)
{
    GtkWindow *window = gtk_application_get_active_window(application);
    if (window != NULL)
        gtk_window_present(window);
    else
        qtl_window_new(application);
}

static bool is_empty(QtlWindow *window)
{
    QtlDocument *document = qtl_window_document(window);
    return qtl_document_analysis(document) == NULL && qtl_document_progress(document, NULL) == NULL;
}

static void on_open(GtkApplication *application, GFile **files, int count)
{
    for (int i = 0; i < count; i++) {
        GtkWindow *active = gtk_application_get_active_window(application);
        const bool reuse = QTL_IS_WINDOW(active) && is_empty(QTL_WINDOW(active));
        qtl_window_open_file(reuse ? QTL_WINDOW(active) : qtl_window_new(application), files[i]);
    }
}

static int on_local_options(GApplication *application, GVariantDict *options)
{
    if (!g_variant_dict_contains(options, "version"))
        return -1;
    g_print("qtlag %s\n", QTL_VERSION);
    return 0;
}

static void for_each_window(GtkApplication *application, void (*act)(GtkWindow *))
{
    g_autolist(GtkWindow) windows = NULL;
    for (const GList *link = gtk_application_get_windows(application); link != NULL;
         link = link->next)
        windows = g_list_prepend(windows, g_object_ref(link->data));
    for (const GList *link = windows; link != NULL; link = link->next)
        act(link->data);
}

/* For scripts, which cannot answer a question: unsaved work stays behind as a draft. */
static void quit(GtkApplication *application)
{
    for_each_window(application, gtk_window_destroy);
}

static void close_all(GtkApplication *application)
{
    for_each_window(application, gtk_window_close);
}

static void about(GtkApplication *application)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/qtlag/QTLag/window/about.ui");
    AdwAboutWindow *window = ADW_ABOUT_WINDOW(gtk_builder_get_object(builder, "about"));
    adw_about_window_set_version(window, QTL_VERSION);
    gtk_window_set_transient_for(GTK_WINDOW(window),
                                 gtk_application_get_active_window(application));
    gtk_window_present(GTK_WINDOW(window));
}

GApplication *qtl_application_new(void)
{
    static const QtlAction actions[] = {
        {"quit", .run = G_CALLBACK(quit)},
        {"close-all", .run = G_CALLBACK(close_all)},
        {"new-window", .run = G_CALLBACK(qtl_window_new)},
        {"about", .run = G_CALLBACK(about)},
        {.name = NULL},
    };
    GApplication *application =
        G_APPLICATION(adw_application_new(QTL_APP_ID, G_APPLICATION_HANDLES_OPEN));
    qtl_actions_add(G_ACTION_MAP(application), actions, application);
    g_application_add_main_option(application, "version", 0, 0, G_OPTION_ARG_NONE,
                                  _("Print the version"), NULL);
    g_application_set_option_context_parameter_string(application, _("[FILE…]"));
    g_signal_connect(application, "handle-local-options", G_CALLBACK(on_local_options), NULL);
    g_signal_connect_after(application, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
    g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
    return application;
}
