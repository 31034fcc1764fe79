/* Preloaded under LeakSanitizer. GTK 4.18's gtk_widget_add_mnemonic_label() never frees the list
 * that it gets from gtk_widget_list_mnemonic_labels(), which qtlag itself does not call. A
 * suppression cannot name either: GLib has no frame pointers, so the stack ends at g_malloc(). */
#include <dlfcn.h>
#include <elf.h>
#include <link.h>
#include <pthread.h>
#include <stdint.h>

static void *(*prepend)(void *list, void *data);
static void (*ignore_object)(const void *object);
static uintptr_t lister_start, lister_size;

static void find_functions(void)
{
    prepend = dlsym(RTLD_NEXT, "g_list_prepend");
    ignore_object = dlsym(RTLD_DEFAULT, "__lsan_ignore_object");
    const void *lister = dlsym(RTLD_DEFAULT, "gtk_widget_list_mnemonic_labels");
    Dl_info info;
    void *symbol = NULL;
    if (ignore_object != NULL && lister != NULL &&
        dladdr1(lister, &info, &symbol, RTLD_DL_SYMENT) != 0 && symbol != NULL) {
        lister_start = (uintptr_t)lister;
        lister_size = ((const ElfW(Sym) *)symbol)->st_size;
    }
}

void *g_list_prepend(void *list, void *data)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_functions);
    void *link = prepend(list, data);
    if ((uintptr_t)__builtin_return_address(0) - lister_start < lister_size)
        ignore_object(link);
    return link;
}
