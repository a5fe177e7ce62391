/* A frame log to and from files and text. All of these block: call them on a thread. */
#pragma once

#include "session/tb-reader.h"
#include "store/inspect/tb-decode.h"

typedef struct {
  TbSecrets secrets;
  GArray *rows;               /* guint64 row numbers, ascending; NULL for all */
  const TbReaderInfo *reader; /* nullable; a capture records its rate and address */
} TbLogSaveOptions;

/* The extension chooses the format: .txt or .log for text, .csv or .xlsx for a table, and any
 * other for a capture. */
gboolean tb_log_save (TbFrameLog *log, const char *path, const TbLogSaveOptions *options,
                      GCancellable *cancellable, GError **error);

/* Append to `log` the rows of a capture, hex text or raw bytes. Start `result` from { 0 }. */
gboolean tb_log_open (TbFrameLog *log, const char *path, const TbDecodeOptions *options,
                      TbDecodeResult *result, GCancellable *cancellable, GError **error);
gboolean tb_log_decode_text (TbFrameLog *log, const char *text, const TbDecodeOptions *options,
                             TbDecodeResult *result, GCancellable *cancellable, GError **error);

/* `rows` as lines of the text export, unmasked, for the clipboard. */
char *tb_log_format (TbFrameLog *log, GArray *rows);
/* One such line, with no line end; and the words in it. */
void tb_log_append_line (GString *text, const TbRow *row, const TbMessage *message,
                         GTimeZone *zone);
char *tb_log_row_meaning (const TbRow *row, const TbMessage *message);
