/* Simulated stress tests as files. */
#pragma once

#include "core/simulate/simulate.h"

/* Writes NAME.hea and NAME.dat; and the true beats to `truth_path`, unless that is NULL. */
bool qtl_write_simulation(const QtlSimulation *simulation, const char *name, const char *truth_path,
                          GError **error);

/* The header of the start page's example, which the caller frees. It is written on first use and
 * then left alone, so that reviews of it keep their recording. */
char *qtl_example_path(GError **error);
