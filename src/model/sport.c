#include "model/sport.h"

#include "core/format.h"
#include "core/protocols/sport/episode-edits.h"
#include "model/editing.h"
#include "model/view.h"

const QtlEpisode *qtl_view_episode(QtlDocument *document, QtlRamp kind)
{
    const QtlResult *result = qtl_document_result(document);
    const double cursor_s = qtl_view(document)->cursor_s;
    const QtlEpisode *nearest = NULL;
    double least = INFINITY;
    for (size_t i = 0; result != NULL && i < result->n_episodes; i++) {
        const QtlEpisode *episode = &result->episodes[i];

        /* Of episodes that overlap, the one whose middle is nearest. */
        const double outside_s =
            fmax(0, fmax(episode->span.from_s - cursor_s, cursor_s - episode->span.to_s));
        const bool is_last_resort = kind != QTL_N_RAMPS && episode->state != QTL_EPISODE_MEASURED;
        const double distance = (is_last_resort ? 1e12 : 0) + 1e3 * outside_s +
                                fabs(qtl_span_middle_s(episode->span) - cursor_s);
        if ((kind == QTL_N_RAMPS || kind == episode->kind) && distance < least) {
            least = distance;
            nearest = episode;
        }
    }
    return nearest;
}

const QtlEpisode *qtl_episode_find(const QtlResult *result, double anchor_s, bool is_added)
{
    for (size_t i = 0; i < result->n_episodes; i++)
        if (result->episodes[i].anchor_s == anchor_s && result->episodes[i].is_added == is_added)
            return &result->episodes[i];
    return NULL;
}

bool qtl_edit_add_episode(QtlDocument *document, QtlSpan span)
{
    QtlPlacement placement = qtl_document_review(document)->placement;
    const bool has_room = qtl_placement_add_episode(&placement, span);
    qtl_edit_placement(
        document, &placement,
        qtl_text(_("Add an episode at %s"), qtl_format_time(span.from_s, 0).text).text);
    return has_room;
}

bool qtl_edit_move_episode(QtlDocument *document, const QtlEpisode *episode, QtlSpan span)
{
    QtlPlacement placement = qtl_document_review(document)->placement;
    if (!qtl_span_is_set(span))
        qtl_placement_reset_episode(&placement, episode);
    else if (!qtl_placement_move_episode(&placement, episode, span))
        return false;
    qtl_edit_named_span(document, &placement, _("an episode"), span);
    return true;
}

bool qtl_edit_remove_episode(QtlDocument *document, const QtlEpisode *episode)
{
    QtlPlacement placement = qtl_document_review(document)->placement;
    const bool has_room = qtl_placement_remove_episode(&placement, episode);
    qtl_edit_placement(
        document, &placement,
        qtl_text(_("Remove the episode at %s"), qtl_format_time(episode->span.from_s, 0).text)
            .text);
    return has_room;
}
