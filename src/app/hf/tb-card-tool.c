#include "app/hf/tb-card-tool.h"

#include "app/widgets/tb-hex-entry.h"

typedef struct {
  TbCardPage *page;
  GtkSpinButton *number; /* nullable */
} TbCardToolPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (TbCardTool, tb_card_tool, GTK_TYPE_BOX)

static void
tb_card_tool_class_init (TbCardToolClass *class)
{
  g_type_ensure (TB_TYPE_HEX_ENTRY);
  g_type_ensure (TB_TYPE_STEPS);
}

static void
tb_card_tool_init (TbCardTool *tool)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (tool), GTK_ORIENTATION_VERTICAL);
  gtk_widget_add_css_class (GTK_WIDGET (tool), "card-tool");
}

TbCardTool *
tb_card_tool_new (GType type, TbCardPage *page)
{
  TbCardTool *tool = g_object_new (type, NULL);
  TbCardToolPrivate *priv = tb_card_tool_get_instance_private (tool);

  priv->page = page;
  if (TB_CARD_TOOL_GET_CLASS (tool)->attached != NULL)
    TB_CARD_TOOL_GET_CLASS (tool)->attached (tool, page);
  return tool;
}

TbCardPage *
tb_card_tool_get_page (gpointer tool)
{
  TbCardToolPrivate *priv = tb_card_tool_get_instance_private (TB_CARD_TOOL (tool));

  return priv->page;
}

void
tb_card_tool_follow (TbCardTool *tool, GtkSpinButton *number)
{
  TbCardToolPrivate *priv = tb_card_tool_get_instance_private (tool);

  priv->number = number;
  gtk_spin_button_set_adjustment (number, tb_card_page_get_selection (priv->page));
}

guint
tb_card_tool_take_number (gpointer tool)
{
  TbCardToolPrivate *priv = tb_card_tool_get_instance_private (TB_CARD_TOOL (tool));

  return tb_spin_take (priv->number);
}

void
tb_card_tool_run (gpointer tool, TbCardJob job)
{
  job.owner = tool;
  tb_card_work_run (tb_card_tool_get_page (tool), &job);
}

void
tb_card_tool_write (gpointer tool, TbCardJob job)
{
  job.owner = tool;
  tb_card_work_write (tb_card_tool_get_page (tool), job);
}

void
tb_card_tool_enable (gpointer tool, gboolean enabled, ...)
{
  va_list actions;

  va_start (actions, enabled);
  for (const char *action; (action = va_arg (actions, const char *)) != NULL;)
    gtk_widget_action_set_enabled (GTK_WIDGET (tool), action, enabled);
  va_end (actions);
}

gboolean
tb_card_tool_complain (gpointer tool, const GError *error)
{
  if (error != NULL)
    tb_page_say_error (TB_PAGE (tb_card_tool_get_page (tool)), error);
  return error != NULL;
}
