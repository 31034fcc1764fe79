/* Which number to quote, and words to quote it in. The caller frees the strings. */
#pragma once

#include "core/format.h"
#include "core/result.h"

/* The overall lag, which real recordings fix best, in whole seconds. Its texts are translated. */
typedef struct {
    bool is_sound;
    QtlText value;    /* "τ = 45 s"; empty where there is none */
    QtlText interval; /* "95 % interval 31 to 62 s"; empty likewise */
    const char *why;  /* this is the number to quote, or none is */
} QtlQuote;

QtlQuote qtl_quote(const QtlResult *result);

/* The same as one line. */
char *qtl_quote_advice(const QtlResult *result);

/* The method and its lags, with any doubt about them, for a paper; empty where there is no lag. */
char *qtl_quote_for_paper(const QtlResult *result);
