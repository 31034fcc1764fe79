/* The bench's ECG as files. Both take a second or so, and may run on any thread. */
#pragma once

#include "model/learn/scene.h"

/* Writes the scene's 12-lead ECG under `folder`, and returns the path of its header. The name
 * follows from the scene, and what is there already is left alone, since a review may point to it.
 */
char *qtl_write_bench_recording(const QtlScene *scene, const char *folder, GError **error);

/* Makes the next free "exercise-N" in `folder`: a stress test with the scene's rates, curve and
 * noise, but with a heart and lags drawn from `seed`. The lags stand only in
 * "exercise-N-answer.txt", which lies beside that folder. Returns the name "exercise-N". */
char *qtl_write_exercise(const QtlScene *scene, guint32 seed, const char *folder, GError **error);
