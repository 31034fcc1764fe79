#include "io/review/review-limits.h"

#include "core/core.h"

#include <string.h>

/* A day of imported marks takes about 25 MB. */
#define MOST_MEGABYTES 128
/* Of a text, or of a list of anything but beats. */
#define LARGEST_VALUE_MEGABYTES 16
/* Two days at 170 bpm, and as many imported beats as the largest review has room for. */
#define MOST_BEATS 500000
#define MOST_VALUES 6000000
#define MOST_ENTRIES 100000
/* json-glib's parser recurses without a limit. */
#define MOST_DEPTH 32

typedef struct {
    QtlSlice key;
    size_t n_entries, most_entries;
    const char *last_byte; /* that it may reach */
} Container;

/* The closing quote of the string that starts at `at`, or NULL. Stops at `end`. */
static const char *string_end(const char *at, const char *end)
{
    for (; at < end && *at != '"'; at++)
        if (*at == '\0' ||
            (*at == '\\' && (++at == end || *at == '\0' || strchr("\"\\/bfnrtu", *at) == NULL)))
            return NULL;
    return at;
}

static const char *value_limit(QtlSlice rest)
{
    return rest.start + MIN(rest.end - rest.start, LARGEST_VALUE_MEGABYTES << 20);
}

static char *too_long(void)
{
    return g_strdup_printf(_("a text or list is longer than the limit of %d MB"),
                           LARGEST_VALUE_MEGABYTES);
}

/* `rest` starts at its bracket. */
static Container container_under(QtlSlice key, QtlSlice rest)
{
    const bool is_list = *rest.start == '[';
    if (is_list && (qtl_slice_is(key, "beats") || qtl_slice_is(key, "imported")))
        return (Container){key, 1, MOST_BEATS, rest.end};
    return (Container){key, 1, MOST_ENTRIES, is_list ? value_limit(rest) : rest.end};
}

static char *too_many(const Container *container)
{
    g_autofree char *key = qtl_text_label(container->key);
    return g_strdup_printf(_("“%s” has more than the limit of %zu entries"), key,
                           container->most_entries);
}

static char *not_json(bool *is_json)
{
    *is_json = false;
    return g_strdup(_("it is not JSON"));
}

/* Also refuses what json-glib takes beyond JSON: comments, single quotes, octal escapes and bare
 * words, behind which brackets could hide from this count, and more values than one, which it
 * leaks. */
char *qtl_review_text_fault(QtlSlice text, bool *is_json)
{
    *is_json = true;
    if (qtl_slice_length(text) > (size_t)MOST_MEGABYTES << 20)
        return g_strdup_printf(_("the limit is %d MB"), MOST_MEGABYTES);
    Container open[MOST_DEPTH + 1] = {0};
    int depth = 0;
    size_t n_values = 0;
    QtlSlice key = qtl_slice_of("");
    for (const char *at = text.start; at < text.end; at++) {
        const char c = *at;
        if (c == ' ' || c == '\n' || c == '\r' || c == '\t')
            continue;
        if (c == '\0' || (depth == 0 && n_values > 0) ||
            strchr(depth == 0 ? "{[" : "\"{}[],:+-.0123456789Eaeflnrstu", c) == NULL)
            return not_json(is_json);
        if (c == '"') {
            const char *limit = value_limit((QtlSlice){at, text.end});
            key = (QtlSlice){at + 1, string_end(at + 1, limit)};
            if (key.end == NULL || key.end == text.end)
                return not_json(is_json);
            if (key.end == limit)
                return too_long();
            at = key.end;
        } else if (c == '{' || c == '[') {
            if (depth == MOST_DEPTH)
                return not_json(is_json);
            open[++depth] = container_under(key, (QtlSlice){at, text.end});
            key = qtl_slice_of("");
            n_values++;
        } else if (c == '}' || c == ']') {
            depth--;
        } else if (c == ',') {
            if (++open[depth].n_entries > open[depth].most_entries)
                return too_many(&open[depth]);
            if (at > open[depth].last_byte)
                return too_long();
            n_values++;
        }
        if (n_values > MOST_VALUES)
            return g_strdup_printf(_("it has more than the limit of %d million values"),
                                   MOST_VALUES / 1000000);
    }
    return NULL;
}
