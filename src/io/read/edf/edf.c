/* EDF, EDF+ and BDF. Each record holds a run of samples for each signal in turn. */
#include "io/file/file.h"
#include "io/read/channels.h"
#include "io/read/edf/edf-header.h"
#include "io/read/formats.h"
#include "io/read/table/number.h"

#define END_OF_ONSET 0x14
#define MOST_RECORDS_SPANNED 1e9 /* keeps sample numbers within 64 bits */

static const uint8_t *run_of(const QtlEdfHeader *header, const QtlEdfSignal *signal, int64_t record)
{
    return header->records + record * header->record_bytes + signal->place_bytes;
}

/* In EDF+ a record's first annotation is its start time. NAN without one. */
static double onset_s(const QtlEdfHeader *header, int64_t record)
{
    const char *text = (const char *)run_of(header, &header->clock, record);
    const char *end =
        memchr(text, END_OF_ONSET, header->clock.samples_per_record * header->sample_bytes);
    double time_s = NAN;
    if (end != NULL)
        qtl_parse_number((QtlSlice){text, end}, '.', &time_s);
    return time_s;
}

static bool has_pauses(const QtlEdfHeader *header, QtlReading *reading)
{
    if (header->is_discontinuous)
        return true;
    const int64_t last = header->n_records - 1;
    const double late_s =
        onset_s(header, last) - onset_s(header, 0) - (double)last * header->record_s;
    if (!(late_s > header->record_s))
        return false;
    qtl_reading_warn(reading, _("The file is marked as continuous, but its records’ times show "
                                "gaps. The times were followed."));
    return true;
}

/* Where each record starts, in records from the first; NULL where they simply follow each other. */
static double *place_records(const QtlEdfHeader *header, QtlReading *reading)
{
    if (!has_pauses(header, reading))
        return NULL;
    int64_t most_samples = 1;
    for (size_t i = 0; i < header->n_signals; i++)
        most_samples = MAX(most_samples, header->signals[i].samples_per_record);
    const double rounding = 1.5 / (double)most_samples;

    double *places = g_new0(double, header->n_records);
    const double first_s = onset_s(header, 0);
    size_t n_gaps = 0;
    for (int64_t r = 1; r < header->n_records; r++) {
        const double stated = (onset_s(header, r) - first_s) / header->record_s;
        places[r] = places[r - 1] + 1;
        if (!(stated > places[r] - rounding && stated < MOST_RECORDS_SPANNED)) {
            qtl_reading_warn(reading, _("Some records have no valid start time, or overlap the one "
                                        "before. They were placed right after it."));
        } else if (stated > places[r] + rounding) {
            places[r] = stated;
            n_gaps++;
        }
    }
    const int64_t last = header->n_records - 1;
    if (n_gaps > 0)
        qtl_reading_warn_of_gaps(reading, n_gaps, (places[last] - (double)last) * header->record_s);
    return places;
}

static int64_t first_sample(const QtlEdfSignal *signal, const double *places, int64_t record)
{
    return places != NULL ? llround(places[record] * (double)signal->samples_per_record)
                          : record * signal->samples_per_record;
}

static void decode_run(const QtlEdfHeader *header, const QtlEdfSignal *signal, const double *places,
                       int64_t record, const QtlTrack *track)
{
    const uint8_t *run = run_of(header, signal, record);
    const int64_t first = first_sample(signal, places, record);
    const int64_t end = MIN(signal->samples_per_record, track->end - first);
    for (int64_t i = MAX(0, track->first - first); i < end; i++) {
        const int32_t stored =
            header->sample_bytes == 2 ? qtl_int16_at(run + 2 * i) : qtl_int24_at(run + 3 * i);
        track->lead->samples[first + i - track->first] =
            (float)(stored * signal->scale + signal->offset);
    }
}

/* A rate from the user is that of the first ECG channel, and scales the others'. */
static bool settle_record_s(const QtlEdfHeader *header, QtlReading *reading, double *record_s,
                            GError **error)
{
    size_t chosen = 0;
    for (size_t i = header->n_signals; i-- > 0;) {
        if (qtl_name_kind(header->signals[i].label) == QTL_NAME_ECG)
            chosen = i;
    }
    const double n_samples = (double)header->signals[chosen].samples_per_record;
    double rate_hz = NAN;
    if (!qtl_reading_settle_rate(reading, n_samples / header->record_s, &rate_hz, error))
        return false;
    *record_s = isnan(reading->options->rate_hz) ? header->record_s : n_samples / rate_hz;
    return true;
}

static bool read_file(QtlReading *reading, GError **error)
{
    g_auto(QtlEdfHeader) header = {0};
    double record_s = NAN;
    if (!qtl_edf_header_parse(&header, reading, error) ||
        !settle_record_s(&header, reading, &record_s, error))
        return false;
    reading->recording->format = header.sample_bytes == 2 ? header.is_plus ? "EDF+" : "EDF"
                                 : header.is_plus         ? "BDF+"
                                                          : "BDF";
    g_autofree double *places = place_records(&header, reading);
    QtlChannel channels[QTL_MAX_CHANNELS];
    for (size_t i = 0; i < header.n_signals; i++) {
        const QtlEdfSignal *signal = &header.signals[i];
        channels[i] = (QtlChannel){
            .name = signal->label,
            .unit = signal->unit,
            .rate_hz = (double)signal->samples_per_record / record_s,
            .n_samples =
                first_sample(signal, places, header.n_records - 1) + signal->samples_per_record,
            .n_stored = header.n_records * signal->samples_per_record,
        };
    }
    QtlTrack tracks[QTL_MAX_CHANNELS];
    if (!qtl_reading_add_leads(reading, channels, header.n_signals, tracks, error))
        return false;
    for (int64_t r = 0; r < header.n_records; r++) {
        if (r % 256 == 0 && !qtl_reading_step(reading, (double)r, (double)header.n_records, error))
            return false;
        for (size_t i = 0; i < header.n_signals; i++)
            decode_run(&header, &header.signals[i], places, r, &tracks[i]);
    }
    return true;
}

const QtlFormat qtl_edf_format = {"EDF", qtl_edf_matches, read_file,
                                  .own_endings = (const char *const[]){"edf", "bdf", NULL},
                                  .shared_endings = (const char *const[]){"rec", NULL}};
