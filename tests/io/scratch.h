/* Small files for the readers' tests. */
#pragma once

#include "support/support.h"

/* Writes `text` into the test's scratch folder. The caller frees the path. */
static inline char *scratch_file(const char *name, const char *text)
{
    char *path = qtl_test_scratch(name);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}
