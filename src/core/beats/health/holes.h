/* The findings about minutes without beats, or without QT. */
#pragma once

#include "core/result.h"

void qtl_check_holes(QtlVerdict *verdict, const QtlResult *result);

void qtl_report_no_beats(QtlVerdict *verdict, QtlSpan span, QtlEffect effect);
