#include "app/actions.h"

#include "app/pages.h"
#include "app/window-private.h"
#include "model/sport.h"
#include "model/view.h"

static const QtlAction *const tables[] = {qtl_open_actions, qtl_save_actions, qtl_review_actions,
                                          qtl_view_actions, qtl_script_actions};

static bool is_enabled(QtlWindow *window, QtlNeeds needs)
{
    QtlDocument *document = window->document;
    const QtlAnalysis *analysis = qtl_document_analysis(document);
    if (needs == QTL_NEEDS_NOTHING || analysis == NULL || qtl_document_is_opening(document))
        return needs == QTL_NEEDS_NOTHING;
    const QtlReview *review = qtl_document_review(document);
    const QtlView *view = qtl_view(document);
    const QtlPlacement automatic = qtl_placement_automatic();

    /* A key pressed on another page must not edit a recording that is out of sight. */
    const QtlPage *page = qtl_page_find(adw_view_stack_get_visible_child_name(window->pages));
    const bool in_sight = page->needs_recording;
    switch (needs) {
    case QTL_NEEDS_FILE:
        return true;
    case QTL_NEEDS_UNDO:
        return qtl_document_can_undo(document);
    case QTL_NEEDS_REDO:
        return qtl_document_can_redo(document);
    case QTL_NEEDS_UNDO_IN_SIGHT:
        return in_sight && qtl_document_can_undo(document);
    case QTL_NEEDS_REDO_IN_SIGHT:
        return in_sight && qtl_document_can_redo(document);
    case QTL_NEEDS_LEADS:
        return in_sight && analysis->recording->leads->len > 0;
    case QTL_NEEDS_BEATS_IN_SIGHT:
        return page->shows_beats;
    case QTL_NEEDS_BEAT:
        return page->shows_beats && qtl_view_beat(document) != NULL;
    case QTL_NEEDS_BEATS:
        return page->shows_beats && (qtl_view_beat(document) != NULL || view->selected_s->len > 0);
    case QTL_NEEDS_STRETCH:
        return in_sight && qtl_span_is_set(view->stretch);
    case QTL_NEEDS_SPORT:
        return in_sight && analysis->result.sport != NULL;
    case QTL_NEEDS_EPISODE:
        return in_sight && qtl_view_episode(document, QTL_N_RAMPS) != NULL;
    case QTL_NEEDS_PLACEMENT:
        return in_sight && !qtl_placement_equal(&review->placement, &automatic);
    case QTL_NEEDS_IMPORTED:
        return in_sight && review->edits->imported != NULL;
    case QTL_NEEDS_CROP:
        return in_sight && qtl_span_is_set(review->reading.crop);
    case QTL_NEEDS_OFFERED_PREVIEW:
        return gtk_widget_get_visible(window->preview_box);
    default:
        return in_sight;
    }
}

static void on_activate(GSimpleAction *action, GVariant *parameter, QtlWindow *window)
{
    const QtlAction *entry = g_object_get_data(G_OBJECT(action), "entry");
    g_object_ref(window);
    entry->run(window, parameter);
    qtl_actions_update(window);
    g_object_unref(window);
}

void qtl_actions_add(QtlWindow *window)
{
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const QtlAction *entry = tables[i]; entry->name != NULL; entry++) {
            const GVariantType *type = (const GVariantType *)entry->parameter_type;
            g_autoptr(GSimpleAction) action =
                entry->state != NULL
                    ? g_simple_action_new_stateful(entry->name, type, entry->state(window))
                    : g_simple_action_new(entry->name, type);
            g_object_set_data(G_OBJECT(action), "entry", (void *)entry);
            g_signal_connect(action, "activate", G_CALLBACK(on_activate), window);
            if (entry->state != NULL && type != NULL)
                g_signal_connect(action, "change-state", G_CALLBACK(on_activate), window);
            g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
        }
    }
    qtl_script_actions_add(window);
    qtl_shortcuts_add(window);
}

void qtl_actions_update(QtlWindow *window)
{
    for (size_t i = 0; i < G_N_ELEMENTS(tables) && !window->is_closed; i++) {
        for (const QtlAction *entry = tables[i]; entry->name != NULL; entry++) {
            GSimpleAction *action =
                G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), entry->name));
            g_simple_action_set_enabled(action, is_enabled(window, entry->needs));
            if (entry->state != NULL)
                g_simple_action_set_state(action, entry->state(window));
        }
    }
}
