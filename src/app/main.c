#include "app/application.h"
#include "app/widgets/renderer.h"
#include "model/startup.h"

int main(int argc, char **argv)
{
    qtl_startup();
    qtl_renderer_prepare();
    g_autoptr(GApplication) application = qtl_application_new();
    return g_application_run(application, argc, argv);
}
