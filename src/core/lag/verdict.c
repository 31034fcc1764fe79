#include "core/lag/verdict.h"

#include "core/words.h"

#include <string.h>

static void clear_finding(void *data)
{
    QtlFinding *finding = data;
    g_free(finding->message);
    g_free(finding->fix);
}

QtlVerdict *qtl_verdict_new(void)
{
    QtlVerdict *verdict = g_atomic_rc_box_new0(QtlVerdict);
    verdict->findings = g_array_new(FALSE, FALSE, sizeof(QtlFinding));
    g_array_set_clear_func(verdict->findings, clear_finding);
    return verdict;
}

QtlVerdict *qtl_verdict_copy(const QtlVerdict *verdict)
{
    QtlVerdict *copy = qtl_verdict_new();
    GArray *findings = copy->findings;
    *copy = *verdict;
    copy->findings = findings;
    for (size_t i = 0; i < verdict->findings->len; i++) {
        QtlFinding finding = *qtl_verdict_finding(verdict, i);
        finding.message = g_strdup(finding.message);
        finding.fix = g_memdup2(finding.fix, sizeof *finding.fix);
        g_array_append_val(findings, finding);
    }
    return copy;
}

/* Takes `message`. */
static void append(QtlVerdict *verdict, const char *code, QtlEffect effect, QtlSpan span,
                   char *message)
{
    QtlFinding finding = {code,         NULL,        span,
                          effect.grade, effect.lags, .lag_grade = effect.lag_grade};
    finding.message = message;
    g_array_append_val(verdict->findings, finding);
    qtl_verdict_lower(verdict, effect.lags, effect.lag_grade);
}

void qtl_verdict_add(QtlVerdict *verdict, const char *code, QtlGrade grade, QtlSpan span,
                     const char *format, ...)
{
    const QtlEffect effect = {grade, grade == QTL_GRADE_OK ? 0 : QTL_LAGS_ALL,
                              MIN(grade, QTL_GRADE_DOUBTFUL)};
    va_list arguments;
    va_start(arguments, format);
    append(verdict, code, effect, span, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void qtl_verdict_report(QtlVerdict *verdict, const char *code, QtlEffect effect, QtlSpan span,
                        const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(verdict, code, effect, span, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void qtl_verdict_lower(QtlVerdict *verdict, QtlLagSet lags, QtlGrade grade)
{
    for (QtlLagId lag = 0; lag < QTL_N_LAGS; lag++)
        if (lags & QTL_LAG_BIT(lag))
            verdict->lag_grades[lag] = MAX(verdict->lag_grades[lag], grade);
}

void qtl_verdict_withhold(QtlVerdict *verdict, QtlMethod method)
{
    qtl_verdict_lower(verdict,
                      method == QTL_METHOD_PUBLISHED ? QTL_LAGS_PUBLISHED : QTL_LAGS_WHOLE_TEST,
                      QTL_GRADE_UNUSABLE);
}

static int gravest_first(const void *first, const void *second)
{
    const QtlFinding *a = first;
    const QtlFinding *b = second;
    return a->grade != b->grade ? (int)b->grade - (int)a->grade
                                : (int)b->lag_grade - (int)a->lag_grade;
}

void qtl_verdict_conclude(QtlVerdict *verdict)
{
    g_array_sort(verdict->findings, gravest_first); /* which is stable */
    const int n_given = qtl_verdict_gives(verdict, QTL_LAG_PUBLISHED + QTL_EXERCISE) +
                        qtl_verdict_gives(verdict, QTL_LAG_PUBLISHED + QTL_RECOVERY);
    const bool has_fault =
        verdict->findings->len > 0 && qtl_verdict_finding(verdict, 0)->grade != QTL_GRADE_OK;
    if (n_given == 0)
        verdict->grade = QTL_GRADE_UNUSABLE;
    else if (has_fault || n_given < QTL_N_RAMPS)
        verdict->grade = QTL_GRADE_DOUBTFUL;
    else
        verdict->grade = QTL_GRADE_OK;
}

static void clear_verdict(QtlVerdict *verdict)
{
    g_array_unref(verdict->findings);
}

QTL_DEFINE_SHARED(QtlVerdict, qtl_verdict, clear_verdict)

const QtlFinding *qtl_verdict_find(const QtlVerdict *verdict, const char *code)
{
    for (size_t i = 0; i < verdict->findings->len; i++)
        if (strcmp(qtl_verdict_finding(verdict, i)->code, code) == 0)
            return qtl_verdict_finding(verdict, i);
    return NULL;
}

const QtlFinding *qtl_verdict_reason(const QtlVerdict *verdict, QtlLagId lag)
{
    const QtlFinding *reason = NULL;
    for (size_t i = 0; i < verdict->findings->len; i++) {
        const QtlFinding *finding = qtl_verdict_finding(verdict, i);
        if (finding->lags & QTL_LAG_BIT(lag) &&
            finding->lag_grade > (reason != NULL ? reason->lag_grade : QTL_GRADE_OK))
            reason = finding;
    }
    return reason;
}

static const QtlChoice grades[] = {
    {"ok", N_("OK")}, {"doubtful", N_("Doubtful")}, {"unusable", N_("Unusable")}};
QTL_DEFINE_WORDS(QtlGrade, qtl_grade, grades)
