#include "core/beats/wavelet/multilead.h"

#include "core/dsp/robust.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

#define AGREEMENT_S 0.012 /* [Martínez 2004] */

size_t qtl_multilead_quorum(size_t n_leads)
{
    return n_leads >= 5 ? 2 : n_leads >= 3 ? 1 : 0;
}

double qtl_multilead_onset_s(double *marks_s, size_t n_leads)
{
    size_t n = 0;
    for (size_t i = 0; i < n_leads; i++)
        if (isfinite(marks_s[i]))
            marks_s[n++] = marks_s[i];
    gsl_sort(marks_s, 1, n);
    /* Two leads can still back each other, and otherwise meet half-way. */
    const size_t quorum = n == 2 ? 1 : qtl_multilead_quorum(n);
    for (size_t i = 0; i + quorum < n; i++)
        if (marks_s[i + quorum] - marks_s[i] <= AGREEMENT_S)
            return marks_s[i];
    return qtl_median_in_place(marks_s, n);
}

double qtl_multilead_end_s(double *marks_s, size_t n_leads)
{
    for (size_t i = 0; i < n_leads; i++)
        marks_s[i] = -marks_s[i];
    return -qtl_multilead_onset_s(marks_s, n_leads);
}
