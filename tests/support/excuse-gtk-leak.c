/* Preloaded under LeakSanitizer. GTK 4.18 never frees two of its own lists: a widget's mnemonic
 * labels when it adds one, and the keys of a shortcut's label. qtlag calls neither function below.
 * A suppression cannot name them: GLib has no frame pointers, so the stack ends at g_malloc(). */
#include <dlfcn.h>
#include <elf.h>
#include <execinfo.h>
#include <link.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

#define N_LEAKERS 2
#define N_FRAMES 5 /* the sanitizer's backtrace(), the two functions here, and two of GTK's */
/* Unwinding at every call would triple a test's time. A helper of a leaker lies this near it. */
#define NEAR_BYTES 8192

static const char *const leaker_names[N_LEAKERS] = {"gtk_widget_list_mnemonic_labels",
                                                    "gtk_shortcut_label_set_accelerator"};
static struct {
    uintptr_t start, size;
} leakers[N_LEAKERS];
static void *(*prepend)(void *list, void *data);
static void (*ignore_object)(const void *object);

static void find_functions(void)
{
    prepend = dlsym(RTLD_NEXT, "g_list_prepend");
    ignore_object = dlsym(RTLD_DEFAULT, "__lsan_ignore_object");
    for (size_t k = 0; k < N_LEAKERS; k++) {
        const void *leaker = dlsym(RTLD_DEFAULT, leaker_names[k]);
        Dl_info info;
        void *symbol = NULL;
        if (leaker != NULL && dladdr1(leaker, &info, &symbol, RTLD_DL_SYMENT) != 0 &&
            symbol != NULL) {
            leakers[k].start = (uintptr_t)leaker;
            leakers[k].size = ((const ElfW(Sym) *)symbol)->st_size;
        }
    }
}

static bool is_called_from(size_t leaker)
{
    void *frames[N_FRAMES];
    const int n_frames = backtrace(frames, N_FRAMES);
    for (int i = 0; i < n_frames; i++)
        if ((uintptr_t)frames[i] - leakers[leaker].start < leakers[leaker].size)
            return true;
    return false;
}

void *g_list_prepend(void *list, void *data)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_functions);
    void *link = prepend(list, data);
    for (size_t k = 0; ignore_object != NULL && k < N_LEAKERS; k++)
        if ((uintptr_t)__builtin_return_address(0) - leakers[k].start + NEAR_BYTES <
                2 * NEAR_BYTES &&
            is_called_from(k))
            ignore_object(link);
    return link;
}
