/* Records a log's new rows into a capture. Whatever waits for the disk runs on another thread. */
#pragma once

#include "session/tb-reader.h"
#include "store/inspect/tb-capture.h"

typedef struct _TbLogRecording TbLogRecording;

/* Called in the main loop: with `ended` FALSE once rows are being written, and with it TRUE once
 * the file is closed, or could not be made. `error` is NULL for success. */
typedef void (*TbLogRecordingFunc) (gboolean ended, const GError *error, gpointer user_data);

/* `reader` is nullable. */
TbLogRecording *tb_log_recording_new (TbFrameLog *log, const char *path, TbSecrets secrets,
                                      const TbReaderInfo *reader, TbLogRecordingFunc func,
                                      gpointer user_data);
/* Call this on connecting. */
void tb_log_recording_set_reader (TbLogRecording *recording, const TbReaderInfo *reader);
/* It also stops by itself when a write fails. */
void tb_log_recording_stop (TbLogRecording *recording);
/* Waits until the file is closed. No call follows. */
void tb_log_recording_free (TbLogRecording *recording);

const char *tb_log_recording_get_path (TbLogRecording *recording);
TbSecrets tb_log_recording_get_secrets (TbLogRecording *recording);
/* Whether the file is being made or closed. */
gboolean tb_log_recording_is_changing (TbLogRecording *recording);
