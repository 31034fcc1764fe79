/* A test that only looks for the reference file named by its argument; test-fetch.py runs it. */
#include "support/support.h"

static void test_look_up(const void *relative)
{
    g_autofree char *path = qtl_test_data(relative);
    if (path != NULL)
        g_test_message("%s", path);
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_assert_cmpint(argc, ==, 2);
    g_test_add_data_func("/data/look-up", argv[1], test_look_up);
    return g_test_run();
}
