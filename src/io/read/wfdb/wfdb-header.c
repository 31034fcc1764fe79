/* Record line:  name[/segments] signals [rate[/counter] [frames [time [date]]]]
 * Signal line:  file format[xN][:skew][+offset] gain[(baseline)][/unit] bits zero first sum block
 * name Segment line: name frames Comments, the time and the date are never read: they can identify
 * the patient. */
#include "io/read/wfdb/wfdb-header.h"

#include "io/file/file.h"
#include "io/read/reading.h"

#define LARGEST_HEADER (8 << 20)
#define MOST_HEADERS_SEARCHED 2000
#define MOST_SEGMENTS 100000
#define MOST_SAMPLES_PER_FRAME 10000

/* Small enough that sums and products with the two limits above fit in 64 bits. */
#define LARGEST_COUNT INT64_C(5000000000)

/* The next line that is not blank or a comment; NULL at the end. */
static char *take_line(QtlSlice *text, size_t *number)
{
    while (text->start < text->end) {
        const QtlSlice line = qtl_slice_trim(qtl_slice_take_line(text));
        ++*number;
        if (line.start < line.end && *line.start != '#')
            return g_strndup(line.start, qtl_slice_length(line));
    }
    return NULL;
}

/* Cuts the next blank-separated word off `*line`, in place; "" at the end. */
static char *take_word(char **line)
{
    char *word = *line + strspn(*line, " \t");
    *line = word + strcspn(word, " \t");
    if (**line != '\0')
        *(*line)++ = '\0';
    return word;
}

static bool take_integer(char **at, int64_t least, int64_t most, int64_t *value)
{
    const char *start = *at;
    const int64_t parsed = g_ascii_strtoll(start, at, 10);
    if (*at == start || parsed < least || parsed > most)
        return false;
    *value = parsed;
    return true;
}

static bool is_integer(char *word, int64_t least, int64_t most, int64_t *value)
{
    int64_t parsed = 0;
    if (!take_integer(&word, least, most, &parsed) || *word != '\0')
        return false;
    *value = parsed;
    return true;
}

/* A header written under a locale may have a decimal comma. */
static bool take_real(char **at, double *value)
{
    const char *start = g_strdelimit(*at, ",", '.');
    *value = g_ascii_strtod(start, at);
    return *at != start && isfinite(*value);
}

/* The parsers of a line return the name of the field at fault, or NULL. */
static const char *parse_record_line(char *line, QtlWfdbHeader *header, int64_t *n_signals,
                                     int64_t *n_segments)
{
    char *slash = strrchr(take_word(&line), '/');
    if (slash != NULL && g_ascii_isdigit(slash[1]) &&
        !is_integer(slash + 1, 1, MOST_SEGMENTS, n_segments))
        return _("number of segments");
    if (!is_integer(take_word(&line), 0, INT64_MAX, n_signals))
        return _("number of signals");

    char *rate = take_word(&line);
    header->frame_rate_hz = NAN;
    if (*rate != '\0' && (!take_real(&rate, &header->frame_rate_hz) || header->frame_rate_hz <= 0 ||
                          (*rate != '\0' && *rate != '/')))
        return _("sampling rate");

    char *length = take_word(&line);
    if (*length != '\0' && strchr(length, ':') == NULL &&
        !is_integer(length, 0, INT64_MAX, &header->n_frames))
        return _("number of samples");
    return NULL;
}

static bool parse_format(char *word, QtlWfdbSignal *signal)
{
    int64_t format = 0;
    bool ok = take_integer(&word, 0, 999, &format);
    signal->format = (int)format;
    signal->samples_per_frame = 1;
    while (ok && *word != '\0') {
        const char mark = *word++;
        if (mark == 'x')
            ok = take_integer(&word, 1, MOST_SAMPLES_PER_FRAME, &signal->samples_per_frame);
        else if (mark == ':')
            ok = take_integer(&word, 0, LARGEST_COUNT, &signal->skew_frames);
        else
            ok = mark == '+' && take_integer(&word, 0, LARGEST_COUNT, &signal->offset_bytes);
    }
    return ok;
}

static bool parse_gain(char *word, QtlWfdbSignal *signal, bool *has_baseline)
{
    const char *slash = strchr(word, '/');
    signal->unit = qtl_text_label(qtl_slice_of(slash != NULL ? slash + 1 : "mV"));
    if (*word == '\0')
        return true;
    if (!take_real(&word, &signal->gain))
        return false;
    *has_baseline = *word == '(';
    if (*has_baseline) {
        word++;
        if (!take_integer(&word, -LARGEST_COUNT, LARGEST_COUNT, &signal->baseline) ||
            *word++ != ')')
            return false;
    }
    return *word == '\0' || *word == '/';
}

static const char *parse_signal_line(char *line, QtlWfdbSignal *signal)
{
    signal->file = g_strdup(take_word(&line));
    if (!parse_format(take_word(&line), signal))
        return _("sample format");
    bool has_baseline = false;
    if (!parse_gain(take_word(&line), signal, &has_baseline))
        return _("gain");

    /* The name may follow early, where a writer left out the numbers that it did not know. */
    enum { BITS, ZERO, FIRST, CHECKSUM, BLOCK, N_FIELDS };
    int64_t fields[N_FIELDS] = {0};
    int n_fields = 0;
    for (; n_fields < N_FIELDS; n_fields++) {
        char *at = line;
        const int64_t limit = n_fields == CHECKSUM ? INT64_MAX : LARGEST_COUNT;
        if (!take_integer(&at, -limit, limit, &fields[n_fields]) ||
            (*at != '\0' && !g_ascii_isspace(*at)))
            break;
        line = at;
    }
    if (!has_baseline)
        signal->baseline = fields[ZERO];
    signal->first_value = fields[n_fields > FIRST ? FIRST : ZERO];
    signal->has_checksum = n_fields > CHECKSUM;
    signal->checksum = fields[CHECKSUM];
    signal->name = qtl_text_label(qtl_slice_of(line));
    return NULL;
}

static void clear_signal(void *data)
{
    QtlWfdbSignal *signal = data;
    g_free(signal->file);
    g_free(signal->unit);
    g_free(signal->name);
}

static void clear_segment(void *data)
{
    g_free(((QtlWfdbSegment *)data)->name);
}

static const char *add_line(char *line, bool is_segment, QtlWfdbHeader *header)
{
    if (is_segment) {
        QtlWfdbSegment segment = {.name = g_strdup(take_word(&line))};
        const bool ok = is_integer(take_word(&line), 0, LARGEST_COUNT, &segment.n_frames);
        g_array_append_val(header->segments, segment);
        return ok ? NULL : _("number of samples");
    }
    QtlWfdbSignal signal = {0};
    const char *fault = parse_signal_line(line, &signal);
    g_array_append_val(header->signals, signal);
    return fault;
}

static bool parse(QtlSlice text, const char *name, QtlWfdbHeader *header, GError **error)
{
    size_t number = 0;
    int64_t n_signals = 0;
    int64_t n_segments = 0;
    g_autofree char *record_line = take_line(&text, &number);
    if (record_line == NULL)
        return qtl_fail(error, _("The WFDB header “%s” is empty."), name);
    const char *fault = parse_record_line(record_line, header, &n_signals, &n_segments);
    if (fault == NULL && !qtl_check_channel_count(n_signals, error))
        return false;

    const int64_t n_lines = n_segments > 0 ? n_segments : n_signals;
    for (int64_t i = 0; fault == NULL && i < n_lines; i++) {
        g_autofree char *line = take_line(&text, &number);
        if (line == NULL)
            return qtl_fail(error,
                            _("The WFDB header “%s” is cut short: it announces %d signals or "
                              "segments, and describes %d."),
                            name, (int)n_lines, (int)i);
        fault = add_line(line, n_segments > 0, header);
    }
    if (fault != NULL)
        return qtl_fail(error, _("Line %zu of the WFDB header “%s” has no valid %s."), number, name,
                        fault);
    return true;
}

QtlWfdbHeader *qtl_wfdb_header_read(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = qtl_file_bytes(path, error);
    if (bytes == NULL)
        return NULL;
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GBytes) text =
        g_bytes_get_size(bytes) <= LARGEST_HEADER ? qtl_text_decode(bytes, NULL) : NULL;
    if (text == NULL) {
        qtl_fail(error, _("“%s” is not a WFDB header, which is a short text file."), name);
        return NULL;
    }
    g_autoptr(QtlWfdbHeader) header = g_new0(QtlWfdbHeader, 1);
    header->signals = g_array_new(FALSE, FALSE, sizeof(QtlWfdbSignal));
    header->segments = g_array_new(FALSE, FALSE, sizeof(QtlWfdbSegment));
    g_array_set_clear_func(header->signals, clear_signal);
    g_array_set_clear_func(header->segments, clear_segment);
    return parse(qtl_slice_of_bytes(text), name, header, error) ? g_steal_pointer(&header) : NULL;
}

void qtl_wfdb_header_free(QtlWfdbHeader *header)
{
    if (header == NULL)
        return;
    g_array_unref(header->signals);
    g_array_unref(header->segments);
    g_free(header);
}

bool qtl_wfdb_header_matches(QtlSlice text)
{
    size_t number = 0;
    int64_t n_signals = 0;
    int64_t n_segments = 0;
    QtlWfdbHeader header = {0};
    g_autofree char *first = take_line(&text, &number);
    g_autofree char *second = take_line(&text, &number);
    if (second == NULL || parse_record_line(first, &header, &n_signals, &n_segments) != NULL)
        return false;

    char *rest = second;
    const char *file = take_word(&rest);
    int64_t n_frames = 0;
    if (n_segments > 0)
        return strchr(first, '/') == strrchr(first, '/') && /* a date has two */
               is_integer(take_word(&rest), 0, INT64_MAX, &n_frames);
    /* A table of numbers can look much the same, but has no file name. */
    const char *dot = strrchr(file, '.');
    QtlWfdbSignal signal = {0};
    return dot != NULL && g_ascii_isalpha(dot[1]) && parse_format(take_word(&rest), &signal);
}

bool qtl_wfdb_header_names(const char *header_path, const char *path)
{
    g_autoptr(QtlWfdbHeader) header = qtl_wfdb_header_read(header_path, NULL);
    if (header == NULL)
        return false;
    g_autofree char *name = g_path_get_basename(path);
    bool is_named = false;
    for (size_t i = 0; i < header->signals->len; i++)
        is_named |= g_ascii_strcasecmp(qtl_wfdb_signal(header, i)->file, name) == 0;
    return is_named;
}

char *qtl_wfdb_find_header(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    char *found = NULL;
    for (int n_searched = 0; listing != NULL && n_searched < MOST_HEADERS_SEARCHED;) {
        const char *name = g_dir_read_name(listing);
        if (name == NULL)
            break;
        if (!qtl_file_has_ending(name, ".hea"))
            continue;
        n_searched++;
        g_autofree char *header_path = qtl_file_beside(path, name);
        if ((found == NULL || strcmp(header_path, found) < 0) &&
            qtl_wfdb_header_names(header_path, path)) {
            g_free(found);
            found = g_steal_pointer(&header_path);
        }
    }
    return found;
}
