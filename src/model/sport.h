/* The sport protocol's episodes in the view, and the edits of them. Like those
 * of editing.h, the edits show a preview. */
#pragma once

#include "model/document.h"

/* The episode nearest to the cursor: with QTL_N_RAMPS of either kind, or else of one kind and if
 * possible with a lag. NULL when there is none. Valid until the next change. */
const QtlEpisode *qtl_view_episode(QtlDocument *document, QtlRamp kind);
const QtlEpisode *qtl_episode_find(const QtlResult *result, double anchor_s, bool is_added);

/* These return false when the review has no room for another edit of an episode. A span that is
 * not set resets the episode. */
bool qtl_edit_add_episode(QtlDocument *document, QtlSpan span);
bool qtl_edit_move_episode(QtlDocument *document, const QtlEpisode *episode, QtlSpan span);
bool qtl_edit_remove_episode(QtlDocument *document, const QtlEpisode *episode);
