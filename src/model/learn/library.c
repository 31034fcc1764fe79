/* Finds the lessons. */
#include "io/file/file.h"
#include "model/learn/lesson-resources.h"
#include "model/learn/lesson.h"

#include <string.h>

#define ENDING ".lesson"
#define RESOURCE_FOLDER "/org/qtlag/QTLag/lessons/"
#define LARGEST_FILE_BYTES (1 << 20)

char *qtl_lessons_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), "qtlag", "lessons", NULL);
}

/* Puts "2" before "10". */
static int compare_names(const void *a, const void *b)
{
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

static GBytes *read_lesson(const char *folder, const char *file, GError **error)
{
    g_autofree char *path = g_build_filename(folder != NULL ? folder : RESOURCE_FOLDER, file, NULL);
    if (folder == NULL)
        return g_resource_lookup_data(qtl_lessons_get_resource(), path, 0, error);
    g_autoptr(GBytes) bytes = qtl_file_bytes(path, error);
    if (bytes == NULL || g_bytes_get_size(bytes) <= LARGEST_FILE_BYTES)
        return g_steal_pointer(&bytes);
    g_set_error_literal(error, QTL_ERROR, QTL_ERROR_UNREADABLE,
                        _("The file is too large to be a lesson."));
    return NULL;
}

static void add_or_replace(GPtrArray *lessons, QtlLesson *lesson)
{
    for (guint i = 0; i < lessons->len; i++) {
        if (strcmp(((QtlLesson *)lessons->pdata[i])->name, lesson->name) == 0) {
            qtl_lesson_free(lessons->pdata[i]);
            lessons->pdata[i] = lesson;
            return;
        }
    }
    g_ptr_array_add(lessons, lesson);
}

/* A `folder` of NULL stands for the built-in lessons. */
static void add_files(GPtrArray *lessons, const char *folder, char **files, GPtrArray *problems)
{
    qsort(files, g_strv_length(files), sizeof *files, compare_names);
    for (; *files != NULL; files++) {
        if (!qtl_file_has_ending(*files, ENDING) || **files == '.')
            continue;
        g_autofree char *shown = g_filename_display_name(*files);
        g_autofree char *name = g_strndup(shown, strlen(shown) - strlen(ENDING));
        g_autoptr(GError) error = NULL;
        g_autoptr(GBytes) bytes = read_lesson(folder, *files, &error);
        QtlLesson *lesson = bytes != NULL ? qtl_lesson_parse(name, bytes, &error) : NULL;
        if (lesson != NULL)
            add_or_replace(lessons, lesson);
        else
            g_ptr_array_add(problems, g_strdup_printf(_("The lesson “%s” was left out. %s"), shown,
                                                      error->message));
    }
}

GPtrArray *qtl_lessons_load(const char *folder, GPtrArray *problems)
{
    GPtrArray *lessons = g_ptr_array_new_with_free_func((GDestroyNotify)qtl_lesson_free);
    g_auto(GStrv) built_in =
        g_resource_enumerate_children(qtl_lessons_get_resource(), RESOURCE_FOLDER, 0, NULL);
    add_files(lessons, NULL, built_in, problems);

    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) directory = folder != NULL ? g_dir_open(folder, 0, &error) : NULL;
    if (error != NULL && !g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOENT))
        g_ptr_array_add(problems, g_strdup(error->message));
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const char *file = NULL; directory != NULL && (file = g_dir_read_name(directory)) != NULL;)
        g_strv_builder_add(builder, file);
    g_auto(GStrv) own = g_strv_builder_end(builder);
    add_files(lessons, folder, own, problems);
    return lessons;
}
