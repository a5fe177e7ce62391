/* The selected block: what it means, and reading or writing it, or a run from it, directly. */
#include "app/hf/tb-card-tool.h"
#include "card/hf/tb-iso14443.h"
#include "card/hf/tb-lines.h"

typedef struct {
  TbCardTool parent_instance;
  GtkLabel *number_label, *place, *gap, *meaning;
  GtkSpinButton *number, *count;
  GtkEntry *data;
  gboolean typed; /* the data is the user's, and stays when the selection moves */
} TbBlockTool;

TB_DEFINE_CARD_TOOL (TbBlockTool, tb_block_tool)

typedef struct {
  guint number, count;
} Run;

static void
on_typed (TbBlockTool *self)
{
  self->typed = gtk_entry_get_text_length (self->data) > 0;
  tb_entry_set_problem (self->data, NULL, -1);
}

static void
show_data (TbBlockTool *self, const TbCardImage *image, guint index)
{
  g_autofree char *hex = image != NULL ? tb_card_image_block_hex (image, index) : g_strdup ("");
  g_autoptr (GString) text = g_string_new (NULL);

  for (const char *pair = hex; *pair != '\0'; pair += 2)
    g_string_append_printf (text, pair == hex ? "%.2s" : " %.2s", pair);
  gtk_editable_set_text (GTK_EDITABLE (self->data), text->str);
  self->typed = FALSE;
}

static char *
meaning_of (const TbCardImage *image, guint index)
{
  GString *lines = g_string_new (NULL);

  tb_lines_take (lines, tb_memory_explain (image, index));
  if (index == 0 && image->has_atqa) {
    tb_lines_take (lines, tb_atqa_explain (image->atqa));
    tb_lines_take (lines, tb_sak_explain (image->sak));
  }
  return tb_lines_finish (lines);
}

static void
refresh (TbCardTool *tool, TbCardPage *page)
{
  TbBlockTool *self = (TbBlockTool *) tool;
  const TbCardImage *image = tb_card_page_get_image (page);
  guint number = tb_card_page_get_number (page), sector = tb_classic_sector_of (number), index = 0;
  g_autoptr (GError) error = NULL;
  gboolean there = image != NULL && tb_memory_index_of (image, number, &index, &error);
  g_autofree char *meaning = there ? meaning_of (image, index) : NULL;
  g_autofree char *place =
      g_strdup_printf (_ ("Sector %u, block %u"), sector, number - tb_classic_first_block (sector));

  gtk_label_set_text (self->place,
                      tb_card_page_get_family (page) == TB_FAMILY_CLASSIC ? place : "");
  tb_label_show (self->meaning, meaning);
  tb_label_show (self->gap, there           ? tb_card_page_get_gap (page, index)
                            : error != NULL ? error->message
                                            : NULL);
  if (!self->typed)
    show_data (self, there ? image : NULL, index);
  tb_card_tool_enable (self, tb_card_page_can_act (page), "tool.read", "tool.write", NULL);
}

static void
follow_map (TbCardPage *page, TbCardWork *work, gpointer owner)
{
  ((TbBlockTool *) owner)->typed = FALSE;
  refresh (owner, page);
}

static gboolean
read_run (TbJob *job, TbCardWork *work, GError **error)
{
  const Run *run = work->args;

  work->image =
      tb_hf_read_blocks (job, work->family, work->keys, work->card, run->number, run->count, error);
  if (work->image == NULL)
    return FALSE;
  work->said = g_strdup_printf (ngettext ("%u block was read.", "%u blocks were read.", run->count),
                                run->count);
  return TRUE;
}

static void
read_clicked (TbBlockTool *self)
{
  Run run = { tb_card_tool_take_number (self), tb_spin_take (self->count) };

  tb_card_tool_run (self, (TbCardJob){ .title = _ ("Reading the card…"),
                                       .run = read_run,
                                       .done = follow_map,
                                       TB_CARD_ARGS (run) });
}

static gboolean
write_run (TbJob *job, TbCardWork *work, GError **error)
{
  Run run = *(const Run *) work->args;
  guint first;

  if (work->card == NULL && (work->card = tb_hf_find (job, work->family, error)) == NULL)
    return FALSE;
  work->wanted = tb_card_image_copy (work->card);
  if (!tb_memory_index_of (work->card, run.number, &first, error) ||
      !tb_write_place_text (work->wanted, run.number, g_bytes_get_data (work->bytes, NULL),
                            &run.count, error))
    return FALSE;
  /* The map may be older than the card, so it must not decide that nothing differs. */
  for (guint index = first; index < first + run.count; index++)
    if (tb_memory_is_user (work->card, index))
      tb_card_image_forget (work->card, index, 0, work->card->block_size);
  return tb_card_work_write_wanted (job, work, error);
}

static void
write_clicked (TbBlockTool *self)
{
  Run run = { .number = tb_card_tool_take_number (self) };
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self->data));
  g_autoptr (GBytes) typed = g_bytes_new (text, strlen (text) + 1);
  g_autoptr (GError) error = NULL;

  if (!tb_write_check_text (text, &error)) {
    tb_entry_set_problem (self->data, error->message, -1);
    tb_card_tool_complain (self, error);
    return;
  }
  tb_card_tool_write (
      self,
      (TbCardJob){ .run = write_run, .done = follow_map, .bytes = typed, TB_CARD_ARGS (run) });
}

static void
attached (TbCardTool *tool, TbCardPage *page)
{
  TbBlockTool *self = (TbBlockTool *) tool;

  tb_card_tool_follow (tool, self->number);
  if (tb_card_page_get_family (page) == TB_FAMILY_NTAG)
    gtk_label_set_text (self->number_label, _ ("Page"));
}

static void
tb_block_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("Data");
  class->attached = attached;
  class->refresh = refresh;
  tb_install_action (class, "tool.read", read_clicked);
  tb_install_action (class, "tool.write", write_clicked);
  tb_use_template (class, "block-tool");
  tb_bind_child (class, TbBlockTool, number_label);
  tb_bind_child (class, TbBlockTool, place);
  tb_bind_child (class, TbBlockTool, gap);
  tb_bind_child (class, TbBlockTool, meaning);
  tb_bind_child (class, TbBlockTool, number);
  tb_bind_child (class, TbBlockTool, count);
  tb_bind_child (class, TbBlockTool, data);
  tb_bind_callback (class, on_typed);
}
