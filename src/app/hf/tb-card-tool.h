/* The base class of the panels beside a card tab's map. A tool is a vertical box with a template,
 * whose buttons have actions named "tool.…". */
#pragma once

#include "app/hf/tb-card-work.h"

#define TB_TYPE_CARD_TOOL (tb_card_tool_get_type ())
G_DECLARE_DERIVABLE_TYPE (TbCardTool, tb_card_tool, TB, CARD_TOOL, GtkBox)

/* Each function is nullable. */
struct _TbCardToolClass {
  GtkBoxClass parent_class;

  const char *title; /* for gettext */
  /* Once, when it has its tab. */
  void (*attached) (TbCardTool *tool, TbCardPage *page);
  /* While it is the tool that shows: the image, its edits, the selection or readiness changed. */
  void (*refresh) (TbCardTool *tool, TbCardPage *page);
  /* Adds what it holds to open cards with. */
  gboolean (*add_keys) (TbCardTool *tool, TbKeys *keys, GError **error);
  /* A job has written to the card, or has tried to. */
  void (*written) (TbCardTool *tool, const TbHfWriting *writing);
};

/* Defines a tool whose struct, `Name`, starts with a TbCardTool. */
#define TB_DEFINE_CARD_TOOL(Name, prefix)                                                          \
  typedef TbCardToolClass Name##Class;                                                             \
  G_DEFINE_FINAL_TYPE (Name, prefix, TB_TYPE_CARD_TOOL)                                            \
  typedef Name Name##Self;                                                                         \
  static void prefix##_init (Name##Self *self)                                                     \
  {                                                                                                \
    gtk_widget_init_template (GTK_WIDGET (self));                                                  \
  }

TbCardTool *tb_card_tool_new (GType type, TbCardPage *page);
TbCardPage *tb_card_tool_get_page (gpointer tool);

/* Makes a spin button show and move the tab's selection; and the number that it now shows. */
void tb_card_tool_follow (TbCardTool *tool, GtkSpinButton *number);
guint tb_card_tool_take_number (gpointer tool);

/* Runs `job` in the tool's tab, with the tool as its owner. */
void tb_card_tool_run (gpointer tool, TbCardJob job);
/* The same through tb_card_work_write(). */
void tb_card_tool_write (gpointer tool, TbCardJob job);

/* Enables or disables the actions in a list that NULL ends. */
void tb_card_tool_enable (gpointer tool, gboolean enabled, ...) G_GNUC_NULL_TERMINATED;
/* Shows `error`, if there is one, in the tab's status bar; TRUE if there was. */
gboolean tb_card_tool_complain (gpointer tool, const GError *error);

/* The tools. */
GType tb_block_tool_get_type (void);
GType tb_steps_tool_get_type (void);
GType tb_key_tool_get_type (void);
GType tb_wallet_tool_get_type (void);
GType tb_access_tool_get_type (void);
GType tb_password_tool_get_type (void);
GType tb_chip_tool_get_type (void);
GType tb_icode_tool_get_type (void);
GType tb_counter_tool_get_type (void);
GType tb_field_tool_get_type (void);
GType tb_type_b_tool_get_type (void);
