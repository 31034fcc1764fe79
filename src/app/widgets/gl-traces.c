#include "app/widgets/gl-traces.h"

#include "plot/canvas/raster.h"
#include "plot/canvas/trace.h"

#include <epoxy/gl.h>

struct _QtlGlTraces {
    GtkGLArea parent;
    GArray *strips;
    GLuint program; /* 0 where GL has failed */
    GLuint vertex_array;
    GLuint buffer;
};

G_DEFINE_FINAL_TYPE(QtlGlTraces, qtl_gl_traces, GTK_TYPE_GL_AREA)

static const struct {
    const char *name;
    int size;
    size_t offset;
} attributes[] = {
    {"position", 2, offsetof(QtlStripVertex, x)},
    {"extent", 2, offsetof(QtlStripVertex, top)},
    {"color", 4, offsetof(QtlStripVertex, red)},
};

static void attach_shader(GLuint program, GLenum type, const char *resource, bool is_es)
{
    g_autoptr(GBytes) bytes = g_resources_lookup_data(resource, 0, NULL);
    const char *parts[] = {is_es ? "#version 300 es\nprecision highp float;\n" : "#version 150\n",
                           g_bytes_get_data(bytes, NULL)};
    const GLuint shader = glCreateShader(type);
    glShaderSource(shader, G_N_ELEMENTS(parts), parts, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static GLuint link_program(bool is_es)
{
    const GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, "/org/qtlag/QTLag/widgets/trace.vert", is_es);
    attach_shader(program, GL_FRAGMENT_SHADER, "/org/qtlag/QTLag/widgets/trace.frag", is_es);
    for (GLuint i = 0; i < G_N_ELEMENTS(attributes); i++)
        glBindAttribLocation(program, i, attributes[i].name);
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        return program;
    glDeleteProgram(program);
    return 0;
}

static void realize(GtkWidget *widget)
{
    QtlGlTraces *self = QTL_GL_TRACES(widget);
    GtkGLArea *area = GTK_GL_AREA(widget);
    GTK_WIDGET_CLASS(qtl_gl_traces_parent_class)->realize(widget);
    gtk_gl_area_make_current(area);
    if (gtk_gl_area_get_error(area) != NULL || epoxy_gl_version() < 30)
        return;
    self->program = link_program(!epoxy_is_desktop_gl());
    glGenVertexArrays(1, &self->vertex_array);
    glGenBuffers(1, &self->buffer);
    glBindVertexArray(self->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, self->buffer);
    for (GLuint i = 0; i < G_N_ELEMENTS(attributes); i++) {
        glEnableVertexAttribArray(i);
        glVertexAttribPointer(i, attributes[i].size, GL_FLOAT, GL_FALSE, sizeof(QtlStripVertex),
                              GSIZE_TO_POINTER(attributes[i].offset));
    }
}

static void unrealize(GtkWidget *widget)
{
    QtlGlTraces *self = QTL_GL_TRACES(widget);
    if (self->vertex_array != 0) {
        gtk_gl_area_make_current(GTK_GL_AREA(widget));
        glDeleteBuffers(1, &self->buffer);
        glDeleteVertexArrays(1, &self->vertex_array);
        glDeleteProgram(self->program);
    }
    self->program = self->vertex_array = self->buffer = 0;
    GTK_WIDGET_CLASS(qtl_gl_traces_parent_class)->unrealize(widget);
}

/* The shader fades the upper and lower edges. Sideways, the strip is drawn once for each
 * sub-column of a pixel, and the shares add up to what the CPU's rasteriser gives. */
static gboolean render(GtkGLArea *area, GdkGLContext *context)
{
    QtlGlTraces *self = QTL_GL_TRACES(area);
    GtkWidget *widget = GTK_WIDGET(area);
    const int scale = gtk_widget_get_scale_factor(widget);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glUseProgram(self->program);
    glUniform2f(glGetUniformLocation(self->program, "size"),
                (float)(scale * gtk_widget_get_width(widget)),
                (float)(scale * gtk_widget_get_height(widget)));
    glUniform1f(glGetUniformLocation(self->program, "share"), 1.0F / QTL_SUBCOLUMNS);
    glBindVertexArray(self->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, self->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(self->strips->len * sizeof(QtlStripVertex)),
                 self->strips->data, GL_STREAM_DRAW);
    for (int i = 0; i < QTL_SUBCOLUMNS; i++) {
        glUniform1f(glGetUniformLocation(self->program, "shift"),
                    ((float)i + 0.5F) / QTL_SUBCOLUMNS - 0.5F);
        glDrawArrays(GL_TRIANGLE_STRIP, 0, (GLsizei)self->strips->len);
    }
    return TRUE;
}

static void finalize(GObject *object)
{
    g_array_unref(QTL_GL_TRACES(object)->strips);
    G_OBJECT_CLASS(qtl_gl_traces_parent_class)->finalize(object);
}

static void qtl_gl_traces_class_init(QtlGlTracesClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WIDGET_CLASS(klass)->realize = realize;
    GTK_WIDGET_CLASS(klass)->unrealize = unrealize;
    GTK_GL_AREA_CLASS(klass)->render = render;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_NONE);
}

static void qtl_gl_traces_init(QtlGlTraces *self)
{
    self->strips = g_array_new(FALSE, FALSE, sizeof(QtlStripVertex));
    gtk_widget_set_can_target(GTK_WIDGET(self), FALSE);
}

QtlGlTraces *qtl_gl_traces_new(void)
{
    return g_object_new(QTL_TYPE_GL_TRACES, NULL);
}

GArray *qtl_gl_traces_strips(QtlGlTraces *self)
{
    return self->program != 0 ? self->strips : NULL;
}
