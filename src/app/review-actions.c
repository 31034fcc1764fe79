/* Commands that change the review. One that finds nothing to do says why. */
#include "app/actions.h"
#include "app/choose-file.h"
#include "app/window-private.h"
#include "core/format.h"
#include "model/editing.h"
#include "model/sport.h"
#include "model/view.h"

#include <glib/gi18n.h>

#define NEW_EPISODE_S 80.0

static void commit(QtlWindow *window)
{
    qtl_document_commit(window->document, NULL);
}

static void undo(QtlWindow *window, GVariant *parameter)
{
    qtl_document_undo(window->document);
    qtl_document_complete_result(window->document);
}

static void redo(QtlWindow *window, GVariant *parameter)
{
    qtl_document_redo(window->document);
    qtl_document_complete_result(window->document);
}

static void apply(QtlWindow *window, GVariant *parameter)
{
    commit(window);
    qtl_view_select(window->document, QTL_SPAN_NONE, NULL);
}

static void preset(QtlWindow *window, GVariant *parameter)
{
    const QtlPreset *found = qtl_preset_find(g_variant_get_string(parameter, NULL));
    if (found != NULL) {
        qtl_edit_preset(window->document, found);
        commit(window);
    }
}

static void reset_placement(QtlWindow *window, GVariant *parameter)
{
    qtl_edit_reset_placement(window->document);
    commit(window);
}

static void nudge(QtlWindow *window, QtlEdited mark, double by_s)
{
    qtl_document_cancel_preview(window->document);
    const QtlBeat *beat = qtl_view_beat(window->document);
    if (beat == NULL || !isfinite(by_s))
        return;
    const double beat_s = beat->time_s;
    qtl_edit_mark(window->document, beat_s, mark,
                  qtl_likely_mark_s(window->document, beat, mark) + by_s);
    qtl_document_commit(window->document, qtl_text("nudge %d %a", mark, beat_s).text);
}

static void nudge_t_end(QtlWindow *window, GVariant *parameter)
{
    nudge(window, QTL_EDITED_T_END, g_variant_get_double(parameter));
}

static void nudge_onset(QtlWindow *window, GVariant *parameter)
{
    nudge(window, QTL_EDITED_QRS_ONSET, g_variant_get_double(parameter));
}

static void act_on_beats(QtlWindow *window, size_t (*edit)(QtlDocument *))
{
    const size_t count = edit(window->document);
    if (count != 1)
        qtl_window_toast(window, count == 0 ? _("Choose a beat first.")
                                            : qtl_document_preview_label(window->document));
    apply(window, NULL);
}

static void reject(QtlWindow *window, GVariant *parameter)
{
    act_on_beats(window, qtl_edit_reject);
}

static void delete_beat(QtlWindow *window, GVariant *parameter)
{
    act_on_beats(window, qtl_edit_delete);
}

static void add_beat(QtlWindow *window, GVariant *parameter)
{
    if (qtl_edit_add_beat(window->document))
        commit(window);
    else
        qtl_window_toast(window,
                         _("There is a beat here already. Click on the missed QRS, then add it."));
}

static void exclude(QtlWindow *window, GVariant *parameter)
{
    qtl_edit_exclude(window->document, qtl_view(window->document)->stretch);
    apply(window, NULL);
}

static void restore(QtlWindow *window, GVariant *parameter)
{
    if (!qtl_edit_restore_chosen(window->document))
        qtl_window_toast(window, _("There is no edit here to restore."));
    apply(window, NULL);
}

static void carry(QtlWindow *window, GVariant *parameter)
{
    qtl_document_cancel_preview(window->document);
    const QtlBeat *source = qtl_view_beat(window->document);
    if (source == NULL || isnan(qtl_beat_mark_s(source, QTL_EDITED_T_END))) {
        qtl_window_toast(window, _("Set this beat's T end first."));
        return;
    }
    const QtlCarryCounts counts = qtl_edit_carry(window->document);
    if (counts.changed == 0) {
        qtl_window_toast(window,
                         counts.agreeing > 0
                             ? _("The like beats have this T end already. Correct it first.")
                             : _("No other beat of the stretch is like this one."));
        return;
    }
    g_autoptr(GString) text = g_string_new(qtl_document_preview_label(window->document));
    if (counts.unlike > 0)
        g_string_append_printf(
            text, ngettext("; %zu unlike it is left", "; %zu unlike it are left", counts.unlike),
            counts.unlike);
    qtl_window_offer_preview(window, text->str);
}

static void finish_episode_edit(QtlWindow *window, bool had_room)
{
    if (!had_room)
        qtl_window_toast(window, _("A review holds no more edits of episodes."));
    apply(window, NULL);
}

static void add_episode(QtlWindow *window, GVariant *parameter)
{
    const QtlView *view = qtl_view(window->document);
    const QtlSpan span = qtl_span_slide_into(qtl_span_is_set(view->stretch)
                                                 ? view->stretch
                                                 : qtl_span_around(view->cursor_s, NEW_EPISODE_S),
                                             qtl_view_bounds(window->document));
    finish_episode_edit(window, qtl_edit_add_episode(window->document, span));
    qtl_view_set_cursor(window->document, qtl_span_middle_s(span));
}

static void remove_episode(QtlWindow *window, GVariant *parameter)
{
    finish_episode_edit(
        window,
        qtl_edit_remove_episode(window->document, qtl_view_episode(window->document, QTL_N_RAMPS)));
}

static void crop(QtlWindow *window, GVariant *parameter)
{
    qtl_edit_crop(window->document, qtl_view(window->document)->stretch);
    apply(window, NULL);
}

static void uncrop(QtlWindow *window, GVariant *parameter)
{
    qtl_edit_crop(window->document, QTL_SPAN_NONE);
    commit(window);
}

static void import_from(GtkWidget *widget, const char *path)
{
    QtlWindow *window = QTL_WINDOW(widget);
    g_autoptr(GError) error = NULL;
    if (qtl_document_analysis(window->document) == NULL)
        return;
    qtl_window_clear_errors(window);
    if (qtl_edit_import_marks(window->document, path, &error))
        commit(window);
    else
        qtl_window_tell(window, GTK_MESSAGE_ERROR, error->message);
}

static void import_marks(QtlWindow *window, GVariant *parameter)
{
    qtl_choose_input(GTK_WIDGET(window), _("Import Marks"), NULL, import_from);
}

static void drop_imported(QtlWindow *window, GVariant *parameter)
{
    import_from(GTK_WIDGET(window), NULL);
}

const QtlAction qtl_review_actions[] = {
    {"undo", undo, .needs = QTL_NEEDS_UNDO},
    {"redo", redo, .needs = QTL_NEEDS_REDO},
    /* Scripts undo from any page; keys and buttons only where the change can be seen. */
    {"undo-in-sight", undo, .needs = QTL_NEEDS_UNDO_IN_SIGHT},
    {"redo-in-sight", redo, .needs = QTL_NEEDS_REDO_IN_SIGHT},
    {"apply", apply, .needs = QTL_NEEDS_OFFERED_PREVIEW},
    {"preset", preset, QTL_NEEDS_FILE, .parameter_type = "s"},
    {"reset-placement", reset_placement, .needs = QTL_NEEDS_PLACEMENT},
    {"nudge-t-end", nudge_t_end, QTL_NEEDS_BEAT, .parameter_type = "d"},
    {"nudge-onset", nudge_onset, QTL_NEEDS_BEAT, .parameter_type = "d"},
    {"reject", reject, .needs = QTL_NEEDS_BEATS},
    {"delete-beat", delete_beat, .needs = QTL_NEEDS_BEATS},
    {"add-beat", add_beat, .needs = QTL_NEEDS_BEATS_IN_SIGHT},
    {"exclude", exclude, .needs = QTL_NEEDS_STRETCH},
    {"restore", restore, .needs = QTL_NEEDS_BEATS_IN_SIGHT},
    {"carry", carry, .needs = QTL_NEEDS_BEAT},
    {"add-episode", add_episode, .needs = QTL_NEEDS_SPORT},
    {"remove-episode", remove_episode, .needs = QTL_NEEDS_EPISODE},
    {"crop", crop, .needs = QTL_NEEDS_STRETCH},
    {"uncrop", uncrop, .needs = QTL_NEEDS_CROP},
    {"import-marks", import_marks, .needs = QTL_NEEDS_DOCUMENT},
    {"drop-imported", drop_imported, .needs = QTL_NEEDS_IMPORTED},
    {.name = NULL},
};
