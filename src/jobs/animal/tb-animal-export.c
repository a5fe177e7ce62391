#include "jobs/animal/tb-animal-export.h"

#include "store/animal/tb-animal-columns.h"
#include "store/table/tb-table-writer.h"

#define ROWS_BETWEEN_REPORTS 4096

typedef struct {
  TbJob *job;
  TbTableWriter *writer;
  GStrv extras;
  const char **cells;
  guint count, total;
} Export;

/* The ID comes first; the other roles keep their order. */
static guint
column_of (TbColumnRole role)
{
  return role == TB_COLUMN_ROLE_ID ? 0 : role + (role < TB_COLUMN_ROLE_ID);
}

static gboolean
write_animal (const TbAnimal *animal, gpointer data, GError **error)
{
  Export *export = data;
  const char **cells = export->cells;
  TbAnimalText id = tb_animal_id_text (animal->id);
  g_autofree char *enrolled = animal->enrolled != 0 ? tb_moment_text (animal->enrolled) : NULL;
  g_autofree char *second = tb_animal_tags_text (animal, FALSE);
  g_autofree char *lost = tb_animal_tags_text (animal, TRUE);

  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    cells[column_of ((TbColumnRole) field)] = animal->fields[field];
  cells[column_of (TB_COLUMN_ROLE_ID)] = id.text;
  cells[TB_COLUMN_ROLE_SESSION] = animal->session;
  cells[TB_COLUMN_ROLE_ENROLLED] = enrolled;
  cells[TB_COLUMN_ROLE_SECOND_TAGS] = second;
  cells[TB_COLUMN_ROLE_LOST_TAGS] = lost;
  for (guint i = 0; export->extras[i] != NULL; i++)
    cells[TB_N_COLUMN_ROLES + i] = tb_animal_get_extra (animal, export->extras[i]);
  if (++export->count % ROWS_BETWEEN_REPORTS == 0)
    tb_job_progress (export->job, export->count, export->total, NULL);
  return tb_table_writer_add (export->writer, cells, error);
}

static TbTableWriter *
start (const char *path, GStrv extras, GError **error)
{
  guint n_columns = TB_N_COLUMN_ROLES + g_strv_length (extras);
  g_autofree TbTableColumn *columns = g_new (TbTableColumn, n_columns);

  for (TbColumnRole role = 0; role < TB_N_COLUMN_ROLES; role++)
    columns[column_of (role)] = (TbTableColumn){ tb_column_role_key (role), TB_COLUMN_ID };
  for (guint i = TB_N_COLUMN_ROLES; i < n_columns; i++)
    columns[i] = (TbTableColumn){ extras[i - TB_N_COLUMN_ROLES], TB_COLUMN_TEXT };
  for (TbAnimalField field = TB_ANIMAL_NAME; field < TB_ANIMAL_N_FIELDS; field++)
    columns[column_of ((TbColumnRole) field)].kind = TB_COLUMN_TEXT;
  columns[TB_COLUMN_ROLE_SESSION].kind = columns[TB_COLUMN_ROLE_ENROLLED].kind = TB_COLUMN_TEXT;
  return tb_table_writer_new (path, columns, n_columns, error);
}

gboolean
tb_animal_export (TbJob *job, TbRegister *reg, const TbRegisterQuery *query, const char *path,
                  guint *count, GError **error)
{
  g_auto (GStrv) extras =
      tb_register_check_other (reg, path, error) ? tb_register_list_extras (reg, error) : NULL;
  g_autoptr (TbTableWriter) writer = extras != NULL ? start (path, extras, error) : NULL;
  g_autofree const char **cells = NULL;
  Export export = { .job = job, .writer = writer, .extras = extras };
  TbRegisterQuery all = *query;

  if (writer == NULL || !tb_register_count (reg, &export.total, error))
    return FALSE;
  export.cells = cells = g_new (const char *, TB_N_COLUMN_ROLES + g_strv_length (extras));
  all.cancellable = tb_job_get_cancellable (job);
  if (!tb_register_each (reg, &all, write_animal, &export, error))
    return FALSE;
  *count = export.count;
  return tb_table_writer_commit (writer, error);
}
