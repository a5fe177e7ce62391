/* The marks that keep a CSV cell as text in a spreadsheet: a tab before an identifier that would
 * become a number or a date, and an apostrophe before text that would become a formula. Unlike
 * ="…", the tab leaves a value that any script can use once it has trimmed the white space. */
#pragma once

#include <glib.h>

/* "\t", "'" or "". */
const char *tb_csv_mark_for (const char *text, gboolean is_id);

/* Takes off such a mark, or the ="…" that other programs write, in place. Returns the new start. */
char *tb_csv_unmark (char *text);
