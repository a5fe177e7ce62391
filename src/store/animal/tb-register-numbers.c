/* The record of the numbers that have been given out. */
#include "store/animal/tb-sql.h"

#define SELECT_NUMBER "SELECT id, state, time, ifnull(chip, -1) FROM number"

G_STATIC_ASSERT (TB_NUMBER_DOUBT == 1);

static TbNumber
read_number (TbRows *rows)
{
  return (TbNumber){ .id = sqlite3_column_int64 (rows, 0),
                     .state = sqlite3_column_int (rows, 1),
                     .time = sqlite3_column_int64 (rows, 2),
                     .chip = sqlite3_column_int64 (rows, 3) };
}

static TbNumber
load (TbRegister *reg, TbAnimalId id)
{
  g_autoptr (TbRows) rows =
      tb_sql_query (reg, SELECT_NUMBER " WHERE id = ?", SQL_WITH (SQL_INT (id)));

  return tb_sql_step (reg, rows) ? read_number (rows) : (TbNumber){ .id = id, .chip = -1 };
}

gboolean
tb_register_get_number (TbRegister *reg, TbAnimalId id, TbNumber *number, GError **error)
{
  tb_sql_begin_reading (reg);
  *number = load (reg, id);
  number->enrolled = tb_sql_owner (reg, id) != TB_ANIMAL_NONE;
  return tb_register_commit (reg, error);
}

gboolean
tb_register_put_number (TbRegister *reg, const TbNumber *number, GError **error)
{
  tb_register_begin (reg);
  if (number->state == TB_NUMBER_FREE)
    tb_sql_run (reg, "DELETE FROM number WHERE id = ?", SQL_WITH (SQL_INT (number->id)));
  else
    tb_sql_run (reg, "INSERT OR REPLACE INTO number VALUES (?, ?, ?, nullif(?, -1))",
                SQL_WITH (SQL_INT (number->id), SQL_INT (number->state), SQL_INT (number->time),
                          SQL_INT (number->chip)));
  return tb_register_commit (reg, error);
}

GArray *
tb_register_list_doubts (TbRegister *reg, GError **error)
{
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (TbNumber));
  g_autoptr (TbRows) rows = NULL;

  tb_sql_begin_reading (reg);
  rows = tb_sql_query (reg, SELECT_NUMBER " WHERE state = 1 ORDER BY id", NULL);
  while (tb_sql_step (reg, rows)) {
    TbNumber number = read_number (rows);

    g_array_append_val (numbers, number);
  }
  return tb_register_commit (reg, error) ? g_steal_pointer (&numbers) : NULL;
}

/* Two records with the same time are one write, which an earlier merge or a backup has copied. */
static gboolean
are_two_writes (const TbNumber *ours, const TbNumber *theirs)
{
  return ours->state != TB_NUMBER_FREE && ours->state != TB_NUMBER_RETIRED &&
         theirs->state != TB_NUMBER_RETIRED && ours->time != theirs->time &&
         (ours->chip < 0 || ours->chip != theirs->chip);
}

gboolean
tb_register_absorb_numbers (TbRegister *reg, TbRegister *other, GArray *conflicts, GError **error)
{
  g_autoptr (TbRows) rows = NULL;
  gboolean read;

  tb_register_begin (reg);
  tb_sql_begin_reading (other);
  rows = tb_sql_query (other, SELECT_NUMBER " ORDER BY id", NULL);
  while (tb_sql_step (other, rows)) {
    TbNumber theirs = read_number (rows), ours = load (reg, theirs.id);

    if (are_two_writes (&ours, &theirs))
      g_array_append_val (conflicts, theirs.id);
    else if (ours.state == TB_NUMBER_FREE ||
             (ours.state == TB_NUMBER_DOUBT && theirs.state == TB_NUMBER_WRITTEN))
      tb_register_put_number (reg, &theirs, NULL);
  }
  read = tb_register_commit (other, error);
  return tb_register_commit (reg, read ? error : NULL) && read;
}
