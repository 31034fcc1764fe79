#include "core/lag/verdict.h"

#include "core/words.h"

#include <string.h>

static void clear_finding(void *finding)
{
    g_free(((QtlFinding *)finding)->message);
}

QtlVerdict *qtl_verdict_new(void)
{
    QtlVerdict *verdict = g_atomic_rc_box_new(QtlVerdict);
    *verdict = (QtlVerdict){.findings = g_array_new(FALSE, FALSE, sizeof(QtlFinding)),
                            .has_basis = {{true, true}, {true, true}}};
    g_array_set_clear_func(verdict->findings, clear_finding);
    return verdict;
}

void qtl_verdict_add(QtlVerdict *verdict, const char *code, QtlGrade grade, QtlSpan span,
                     const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const QtlFinding finding = {code, g_strdup_vprintf(format, arguments), span, grade};
    va_end(arguments);
    g_array_append_val(verdict->findings, finding);
}

void qtl_verdict_withhold(QtlVerdict *verdict, QtlMethod method)
{
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++)
        verdict->has_basis[method][ramp] = false;
}

static int gravest_first(const void *a, const void *b)
{
    return (int)((const QtlFinding *)b)->grade - (int)((const QtlFinding *)a)->grade;
}

void qtl_verdict_conclude(QtlVerdict *verdict)
{
    g_array_sort(verdict->findings, gravest_first); /* which is stable */
    const bool *has_basis = verdict->has_basis[QTL_METHOD_PUBLISHED];
    const bool has_doubt =
        verdict->findings->len > 0 && qtl_verdict_finding(verdict, 0)->grade != QTL_GRADE_OK;
    if (!has_basis[QTL_EXERCISE] && !has_basis[QTL_RECOVERY])
        verdict->grade = QTL_GRADE_UNUSABLE;
    else if (has_doubt || !has_basis[QTL_EXERCISE] || !has_basis[QTL_RECOVERY])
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

static const QtlChoice grades[] = {
    {"ok", N_("OK")}, {"doubtful", N_("Doubtful")}, {"unusable", N_("Unusable")}};
QTL_DEFINE_WORDS(QtlGrade, qtl_grade, grades)
