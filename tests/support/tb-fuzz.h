/* A fuzz target defines this, and asserts what must hold for any input. ./dev fuzz drives it with
 * libFuzzer; ./dev test drives it with seeded mutations of the files in its seed folder. */
#pragma once

#include <glib.h>

int LLVMFuzzerTestOneInput (const guint8 *data, gsize size);
