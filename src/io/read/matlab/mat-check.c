/* Version 5 is a list of elements, each a type, a size and its bytes. A matrix is an element made
 * of elements: flags, dimensions, name, and then data or further matrices. */
#include "io/read/matlab/mat-check.h"

#include "io/file/file.h"
#include "io/read/matlab/hdf5-check.h"

#include <gio/gio.h>
#include <matio.h>

#define V4_HEADER_BYTES 20
#define V5_HEADER_BYTES 128
#define TAG_BYTES 8
#define LONGEST_NAME 4096
#define MOST_DIMENSIONS 32
#define DEEPEST_NESTING 32
#define FIRST_INFLATED_BYTES 65536

typedef struct {
    const uint8_t *data;
    size_t size;
    bool is_big_endian;
    uint32_t type;
} Element;

static uint32_t word_at(const Element *element, size_t offset)
{
    const uint32_t word = qtl_uint32_at(element->data + offset);
    return element->is_big_endian ? GUINT32_SWAP_LE_BE(word) : word;
}

static void skip(Element *rest, size_t n_bytes)
{
    n_bytes = MIN(n_bytes, rest->size);
    rest->data += n_bytes;
    rest->size -= n_bytes;
}

/* Version 4 has no signature: a type, two sizes, a flag, and a name with its length. */
static bool starts_v4_matrix(const Element *rest)
{
    if (rest->size <= V4_HEADER_BYTES)
        return false;
    const uint32_t name_bytes = word_at(rest, 16);
    const uint8_t *name = rest->data + V4_HEADER_BYTES;
    return word_at(rest, 0) - 1000U * rest->is_big_endian <= 52 && word_at(rest, 12) <= 1 &&
           name_bytes >= 2 && name_bytes <= MIN(64, rest->size - V4_HEADER_BYTES) &&
           g_ascii_isalpha(name[0]) && name[name_bytes - 1] == 0;
}

static QtlMatVersion identify(GBytes *bytes, Element *file)
{
    *file = (Element){0};
    file->data = g_bytes_get_data(bytes, &file->size);
    if (file->size >= V5_HEADER_BYTES) {
        const uint8_t *mark = file->data + V5_HEADER_BYTES - 4;
        file->is_big_endian = memcmp(mark, "\1\0MI", 4) == 0;
        if (file->is_big_endian || memcmp(mark, "\0\1IM", 4) == 0)
            return QTL_MAT_5;
        if (memcmp(mark, "\0\2IM", 4) == 0)
            return QTL_MAT_7_3;
    }
    file->is_big_endian = !starts_v4_matrix(file);
    return starts_v4_matrix(file) ? QTL_MAT_4 : QTL_MAT_NONE;
}

QtlMatVersion qtl_mat_version(GBytes *bytes)
{
    Element file;
    return identify(bytes, &file);
}

static bool is_sound_v4(Element rest)
{
    static const int value_bytes[] = {8, 4, 4, 2, 2, 1};
    while (rest.size > 0) {
        if (!starts_v4_matrix(&rest) || word_at(&rest, 4) > rest.size ||
            word_at(&rest, 8) > rest.size)
            return false;
        const double n_values =
            (double)word_at(&rest, 4) * word_at(&rest, 8) * (1 + word_at(&rest, 12));
        const uint32_t precision = word_at(&rest, 0) % 1000 / 10;
        const double size =
            V4_HEADER_BYTES + word_at(&rest, 16) + n_values * value_bytes[precision];
        if (size > (double)rest.size)
            return false;
        skip(&rest, (size_t)size);
    }
    return true;
}

/* Up to four bytes may be packed into the tag. */
static bool take_element(Element *rest, Element *element)
{
    if (rest->size < TAG_BYTES)
        return false;
    const uint32_t first = word_at(rest, 0);
    const bool is_packed = first >> 16 != 0;
    *element = (Element){.data = rest->data + (is_packed ? 4 : TAG_BYTES),
                         .size = is_packed ? first >> 16 : word_at(rest, 4),
                         .is_big_endian = rest->is_big_endian,
                         .type = first & 0xFFFF};
    if (element->size > (is_packed ? 4 : rest->size - TAG_BYTES))
        return false;
    const size_t padding = element->type == MAT_T_COMPRESSED ? 0 : -element->size % 8;
    skip(rest, TAG_BYTES + (is_packed ? 0 : element->size + padding));
    return true;
}

/* The product of the dimensions; NAN where they are not valid. */
static double take_count(Element *rest)
{
    Element dimensions;
    if (!take_element(rest, &dimensions) || dimensions.type != MAT_T_INT32 || dimensions.size < 8 ||
        dimensions.size % 4 != 0 || dimensions.size > 4 * MOST_DIMENSIONS)
        return NAN;
    double count = 1;
    for (size_t at = 0; at < dimensions.size; at += 4)
        count *= word_at(&dimensions, at);
    return count;
}

static double take_field_count(Element *rest)
{
    Element width;
    Element names;
    if (!take_element(rest, &width) || width.size != 4 || width.data != rest->data - 4 ||
        !take_element(rest, &names) || word_at(&width, 0) > LONGEST_NAME)
        return NAN;
    return names.size > 0 ? (double)names.size / word_at(&width, 0) : 0;
}

static bool holds_values(Element rest, double count, bool is_text)
{
    Element values;
    if (!take_element(&rest, &values))
        return count == 0;
    const bool is_unicode = values.type >= MAT_T_UTF8 && values.type <= MAT_T_UTF32;
    if (is_text && (is_unicode || values.size == 0))
        return count <= (double)MAX(values.size, 1);
    return values.type <= MAT_T_UINT64 &&
           count * (double)Mat_SizeOf(values.type) == (double)values.size &&
           (count == 0 || values.size > 0);
}

static bool is_sound_matrix(Element rest, int depth)
{
    Element flags;
    Element part;
    if (rest.type != MAT_T_MATRIX || depth > DEEPEST_NESTING)
        return false;
    if (rest.size == 0)
        return true;
    if (!take_element(&rest, &flags) || flags.type != MAT_T_UINT32 || flags.size != 8)
        return false;
    const uint32_t class = word_at(&flags, 0) & 0xFF;
    if (class == MAT_C_OPAQUE) /* an object, such as a table, which matio passes over */
        return true;
    double count = take_count(&rest);
    if (!take_element(&rest, &part) || part.type != MAT_T_INT8 || part.size > LONGEST_NAME ||
        isnan(count) || class == MAT_C_EMPTY || class > MAT_C_OPAQUE)
        return false;
    if (class == MAT_C_OBJECT && !take_element(&rest, &part))
        return false;
    if (class == MAT_C_STRUCT || class == MAT_C_OBJECT) {
        const double n_fields = take_field_count(&rest);
        if (n_fields != floor(n_fields) || count > UINT32_MAX)
            return false;
        count *= n_fields;
    } else if (class == MAT_C_SPARSE) {
        while (take_element(&rest, &part))
            continue;
        return rest.size == 0;
    } else if (class != MAT_C_CELL && class != MAT_C_FUNCTION) {
        return holds_values(rest, count, class == MAT_C_CHAR);
    }
    size_t n_children = 0;
    for (; take_element(&rest, &part); n_children++) {
        if (!is_sound_matrix(part, depth + 1))
            return false;
    }
    return (double)n_children == count && rest.size == 0;
}

/* The buffer grows only with what really comes out. */
static bool is_sound_compressed(const Element *packed)
{
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    g_autofree uint8_t *buffer = NULL;
    Element rest = *packed;
    size_t room = 0;
    size_t size = 0;
    GConverterResult result = G_CONVERTER_CONVERTED;
    while (result == G_CONVERTER_CONVERTED) {
        if (size == room) {
            room = MAX(FIRST_INFLATED_BYTES, 2 * room);
            uint8_t *larger = size < UINT32_MAX ? g_try_realloc(buffer, room) : NULL;
            if (larger == NULL)
                return false;
            buffer = larger;
        }
        size_t n_read = 0;
        size_t n_written = 0;
        result = g_converter_convert(G_CONVERTER(zlib), rest.data, rest.size, buffer + size,
                                     MIN(room - size, G_MAXINT), G_CONVERTER_INPUT_AT_END, &n_read,
                                     &n_written, NULL);
        skip(&rest, n_read);
        size += n_written;
    }
    Element whole = {.data = buffer, .size = size, .is_big_endian = packed->is_big_endian};
    Element matrix;
    return result == G_CONVERTER_FINISHED && take_element(&whole, &matrix) &&
           is_sound_matrix(matrix, 0);
}

static bool is_sound_v5(Element rest)
{
    skip(&rest, V5_HEADER_BYTES);
    while (rest.size >= TAG_BYTES) {
        Element element;
        if (!take_element(&rest, &element) ||
            !(element.type == MAT_T_COMPRESSED
                  ? is_sound_compressed(&element)
                  : element.size % 8 == 0 && is_sound_matrix(element, 0)))
            return false;
    }
    return true;
}

bool qtl_mat_check(const QtlReading *reading, GError **error)
{
    Element file;
    const QtlMatVersion version = identify(reading->bytes, &file);
    if (version == QTL_MAT_7_3)
        return qtl_hdf5_check(reading->path, error);
    return (version == QTL_MAT_4 ? is_sound_v4(file) : is_sound_v5(file)) ||
           qtl_fail(error, _("The MATLAB file is damaged or cut short: it does not hold what its "
                             "variables announce."));
}
