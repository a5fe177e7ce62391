/* The bytes in a terminal's log, a hex dump or source code, with what their lines say of them. */
#pragma once

#include "store/inspect/tb-decode.h"

/* Where the bytes of a line, or of a part of it with a mark of its own, start. */
typedef struct {
  guint offset;
  TbDecodeDirection direction;
  gint64 time; /* 0 with no time stamp */
} TbHexStretch;

typedef struct {
  GByteArray *bytes;
  GArray *stretches; /* TbHexStretch */
  guint wordy_lines; /* how many held something else too */
  guint first_wordy_line;
  char *first_word;
} TbHexText;

TbHexText *tb_hex_text_new (void);
void tb_hex_text_free (TbHexText *hex);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbHexText, tb_hex_text_free)

/* `text` is UTF-8 with "\n" line ends. Fails only when cancelled. */
gboolean tb_hex_text_read (TbHexText *hex, const char *text, GCancellable *cancellable,
                           GError **error);
