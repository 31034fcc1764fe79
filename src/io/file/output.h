/* The one rule for every writer: it may replace an earlier output of its own kind that holds no
 * human work. Anything else needs force, and an input is never replaced. */
#pragma once

#include "core/core.h"
#include "io/file/text.h"

/* Where to write, and on what terms. Everything is borrowed. */
typedef struct {
    const char *path;
    bool is_forced;          /* the user has agreed to replace whatever is there */
    bool is_own_work;        /* a person's, and not a command's output: it gets no seal */
    const GPtrArray *inputs; /* of paths; may be NULL */
    const char *base_digest; /* of the file as it was when the writer read it; may be NULL */
} QtlTarget;

/* A file that is in the way. */
typedef struct {
    const char *path;
    QtlSlice old;
    QtlSlice next;  /* what would replace it */
    bool is_sealed; /* it is, to the byte, what a writer of this kind left */
    bool is_base;   /* it is, to the byte, what the writer read and builds on */
} QtlReplacement;

typedef enum {
    QTL_HOLDS_OUTPUT, /* of this kind, and nothing more */
    QTL_HOLDS_OTHER,
    QTL_HOLDS_WORK,
    QTL_HOLDS_NEWER, /* what only a later qtlag understands */
} QtlHolding;

typedef struct {
    const char *name;  /* stored in seals, so it never changes */
    const char *label; /* untranslated, with its article */
    /* Seals are lost in copying, and the first release set none, so content has to tell as well. */
    QtlHolding (*judge)(const QtlReplacement *file);
    bool can_carry_work; /* as written; a seal then settles nothing */
} QtlOutputKind;

/* Both fail with QTL_ERROR_IN_THE_WAY where force would help, else QTL_ERROR_UNWRITABLE. The check
 * alone is for refusing before long work, and needs only as much of `next` as the judge does. */
bool qtl_output_check(const QtlTarget *target, const QtlOutputKind *kind, QtlSlice next,
                      GError **error);
bool qtl_output_write(const QtlTarget *target, const QtlOutputKind *kind, QtlSlice next,
                      GError **error);

/* The same terms for another file. */
static inline QtlTarget qtl_target_at(const QtlTarget *terms, const char *path)
{
    return (QtlTarget){.path = path, .is_forced = terms->is_forced, .inputs = terms->inputs};
}

/* Tells whether bytes have changed; it is no defence against forgery. */
char *qtl_digest_of(QtlSlice bytes);

/* A judge for CSV with fixed headings. */
QtlHolding qtl_judge_table(const QtlReplacement *file);

/* One for JSON that opens with "format" and "version", and is told by the key after those. */
QtlHolding qtl_judge_json(const QtlReplacement *file);

/* Whether every row has as many cells as the first and ends in a bare LF, as qtlag writes them. */
bool qtl_csv_is_regular(QtlSlice text);
