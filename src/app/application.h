#pragma once

#include <gio/gio.h>

GApplication *qtl_application_new(void);
