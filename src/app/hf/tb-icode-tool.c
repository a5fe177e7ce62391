/* What an ICODE2 keeps outside its blocks: system information, AFI, DSFID and locks. */
#include "app/hf/tb-card-tool.h"
#include "jobs/hf/tb-hf-icode.h"

typedef struct {
  TbCardTool parent_instance;
  TbHexEntry *afi, *dsfid;
  GtkSpinButton *number;
  GtkLabel *facts;
  int shown[2]; /* by TbIcodeField: the card's value when its entry was last filled, or -1 */
} TbIcodeTool;

TB_DEFINE_CARD_TOOL (TbIcodeTool, tb_icode_tool)

typedef struct {
  TbIcodeField field;
  guint8 value;
} Order;

static TbHexEntry *
entry_of (TbIcodeTool *self, TbIcodeField field)
{
  return field == TB_ICODE_AFI ? self->afi : self->dsfid;
}

static TbIcodeField
field_of (const char *action)
{
  return g_str_has_suffix (action, "afi") ? TB_ICODE_AFI : TB_ICODE_DSFID;
}

static void
show_field (TbIcodeTool *self, TbIcodeField field, guint8 value)
{
  if (self->shown[field] != value)
    tb_hex_entry_set_bytes (entry_of (self, field), &value, 1);
  self->shown[field] = value;
}

static void
refresh (TbCardTool *tool, TbCardPage *page)
{
  TbIcodeTool *self = (TbIcodeTool *) tool;
  const TbCardImage *image = tb_card_page_get_image (page);
  g_autofree char *facts = image != NULL ? tb_icode_explain (image) : NULL;
  gboolean can = tb_card_page_can_act (page);
  guint index;

  if (image != NULL) {
    show_field (self, TB_ICODE_AFI, image->afi);
    show_field (self, TB_ICODE_DSFID, image->dsfid);
  }
  tb_label_show (self->facts, facts);
  tb_card_tool_enable (self, can, "tool.info", NULL);
  tb_card_tool_enable (self, can && (image == NULL || !image->afi_locked), "tool.write-afi",
                       "tool.lock-afi", NULL);
  tb_card_tool_enable (self, can && (image == NULL || !image->dsfid_locked), "tool.write-dsfid",
                       "tool.lock-dsfid", NULL);
  tb_card_tool_enable (
      self,
      can && !(tb_card_page_get_index (page, &index) && image != NULL && image->locked[index]),
      "tool.lock-block", NULL);
}

static gboolean
read_info (TbJob *job, TbCardWork *work, GError **error)
{
  work->image = tb_icode_read_info (job, work->card, error);
  return work->image != NULL;
}

static void
info_clicked (TbIcodeTool *self)
{
  tb_card_tool_run (self, (TbCardJob){ .title = _ ("Reading the card…"),
                                       .success = _ ("The system information was read."),
                                       .run = read_info });
}

static gboolean
write_field (TbJob *job, TbCardWork *work, GError **error)
{
  const Order *order = work->args;
  g_autoptr (TbCardImage) before = tb_icode_read_info (job, work->card, error);

  if (before != NULL)
    work->image = tb_icode_write_field (job, before, order->field, order->value, error);
  if (work->image != NULL)
    work->undo = tb_card_undo_new_for_field (before, work->image, order->field);
  return work->image != NULL;
}

static void
write_clicked (TbIcodeTool *self, const char *action)
{
  Order order = { .field = field_of (action) };
  g_autoptr (GError) error = NULL;

  if (tb_hex_entry_read (entry_of (self, order.field), &order.value, &error))
    tb_card_tool_write (self, (TbCardJob){ .success = _ ("The value was written and verified."),
                                           .run = write_field,
                                           TB_CARD_ARGS (order) });
  tb_card_tool_complain (self, error);
}

/* A lock would keep what the card holds, which is not what the user is looking at. */
static void
refuse_unwritten (TbIcodeTool *self)
{
  tb_page_say (TB_PAGE (tb_card_tool_get_page (self)), TB_TONE_ERROR, "%s",
               _ ("Your change has not been written. Write it or take it back before locking."));
}

static gboolean
lock_field (TbJob *job, TbCardWork *work, GError **error)
{
  work->image = tb_icode_lock_field (job, work->card, ((const Order *) work->args)->field, error);
  return work->image != NULL;
}

static void
lock_field_clicked (TbIcodeTool *self, const char *action)
{
  Order order = { .field = field_of (action) };
  TbHexEntry *entry = entry_of (self, order.field);

  if (!tb_hex_entry_is_empty (entry) &&
      (!tb_hex_entry_read (entry, &order.value, NULL) || order.value != self->shown[order.field]))
    refuse_unwritten (self);
  else
    tb_card_tool_write (self, (TbCardJob){ .success = _ ("The value is locked for good."),
                                           .confirm_label = _ ("_Lock"),
                                           .run = lock_field,
                                           TB_CARD_ARGS (order) });
}

static gboolean
lock_block (TbJob *job, TbCardWork *work, GError **error)
{
  guint block = *(const guint *) work->args;

  work->image = tb_icode_lock_block (job, work->card, block, error);
  work->said = g_strdup_printf (_ ("Block %u is locked for good."), block);
  return work->image != NULL;
}

static void
lock_block_clicked (TbIcodeTool *self)
{
  guint block = tb_card_tool_take_number (self);

  if (tb_memory_map_is_block_edited (tb_card_page_get_map (tb_card_tool_get_page (self)), block))
    refuse_unwritten (self);
  else
    tb_card_tool_write (
        self, (TbCardJob){ .confirm_label = _ ("_Lock"), .run = lock_block, TB_CARD_ARGS (block) });
}

static void
attached (TbCardTool *tool, TbCardPage *page)
{
  TbIcodeTool *self = (TbIcodeTool *) tool;

  self->shown[TB_ICODE_AFI] = self->shown[TB_ICODE_DSFID] = -1;
  tb_card_tool_follow (tool, self->number);
}

static void
tb_icode_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("System and Locks");
  class->attached = attached;
  class->refresh = refresh;
  tb_install_action (class, "tool.info", info_clicked);
  tb_install_action (class, "tool.write-afi", write_clicked);
  tb_install_action (class, "tool.write-dsfid", write_clicked);
  tb_install_action (class, "tool.lock-afi", lock_field_clicked);
  tb_install_action (class, "tool.lock-dsfid", lock_field_clicked);
  tb_install_action (class, "tool.lock-block", lock_block_clicked);
  tb_use_template (class, "icode-tool");
  tb_bind_child (class, TbIcodeTool, afi);
  tb_bind_child (class, TbIcodeTool, dsfid);
  tb_bind_child (class, TbIcodeTool, number);
  tb_bind_child (class, TbIcodeTool, facts);
}
