#include "core/lag/verdict.h"

#include <glib/gi18n.h>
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

QtlVerdict *qtl_verdict_ref(QtlVerdict *verdict)
{
    return g_atomic_rc_box_acquire(verdict);
}

static void clear_verdict(void *verdict)
{
    g_array_unref(((QtlVerdict *)verdict)->findings);
}

void qtl_verdict_unref(QtlVerdict *verdict)
{
    g_atomic_rc_box_release_full(verdict, clear_verdict);
}

const QtlFinding *qtl_verdict_find(const QtlVerdict *verdict, const char *code)
{
    for (size_t i = 0; i < verdict->findings->len; i++)
        if (strcmp(qtl_verdict_finding(verdict, i)->code, code) == 0)
            return qtl_verdict_finding(verdict, i);
    return NULL;
}

const char *qtl_grade_name(QtlGrade grade)
{
    static const char *const names[] = {"ok", "doubtful", "unusable"};
    return names[grade];
}

const char *qtl_grade_label(QtlGrade grade)
{
    static const char *const labels[] = {N_("OK"), N_("Doubtful"), N_("Unusable")};
    return _(labels[grade]);
}
