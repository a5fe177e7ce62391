/* What the Commands tab's files share. */
#pragma once

#include "app/inspect/tb-command-form.h"
#include "app/inspect/tb-command-picker.h"
#include "app/inspect/tb-commands-page.h"
#include "app/inspect/tb-step-table.h"

struct _TbCommandsPage {
  TbPage parent;
  TbCommandPicker *picker;
  TbCommandForm *form;
  TbStepTable *table;
  GtkLabel *file_title;
  GtkMenuButton *examples;
  GtkCheckButton *repeat;
  GtkSpinButton *interval;
  GtkEditable *values;

  const TbProtocol *examples_of;
  TbCommandFile *file; /* all but its steps, which the table holds */
  char *name;          /* of the file that was opened or saved; or NULL */
  guint edits, saved_edits;
  TbValues *kept; /* by the steps that have run */
};

/* tb-commands-page.c */
void tb_commands_page_refresh (TbCommandsPage *self);
TbCommandFile *tb_commands_page_copy_file (TbCommandsPage *self);

/* tb-commands-run.c. A `count` of 0 runs every step. */
void tb_commands_page_send_form (TbCommandsPage *self);
void tb_commands_page_run_steps (TbCommandsPage *self, guint first, guint count);

/* tb-commands-files.c */
void tb_commands_page_install_file_actions (GtkWidgetClass *widget_class);
void tb_commands_page_offer_examples (TbCommandsPage *self, const TbProtocol *protocol);
void tb_commands_page_open (TbPage *page, const char *path);
gboolean tb_commands_page_has_unsaved (TbPage *page);
