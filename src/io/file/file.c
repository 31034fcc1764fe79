#include "io/file/file.h"

#include "core/fail.h"
#include "io/file/mapping.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/limits.h>
#include <sys/stat.h>
#include <sys/xattr.h>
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
    const size_t size = (size_t)status.st_size;
    if (size == 0)
        return g_bytes_new_static("", 0);
    g_autoptr(GBytes) mapped = qtl_map_file(descriptor, size);
    if (mapped == NULL) {
        *cause = _("It could not be mapped into memory");
        return NULL;
    }
    return size <= LARGEST_COPIED_FILE ? g_bytes_new(g_bytes_get_data(mapped, NULL), size)
                                       : g_steal_pointer(&mapped);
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

QtlFileState qtl_file_state(const char *path)
{
    struct stat status = {0};
    stat(path, &status);
    return (QtlFileState){status.st_ino, status.st_size, status.st_mtim, qtl_mapping_faults()};
}

bool qtl_file_check_intact(const char *path, QtlFileState before, GError **error)
{
    const QtlFileState now = qtl_file_state(path);
    const bool is_rewritten =
        now.size == before.size && (now.modified.tv_sec != before.modified.tv_sec ||
                                    now.modified.tv_nsec != before.modified.tv_nsec);
    if (now.n_faults == before.n_faults && now.inode == before.inode && now.size >= before.size &&
        !is_rewritten)
        return true;
    g_autofree char *name = g_filename_display_basename(path);
    g_clear_error(error);
    return qtl_fail(error,
                    _("“%s” was cut short or changed while it was being read. Try again when "
                      "nothing is writing to it."),
                    name);
}

bool qtl_is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

char *qtl_real_folder_of(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *resolved = realpath(folder, NULL);
    return g_canonicalize_filename(resolved != NULL ? resolved : folder, NULL);
}

char *qtl_file_attribute(const char *path, const char *name)
{
    char value[PATH_MAX];
    const ssize_t length = getxattr(path, name, value, sizeof value);
    return length > 0 ? g_strndup(value, (size_t)length) : NULL;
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

char *qtl_cut_ending(char *path)
{
    char *dot = strrchr(path, '.');
    if (dot != NULL && dot > path && dot[-1] != '/' && strchr(dot, '/') == NULL)
        *dot = '\0';
    return path;
}

char *qtl_file_with_ending(const char *path, const char *ending)
{
    g_autofree char *stem = qtl_cut_ending(g_path_get_basename(path));
    g_autofree char *name = g_strconcat(stem, ending, NULL);
    return qtl_file_beside(path, name);
}

gboolean qtl_file_has_ending(const char *path, const char *ending)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && g_ascii_strcasecmp(dot, ending) == 0;
}
