#include "app/tabs/tb-tag-blocks.h"

#include "app/widgets/tb-verdict.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-em4x05.h"

#define N_BLOCKS 16
#define ROWS 4
#define PASSWORD_BLOCK 2 /* it can only be written */

struct _TbTagBlocks {
  GtkBox parent_instance;
  TbVerdict *serial;
  GtkWidget *memory;
  GtkGrid *grid;
  GtkSpinButton *block;
  GtkLabel *values[N_BLOCKS];
  TbSighting tag;
};

typedef struct {
  TbTagBlocks *view;
  TbSighting tag;
  TbCardImage *image;
  guint first, last;
} Reading;

G_DEFINE_FINAL_TYPE (TbTagBlocks, tb_tag_blocks, GTK_TYPE_BOX)

static void
reading_free (gpointer data)
{
  tb_card_image_free (((Reading *) data)->image);
  g_free (data);
}

static gboolean
read_blocks (TbJob *job, gpointer data, GError **error)
{
  Reading *reading = data;

  for (guint block = reading->first; block <= reading->last; block++) {
    if (block == PASSWORD_BLOCK && reading->first != reading->last)
      continue;
    tb_job_progress (job, block, N_BLOCKS, NULL);

    TbCardImage *more = tb_em4x05_read_blocks (job, reading->image, block, 1, error);

    if (more == NULL)
      return FALSE;
    tb_card_image_free (reading->image);
    reading->image = more;
  }
  return TRUE;
}

static void
show_block (TbTagBlocks *self, guint block, const TbCardImage *image)
{
  gboolean known = image != NULL && tb_card_image_is_block_known (image, block);
  g_autofree char *text = known ? tb_hex_spaced (tb_card_image_block (image, block), 4) : NULL;

  gtk_label_set_text (self->values[block], known ? text : "?? ?? ?? ??");
  tb_widget_set_class (GTK_WIDGET (self->values[block]), "dim-label", !known);
}

static void
on_read (TbPage *page, gpointer data, const GError *error)
{
  Reading *reading = data;

  if (tb_sighting_same (&reading->tag, &reading->view->tag))
    for (guint block = reading->first; block <= reading->last; block++)
      show_block (reading->view, block, reading->image);
}

static void
start_reading (TbTagBlocks *self, guint first, guint last, const char *success)
{
  Reading *reading = g_new (Reading, 1);

  *reading =
      (Reading){ self, self->tag, tb_card_image_new (TB_CARD_EM4X05, N_BLOCKS), first, last };
  tb_card_image_set_uid (reading->image, self->tag.id, self->tag.id_size);
  tb_page_run (TB_PAGE (gtk_widget_get_ancestor (GTK_WIDGET (self), TB_TYPE_PAGE)),
               &(TbTask){ .title = _ ("Reading the card…"),
                          .run = read_blocks,
                          .finished = on_read,
                          .free_data = reading_free,
                          .success = success },
               reading);
}

static void
read_one (TbTagBlocks *self)
{
  guint block = gtk_spin_button_get_value_as_int (self->block);

  start_reading (self, block, block, NULL);
}

static void
read_all (TbTagBlocks *self)
{
  start_reading (self, 0, N_BLOCKS - 1, _ ("Every block was read but block 2, the password."));
}

void
tb_tag_blocks_show (TbTagBlocks *self, const TbSighting *sighting)
{
  g_autofree char *id = tb_sighting_id_text (sighting);

  for (guint block = 0; block < N_BLOCKS && !tb_sighting_same (sighting, &self->tag); block++)
    show_block (self, block, NULL);
  self->tag = *sighting;
  tb_verdict_show (self->serial, TB_TONE_GOOD, tb_card_type_name (sighting->type), id, NULL);
  gtk_widget_set_visible (self->memory, sighting->type == TB_CARD_EM4X05);
}

static void
tb_tag_blocks_class_init (TbTagBlocksClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/window/tag-blocks.ui");
  gtk_widget_class_bind_template_child (widget_class, TbTagBlocks, serial);
  gtk_widget_class_bind_template_child (widget_class, TbTagBlocks, memory);
  gtk_widget_class_bind_template_child (widget_class, TbTagBlocks, grid);
  gtk_widget_class_bind_template_child (widget_class, TbTagBlocks, block);
  gtk_widget_class_bind_template_callback (widget_class, read_one);
  gtk_widget_class_bind_template_callback (widget_class, read_all);
}

static void
tb_tag_blocks_init (TbTagBlocks *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (int block = 0; block < N_BLOCKS; block++) {
    g_autofree char *number = g_strdup_printf (_ ("Block %u"), block);
    GtkWidget *name =
        g_object_new (GTK_TYPE_LABEL, "label", number, "xalign", 1.0, "margin-start", 24, NULL);

    self->values[block] =
        g_object_new (GTK_TYPE_LABEL, "selectable", TRUE, "focusable", FALSE, NULL);
    gtk_widget_add_css_class (GTK_WIDGET (self->values[block]), "monospace");
    gtk_grid_attach (self->grid, name, block / ROWS * 2, block % ROWS, 1, 1);
    gtk_grid_attach (self->grid, GTK_WIDGET (self->values[block]), block / ROWS * 2 + 1,
                     block % ROWS, 1, 1);
  }
}
