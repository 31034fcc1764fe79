/* Whether traces are drawn by the GPU. QTLAG_RENDERER=gl or cpu decides; otherwise the GPU is used
 * only where there is a real one, since GL in software is several times slower than cairo. */
#pragma once

#include <stdbool.h>

/* Before GTK starts, and once it has a display. Both may set the environment that GTK reads. */
void qtl_renderer_prepare(void);
void qtl_renderer_choose(void);

bool qtl_renderer_uses_gl(void);
