#include "app/widgets/renderer.h"

#include <epoxy/gl.h>
#include <gtk/gtk.h>
#include <string.h>

static bool uses_gl;
static bool may_have_gpu;

static bool is_forced(const char *renderer)
{
    return g_strcmp0(g_getenv("QTLAG_RENDERER"), renderer) == 0;
}

void qtl_renderer_prepare(void)
{
    /* Merely loading a software GL driver takes 0.15 s and 70 MB, so look for a device first. */
    static const char *const devices[] = {"/dev/dri", "/dev/nvidiactl", "/dev/dxg"};
    for (size_t i = 0; i < G_N_ELEMENTS(devices); i++)
        may_have_gpu |= g_file_test(devices[i], G_FILE_TEST_EXISTS);
    if (may_have_gpu || is_forced("gl") || g_getenv("GSK_RENDERER") != NULL)
        return;
    if (gtk_check_version(4, 16, 0) == NULL)
        g_setenv("GDK_DISABLE", "gl,vulkan", FALSE);
    else
        g_setenv("GDK_DEBUG", "gl-disable", FALSE);
}

static bool has_hardware_gl(void)
{
    g_autoptr(GdkGLContext) context =
        gdk_display_create_gl_context(gdk_display_get_default(), NULL);
    if (context == NULL || !gdk_gl_context_realize(context, NULL))
        return false;
    gdk_gl_context_make_current(context);
    const char *name = (const char *)glGetString(GL_RENDERER);
    const bool is_software = name == NULL || strstr(name, "llvmpipe") != NULL ||
                             strstr(name, "softpipe") != NULL || strstr(name, "SWR") != NULL;
    gdk_gl_context_clear_current();
    return !is_software;
}

void qtl_renderer_choose(void)
{
    const bool has_gpu = may_have_gpu && has_hardware_gl();
    if (!has_gpu)
        g_setenv("GSK_RENDERER", "cairo", FALSE);
    uses_gl = is_forced("gl") || (has_gpu && !is_forced("cpu"));
}

bool qtl_renderer_uses_gl(void)
{
    return uses_gl;
}
