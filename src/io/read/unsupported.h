/* Formats that are known but not read. Private to io/read. */
#pragma once

#include "io/file/text.h"

/* Without their dots; ends with NULL. */
extern const char *const qtl_unsupported_endings[];

/* A translated message that names the format and says how to convert it, or NULL. */
const char *qtl_advice_for_binary(GBytes *bytes);
const char *qtl_advice_for_text(QtlSlice head);

/* The name of the root element, without a namespace prefix; empty where `head` is not XML. */
QtlSlice qtl_xml_root(QtlSlice head);
