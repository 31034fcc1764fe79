/* Joins what each template's own mark says of QT with how much QT changes from one to the next. */
#pragma once

#include <stddef.h>

typedef struct {
    double time_s;
    double mark_s;   /* QT by the template's own T end */
    double weight;   /* of that mark: up to 1, and 0 where it is not trusted */
    double change_s; /* of QT up to the next template, by matching them; NAN where unknown */
    double change_error_s;

    double qt_s;      /* the result: NAN where no trusted mark is near enough */
    double carried_s; /* how long ago, or how far ahead, the nearest trusted mark is */
} QtlChainLink;

void qtl_solve_chain(QtlChainLink *links, size_t n);
