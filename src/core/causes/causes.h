/* Tests what lies behind each finding, by analysing the beats again with one thing changed. */
#pragma once

#include "core/protocols/protocol.h"

/* The result's verdict with the same findings and grades, to which the causes and fixes have been
 * added. It takes some dozen estimates. The caller frees it. */
QtlVerdict *qtl_test_causes(const QtlResult *result);
