/* What both programs do first. */
#pragma once

/* Sets up the locale, translations, the allocator and the core. */
void qtl_startup(void);
