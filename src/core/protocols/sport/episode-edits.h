/* Adding, moving and removing episodes by hand. Those that return false had no room for another
 * edit, and changed nothing. */
#pragma once

#include "core/protocols/sport/episode.h"

bool qtl_placement_add_episode(QtlPlacement *placement, QtlSpan span);

/* `episode` may be a copy taken when a drag began. */
bool qtl_placement_move_episode(QtlPlacement *placement, const QtlEpisode *episode, QtlSpan span);
bool qtl_placement_remove_episode(QtlPlacement *placement, const QtlEpisode *episode);

/* Gives a detected episode its own span back; one that was added goes away. To bring removed
 * episodes back as well, set n_episode_edits to 0. */
void qtl_placement_reset_episode(QtlPlacement *placement, const QtlEpisode *episode);

/* Whether an edit has moved or removed the episode that the detector finds at `anchor_s`. It may
 * have found it a little way off when the edit was made. */
bool qtl_placement_overrules(const QtlPlacement *placement, double anchor_s);
