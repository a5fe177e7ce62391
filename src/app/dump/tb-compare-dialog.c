/* Two cards side by side, each from a file or from the reader, with differing bytes marked. */
#include "app/dump/tb-card-dialog.h"

#include "app/memory/tb-card-look.h"
#include "card/dump/tb-compare.h"

#define N_SIDES 2

G_DECLARE_FINAL_TYPE (TbCompareDialog, tb_compare_dialog, TB, COMPARE_DIALOG, TbCardDialog)

struct _TbCompareDialog {
  TbCardDialog parent_instance;
  GtkLabel *names[N_SIDES], *cards[N_SIDES], *summary;
  TbMemoryMap *maps[N_SIDES];
  GtkWidget *verdict;

  TbComparison *comparison;
  guint next; /* where the search for a difference goes on, in the comparison's blocks */

  /* The side that is being filled, from `path` or else from the reader. */
  guint side;
  char *path;
  TbCardImage *incoming, *other;
};

G_DEFINE_FINAL_TYPE (TbCompareDialog, tb_compare_dialog, TB_TYPE_CARD_DIALOG)

static const TbCardImage *
image_of (TbCompareDialog *self, guint side)
{
  return tb_memory_map_get_image (self->maps[side]);
}

static const TbBlockMatch *
match_at (TbCompareDialog *self, guint position)
{
  return &g_array_index (self->comparison->blocks, TbBlockMatch, position);
}

/* The other side in this one's shape, so that the map marks just what the comparison counted. */
static void
mark_side (TbCompareDialog *self, guint side)
{
  const TbCardImage *other = image_of (self, !side);
  g_autoptr (TbCardImage) aligned = tb_card_image_copy (image_of (self, side));

  for (guint position = 0; position < self->comparison->blocks->len; position++) {
    const TbBlockMatch *block = match_at (self, position);
    guint here = block->index[side], there = block->index[!side];

    for (guint i = 0; here != TB_NO_BLOCK && i < aligned->block_size; i++) {
      if (block->bytes[i] == TB_DIFF_NONE)
        continue;
      if (there != TB_NO_BLOCK && tb_card_image_block_known (other, there)[i])
        tb_card_image_set (aligned, here, i, tb_card_image_block (other, there) + i, 1);
      else
        tb_card_image_forget (aligned, here, i, 1);
    }
  }
  tb_memory_map_set_compared (self->maps[side], aligned);
}

static gboolean
has_marks (const TbComparison *comparison)
{
  return comparison != NULL && comparison->differing_bytes + comparison->unknown_bytes > 0;
}

static void
go_to_next (TbCompareDialog *self)
{
  const TbBlockMatch *block;
  guint offset = 0;

  do {
    block = match_at (self, self->next);
    self->next = (self->next + 1) % self->comparison->blocks->len;
  } while (block->match == TB_DIFF_NONE);
  while (block->bytes[offset] == TB_DIFF_NONE)
    offset++;
  for (guint side = 0; side < N_SIDES; side++)
    if (block->index[side] != TB_NO_BLOCK)
      tb_memory_map_select (self->maps[side], block->index[side], offset);
}

static void
show_comparison (TbCompareDialog *self)
{
  g_autofree char *summary = tb_comparison_summary (self->comparison);
  g_autoptr (GString) text = g_string_new (summary);

  for (guint i = 0; i < self->comparison->remarks->len; i++)
    g_string_append_printf (text, " %s", (const char *) self->comparison->remarks->pdata[i]);
  gtk_label_set_text (self->summary, text->str);
  tb_tone_apply (tb_comparison_is_same (self->comparison) ? TB_TONE_GOOD : TB_TONE_WARNING,
                 self->verdict);
  for (guint side = 0; side < N_SIDES; side++)
    mark_side (self, side);
}

static void
set_side (TbCompareDialog *self, guint side, const TbCardImage *image, const char *name)
{
  g_autofree char *title = image != NULL ? tb_image_title (image) : NULL;

  gtk_label_set_text (self->names[side], image != NULL ? name : _ ("Nothing chosen"));
  gtk_label_set_text (self->cards[side], title);
  tb_memory_map_set_image (self->maps[side], image);
  g_clear_pointer (&self->comparison, tb_comparison_free);
  self->next = 0;
  if (image != NULL && image_of (self, !side) != NULL) {
    self->comparison = tb_compare (image_of (self, 0), image_of (self, 1));
    show_comparison (self);
  } else {
    gtk_label_set_text (self->summary, _ ("Open a file or read the card on each side."));
  }
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "dialog.next", has_marks (self->comparison));
}

static void
arrived (TbPage *page G_GNUC_UNUSED, gpointer data, const GError *error)
{
  TbCompareDialog *self = data;
  g_autoptr (TbCardImage) image = g_steal_pointer (&self->incoming);
  g_autofree char *path = g_steal_pointer (&self->path);
  g_autofree char *name = path != NULL ? g_filename_display_basename (path) : NULL;

  g_clear_pointer (&self->other, tb_card_image_free);
  if (error == NULL)
    set_side (self, self->side, image, name != NULL ? name : _ ("The card on the reader"));
}

static gboolean
run_load (TbJob *job G_GNUC_UNUSED, gpointer data, GError **error)
{
  TbCompareDialog *self = data;

  self->incoming = tb_dump_load (self->path, NULL, error);
  return self->incoming != NULL;
}

static void
on_chosen (GtkWidget *dialog, const char *path, gpointer side)
{
  TB_COMPARE_DIALOG (dialog)->side = GPOINTER_TO_UINT (side);
  TB_COMPARE_DIALOG (dialog)->path = g_strdup (path);
  tb_card_dialog_work (
      TB_CARD_DIALOG (dialog),
      &(TbTask){ .title = _ ("Opening the file…"), .run = run_load, .finished = arrived });
}

static void
open_side (GtkWidget *dialog, const char *action G_GNUC_UNUSED, GVariant *side)
{
  tb_choose_open (dialog, _ ("Open a Dump File"), tb_dump_file_kinds (), on_chosen,
                  GUINT_TO_POINTER (g_variant_get_int32 (side)));
}

static gboolean
run_read (TbJob *job, gpointer data, GError **error)
{
  TbCompareDialog *self = data;
  g_autoptr (TbKeys) keys = tb_keys_with_image (tb_card_dialog_get_keys (data), self->other);
  g_autoptr (TbAnyCard) card = tb_any_card_read (job, TB_FAMILY_OTHER, keys, NULL, error);

  if (card != NULL)
    self->incoming = g_steal_pointer (&card->image);
  return card != NULL;
}

static void
read_side (GtkWidget *dialog, const char *action G_GNUC_UNUSED, GVariant *side)
{
  TbCompareDialog *self = TB_COMPARE_DIALOG (dialog);

  self->side = g_variant_get_int32 (side);
  if (image_of (self, !self->side) != NULL)
    self->other = tb_card_image_copy (image_of (self, !self->side));
  tb_card_dialog_run (
      TB_CARD_DIALOG (self),
      &(TbTask){ .title = _ ("Reading the card…"), .run = run_read, .finished = arrived });
}

void
tb_compare_dialog_open (TbCardHost *host)
{
  TbCompareDialog *self =
      TB_COMPARE_DIALOG (tb_card_dialog_open (tb_compare_dialog_get_type (), host));

  set_side (self, 0, TB_CARD_HOST_GET_IFACE (host)->get_image (host), _ ("What the tab shows"));
  set_side (self, 1, NULL, NULL);
}

static void
finalize (GObject *object)
{
  TbCompareDialog *self = TB_COMPARE_DIALOG (object);

  g_clear_pointer (&self->comparison, tb_comparison_free);
  g_free (self->path);
  tb_card_image_free (self->incoming);
  tb_card_image_free (self->other);
  G_OBJECT_CLASS (tb_compare_dialog_parent_class)->finalize (object);
}

static void
tb_compare_dialog_class_init (TbCompareDialogClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
  gtk_widget_class_install_action (GTK_WIDGET_CLASS (class), "dialog.open", "i", open_side);
  gtk_widget_class_install_action (GTK_WIDGET_CLASS (class), "dialog.read", "i", read_side);
  tb_install_action (class, "dialog.next", go_to_next);
  g_type_ensure (TB_TYPE_MEMORY_MAP);
  tb_dump_use_template (class, "compare-dialog");
  tb_bind_children (class, "name", G_STRUCT_OFFSET (TbCompareDialog, names), N_SIDES);
  tb_bind_children (class, "card", G_STRUCT_OFFSET (TbCompareDialog, cards), N_SIDES);
  tb_bind_children (class, "map", G_STRUCT_OFFSET (TbCompareDialog, maps), N_SIDES);
  tb_bind_child (class, TbCompareDialog, summary);
  tb_bind_child (class, TbCompareDialog, verdict);
}

static void
tb_compare_dialog_init (TbCompareDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint side = 0; side < N_SIDES; side++)
    tb_card_look_use (self->maps[side]);
  /* Only the position is shared, since the two may differ in length. */
  g_object_bind_property (tb_memory_map_get_vadjustment (self->maps[0]), "value",
                          tb_memory_map_get_vadjustment (self->maps[1]), "value",
                          G_BINDING_BIDIRECTIONAL);
}
