/* An enum's words, from an array of QtlChoice: a name for files, and a label for people. */
#pragma once

#include "core/settings.h"

/* Defines prefix_name() and prefix_label(). */
#define QTL_DEFINE_WORDS(Type, prefix, words)                                                      \
    const char *prefix##_name(Type value)                                                          \
    {                                                                                              \
        return (words)[value].name;                                                                \
    }                                                                                              \
    const char *prefix##_label(Type value)                                                         \
    {                                                                                              \
        return _((words)[value].label);                                                            \
    }

/* The value with this name in any case, or else `n_words`. */
static inline size_t qtl_words_find(const QtlChoice *words, size_t n_words, const char *name)
{
    size_t value = 0;
    while (value < n_words && g_ascii_strcasecmp(name, words[value].name) != 0)
        value++;
    return value;
}
