/* How far a result can be believed, and why. The verdict is on the recording and its marks, and on
 * whether the published lags exist. Each lag has a grade of its own, which takes whatever depends
 * on the lag's value: a verdict that did would bias any cohort that is filtered by it. */
#pragma once

#include "core/causes/fix.h"
#include "core/shared.h"

typedef enum { QTL_GRADE_OK, QTL_GRADE_DOUBTFUL, QTL_GRADE_UNUSABLE } QtlGrade;

typedef enum { QTL_METHOD_PUBLISHED, QTL_METHOD_WHOLE_TEST, QTL_N_METHODS } QtlMethod;

/* Pairs in the order of QtlRamp, and then the lag that has none. */
typedef enum {
    QTL_LAG_PUBLISHED, /* under the peak correction in use */
    QTL_LAG_WHOLE_TEST = QTL_LAG_PUBLISHED + QTL_N_RAMPS,
    QTL_LAG_OTHER = QTL_LAG_WHOLE_TEST + QTL_N_RAMPS, /* published, under the other correction */
    QTL_LAG_OVERALL = QTL_LAG_OTHER + QTL_N_RAMPS,
    QTL_N_LAGS,
} QtlLagId;

/* A bit for each QtlLagId. */
typedef unsigned QtlLagSet;

#define QTL_LAG_BIT(id) (1U << (id))
#define QTL_LAG_PAIR(first) (3U << (first))
#define QTL_LAGS_PUBLISHED (QTL_LAG_PAIR(QTL_LAG_PUBLISHED) | QTL_LAG_PAIR(QTL_LAG_OTHER))
#define QTL_LAGS_WHOLE_TEST (QTL_LAG_PAIR(QTL_LAG_WHOLE_TEST) | QTL_LAG_BIT(QTL_LAG_OVERALL))
#define QTL_LAGS_ALL (QTL_LAGS_PUBLISHED | QTL_LAGS_WHOLE_TEST)

/* τe or τr, by every method. */
static inline QtlLagSet qtl_lags_on_ramp(QtlRamp ramp)
{
    return (QTL_LAG_BIT(QTL_LAG_PUBLISHED) | QTL_LAG_BIT(QTL_LAG_WHOLE_TEST) |
            QTL_LAG_BIT(QTL_LAG_OTHER))
           << ramp;
}

/* What a finding does. */
typedef struct {
    QtlGrade grade; /* to the verdict, which QTL_GRADE_OK leaves alone */
    QtlLagSet lags;
    QtlGrade lag_grade; /* to those lags; QTL_GRADE_UNUSABLE withholds them */
} QtlEffect;

/* A fault of the recording or of a span; and a doubt about some lags of a sound recording. */
#define QTL_FAULT(grade, lags) ((QtlEffect){(grade), (lags), (grade)})
#define QTL_DOUBT(lags) ((QtlEffect){QTL_GRADE_OK, (lags), QTL_GRADE_DOUBTFUL})

typedef struct {
    const char *code; /* static text, such as "short-recovery" */
    char *message;    /* translated: what is wrong, and what to do */
    QtlSpan span;     /* where to look; not set when it is about no one place */
    QtlGrade grade;   /* these three are its QtlEffect */
    QtlLagSet lags;
    QtlGrade lag_grade;

    /* NULL until the causes have been tested, and where none was found. */
    const char *cause; /* static text, such as "curve"; the message then explains it */
    QtlFix *fix;       /* a change that clears the finding */
} QtlFinding;

typedef struct {
    QtlGrade grade;                  /* unusable exactly when neither published lag can be given */
    QtlGrade lag_grades[QTL_N_LAGS]; /* unusable exactly when that lag cannot */
    GArray *findings;                /* of QtlFinding, the gravest first */
    bool has_causes;                 /* they have been tested */
} QtlVerdict;

/* For the stages that build one: it starts with no findings, and every lag sound. */
QtlVerdict *qtl_verdict_new(void);
QtlVerdict *qtl_verdict_copy(const QtlVerdict *verdict);

/* A finding on the recording as a whole. Unless it is a note, it makes every lag doubtful. */
void qtl_verdict_add(QtlVerdict *verdict, const char *code, QtlGrade grade, QtlSpan span,
                     const char *format, ...) G_GNUC_PRINTF(5, 6);
void qtl_verdict_report(QtlVerdict *verdict, const char *code, QtlEffect effect, QtlSpan span,
                        const char *format, ...) G_GNUC_PRINTF(5, 6);

/* These change grades without a finding. No grade ever gets better. */
void qtl_verdict_lower(QtlVerdict *verdict, QtlLagSet lags, QtlGrade grade);
void qtl_verdict_withhold(QtlVerdict *verdict, QtlMethod method);

/* Sets the grade and orders the findings. */
void qtl_verdict_conclude(QtlVerdict *verdict);

QTL_DECLARE_SHARED(QtlVerdict, qtl_verdict)

static inline bool qtl_verdict_gives(const QtlVerdict *verdict, QtlLagId lag)
{
    return verdict->lag_grades[lag] != QTL_GRADE_UNUSABLE;
}

static inline const QtlFinding *qtl_verdict_finding(const QtlVerdict *verdict, size_t index)
{
    return &g_array_index(verdict->findings, QtlFinding, index);
}

/* The worse of what it does to the verdict and to its lags. */
static inline QtlGrade qtl_finding_gravity(const QtlFinding *finding)
{
    return MAX(finding->grade, finding->lag_grade);
}

/* The first finding with this code, or NULL. */
const QtlFinding *qtl_verdict_find(const QtlVerdict *verdict, const char *code);

/* The first of the findings that do most harm to this lag, or NULL where none does any. */
const QtlFinding *qtl_verdict_reason(const QtlVerdict *verdict, QtlLagId lag);

/* The word used in JSON, and the translated word shown to people. */
const char *qtl_grade_name(QtlGrade value);
const char *qtl_grade_label(QtlGrade value);
