/* "Open as a Recording" and "Export an Exercise". The files are written on a worker thread. */
#include "app/choose-file.h"
#include "app/learn/learn.h"
#include "app/widgets.h"
#include "model/learn/handout.h"

#include <glib/gi18n.h>

typedef struct {
    QtlDocument *bench;
    GtkWidget *spinner;
    GSimpleAction *open, *choose; /* the window's */
    int n_running;
} Buttons;

typedef struct {
    QtlScene scene;
    char *folder;
    bool is_exercise;
} Job;

static void free_job(void *data)
{
    Job *job = data;
    g_free(job->folder);
    g_free(job);
}

static void run_job(GTask *task, void *source, void *data, GCancellable *cancellable)
{
    const Job *job = data;
    GError *error = NULL;
    char *made = job->is_exercise
                     ? qtl_write_exercise(&job->scene, g_random_int(), job->folder, &error)
                     : qtl_write_bench_recording(&job->scene, job->folder, &error);
    if (made != NULL)
        g_task_return_pointer(task, made, g_free);
    else
        g_task_return_error(task, error);
}

static void count_jobs(Buttons *buttons, int change)
{
    buttons->n_running += change;
    gtk_widget_set_visible(buttons->spinner, buttons->n_running > 0);
    g_simple_action_set_enabled(buttons->open, buttons->n_running == 0);
    g_simple_action_set_enabled(buttons->choose, buttons->n_running == 0);
}

static void on_job_done(GObject *source, GAsyncResult *result, void *data)
{
    g_application_release(g_application_get_default());
    GtkWidget *widget = GTK_WIDGET(source);
    const Job *job = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    g_autofree char *made = g_task_propagate_pointer(G_TASK(result), &error);
    if (!gtk_widget_get_realized(widget))
        return;
    QtlWindow *window = qtl_window_of(widget);
    count_jobs(qtl_state(widget), -1);
    if (made == NULL) {
        qtl_window_tell(window, GTK_MESSAGE_ERROR, error->message);
    } else if (job->is_exercise) {
        g_autofree char *text = g_strdup_printf(
            _("Hand out the folder “%s”, and keep “%s-answer.txt”, which lies beside it."), made,
            made);
        qtl_window_tell(window, GTK_MESSAGE_INFO, text);
    } else {
        g_autoptr(GFile) file = g_file_new_for_path(made);
        qtl_window_open_file(window, file);
    }
}

static void start_job(GtkWidget *widget, const char *folder, bool is_exercise)
{
    Buttons *buttons = qtl_state(widget);
    Job *job = g_new(Job, 1);
    *job = (Job){qtl_bench(buttons->bench)->scene, g_strdup(folder), is_exercise};
    count_jobs(buttons, 1);
    gtk_widget_realize(widget);

    /* Closing the window must not leave half an exercise. */
    g_application_hold(g_application_get_default());
    g_autoptr(GTask) task = g_task_new(widget, NULL, on_job_done, NULL);
    g_task_set_task_data(task, job, free_job);
    g_task_run_in_thread(task, run_job);
}

static void open_bench(GtkWidget *widget, GVariant *parameter)
{
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "qtlag", "bench", NULL);
    start_job(widget, folder, false);
}

static void export_to(GtkWidget *widget, const char *folder)
{
    start_job(widget, folder, true);
}

static void export_for_script(GtkWidget *widget, GVariant *folder)
{
    export_to(widget, g_variant_get_string(folder, NULL));
}

static void choose_folder(GtkWidget *widget, GVariant *parameter)
{
    qtl_choose_folder(widget, _("Folder for the Exercise and Its Answer"), export_to);
}

GtkWidget *qtl_handout_buttons_new(QtlWindow *window, QtlDocument *bench)
{
    GtkWidget *spinner = g_object_new(GTK_TYPE_SPINNER, "visible", FALSE, NULL);
    g_object_bind_property(spinner, "visible", spinner, "spinning", G_BINDING_DEFAULT);
    GtkWidget *open = qtl_learn_button_new(NULL, _("Open as a Recording"), "win.learn-open");
    gtk_widget_set_tooltip_text(open, _("Make a 12-lead ECG of this scene, and analyse it"));
    GtkWidget *export = qtl_learn_button_new(NULL, _("Export an Exercise…"), "win.learn-exercise");
    gtk_widget_set_tooltip_text(
        export, _("Write a stress test with hidden lags for students, and its answer apart"));

    GtkWidget *box = qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 6, spinner, open, export, NULL);
    *(Buttons *)qtl_state_new(box, sizeof(Buttons)) = (Buttons){
        .bench = bench,
        .spinner = spinner,
        .open = qtl_learn_action_add(window, box, "learn-open", NULL, NULL, open_bench),
        .choose = qtl_learn_action_add(window, box, "learn-exercise", NULL, NULL, choose_folder),
    };
    qtl_learn_action_add(window, box, "learn-exercise-to", "s", NULL, export_for_script);
    return box;
}
