/* Searching and listing the register. */
#include "store/animal/tb-sql.h"

/* A text this long that reads as an ID is not also searched for as words. */
#define WHOLE_ID_SIZE 13
#define STEPS_BETWEEN_CANCEL_CHECKS 20000

/* clang-format off */
#define SELECT "SELECT " SQL_ANIMAL " FROM animal WHERE id >= ?1"
#define IN_SESSION " AND id IN (SELECT id FROM animal WHERE session = ?2" \
  " UNION SELECT animal FROM sighting WHERE session = ?2)"
#define HAS_NUMBER " AND id IN (SELECT ?3 UNION SELECT id FROM animal WHERE visual_id = ?4)"
#define HAS_WORDS " AND has_words(?4, id, visual_id, name, species, sex, birth_date, notes, session," \
  " (SELECT group_concat(value, ' ') FROM extra WHERE animal = animal.id)," \
  " (SELECT group_concat(printf('%015d', id), ' ') FROM other_tag WHERE animal = animal.id))"
#define IN_ORDER " ORDER BY id LIMIT ?5"
/* clang-format on */

/* Without case, accents or full-width forms. */
static void
append_folded (GString *folded, const char *text)
{
  g_autofree char *valid = NULL, *lower = NULL, *apart = NULL;

  if (g_str_is_ascii (text)) {
    for (; *text != '\0'; text++)
      g_string_append_c (folded, g_ascii_tolower (*text));
    return;
  }
  valid = g_utf8_make_valid (text, -1);
  apart = g_utf8_normalize (valid, -1, G_NORMALIZE_ALL);
  lower = g_utf8_casefold (apart, -1);
  for (const char *p = lower; *p != '\0'; p = g_utf8_next_char (p))
    if (!g_unichar_ismark (g_utf8_get_char (p)))
      g_string_append_unichar (folded, g_utf8_get_char (p));
}

typedef struct {
  GStrv words;
  gboolean has_digits; /* else no ID can match */
  GString *row;
} Matcher;

static Matcher *
matcher_new (const char *text)
{
  Matcher *matcher = g_new (Matcher, 1);

  matcher->row = g_string_new (NULL);
  append_folded (matcher->row, text);
  matcher->has_digits = strpbrk (matcher->row->str, "0123456789") != NULL;
  matcher->words = g_strsplit_set (matcher->row->str, " \t\n", -1);
  return matcher;
}

static void
matcher_free (gpointer data)
{
  Matcher *matcher = data;

  g_strfreev (matcher->words);
  g_string_free (matcher->row, TRUE);
  g_free (matcher);
}

/* has_words (words, id, text…) */
static void
has_words (sqlite3_context *context, int count, sqlite3_value **values)
{
  Matcher *kept = sqlite3_get_auxdata (context, 0);
  Matcher *matcher =
      kept != NULL ? kept : matcher_new ((const char *) sqlite3_value_text (values[0]));
  gboolean found = TRUE;

  g_string_assign (matcher->row, matcher->has_digits
                                     ? tb_animal_id_text (sqlite3_value_int64 (values[1])).text
                                     : "");
  for (int i = 2; i < count; i++) {
    const char *text = (const char *) sqlite3_value_text (values[i]);

    if (text != NULL)
      append_folded (g_string_append_c (matcher->row, ' '), text);
  }
  for (char **word = matcher->words; *word != NULL && found; word++)
    found = strstr (matcher->row->str, *word) != NULL;
  sqlite3_result_int (context, found);
  if (kept == NULL)
    sqlite3_set_auxdata (context, 0, matcher, matcher_free);
}

static TbRows *
start (TbRegister *reg, const TbRegisterQuery *query)
{
  static const char *const statements[][2] = {
    { SELECT IN_ORDER, SELECT IN_SESSION IN_ORDER },
    { SELECT HAS_NUMBER IN_ORDER, SELECT HAS_NUMBER IN_SESSION IN_ORDER },
    { SELECT HAS_WORDS IN_ORDER, SELECT IN_SESSION HAS_WORDS IN_ORDER },
  };
  g_autofree char *text = tb_animal_clean_text (query->text);
  TbAnimalId id, owner = TB_ANIMAL_NONE;
  guint form = text != NULL ? 2 : 0;

  if (text != NULL && tb_animal_id_parse (text, TB_SPELLING_SPREADSHEET, &id, NULL)) {
    owner = tb_sql_owner (reg, id);
    if (owner != TB_ANIMAL_NONE ||
        (strlen (text) >= WHOLE_ID_SIZE && tb_animal_id_parse (text, TB_SPELLING_WHOLE, &id, NULL)))
      form = 1;
  }
  if (form == 2)
    sqlite3_create_function (reg->db, "has_words", -1, SQLITE_UTF8 | SQLITE_DIRECTONLY, NULL,
                             has_words, NULL, NULL);
  return tb_sql_query (reg, statements[form][query->session != NULL],
                       SQL_WITH (SQL_INT (query->from), SQL_TEXT (query->session), SQL_INT (owner),
                                 SQL_TEXT (text),
                                 SQL_INT (query->limit > 0 ? (gint64) query->limit : -1)));
}

static int
is_cancelled (gpointer cancellable)
{
  return g_cancellable_is_cancelled (cancellable);
}

gboolean
tb_register_each (TbRegister *reg, const TbRegisterQuery *query, TbAnimalFunc func,
                  gpointer user_data, GError **error)
{
  gboolean going = TRUE;
  TbRows *rows;

  tb_sql_begin_reading (reg);
  rows = start (reg, query);
  sqlite3_progress_handler (reg->db, STEPS_BETWEEN_CANCEL_CHECKS, is_cancelled, query->cancellable);
  while (going && tb_sql_step (reg, rows)) {
    g_autoptr (TbAnimal) animal = tb_sql_read_animal (reg, rows);

    if (query->with_visits)
      tb_sql_read_visits (reg, animal);
    going = reg->failure != NULL || func (animal, user_data, error);
  }
  sqlite3_progress_handler (reg->db, 0, NULL, NULL);
  sqlite3_reset (rows);
  going = going && !g_cancellable_set_error_if_cancelled (query->cancellable, error);
  return tb_register_commit (reg, going ? error : NULL) && going;
}

static gboolean
collect (const TbAnimal *animal, gpointer animals, GError **error G_GNUC_UNUSED)
{
  g_ptr_array_add (animals, tb_animal_copy (animal));
  return TRUE;
}

GPtrArray *
tb_register_search (TbRegister *reg, const TbRegisterQuery *query, GError **error)
{
  g_autoptr (GPtrArray) animals = tb_animal_array_new ();

  return tb_register_each (reg, query, collect, animals, error) ? g_steal_pointer (&animals) : NULL;
}

gboolean
tb_register_count (TbRegister *reg, guint *count, GError **error)
{
  tb_sql_begin_reading (reg);
  *count = tb_sql_number (reg, "SELECT count(*) FROM animal", NULL);
  return tb_register_commit (reg, error);
}

gboolean
tb_register_lacks_visual_id (TbRegister *reg, const char *visual_id)
{
  return tb_sql_number (reg, "SELECT 1 FROM animal WHERE visual_id = ?",
                        SQL_WITH (SQL_TEXT (visual_id))) < 0;
}

static GStrv
list_names (TbRegister *reg, const char *sql, GError **error)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();
  g_autoptr (TbRows) rows = NULL;

  tb_sql_begin_reading (reg);
  rows = tb_sql_query (reg, sql, NULL);
  while (tb_sql_step (reg, rows))
    g_strv_builder_add (names, tb_sql_text (rows, 0));
  return tb_register_commit (reg, error) ? g_strv_builder_end (names) : NULL;
}

GStrv
tb_register_list_sessions (TbRegister *reg, GError **error)
{
  return list_names (reg,
                     "SELECT name FROM session"
                     " WHERE EXISTS (SELECT 1 FROM animal WHERE session = session.name)"
                     " OR EXISTS (SELECT 1 FROM sighting WHERE session = session.name)"
                     " ORDER BY used DESC, name",
                     error);
}

GStrv
tb_register_list_extras (TbRegister *reg, GError **error)
{
  return list_names (
      reg, "SELECT name FROM extra_name WHERE id IN (SELECT name FROM extra) ORDER BY id", error);
}
