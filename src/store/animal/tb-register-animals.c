/* Reading and changing one animal of the register. */
#include "core/tb-i18n.h"
#include "store/animal/tb-sql.h"

TbAnimal *
tb_sql_read_animal (TbRegister *reg, TbRows *rows)
{
  TbAnimal *animal = tb_animal_new (sqlite3_column_int64 (rows, 0));
  const TbSqlValue *key = SQL_WITH (SQL_INT (animal->id));
  g_autoptr (TbRows) tags =
      tb_sql_query (reg, "SELECT id, lost FROM other_tag WHERE animal = ? ORDER BY id", key);
  g_autoptr (TbRows) extras =
      tb_sql_query (reg,
                    "SELECT extra_name.name, value FROM extra JOIN extra_name ON id = extra.name"
                    " WHERE animal = ? ORDER BY extra.name",
                    key);

  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    tb_animal_set (animal, field, tb_sql_text (rows, 1 + field));
  animal->session = tb_animal_clean_text (tb_sql_text (rows, 1 + TB_ANIMAL_N_FIELDS));
  animal->enrolled = sqlite3_column_int64 (rows, 2 + TB_ANIMAL_N_FIELDS);
  while (tb_sql_step (reg, tags))
    tb_animal_set_tag (animal, sqlite3_column_int64 (tags, 0), sqlite3_column_int (tags, 1) != 0);
  while (tb_sql_step (reg, extras))
    tb_animal_set_extra (animal, tb_sql_text (extras, 0), tb_sql_text (extras, 1));
  return animal;
}

void
tb_sql_read_visits (TbRegister *reg, TbAnimal *animal)
{
  g_autoptr (TbRows) rows = tb_sql_query (
      reg, "SELECT time, tag, kind, session FROM sighting WHERE animal = ? ORDER BY time",
      SQL_WITH (SQL_INT (animal->id)));

  while (tb_sql_step (reg, rows)) {
    g_autofree char *session = tb_animal_clean_text (tb_sql_text (rows, 3));
    guint kind = sqlite3_column_int (rows, 2);

    tb_animal_add_visit (animal, &(TbVisit){ .time = sqlite3_column_int64 (rows, 0),
                                             .tag = sqlite3_column_int64 (rows, 1),
                                             .kind = kind < TB_N_VISIT_KINDS ? kind : TB_VISIT_SEEN,
                                             .session = session });
  }
}

TbAnimalId
tb_sql_owner (TbRegister *reg, TbAnimalId tag)
{
  return tb_sql_number (
      reg,
      "SELECT id FROM animal WHERE id = ?1 UNION ALL SELECT animal FROM other_tag WHERE id = ?1",
      SQL_WITH (SQL_INT (tag)));
}

TbAnimal *
tb_sql_load (TbRegister *reg, TbAnimalId tag)
{
  g_autoptr (TbRows) rows = tb_sql_query (reg, "SELECT " SQL_ANIMAL " FROM animal WHERE id = ?",
                                          SQL_WITH (SQL_INT (tb_sql_owner (reg, tag))));

  return tb_sql_step (reg, rows) ? tb_sql_read_animal (reg, rows) : NULL;
}

static void
declare_session (TbRegister *reg, const char *name, gint64 time)
{
  if (name != NULL)
    tb_sql_run (reg, "INSERT OR IGNORE INTO session VALUES (?, ?)",
                SQL_WITH (SQL_TEXT (name), SQL_INT (time)));
}

static gint64
extra_number (TbRegister *reg, const char *name)
{
  const TbSqlValue *key = SQL_WITH (SQL_TEXT (name));
  gint64 number = tb_sql_number (reg, "SELECT id FROM extra_name WHERE name = ?", key);

  if (number >= 0)
    return number;
  tb_sql_run (reg, "INSERT INTO extra_name (name) VALUES (?)", key);
  return sqlite3_last_insert_rowid (reg->db);
}

void
tb_register_declare_extra (TbRegister *reg, const char *name)
{
  extra_number (reg, name);
}

void
tb_sql_store_visit (TbRegister *reg, TbAnimalId animal, const TbVisit *visit)
{
  declare_session (reg, visit->session, visit->time);
  tb_sql_run (reg, "INSERT OR IGNORE INTO sighting VALUES (?, ?, ?, ?, ?)",
              SQL_WITH (SQL_INT (animal), SQL_INT (visit->time), SQL_INT (visit->tag),
                        SQL_INT (visit->kind), SQL_TEXT (visit->session)));
}

static void
store_row (TbRegister *reg, TbAnimalId was, const TbAnimal *animal)
{
  char *const *fields = animal->fields;
  const TbSqlValue *values =
      SQL_WITH (SQL_INT (animal->id), SQL_TEXT (fields[0]), SQL_TEXT (fields[1]),
                SQL_TEXT (fields[2]), SQL_TEXT (fields[3]), SQL_TEXT (fields[4]),
                SQL_TEXT (fields[5]), SQL_TEXT (animal->session), SQL_INT (animal->enrolled));

  if (was == TB_ANIMAL_NONE) {
    tb_sql_run (reg, "INSERT INTO animal VALUES (?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0))", values);
    return;
  }
  tb_sql_run (reg, "DELETE FROM other_tag WHERE animal = ?", SQL_WITH (SQL_INT (was)));
  tb_sql_run (reg, "DELETE FROM extra WHERE animal = ?", SQL_WITH (SQL_INT (was)));
  if (was != animal->id)
    tb_sql_run (reg, "UPDATE animal SET id = ? WHERE id = ?",
                SQL_WITH (SQL_INT (animal->id), SQL_INT (was)));
  tb_sql_run (reg,
              "UPDATE animal SET visual_id = ?2, name = ?3, species = ?4, sex = ?5,"
              " birth_date = ?6, notes = ?7, session = ?8, enrolled = nullif(?9, 0) WHERE id = ?1",
              values);
}

void
tb_sql_store (TbRegister *reg, TbAnimalId was, const TbAnimal *animal)
{
  store_row (reg, was, animal);
  declare_session (reg, animal->session, animal->enrolled);
  for (guint i = 0; i < animal->tags->len; i++) {
    const TbOtherTag *tag = &g_array_index (animal->tags, TbOtherTag, i);

    tb_sql_run (reg, "INSERT INTO other_tag VALUES (?, ?, ?)",
                SQL_WITH (SQL_INT (tag->id), SQL_INT (animal->id), SQL_INT (tag->lost)));
  }
  for (guint i = 0; i < animal->extras->len; i++) {
    const TbExtra *extra = &g_array_index (animal->extras, TbExtra, i);

    tb_sql_run (reg, "INSERT INTO extra VALUES (?, ?, ?)",
                SQL_WITH (SQL_INT (animal->id), SQL_INT (extra_number (reg, extra->name)),
                          SQL_TEXT (extra->value)));
  }
  for (guint i = 0; i < animal->visits->len; i++)
    tb_sql_store_visit (reg, animal->id, &g_array_index (animal->visits, TbVisit, i));
}

/* Ends the transaction, and gives `animal` only if that went well. */
static TbAnimal *
commit_with (TbRegister *reg, TbAnimal *animal, GError **error)
{
  if (!tb_register_commit (reg, error))
    g_clear_pointer (&animal, tb_animal_free);
  return animal;
}

gboolean
tb_register_find (TbRegister *reg, TbAnimalId tag, TbAnimal **animal, GError **error)
{
  tb_sql_begin_reading (reg);
  *animal = tb_sql_load (reg, tag);
  return tb_register_commit (reg, error);
}

static TbAnimal *
require (TbRegister *reg, TbAnimalId tag)
{
  TbAnimal *animal = tb_sql_load (reg, tag);

  if (animal == NULL)
    tb_sql_fail (reg, TB_ERROR_INVALID, _ ("%s is not in the register."),
                 tb_animal_id_text (tag).text);
  return animal;
}

TbAnimal *
tb_register_get (TbRegister *reg, TbAnimalId tag, GError **error)
{
  TbAnimal *animal;

  tb_sql_begin_reading (reg);
  animal = require (reg, tag);
  if (animal != NULL)
    tb_sql_read_visits (reg, animal);
  return commit_with (reg, animal, error);
}

static void
require_unowned (TbRegister *reg, TbAnimalId tag)
{
  if (tb_sql_owner (reg, tag) != TB_ANIMAL_NONE)
    tb_sql_fail (reg, TB_ERROR_INVALID, _ ("%s already belongs to an animal in the register."),
                 tb_animal_id_text (tag).text);
}

gboolean
tb_register_add (TbRegister *reg, const TbAnimal *animal, GError **error)
{
  tb_register_begin (reg);
  require_unowned (reg, animal->id);
  for (guint i = 0; i < animal->tags->len; i++)
    require_unowned (reg, g_array_index (animal->tags, TbOtherTag, i).id);
  tb_sql_store (reg, TB_ANIMAL_NONE, animal);
  return tb_register_commit (reg, error);
}

gboolean
tb_register_add_visit (TbRegister *reg, const TbVisit *visit, GError **error)
{
  TbAnimalId owner;

  tb_register_begin (reg);
  owner = tb_sql_owner (reg, visit->tag);
  if (owner != TB_ANIMAL_NONE)
    tb_sql_store_visit (reg, owner, visit);
  return tb_register_commit (reg, error);
}

/* For each extra that `names` has. */
static void
edit_extras (TbAnimal *animal, const TbAnimal *names, const TbAnimal *before, const TbAnimal *after)
{
  for (guint i = 0; i < names->extras->len; i++) {
    const char *name = g_array_index (names->extras, TbExtra, i).name;

    if (g_strcmp0 (tb_animal_get_extra (before, name), tb_animal_get_extra (after, name)) != 0)
      tb_animal_set_extra (animal, name, tb_animal_get_extra (after, name));
  }
}

gboolean
tb_register_edit (TbRegister *reg, const TbAnimal *before, const TbAnimal *after, GError **error)
{
  g_autoptr (TbAnimal) animal = NULL;

  tb_register_begin (reg);
  animal = require (reg, before->id);
  if (animal != NULL) {
    for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
      if (g_strcmp0 (before->fields[field], after->fields[field]) != 0)
        tb_animal_set (animal, field, after->fields[field]);
    edit_extras (animal, before, before, after);
    edit_extras (animal, after, before, after);
    tb_sql_store (reg, animal->id, animal);
  }
  return tb_register_commit (reg, error);
}

static void
retire (TbRegister *reg, TbAnimalId id)
{
  tb_sql_run (reg,
              "INSERT INTO number VALUES (?1, ?2, ?3, NULL) ON CONFLICT DO UPDATE SET state = ?2",
              SQL_WITH (SQL_INT (id), SQL_INT (TB_NUMBER_RETIRED), SQL_INT (g_get_real_time ())));
}

TbAnimal *
tb_register_remove (TbRegister *reg, TbAnimalId tag, GError **error)
{
  TbAnimal *animal;

  tb_register_begin (reg);
  animal = tb_register_get (reg, tag, NULL);
  if (animal != NULL) {
    retire (reg, animal->id);
    for (guint i = 0; i < animal->tags->len; i++)
      retire (reg, g_array_index (animal->tags, TbOtherTag, i).id);
    tb_sql_run (reg, "DELETE FROM animal WHERE id = ?", SQL_WITH (SQL_INT (animal->id)));
  }
  return commit_with (reg, animal, error);
}

/* Where the main number goes, a tag that the animal carries takes its place, else a lost one. */
static void
detach (TbRegister *reg, TbAnimal *animal, TbAnimalId id)
{
  TbOtherTag *tag;

  if (id == animal->id && animal->tags->len > 0) {
    if (g_array_index (animal->tags, TbOtherTag, 0).lost)
      tb_animal_set_tag (animal, id, TRUE);
    if (id == animal->id)
      g_array_index (animal->tags, TbOtherTag, 0).lost = FALSE;
    tb_animal_set_tag (animal, id, TRUE);
  }
  tag = tb_animal_find_tag (animal, id);
  if (tag == NULL) {
    tb_sql_fail (reg, TB_ERROR_INVALID, _ ("%s is not one of several tags of this animal."),
                 tb_animal_id_text (id).text);
    return;
  }
  g_array_remove_index (animal->tags, tag - &g_array_index (animal->tags, TbOtherTag, 0));
  retire (reg, id);
}

gboolean
tb_register_retag (TbRegister *reg, TbAnimalId tag, TbRetag how, TbAnimalId other, GError **error)
{
  g_autoptr (TbAnimal) animal = NULL;

  tb_register_begin (reg);
  animal = require (reg, tag);
  if (animal != NULL) {
    TbAnimalId was = animal->id;

    if (how == TB_RETAG_DETACH) {
      detach (reg, animal, other);
    } else {
      if (other == tag || tb_animal_find_tag (animal, other) == NULL)
        require_unowned (reg, other);
      tb_animal_set_tag (animal, other, FALSE);
      if (how == TB_RETAG_REPLACE)
        tb_animal_set_tag (animal, tag, TRUE);
    }
    tb_sql_store (reg, was, animal);
  }
  return tb_register_commit (reg, error);
}

gboolean
tb_register_start_session (TbRegister *reg, const char *name, GError **error)
{
  tb_register_begin (reg);
  if (name != NULL)
    tb_sql_run (reg, "INSERT OR REPLACE INTO session VALUES (?, ?)",
                SQL_WITH (SQL_TEXT (name), SQL_INT (g_get_real_time ())));
  else
    tb_sql_script (reg, "PRAGMA user_version = " G_STRINGIFY (TB_REGISTER_VERSION));
  return tb_register_commit (reg, error);
}
