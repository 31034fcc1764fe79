/* The reader of each format. Each fills reading->recording, or fails with a message. */
#pragma once

#include "io/file/text.h"
#include "io/read/reading.h"

/* reading->path is the header. */
bool qtl_read_wfdb(QtlReading *reading, GError **error);

bool qtl_read_text(QtlReading *reading, GError **error);

bool qtl_read_edf(QtlReading *reading, GError **error);
bool qtl_read_ishne(QtlReading *reading, GError **error);
bool qtl_read_cardiosoft(QtlReading *reading, GError **error);
bool qtl_read_matlab(QtlReading *reading, GError **error);

/* Whether the start of a text is plainly a beat table or columns of samples. */
bool qtl_text_is_table(QtlSlice head);
