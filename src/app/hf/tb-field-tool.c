/* The SRI512 cards that lie on the reader together, and choosing one of them. */
#include "app/hf/tb-card-tool.h"
#include "jobs/hf/tb-hf-sri.h"

typedef struct {
  TbCardTool parent_instance;
  GtkColumnView *list;
  GListStore *store; /* of TbSighting items */
  GtkSingleSelection *selection;
} TbFieldTool;

TB_DEFINE_CARD_TOOL (TbFieldTool, tb_field_tool)

static char *
uid_text (gconstpointer row)
{
  return tb_sighting_id_text (row);
}

static char *
chip_text (gconstpointer row)
{
  return g_strdup (tb_sri_chip_name (((const TbSighting *) row)->id));
}

static const TbColumn columns[] = {
  { .title = N_ ("UID"), .text = uid_text, .style = "monospace", .expand = TRUE },
  { .title = N_ ("Chip"), .text = chip_text, .width = 140 },
  { 0 },
};

static void
refresh (TbCardTool *tool, TbCardPage *page)
{
  gboolean ready = tb_card_page_is_ready (page);

  tb_card_tool_enable (tool, ready, "tool.list", NULL);
  tb_card_tool_enable (tool, ready && tb_table_selected (((TbFieldTool *) tool)->selection) != NULL,
                       "tool.read", NULL);
}

static gboolean
list_cards (TbJob *job, TbCardWork *work, GError **error)
{
  g_autoptr (GArray) cards = tb_sri_list (job, error);

  if (cards == NULL)
    return FALSE;
  work->bytes = g_bytes_new (cards->data, cards->len * sizeof (TbSighting));
  work->said = g_strdup_printf (
      ngettext ("%u card is on the reader.", "%u cards are on the reader.", cards->len),
      cards->len);
  return TRUE;
}

static void
show_cards (TbCardPage *page, TbCardWork *work, gpointer owner)
{
  TbFieldTool *self = owner;
  gsize size;
  const TbSighting *cards = g_bytes_get_data (work->bytes, &size);

  for (gsize i = 0; i < size / sizeof *cards; i++) {
    g_autoptr (TbItem) item = tb_item_new (g_memdup2 (&cards[i], sizeof *cards), g_free);

    g_list_store_append (self->store, item);
  }
  refresh (owner, page);
}

static void
list_clicked (TbFieldTool *self)
{
  g_list_store_remove_all (self->store);
  tb_card_tool_run (
      self,
      (TbCardJob){ .title = _ ("Looking for cards…"), .run = list_cards, .done = show_cards });
}

static void
read_selected (TbFieldTool *self)
{
  tb_card_work_read_sighted (tb_card_tool_get_page (self), tb_table_selected (self->selection));
}

static void
attached (TbCardTool *tool, TbCardPage *page)
{
  TbFieldTool *self = (TbFieldTool *) tool;

  self->store = g_list_store_new (TB_TYPE_ITEM);
  self->selection = tb_table_fill (self->list, columns, self->store);
}

static void
tb_field_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("Cards");
  class->attached = attached;
  class->refresh = refresh;
  tb_install_action (class, "tool.list", list_clicked);
  tb_install_action (class, "tool.read", read_selected);
  tb_use_template (class, "field-tool");
  tb_bind_child (class, TbFieldTool, list);
  tb_bind_callback (class, read_selected);
}
