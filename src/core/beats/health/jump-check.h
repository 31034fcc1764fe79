/* The finding about jumps of QT round the whole-test fit. */
#pragma once

#include "core/result.h"

void qtl_check_jumps(QtlVerdict *verdict, const QtlResult *result);
