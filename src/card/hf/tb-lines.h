/* Explanations, built a line a fact. */
#pragma once

#include <glib.h>

void tb_lines_add (GString *lines, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Adds `text` (nullable), and frees it. */
void tb_lines_take (GString *lines, char *text);
/* Frees `lines`, and returns its text; NULL where it has none. */
char *tb_lines_finish (GString *lines);

/* "4–7, 9": the numbers below `count` whose flag is set; NULL where none is. */
char *tb_lines_ranges (const guint8 *flags, guint count);

typedef struct {
  guint32 code;
  const char *words; /* for gettext; NULL ends a table */
} TbWords;

/* The translated words for `code`, or NULL. */
const char *tb_words_find (const TbWords *table, guint32 code);
