#include "io/read/formats.h"

#include "io/read/file.h"
#include "io/read/readers.h"

static const QtlFormat wfdb = {"WFDB", qtl_read_wfdb};

const QtlFormat *qtl_format_find(const char *path, char **main_path, GError **error)
{
    *main_path = qtl_file_with_ending(path, ".hea");
    return &wfdb;
}
