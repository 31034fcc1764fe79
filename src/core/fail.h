/* The usual way for a reader to give up. */
#pragma once

#include "core/core.h"

/* Sets QTL_ERROR_UNREADABLE with a printf-style message, and is false. A macro, so that static
 * analysis sees the value. */
#define qtl_fail(error, ...) qtl_fail_with(error, QTL_ERROR_UNREADABLE, __VA_ARGS__)
#define qtl_fail_with(error, code, ...) (g_set_error(error, QTL_ERROR, code, __VA_ARGS__), qtl_no())

static inline bool qtl_no(void)
{
    return false;
}
