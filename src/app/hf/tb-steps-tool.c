/* A card tab's single steps, aimed at the selected block. */
#include "app/hf/tb-card-tool.h"

typedef struct {
  TbCardTool parent_instance;
  TbSteps *steps;
} TbStepsTool;

TB_DEFINE_CARD_TOOL (TbStepsTool, tb_steps_tool)

static void
aim (TbStepsTool *self, GtkAdjustment *selection)
{
  tb_steps_aim (self->steps, (guint) gtk_adjustment_get_value (selection));
}

static void
attached (TbCardTool *tool, TbCardPage *page)
{
  tb_steps_fill (((TbStepsTool *) tool)->steps, TB_PAGE (page),
                 TB_CARD_PAGE_GET_CLASS (page)->steps);
  g_signal_connect_object (tb_card_page_get_selection (page), "value-changed", G_CALLBACK (aim),
                           tool, G_CONNECT_SWAPPED);
}

static void
tb_steps_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("Steps");
  class->attached = attached;
  tb_use_template (class, "steps-tool");
  tb_bind_child (class, TbStepsTool, steps);
}
