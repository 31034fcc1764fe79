#include "cli/cli.h"
#include "model/example.h"
#include "study/batch/simulated.h"

#include <glib/gi18n.h>

typedef struct {
    const char *name;
    const char *unit;
    const char *help;
    double *value;
    double least, most;
} Number;

static bool check_numbers(const Number *numbers, size_t count, GError **error)
{
    for (const Number *number = numbers; number < numbers + count; number++) {
        if (*number->value >= number->least && *number->value <= number->most)
            continue;
        g_set_error(error, QTL_ERROR, QTL_ERROR_BAD_VALUE, _("--%s must be from %.0f to %.0f."),
                    number->name, number->least, number->most);
        return false;
    }
    return true;
}

static bool check_protocol(const QtlSimulation *simulation, const char *name, GError **error)
{
    const char *fault = name == NULL ? _("Say where to write with -o.")
                        : simulation->peak_bpm < simulation->rest_bpm
                            ? _("The peak heart rate must not be below the resting one.")
                            : NULL;
    if (fault != NULL)
        g_set_error_literal(error, QTL_ERROR, QTL_ERROR_BAD_VALUE, fault);
    return fault == NULL;
}

QtlExit qtl_cli_simulate(int argc, char **argv)
{
    QtlSimulation simulation = qtl_simulation_default();
    const double late_over_rest = simulation.late_bpm / simulation.rest_bpm;
    double seed = simulation.seed;
    double n_each = 0;
    const Number numbers[] = {
        {"tau-exercise", "S", N_("The lag before the peak"), &simulation.tau_exercise_s, 0, 600},
        {"tau-recovery", "S", N_("The lag after the peak"), &simulation.tau_recovery_s, 0, 600},
        {"snr", "DB", N_("1 mV against the muscle noise"), &simulation.snr_db, -20, 200},
        {"seed", "N", N_("Chooses the heart and the noise"), &seed, 0, G_MAXUINT32},
        {"rate", "HZ", N_("The sampling rate"), &simulation.rate_hz, 125, 2000},
        {"rest-bpm", "BPM", N_("Heart rate at rest"), &simulation.rest_bpm, 30, 150},
        {"peak-bpm", "BPM", N_("Heart rate at the peak"), &simulation.peak_bpm, 30, 220},
        {"rest-length", "S", N_("The length of the rest"), &simulation.rest_s, 0, 7200},
        {"exercise-length", "S", N_("The length of the exercise ramp"), &simulation.exercise_s, 1,
         7200},
        {"recovery-length", "S", N_("The length of the recovery ramp"), &simulation.recovery_s, 1,
         7200},
        {"late-length", "S", N_("The length of the late recovery"), &simulation.late_s, 0, 7200},
        {"cohort", "N",
         N_("Write N low-risk and N high-risk tests, and clinical.csv, into the folder NAME; only "
            "--seed applies"),
         &n_each, 0, 10000},
    };
    g_autofree char *name = NULL;
    gboolean has_straight_rr = FALSE;
    GOptionEntry entries[G_N_ELEMENTS(numbers) + 3] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &name, N_("The record's name, without an ending"),
         "NAME"},
        {"straight-rr", 0, 0, G_OPTION_ARG_NONE, &has_straight_rr,
         N_("Make RR fall and rise in straight lines"), NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
        entries[i + 2] = (GOptionEntry){
            numbers[i].name, 0, 0, G_OPTION_ARG_DOUBLE, numbers[i].value, numbers[i].help,
            numbers[i].unit};
    const QtlCliSyntax syntax = {"-o NAME",
                                 _("Writes a 12-lead stress ECG as NAME.hea and NAME.dat, and its "
                                   "true beats as NAME.truth.csv."),
                                 entries,
                                 QTL_CLI_WRITING,
                                 0,
                                 0};
    g_auto(QtlCliOptions) options = {0};
    g_autoptr(GError) error = NULL;
    if (!qtl_cli_parse(&options, &syntax, argc, argv, &error) ||
        !check_numbers(numbers, G_N_ELEMENTS(numbers), &error) ||
        !check_protocol(&simulation, name, &error))
        return qtl_cli_fail(error);

    const QtlTarget target = {name, .is_forced = options.is_forced};
    if (n_each >= 1)
        return qtl_write_simulated_cohort(&target, (size_t)n_each, (guint32)seed, NULL, &error)
                   ? QTL_EXIT_DONE
                   : qtl_cli_fail(error);
    simulation.seed = (guint32)seed;
    simulation.has_straight_rr = has_straight_rr;
    simulation.late_bpm = fmin(late_over_rest * simulation.rest_bpm, simulation.peak_bpm);
    g_autofree char *truth = g_strconcat(name, ".truth.csv", NULL);
    return qtl_write_simulation(&simulation, &target, truth, &error) ? QTL_EXIT_DONE
                                                                     : qtl_cli_fail(error);
}
