/* Text as people type and save it. */
#pragma once

#include "core/tb-error.h"

/* Valid UTF-8 in which full-width ASCII and unusual spaces are their plain forms, one for one. */
char *tb_text_narrow (const char *text);

/* The iconv name of the encoding of a file that starts with `bytes`: by its byte-order mark, else
 * UTF-16 or UTF-8 where it looks so, else GB18030 or WINDOWS-1252. Where both of the last two fit,
 * a Chinese word or else the user's language decides, and `ambiguous` (nullable) is set. `complete`
 * is FALSE when the file goes on after `bytes`. */
const char *tb_text_guess_encoding (const guint8 *bytes, gsize size, gboolean complete,
                                    gboolean *ambiguous);

/* A text file as UTF-8, with no byte-order mark and "\n" for every line end. `encoding` is NULL to
 * guess. Fails on what is not text. */
char *tb_text_decode (GBytes *contents, const char *encoding, GError **error);
