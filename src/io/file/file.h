/* A file's bytes, and the little-endian numbers in them. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/* Large files are mapped, so only the parts that are looked at take memory. Anything but a
 * regular file is refused, because a pipe or a device could block or never end. */
GBytes *qtl_file_bytes(const char *path, GError **error);

typedef struct {
    ino_t inode;
    off_t size;
    struct timespec modified;
    unsigned n_faults;
} QtlFileState;

/* What a reader makes of a file that was cut short or rewritten under it is worthless, its error
 * included. So it takes the state before, and checks it after, on the same thread. A file may grow.
 */
QtlFileState qtl_file_state(const char *path);
bool qtl_file_check_intact(const char *path, QtlFileState before, GError **error);

/* Whether both exist and are one file, by whatever names. */
bool qtl_is_same_file(const char *a, const char *b);

/* Absolute and with links resolved, since ".." from a linked folder leads elsewhere than it reads.
 */
char *qtl_real_folder_of(const char *path);

/* The text of an extended attribute, or NULL. */
char *qtl_file_attribute(const char *path, const char *name);

/* The path of the file `name` in the folder of `path`. Folders in `name` are dropped, so that a
 * header cannot point elsewhere. Where only another letter case exists, that is returned. */
char *qtl_file_beside(const char *path, const char *name);

/* In place; returns `path`. The dot that starts a hidden file's name begins no ending. */
char *qtl_cut_ending(char *path);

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
