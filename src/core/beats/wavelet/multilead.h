/* One mark from the marks of many leads (Laguna et al. 1994). */
#pragma once

#include <stddef.h>

/* How many other leads must back a mark: two, but one of three or four leads and none of two. */
size_t qtl_multilead_quorum(size_t n_leads);

/* The earliest mark that enough others follow within 12 ms, and the latest that enough others
 * precede. Where the leads disagree more than that, their median. Marks that are NAN do not count,
 * and the result is NAN when all are. Both overwrite `marks_s`. */
double qtl_multilead_onset_s(double *marks_s, size_t n_leads);
double qtl_multilead_end_s(double *marks_s, size_t n_leads);
