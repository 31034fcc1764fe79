#include "io/review/review.h"

QtlReview qtl_review_default(void)
{
    return (QtlReview){
        .reading = QTL_READ_OPTIONS_DEFAULT,
        .settings = qtl_settings_default(),
        .placement = qtl_placement_automatic(),
        .edits = qtl_edits_new(),
        .reviewer = g_strdup(""),
        .notes = g_strdup(""),
    };
}

QtlReview qtl_review_copy(const QtlReview *review)
{
    QtlReview copy = *review;
    copy.reading = qtl_read_options_copy(&review->reading);
    copy.edits = qtl_edits_ref(review->edits);
    copy.reviewer = g_strdup(review->reviewer);
    copy.notes = g_strdup(review->notes);
    return copy;
}

void qtl_review_clear(QtlReview *review)
{
    qtl_read_options_clear(&review->reading);
    g_clear_pointer(&review->edits, qtl_edits_unref);
    g_clear_pointer(&review->reviewer, g_free);
    g_clear_pointer(&review->notes, g_free);
}

QtlEdits *qtl_review_own_edits(QtlReview *review)
{
    g_autoptr(QtlEdits) shared = review->edits;
    review->edits = qtl_edits_copy(shared);
    return review->edits;
}

bool qtl_review_same_reading(const QtlReview *a, const QtlReview *b)
{
    return qtl_same_number(a->reading.rate_hz, b->reading.rate_hz) &&
           a->reading.unit == b->reading.unit &&
           g_strcmp0(a->reading.leads, b->reading.leads) == 0 &&
           qtl_same_number(a->reading.crop.from_s, b->reading.crop.from_s) &&
           qtl_same_number(a->reading.crop.to_s, b->reading.crop.to_s);
}

bool qtl_review_same_marks(const QtlReview *a, const QtlReview *b)
{
    return qtl_review_same_reading(a, b) && a->leads_off == b->leads_off &&
           !qtl_settings_differ(&a->settings, &b->settings, QTL_STAGE_MARKS);
}

bool qtl_review_equal(const QtlReview *a, const QtlReview *b)
{
    return qtl_review_same_marks(a, b) &&
           !qtl_settings_differ(&a->settings, &b->settings, QTL_STAGE_LAG) &&
           qtl_placement_equal(&a->placement, &b->placement) &&
           qtl_edits_equal(a->edits, b->edits) && g_str_equal(a->reviewer, b->reviewer) &&
           g_str_equal(a->notes, b->notes);
}
