#include "io/read/table/number.h"
#include "support/support.h"

#include <math.h>

static double number(const char *text, char decimal_mark)
{
    double value = NAN;
    return qtl_parse_number(qtl_slice_of(text), decimal_mark, &value) ? value : NAN;
}

static void test_agrees_with_strtod(void)
{
    static const char *const formats[] = {"%.0f", "%.3f",  "%.6g", "%.15g",
                                          "%.4e", "%.17g", "%.18e"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 50000; i++) {
        const size_t form = i % G_N_ELEMENTS(formats);
        char text[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(text, sizeof text, formats[form],
                        g_rand_double_range(random, -1, 1) *
                            pow(10, g_rand_int_range(random, -25, 12)));
        const double truth = g_ascii_strtod(text, NULL);
        const double allowed = form < 5 ? 0 : fabs(truth) * DBL_EPSILON;
        g_assert_cmpfloat(fabs(number(text, '.') - truth), <=, allowed);
        g_assert_cmpfloat(fabs(number(g_strdelimit(text, ".", ','), ',') - truth), <=, allowed);
    }
}

static void test_spellings(void)
{
    static const struct {
        const char *text;
        char mark;
        double value;
    } cases[] = {
        {"1,234", ',', 1.234},  {"1,234", '.', 1234},      {"1.234", ',', 1234},
        {"1,5", '.', 1.5},      {"0,123", '.', 0.123},     {"1.234,5", 0, 1234.5},
        {"1,234.5", 0, 1234.5}, {"1,234,567", 0, 1234567}, {"1\u00A0234,5", 0, 1234.5},
        {"1'234.5", 0, 1234.5}, {"\u22120.5", 0, -0.5},    {"+.5", 0, 0.5},
        {"5.", 0, 5},           {"1E3", 0, 1000},          {"'12", 0, 12},
        {"１．５", 0, 1.5},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpfloat(number(cases[i].text, cases[i].mark), ==, cases[i].value);
    static const char *const wrong[] = {"",      "-",      ".",     "1 2",       "1.2.3",
                                        "12 ms", "0x10",   "inf",   "1e999",     "1e+",
                                        "1-2",   "1\t000", "1,2,3", "01.02.2020"};
    for (size_t i = 0; i < G_N_ELEMENTS(wrong); i++)
        g_assert_true(isnan(number(wrong[i], 0)));
}

static double clock_s(const char *text)
{
    double time_s = NAN;
    return qtl_parse_clock(qtl_slice_of(text), &time_s) ? time_s : NAN;
}

static void test_clocks(void)
{
    g_assert_cmpfloat(clock_s("1:02.5"), ==, 62.5);
    g_assert_cmpfloat(clock_s("01:00:02,25"), ==, 3602.25);
    g_assert_cmpfloat(clock_s("31/12/2020 00:00:07.5"), ==, 7.5);
    g_assert_cmpfloat(clock_s("[10:00:00.5 04/05/2704]"), ==, 36000.5);
    g_assert_cmpfloat(clock_s("1/2/20 12:00:01 AM"), ==, 1);
    g_assert_cmpfloat(clock_s("1:00:00 PM"), ==, 13 * 3600);
    g_assert_cmpfloat(clock_s("2024-03-01T00:00:00Z") - clock_s("2024-02-28 00:00:00"), ==, 172800);
    g_assert_cmpfloat(clock_s("2021-01-01T00:00:00") - clock_s("2020-12-31T23:59:59"), ==, 1);
    /* The night when summer time starts. */
    g_assert_cmpfloat(clock_s("2024-03-31 03:00:00+02:00") - clock_s("2024-03-31 01:59:59+0100"),
                      ==, 1);
    g_assert_true(isnan(clock_s("12.5")) && isnan(clock_s("2020-01-01")) &&
                  isnan(clock_s("1:2 x")));
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/number/agrees-with-strtod", test_agrees_with_strtod);
    g_test_add_func("/number/spellings", test_spellings);
    g_test_add_func("/number/clocks", test_clocks);
    return g_test_run();
}
