#include "core/fail.h"
#include "core/format.h"
#include "io/read/wfdb/annotations.h"
#include "io/write/wfdb-writer.h"

#define LONGEST_STEP 1023
#define LATEST_TICK 1e13

enum { NUM_OF_QRS = 1, NUM_OF_T_WAVE = 2 };

typedef struct {
    GByteArray *bytes;
    double rate_hz;
    int64_t sample;
    int num;
} Writer;

static void put_word(Writer *writer, uint32_t word)
{
    const uint8_t bytes[] = {word & 0xFF, word >> 8 & 0xFF};
    g_byte_array_append(writer->bytes, bytes, 2);
}

static void put_text(Writer *writer, const char *prefix, const char *value)
{
    g_autofree char *text = g_strconcat(prefix, value, NULL);
    const guint length = strlen(text);
    put_word(writer, QTL_ANNOTATION_TEXT << 10 | length);
    g_byte_array_append(writer->bytes, (const uint8_t *)text, length + length % 2);
}

/* WFDB wants marks in order of time, so none is put before the one written last. */
static void put_mark(Writer *writer, int code, double time_s, int num)
{
    const double tick = time_s * writer->rate_hz;
    if (!(fabs(tick) < LATEST_TICK))
        return;
    int64_t step = MAX(0, llround(tick) - writer->sample);
    writer->sample += step;
    while (step > LONGEST_STEP) {
        const uint32_t skip = (uint32_t)MIN(step, INT32_MAX);
        put_word(writer, QTL_ANNOTATION_SKIP << 10);
        put_word(writer, skip >> 16);
        put_word(writer, skip);
        step -= skip;
    }
    put_word(writer, (uint32_t)code << 10 | (uint32_t)step);
    if (num != writer->num)
        put_word(writer, QTL_ANNOTATION_NUM << 10 | num);
    writer->num = num;
}

static void put_beat(Writer *writer, const QtlBeat *beat, double next_s)
{
    put_mark(writer, QTL_ANNOTATION_ONSET, beat->qrs_onset_s, NUM_OF_QRS);
    put_mark(writer,
             beat->status == QTL_BEAT_ECTOPIC ? QTL_ANNOTATION_UNCLASSIFIED : QTL_ANNOTATION_NORMAL,
             beat->time_s, NUM_OF_QRS);
    if (beat->status != QTL_BEAT_OK)
        put_text(writer, QTL_ANNOTATION_STATUS_NOTE, qtl_beat_status_name(beat->status));
    /* A mark past the start of the next beat would be read as that beat's. */
    if (beat->t_peak_s <= next_s && !(beat->t_peak_s > beat->t_end_s))
        put_mark(writer, QTL_ANNOTATION_T_PEAK, beat->t_peak_s, NUM_OF_T_WAVE);
    if (beat->t_end_s <= next_s)
        put_mark(writer, QTL_ANNOTATION_END, beat->t_end_s, NUM_OF_T_WAVE);
}

/* Ours state their clock first, and tell QRS marks from T marks by `num`. */
static QtlHolding judge(const QtlReplacement *file)
{
    const size_t clock_length = 2 * sizeof(uint16_t) + strlen(QTL_ANNOTATION_CLOCK_NOTE);
    g_autoptr(QtlAnnotations) old =
        qtl_slice_length(file->old) > clock_length &&
                memcmp(file->old.start, file->next.start, clock_length) == 0
            ? qtl_read_annotations(file->path, NAN, NULL)
            : NULL;
    for (size_t i = 0; old != NULL && i < old->marks->len; i++) {
        const QtlAnnotation *mark = qtl_annotations_at(old, i);
        const char symbol = qtl_annotation_symbol(mark->code);
        const int num = strchr("(NQ", symbol) != NULL  ? NUM_OF_QRS
                        : strchr("t)", symbol) != NULL ? NUM_OF_T_WAVE
                                                       : -1;
        if (mark->num != num && (i > 0 || mark->code != QTL_ANNOTATION_NOTE))
            return QTL_HOLDS_WORK;
    }
    return old != NULL ? QTL_HOLDS_OUTPUT : QTL_HOLDS_OTHER;
}

static const QtlOutputKind marks_output = {"marks", N_("a file of marks"), .judge = judge};

bool qtl_write_wave_marks(const QtlBeats *beats, double rate_hz, const QtlTarget *target,
                          GError **error)
{
    if (!(rate_hz > 0) || isinf(rate_hz))
        return qtl_fail_with(error, QTL_ERROR_UNWRITABLE,
                             _("Annotations cannot be written without a sampling rate."));
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    Writer writer = {.bytes = bytes, .rate_hz = rate_hz};
    put_mark(&writer, QTL_ANNOTATION_NOTE, 0, 0);
    put_text(&writer, QTL_ANNOTATION_CLOCK_NOTE, qtl_format_plain("%.12g", rate_hz).text);
    for (size_t i = 0; i < beats->len; i++) {
        const QtlBeat *beat = qtl_beats_at(beats, i);
        put_beat(&writer, beat,
                 i + 1 < beats->len ? fmin(beat[1].qrs_onset_s, beat[1].time_s) : INFINITY);
    }
    put_word(&writer, 0);
    const char *data = (const char *)bytes->data;
    return qtl_output_write(target, &marks_output, (QtlSlice){data, data + bytes->len}, error);
}
