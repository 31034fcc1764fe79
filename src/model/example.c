#include "model/example.h"

#include "io/result/result-csv.h"
#include "io/write/wfdb-writer.h"

#define COMMENT "Simulated by qtlag; not a real person"

bool qtl_check_simulation(const QtlTarget *target, GError **error)
{
    return qtl_check_wfdb_record(target, COMMENT, error);
}

bool qtl_write_simulation(const QtlSimulation *simulation, const QtlTarget *target,
                          const char *truth_path, GError **error)
{
    g_autoptr(QtlBeats) beats = qtl_simulate_beats(simulation);
    g_autoptr(QtlRecording) recording = qtl_simulate_ecg(simulation, beats);
    if (truth_path == NULL)
        return qtl_write_wfdb_record(recording, target, COMMENT, error);
    const QtlTarget truth = qtl_target_at(target, truth_path);
    g_autofree char *table = qtl_beats_to_csv(beats);
    return qtl_output_check(&truth, &qtl_beats_output, qtl_slice_of(table), error) &&
           qtl_write_wfdb_record(recording, target, COMMENT, error) &&
           qtl_output_write(&truth, &qtl_beats_output, qtl_slice_of(table), error);
}

char *qtl_example_path(GError **error)
{
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "qtlag", NULL);
    g_autofree char *name = g_build_filename(folder, "simulated-example", NULL);
    g_autofree char *header = g_strconcat(name, ".hea", NULL);
    g_autofree char *samples = g_strconcat(name, ".dat", NULL);
    if (!g_file_test(header, G_FILE_TEST_EXISTS) || !g_file_test(samples, G_FILE_TEST_EXISTS)) {
        const QtlSimulation simulation = qtl_simulation_default();
        g_mkdir_with_parents(folder, 0700);
        if (!qtl_write_simulation(&simulation, &(QtlTarget){name, .is_forced = true}, NULL, error))
            return NULL;
    }
    return g_steal_pointer(&header);
}
