#include "jobs/animal/tb-animal-check.h"

#include "core/tb-i18n.h"
#include "jobs/animal/tb-animal-watch.h"
#include "store/animal/tb-animal-table.h"
#include "store/table/tb-table-writer.h"

struct _TbRoll {
  GPtrArray *animals;
  GHashTable *by_tag;
};

static TbRoll *
roll_new (void)
{
  TbRoll *roll = g_atomic_rc_box_new (TbRoll);

  roll->animals = tb_animal_array_new ();
  roll->by_tag = g_hash_table_new (g_int64_hash, g_int64_equal);
  return roll;
}

TbRoll *
tb_roll_ref (TbRoll *roll)
{
  return g_atomic_rc_box_acquire (roll);
}

static void
clear (TbRoll *roll)
{
  g_hash_table_unref (roll->by_tag);
  g_ptr_array_unref (roll->animals);
}

void
tb_roll_unref (TbRoll *roll)
{
  g_atomic_rc_box_release_full (roll, (GDestroyNotify) clear);
}

static gboolean
expect (const TbAnimal *source, gpointer data, GError **error)
{
  TbRoll *roll = data;
  TbAnimal *animal;

  if (g_hash_table_contains (roll->by_tag, &source->id))
    return TRUE;
  if (roll->animals->len == TB_ANIMAL_LIST_MAX)
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("The list has more than %u animals. Split it into several."),
                    TB_ANIMAL_LIST_MAX);
  animal = tb_animal_copy (source);
  g_ptr_array_add (roll->animals, animal);
  g_hash_table_insert (roll->by_tag, &animal->id, animal);
  for (guint i = 0; i < animal->tags->len; i++)
    g_hash_table_insert (roll->by_tag, &g_array_index (animal->tags, TbOtherTag, i).id, animal);
  return TRUE;
}

TbRoll *
tb_roll_new_for_session (TbRegister *reg, const char *session, GError **error)
{
  g_autoptr (TbRoll) roll = roll_new ();

  if (!tb_register_each (reg, &(TbRegisterQuery){ .session = session }, expect, roll, error))
    return NULL;
  if (roll->animals->len > 0)
    return g_steal_pointer (&roll);
  tb_fail (error, TB_ERROR_INVALID, _ ("The register has no animal in a session named “%s”."),
           session);
  return NULL;
}

TbRoll *
tb_roll_new_for_list (TbRegister *reg, const char *path, GError **error)
{
  g_autoptr (TbRoll) roll = roll_new ();
  g_autoptr (GPtrArray) list =
      tb_animal_list_load (path, &(TbAnimalTableOptions){ .ignore_dates = TRUE }, error);

  if (list == NULL)
    return NULL;
  for (guint i = 0; i < list->len; i++) {
    const TbAnimal *listed = list->pdata[i];
    g_autoptr (TbAnimal) known = NULL;

    if (!tb_register_find (reg, listed->id, &known, error))
      return NULL;
    if (known != NULL)
      tb_animal_fill (known, listed);
    expect (known != NULL ? known : listed, roll, NULL);
  }
  return g_steal_pointer (&roll);
}

TbTagEvent *
tb_roll_call (TbRoll *roll, TbRegister *reg, TbAnimalId id, GError **error)
{
  const TbAnimal *expected = g_hash_table_lookup (roll->by_tag, &id);
  g_autoptr (TbAnimal) known = NULL;

  if (!tb_register_find (reg, id, &known, error) ||
      (known != NULL &&
       !tb_register_add_visit (reg, &(TbVisit){ g_get_real_time (), id, TB_VISIT_CHECKED, NULL },
                               error)))
    return NULL;
  if (expected != NULL)
    return tb_tag_event_new (TB_TAG_FOUND, id, tb_animal_copy (expected), NULL);
  if (known == NULL)
    return tb_tag_event_new (TB_TAG_UNEXPECTED, id, NULL, _ ("Not in the register"));
  return tb_tag_event_new (TB_TAG_UNEXPECTED, id, g_steal_pointer (&known), NULL);
}

gboolean
tb_animal_check (TbJob *job, TbRegister *reg, TbRoll *roll, const TbTagRun *run, GError **error)
{
  TbTagWatch watch;

  if (!tb_tag_watch_init (&watch, job, run, error))
    return FALSE;
  for (guint done = 0; run->count == 0 || done < run->count; done++) {
    TbWatchResult result = tb_tag_watch_next (&watch, error);
    TbTagEvent *event;

    if (result != TB_WATCH_ARRIVED)
      return result == TB_WATCH_TIME_UP;
    event = tb_roll_call (roll, reg, tb_animal_id_of (&watch.current.tag), error);
    if (event == NULL)
      return FALSE;
    tb_tag_run_tell (run, job, event);
  }
  return TRUE;
}

static const TbAnimalId *
key_of (const TbTagEvent *event)
{
  return event->animal != NULL ? &event->animal->id : &event->id;
}

static TbTagEvent *
add_row (TbTally *tally, TbTagEvent *row)
{
  g_ptr_array_add (tally->rows, row);
  g_hash_table_insert (tally->by_animal, (gpointer) key_of (row), row);
  return row;
}

TbTally *
tb_tally_new (TbRoll *roll)
{
  TbTally *tally = g_new0 (TbTally, 1);

  tally->rows = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_tag_event_free);
  tally->by_animal = g_hash_table_new (g_int64_hash, g_int64_equal);
  for (; tally->missing < roll->animals->len; tally->missing++) {
    TbAnimal *animal = tb_animal_copy (roll->animals->pdata[tally->missing]);

    add_row (tally, tb_tag_event_new (TB_TAG_MISSING, animal->id, animal, NULL))->time = 0;
  }
  return tally;
}

void
tb_tally_free (TbTally *tally)
{
  g_hash_table_unref (tally->by_animal);
  g_ptr_array_unref (tally->rows);
  g_free (tally);
}

const TbTagEvent *
tb_tally_add (TbTally *tally, const TbTagEvent *event)
{
  TbTagEvent *row = g_hash_table_lookup (tally->by_animal, key_of (event));

  if (row == NULL && event->outcome == TB_TAG_UNEXPECTED) {
    tally->unexpected++;
    return add_row (tally, tb_tag_event_copy (event));
  }
  if (row == NULL || row->outcome != TB_TAG_MISSING)
    return NULL;
  row->outcome = TB_TAG_FOUND;
  row->time = event->time;
  tally->found++;
  tally->missing--;
  return row;
}

gboolean
tb_tally_export (GPtrArray *rows, const char *path, GError **error)
{
  static const TbTableColumn columns[] = {
    { "id", TB_COLUMN_ID },       { "visual_id", TB_COLUMN_ID }, { "name", TB_COLUMN_TEXT },
    { "status", TB_COLUMN_TEXT }, { "seen", TB_COLUMN_TEXT },
  };
  g_autoptr (TbTableWriter) writer =
      tb_table_writer_new (path, columns, G_N_ELEMENTS (columns), error);

  for (guint i = 0; writer != NULL && i < rows->len; i++) {
    const TbTagEvent *row = rows->pdata[i];
    const TbAnimal *animal = row->animal;
    g_autofree char *seen = row->time != 0 ? tb_moment_text (row->time) : NULL;
    TbAnimalText id = tb_animal_id_text (row->id);
    const char *cells[] = { id.text, animal != NULL ? animal->fields[TB_ANIMAL_VISUAL_ID] : NULL,
                            animal != NULL ? animal->fields[TB_ANIMAL_NAME] : NULL,
                            tb_tag_outcome_key (row->outcome), seen };

    if (!tb_table_writer_add (writer, cells, error))
      return FALSE;
  }
  return writer != NULL && tb_table_writer_commit (writer, error);
}
