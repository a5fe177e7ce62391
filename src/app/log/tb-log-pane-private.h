/* What the files of the log pane share. Each adds its own actions to `actions`. */
#pragma once

#include "app/log/tb-frame-detail.h"
#include "app/log/tb-log-counts.h"
#include "app/log/tb-log-filter-bar.h"
#include "app/log/tb-log-pane.h"
#include "app/log/tb-log-recording.h"
#include "app/log/tb-log-view.h"
#include "app/log/tb-send-line.h"
#include "app/widgets/tb-status-bar.h"

typedef struct _TbLogOpened TbLogOpened;

struct _TbLogPane {
  GtkBox parent_instance;

  TbLogFilterBar *filter_bar;
  TbLogCounts *counts;
  GtkToggleButton *log_pause, *log_record, *log_enlarge;
  GtkWidget *opened_bar, *decode_choices;
  GtkLabel *opened_title;
  GtkDropDown *decode_reader, *decode_direction;
  GtkCheckButton *decode_binary;
  GtkInscription *log_notice;
  TbLogView *log_view;
  GtkStack *empty_hint;
  TbFrameDetail *frame_detail;
  TbStatusBar *log_status;
  TbSendLine *send_line;
  GMenuModel *row_menu;
  GtkWidget *row_popover;

  GSimpleActionGroup *actions;
  TbFrameLog *live;
  TbLogModel *model; /* of `live`, or of what was opened */
  TbSession *session;
  char *port;

  TbLogOpened *opened; /* NULL while the live log is on show */
  char *pasted;        /* the hex that was last given to decode */
  gboolean enlarged_for_opened;
  TbLogRecording *recording;
  GList *works;
};

/* tb-log-pane.c */
void tb_log_pane_show_log (TbLogPane *self, TbFrameLog *log);
/* Enables each action, and shows each hint, that applies now. */
void tb_log_pane_update (TbLogPane *self);
void tb_log_pane_reveal (TbLogPane *self);
/* NULL with no reader connected. */
const TbReaderInfo *tb_log_pane_get_reader (TbLogPane *self);
void tb_log_pane_enable (TbLogPane *self, const char *action, gboolean enabled);
void tb_log_pane_say (TbLogPane *self, TbTone tone, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* tb-log-pane-work.c */
typedef struct {
  const char *title; /* for gettext; NULL for work too short to show */
  gboolean writes;
  gboolean (*run) (gpointer data, GCancellable *cancellable, GError **error); /* on a thread */
  /* In the main loop, after a success only: a failure goes to the status bar. */
  void (*succeeded) (TbLogPane *self, gpointer data);
  GDestroyNotify free_data;
} TbLogWork;

/* `work` must be static. */
void tb_log_pane_work (TbLogPane *self, const TbLogWork *work, gpointer data);
/* Of this kind; or, for NULL, all. */
void tb_log_pane_cancel_works (TbLogPane *self, const TbLogWork *work);
/* Cancels all, and hears no more of them. */
void tb_log_pane_abandon_works (TbLogPane *self);
gboolean tb_log_pane_is_saving (TbLogPane *self);

/* tb-log-pane-rows.c */
void tb_log_pane_init_rows (TbLogPane *self);
void tb_log_pane_update_rows (TbLogPane *self);

/* tb-log-pane-save.c */
void tb_log_pane_init_save (TbLogPane *self);

/* tb-log-pane-open.c */
void tb_log_pane_init_open (TbLogPane *self);
/* Goes back to the live log. */
void tb_log_pane_close_opened (TbLogPane *self);
void tb_log_opened_free (TbLogOpened *opened);
