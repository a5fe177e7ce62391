/* The base class of a tab. It is a vertical box: a subclass's template (parent="TbPage") gives it
 * its content, and it adds the status bar below, where progress, Cancel and results appear. A tab
 * is made when it is first shown, and lives as long as the window. It has 1280 × 400 pixels in the
 * smallest window that must work; scroll what may need more.
 *
 * Read-only properties, for templates to bind to (bind-source="TbM1Page" bind-property="ready"):
 *   "connected"  a reader that this tab serves is connected
 *   "busy"       a job of this tab is running or waiting
 *   "ready"      connected, and not busy
 *
 * Give buttons named actions with gtk_widget_class_install_action(). A tab that installs
 * "page.read", "page.write", "page.open", "page.save", "page.undo" or "page.find" gets F5,
 * Ctrl+Enter, Ctrl+O, Ctrl+S, Ctrl+Z or Ctrl+F for it. Escape cancels. */
#pragma once

#include "app/widgets/tb-status-bar.h"
#include "session/tb-session.h"
#include "sim/tb-sim.h"

#define TB_TYPE_PAGE (tb_page_get_type ())
G_DECLARE_DERIVABLE_TYPE (TbPage, tb_page, TB, PAGE, GtkBox)

#define TB_FAMILY_BIT(family) (1u << (family))

/* Set these in class_init. All but `name` and `title` may be left out. */
struct _TbPageClass {
  GtkBoxClass parent_class;

  const char *name;  /* "m1" */
  const char *title; /* for gettext; one or two short words */
  const char *icon_name;
  /* The readers that it serves, in a static array that NULL ends; NULL for all. With any other
   * reader the tab steps aside, unless it has unsaved edits or was led to by a file. */
  const TbProtocol *const *protocols;
  gboolean works_offline; /* it is offered with no reader connected, too */
  guint families;         /* TB_FAMILY_BIT of each kind of card that Scan leads here */

  /* Follow "connected". A new tab gets `connected` just after it is made, if a reader is there.
   * Keep the user's work on `disconnected`: the reader may come back. */
  void (*connected) (TbPage *page);
  void (*disconnected) (TbPage *page);
  /* tb_page_get_info() has changed. */
  void (*info_changed) (TbPage *page);
  /* Reports and polled cards, in batches, whether or not the tab is showing. */
  void (*sightings) (TbPage *page, const TbSighting *sightings, guint count);
  /* The user followed this card here from Scan; the tab is now showing. */
  void (*show_sighting) (TbPage *page, const TbSighting *sighting);
  /* A line from a reader that types, while the tab is showing; TRUE if it was an ID. Keys typed
   * into an entry stay there, unless the entry has the style class "wedge-guard": from those, a
   * burst too fast for fingers is taken back and comes here. */
  gboolean (*typed) (TbPage *page, const char *text);

  /* A dropped or opened file goes to the tab that rates it highest: 0 not mine, 10 could be (any
   * table), 50 by its name, 100 by its content. Runs on a thread, with no tab made, and may read
   * the file. `head` is its first 4 KiB. */
  int (*rate_file) (const char *path, GBytes *head);
  void (*open_file) (TbPage *page, const char *path);

  /* Closing the window asks first while this is TRUE. */
  gboolean (*has_unsaved) (TbPage *page);

  /* Runs on the worker after each connection to a reader that it serves, with no tab made. */
  TbJobFunc prepare_reader;

  /* For the tab named "commands": a request from the log to put in the form, and log rows (an
   * array of guint64 row numbers) to add to the command file. */
  void (*show_request) (TbPage *page, const TbMessage *request);
  void (*add_rows) (TbPage *page, TbFrameLog *log, GArray *numbers);
};

/* The reader. These two return NULL while "connected" is FALSE. */
const TbProtocol *tb_page_get_protocol (TbPage *page);
const TbReaderInfo *tb_page_get_info (TbPage *page);
gboolean tb_page_is_connected (TbPage *page);
gboolean tb_page_is_busy (TbPage *page);
gboolean tb_page_is_ready (TbPage *page);
gboolean tb_page_has_unsaved (TbPage *page);
/* The port as --port takes it, or NULL; and the window's frame log. */
const char *tb_page_get_port (TbPage *page);
TbFrameLog *tb_page_get_log (TbPage *page);

/* Whether what is connected is the demo bench or a replay, whose tags are not real. */
gboolean tb_page_is_demo (TbPage *page);
/* Puts a copy of `image` on the demo bench in place of what lies there. Connects the bench first if
 * need be, after asking where that would disconnect a real reader. */
void tb_page_put_on_bench (TbPage *page, const TbCardImage *image);

/* Shows the tab of that name, making it if need be; NULL if there is none. */
TbPage *tb_page_show_other (TbPage *page, const char *name);
/* Shows the tab that serves this card, and gives it the sighting. */
void tb_page_lead_to (TbPage *page, const TbSighting *sighting);
/* Gives a file to the tab that rates it highest. */
void tb_page_open_file (TbPage *page, const char *path);

/* Polls while this tab is showing and no job runs; cards come to `sightings`. NULL stops it. */
void tb_page_set_polling (TbPage *page, TbPollFunc poll, guint interval_ms);

/* A short job that leaves the card in order, such as by deactivating it. It runs, ignoring its
 * data, when the user disconnects or closes the window while no other job runs. NULL withdraws it,
 * and so does the end of the connection. */
void tb_page_set_farewell (TbPage *page, TbJobFunc run);

typedef enum {
  TB_TASK_DEFAULT = 0,
  TB_TASK_WRITES = 1 << 0,     /* changes a card, reader or file: closing asks first */
  TB_TASK_HANDS_FREE = 1 << 1, /* runs until stopped: the button says Stop, which is no failure */
  TB_TASK_QUIET = 1 << 2,      /* shows nothing but a failure, and does not make the tab busy */
  TB_TASK_QUEUE = 1 << 3,      /* waits behind this tab's other job, rather than being refused */
  TB_TASK_OWN_ERRORS = 1 << 4, /* `finished` shows a failure; the status bar does not */
} TbTaskFlags;

/* Work for another thread. It is copied, strings too. Only `run` is needed. */
typedef struct {
  const char *title; /* translated: "Reading the card…" */
  /* On the other thread: it may use `data` and the job, and no widget. tb_job_progress(),
   * tb_job_note() and tb_job_confirm() reach the status bar and the confirmation dialog. */
  TbJobFunc run;
  /* In the main loop, exactly once unless the window has closed; `error` is NULL for success. The
   * status bar already shows `success` or the error, and tb_page_say() here replaces that; notes
   * stay. The tab is no longer busy, so it may start another task. */
  void (*finished) (TbPage *page, gpointer data, const GError *error);
  GDestroyNotify free_data;
  TbTaskFlags flags;
  const char *success;       /* translated: "The card was read." */
  const char *confirm_label; /* translated: the dialog's yes, such as "_Lock"; else "_Continue" */
  TbStatusBar *status;       /* in place of the tab's own, as in a dialog */
} TbTask;

/* Runs a job with the reader:
 *
 *   tb_page_run (page, &(TbTask){ .title = _("Reading the card…"), .run = read_card,
 *                                 .finished = card_read, .free_data = g_free }, data);
 *
 * With no reader, with this tab busy, or while another tab's hands-free run holds the reader, it
 * fails at once (calling `finished`), says why, and offers to stop that run. */
void tb_page_run (TbPage *page, const TbTask *task, gpointer data);
/* The same for disk work: the job has no reader. A tab's works run one at a time, in order, beside
 * its jobs. They are never refused, and do not make it busy. */
void tb_page_work (TbPage *page, const TbTask *task, gpointer data);
/* Cancels this tab's jobs, and those of its works that are not quiet. */
void tb_page_cancel (TbPage *page);

/* From a task's `run`: calls `func` in the main loop, in order, before `finished`. Use this in
 * place of tb_job_post(). `data` is the task's; `free_item` is nullable. */
typedef void (*TbPagePostFunc) (TbPage *page, gpointer item, gpointer data);
void tb_page_post (TbJob *job, TbPagePostFunc func, gpointer item, GDestroyNotify free_item);

/* Words in the tab's status bar. Add a button to them, such as Undo, with tb_status_bar_offer(). */
TbStatusBar *tb_page_get_status (TbPage *page);
void tb_page_say (TbPage *page, TbTone tone, const char *format, ...) G_GNUC_PRINTF (3, 4);
void tb_page_say_error (TbPage *page, const GError *error);
