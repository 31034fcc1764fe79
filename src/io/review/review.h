/* Everything that a user can change about an analysis. With the recording, it gives the result. */
#pragma once

#include "core/lag/placement.h"
#include "core/review/edits.h"
#include "core/settings.h"
#include "io/read/read-options.h"

typedef struct {
    QtlReadOptions reading;
    QtlSettings settings;
    QtlPlacement placement;
    guint64 leads_off; /* bit i: the recording's lead i is not used */
    QtlEdits *edits;   /* shared with copies: change it through qtl_review_own_edits() */
    char *reviewer;
    char *notes;
} QtlReview;

QtlReview qtl_review_default(void);
QtlReview qtl_review_copy(const QtlReview *review);
void qtl_review_clear(QtlReview *review);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QtlReview, qtl_review_clear)

/* Gives the review a copy of its edits that it may change, and keeps it. */
QtlEdits *qtl_review_own_edits(QtlReview *review);

bool qtl_review_equal(const QtlReview *a, const QtlReview *b);
bool qtl_review_same_reading(const QtlReview *a, const QtlReview *b);

/* Whether the two give the same automatic marks. */
bool qtl_review_same_marks(const QtlReview *a, const QtlReview *b);
