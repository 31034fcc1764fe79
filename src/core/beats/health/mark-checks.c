#include "core/beats/health/mark-checks.h"

#define JUMP_S 0.020
#define JUMP_BLOCK_S 10.0
#define MAX_JUMPS_LISTED 3

/* A change of QT, less the model's, between blocks of measured QT that are one block apart. */
static void check_qt_jumps(QtlVerdict *verdict, const QtlSeries *series, const QtlFit *fit)
{
    const double *values_s = fit->n_noises > 0 ? fit->residual_s : series->qt_s;
    const size_t block = qtl_samples_in(JUMP_BLOCK_S);
    struct Block {
        double level_s, time_s;
    } earlier[2] = {{NAN, NAN}, {NAN, NAN}};
    int n_listed = 0;
    for (size_t i = 0; i + block <= series->n_samples && n_listed < MAX_JUMPS_LISTED; i += block) {
        const double level_s = qtl_samples_median(values_s, (QtlRange){i, i + block});
        if (isnan(level_s))
            continue;
        const double jump_s = level_s - earlier[0].level_s;
        const QtlSpan place = {earlier[0].time_s, qtl_series_time_s(series, i + block - 1)};
        earlier[0] = earlier[1];
        earlier[1] = (struct Block){level_s, qtl_series_time_s(series, i)};
        if (fabs(jump_s) > JUMP_S) {
            qtl_verdict_add(verdict, "qt-jump", QTL_GRADE_DOUBTFUL, place,
                            _("QT jumps by %+.0f ms, which heart rate does not explain. The T end "
                              "may have moved to another wave: correct or exclude these beats."),
                            1000 * jump_s);
            earlier[0].level_s = NAN;
            n_listed++;
        }
    }
}

void qtl_check_marks(QtlVerdict *verdict, const QtlResult *result)
{
    check_qt_jumps(verdict, result->series, result->fit);
}
