#include "io/read/matlab/hdf5-check.h"

#include "core/fail.h"

#ifdef QTL_HAVE_HDF5
#include <hdf5.h>

/* A positive result stops the visit. */
static herr_t points_elsewhere(hid_t group, const char *name, const H5L_info_t *link, void *data)
{
    if (link->type != H5L_TYPE_HARD)
        return 1;
    const hid_t dataset = H5Dopen2(group, name, H5P_DEFAULT);
    if (dataset < 0)
        return 0;
    const hid_t storage = H5Dget_create_plist(dataset);
    const bool is_elsewhere =
        H5Pget_external_count(storage) != 0 || H5Pget_layout(storage) == H5D_VIRTUAL;
    H5Pclose(storage);
    H5Dclose(dataset);
    return is_elsewhere;
}

bool qtl_hdf5_check(const char *path, GError **error)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
    const herr_t found =
        file >= 0 ? H5Lvisit(file, H5_INDEX_NAME, H5_ITER_NATIVE, points_elsewhere, NULL) : -1;
    if (file >= 0)
        H5Fclose(file);
    if (found < 0)
        return qtl_fail(error, _("The MATLAB file is damaged or cut short."));
    return found == 0 ||
           qtl_fail(error, _("The MATLAB file points to data in other files, which are not read."));
}

#else

bool qtl_hdf5_check(const char *path, GError **error)
{
    return qtl_fail_with(error, QTL_ERROR_UNSUPPORTED,
                         _("This build reads no MATLAB 7.3 files. Save the data with -v7."));
}

#endif
