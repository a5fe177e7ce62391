#include "store/dump/tb-lot.h"

#include "core/tb-i18n.h"
#include "store/dump/tb-backups.h"
#include "store/table/tb-table-writer.h"
#include "store/tb-file.h"

#include <sqlite3.h>

#define VERSION 1
#define APPLICATION_ID 1413631060 /* "TBLT" */
#define DEMO_FOLDER "demo-lots"
#define BUSY_MS 10000

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)

struct _TbLot {
  sqlite3 *db;
  char *path;
};

static const struct {
  const char *id, *label;
} outcomes[TB_N_LOT_OUTCOMES] = {
  [TB_LOT_PASS] = { "pass", N_ ("PASS") },
  [TB_LOT_FAIL] = { "fail", N_ ("FAIL") },
  [TB_LOT_INCOMPLETE] = { "incomplete", N_ ("INCOMPLETE") },
};

/* clang-format off */
static const char schema[] =
    "BEGIN IMMEDIATE;"
    "CREATE TABLE IF NOT EXISTS cards (number INTEGER PRIMARY KEY, time INTEGER, outcome TEXT,"
    "  type TEXT, uid TEXT, reason TEXT, checks TEXT, backup TEXT);"
    "CREATE INDEX IF NOT EXISTS by_uid ON cards (uid);"
    "PRAGMA application_id = " G_STRINGIFY (APPLICATION_ID) ";"
    "PRAGMA user_version = " G_STRINGIFY (VERSION) ";"
    "COMMIT;";
/* clang-format on */

const char *
tb_lot_outcome_id (TbLotOutcome outcome)
{
  return outcomes[outcome].id;
}

const char *
tb_lot_outcome_name (TbLotOutcome outcome)
{
  return _ (outcomes[outcome].label);
}

char *
tb_lot_result_explain (const TbLotResult *result)
{
  const char *remedy = result->outcome == TB_LOT_INCOMPLETE
                           ? _ ("Present it again, and its original data is put back.")
                           : _ ("Its original data is not back on it, and is among the backups.");

  return g_strjoin (" ", result->reason, result->backup != NULL ? remedy : NULL, NULL);
}

TbLotResult *
tb_lot_result_copy (const TbLotResult *result)
{
  TbLotResult *copy = g_memdup2 (result, sizeof *result);

  copy->type = g_strdup (result->type);
  copy->uid = g_strdup (result->uid);
  copy->reason = g_strdup (result->reason);
  copy->checks = g_strdup (result->checks);
  copy->backup = g_strdup (result->backup);
  return copy;
}

void
tb_lot_result_free (TbLotResult *result)
{
  g_free (result->type);
  g_free (result->uid);
  g_free (result->reason);
  g_free (result->checks);
  g_free (result->backup);
  g_free (result);
}

char *
tb_lot_new_path (gboolean demo)
{
  g_autofree char *stamp = tb_time_stamp ();
  g_autofree char *name =
      g_strconcat (demo ? DEMO_FOLDER : "lots", "/", stamp, "." TB_LOT_EXTENSION, NULL);

  return tb_file_data_path (name);
}

gboolean
tb_lot_is_demo (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);

  return g_str_has_suffix (folder, DEMO_FOLDER);
}

static gboolean
fail (TbLot *lot, TbError code, GError **error)
{
  return tb_fail (error, code, _ ("The lot’s results, %s, cannot be used: %s."), lot->path,
                  sqlite3_errmsg (lot->db));
}

static sqlite3_stmt *
prepare (TbLot *lot, const char *sql)
{
  sqlite3_stmt *statement = NULL;

  sqlite3_prepare_v2 (lot->db, sql, -1, &statement, NULL);
  return statement;
}

static gboolean
check_format (TbLot *lot, gboolean create, GError **error)
{
  g_autoptr (sqlite3_stmt) query =
      prepare (lot, "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
                    "FROM pragma_application_id, pragma_user_version");

  if (query == NULL || sqlite3_step (query) != SQLITE_ROW)
    return fail (lot, TB_ERROR_INVALID, error);
  if (create && sqlite3_column_int (query, 2) == 0) {
    sqlite3_reset (query);
    return sqlite3_exec (lot->db, schema, NULL, NULL, NULL) == SQLITE_OK ||
           fail (lot, TB_ERROR_STORAGE, error);
  }
  if (sqlite3_column_int (query, 0) != APPLICATION_ID)
    return tb_fail (error, TB_ERROR_INVALID, _ ("%s holds no lot’s results. Choose another file."),
                    lot->path);
  return sqlite3_column_int (query, 1) <= VERSION ||
         tb_fail (error, TB_ERROR_NEWER_FORMAT,
                  _ ("%s was written by a newer Tagbench. Update Tagbench to use it."), lot->path);
}

TbLot *
tb_lot_open (const char *path, gboolean create, GError **error)
{
  g_autoptr (TbLot) lot = g_new0 (TbLot, 1);

  lot->path = g_canonicalize_filename (path, NULL);
  if (sqlite3_open_v2 (lot->path, &lot->db,
                       SQLITE_OPEN_READWRITE | (create ? SQLITE_OPEN_CREATE : 0),
                       NULL) != SQLITE_OK) {
    fail (lot, TB_ERROR_INVALID, error);
    return NULL;
  }
  sqlite3_busy_timeout (lot->db, BUSY_MS);
  sqlite3_exec (lot->db, "PRAGMA synchronous = EXTRA", NULL, NULL, NULL);
  return check_format (lot, create, error) ? g_steal_pointer (&lot) : NULL;
}

void
tb_lot_free (TbLot *lot)
{
  sqlite3_close (lot->db);
  g_free (lot->path);
  g_free (lot);
}

gboolean
tb_lot_save (TbLot *lot, TbLotResult *result, GError **error)
{
  const char *texts[] = { outcomes[result->outcome].id,
                          result->type,
                          result->uid,
                          result->reason,
                          result->checks,
                          result->backup };
  g_autoptr (sqlite3_stmt) insert =
      prepare (lot, "REPLACE INTO cards VALUES (nullif (?, 0), ?, ?, ?, ?, ?, ?, ?)");

  if (insert == NULL)
    return fail (lot, TB_ERROR_STORAGE, error);
  sqlite3_bind_int64 (insert, 1, result->number);
  sqlite3_bind_int64 (insert, 2, result->time);
  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    sqlite3_bind_text (insert, 3 + i, texts[i], -1, SQLITE_STATIC);
  if (sqlite3_step (insert) != SQLITE_DONE)
    return fail (lot, TB_ERROR_STORAGE, error);
  result->number = sqlite3_last_insert_rowid (lot->db);
  return TRUE;
}

static char *
dup_text (sqlite3_stmt *row, int column)
{
  const char *text = (const char *) sqlite3_column_text (row, column);

  return g_utf8_make_valid (text != NULL ? text : "", -1);
}

static TbLotResult *
read_row (sqlite3_stmt *row)
{
  g_autofree char *outcome = dup_text (row, 2);
  TbLotResult result = {
    .number = sqlite3_column_int64 (row, 0),
    .time = sqlite3_column_int64 (row, 1),
    .type = dup_text (row, 3),
    .uid = dup_text (row, 4),
    .reason = dup_text (row, 5),
    .checks = dup_text (row, 6),
    .backup = g_strdup ((const char *) sqlite3_column_text (row, 7)),
  };

  while (result.outcome < TB_LOT_INCOMPLETE && !g_str_equal (outcome, outcomes[result.outcome].id))
    result.outcome++;
  return g_memdup2 (&result, sizeof result);
}

GPtrArray *
tb_lot_list (TbLot *lot, const char *uid, GError **error)
{
  g_autoptr (GPtrArray) results =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tb_lot_result_free);
  g_autoptr (sqlite3_stmt) query =
      prepare (lot, uid != NULL ? "SELECT * FROM cards WHERE uid = ? ORDER BY number"
                                : "SELECT * FROM cards ORDER BY number");
  int step = SQLITE_ERROR;

  if (query != NULL && uid != NULL)
    sqlite3_bind_text (query, 1, uid, -1, SQLITE_STATIC);
  while (query != NULL && (step = sqlite3_step (query)) == SQLITE_ROW)
    g_ptr_array_add (results, read_row (query));
  if (step == SQLITE_DONE)
    return g_steal_pointer (&results);
  fail (lot, TB_ERROR_STORAGE, error);
  return NULL;
}

static TbTableWriter *
start_export (const char *path, GError **error)
{
  static const TbTableColumn columns[] = {
    { "number", TB_COLUMN_NUMBER }, { "time", TB_COLUMN_TEXT }, { "result", TB_COLUMN_TEXT },
    { "type", TB_COLUMN_TEXT },     { "uid", TB_COLUMN_ID },    { "reason", TB_COLUMN_TEXT },
    { "checks", TB_COLUMN_TEXT },
  };

  return tb_table_writer_new (path, columns, G_N_ELEMENTS (columns), error);
}

gboolean
tb_lot_check_export (const char *path, GError **error)
{
  g_autoptr (TbTableWriter) writer = start_export (path, error);

  return writer != NULL;
}

gboolean
tb_lot_export (TbLot *lot, const char *path, GError **error)
{
  g_autoptr (GPtrArray) results = tb_lot_list (lot, NULL, error);
  g_autoptr (TbTableWriter) writer = results != NULL ? start_export (path, error) : NULL;

  for (guint i = 0; writer != NULL && i < results->len; i++) {
    const TbLotResult *result = results->pdata[i];
    g_autofree char *number = g_strdup_printf ("%u", result->number);
    g_autofree char *time = tb_time_text (result->time);
    const char *cells[] = { number,        time,        outcomes[result->outcome].id,
                            result->type,  result->uid, result->reason,
                            result->checks };

    if (!tb_table_writer_add (writer, cells, error))
      return FALSE;
  }
  return writer != NULL && tb_table_writer_commit (writer, error);
}
