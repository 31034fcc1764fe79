#include "documents.h"
#include "model/editing.h"
#include "plot/canvas/pointer.h"
#include "plot/plots.h"
#include "report/figure.h"
#include "support/support.h"

static QtlTextCache *text_cache;

/* Returns how many pixels are not background. */
static int draw(QtlPlot *plot, int width, int height)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    const QtlCanvas canvas = {
        .cr = cairo_create(image), .text = text_cache, .width = width, .height = height};
    qtl_plot_draw(plot, &canvas);
    g_assert_cmpint(cairo_status(canvas.cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(canvas.cr);
    cairo_surface_flush(image);
    const guint32 *pixels = (const guint32 *)(void *)cairo_image_surface_get_data(image);
    int inked = 0;
    for (int i = 0; i < width * height; i++)
        inked += (pixels[i] & 0xffffff) != 0xffffff;
    cairo_surface_destroy(image);
    return inked;
}

/* Whatever is done to any plot, cairo stays sound and undo leads back to the start. */
static void use_every_plot(const char *path, const char *preset, GRand *random)
{
    g_autoptr(QtlDocument) document = qtl_test_open(path);
    qtl_edit_setting(document, qtl_setting_find("age"), 60);
    qtl_document_commit(document, NULL);
    qtl_edit_preset(document, qtl_preset_find(preset));
    qtl_document_commit(document, NULL);
    g_auto(QtlAnalysis) analysis = qtl_analysis_copy(qtl_document_analysis(document));
    qtl_result_add_sensitivity(&analysis.result);
    qtl_result_add_variability(&analysis.result);

    g_autofree char *all_names = qtl_plot_class_names();
    g_auto(GStrv) names = g_strsplit(all_names, ", ", -1);
    for (char **name = names; *name != NULL; name++) {
        qtl_document_set_analysis(document, &analysis);
        g_autoptr(QtlPlot) plot = qtl_plot_new(qtl_plot_class_find(*name), document);
        g_signal_connect_swapped(document, "changed", G_CALLBACK(qtl_plot_changed), plot);
        QtlPointer pointer = qtl_pointer_for_plot(plot);
        draw(plot, 20, 20);
        for (int round = 0; round < 3; round++) {
            g_assert_cmpint(draw(plot, 420, 200), >, 100);
            g_autofree char *description = plot->class->describe(plot);
            g_assert_true(g_utf8_validate(description, -1, NULL));
            qtl_pointer_choose_next(&pointer, 1);
            qtl_pointer_nudge(&pointer, g_rand_double_range(random, -3000, 3000));
            qtl_pointer_move(&pointer, g_rand_double_range(random, 0, 420),
                             g_rand_double_range(random, 0, 200));
            qtl_pointer_press(&pointer, pointer.x, pointer.y,
                              (QtlPress)g_rand_int_range(random, 0, 3));
            if (g_rand_boolean(random))
                qtl_pointer_move(&pointer, g_rand_double_range(random, -500, 900),
                                 g_rand_double_range(random, -50, 250));
            qtl_pointer_release(&pointer);
            qtl_pointer_zoom(&pointer, pointer.x, pow(10, g_rand_double_range(random, -4, 4)));
        }
        qtl_document_go_to_step(document, 0);
        g_assert_true(qtl_review_equal(&qtl_document_analysis(document)->review, &analysis.review));
        qtl_pointer_clear(&pointer);
        g_signal_handlers_disconnect_by_data(document, plot);
    }
}

static void test_every_plot_with_every_kind_of_input(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(8);
    const QtlSimulation simulation = qtl_test_short_simulation();
    g_autofree char *ecg = qtl_test_write_ecg(&simulation);
    g_autofree char *table = qtl_test_write_table();
    use_every_plot(ecg, "perez2025", random);
    use_every_plot(table, "sport", random);

    g_autofree char *flat = qtl_test_scratch("flat.hea");
    g_autofree char *samples = qtl_test_scratch("flat.dat");
    static const char zeros[4000];
    g_assert_true(
        g_file_set_contents(flat, "flat 1 250 2000\nflat.dat 16 200 16 0 0 0 0 <b>II\n", -1, NULL));
    g_assert_true(g_file_set_contents(samples, zeros, sizeof zeros, NULL));
    g_assert_true(g_file_set_contents(table, "time_s,qt_ms\n1,400\n2,400\n3,400\n", -1, NULL));
    const char *const presets[] = {"perez2023", "sport"};
    for (size_t i = 0; i < G_N_ELEMENTS(presets); i++) {
        use_every_plot(flat, presets[i], random);
        use_every_plot(table, presets[i], random);
    }
}

static const QtlHandle *find_handle(const QtlPlot *plot, const char *label)
{
    for (guint i = 0; i < plot->handles->len; i++)
        if (g_str_has_prefix(g_array_index(plot->handles, QtlHandle, i).label.text, label))
            return &g_array_index(plot->handles, QtlHandle, i);
    g_error("there is no handle “%s”", label);
}

static void drag(QtlPointer *pointer, const char *label, double by_s)
{
    draw(pointer->plot, 900, 200);
    const QtlFrame *frame = &pointer->plot->frame;
    const QtlRect area = find_handle(pointer->plot, label)->area;
    const double x = area.x + area.width / 2;
    qtl_pointer_press(pointer, x, area.y + area.height / 2, QTL_PRESS_PLAIN);
    qtl_pointer_move(pointer, qtl_frame_to_x(frame, qtl_frame_from_x(frame, x) + by_s), 100);
    qtl_pointer_release(pointer);
}

static void test_spans_move_resize_and_stay_in_bounds(void)
{
    g_autofree char *path = qtl_test_write_table();
    g_autoptr(QtlDocument) document = qtl_test_open(path);
    g_autoptr(QtlPlot) rr = qtl_plot_new(&qtl_rr_plot, document);
    g_autoptr(QtlPlot) qt = qtl_plot_new(&qtl_qt_plot, document);
    QtlPointer on_rr = qtl_pointer_for_plot(rr);
    QtlPointer on_qt = qtl_pointer_for_plot(qt);
    const QtlResult *result = qtl_document_result(document);
    const QtlSpan w3 = result->estimate->spans[QTL_SPAN_W3];
    const double peak_s = result->estimate->peak_s;

    drag(&on_rr, "W3 1", -30);
    g_assert_cmpfloat(result->estimate->spans[QTL_SPAN_W3].from_s, ==, w3.from_s - 30);
    g_assert_cmpfloat(result->estimate->spans[QTL_SPAN_W3].to_s, ==, w3.to_s - 30);
    drag(&on_rr, "W3 1", 500);
    g_assert_cmpfloat(result->estimate->spans[QTL_SPAN_W3].to_s, ==,
                      qtl_series_span(result->series).to_s);
    drag(&on_rr, "W3 starts", 500);
    g_assert_cmpfloat(qtl_span_length_s(result->estimate->spans[QTL_SPAN_W3]), ==, 4);
    g_assert_true(qtl_pointer_reset(&on_rr));
    g_assert_cmpfloat(result->estimate->spans[QTL_SPAN_W3].from_s, ==, w3.from_s);

    drag(&on_rr, "Peak", 12);
    g_assert_cmpfloat(result->estimate->peak_s, ==, peak_s + 12);
    drag(&on_qt, "Exercise ramp ends", 20);
    g_assert_true(isnan(result->placement.spans[QTL_SPAN_EXERCISE].from_s));
    g_assert_false(isnan(result->placement.spans[QTL_SPAN_EXERCISE].to_s));
    g_assert_cmpuint(qtl_document_history(document)->steps->len, ==, 7);
}

static void test_zoom_keeps_the_time_under_the_pointer(void)
{
    g_autofree char *path = qtl_test_write_table();
    g_autoptr(QtlDocument) document = qtl_test_open(path);
    g_autoptr(QtlPlot) plot = qtl_plot_new(&qtl_qt_plot, document);
    QtlPointer pointer = qtl_pointer_for_plot(plot);
    draw(plot, 900, 200);
    const double time_s = qtl_frame_from_x(&plot->frame, 300);
    const double length_s = qtl_span_length_s(qtl_view(document)->series);
    qtl_pointer_zoom(&pointer, 300, 0.5);
    qtl_pointer_zoom(&pointer, 300, 0.5);
    draw(plot, 900, 200);
    g_assert_cmpfloat_with_epsilon(qtl_frame_from_x(&plot->frame, 300), time_s, 1e-6);
    g_assert_cmpfloat_with_epsilon(qtl_span_length_s(qtl_view(document)->series), length_s / 4,
                                   1e-6);
}

static char *hover_at(QtlPlot *plot, const double lag_s[QTL_N_RAMPS])
{
    return plot->class->hover(plot, qtl_frame_to_x(&plot->frame, lag_s[QTL_EXERCISE]),
                              qtl_frame_to_y(&plot->frame, lag_s[QTL_RECOVERY]));
}

static void test_region_holds_both_estimates(void)
{
    g_autofree char *path = qtl_test_write_table();
    g_autoptr(QtlDocument) document = qtl_test_open(path);
    g_autoptr(QtlPlot) plot = qtl_plot_new(&qtl_region_plot, document);
    draw(plot, 400, 400);
    const QtlResult *result = qtl_document_result(document);
    for (QtlRamp ramp = 0; ramp < QTL_N_RAMPS; ramp++) {
        const QtlLimits shown = ramp == QTL_EXERCISE ? plot->frame.x : plot->frame.y;
        g_assert_true(qtl_limits_contains(shown, result->fit->intervals.lag_s[ramp].from_s));
        g_assert_true(qtl_limits_contains(shown, result->fit->intervals.lag_s[ramp].to_s));
    }
    g_autofree char *on_ring = hover_at(plot, result->estimate->lag_s);
    g_assert_true(g_str_has_prefix(on_ring, "Published method"));
    g_autofree char *in_corner =
        hover_at(plot, (double[]){plot->frame.x.low + 0.1, plot->frame.y.low + 0.1});
    g_assert_true(g_str_has_prefix(in_corner, "Whole-test fit"));
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_autoptr(QtlTextCache) cache = text_cache = qtl_text_cache_new(true);
    g_test_add_func("/plots/region", test_region_holds_both_estimates);
    g_test_add_func("/plots/every-plot", test_every_plot_with_every_kind_of_input);
    g_test_add_func("/plots/spans", test_spans_move_resize_and_stay_in_bounds);
    g_test_add_func("/plots/zoom", test_zoom_keeps_the_time_under_the_pointer);
    return g_test_run();
}
