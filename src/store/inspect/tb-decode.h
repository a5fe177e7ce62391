/* Splits a capture, hex text or raw bytes into rows, with no reader attached. Each byte ends up in
 * exactly one row. */
#pragma once

#include "store/inspect/tb-capture.h"

/* Of hex text and raw bytes. A capture in a file may have any size. */
#define TB_DECODE_LIMIT (64 * TB_MIB)

typedef enum {
  TB_DECODE_GUESS,
  TB_DECODE_TX,
  TB_DECODE_RX,
} TbDecodeDirection;

/* { 0 } guesses everything. A capture says its own protocol and directions. */
typedef struct {
  const TbProtocol *protocol;
  TbDecodeDirection direction;
  gboolean binary; /* raw bytes, even if they look like text */
} TbDecodeOptions;

typedef struct {
  const TbProtocol *protocol; /* the one used */
  guint64 rows;
  gboolean is_capture;
  char *note; /* what the user should know, such as lines that held no bytes; or NULL */
} TbDecodeResult;

void tb_decode_result_clear (TbDecodeResult *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TbDecodeResult, tb_decode_result_clear)

/* Start `result` from { 0 }. "-" is standard input. */
gboolean tb_decode_file (const char *path, const TbDecodeOptions *options, TbRowFunc func,
                         gpointer user_data, TbDecodeResult *result, GCancellable *cancellable,
                         GError **error);
gboolean tb_decode_bytes (GBytes *contents, const TbDecodeOptions *options, TbRowFunc func,
                          gpointer user_data, TbDecodeResult *result, GCancellable *cancellable,
                          GError **error);
