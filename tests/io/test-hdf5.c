/* MATLAB 7.3 files, which matio writes here and HDF5 then alters. */
#include "io/read/read.h"
#include "support/support.h"

#include <hdf5.h>
#include <matio.h>

enum { N_SAMPLES = 500 };

static char *write_file(void)
{
    double ecg[N_SAMPLES];
    for (int i = 0; i < N_SAMPLES; i++)
        ecg[i] = i % 7;
    double rate_hz = 250;
    char *path = qtl_test_scratch("ecg.mat");
    mat_t *file = Mat_CreateVer(path, NULL, MAT_FT_MAT73);
    g_assert_nonnull(file);
    matvar_t *variables[] = {
        Mat_VarCreate("ecg", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){N_SAMPLES, 1}, ecg, 0),
        Mat_VarCreate("fs", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){1, 1}, &rate_hz, 0),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(variables); i++) {
        g_assert_cmpint(Mat_VarWrite(file, variables[i], MAT_COMPRESSION_ZLIB), ==, 0);
        Mat_VarFree(variables[i]);
    }
    Mat_Close(file);
    return path;
}

static void test_reads(void)
{
    g_autofree char *path = write_file();
    g_autoptr(QtlRecording) recording = qtl_read_recording(path, NULL, NULL, NULL);
    const QtlLead *lead = qtl_recording_lead(recording, 0);
    g_assert_cmpfloat(lead->rate_hz, ==, 250);
    g_assert_cmpuint(lead->n_samples, ==, N_SAMPLES);
    g_assert_cmpfloat(lead->samples[N_SAMPLES - 1], ==, (N_SAMPLES - 1) % 7);
}

/* Without this, matio 1.5.28 does not take a dataset for a variable. */
static void name_class(hid_t dataset, const char *name)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    const hid_t scalar = H5Screate(H5S_SCALAR);
    H5Tset_size(type, strlen(name));
    const hid_t attribute =
        H5Acreate2(dataset, "MATLAB_class", type, scalar, H5P_DEFAULT, H5P_DEFAULT);
    g_assert_true(H5Awrite(attribute, type, name) >= 0);
    H5Aclose(attribute);
    H5Sclose(scalar);
    H5Tclose(type);
}

static void add_dataset(hid_t file, hsize_t n_values, const char *stored_in)
{
    const hid_t storage = H5Pcreate(H5P_DATASET_CREATE);
    const hid_t shape = H5Screate_simple(2, (hsize_t[]){1, n_values}, NULL);
    if (stored_in != NULL)
        H5Pset_external(storage, stored_in, 0, n_values);
    const hid_t dataset =
        H5Dcreate2(file, "more", H5T_STD_U8LE, shape, H5P_DEFAULT, storage, H5P_DEFAULT);
    g_assert_true(dataset >= 0);
    name_class(dataset, "uint8");
    H5Dclose(dataset);
    H5Sclose(shape);
    H5Pclose(storage);
}

static void test_refuses_what_is_not_in_the_file(void)
{
    enum { LINK, EXTERNAL_STORAGE, NEVER_WRITTEN, N_CASES };
    g_autofree char *other = qtl_test_scratch("other");
    for (int i = 0; i < N_CASES; i++) {
        g_autofree char *path = write_file();
        const hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT);
        if (i == LINK)
            H5Lcreate_external(other, "/ecg", file, "more", H5P_DEFAULT, H5P_DEFAULT);
        else
            add_dataset(file, i == NEVER_WRITTEN ? 500000000 : 1000,
                        i == NEVER_WRITTEN ? NULL : other);
        H5Fclose(file);
        g_autoptr(GError) error = NULL;
        g_assert_null(qtl_read_recording(path, NULL, NULL, &error));
        g_assert_nonnull(
            strstr(error->message, i == NEVER_WRITTEN ? "more values" : "other files"));
    }
}

int main(int argc, char **argv)
{
    qtl_test_init(&argc, &argv);
    g_test_add_func("/hdf5/reads", test_reads);
    g_test_add_func("/hdf5/refuses-what-is-not-in-the-file", test_refuses_what_is_not_in_the_file);
    return g_test_run();
}
