/* The mount has a folder for each grant, which holds the one file or folder that was granted. */
#include "io/file/portal.h"

#include "io/file/file.h"

#define HOST_PATH_ATTRIBUTE "user.document-portal.host-path"

/* Flatpak makes this a link to the app's own view of the mount. NULL without a portal. */
static char *find_mount(void)
{
    g_autofree char *mount = g_build_filename(g_get_user_runtime_dir(), "doc", NULL);
    return realpath(mount, NULL);
}

/* What follows `folder` in `path`: nothing, or a slash and more. NULL when it is not inside. */
static const char *rest_after(const char *path, const char *folder)
{
    const char *rest =
        folder != NULL && g_str_has_prefix(path, folder) ? path + strlen(folder) : NULL;
    return rest != NULL && (*rest == '\0' || *rest == '/') ? rest : NULL;
}

bool qtl_is_in_portal(const char *path)
{
    g_autofree char *mount = find_mount();
    g_autofree char *folder = qtl_real_folder_of(path);
    return rest_after(folder, mount) != NULL;
}

char *qtl_host_path(const char *path)
{
    g_autofree char *folder = qtl_real_folder_of(path);
    g_autofree char *name = g_path_get_basename(path);
    /* A file that is yet to be made has no attribute, but the folder of its grant has. */
    g_autofree char *host_folder =
        qtl_is_in_portal(path) ? qtl_file_attribute(folder, HOST_PATH_ATTRIBUTE) : NULL;
    return g_build_filename(host_folder != NULL ? host_folder : folder, name, NULL);
}

char *qtl_portal_path(const char *host_path)
{
    g_autofree char *mount = find_mount();
    g_autoptr(GDir) grants = mount != NULL ? g_dir_open(mount, 0, NULL) : NULL;
    char *found = NULL;
    for (const char *id = NULL; grants != NULL && (id = g_dir_read_name(grants)) != NULL;) {
        g_autofree char *grant = g_build_filename(mount, id, NULL);
        g_autoptr(GDir) listing = g_dir_open(grant, 0, NULL);
        const char *name = listing != NULL ? g_dir_read_name(listing) : NULL;
        g_autofree char *granted = g_build_filename(grant, name, NULL);
        g_autofree char *on_host = qtl_file_attribute(granted, HOST_PATH_ATTRIBUTE);
        const char *rest = name != NULL ? rest_after(host_path, on_host) : NULL;
        /* A folder is worth more, since a header needs the files beside it. */
        if (rest != NULL && (found == NULL || *rest != '\0')) {
            g_free(found);
            found = g_strconcat(granted, rest, NULL);
        }
    }
    return found;
}
