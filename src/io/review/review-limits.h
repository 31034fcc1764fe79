/* What a review may hold. The parser takes 100 bytes and more for each value, so this is checked
 * before it runs. docs/formats.md states the limits. */
#pragma once

#include "io/file/text.h"

/* Why the text cannot be parsed as a review, for the caller to free; else NULL. `is_json` says
 * whether the fault is only that of size. */
char *qtl_review_text_fault(QtlSlice text, bool *is_json);
