#include "core/dsp/parallel.h"

#include <glib.h>
#include <stdatomic.h>

#define MAX_THREADS 8

typedef struct {
    atomic_size_t next;
    size_t n_jobs, batch;
    QtlJob job;
    void *data;
} Queue;

static void *work(void *data)
{
    Queue *queue = data;
    for (;;) {
        const size_t first = atomic_fetch_add(&queue->next, queue->batch);
        if (first >= queue->n_jobs)
            return NULL;
        for (size_t i = first; i < MIN(first + queue->batch, queue->n_jobs); i++)
            queue->job(i, queue->data);
    }
}

static size_t thread_count(void)
{
    const char *text = g_getenv("QTLAG_THREADS");
    const guint64 asked = text != NULL ? g_ascii_strtoull(text, NULL, 10) : 0;
    return MIN(asked > 0 ? asked : g_get_num_processors(), MAX_THREADS);
}

void qtl_parallel_for_batches(size_t n_jobs, size_t batch, QtlJob job, void *data)
{
    Queue queue = {.n_jobs = n_jobs, .batch = batch, .job = job, .data = data};
    const size_t n_threads = MIN(thread_count(), (n_jobs + batch - 1) / batch);
    GThread *threads[MAX_THREADS] = {0};
    /* A thread that cannot be started leaves its share to the others. */
    for (size_t i = 1; i < n_threads; i++)
        threads[i] = g_thread_try_new("qtl-signal", work, &queue, NULL);
    work(&queue);
    for (size_t i = 1; i < n_threads; i++)
        if (threads[i] != NULL)
            g_thread_join(threads[i]);
}

void qtl_parallel_for(size_t n_jobs, QtlJob job, void *data)
{
    qtl_parallel_for_batches(n_jobs, 1, job, data);
}
