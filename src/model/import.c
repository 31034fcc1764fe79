#include "model/import.h"

#include "io/read/annotations.h"
#include "io/read/read.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

static QtlBeats *read_marks(const char *path, const QtlRecording *recording, GError **error)
{
    g_autoptr(GError) table_error = NULL;
    g_autoptr(QtlRecording) table = qtl_read_recording(path, NULL, NULL, &table_error);
    if (table != NULL && table->beats != NULL)
        return g_array_ref(table->beats);

    /* Annotation files have no signature, so any bytes would pass for one. */
    g_autofree char *type = g_content_type_guess(path, NULL, 0, NULL);
    if (table != NULL) {
        g_set_error_literal(error, QTL_ERROR, QTL_ERROR_UNREADABLE,
                            _("That is a recording. Marks come from a beat table or from a WFDB "
                              "annotation file."));
        return NULL;
    }
    if (g_content_type_is_a(type, "text/plain")) {
        g_propagate_error(error, g_steal_pointer(&table_error));
        return NULL;
    }
    const bool has_leads = recording->leads->len > 0;
    return qtl_read_wave_marks(path, has_leads ? qtl_recording_lead(recording, 0)->rate_hz : NAN,
                               error);
}

QtlBeats *qtl_import_marks(const char *path, const QtlAnalysis *analysis, GError **error)
{
    const QtlRecording *recording = analysis->recording;
    g_autoptr(QtlBeats) all = read_marks(path, recording, error);
    if (all == NULL)
        return NULL;
    const QtlSpan span = qtl_recording_span(recording);
    g_autoptr(QtlBeats) inside = qtl_beats_new();
    bool has_qt = false;
    for (size_t i = 0; i < all->len; i++) {
        const QtlBeat *beat = qtl_beats_at(all, i);
        if (qtl_span_contains(span, beat->time_s)) {
            g_array_append_vals(inside, beat, 1);
            has_qt |= isfinite(beat->qt_s);
        }
    }
    if (has_qt)
        return qtl_span_is_set(analysis->review.reading.crop) ? g_steal_pointer(&all)
                                                              : g_steal_pointer(&inside);
    g_set_error_literal(error, QTL_ERROR, QTL_ERROR_UNREADABLE,
                        inside->len == 0
                            ? _("None of the file's marks falls inside this recording.")
                            : _("The file marks beats, but no QRS onsets with their T ends."));
    return NULL;
}
