/* What both programs do first. */
#pragma once

/* Sets up the locale, translations, the allocator and the core. */
void qtl_startup(void);

/* The folder `built` beside the program, where it runs from its build folder; else `installed`. The
 * caller frees it. */
char *qtl_data_folder(const char *built, const char *installed);
