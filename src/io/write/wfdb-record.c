#include "io/read/fail.h"
#include "io/write/save.h"
#include "io/write/wfdb-writer.h"

#include <glib/gi18n.h>
#include <stdint.h>

/* Steps per unit: the finest of 1000 (1 for counts), its half, its quarter... that fits 16 bits. */
static double choose_gain(const QtlLead *lead)
{
    double largest = 0;
    for (size_t i = 0; i < lead->n_samples; i++) {
        if (isfinite(lead->samples[i]))
            largest = fmax(largest, fabsf(lead->samples[i]));
    }
    bool is_whole = strcmp(lead->unit, "counts") == 0;
    for (size_t i = 0; is_whole && i < lead->n_samples; i++)
        is_whole = !(fabsf(lead->samples[i] - rintf(lead->samples[i])) > 0);
    double gain = is_whole ? 1 : 1000;
    while (largest * gain > INT16_MAX)
        gain /= 2;
    return gain;
}

/* Stores the lead at every `stride`th place, and describes it in the header. */
static void add_lead(const QtlLead *lead, const char *file, int16_t *stored, size_t stride,
                     GString *header)
{
    const double gain = choose_gain(lead);
    uint16_t sum = 0;
    int first = 0;
    for (size_t i = 0; i < lead->n_samples; i++) {
        const float sample = lead->samples[i];
        const int16_t value = isfinite(sample) ? (int16_t)lrint(sample * gain) : INT16_MIN;
        stored[i * stride] = GINT16_TO_LE(value);
        sum += (uint16_t)value;
        first = i == 0 ? value : first;
    }
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *unit = g_strdelimit(g_strdup(lead->unit), " \t\r\n", '_');
    g_autofree char *name = g_strdelimit(g_strdup(lead->name), "\r\n", ' ');
    g_string_append_printf(header, "%s 16 %s(0)/%s 16 0 %d %d 0 %s\n", file,
                           g_ascii_dtostr(number, sizeof number, gain), unit, first, (int16_t)sum,
                           name);
}

static bool check_leads(const QtlRecording *recording, GError **error)
{
    bool ok = recording->leads->len > 0;
    for (size_t i = 1; ok && i < recording->leads->len; i++) {
        const QtlLead *first = qtl_recording_lead(recording, 0);
        const QtlLead *lead = qtl_recording_lead(recording, i);
        ok = lead->rate_hz == first->rate_hz && lead->n_samples == first->n_samples;
    }
    return ok || qtl_fail_with(error, QTL_ERROR_UNWRITABLE,
                               _("Only leads of one rate and length can be written as WFDB."));
}

bool qtl_write_wfdb_record(const QtlRecording *recording, const char *name, const char *comment,
                           GError **error)
{
    if (!check_leads(recording, error))
        return false;
    g_autofree char *record = g_path_get_basename(name);
    if (strpbrk(record, " \t\r\n\\") != NULL || *record == '#' || g_str_has_suffix(name, "/"))
        return qtl_fail_with(error, QTL_ERROR_UNWRITABLE,
                             _("The name of a WFDB record cannot be empty, start with # or hold "
                               "spaces or backslashes."));

    const size_t n_leads = recording->leads->len;
    const QtlLead *first = qtl_recording_lead(recording, 0);
    char rate[G_ASCII_DTOSTR_BUF_SIZE];
    g_autoptr(GString) header = g_string_new(NULL);
    g_string_printf(header, "%s %zu %s %zu\n", record, n_leads,
                    g_ascii_formatd(rate, sizeof rate, "%.12g", first->rate_hz), first->n_samples);
    g_autofree char *file = g_strconcat(record, ".dat", NULL);
    g_autofree int16_t *stored = g_new(int16_t, n_leads * (first->n_samples + 1));
    for (size_t i = 0; i < n_leads; i++)
        add_lead(qtl_recording_lead(recording, i), file, stored + i, n_leads, header);
    g_auto(GStrv) lines = g_strsplit_set(comment != NULL ? comment : "", "\r\n", -1);
    for (char **line = lines; *line != NULL; line++)
        g_string_append_printf(header, "# %s\n", *line);

    g_autofree char *data_path = g_strconcat(name, ".dat", NULL);
    g_autofree char *header_path = g_strconcat(name, ".hea", NULL);
    return qtl_save_bytes(data_path, stored, n_leads * first->n_samples * sizeof *stored, error) &&
           qtl_save_bytes(header_path, header->str, header->len, error);
}
