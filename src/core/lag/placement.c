#include "core/lag/placement.h"

#include "core/words.h"

static const QtlChoice spans[QTL_N_SPANS] = {
    [QTL_SPAN_W1] = {"w1", N_("W1")},
    [QTL_SPAN_W2] = {"w2", N_("W2")},
    [QTL_SPAN_W3] = {"w3", N_("W3")},
    [QTL_SPAN_EXERCISE] = {"exercise", N_("Exercise ramp")},
    [QTL_SPAN_RECOVERY] = {"recovery", N_("Recovery ramp")},
};

QtlPlacement qtl_placement_automatic(void)
{
    QtlPlacement placement = {.peak_s = NAN};
    for (int i = 0; i < QTL_N_SPANS; i++)
        placement.spans[i] = QTL_SPAN_NONE;
    for (int i = 0; i < QTL_N_SPORT_WINDOWS; i++)
        placement.sport_windows[i] = QTL_SPAN_NONE;
    for (int i = 0; i < QTL_N_EFFORTS; i++)
        placement.segments[i] = QTL_SPAN_NONE;
    return placement;
}

bool qtl_spans_equal(const QtlSpan *a, const QtlSpan *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!qtl_same_number(a[i].from_s, b[i].from_s) || !qtl_same_number(a[i].to_s, b[i].to_s))
            return false;
    return true;
}

bool qtl_placement_equal(const QtlPlacement *a, const QtlPlacement *b)
{
    if (a->n_episode_edits != b->n_episode_edits)
        return false;
    for (size_t i = 0; i < a->n_episode_edits; i++) {
        const QtlEpisodeEdit *in_a = &a->episode_edits[i];
        const QtlEpisodeEdit *in_b = &b->episode_edits[i];
        if (in_a->anchor_s != in_b->anchor_s || in_a->is_added != in_b->is_added ||
            !qtl_spans_equal(&in_a->span, &in_b->span, 1))
            return false;
    }
    return qtl_same_number(a->peak_s, b->peak_s) &&
           qtl_spans_equal(a->spans, b->spans, QTL_N_SPANS) &&
           qtl_spans_equal(a->sport_windows, b->sport_windows, QTL_N_SPORT_WINDOWS) &&
           qtl_spans_equal(a->segments, b->segments, QTL_N_EFFORTS);
}

const char *qtl_effort_name(QtlEffort effort)
{
    static const char *const names[QTL_N_EFFORTS] = {"E25", "E50", "E75", "R75", "R50", "R25"};
    return names[effort];
}

QTL_DEFINE_WORDS(QtlSpanId, qtl_span, spans)

bool qtl_span_from_name(const char *name, QtlSpanId *id)
{
    const size_t found = qtl_words_find(spans, QTL_N_SPANS, name);
    if (found < QTL_N_SPANS)
        *id = (QtlSpanId)found;
    return found < QTL_N_SPANS;
}
