/* A value that a user can set, as a row that describes one field of a struct. The analysis
 * settings, the teaching bench's knobs and the simulator's options are tables of these, which end
 * with a NULL name. Flags, controls and the keys of files all follow from them. */
#pragma once

#include "core/core.h"

typedef struct {
    const char *name;  /* NULL ends a list */
    const char *label; /* untranslated */
} QtlChoice;

typedef struct {
    const char *name;  /* in flags, actions and lesson files */
    const char *label; /* untranslated, like `help` and `unit` */
    const char *help;
    size_t offset;
    int stage; /* the first that a change makes stale, in the table's own enum */
    const char *unit;
    double minimum, maximum, step;
    double default_value;     /* NAN makes a number optional */
    const QtlChoice *choices; /* of an enum field; NULL for a double */
    const char *key;          /* in JSON */
    unsigned only_for;        /* bit i: it does something in case i of its table; 0 for all */
} QtlParameter;

const QtlParameter *qtl_parameter_find(const QtlParameter *table, const char *name);

/* `owner` is the struct that the table describes. A choice is read and written as its index. */
double qtl_parameter_get(const QtlParameter *parameter, const void *owner);
void qtl_parameter_set(const QtlParameter *parameter, void *owner, double value);

/* Checks the text against the choices or the range; the error lists what is allowed. */
bool qtl_parameter_parse(const QtlParameter *parameter, void *owner, const char *text,
                         GError **error);

/* "a, b, c" or "0.3 to 1". The caller frees it. */
char *qtl_parameter_describe_values(const QtlParameter *parameter);

/* Whether any of the table's parameters of `stage` differs. */
bool qtl_parameters_differ(const QtlParameter *table, const void *a, const void *b, int stage);

/* Reads a finite number with a decimal point, between the two limits. */
bool qtl_parse_number_within(const char *text, double least, double most, double *value);
