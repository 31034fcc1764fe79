/* How far a result can be believed, and why. */
#pragma once

#include "core/lag/placement.h"
#include "core/shared.h"

typedef enum { QTL_GRADE_OK, QTL_GRADE_DOUBTFUL, QTL_GRADE_UNUSABLE } QtlGrade;

typedef enum { QTL_METHOD_PUBLISHED, QTL_METHOD_WHOLE_TEST, QTL_N_METHODS } QtlMethod;

typedef struct {
    const char *code; /* static text, such as "short-recovery" */
    char *message;    /* translated: what is wrong, and what to do */
    QtlSpan span;     /* where to look; not set when it is about no one place */
    QtlGrade grade;   /* QTL_GRADE_OK is a note that leaves the verdict alone */
} QtlFinding;

typedef struct {
    QtlGrade grade;   /* unusable exactly when neither published lag can be given */
    GArray *findings; /* of QtlFinding, the gravest first */
    bool has_basis[QTL_N_METHODS][QTL_N_RAMPS];
} QtlVerdict;

/* For the stages that build one: it starts with no findings and a basis for every lag. */
QtlVerdict *qtl_verdict_new(void);
void qtl_verdict_add(QtlVerdict *verdict, const char *code, QtlGrade grade, QtlSpan span,
                     const char *format, ...) G_GNUC_PRINTF(5, 6);
void qtl_verdict_withhold(QtlVerdict *verdict, QtlMethod method);

/* Sets the grade and orders the findings. */
void qtl_verdict_conclude(QtlVerdict *verdict);

QTL_DECLARE_SHARED(QtlVerdict, qtl_verdict)

static inline const QtlFinding *qtl_verdict_finding(const QtlVerdict *verdict, size_t index)
{
    return &g_array_index(verdict->findings, QtlFinding, index);
}

/* The first finding with this code, or NULL. */
const QtlFinding *qtl_verdict_find(const QtlVerdict *verdict, const char *code);

/* The word used in JSON, and the translated word shown to people. */
const char *qtl_grade_name(QtlGrade value);
const char *qtl_grade_label(QtlGrade value);
