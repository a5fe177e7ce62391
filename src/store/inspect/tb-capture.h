/* Captures: every byte in both directions, as pcapng. docs/inspector.md gives the format. */
#pragma once

#include "protocol/tb-row.h"
#include "store/tb-file.h"

#define TB_CAPTURE_VERSION 1

typedef enum {
  TB_SECRETS_MASKED, /* keys and passwords are replaced by stand-ins */
  TB_SECRETS_KEPT,   /* the file is then private to the user */
} TbSecrets;

/* Writes each row as it comes, so that a crash keeps what came before. Any thread may call these;
 * all of them wait for the disk. */
typedef struct _TbRecorder TbRecorder;

TbRecorder *tb_recorder_new (const char *path, TbSecrets secrets, GError **error);
/* The same, for rows that are already at hand: `path` is replaced only by tb_recorder_finish(). */
TbRecorder *tb_recorder_new_draft (const char *path, TbSecrets secrets, GError **error);
/* A TbRowFunc: tb_frame_log_set_tap (log, tb_recorder_add, recorder). */
void tb_recorder_add (const TbRow *row, gpointer recorder);
/* A row that is left out. Masking needs it, as a reply does not say which block it holds. */
void tb_recorder_skip (TbRecorder *recorder, const TbRow *row);
/* Call this once connected. The rows before it count as detection, which a replay passes over. */
void tb_recorder_set_reader (TbRecorder *recorder, const TbProtocol *protocol, guint baud,
                             guint8 address);
/* Call this last, with the command line (without the program's name) that caused the rows. */
void tb_recorder_set_command (TbRecorder *recorder, const char *const *arguments, int exit_status);
/* FALSE once a write has failed, as on a full disk. This one never waits. */
gboolean tb_recorder_check (TbRecorder *recorder, GError **error);
/* Remove the tap first. Fails if any write did. */
gboolean tb_recorder_finish (TbRecorder *recorder, GError **error);
void tb_recorder_free (TbRecorder *recorder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbRecorder, tb_recorder_free)

typedef struct {
  TbSecrets secrets;
  const TbProtocol *protocol; /* the last reader that it names; NULL with none */
  guint baud;                 /* 0 where it does not say; then neither does `address` */
  guint8 address;
  guint64 rows;
  guint64 detection_rows; /* how many of them came before the reader was found */
  char *command;          /* quoted as for a shell; NULL where none was recorded */
  int exit_status;
  gboolean cut_short; /* it ends inside a row, as after a crash */
} TbCaptureInfo;

void tb_capture_info_clear (TbCaptureInfo *info);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TbCaptureInfo, tb_capture_info_clear)

/* Whether a file that starts with `bytes` is pcapng. */
gboolean tb_capture_sniff (const guint8 *bytes, gsize size);

/* Gives `func` each row in turn, paired as on a live link, in constant memory. Start `info` from
 * { 0 }. */
gboolean tb_capture_read (const char *path, TbRowFunc func, gpointer user_data, TbCaptureInfo *info,
                          GCancellable *cancellable, GError **error);
gboolean tb_capture_read_stream (GInputStream *stream, TbRowFunc func, gpointer user_data,
                                 TbCaptureInfo *info, GCancellable *cancellable, GError **error);
