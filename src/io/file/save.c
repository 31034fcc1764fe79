/* The bytes go into a scratch file, which is renamed over the old one. GLib's own way of doing that
 * loses the permissions before 2.76, and leaves its scratch file behind when killed. The static
 * functions return 0 or an errno value. */
#include "io/file/save.h"

#include "core/fail.h"
#include "io/file/file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <linux/limits.h>
#include <sys/file.h>
#include <sys/xattr.h>
#include <unistd.h>

#define SEAL_ATTRIBUTE "user.qtlag.seal"
#define SCRATCH_PREFIX ".qtlag-saving-"
#define MOST_LINKS 40 /* as in the kernel */
#define UNLOCKED_SCRATCH_AGE_S 60

static const char *explain(int code)
{
    switch (code) {
    case ENOSPC:
    case EDQUOT:
        return _("the disk is full");
    case EACCES:
    case EPERM:
    case EROFS:
        return _("the folder is read-only");
    case ENOENT:
    case ENOTDIR:
        return _("the folder does not exist");
    case EISDIR:
        return _("a folder has that name");
    default:
        return g_strerror(code);
    }
}

bool qtl_fail_to_save(const char *path, int code, GError **error)
{
    g_autofree char *shown = g_filename_display_name(path);
    return qtl_fail_with(error, QTL_ERROR_UNWRITABLE, _("“%s” could not be saved: %s."), shown,
                         explain(code));
}

char *qtl_saved_seal(const char *path)
{
    return qtl_file_attribute(path, SEAL_ATTRIBUTE);
}

/* The end of a chain of links; realpath() would fail where that does not exist yet. A link that
 * stands for one of our descriptors sets `descriptor`, which is -1 otherwise. */
static char *follow_links(const char *path, int *descriptor)
{
    g_autofree char *own_descriptors = realpath("/proc/self/fd", NULL);
    char *at = g_strdup(path);
    *descriptor = -1;
    for (int n_links = 0; n_links < MOST_LINKS; n_links++) {
        g_autofree char *next = g_file_read_link(at, NULL);
        if (next == NULL)
            break;
        g_autofree char *folder = qtl_real_folder_of(at);
        if (g_strcmp0(folder, own_descriptors) == 0) {
            g_autofree char *number = g_path_get_basename(at);
            *descriptor = atoi(number);
            break;
        }
        g_free(at);
        at = g_path_is_absolute(next) ? g_strdup(next) : g_build_filename(folder, next, NULL);
    }
    return at;
}

char *qtl_save_destination(const char *path)
{
    int descriptor = -1;
    g_autofree char *end = follow_links(path, &descriptor);
    GStatBuf status;
    const bool is_stream =
        descriptor >= 0 ||
        (g_stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
    return is_stream ? NULL : g_steal_pointer(&end);
}

typedef struct {
    const char *bytes;
    size_t size;
    const char *seal;
} Contents;

static int write_all(int file, Contents contents)
{
    for (size_t done = 0; done < contents.size;) {
        const ssize_t count = write(file, contents.bytes + done, contents.size - done);
        if (count < 0 && errno != EINTR)
            return errno;
        done += MAX(count, 0);
    }
    return 0;
}

static int seal_and_sync(int file, const char *seal)
{
    if (seal == NULL || fsetxattr(file, SEAL_ATTRIBUTE, seal, strlen(seal), 0) != 0)
        fremovexattr(file, SEAL_ATTRIBUTE);
    return fsync(file) == 0 || errno == EINVAL ? 0 : errno;
}

/* A network file system may report a failure only on closing. */
static int close_after(int code, int file)
{
    return close(file) == 0 || code != 0 ? code : errno;
}

static int write_to_stream(const char *path, Contents contents)
{
    int descriptor = -1;
    g_free(follow_links(path, &descriptor));
    const int stream =
        descriptor >= 0 ? dup(descriptor) : g_open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC, 0);
    return stream < 0 ? errno : close_after(write_all(stream, contents), stream);
}

/* For a file that a new one cannot stand in for. Room is claimed first, so that a full disk fails
 * before anything is overwritten. */
static int write_in_place(const char *path, Contents contents)
{
    const int file = g_open(path, O_WRONLY | O_CLOEXEC, 0);
    if (file < 0)
        return errno;
    const off_t size = (off_t)contents.size;
    const bool lacks_room = size > 0 && fallocate(file, FALLOC_FL_KEEP_SIZE, 0, size) != 0 &&
                            (errno == ENOSPC || errno == EDQUOT);
    int code = lacks_room ? ENOSPC : write_all(file, contents);
    if (code == 0)
        code = ftruncate(file, size) == 0 ? seal_and_sync(file, contents.seal) : errno;
    return close_after(code, file);
}

/* Its writer locks a scratch file before the first byte, and the kernel unlocks it at any death. */
static void remove_abandoned_scratch(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
        if (!g_str_has_prefix(name, SCRATCH_PREFIX))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        const int file = g_open(path, O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0);
        if (file < 0)
            continue;
        struct stat status;
        if (fstat(file, &status) == 0 &&
            (status.st_size > 0 || time(NULL) - status.st_mtime > UNLOCKED_SCRATCH_AGE_S) &&
            flock(file, LOCK_EX | LOCK_NB) == 0)
            g_unlink(path);
        close(file);
    }
}

/* Access control lists are attributes too. False when the owner cannot be kept. */
static bool inherit(int file, const char *old_path, const GStatBuf *old)
{
    struct stat own;
    if (fstat(file, &own) != 0 || ((own.st_uid != old->st_uid || own.st_gid != old->st_gid) &&
                                   fchown(file, old->st_uid, old->st_gid) != 0))
        return false;
    /* The folder's default list could let in someone whom the old file kept out. */
    fremovexattr(file, "system.posix_acl_access");
    g_autofree char *names = g_malloc(XATTR_LIST_MAX);
    g_autofree char *value = g_malloc(XATTR_SIZE_MAX);
    const ssize_t length = listxattr(old_path, names, XATTR_LIST_MAX);
    for (const char *name = names; name < names + MAX(length, 0); name += strlen(name) + 1) {
        const ssize_t size = getxattr(old_path, name, value, XATTR_SIZE_MAX);
        if (size >= 0)
            fsetxattr(file, name, value, (size_t)size, 0);
    }
    fchmod(file, old->st_mode & 07777);
    return true;
}

static int give_name(int file, const char *name)
{
    g_autofree char *link = g_strdup_printf("/proc/self/fd/%d", file);
    return linkat(AT_FDCWD, link, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0 ? 0 : errno;
}

/* `old` is NULL for a new file. Where it can, the scratch file has no name until it is whole. */
static int write_and_rename(const char *path, const GStatBuf *old, Contents contents)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *unique = g_uuid_string_random();
    g_autofree char *scratch = g_strconcat(folder, "/" SCRATCH_PREFIX, unique, NULL);
    const int mode = old != NULL ? 0600 : 0666;
    remove_abandoned_scratch(folder);
    int file = g_file_test("/proc/self/fd", G_FILE_TEST_IS_DIR)
                   ? g_open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode)
                   : -1;
    const bool is_nameless = file >= 0;
    if (!is_nameless)
        file = g_open(scratch, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    if (file < 0)
        return errno;
    flock(file, LOCK_EX);
    int code = old == NULL || inherit(file, path, old) ? write_all(file, contents) : EPERM;
    if (code == 0)
        code = seal_and_sync(file, contents.seal);
    if (code == 0 && is_nameless)
        code = give_name(file, scratch);
    if (code == 0 && g_rename(scratch, path) != 0)
        code = errno;
    if (code != 0)
        g_unlink(scratch);
    return close_after(code, file);
}

static int write_to_file(const char *path, Contents contents)
{
    GStatBuf old;
    if (g_stat(path, &old) != 0)
        return errno == ENOENT ? write_and_rename(path, NULL, contents) : errno;
    if (S_ISDIR(old.st_mode))
        return EISDIR;
    if (old.st_nlink > 1)
        return write_in_place(path, contents);
    const int code = write_and_rename(path, &old, contents);
    /* Another's file, one in a closed folder, or one that is a mount point of its own. */
    return code == EPERM || code == EACCES || code == EBUSY ? write_in_place(path, contents) : code;
}

bool qtl_save_bytes(const char *path, const void *bytes, size_t size, const char *seal,
                    GError **error)
{
    const Contents contents = {bytes, size, seal};
    g_autofree char *file = qtl_save_destination(path);
    const int code = file != NULL ? write_to_file(file, contents) : write_to_stream(path, contents);
    return code == 0 || qtl_fail_to_save(path, code, error);
}
