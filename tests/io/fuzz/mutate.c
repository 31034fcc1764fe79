/* mutate TARGET COUNT FILE...: runs a fuzz target on each file, and on COUNT seeded mutations of
 * them. It needs no libFuzzer, so every test run has it, under the sanitizers too. */
#include "targets.h"

#include <glib.h>
#include <stdlib.h>

static void mutate(GString *input, GRand *random)
{
    static const char *const pieces[] = {",", ";", "\t", "\n", "\"",       " ",     "-",    "0",
                                         "9", ".", "#",  ":",  "99999999", "1e300", "\xFF", "<"};
    const int at = g_rand_int_range(random, 0, (int)input->len + 1);
    const int n_left = (int)input->len - at;
    const int length = g_rand_int_range(random, 0, MIN(n_left, 40) + 1);
    const char *piece = pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))];
    switch (g_rand_int_range(random, 0, 8)) {
    case 0:
        g_string_truncate(input, at);
        break;
    case 1:
        g_string_erase(input, at, length);
        break;
    case 2:
        g_string_insert_len(input, g_rand_int_range(random, 0, at + 1), input->str + at, length);
        break;
    case 3:
        g_string_insert(input, at, piece);
        break;
    case 4:
    case 5:
        g_string_overwrite(input, at, piece);
        break;
    default:
        if (n_left > 0)
            input->str[at] = (char)g_rand_int(random);
    }
}

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, >, 3);
    const QtlFuzzTarget target = qtl_fuzz_start(argv[1]);
    const long n_each = strtol(argv[2], NULL, 10) / (argc - 3);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 3; i < argc; i++) {
        g_autofree char *seed = NULL;
        size_t size = 0;
        g_assert_true(g_file_get_contents(argv[i], &seed, &size, NULL));
        target((const uint8_t *)seed, size);
        for (long run = 0; run < n_each; run++) {
            g_autoptr(GString) input = g_string_new_len(seed, (gssize)size);
            for (int n = g_rand_int_range(random, 1, 5); n > 0; n--)
                mutate(input, random);
            target((const uint8_t *)input->str, input->len);
        }
    }
    return 0;
}
