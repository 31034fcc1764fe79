#include "io/read/formats.h"

#include "io/read/file.h"
#include "io/read/readers.h"

static const QtlFormat wfdb = {"WFDB", qtl_read_wfdb};
static const QtlFormat text = {"text", qtl_read_text};

const QtlFormat *qtl_format_find(const char *path, char **main_path, GError **error)
{
    const bool is_wfdb = qtl_file_has_ending(path, ".hea") || qtl_file_has_ending(path, ".dat");
    *main_path = is_wfdb ? qtl_file_with_ending(path, ".hea") : g_strdup(path);
    return is_wfdb ? &wfdb : &text;
}
