#include "app/animal/tb-tag-board.h"

#include "app/animal/tb-animal-view.h"
#include "app/tb-sound.h"
#include "app/widgets/tb-controls.h"

#define MAX_ROWS 5000

struct _TbTagBoard {
  GtkBox parent_instance;
  TbVerdict *verdict;
  GtkColumnView *table;
  GListStore *rows;
};

G_DEFINE_FINAL_TYPE (TbTagBoard, tb_tag_board, GTK_TYPE_BOX)

static const struct {
  TbTone tone;
  TbSound sound;
  const char *style;
} looks[] = {
  [TB_TAG_NEW] = { TB_TONE_GOOD, TB_SOUND_GOOD, "success" },
  [TB_TAG_KNOWN] = { TB_TONE_KNOWN, TB_SOUND_KNOWN, "accent" },
  [TB_TAG_WRITTEN] = { TB_TONE_GOOD, TB_SOUND_GOOD, "success" },
  [TB_TAG_SKIPPED] = { TB_TONE_KNOWN, TB_SOUND_KNOWN, "accent" },
  [TB_TAG_FOUND] = { TB_TONE_GOOD, TB_SOUND_GOOD, "success" },
  [TB_TAG_UNEXPECTED] = { TB_TONE_ERROR, TB_SOUND_ERROR, "error" },
  [TB_TAG_MISSING] = { TB_TONE_WARNING, TB_SOUND_ERROR, "warning" },
  [TB_TAG_FAILED] = { TB_TONE_ERROR, TB_SOUND_ERROR, "error" },
  [TB_TAG_DOUBT] = { TB_TONE_WARNING, TB_SOUND_ERROR, "warning" },
};

static char *
time_text (gconstpointer row)
{
  const TbTagEvent *event = row;

  return event->time != 0 ? tb_clock_text (event->time) : NULL;
}

static char *
outcome_text (gconstpointer row)
{
  return g_strdup (tb_tag_outcome_label (((const TbTagEvent *) row)->outcome));
}

static const char *
outcome_style (gconstpointer row)
{
  return looks[((const TbTagEvent *) row)->outcome].style;
}

static char *
id_text (gconstpointer row)
{
  const TbTagEvent *event = row;

  return event->id != TB_ANIMAL_NONE ? g_strdup (tb_animal_id_spaced (event->id).text) : NULL;
}

static char *
details_text (gconstpointer row)
{
  return tb_tag_event_describe (row);
}

static const TbColumn columns[] = {
  { N_ ("Time"), time_text, .width = 90 },
  { N_ ("Result"), outcome_text, .width = 140, .row_style = outcome_style },
  { N_ ("ID"), id_text, .width = 170, .style = "monospace" },
  { N_ ("Details"), details_text, .expand = TRUE },
  { 0 },
};

void
tb_tag_table_fill (GtkColumnView *table, GListStore *store)
{
  gtk_single_selection_set_autoselect (tb_table_fill (table, columns, store), FALSE);
}

void
tb_tag_table_activate (GtkColumnView *table, guint position)
{
  g_autoptr (TbItem) item =
      g_list_model_get_item (G_LIST_MODEL (gtk_column_view_get_model (table)), position);
  const TbTagEvent *event = tb_item_get (item);

  if (event->animal != NULL)
    tb_show_animal (GTK_WIDGET (table), event->id);
}

void
tb_tag_event_announce (const TbTagEvent *event, TbVerdict *verdict)
{
  g_autofree char *id = id_text (event), *details = tb_tag_event_describe (event);

  tb_verdict_show (verdict, looks[event->outcome].tone, tb_tag_outcome_label (event->outcome), id,
                   *details != '\0' ? details : " "); /* so that its height stays the same */
  tb_sound_play (looks[event->outcome].sound);
}

void
tb_tag_board_add (TbTagBoard *self, const TbTagEvent *event)
{
  g_autoptr (TbItem) item =
      tb_item_new (tb_tag_event_copy (event), (GDestroyNotify) tb_tag_event_free);

  tb_tag_event_announce (event, self->verdict);
  g_list_store_insert (self->rows, 0, item);
  if (g_list_model_get_n_items (G_LIST_MODEL (self->rows)) > MAX_ROWS)
    g_list_store_remove (self->rows, MAX_ROWS);
  tb_table_scroll_to (self->table, 0);
}

void
tb_tag_board_add_error (TbTagBoard *self, const GError *error)
{
  g_autoptr (TbTagEvent) event = NULL;

  if (error == NULL || tb_error_is_cancelled (error) || tb_error_is (error, TB_ERROR_UNCONFIRMED))
    return;
  event = tb_tag_event_new (tb_error_is (error, TB_ERROR_UNKNOWN_OUTCOME) ? TB_TAG_DOUBT
                                                                          : TB_TAG_FAILED,
                            TB_ANIMAL_NONE, NULL, error->message);
  tb_tag_board_add (self, event);
}

void
tb_tag_board_prompt (TbTagBoard *self, const char *heading, const char *detail)
{
  tb_verdict_show (self->verdict, TB_TONE_PLAIN, heading, NULL, detail);
}

gboolean
tb_tag_board_is_prompting (TbTagBoard *self)
{
  return tb_verdict_get_tone (self->verdict) == TB_TONE_PLAIN;
}

void
tb_tag_board_withdraw (TbTagBoard *self, TbAnimalId id)
{
  for (guint i = 0; i < g_list_model_get_n_items (G_LIST_MODEL (self->rows)); i++) {
    g_autoptr (TbItem) item = g_list_model_get_item (G_LIST_MODEL (self->rows), i);
    const TbTagEvent *event = tb_item_get (item);

    if (event->id == id && event->outcome == TB_TAG_NEW) {
      g_list_store_remove (self->rows, i);
      return;
    }
  }
}

void
tb_tag_board_clear (TbTagBoard *self)
{
  g_list_store_remove_all (self->rows);
}

static void
show_animal (TbTagBoard *self, guint position)
{
  tb_tag_table_activate (self->table, position);
}

static void
tb_tag_board_class_init (TbTagBoardClass *class)
{
  g_type_ensure (TB_TYPE_VERDICT);
  tb_animal_template (class, "tag-board");
  tb_bind_child (class, TbTagBoard, verdict);
  tb_bind_child (class, TbTagBoard, table);
  tb_bind_callback (class, show_animal);
}

static void
tb_tag_board_init (TbTagBoard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->rows = g_list_store_new (TB_TYPE_ITEM);
  tb_tag_table_fill (self->table, self->rows);
}
