#include "core/core.h"
#include "io/read/table/heading.h"
#include "io/read/table/table.h"
#include "scratch.h"

#include <math.h>

static QtlTable *read_text(const char *text, GError **error)
{
    g_autofree char *path = scratch_file("table", text);
    return qtl_table_read(path, error);
}

static size_t column_named(const QtlTable *table, const char *name)
{
    for (size_t column = 0; column < qtl_table_n_columns(table); column++) {
        g_auto(QtlHeading) heading = qtl_heading_split(qtl_table_heading(table, column));
        if (g_ascii_strcasecmp(heading.name, name) == 0)
            return column;
    }
    g_assert_not_reached();
}

static double number_at(const QtlTable *table, size_t row, const char *heading)
{
    double value = 0;
    g_assert_true(qtl_table_number(table, row, column_named(table, heading), &value, NULL));
    return value;
}

static void test_spellings_of_one_table(void)
{
    static const char *const texts[] = {
        "id,group,age,lag\np1,\"Zoë, A\",NA,NA\np2,b,61,1234.5\np3,c,70,-2\n",
        "\xEF\xBB\xBFID;Group;Age (years);Lag [s]\r\np1;Zoë, "
        "A;;\r\np2;b;61;1.234,5\r\np3;c;70;-2\r\n",
        "Study 7\t\t\t\n\t\t\t\nid\tgroup\tage\tlag\rp1\tZo\xEB, "
        "A\t-\tNaN\r\rp2\tb\t61\t1234,5\rp3\tc\t70\t-2",
        "sep=|\n# made by a script\n id | group | age | lag \np1|Zoë, A|n/a|.\n# "
        "note\np2|b|61|1234.5\np3|c|70|-2\n",
        "\"id\" \"group\" \"age\" \"lag\"\n\"p1\" \"Zoë, A\" NA NA\n\"p2\" \"b\" 61 1234.5\n\"p3\" "
        "\"c\" 70 -2\n",
        "id,group,age,lag,\np1,\"Zoë, "
        "A\",,,\nid,group,age,lag,\np2,b,61,\"1,234.5\",\np3,c,70,-2,\n,,,,\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_test_message("text %zu", i);
        g_autoptr(GError) error = NULL;
        g_autoptr(QtlTable) table = read_text(texts[i], &error);
        g_assert_no_error(error);
        g_assert_cmpuint(qtl_table_n_columns(table), ==, 4);
        g_assert_cmpuint(qtl_table_n_rows(table), ==, 3);
        g_assert_cmpstr(qtl_table_cell(table, 0, 1), ==, "Zoë, A");
        g_assert_true(isnan(number_at(table, 0, "age")) && qtl_table_is_missing(table, 0, 3));
        g_assert_cmpfloat(number_at(table, 1, "age"), ==, 61);
        g_assert_cmpfloat(number_at(table, 1, "lag"), ==, 1234.5);
        g_assert_true((qtl_table_warnings(table)[0] != NULL) == (i == 2));
    }
}

static void test_first_rows_are_not_lost(void)
{
    static const char *const texts[] = {
        "id,value\np1,<5\np2,7\np3,8\np4,9\n",
        "id,group\np1,a\np2,b\np3,a\np4,b\n",
        "Title\nid,group\np1,a\np2,b\np3,a\np4,b\n",
        "id,value\n1,pending\n2,7\n3,8\n4,9\n",
        "id,arm,value\np1,s,NA\np2,h,7\np3,s,8\np4,h,9\n",
        "id,value\n-,-\np1,3\np2,7\np3,8\np4,9\n",
        "id,value\n#1,3\n#2,7\n#3,8\n#4,9\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_test_message("text %zu", i);
        g_autoptr(QtlTable) table = read_text(texts[i], NULL);
        g_assert_cmpstr(qtl_table_heading(table, 0), ==, "id");
        g_assert_cmpuint(qtl_table_n_rows(table), ==, 4);
    }
}

static void test_quotes_and_row_names(void)
{
    g_autoptr(QtlTable) table =
        read_text("\"note\",\"x\"\n\"1\",\"say \"\"a\"\",\nthen b\",5\n\"2\",5\" tall,6\n", NULL);
    g_assert_cmpstr(qtl_table_cell(table, 0, 1), ==, "say \"a\",\nthen b");
    g_assert_cmpstr(qtl_table_cell(table, 1, 1), ==, "5\" tall");
    g_assert_cmpfloat(number_at(table, 1, "x"), ==, 6);
    g_assert_cmpuint(qtl_table_line(table, 1), ==, 4);
}

static void test_totals_are_not_cases(void)
{
    g_autoptr(QtlTable) table =
        read_text("id,group,x\np1,low\u00A0risk,1\np2,low risk,3\nTotal,,4\nMean,,2\n", NULL);
    g_assert_cmpuint(qtl_table_n_rows(table), ==, 2);
    g_assert_nonnull(strstr(qtl_table_warnings(table)[0], "totals"));
    g_assert_cmpstr(qtl_table_cell(table, 0, 1), ==, qtl_table_cell(table, 1, 1));
    g_autoptr(QtlTable) names = read_text("id,x\na,1\nSD,2\nc,3\n", NULL);
    g_assert_cmpuint(qtl_table_n_rows(names), ==, 3);

    static const char *const endings[] = {"Total (n=4),,10\n", "\n,,10\n", "\n,Mean,2.5\n,SD,1\n",
                                          "Mean,,2.5\nStd Dev,,1\nRange,,3\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        g_autofree char *text =
            g_strconcat("id,group,x\np1,a,1\np2,a,2\np3,b,3\np4,b,4\n", endings[i], NULL);
        g_autoptr(QtlTable) summed = read_text(text, NULL);
        g_assert_cmpuint(qtl_table_n_rows(summed), ==, 4);
    }
    static const char *const three_cases[] = {"stage,x\nrest,1\nlow,2\nmax,3\n",
                                              "name,x\nMax,1\nAnn,2\nMin,3\nTotal,6\n",
                                              "site,id,x\nA,p1,1\n,p2,2\n\n,p3,3\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(three_cases); i++) {
        g_autoptr(QtlTable) whole = read_text(three_cases[i], NULL);
        g_assert_cmpuint(qtl_table_n_rows(whole), ==, 3);
    }
}

static void test_thousands_among_whole_numbers(void)
{
    static const struct {
        const char *text;
        double x;
    } cases[] = {
        {"id;x\na;1.008\nb;998\nc;950\nd;870\n", 1008},
        {"id;x\na;1,008\nb;998\nc;950\nd;870\n", 1008},
        {"id,x\na,\"1,008\"\nb,998\nc,950\nd,870\n", 1008},
        {"id,x\na,1.008\nb,998\nc,950\nd,870\n", 1.008},
        {"id;x;y\na;1.008;0.5\nb;998;1\nc;950;1\nd;870;1\n", 1.008},
        {"id;x\na;1.008\nb;999\nc;999\nd;999\n", 1.008},
        {"id;x;y\na;70.554;1.514\nb;81.255;175\n", 70.554},
        {"id;x\na;812.345\nb;799\nc;950\nd;870\n", 812.345},
        {"id;x\na;1.008\nb;998\nc;950\nd;870\ne;1200\n", 1.008},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QtlTable) table = read_text(cases[i].text, NULL);
        g_assert_cmpfloat(number_at(table, 0, "x"), ==, cases[i].x);
    }
}

static void check_refusal(const char *text, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QtlTable) table = read_text(text, &error);
    double value = 0;
    if (table != NULL)
        qtl_table_number(table, 0, column_named(table, "x"), &value, &error);
    g_assert_nonnull(error);
    g_test_message("%s", error->message);
    g_assert_nonnull(strstr(error->message, cause));
}

static void test_doubt_is_refused(void)
{
    check_refusal("id\tx\na\t1,234\nb\t2,500\n", "decimals or thousands");
    check_refusal("id,x\na,high\nb,2\nc,3\n", "Line 2 has “high” under “x”");
    check_refusal("id,x,y\na,1,2\nb,c,1,2\nd,1,2\ne,1,2\n", "Line 3 has 4 cells");
    check_refusal("1,2\n3,4\n", "no row of headings");
    check_refusal("t,x\n0,004,-0,23\n0,008,-0,25\n", "both cells and decimals");
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/table/spellings-of-one-table", test_spellings_of_one_table);
    g_test_add_func("/table/first-rows-are-not-lost", test_first_rows_are_not_lost);
    g_test_add_func("/table/quotes-and-row-names", test_quotes_and_row_names);
    g_test_add_func("/table/totals-are-not-cases", test_totals_are_not_cases);
    g_test_add_func("/table/thousands-among-whole-numbers", test_thousands_among_whole_numbers);
    g_test_add_func("/table/doubt-is-refused", test_doubt_is_refused);
    return g_test_run();
}
