/* The findings about the signal and its marks, under any protocol. docs/delineation.md lists each
 * with its limit. */
#pragma once

#include "core/result.h"

/* Reads the result's beats, series, fit and mishaps. */
void qtl_check_marks(QtlVerdict *verdict, const QtlResult *result);
