#include "store/animal/tb-animal-table.h"

#include "core/tb-i18n.h"
#include "core/tb-text.h"
#include "store/animal/tb-animal-columns.h"

#define SAMPLE_ROWS 100

struct _TbAnimalTable {
  TbTableReader *reader;
  TbAnimalTableOptions options;
  GPtrArray *sample; /* the first rows, from which the layout was guessed */
  guint position;    /* in the sample */
  guint sheet;
  TbAnimalColumns layout;
  GPtrArray *extras; /* a name for each column; NULL for one that has a role */
  TbAnimalRow row;
};

static TbTableRow *
copy_row (const TbTableRow *row)
{
  TbTableRow *copy = g_new0 (TbTableRow, 1);

  copy->number = row->number;
  copy->n_cells = row->n_cells;
  copy->cells = g_strdupv (row->cells);
  return copy;
}

static void
free_row (TbTableRow *row)
{
  g_strfreev (row->cells);
  g_free (row);
}

static const TbTableRow *
get_header (TbAnimalTable *table)
{
  return table->layout.header >= 0 ? table->sample->pdata[table->layout.header] : NULL;
}

static TbColumnRole
role_of (TbAnimalTable *table, guint column)
{
  TbColumnRole role = 0;

  while (role < TB_N_COLUMN_ROLES && table->layout.columns[role] != (int) column)
    role++;
  return role;
}

static char *
title_of (TbAnimalTable *table, guint column)
{
  const TbTableRow *header = get_header (table);
  char *title = header != NULL ? tb_animal_clean_text (tb_table_row_get (header, column)) : NULL;

  return title != NULL ? title : g_strdup_printf (_ ("Column %u"), column + 1);
}

static gboolean
is_same_name (gconstpointer a, gconstpointer b)
{
  return g_strcmp0 (a, b) == 0;
}

static void
name_columns (TbAnimalTable *table, guint count)
{
  for (guint column = table->extras->len; column < count; column++) {
    g_autofree char *title = title_of (table, column);
    char *name = role_of (table, column) == TB_N_COLUMN_ROLES ? g_strdup (title) : NULL;

    for (guint n = 2;
         name != NULL && g_ptr_array_find_with_equal_func (table->extras, name, is_same_name, NULL);
         n++) {
      g_free (name);
      name = g_strdup_printf ("%s (%u)", title, n);
    }
    g_ptr_array_add (table->extras, name);
  }
}

static gboolean
select_sheet (TbAnimalTable *table, const char *name, GError **error)
{
  const char *const *sheets = tb_table_reader_get_sheets (table->reader);

  for (; sheets[table->sheet] != NULL; table->sheet++)
    if (g_str_equal (sheets[table->sheet], name))
      return tb_table_reader_select_sheet (table->reader, table->sheet, error);
  return tb_fail (error, TB_ERROR_INVALID, _ ("The file has no sheet named “%s”."), name);
}

static gboolean
read_sample (TbAnimalTable *table, GError **error)
{
  GError *failure = NULL;
  const TbTableRow *row;

  while (table->sample->len < SAMPLE_ROWS &&
         (row = tb_table_reader_next (table->reader, &failure)) != NULL)
    g_ptr_array_add (table->sample, copy_row (row));
  if (failure != NULL)
    g_propagate_error (error, failure);
  return failure == NULL;
}

static gboolean
lay_out (TbAnimalTable *table, GError **error)
{
  if (table->sample->len == 0)
    return tb_fail (error, TB_ERROR_INVALID, _ ("The file is empty."));
  if (!tb_animal_columns_guess (table->sample, &table->layout))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("No column holds animal IDs. Give the file one of 15-digit numbers, with "
                       "the title “id”."));
  for (guint i = MAX (table->layout.header, 0); i < table->sample->len; i++)
    if (i >= table->layout.first || (int) i == table->layout.header)
      name_columns (table, ((const TbTableRow *) table->sample->pdata[i])->n_cells);
  return TRUE;
}

/* With no sheet chosen, the first that holds IDs is read. */
static gboolean
find_sheet (TbAnimalTable *table, GError **error)
{
  const char *const *sheets = tb_table_reader_get_sheets (table->reader);

  while (table->options.sheet == NULL && sheets[table->sheet] != NULL &&
         sheets[table->sheet + 1] != NULL) {
    if (!read_sample (table, error))
      return FALSE;
    if (tb_animal_columns_guess (table->sample, &table->layout))
      return TRUE;
    g_ptr_array_set_size (table->sample, 0);
    if (!tb_table_reader_select_sheet (table->reader, ++table->sheet, error))
      return FALSE;
  }
  return read_sample (table, error);
}

static TbAnimalTable *
table_new (TbTableReader *reader, const TbAnimalTableOptions *options, GError **error)
{
  g_autoptr (TbAnimalTable) table = NULL;

  if (reader == NULL)
    return NULL;
  table = g_new0 (TbAnimalTable, 1);
  table->reader = reader;
  table->options = *options;
  table->sample = g_ptr_array_new_with_free_func ((GDestroyNotify) free_row);
  table->extras = g_ptr_array_new_with_free_func (g_free);
  if (options->sheet != NULL && !select_sheet (table, options->sheet, error))
    return NULL;
  return find_sheet (table, error) && lay_out (table, error) ? g_steal_pointer (&table) : NULL;
}

TbAnimalTable *
tb_animal_table_open (const char *path, const TbAnimalTableOptions *options, GError **error)
{
  return table_new (tb_table_reader_open (path, options->encoding, error), options, error);
}

TbAnimalTable *
tb_animal_table_new_for_bytes (GBytes *contents, const TbAnimalTableOptions *options,
                               GError **error)
{
  return table_new (tb_table_reader_new_for_bytes (contents, options->encoding, error), options,
                    error);
}

static void
clear_row (TbAnimalRow *row)
{
  tb_animal_free (row->animal);
  g_clear_error (&row->refusal);
  *row = (TbAnimalRow){ 0 };
}

void
tb_animal_table_free (TbAnimalTable *table)
{
  clear_row (&table->row);
  tb_table_reader_free (table->reader);
  g_ptr_array_unref (table->sample);
  g_ptr_array_unref (table->extras);
  g_free (table);
}

static gboolean
read_tags (TbAnimal *animal, const char *cell, gboolean lost, GError **error)
{
  g_auto (GStrv) spellings = g_strsplit_set (cell, ";,\n", -1);
  TbAnimalId id;

  for (char **spelling = spellings; *spelling != NULL; spelling++) {
    if (*g_strstrip (*spelling) == '\0')
      continue;
    if (!tb_animal_id_parse (*spelling, TB_SPELLING_SPREADSHEET, &id, error))
      return FALSE;
    if (id != animal->id)
      tb_animal_set_tag (animal, id, lost);
  }
  return TRUE;
}

/* What people and databases put where they have no date. */
static gboolean
means_no_date (const char *cell)
{
  static const char *const words[] = { "-",          "--",   "–",    "—",    "/",    "?",
                                       "n/a",        "#n/a", "na",   "none", "null", "unknown",
                                       "0000-00-00", "未知", "不详", "无",   NULL };
  g_autofree char *narrow = g_strstrip (tb_text_narrow (cell));
  g_autofree char *word = g_ascii_strdown (narrow, -1);

  return g_strv_contains (words, word);
}

static gboolean
read_cell (TbAnimalTable *table, TbAnimal *animal, guint column, const char *cell, GError **error)
{
  const char *extra = table->extras->pdata[column];
  TbColumnRole role = extra != NULL ? TB_N_COLUMN_ROLES : role_of (table, column);
  gboolean is_date = role == (TbColumnRole) TB_ANIMAL_BIRTH_DATE || role == TB_COLUMN_ROLE_ENROLLED;
  TbDateOrder births =
      table->options.dates != TB_DATES_UNKNOWN ? table->options.dates : table->layout.births;

  if (cell[strspn (cell, " \t")] == '\0' ||
      (is_date && (table->options.ignore_dates || means_no_date (cell))))
    return TRUE;
  if (role < TB_COLUMN_ROLE_ID)
    return tb_animal_set_typed (animal, (TbAnimalField) role, cell, births, error);
  if (role == TB_COLUMN_ROLE_ENROLLED)
    return tb_moment_parse (cell, table->options.dates, &animal->enrolled, error);
  if (role == TB_COLUMN_ROLE_SECOND_TAGS || role == TB_COLUMN_ROLE_LOST_TAGS)
    return read_tags (animal, cell, role == TB_COLUMN_ROLE_LOST_TAGS, error);
  if (role == TB_COLUMN_ROLE_SESSION)
    animal->session = tb_animal_clean_text (cell);
  else if (extra != NULL)
    tb_animal_set_extra (animal, extra, cell);
  return TRUE;
}

static void
read_animal (TbAnimalTable *table, const TbTableRow *source)
{
  const char *spelling = tb_table_row_get (source, table->layout.columns[TB_COLUMN_ROLE_ID]);
  g_autoptr (TbAnimal) animal = tb_animal_new (TB_ANIMAL_NONE);
  TbAnimalRow *row = &table->row;

  row->padded = !tb_animal_id_parse (spelling, TB_SPELLING_WHOLE, &animal->id, NULL);
  if (row->padded &&
      !tb_animal_id_parse (spelling, TB_SPELLING_SPREADSHEET, &animal->id, &row->refusal))
    return;
  name_columns (table, source->n_cells);
  for (guint column = 0; column < source->n_cells; column++)
    if (!read_cell (table, animal, column, source->cells[column], &row->refusal))
      return;
  row->animal = g_steal_pointer (&animal);
}

const TbAnimalRow *
tb_animal_table_next (TbAnimalTable *table, GError **error)
{
  const TbTableRow *source, *header = get_header (table);
  gboolean above;

  clear_row (&table->row);
  if ((int) table->position == table->layout.header)
    table->position++;
  above = table->position < table->layout.first;
  source = table->position < table->sample->len ? table->sample->pdata[table->position++]
                                                : tb_table_reader_next (table->reader, error);
  if (source == NULL)
    return NULL;
  table->row.number = source->number;
  if (above && tb_animal_row_has_id (source))
    tb_fail (&table->row.refusal, TB_ERROR_INVALID,
             _ ("This row holds an ID, but lies above the column titles."));
  else if (above || (header != NULL && g_strv_equal ((const char *const *) header->cells,
                                                     (const char *const *) source->cells)))
    table->row.title = source->cells[source->cells[0][0] != '\0' ? 0 : source->n_cells - 1];
  else
    read_animal (table, source);
  return &table->row;
}

double
tb_animal_table_get_fraction (TbAnimalTable *table)
{
  return tb_table_reader_get_fraction (table->reader);
}

GStrv
tb_animal_table_list_extras (TbAnimalTable *table)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (guint column = 0; column < table->extras->len; column++)
    if (table->extras->pdata[column] != NULL)
      g_strv_builder_add (names, table->extras->pdata[column]);
  return g_strv_builder_end (names);
}

char *
tb_animal_table_describe (TbAnimalTable *table)
{
  GString *text = g_string_new (NULL);

  for (guint column = 0; column < table->extras->len; column++) {
    g_autofree char *title = title_of (table, column);
    TbColumnRole role = role_of (table, column);

    g_string_append_printf (text, "%s%s", column > 0 ? ", " : "", title);
    if (role != TB_N_COLUMN_ROLES)
      g_string_append_printf (text, " → %s", tb_column_role_label (role));
  }
  return g_string_free (text, FALSE);
}

const char *
tb_animal_table_get_encoding (TbAnimalTable *table, gboolean *ambiguous)
{
  return tb_table_reader_get_encoding (table->reader, ambiguous);
}

const char *const *
tb_animal_table_get_sheets (TbAnimalTable *table, guint *in_use)
{
  *in_use = table->sheet;
  return tb_table_reader_get_sheets (table->reader);
}

static gboolean
list_row (const TbAnimalRow *row, GPtrArray *animals, GHashTable *listed, GError **error)
{
  TbAnimal *animal;

  if (row->refusal != NULL)
    return tb_fail (error, TB_ERROR_INVALID, _ ("Row %u: %s"), row->number, row->refusal->message);
  if (row->animal == NULL || g_hash_table_contains (listed, &row->animal->id))
    return TRUE;
  if (animals->len == TB_ANIMAL_LIST_MAX)
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("The list has more than %u animals. Split it into several."),
                    TB_ANIMAL_LIST_MAX);
  animal = tb_animal_copy (row->animal);
  g_ptr_array_add (animals, animal);
  g_hash_table_add (listed, &animal->id);
  return TRUE;
}

GPtrArray *
tb_animal_list_load (const char *path, const TbAnimalTableOptions *options, GError **error)
{
  g_autoptr (TbAnimalTable) table = tb_animal_table_open (path, options, error);
  g_autoptr (GPtrArray) animals = tb_animal_array_new ();
  g_autoptr (GHashTable) listed = g_hash_table_new (g_int64_hash, g_int64_equal);
  GError *failure = NULL;
  const TbAnimalRow *row;

  if (table == NULL)
    return NULL;
  do
    row = tb_animal_table_next (table, &failure);
  while (row != NULL && list_row (row, animals, listed, &failure));
  if (failure == NULL && animals->len == 0)
    tb_fail (&failure, TB_ERROR_INVALID, _ ("The list holds no animal ID."));
  if (failure == NULL)
    return g_steal_pointer (&animals);
  g_propagate_error (error, failure);
  return NULL;
}
