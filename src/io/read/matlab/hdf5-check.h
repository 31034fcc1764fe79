/* MATLAB 7.3 files are HDF5, which can point into other files. Private to io/read. */
#pragma once

#include "core/core.h"

/* Fails unless all of the file's data lie in the file itself. */
bool qtl_hdf5_check(const char *path, GError **error);
