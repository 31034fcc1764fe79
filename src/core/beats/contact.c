/* Heartbeats stand out from the signal between them, and they resemble each other. Hum has the
 * second property and motion artefact the first, so both are asked of each stretch. */
#include "core/beats/contact.h"

#include "core/dsp/robust.h"

#define REACH_BEATS 7
#define HIGHEST_NOISE 0.33
#define LEAST_LIKENESS 0.7

void qtl_drop_beats_without_contact(const QtlActivity *activity, GArray *times_s, GArray *shapes,
                                    GArray *gaps)
{
    const size_t n = shapes->len;
    g_autofree double *likeness = g_new(double, n);
    g_autofree double *noise = g_new(double, n);
    for (size_t i = 0; i < n; i++) {
        likeness[i] = g_array_index(shapes, QtlShape, i).likeness;
        noise[i] = g_array_index(shapes, QtlShape, i).noise;
    }
    guint n_kept = 0;
    for (size_t i = 0; i < n; i++) {
        const double time_s = g_array_index(times_s, double, i);
        if (qtl_quantile_around(noise, n, i, REACH_BEATS, 0.5) > HIGHEST_NOISE ||
            qtl_quantile_around(likeness, n, i, REACH_BEATS, 0.5) < LEAST_LIKENESS) {
            const QtlSpan gap = {time_s, time_s};
            g_array_append_val(gaps, gap);
            continue;
        }
        g_array_index(times_s, double, n_kept) = time_s;
        g_array_index(shapes, QtlShape, n_kept++) = g_array_index(shapes, QtlShape, i);
    }
    g_array_set_size(times_s, n_kept);
    g_array_set_size(shapes, n_kept);
}
