/* Drives the real window as a user would. Anything that cannot be found or done, or does not come
 * true in time, fails the test, and prints the window's text.
 *
 * `what` names a widget that is showing: by its id in a template, its widget name, the words on it
 * (without the mnemonic's underscore), its accessible name or its tooltip. The topmost dialog is
 * searched first, then the current tab, then the rest of the window. Lookups wait for it. */
#pragma once

#include "app/tb-page.h"
#include "sim/tb-sim-pty.h"
#include "support/tb-test.h"

typedef struct {
  GtkWindow *window;
  TbSim *sim;    /* the simulator that it was started on, or NULL */
  TbSimPty *pty; /* from tb_ui_new_on_pty() */
} TbUi;

/* In place of tb_test_init(). */
void tb_ui_init (int *argc, char ***argv);

/* A 1280 × 720 window, connected to the demo bench's `protocol` with its usual card on it; or, for
 * NULL, to nothing. */
TbUi *tb_ui_new (const TbProtocol *protocol);
/* Connected to `sim` through a pseudo-terminal, which the window takes for a real reader. */
TbUi *tb_ui_new_on_pty (TbSim *sim);
void tb_ui_free (TbUi *ui);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbUi, tb_ui_free)

/* Puts a new card on the reader in place of those there. The simulator owns it. */
TbSimCard *tb_ui_present (TbUi *ui, const char *model, guint serial);
/* The demo bench's simulator as it is now, or NULL. */
TbSim *tb_ui_get_demo (TbUi *ui);
void tb_ui_disconnect (TbUi *ui);

/* The tab must be on offer. */
TbPage *tb_ui_show (TbUi *ui, const char *tab);
TbPage *tb_ui_get_page (TbUi *ui);
gboolean tb_ui_offers (TbUi *ui, const char *tab);
/* As by drag and drop; waits until it is open. */
void tb_ui_open_file (TbUi *ui, const char *path);

GtkWidget *tb_ui_find (TbUi *ui, const char *what);
/* Does not wait; NULL where it is not showing. */
GtkWidget *tb_ui_peek (TbUi *ui, const char *what);
/* A button, check button, switch, expander, menu button or menu item, row, or stack switcher's
 * button. Waits until it is sensitive. */
void tb_ui_click (TbUi *ui, const char *what);
/* Replaces the text of an entry, spin button or text view; tb_ui_enter() then presses Enter. */
void tb_ui_type (TbUi *ui, const char *what, const char *text);
void tb_ui_enter (TbUi *ui, const char *what, const char *text);
/* Chooses the first item of a drop-down or combo row (of GtkStringObject) that contains `item`. */
void tb_ui_choose (TbUi *ui, const char *what, const char *item);
/* Selects a row of a list or column view. */
void tb_ui_select (TbUi *ui, const char *what, guint position);
/* Types a line as a reader that is a keyboard does. */
void tb_ui_wedge (TbUi *ui, const char *text);

/* The words that show in a widget and all within it, a line each; in every window, for NULL. The
 * text lasts until the next call. */
const char *tb_ui_text (TbUi *ui, const char *what);
gboolean tb_ui_shows (TbUi *ui, const char *text);
void tb_ui_wait_text (TbUi *ui, const char *text);
/* Until no job or disk work is left, or a dialog asks something. Not for hands-free runs. */
void tb_ui_wait_idle (TbUi *ui);
/* Waits for that, then asserts the tone of the current tab's status bar, and part of its words. */
void tb_ui_assert_status (TbUi *ui, TbTone tone, const char *text);

/* Runs the main loop until the condition holds. */
#define tb_ui_wait_until(ui, condition)                                                            \
  for (gint64 tb_since = g_get_monotonic_time (); !(condition);)                                   \
  tb_ui_step ((ui), tb_since, G_STRLOC ": " #condition)
void tb_ui_step (TbUi *ui, gint64 since, const char *awaited);
/* Runs it for a while, to show that something does not happen. */
void tb_ui_run_for (guint ms);

/* Waits for a confirmation whose words contain `text` (nullable), and answers it. */
void tb_ui_answer (TbUi *ui, const char *text, gboolean yes);
/* Waits for a file chooser, and chooses `path`; NULL cancels. */
void tb_ui_choose_file (TbUi *ui, const char *path);

/* Saves the window, with any dialog or popover over it, as a PNG. */
void tb_ui_screenshot (TbUi *ui, const char *path);
/* Every control that shows has words on it, an accessible label, a label that names it (mnemonic
 * widget or labelled-by), or a tooltip; and the window's minimum size fits 1280 × 720. */
void tb_ui_assert_accessible (TbUi *ui);
void tb_ui_assert_fits (TbUi *ui);
/* As tb_ui_assert_accessible(), for the current tab's controls that are hidden for now too. */
void tb_ui_assert_all_named (TbUi *ui);
