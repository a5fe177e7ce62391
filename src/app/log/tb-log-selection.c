#include "app/log/tb-log-selection.h"

void
tb_log_selection_init (TbLogSelection *selection)
{
  *selection = (TbLogSelection){ TB_NO_ROW, TB_NO_ROW, 0, gtk_bitset_new_empty () };
}

void
tb_log_selection_clear (TbLogSelection *selection)
{
  g_clear_pointer (&selection->rows, gtk_bitset_unref);
}

void
tb_log_selection_pick (TbLogSelection *selection, TbLogModel *model, guint64 number,
                       TbSelectMode mode)
{
  if (selection->current == TB_NO_ROW || number == TB_NO_ROW ||
      number - selection->base > G_MAXUINT)
    mode = TB_SELECT_ONLY;
  if (mode != TB_SELECT_TOGGLE)
    gtk_bitset_remove_all (selection->rows);
  if (mode != TB_SELECT_RANGE)
    selection->anchor = number;
  selection->current = number;
  if (number == TB_NO_ROW)
    return;
  if (mode == TB_SELECT_ONLY)
    selection->base = MIN (number, tb_frame_log_get_stats (tb_log_model_get_log (model)).first);

  guint from = selection->anchor - selection->base, to = number - selection->base;

  if (mode != TB_SELECT_TOGGLE || !gtk_bitset_remove (selection->rows, to))
    gtk_bitset_add_range_closed (selection->rows, MIN (from, to), MAX (from, to));
}

gboolean
tb_log_selection_contains (const TbLogSelection *selection, guint64 number)
{
  return number - selection->base <= G_MAXUINT &&
         gtk_bitset_contains (selection->rows, (guint) (number - selection->base));
}

GArray *
tb_log_selection_list (const TbLogSelection *selection, TbLogModel *model)
{
  guint first = 0, end = 0, kept = 0;

  if (!gtk_bitset_is_empty (selection->rows)) {
    tb_log_model_find (model, selection->base + gtk_bitset_get_minimum (selection->rows), &first);
    tb_log_model_find (model, selection->base + gtk_bitset_get_maximum (selection->rows) + 1, &end);
  }

  GArray *numbers = tb_log_model_list (model, first, end - first);

  for (guint i = 0; i < numbers->len; i++)
    if (tb_log_selection_contains (selection, g_array_index (numbers, guint64, i)))
      g_array_index (numbers, guint64, kept++) = g_array_index (numbers, guint64, i);
  g_array_set_size (numbers, kept);
  if (kept == 0 && selection->current != TB_NO_ROW)
    g_array_append_val (numbers, selection->current);
  return numbers;
}
