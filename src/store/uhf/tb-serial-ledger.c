#include "store/uhf/tb-serial-ledger.h"

#include "card/uhf/tb-epc.h"
#include "core/tb-i18n.h"
#include "store/tb-file.h"

#include <sqlite3.h>

#define VERSION 1
#define APPLICATION_ID 1413632846 /* "TBSN" */
#define BUSY_MS 10000

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)

struct _TbSerialLedger {
  sqlite3 *db;
  char *path;
};

/* clang-format off */
static const char schema[] =
    "BEGIN IMMEDIATE;"
    "CREATE TABLE IF NOT EXISTS serials ("
    "  gtin TEXT NOT NULL, serial INTEGER NOT NULL, tid TEXT NOT NULL,"
    "  time TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP, PRIMARY KEY (gtin, serial)) WITHOUT ROWID;"
    "PRAGMA application_id = " G_STRINGIFY (APPLICATION_ID) ";"
    "PRAGMA user_version = " G_STRINGIFY (VERSION) ";"
    "COMMIT;";

/* One statement, and so one transaction, both finds the number and takes it. */
static const char take_sql[] =
    "INSERT INTO serials (gtin, serial, tid) VALUES (?1,"
    "  CASE WHEN NOT EXISTS (SELECT 1 FROM serials WHERE gtin = ?1 AND serial = ?2) THEN ?2"
    "  ELSE (SELECT serial + 1 FROM serials AS used WHERE gtin = ?1 AND serial >= ?2 AND NOT EXISTS"
    "          (SELECT 1 FROM serials WHERE gtin = ?1 AND serial = used.serial + 1)"
    "        ORDER BY serial LIMIT 1) END, ?3) RETURNING serial";
/* clang-format on */

char *
tb_serial_ledger_default_path (gboolean demo)
{
  return tb_file_data_path (demo ? "demo-serials.sqlite" : "serials.sqlite");
}

static gboolean
fail (TbSerialLedger *ledger, GError **error)
{
  return tb_fail (error, TB_ERROR_STORAGE,
                  _ ("The record of used serial numbers, %s, cannot be kept: %s. Check the file "
                     "and the space on its disk."),
                  ledger->path, sqlite3_errmsg (ledger->db));
}

static sqlite3_stmt *
prepare (TbSerialLedger *ledger, const char *sql, const char *gtin, guint64 serial, const char *tid)
{
  sqlite3_stmt *statement = NULL;

  if (sqlite3_prepare_v2 (ledger->db, sql, -1, &statement, NULL) != SQLITE_OK || gtin == NULL)
    return statement;
  sqlite3_bind_text (statement, 1, gtin, -1, SQLITE_STATIC);
  sqlite3_bind_int64 (statement, 2, serial);
  if (tid != NULL)
    sqlite3_bind_text (statement, 3, tid, -1, SQLITE_STATIC);
  return statement;
}

static gboolean
check_format (TbSerialLedger *ledger, gboolean *empty, GError **error)
{
  g_autoptr (sqlite3_stmt) query =
      prepare (ledger,
               "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
               "FROM pragma_application_id, pragma_user_version",
               NULL, 0, NULL);

  if (query == NULL || sqlite3_step (query) != SQLITE_ROW)
    return fail (ledger, error);
  *empty = sqlite3_column_int (query, 2) == 0;
  if (!*empty && sqlite3_column_int (query, 0) != APPLICATION_ID)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("%s is not a record of used serial numbers. Choose another file."),
                    ledger->path);
  if (sqlite3_column_int (query, 1) > VERSION)
    return tb_fail (error, TB_ERROR_NEWER_FORMAT,
                    _ ("%s was written by a newer Tagbench. Update Tagbench to use it."),
                    ledger->path);
  return TRUE;
}

static gboolean
run (TbSerialLedger *ledger, const char *sql, GError **error)
{
  return sqlite3_exec (ledger->db, sql, NULL, NULL, NULL) == SQLITE_OK || fail (ledger, error);
}

TbSerialLedger *
tb_serial_ledger_open (const char *path, GError **error)
{
  g_autoptr (TbSerialLedger) ledger = g_new0 (TbSerialLedger, 1);
  gboolean empty = FALSE;

  /* An absolute path, because SQLite takes "" and ":memory:" for databases that do not last. */
  ledger->path = g_canonicalize_filename (path, NULL);
  if (sqlite3_open (ledger->path, &ledger->db) != SQLITE_OK) {
    fail (ledger, error);
    return NULL;
  }
  sqlite3_busy_timeout (ledger->db, BUSY_MS);
  if (!check_format (ledger, &empty, error) || !run (ledger, "PRAGMA synchronous = EXTRA", error) ||
      (empty && !run (ledger, schema, error)))
    return NULL;
  return g_steal_pointer (&ledger);
}

void
tb_serial_ledger_free (TbSerialLedger *ledger)
{
  if (ledger == NULL)
    return;
  sqlite3_close (ledger->db);
  g_free (ledger->path);
  g_free (ledger);
}

gboolean
tb_serial_ledger_take (TbSerialLedger *ledger, const char *gtin, guint64 from, const char *tid,
                       guint64 *serial, GError **error)
{
  g_autoptr (sqlite3_stmt) insert = prepare (ledger, take_sql, gtin, from, tid);

  if (insert == NULL || sqlite3_step (insert) != SQLITE_ROW)
    return fail (ledger, error);
  *serial = sqlite3_column_int64 (insert, 0);
  if (sqlite3_step (insert) != SQLITE_DONE)
    return fail (ledger, error);
  if (*serial > TB_SGTIN96_SERIAL_MAX)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("No serial number is left above the first one. Start from a lower one."));
  return TRUE;
}

gboolean
tb_serial_ledger_record (TbSerialLedger *ledger, const char *gtin, guint64 serial, const char *tid,
                         GError **error)
{
  g_autoptr (sqlite3_stmt) insert =
      prepare (ledger, "INSERT OR IGNORE INTO serials (gtin, serial, tid) VALUES (?1, ?2, ?3)",
               gtin, serial, tid);

  return (insert != NULL && sqlite3_step (insert) == SQLITE_DONE) || fail (ledger, error);
}

gboolean
tb_serial_ledger_look_up (TbSerialLedger *ledger, const char *gtin, guint64 serial, char **tid,
                          GError **error)
{
  g_autoptr (sqlite3_stmt) query = prepare (
      ledger, "SELECT tid FROM serials WHERE gtin = ?1 AND serial = ?2", gtin, serial, NULL);
  int step = query != NULL ? sqlite3_step (query) : SQLITE_ERROR;

  *tid = step == SQLITE_ROW ? g_strdup ((const char *) sqlite3_column_text (query, 0)) : NULL;
  return step == SQLITE_ROW || step == SQLITE_DONE || fail (ledger, error);
}
