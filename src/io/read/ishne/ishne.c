/* The ISHNE Holter format: one fixed header, then interleaved 16-bit samples. The header's names,
 * ID and dates are never read. */
#include "io/file/file.h"
#include "io/read/formats.h"

#define MOST_LEADS 12
#define LEAD_FAULT INT16_MIN
#define FRAMES_PER_STEP 65536

enum {
    AT_CRC = 8,
    AT_CHECKED_PART = 10,
    AT_SAMPLE_COUNT = 14,
    AT_DATA_OFFSET = 22,
    AT_LEAD_COUNT = 156,
    AT_LEAD_CODES = 158,
    AT_RESOLUTIONS = 206,
    AT_RATE = 272,
    FIXED_HEADER_BYTES = 522,
};

static const char *lead_name(int code)
{
    static const char *const names[] = {"ECG", "ECG", "X",   "Y",   "Z",  "I",  "II",
                                        "III", "aVR", "aVL", "aVF", "V1", "V2", "V3",
                                        "V4",  "V5",  "V6",  "ES",  "AS", "AI"};
    return names[code >= 0 && code < (int)G_N_ELEMENTS(names) ? code : 0];
}

static uint32_t crc_ccitt(const uint8_t *bytes, size_t size)
{
    uint32_t crc = 0xFFFF;
    for (size_t i = 0; i < size; i++) {
        crc ^= (uint32_t)bytes[i] << 8;
        for (int bit = 0; bit < 8; bit++)
            crc = (crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xFFFF;
    }
    return crc;
}

static void warn_of_header(QtlReading *reading, const uint8_t *file, size_t data_offset,
                           int64_t n_frames, int n_leads)
{
    const uint32_t crc = qtl_uint16_at(file + AT_CRC);
    if (crc != 0 && crc != crc_ccitt(file + AT_CHECKED_PART, data_offset - AT_CHECKED_PART))
        qtl_reading_warn(reading, _("The header’s checksum does not match: it was edited or "
                                    "damaged."));
    /* Writers disagree on whether the count is for one lead or for all. */
    const int64_t announced = qtl_uint32_at(file + AT_SAMPLE_COUNT);
    if (announced != n_frames && announced != n_frames * n_leads)
        qtl_reading_warn(reading,
                         _("The header promises %lld samples per lead, but the file holds %lld, "
                           "which were read."),
                         (long long)announced, (long long)n_frames);
}

static bool read_file(QtlReading *reading, GError **error)
{
    size_t size = 0;
    const uint8_t *file = g_bytes_get_data(reading->bytes, &size);
    if (size < FIXED_HEADER_BYTES)
        return qtl_fail(error, _("The file is cut short inside its ISHNE header."));
    const size_t data_offset = qtl_uint32_at(file + AT_DATA_OFFSET);
    const int n_leads = qtl_int16_at(file + AT_LEAD_COUNT);
    if (data_offset < FIXED_HEADER_BYTES || data_offset > size)
        return qtl_fail(error, _("The header puts the samples outside the file."));
    if (n_leads < 1 || n_leads > MOST_LEADS)
        return qtl_fail(error, _("The header announces %d leads; ISHNE has 1 to 12."), n_leads);
    const int stated_hz = qtl_int16_at(file + AT_RATE);
    double rate_hz = NAN;
    if (!qtl_reading_settle_rate(reading, stated_hz > 0 ? (double)stated_hz : NAN, &rate_hz, error))
        return false;
    const int64_t n_frames = (int64_t)(size - data_offset) / (2 * n_leads);
    warn_of_header(reading, file, data_offset, n_frames, n_leads);

    QtlChannel channels[MOST_LEADS];
    double scales[MOST_LEADS];
    for (int i = 0; i < n_leads; i++) {
        const int resolution_nv = qtl_int16_at(file + AT_RESOLUTIONS + 2 * i);
        scales[i] = resolution_nv > 0 ? resolution_nv / 1e6 : 1;
        channels[i] = (QtlChannel){.name = lead_name(qtl_int16_at(file + AT_LEAD_CODES + 2 * i)),
                                   .unit = resolution_nv > 0 ? "mV" : "",
                                   .rate_hz = rate_hz,
                                   .n_samples = n_frames,
                                   .n_stored = n_frames,
                                   .is_ecg = true};
    }
    QtlTrack tracks[QTL_MAX_CHANNELS];
    if (!qtl_reading_add_leads(reading, channels, n_leads, tracks, error))
        return false;
    const int64_t first = tracks[0].first;
    for (int64_t f = first; f < tracks[0].end; f++) {
        if (f % FRAMES_PER_STEP == 0 &&
            !qtl_reading_step(reading, (double)(f - first), (double)(tracks[0].end - first), error))
            return false;
        for (int i = 0; i < n_leads; i++) {
            const int32_t stored = qtl_int16_at(file + data_offset + 2 * (f * n_leads + i));
            if (stored != LEAD_FAULT)
                qtl_track_put(&tracks[i], f, stored * scales[i]);
        }
    }
    return true;
}

static bool matches(const QtlFileStart *file)
{
    return qtl_slice_starts_with(qtl_slice_of_bytes(file->bytes), "ISHNE1.0");
}

const QtlFormat qtl_ishne_format = {"ISHNE", matches, read_file,
                                    .shared_endings = (const char *const[]){"ecg", "ishne", NULL}};
