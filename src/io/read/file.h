/* A file's bytes, and the little-endian numbers in them. */
#pragma once

#include <glib.h>
#include <stdint.h>

/* Large files are mapped, so only the parts that are looked at take memory. Anything but a
 * regular file is refused, because a pipe or a device could block or never end. */
GBytes *qtl_file_bytes(const char *path, GError **error);

/* The path of the file `name` in the folder of `path`. Folders in `name` are dropped, so that a
 * header cannot point elsewhere. Where only another letter case exists, that is returned. */
char *qtl_file_beside(const char *path, const char *name);

/* The path of the file that differs from `path` only by having `ending`, such as ".hea". */
char *qtl_file_with_ending(const char *path, const char *ending);

/* Whether `path` ends in `ending`, in any letter case. */
gboolean qtl_file_has_ending(const char *path, const char *ending);

static inline uint32_t qtl_uint16_at(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8;
}

static inline uint32_t qtl_uint32_at(const uint8_t *bytes)
{
    return qtl_uint16_at(bytes) | qtl_uint16_at(bytes + 2) << 16;
}

/* The low `bits` bits of `value`, read as two's complement. */
static inline int32_t qtl_signed_bits(uint32_t value, int bits)
{
    const int64_t sign = INT64_C(1) << (bits - 1);
    return (int32_t)(((value & (2 * sign - 1)) ^ sign) - sign);
}

static inline int32_t qtl_int16_at(const uint8_t *bytes)
{
    return qtl_signed_bits(qtl_uint16_at(bytes), 16);
}

static inline int32_t qtl_int24_at(const uint8_t *bytes)
{
    return qtl_signed_bits(qtl_uint16_at(bytes) | (uint32_t)bytes[2] << 16, 24);
}
