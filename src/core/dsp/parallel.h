/* Independent jobs, spread over the processor's cores. */
#pragma once

#include <stddef.h>

typedef void (*QtlJob)(size_t index, void *data);

/* Calls `job` once for each index below `n_jobs`, in any order, and returns when all are done.
 * The environment variable QTLAG_THREADS sets the number of threads. */
void qtl_parallel_for(size_t n_jobs, QtlJob job, void *data);

/* The same for many small jobs, which a thread takes `batch` at a time. */
void qtl_parallel_for_batches(size_t n_jobs, size_t batch, QtlJob job, void *data);
