#include "io/read/table/heading.h"

#include "io/read/channels.h"
#include "io/read/table/number.h"

#define LONGEST_OTHER_UNIT 8

QtlSlice qtl_unit_cell(QtlSlice cell)
{
    if (qtl_slice_length(cell) >= 2 && strchr("([", *cell.start) != NULL &&
        strchr(")]", cell.end[-1]) != NULL)
        return qtl_slice_trim((QtlSlice){cell.start + 1, cell.end - 1});
    return cell;
}

bool qtl_is_known_unit(QtlSlice unit)
{
    g_autofree char *text = qtl_text_label(unit);
    return !isnan(qtl_millivolts_per(text)) || !isnan(qtl_seconds_per(text)) ||
           strstr(text, "m:ss") != NULL;
}

/* "m V", from a program that turns headings into words. */
static bool is_spaced_voltage(const char *unit)
{
    return g_ascii_strcasecmp(unit, "m V") == 0 || g_ascii_strcasecmp(unit, "u V") == 0;
}

/* Where the unit starts in "name (unit)" or "name [unit]". What stands there may also be a lead,
 * as in "ECG (II)", or a remark. */
static char *bracketed_unit(char *text)
{
    const size_t length = strlen(text);
    if (length == 0 || strchr(")]", text[length - 1]) == NULL)
        return NULL;
    char *open = strrchr(text, text[length - 1] == ')' ? '(' : '[');
    if (open == NULL)
        return NULL;
    const QtlSlice inside = qtl_unit_cell(qtl_slice_of(open));
    g_autofree char *unit = qtl_text_label(inside);
    const bool is_unit = qtl_is_known_unit(inside) || is_spaced_voltage(unit) ||
                         (strlen(unit) <= LONGEST_OTHER_UNIT && strchr(unit, ' ') == NULL &&
                          !g_ascii_isdigit(*unit) && qtl_name_kind(unit) != QTL_NAME_ECG);
    return is_unit ? open : NULL;
}

/* The mark before the unit in "qt_ms", "QT/ms" or "QT in ms". "ECG V" and "A-S" are leads. */
static char *appended_unit(char *text)
{
    char *mark = NULL;
    for (char *at = text; *at != '\0'; at++) {
        if (strchr("_ /.-", *at) != NULL)
            mark = at;
    }
    if (mark == NULL || mark == text || !qtl_is_known_unit(qtl_slice_of(mark + 1)))
        return NULL;
    const bool is_lead = (g_ascii_strcasecmp(mark + 1, "V") == 0 && *mark != '/') ||
                         (mark == text + 1 && strchr("AE", g_ascii_toupper(*text)) != NULL);
    return is_lead ? NULL : mark;
}

QtlHeading qtl_heading_split(const char *heading)
{
    /* Full-width letters and brackets become plain ones. */
    g_autofree char *plain = g_utf8_normalize(heading, -1, G_NORMALIZE_ALL_COMPOSE);
    char *text = qtl_text_label(qtl_slice_of(plain != NULL ? plain : heading));
    char *open = bracketed_unit(text);
    char *cut = open != NULL ? open : appended_unit(text);
    if (cut == NULL)
        return (QtlHeading){text, g_strdup("")};
    char *unit =
        open != NULL ? qtl_text_label(qtl_unit_cell(qtl_slice_of(open))) : g_strdup(cut + 1);
    char *space = strchr(unit, ' ');
    if (space != NULL && is_spaced_voltage(unit))
        memmove(space, space + 1, strlen(space));
    while (cut > text && strchr("_ /,.", cut[-1]) != NULL)
        cut--;
    if (cut - text > 3 && g_ascii_strncasecmp(cut - 3, " in", 3) == 0)
        cut -= 3;
    *cut = '\0';
    return (QtlHeading){text, unit};
}

void qtl_heading_clear(QtlHeading *heading)
{
    g_free(heading->name);
    g_free(heading->unit);
}

char *qtl_heading_key(const char *text)
{
    g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_ALL_COMPOSE);
    GString *key = g_string_new(NULL);
    for (const char *at = composed; at != NULL && *at != '\0'; at = g_utf8_next_char(at)) {
        if (g_unichar_isalnum(g_utf8_get_char(at)))
            g_string_append_unichar(key, g_unichar_tolower(g_utf8_get_char(at)));
    }
    return g_string_free(key, FALSE);
}
