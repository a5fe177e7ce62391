/* Blocks: the UID and user blocks of an EM4305, on the rw134. */
#include "app/animal/tb-animal-views.h"
#include "jobs/animal/tb-animal-blocks.h"

static const guint numbers[] = { 1, 3, 9, 10, 11, 12, 13 };
#define N_ROWS G_N_ELEMENTS (numbers)

struct _TbBlocksView {
  TbAnimalView parent_instance;
  TbHexEntry *password, *block[N_ROWS];
  GtkLabel *label[N_ROWS];
  TbAnimalBlocks known, overwritten;
};

G_DEFINE_FINAL_TYPE (TbBlocksView, tb_blocks_view, TB_TYPE_ANIMAL_VIEW)

typedef struct {
  TbBlocksView *view;
  TbTagAccess access;
  TbAnimalBlocks blocks, before;
} Transfer;

static void
show_blocks (TbBlocksView *self, const TbAnimalBlocks *blocks)
{
  self->known.set |= blocks->set;
  for (guint row = 0; row < N_ROWS; row++)
    if (blocks->set >> numbers[row] & 1) {
      memcpy (self->known.data[numbers[row]], blocks->data[numbers[row]], TB_ANIMAL_BLOCK_SIZE);
      tb_hex_entry_set_bytes (self->block[row], blocks->data[numbers[row]], TB_ANIMAL_BLOCK_SIZE);
    }
}

static gboolean
is_edited (TbBlocksView *self, guint row)
{
  guint8 data[TB_ANIMAL_BLOCK_SIZE];

  if (tb_hex_entry_is_empty (self->block[row]))
    return FALSE;
  return (self->known.set >> numbers[row] & 1) == 0 ||
         !tb_hex_parse_exact (tb_entry_text (GTK_ENTRY (self->block[row])), data, sizeof data, "",
                              NULL) ||
         memcmp (data, self->known.data[numbers[row]], sizeof data) != 0;
}

static gboolean
read_blocks (TbJob *job, gpointer data, GError **error)
{
  Transfer *transfer = data;

  return tb_animal_read_blocks (job, &transfer->access, &transfer->blocks, error);
}

static void
blocks_read (TbPage *page, gpointer data, const GError *error)
{
  Transfer *transfer = data;

  if (error != NULL)
    return;
  transfer->view->known.chip = transfer->blocks.chip;
  show_blocks (transfer->view, &transfer->blocks);
  tb_view_sync (TB_VIEW (transfer->view));
}

static gboolean
write_blocks (TbJob *job, gpointer data, GError **error)
{
  Transfer *transfer = data;

  return tb_animal_write_blocks (job, &transfer->access, &transfer->blocks, &transfer->before,
                                 error);
}

static void
blocks_written (TbPage *page, gpointer data, const GError *error)
{
  Transfer *transfer = data;
  TbBlocksView *self = transfer->view;

  if (transfer->before.set != 0)
    self->overwritten = transfer->before;
  self->known.set &= ~transfer->before.set;
  if (error == NULL)
    show_blocks (self, &transfer->blocks);
  tb_view_sync (TB_VIEW (self));
}

static void
run (TbBlocksView *self, const TbTask *task, const TbAnimalBlocks *blocks)
{
  TbPage *page = tb_view_get_page (TB_VIEW (self));
  g_autoptr (GError) error = NULL;
  Transfer transfer = { .view = self,
                        .access.has_password = !tb_hex_entry_is_empty (self->password),
                        .blocks = *blocks };

  if (!transfer.access.has_password ||
      tb_hex_entry_read (self->password, transfer.access.password, &error))
    tb_page_run (page, task, g_memdup2 (&transfer, sizeof transfer));
  else
    tb_page_say_error (page, error);
}

static void
start_reading (TbBlocksView *self)
{
  run (self,
       &(TbTask){ .title = _ ("Reading the tag…"),
                  .run = read_blocks,
                  .finished = blocks_read,
                  .free_data = g_free,
                  .success = _ ("The blocks were read.") },
       &(TbAnimalBlocks){ .set = TB_ANIMAL_READABLE_BLOCKS });
}

static void
start_writing (TbBlocksView *self, const TbAnimalBlocks *blocks)
{
  run (self,
       &(TbTask){ .title = _ ("Writing the tag…"),
                  .run = write_blocks,
                  .finished = blocks_written,
                  .free_data = g_free,
                  .flags = TB_TASK_WRITES,
                  .success = _ ("The blocks were written, and read back.") },
       blocks);
}

static void
write_changes (TbBlocksView *self)
{
  TbAnimalBlocks changes = { .chip = self->known.chip };
  g_autoptr (GError) error = NULL;

  for (guint row = 1; row < N_ROWS && error == NULL; row++)
    if (is_edited (self, row) &&
        tb_hex_entry_read (self->block[row], changes.data[numbers[row]], &error))
      changes.set |= 1U << numbers[row];
  if (error != NULL)
    tb_page_say_error (tb_view_get_page (TB_VIEW (self)), error);
  else
    start_writing (self, &changes);
}

static void
undo (TbBlocksView *self)
{
  start_writing (self, &self->overwritten);
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbBlocksView *self = TB_BLOCKS_VIEW (view);
  gboolean edited = FALSE;

  ready = ready && protocol == &tb_protocol_rw134;
  for (guint row = 1; row < N_ROWS; row++)
    edited = edited || is_edited (self, row);
  tb_animal_view_enable (TB_ANIMAL_VIEW (self), "view.read", ready);
  tb_animal_view_enable (TB_ANIMAL_VIEW (self), "view.write", ready && edited);
  tb_animal_view_enable (TB_ANIMAL_VIEW (self), "view.undo", ready && self->overwritten.set != 0);
}

static void
tb_blocks_view_class_init (TbBlocksViewClass *class)
{
  TB_VIEW_CLASS (class)->sync = sync_view;
  tb_animal_template (class, "blocks-view");
  tb_bind_child (class, TbBlocksView, password);
  tb_bind_children (class, "block", G_STRUCT_OFFSET (TbBlocksView, block), N_ROWS);
  tb_bind_children (class, "label", G_STRUCT_OFFSET (TbBlocksView, label), N_ROWS);
  tb_bind_callback (class, tb_view_sync);
  tb_install_action (class, "view.read", start_reading);
  tb_install_action (class, "view.write", write_changes);
  tb_install_action (class, "view.undo", undo);
}

static void
tb_blocks_view_init (TbBlocksView *self)
{
  self->known.chip = TB_CHIP_UNKNOWN;
  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint row = 0; row < N_ROWS; row++) {
    g_autofree char *name = g_strdup_printf (_ ("Block %u"), numbers[row]);

    gtk_label_set_label (self->label[row], name);
  }
}
