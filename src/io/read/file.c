#include "io/read/file.h"

#include "io/read/fail.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

/* A copy cannot vanish under the reader, and lets sanitizers see a read past its end. */
#define LARGEST_COPIED_FILE (1 << 20)

static GBytes *map_descriptor(int descriptor, const char **cause)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        *cause = _("It is a folder, a pipe or a device, not a file");
        return NULL;
    }
    g_autoptr(GMappedFile) file = g_mapped_file_new_from_fd(descriptor, FALSE, NULL);
    if (file == NULL) {
        *cause = _("It could not be mapped into memory");
        return NULL;
    }
    const size_t size = g_mapped_file_get_length(file);
    if (size == 0)
        return g_bytes_new_static("", 0);
    return size <= LARGEST_COPIED_FILE ? g_bytes_new(g_mapped_file_get_contents(file), size)
                                       : g_mapped_file_get_bytes(file);
}

GBytes *qtl_file_bytes(const char *path, GError **error)
{
    const char *cause = NULL;
    GBytes *bytes = NULL;
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        cause = g_strerror(errno);
    } else {
        bytes = map_descriptor(descriptor, &cause);
        close(descriptor);
    }
    if (bytes == NULL) {
        g_autofree char *name = g_filename_display_basename(path);
        qtl_fail(error, _("“%s” cannot be opened: %s."), name, cause);
    }
    return bytes;
}

char *qtl_file_beside(const char *path, const char *name)
{
    for (const char *at = name; *at != '\0'; at++) {
        if (*at == '/' || *at == '\\')
            name = at + 1;
    }
    const char *slash = strrchr(path, '/');
    g_autofree char *folder = g_strndup(path, slash != NULL ? slash + 1 - path : 0);
    g_autofree char *lower = g_ascii_strdown(name, -1);
    g_autofree char *upper = g_ascii_strup(name, -1);
    g_autofree char *upper_ending = g_strdup(name);
    const char *dot = strrchr(name, '.');
    if (dot != NULL)
        g_strlcpy(upper_ending + (dot - name), upper + (dot - name), strlen(dot) + 1);

    const char *const spellings[] = {name, upper_ending, lower, upper};
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autofree char *candidate = g_strconcat(folder, spellings[i], NULL);
        if (g_file_test(candidate, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&candidate);
    }
    return g_strconcat(folder, name, NULL);
}

char *qtl_file_with_ending(const char *path, const char *ending)
{
    g_autofree char *stem = g_path_get_basename(path);
    char *dot = strrchr(stem, '.');
    if (dot != NULL)
        *dot = '\0';
    g_autofree char *name = g_strconcat(stem, ending, NULL);
    return qtl_file_beside(path, name);
}

gboolean qtl_file_has_ending(const char *path, const char *ending)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && g_ascii_strcasecmp(dot, ending) == 0;
}
