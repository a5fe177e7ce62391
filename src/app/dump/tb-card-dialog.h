/* A window beside a card tab, which works with the tab's reader and keys and has a status bar of
 * its own. A subclass's template sets the property "body". */
#pragma once

#include "app/dump/tb-dump-ui.h"
#include "app/memory/tb-card-files.h"
#include "jobs/dump/tb-restore.h"

#define TB_TYPE_CARD_DIALOG (tb_card_dialog_get_type ())
G_DECLARE_DERIVABLE_TYPE (TbCardDialog, tb_card_dialog, TB, CARD_DIALOG, AdwWindow)

struct _TbCardDialogClass {
  AdwWindowClass parent_class;
};

/* Makes a dialog of that subclass, and shows it. */
TbCardDialog *tb_card_dialog_open (GType type, TbCardHost *host);
TbCardHost *tb_card_dialog_get_host (TbCardDialog *dialog);
/* For a task's `run`: the tab's keys as they were when it began. */
const TbKeys *tb_card_dialog_get_keys (TbCardDialog *dialog);

/* tb_page_run() and tb_page_work(), with the dialog as the task's data. Meanwhile its body takes no
 * input, so `run` may use those of its fields that are no widgets; and closing it cancels. */
void tb_card_dialog_run (TbCardDialog *dialog, const TbTask *task);
void tb_card_dialog_work (TbCardDialog *dialog, const TbTask *task);

/* Tells the tab that the card on the reader now holds `image`, if it is one of the tab's kind. */
void tb_card_dialog_card_written (TbCardDialog *dialog, const TbCardImage *image);
gboolean tb_card_host_takes (TbCardHost *host, const TbCardImage *image);

/* The subclasses. */
void tb_restore_dialog_open_file (TbCardHost *host, const char *path);
void tb_restore_dialog_open_shown (TbCardHost *host, TbRestoreFlags flags);
void tb_backups_dialog_open (TbCardHost *host);
void tb_compare_dialog_open (TbCardHost *host);
void tb_ndef_dialog_open (TbCardHost *host);
