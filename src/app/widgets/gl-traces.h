/* A clear layer on which the GPU draws a plot's ECG traces. */
#pragma once

#include <gtk/gtk.h>

#define QTL_TYPE_GL_TRACES (qtl_gl_traces_get_type())
G_DECLARE_FINAL_TYPE(QtlGlTraces, qtl_gl_traces, QTL, GL_TRACES, GtkGLArea)

QtlGlTraces *qtl_gl_traces_new(void);

/* The QtlStripVertex array to fill before each frame; NULL where GL has failed. */
GArray *qtl_gl_traces_strips(QtlGlTraces *self);
