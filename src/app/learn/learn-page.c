/* The Learn page: the free bench, or one step of a lesson. docs/teaching.md lists its actions. */
#include "app/learn/learn.h"
#include "app/pages.h"
#include "app/plot-widget.h"
#include "app/widgets.h"
#include "io/result/json-values.h"
#include "plot/learn/exhibits.h"

#include <glib/gi18n.h>
#include <string.h>

#define ON_BENCH (-1)
#define BENCH_CURSOR_S 420.0

typedef struct {
    QtlWindow *window;
    QtlDocument *bench;
    GPtrArray *lessons;
    int lesson; /* or ON_BENCH */
    int step;
    bool shows_answer;
    QtlScene left_on_bench;
    GMenu *menu;
    GtkWidget *panels, *lesson_panel, *position, *stage, *lesson_knobs, *transport, *handouts;
    GSimpleAction *place_action, *back_action, *next_action, *state_action; /* the window's */
} Learn;

static const QtlLesson *lesson_at(const Learn *learn, int index)
{
    return g_ptr_array_index(learn->lessons, (guint)index);
}

static const QtlLessonStep *current_step(const Learn *learn)
{
    return learn->lesson == ON_BENCH
               ? NULL
               : qtl_lesson_step(lesson_at(learn, learn->lesson), (guint)learn->step);
}

static QtlText numbered_title(const Learn *learn, int index)
{
    return qtl_text("%d. %s", index + 1, lesson_at(learn, index)->title);
}

static void show_prose(Learn *learn, bool shows_answer)
{
    learn->shows_answer = shows_answer;
    qtl_lesson_panel_show(learn->lesson_panel, numbered_title(learn, learn->lesson).text,
                          current_step(learn), shows_answer);
}

static bool moves_in_time(const QtlLayout *layout)
{
    for (QtlExhibit exhibit = 0; exhibit < QTL_N_EXHIBITS; exhibit++)
        if (layout->places[exhibit].width > 0 &&
            qtl_exhibit_class(exhibit)->redraw_on & QTL_CHANGE_CURSOR)
            return true;
    return false;
}

/* Space must play, and not press whichever button had the focus. But someone who has come to the
 * Back and Next buttons by the keyboard keeps their place. */
static void take_focus(Learn *learn)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(learn->window));
    if (gtk_widget_get_mapped(learn->stage) &&
        (focus == NULL || !gtk_widget_is_ancestor(focus, gtk_widget_get_parent(learn->panels)) ||
         gtk_widget_is_ancestor(focus, learn->panels) ||
         gtk_widget_get_ancestor(focus, GTK_TYPE_MENU_BUTTON) != NULL))
        gtk_widget_grab_focus(learn->stage);
}

static void show_place(Learn *learn)
{
    take_focus(learn);
    const QtlLessonStep *step = current_step(learn);
    QtlLessonStep bench = {
        .scene = learn->left_on_bench, .span = QTL_SPAN_NONE, .cursor_s = BENCH_CURSOR_S};
    qtl_layout_parse(&bench.layout, QTL_BENCH_LAYOUT, NULL);
    const QtlLessonStep *shown = step != NULL ? step : &bench;
    qtl_transport_pause(learn->transport);
    qtl_lesson_step_prepare(shown, learn->bench);
    qtl_stage_set_layout(learn->stage, &shown->layout);
    adw_bin_set_child(ADW_BIN(learn->lesson_knobs),
                      qtl_knobs_new(learn->bench, shown->controls, GTK_ORIENTATION_HORIZONTAL));
    gtk_widget_set_visible(learn->lesson_knobs, shown->controls[0] != NULL);
    gtk_widget_set_visible(gtk_widget_get_parent(learn->transport), moves_in_time(&shown->layout));
    gtk_widget_set_visible(learn->handouts, step == NULL);
    gtk_stack_set_visible_child_name(GTK_STACK(learn->panels), step != NULL ? "lesson" : "bench");

    const QtlLesson *lesson = step != NULL ? lesson_at(learn, learn->lesson) : NULL;
    const int n_steps = lesson != NULL ? (int)lesson->steps->len : 0;
    gtk_label_set_label(GTK_LABEL(learn->position),
                        n_steps > 1 ? qtl_text("%d/%d", learn->step + 1, n_steps).text : "");
    g_simple_action_set_state(learn->place_action,
                              g_variant_new_string(lesson != NULL ? lesson->name : ""));
    g_simple_action_set_enabled(learn->back_action, lesson != NULL);
    g_simple_action_set_enabled(learn->next_action, learn->lesson + 1 < (int)learn->lessons->len ||
                                                        learn->step + 1 < n_steps);
    if (step != NULL)
        show_prose(learn, false);
}

static void go_to(Learn *learn, int lesson, int step)
{
    if (learn->lesson == ON_BENCH)
        learn->left_on_bench = qtl_bench(learn->bench)->scene;
    learn->lesson = lesson;
    learn->step = step;
    show_place(learn);
}

static void load_lessons(Learn *learn)
{
    g_autofree char *folder = qtl_lessons_folder();
    g_autoptr(GPtrArray) problems = g_ptr_array_new_with_free_func(g_free);
    g_clear_pointer(&learn->lessons, g_ptr_array_unref);
    learn->lessons = qtl_lessons_load(folder, problems);
    g_menu_remove_all(learn->menu);
    for (int i = 0; i < (int)learn->lessons->len; i++) {
        /* A menu reads an underscore as the mark of a mnemonic. */
        g_autoptr(GString) label = g_string_new(numbered_title(learn, i).text);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "win.learn-lesson", "s", lesson_at(learn, i)->name);
        g_menu_append_item(learn->menu, item);
    }
    for (guint i = 0; i < problems->len; i++)
        qtl_window_tell(learn->window, GTK_MESSAGE_WARNING, g_ptr_array_index(problems, i));
}

static int find_lesson(const Learn *learn, const char *name)
{
    for (int i = 0; i < (int)learn->lessons->len; i++)
        if (strcmp(lesson_at(learn, i)->name, name) == 0)
            return i;
    return ON_BENCH;
}

/* ---- Actions */

static void choose_lesson(GtkWidget *page, GVariant *name)
{
    Learn *learn = qtl_state(page);
    go_to(learn, find_lesson(learn, g_variant_get_string(name, NULL)), 0);
}

static void go_back(GtkWidget *page, GVariant *parameter)
{
    Learn *learn = qtl_state(page);
    if (learn->step > 0)
        go_to(learn, learn->lesson, learn->step - 1);
    else if (learn->lesson > 0)
        go_to(learn, learn->lesson - 1, (int)lesson_at(learn, learn->lesson - 1)->steps->len - 1);
    else
        go_to(learn, ON_BENCH, 0);
}

static void go_on(GtkWidget *page, GVariant *parameter)
{
    Learn *learn = qtl_state(page);
    if (learn->lesson != ON_BENCH &&
        learn->step + 1 < (int)lesson_at(learn, learn->lesson)->steps->len)
        go_to(learn, learn->lesson, learn->step + 1);
    else if (learn->lesson + 1 < (int)learn->lessons->len)
        go_to(learn, learn->lesson + 1, 0);
}

static bool hides_answer(const Learn *learn)
{
    const QtlLessonStep *step = current_step(learn);
    return step != NULL && step->prose[QTL_PROSE_ANSWER] != NULL && !learn->shows_answer;
}

static void reveal(GtkWidget *page, GVariant *parameter)
{
    if (hides_answer(qtl_state(page)))
        show_prose(qtl_state(page), true);
}

/* What a presenter's remote control sends. */
static void advance(GtkWidget *page, GVariant *parameter)
{
    const Learn *learn = qtl_state(page);
    if (learn->lesson == ON_BENCH || !qtl_lesson_panel_scroll_on(learn->lesson_panel))
        (hides_answer(learn) ? reveal : go_on)(page, NULL);
}

static void reset(GtkWidget *page, GVariant *parameter)
{
    Learn *learn = qtl_state(page);
    if (learn->lesson == ON_BENCH)
        learn->left_on_bench = qtl_scene_default();
    show_place(learn);
}

static void reload(GtkWidget *page, GVariant *parameter)
{
    Learn *learn = qtl_state(page);
    const bool in_lesson = learn->lesson != ON_BENCH;
    g_autofree char *name = g_strdup(in_lesson ? lesson_at(learn, learn->lesson)->name : "");
    load_lessons(learn);
    const int lesson = find_lesson(learn, name);
    const int n_steps = lesson != ON_BENCH ? (int)lesson_at(learn, lesson)->steps->len : 1;
    go_to(learn, lesson, MIN(learn->step, n_steps - 1));
}

static void show_folder(GtkWidget *page, GVariant *parameter)
{
    g_autofree char *folder = qtl_lessons_folder();
    g_autofree char *uri = g_filename_to_uri(folder, NULL, NULL);
    g_mkdir_with_parents(folder, 0700);
    gtk_show_uri(GTK_WINDOW(((Learn *)qtl_state(page))->window), uri, GDK_CURRENT_TIME);
}

static void set_knob(GtkWidget *page, GVariant *parameter)
{
    const Learn *learn = qtl_state(page);
    const char *name = NULL;
    const char *value = NULL;
    g_variant_get(parameter, "(&s&s)", &name, &value);
    QtlScene scene = qtl_bench(learn->bench)->scene;
    g_autoptr(GError) error = NULL;
    if (qtl_scene_parse(&scene, name, value, &error))
        qtl_bench_set_scene(learn->bench, &scene);
    else
        qtl_window_tell(learn->window, GTK_MESSAGE_ERROR, error->message);
}

static void describe_state(GtkWidget *page, GVariant *parameter)
{
    const Learn *learn = qtl_state(page);
    const QtlLessonStep *step = current_step(learn);
    JsonObject *root = json_object_new();
    qtl_json_set_number(root, "step", step != NULL ? learn->step + 1.0 : NAN);
    json_object_set_string_member(root, "text", step != NULL ? step->prose[QTL_PROSE_TEXT] : NULL);
    json_object_set_boolean_member(root, "answer_shown", step != NULL && learn->shows_answer);
    qtl_json_set_number(root, "cursor_s", qtl_view(learn->bench)->cursor_s);
    JsonObject *scene = qtl_json_add_object(root, "scene");
    for (const QtlKnob *knob = qtl_knobs; knob->name != NULL; knob++) {
        const double value = qtl_knob_get(knob, &qtl_bench(learn->bench)->scene);
        if (knob->unit != NULL)
            qtl_json_set_number(scene, knob->name, value);
        else
            json_object_set_string_member(scene, knob->name,
                                          qtl_knob_choices(knob)[(int)value].name);
    }
    JsonObject *plots = qtl_json_add_object(root, "plots");
    g_autoptr(GPtrArray) widgets = qtl_plot_widgets_shown(page);
    for (guint i = 0; i < widgets->len; i++) {
        QtlPlot *plot = qtl_plot_widget_plot(g_ptr_array_index(widgets, i));
        g_autofree char *words = plot->class->describe(plot);
        json_object_set_string_member(plots, plot->class->name, words);
    }
    g_autoptr(JsonNode) node = json_node_new(JSON_NODE_OBJECT);
    json_node_take_object(node, root);
    g_simple_action_set_state(learn->state_action,
                              g_variant_new_take_string(qtl_json_to_text(node)));
}

static void add_actions(Learn *learn, GtkWidget *page)
{
    QtlWindow *window = learn->window;
    learn->place_action = qtl_learn_action_add(window, page, "learn-lesson", "s",
                                               g_variant_new_string(""), choose_lesson);
    learn->back_action = qtl_learn_action_add(window, page, "learn-back", NULL, NULL, go_back);
    learn->next_action = qtl_learn_action_add(window, page, "learn-next", NULL, NULL, go_on);
    learn->state_action = qtl_learn_action_add(window, page, "learn-state", NULL,
                                               g_variant_new_string(""), describe_state);
    qtl_learn_action_add(window, page, "learn-advance", NULL, NULL, advance);
    qtl_learn_action_add(window, page, "learn-reveal", NULL, NULL, reveal);
    qtl_learn_action_add(window, page, "learn-reset", NULL, NULL, reset);
    qtl_learn_action_add(window, page, "learn-reload", NULL, NULL, reload);
    qtl_learn_action_add(window, page, "learn-folder", NULL, NULL, show_folder);
    qtl_learn_action_add(window, page, "learn-set", "(ss)", NULL, set_knob);
}

static GtkShortcutController *add_keys(GtkWidget *page)
{
    GtkEventController *controller = gtk_shortcut_controller_new();
    gtk_widget_add_controller(page, controller);
    return GTK_SHORTCUT_CONTROLLER(controller);
}

static void bind_key(GtkShortcutController *keys, guint key, const char *action)
{
    gtk_shortcut_controller_add_shortcut(
        keys, gtk_shortcut_new(gtk_keyval_trigger_new(key, 0), gtk_named_action_new(action)));
}

/* A remote control must work wherever the focus is, so its keys go ahead of the focused widget for
 * as long as the page is on show. Space is left to a focused button. */
static void bind_keys(GtkWidget *page)
{
    GtkShortcutController *remote = add_keys(page);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(remote), GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_set_scope(remote, GTK_SHORTCUT_SCOPE_MANAGED);
    bind_key(remote, GDK_KEY_Page_Down, "win.learn-advance");
    bind_key(remote, GDK_KEY_Page_Up, "win.learn-back");
    bind_key(add_keys(page), GDK_KEY_space, "win.learn-play");
}

/* ---- Widgets */

static GtkWidget *new_navigation(Learn *learn)
{
    GtkWidget *bench = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _("Bench"), "focus-on-click",
                                    FALSE, "tooltip-text", _("Experiment with every slider"), NULL);
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(bench), "win.learn-lesson('')");
    g_autoptr(GMenu) own = g_menu_new();
    g_menu_append(own, _("Open the Folder for Your Own Lessons"), "win.learn-folder");
    g_menu_append(own, _("Reload the Lessons"), "win.learn-reload");
    g_autoptr(GMenu) menu = g_menu_new();
    g_menu_append_section(menu, NULL, G_MENU_MODEL(learn->menu));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(own));
    GtkWidget *lessons = g_object_new(GTK_TYPE_MENU_BUTTON, "label", _("Lessons"), "menu-model",
                                      menu, "focus-on-click", FALSE, NULL);
    qtl_name_control(lessons, _("Lessons"));
    GtkWidget *choice = qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 0, bench, lessons, NULL);
    gtk_widget_add_css_class(choice, "linked");

    learn->position = qtl_label_new(NULL, "numeric dim-label");
    gtk_label_set_xalign(GTK_LABEL(learn->position), 1);
    gtk_widget_set_hexpand(learn->position, TRUE);
    GtkWidget *next =
        qtl_learn_button_new("go-next-symbolic", _("Next (Page Down)"), "win.learn-next");
    gtk_widget_add_css_class(next, "suggested-action");
    GtkWidget *bar = qtl_box_new(
        GTK_ORIENTATION_HORIZONTAL, 4, choice,
        qtl_learn_button_new("view-refresh-symbolic", _("Reset the scene"), "win.learn-reset"),
        learn->position,
        qtl_learn_button_new("go-previous-symbolic", _("Back (Page Up)"), "win.learn-back"), next,
        NULL);
    gtk_widget_add_css_class(bar, "learn-bar");
    return bar;
}

static GtkWidget *new_bench_panel(QtlDocument *bench)
{
    static const char *const names[] = {"course",   "tau-exercise", "tau-recovery",
                                        "rest-bpm", "peak-bpm",     "ramp-length",
                                        "noise",    "curve",        "fitted-curve"};
    const QtlKnob *knobs[G_N_ELEMENTS(names) + 1] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        knobs[i] = qtl_knob_find(names[i]);
    GtkWidget *lags = qtl_plot_widget_new(&qtl_bench_lags_plot, bench);
    gtk_widget_add_css_class(lags, "lags");
    return qtl_scroller_new(qtl_box_new(GTK_ORIENTATION_VERTICAL, 0,
                                        qtl_knobs_new(bench, knobs, GTK_ORIENTATION_VERTICAL), lags,
                                        NULL));
}

static void add_style(GdkDisplay *display)
{
    if (g_object_get_data(G_OBJECT(display), "qtl-learn-style") != NULL)
        return;
    GtkCssProvider *style = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(style, "/org/qtlag/QTLag/learn.css");
    gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    g_object_set_data_full(G_OBJECT(display), "qtl-learn-style", style, g_object_unref);
}

static void on_destroy(GtkWidget *page)
{
    Learn *learn = qtl_state(page);
    g_clear_pointer(&learn->lessons, g_ptr_array_unref);
    g_clear_object(&learn->menu);
    g_clear_object(&learn->bench);
}

GtkWidget *qtl_learn_page_new(QtlWindow *window)
{
    add_style(gtk_widget_get_display(GTK_WIDGET(window)));
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(page, "view");
    gtk_widget_add_css_class(page, "learn");
    Learn *learn = qtl_state_new(page, sizeof *learn);
    QtlDocument *bench = qtl_bench_new();
    *learn = (Learn){
        .window = window,
        .bench = bench,
        .lesson = ON_BENCH,
        .menu = g_menu_new(),
        .panels = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL),
        .lesson_panel = qtl_lesson_panel_new(),
        .stage = qtl_stage_new(bench),
        .lesson_knobs = adw_bin_new(),
        .transport = qtl_transport_new(window, bench),
        .handouts = qtl_handout_buttons_new(window, bench),
    };
    g_signal_connect(page, "destroy", G_CALLBACK(on_destroy), NULL);
    g_signal_connect_data(page, "map", G_CALLBACK(take_focus), learn, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    add_actions(learn, page);
    bind_keys(page);

    gtk_stack_add_named(GTK_STACK(learn->panels), new_bench_panel(bench), "bench");
    gtk_stack_add_named(GTK_STACK(learn->panels), learn->lesson_panel, "lesson");
    GtkWidget *side =
        qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, new_navigation(learn), learn->panels, NULL);
    gtk_widget_set_hexpand(side, FALSE);
    gtk_widget_add_css_class(side, "learn-side");
    GtkWidget *bar =
        qtl_box_new(GTK_ORIENTATION_HORIZONTAL, 8, learn->transport, learn->handouts, NULL);
    gtk_widget_add_css_class(bar, "learn-bar");
    GtkWidget *foot = qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, learn->lesson_knobs, bar, NULL);
    gtk_widget_add_css_class(foot, "learn-foot");
    gtk_box_append(GTK_BOX(page), side);
    gtk_box_append(GTK_BOX(page),
                   qtl_box_new(GTK_ORIENTATION_VERTICAL, 0, learn->stage, foot, NULL));
    load_lessons(learn);
    go_to(learn, ON_BENCH, 0);
    return page;
}
