#include "core/protocols/sport/episode-edits.h"

#include <string.h>

#define SAME_EPISODE_S 8.0
/* Anchors come back from a file with ten digits. */
#define SAME_ANCHOR_S 0.001

/* n_episode_edits when there is none. */
static size_t find_edit(const QtlPlacement *placement, double anchor_s, bool is_added)
{
    size_t i = 0;
    while (i < placement->n_episode_edits &&
           (placement->episode_edits[i].is_added != is_added ||
            fabs(placement->episode_edits[i].anchor_s - anchor_s) > SAME_ANCHOR_S))
        i++;
    return i;
}

static bool set_edit(QtlPlacement *placement, QtlEpisodeEdit edit)
{
    const size_t index = find_edit(placement, edit.anchor_s, edit.is_added);
    if (index == QTL_MAX_EPISODE_EDITS || !isfinite(edit.anchor_s))
        return false;
    placement->episode_edits[index] = edit;
    placement->n_episode_edits = MAX(placement->n_episode_edits, index + 1);
    return true;
}

bool qtl_placement_add_episode(QtlPlacement *placement, QtlSpan span)
{
    double anchor_s = qtl_span_middle_s(span);
    for (int i = 0; i < QTL_MAX_EPISODE_EDITS; i++)
        if (find_edit(placement, anchor_s, true) < placement->n_episode_edits)
            anchor_s += 1 / QTL_SERIES_RATE_HZ;
    return set_edit(placement, (QtlEpisodeEdit){anchor_s, span, true});
}

bool qtl_placement_move_episode(QtlPlacement *placement, const QtlEpisode *episode, QtlSpan span)
{
    return set_edit(placement, (QtlEpisodeEdit){episode->anchor_s, span, episode->is_added});
}

bool qtl_placement_remove_episode(QtlPlacement *placement, const QtlEpisode *episode)
{
    if (!episode->is_added)
        return qtl_placement_move_episode(placement, episode, QTL_SPAN_NONE);
    qtl_placement_reset_episode(placement, episode);
    return true;
}

void qtl_placement_reset_episode(QtlPlacement *placement, const QtlEpisode *episode)
{
    const size_t index = find_edit(placement, episode->anchor_s, episode->is_added);
    if (index == placement->n_episode_edits)
        return;
    placement->n_episode_edits--;
    memmove(placement->episode_edits + index, placement->episode_edits + index + 1,
            (placement->n_episode_edits - index) * sizeof(QtlEpisodeEdit));
}

bool qtl_placement_overrules(const QtlPlacement *placement, double anchor_s)
{
    for (size_t i = 0; i < placement->n_episode_edits; i++) {
        const QtlEpisodeEdit *edit = &placement->episode_edits[i];
        if (!edit->is_added && fabs(edit->anchor_s - anchor_s) <= SAME_EPISODE_S)
            return true;
    }
    return false;
}
