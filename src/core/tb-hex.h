/* Hex and numbers as people type them. */
#pragma once

#include "core/tb-error.h"

/* Takes either case, full-width characters, 0x, \x, $ and a trailing h, and spaces, commas, dashes,
 * colons, semicolons, quotes or brackets between bytes. Empty text gives no bytes. On failure,
 * `bad_at` (nullable) is the offset, in characters, of what is wrong. */
GBytes *tb_hex_parse_at (const char *text, guint *bad_at, GError **error);
GBytes *tb_hex_parse (const char *text, GError **error);

/* Exactly `size` bytes. `what` names the value in the error, such as _("A key"). */
gboolean tb_hex_parse_exact (const char *text, guint8 *bytes, gsize size, const char *what,
                             GError **error);

/* "B25F20CF" and "B2 5F 20 CF". */
char *tb_hex (const guint8 *bytes, gsize size);
char *tb_hex_spaced (const guint8 *bytes, gsize size);

/* A whole number, decimal or 0x…, from `min` to `max`. `what` names it in the error. */
gboolean tb_number_parse (const char *text, gint64 min, gint64 max, const char *what,
                          gint64 *number, GError **error);
