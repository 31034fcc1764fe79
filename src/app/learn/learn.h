/* The parts of the Learn page. Each observes the bench, which is a document of its own. */
#pragma once

#include "app/window.h"
#include "model/learn/lesson.h"

/* A labelled slider or choice for each knob of a list that ends with NULL: one under another with
 * the label beside, or side by side with the label above. */
GtkWidget *qtl_knobs_new(QtlDocument *bench, const QtlKnob *const *knobs,
                         GtkOrientation orientation);

/* The grid of plots. */
GtkWidget *qtl_stage_new(QtlDocument *bench);
void qtl_stage_set_layout(GtkWidget *stage, const QtlLayout *layout);

/* Lets the pointer and the keys draw on a plot of heart rate, while the course is a drawn one. */
void qtl_enable_drawing(GtkWidget *plot_widget);

/* Play, pause and scrub. Adds the window's `learn-play` action. */
GtkWidget *qtl_transport_new(QtlWindow *window, QtlDocument *bench);
void qtl_transport_pause(GtkWidget *transport);

/* The prose of one step. */
GtkWidget *qtl_lesson_panel_new(void);

/* Shows the next screenful of a long step. Returns false where its end is on show already. */
bool qtl_lesson_panel_scroll_on(GtkWidget *panel);
void qtl_lesson_panel_show(GtkWidget *panel, const char *title, const QtlLessonStep *step,
                           bool shows_answer);

/* The buttons that turn the bench into files. Adds their actions to the window. */
GtkWidget *qtl_handout_buttons_new(QtlWindow *window, QtlDocument *bench);

/* Adds an action to the window for as long as `owner` lives. `state` (floating) may be NULL. */
typedef void (*QtlLearnRun)(GtkWidget *owner, GVariant *parameter);
GSimpleAction *qtl_learn_action_add(QtlWindow *window, GtkWidget *owner, const char *name,
                                    const char *parameter_type, GVariant *state, QtlLearnRun run);

/* A button that leaves the focus where it is, so that Space goes on playing and pausing. One of
 * `icon` and `label` may be NULL; with an icon, the label names it. */
GtkWidget *qtl_learn_button_new(const char *icon, const char *label, const char *detailed_action);
