/* The other ISO 14443B cards: the resident ID card, and the steps that the vendor only names. */
#include "app/hf/tb-card-tool.h"
#include "jobs/hf/tb-hf-sri.h"

typedef struct {
  TbCardTool parent_instance;
  GtkLabel *serial;
  TbSteps *steps;
} TbTypeBTool;

TB_DEFINE_CARD_TOOL (TbTypeBTool, tb_type_b_tool)

static void
refresh (TbCardTool *tool, TbCardPage *page)
{
  tb_card_tool_enable (tool, tb_card_page_is_ready (page), "tool.resident", NULL);
}

static gboolean
read_serial (TbJob *job, TbCardWork *work, GError **error)
{
  if (!tb_resident_id_read (job, work->args, error))
    return FALSE;
  work->said = tb_sighting_to_string (work->args);
  return TRUE;
}

static void
show_serial (TbCardPage *page, TbCardWork *work, gpointer owner)
{
  g_autofree char *serial = tb_sighting_id_text (work->args);

  gtk_label_set_text (((TbTypeBTool *) owner)->serial, serial);
}

static void
read_clicked (TbTypeBTool *self)
{
  TbSighting sighting = { 0 };

  gtk_label_set_text (self->serial, "");
  tb_card_tool_run (self, (TbCardJob){ .title = _ ("Reading the card…"),
                                       .run = read_serial,
                                       .done = show_serial,
                                       TB_CARD_ARGS (sighting) });
}

static void
attached (TbCardTool *tool, TbCardPage *page)
{
  tb_steps_fill (((TbTypeBTool *) tool)->steps, TB_PAGE (page), tb_steps_type_b);
}

static void
tb_type_b_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("Type B");
  class->attached = attached;
  class->refresh = refresh;
  tb_install_action (class, "tool.resident", read_clicked);
  tb_use_template (class, "type-b-tool");
  tb_bind_child (class, TbTypeBTool, serial);
  tb_bind_child (class, TbTypeBTool, steps);
}
