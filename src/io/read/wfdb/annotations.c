/* The file is 16-bit words with a code in the top 6 bits and a time step, or the value of a
 * modifier, in the low 10. A zero word ends it. */
#include "io/read/wfdb/annotations.h"

#include "core/fail.h"
#include "io/file/file.h"
#include "io/read/wfdb/wfdb-header.h"

#include <math.h>

#define LARGEST_FILE (64 << 20)
#define LAST_MARK_CODE 49

char qtl_annotation_symbol(int code)
{
    static const char symbols[] = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";
    return code > 0 && code < (int)strlen(symbols) ? symbols[code] : ' ';
}

bool qtl_annotation_is_beat(int code)
{
    return strchr("NLRaVFJASEj/QB?enfr", qtl_annotation_symbol(code)) != NULL;
}

/* Other text is dropped: it can identify the patient. */
static void read_text(QtlAnnotations *annotations, const uint8_t *bytes, size_t size)
{
    GArray *marks = annotations->marks;
    if (marks->len == 0)
        return;
    QtlAnnotation *mark = &g_array_index(marks, QtlAnnotation, marks->len - 1);
    g_autofree char *text = g_strndup((const char *)bytes, size);
    if (g_str_has_prefix(text, QTL_ANNOTATION_STATUS_NOTE))
        qtl_beat_status_from_name(text + strlen(QTL_ANNOTATION_STATUS_NOTE), &mark->status);
    if (mark->code != QTL_ANNOTATION_NOTE || mark->sample != 0)
        return;
    if (g_str_has_prefix(text, QTL_ANNOTATION_CLOCK_NOTE)) {
        const double rate_hz = g_ascii_strtod(text + strlen(QTL_ANNOTATION_CLOCK_NOTE), NULL);
        annotations->rate_hz = rate_hz > 1e-3 && rate_hz < 1e10 ? rate_hz : NAN;
    }
    /* Notes at time 0 describe the file, and are not marks. */
    g_array_set_size(marks, marks->len - 1);
}

static void modify_last(GArray *marks, int code, int value)
{
    if (marks->len == 0)
        return;
    QtlAnnotation *mark = &g_array_index(marks, QtlAnnotation, marks->len - 1);
    *(code == QTL_ANNOTATION_NUM       ? &mark->num
      : code == QTL_ANNOTATION_CHANNEL ? &mark->channel
                                       : &mark->subtype) = value;
}

/* Returns whether the closing word was reached. */
static bool parse(const uint8_t *bytes, size_t size, QtlAnnotations *annotations)
{
    QtlAnnotation next = {.status = QTL_BEAT_OK};
    for (size_t at = 0; at + 2 <= size;) {
        const uint32_t word = qtl_uint16_at(bytes + at);
        const int code = (int)(word >> 10);
        const uint32_t low = word & 0x3FF;
        const size_t n_extra = code == QTL_ANNOTATION_SKIP   ? 4
                               : code == QTL_ANNOTATION_TEXT ? low + low % 2
                                                             : 0;
        at += 2;
        /* Undefined codes give away a file of another kind. */
        if (word == 0 || at + n_extra > size ||
            (code > LAST_MARK_CODE && code < QTL_ANNOTATION_SKIP))
            return word == 0;
        if (code == QTL_ANNOTATION_SKIP) {
            next.sample += qtl_signed_bits(
                qtl_uint16_at(bytes + at) << 16 | qtl_uint16_at(bytes + at + 2), 32);
        } else if (code == QTL_ANNOTATION_TEXT) {
            read_text(annotations, bytes + at, low);
        } else if (code == QTL_ANNOTATION_NUM) {
            modify_last(annotations->marks, code, next.num = qtl_signed_bits(low, 8));
        } else if (code == QTL_ANNOTATION_CHANNEL) {
            modify_last(annotations->marks, code, next.channel = (int)(low & 0xFF));
        } else if (code == QTL_ANNOTATION_SUBTYPE) {
            modify_last(annotations->marks, code, qtl_signed_bits(low, 8));
        } else {
            next.sample += low;
            next.code = code;
            if (code != 0)
                g_array_append_val(annotations->marks, next);
        }
        at += n_extra;
    }
    return false;
}

static double rate_of_header_beside(const char *path)
{
    g_autofree char *header_path = qtl_file_with_ending(path, ".hea");
    g_autoptr(QtlWfdbHeader) header = qtl_wfdb_header_read(header_path, NULL);
    return header != NULL && header->frame_rate_hz > 1e-3 ? header->frame_rate_hz : NAN;
}

QtlAnnotations *qtl_read_annotations(const char *path, double fallback_rate_hz, GError **error)
{
    const QtlFileState before = qtl_file_state(path);
    g_autoptr(GBytes) bytes = qtl_file_bytes(path, error);
    if (bytes == NULL)
        return NULL;
    g_autoptr(QtlAnnotations) annotations = g_new(QtlAnnotations, 1);
    *annotations = (QtlAnnotations){NAN, g_array_new(FALSE, FALSE, sizeof(QtlAnnotation))};
    size_t size = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &size);
    if (size > LARGEST_FILE || !parse(data, size, annotations)) {
        g_autofree char *name = g_filename_display_basename(path);
        qtl_fail(error, _("“%s” is not a WFDB annotation file, or it is cut short."), name);
        return NULL;
    }
    if (!qtl_file_check_intact(path, before, error))
        return NULL;
    if (isnan(annotations->rate_hz))
        annotations->rate_hz = rate_of_header_beside(path);
    if (isnan(annotations->rate_hz) && fallback_rate_hz > 0)
        annotations->rate_hz = fallback_rate_hz;
    for (size_t i = 0; i < annotations->marks->len; i++) {
        QtlAnnotation *mark = &g_array_index(annotations->marks, QtlAnnotation, i);
        mark->time_s = (double)mark->sample / annotations->rate_hz;
    }
    return g_steal_pointer(&annotations);
}

void qtl_annotations_free(QtlAnnotations *annotations)
{
    if (annotations == NULL)
        return;
    g_array_unref(annotations->marks);
    g_free(annotations);
}
