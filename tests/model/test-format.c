#include "core/format.h"
#include "support/support.h"

#include <math.h>

static void test_times_read_as_a_clock(void)
{
    g_assert_cmpstr(qtl_format_time(1030, 0).text, ==, "17:10");
    g_assert_cmpstr(qtl_format_time(59.96, 1).text, ==, "1:00.0");
    g_assert_cmpstr(qtl_format_time(3725.5, 2).text, ==, "1:02:05.50");
    g_assert_cmpstr(qtl_format_time(NAN, 0).text, ==, "—");
    g_assert_cmpstr(qtl_format_quantity(-0.04, 1, "s").text, ==, "0.0 s");
    g_assert_cmpstr(qtl_format_quantity(-2.5, 1, "s").text, ==, "−2.5 s");
}

static void test_typed_times(void)
{
    const struct {
        const char *text;
        double time_s;
    } good[] = {
        {"90", 90}, {" 1:30 ", 90}, {"1:30,25", 90.25}, {"1:02:05.5", 3725.5}, {"75:00", 4500}};
    double time_s = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(good); i++) {
        g_assert_true(qtl_parse_time(good[i].text, &time_s));
        g_assert_cmpfloat(time_s, ==, good[i].time_s);
    }
    const char *const bad[] = {"", "1:75", "-5", "1.5:00", "nan", "1e3", "1::2", "1:2:3:4", "0x10"};
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(qtl_parse_time(bad[i], &time_s));
}

static void test_long_text_is_cut_between_characters(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < 200; i++)
        g_string_append(text, "τ");
    g_assert_true(g_utf8_validate(qtl_text("%s", text->str).text, -1, NULL));
    g_assert_true(g_utf8_validate(qtl_text("a%s", text->str).text, -1, NULL));
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/format/times", test_times_read_as_a_clock);
    g_test_add_func("/format/typed-times", test_typed_times);
    g_test_add_func("/format/long-text", test_long_text_is_cut_between_characters);
    return g_test_run();
}
