/* Cuts a stream of bytes into frames, frames with a bad checksum, and junk. However the stream is
 * split, each byte comes out exactly once, in order. */
#pragma once

#include "protocol/tb-protocol.h"

typedef enum {
  TB_KIND_FRAME,
  TB_KIND_BAD,
  TB_KIND_JUNK,
} TbKind;

typedef struct _TbDeframer TbDeframer;
typedef void (*TbDeframerFunc) (TbKind kind, const guint8 *bytes, gsize size, gpointer user_data);

TbDeframer *tb_deframer_new (const TbProtocol *protocol, TbDeframerFunc emit, gpointer user_data);
void tb_deframer_free (TbDeframer *deframer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbDeframer, tb_deframer_free)

void tb_deframer_push (TbDeframer *deframer, const guint8 *bytes, gsize size);
/* The line has gone quiet for a moment: gives out all but the start of a frame that may go on. */
void tb_deframer_pause (TbDeframer *deframer);
/* No more is coming: gives out everything. */
void tb_deframer_finish (TbDeframer *deframer);
/* Whether it holds bytes back. */
gboolean tb_deframer_is_holding (const TbDeframer *deframer);

/* "frame", "bad" or "junk". */
const char *tb_kind_id (TbKind kind);
