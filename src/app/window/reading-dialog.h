/* Asks what a file does not say about itself: rate, unit and ECG columns; and which part to read.
 */
#pragma once

#include "app/widgets/choose-file.h"
#include "io/read/read-options.h"

/* The asker's widget is a window. Unless the user cancels, it is given the QtlReadOptions. */
void qtl_reading_dialog_show(QtlAsker asker, const char *path, const QtlReadOptions *options);
