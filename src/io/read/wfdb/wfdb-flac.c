/* Each signal is a FLAC channel. The header's offset counts samples here, and FLAC's own rate
 * means nothing. */
#include "io/read/wfdb/wfdb-flac.h"

#include <FLAC/stream_decoder.h>

typedef struct {
    const QtlWfdbFile *file;
    size_t position;
    int64_t n_samples; /* per channel, as announced or as far as decoded */
    int64_t first;     /* the samples wanted */
    int64_t end;
    int64_t reached;
    bool is_damaged;
    QtlWfdbSink sink;
    void *data;
} Stream;

static FLAC__StreamDecoderReadStatus on_read(const FLAC__StreamDecoder *decoder, FLAC__byte *buffer,
                                             size_t *count, void *data)
{
    Stream *stream = data;
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(stream->file->bytes, &size);
    *count = MIN(*count, size - stream->position);
    if (*count == 0)
        return FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
    memcpy(buffer, bytes + stream->position, *count);
    stream->position += *count;
    return FLAC__STREAM_DECODER_READ_STATUS_CONTINUE;
}

static FLAC__StreamDecoderWriteStatus on_block(const FLAC__StreamDecoder *decoder,
                                               const FLAC__Frame *block,
                                               const FLAC__int32 *const channels[], void *data)
{
    Stream *stream = data;
    const QtlWfdbFile *file = stream->file;
    const int64_t start = stream->reached;
    if (stream->is_damaged || block->header.channels != file->n_signals)
        return FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;
    stream->reached += block->header.blocksize;

    const int64_t from = MAX(start, stream->first);
    const int64_t to = MIN(stream->reached, stream->end);
    for (size_t s = 0; stream->sink != NULL && from < to && s < file->n_signals; s++) {
        if (!stream->sink(s, from - file->signals[0].offset_bytes, channels[s] + (from - start),
                          to - from, stream->data))
            return FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;
    }
    return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
}

static void on_metadata(const FLAC__StreamDecoder *decoder, const FLAC__StreamMetadata *metadata,
                        void *data)
{
    ((Stream *)data)->n_samples = (int64_t)metadata->data.stream_info.total_samples;
}

/* libFLAC would go on and put silence in the place of a bad block. */
static void on_damage(const FLAC__StreamDecoder *decoder, FLAC__StreamDecoderErrorStatus status,
                      void *data)
{
    ((Stream *)data)->is_damaged = true;
}

/* Decodes up to stream->end, or without a sink just far enough to know the length. */
static void run(Stream *stream)
{
    FLAC__StreamDecoder *decoder = FLAC__stream_decoder_new();
    if (decoder == NULL)
        return;
    bool ok = FLAC__stream_decoder_init_stream(decoder, on_read, NULL, NULL, NULL, NULL, on_block,
                                               on_metadata, on_damage,
                                               stream) == FLAC__STREAM_DECODER_INIT_STATUS_OK &&
              FLAC__stream_decoder_process_until_end_of_metadata(decoder);
    if (stream->sink == NULL && stream->n_samples > 0)
        ok = false;
    while (ok && stream->reached < stream->end && !stream->is_damaged &&
           FLAC__stream_decoder_get_state(decoder) != FLAC__STREAM_DECODER_END_OF_STREAM)
        ok = FLAC__stream_decoder_process_single(decoder);
    stream->n_samples = MAX(stream->n_samples, stream->reached);
    FLAC__stream_decoder_delete(decoder);
}

int64_t qtl_wfdb_flac_count_frames(const QtlWfdbFile *file)
{
    Stream stream = {.file = file, .end = INT64_MAX};
    run(&stream);
    return MAX(0, stream.n_samples - file->signals[0].offset_bytes) /
           file->signals[0].samples_per_frame;
}

bool qtl_wfdb_flac_decode(const QtlWfdbFile *file, int64_t first, int64_t end, QtlWfdbSink sink,
                          void *data)
{
    const QtlWfdbSignal *signal = &file->signals[0];
    Stream stream = {
        .file = file,
        .first = first * signal->samples_per_frame + signal->offset_bytes,
        .end = end * signal->samples_per_frame + signal->offset_bytes,
        .sink = sink,
        .data = data,
    };
    run(&stream);
    return stream.reached >= stream.end && !stream.is_damaged;
}
