/* From a slider's change to every plot drawn anew, on the Learn page of a 1280 by 720 screen. */
#include "core/dsp/robust.h"
#include "learn/easel.h"

#include <stdio.h>
#include <time.h>

#define N_POSITIONS 41
#define TARGET_MS 16

static double cpu_ms(void)
{
    return 1000.0 * (double)clock() / CLOCKS_PER_SEC;
}

/* The median and the worst over the knob's whole range, each place at its best of three sweeps. */
static void sweep(const QtlLessonStep *step, const QtlParameter *knob, double zoom)
{
    g_autoptr(QtlDocument) bench = qtl_bench_new();
    qtl_lesson_step_prepare(step, bench);
    g_auto(Easel) easel = easel_new(bench, &step->layout, zoom > 1 ? 860 : 930, 620, zoom);
    easel_draw(&easel);
    double taken_ms[N_POSITIONS];
    for (int i = 0; i < 3 * N_POSITIONS; i++) {
        const int place = i % N_POSITIONS;
        const double start_ms = cpu_ms();
        qtl_bench_turn(bench, knob,
                       knob->minimum + (knob->maximum - knob->minimum) * place / (N_POSITIONS - 1));
        easel_draw(&easel);
        taken_ms[place] = fmin(cpu_ms() - start_ms, i < N_POSITIONS ? INFINITY : taken_ms[place]);
    }
    printf(" %.1f |", qtl_median_in_place(taken_ms, N_POSITIONS));
    printf(" %.1f |", qtl_quantile_in_place(taken_ms, N_POSITIONS, 1));
}

static void print_row(const char *scene, const QtlLessonStep *step, const QtlParameter *knob)
{
    printf("| %s | %s |", scene, knob->name);
    sweep(step, knob, 1);
    sweep(step, knob, 1.5);
    printf("\n");
}

int main(void)
{
    static const char *const sliders[] = {"tau-exercise", "peak-bpm", "ramp-length", "noise"};
    qtl_core_init();
    printf("## A slider on the Learn page: CPU ms to simulate, analyse and draw (target %d)\n\n"
           "| scene | slider | median | worst | presenting: median | worst |\n"
           "|---|---|---|---|---|---|\n",
           TARGET_MS);
    QtlLessonStep bench = {.scene = qtl_scene_default(), .span = QTL_SPAN_NONE};
    qtl_layout_parse(&bench.layout, QTL_BENCH_LAYOUT, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(sliders); i++)
        print_row("bench, stress-test", &bench, qtl_knob_find(sliders[i]));
    const QtlChoice *courses = qtl_knob_find("course")->choices;
    for (bench.scene.course = QTL_COURSE_STEP; bench.scene.course <= QTL_COURSE_DRAWN;
         bench.scene.course++)
        print_row(qtl_text("bench, %s", courses[bench.scene.course].name).text, &bench,
                  qtl_knob_find("tau-recovery"));

    g_autoptr(GPtrArray) lessons = built_in_lessons();
    for (guint i = 0; i < lessons->len; i++) {
        const QtlLesson *lesson = lessons->pdata[i];
        for (guint k = 0; k < lesson->steps->len; k++) {
            const QtlLessonStep *step = qtl_lesson_step(lesson, k);
            if (step->controls[0] != NULL && step->controls[0]->unit != NULL)
                print_row(qtl_text("lesson %u, step %u", i + 1, k + 1).text, step,
                          step->controls[0]);
        }
    }
    return 0;
}
