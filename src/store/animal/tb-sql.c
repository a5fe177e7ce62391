#include "store/animal/tb-sql.h"

#include "core/tb-i18n.h"

void
tb_sql_fail (TbRegister *reg, TbError code, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  if (reg->failure == NULL)
    reg->failure = g_error_new_valist (TB_ERROR, code, format, args);
  va_end (args);
}

gboolean
tb_sql_check (TbRegister *reg, int result)
{
  g_autofree char *name = NULL;
  int cause;

  if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE)
    return TRUE;
  name = g_filename_display_name (reg->path != NULL ? reg->path : "");
  cause = sqlite3_system_errno (reg->db);
  switch (result & 0xFF) {
  case SQLITE_FULL:
    tb_sql_fail (reg, TB_ERROR_STORAGE,
                 _ ("The disk is full, so nothing more can be saved in %s. Free some space."),
                 name);
    break;
  case SQLITE_READONLY:
  case SQLITE_CANTOPEN:
  case SQLITE_PERM:
    tb_sql_fail (reg, TB_ERROR_STORAGE,
                 _ ("The register %s cannot be written. Check that its folder exists, and that you "
                    "may change both."),
                 name);
    break;
  case SQLITE_BUSY:
    tb_sql_fail (reg, TB_ERROR_STORAGE,
                 _ ("Another program keeps the register %s locked. Close it, and try again."),
                 name);
    break;
  case SQLITE_NOTADB:
    tb_sql_fail (reg, TB_ERROR_INVALID, _ ("%s is not a Tagbench register."), name);
    break;
  case SQLITE_CORRUPT:
    tb_sql_fail (reg, TB_ERROR_STORAGE, _ ("The register %s is damaged. Use a backup of it."),
                 name);
    break;
  default:
    tb_sql_fail (reg, TB_ERROR_STORAGE,
                 _ ("The register %s failed: %s. Check the disk, and its free space."), name,
                 (result & 0xFF) == SQLITE_IOERR && cause != 0 ? g_strerror (cause)
                                                               : sqlite3_errmsg (reg->db));
  }
  return FALSE;
}

TbRows *
tb_sql_query (TbRegister *reg, const char *sql, const TbSqlValue *values)
{
  TbRows *rows = g_hash_table_lookup (reg->statements, sql);

  if (reg->failure != NULL)
    return NULL;
  if (rows == NULL) {
    if (!tb_sql_check (
            reg, sqlite3_prepare_v3 (reg->db, sql, -1, SQLITE_PREPARE_PERSISTENT, &rows, NULL)))
      return NULL;
    g_hash_table_insert (reg->statements, (char *) sql, rows);
  }
  for (int i = 0; values != NULL && values[i].type != 0; i++)
    tb_sql_check (reg,
                  values[i].type == SQLITE_INTEGER
                      ? sqlite3_bind_int64 (rows, i + 1, values[i].number)
                      : sqlite3_bind_text (rows, i + 1, g_strdup (values[i].text), -1, g_free));
  return rows;
}

gboolean
tb_sql_step (TbRegister *reg, TbRows *rows)
{
  int result = reg->failure == NULL ? sqlite3_step (rows) : SQLITE_DONE;

  return tb_sql_check (reg, result) && result == SQLITE_ROW;
}

const char *
tb_sql_text (TbRows *rows, int column)
{
  return (const char *) sqlite3_column_text (rows, column);
}

gint64
tb_sql_number (TbRegister *reg, const char *sql, const TbSqlValue *values)
{
  g_autoptr (TbRows) rows = tb_sql_query (reg, sql, values);

  return tb_sql_step (reg, rows) ? sqlite3_column_int64 (rows, 0) : -1;
}

void
tb_sql_run (TbRegister *reg, const char *sql, const TbSqlValue *values)
{
  tb_sql_number (reg, sql, values);
}

void
tb_sql_script (TbRegister *reg, const char *sql)
{
  if (reg->failure == NULL)
    tb_sql_check (reg, sqlite3_exec (reg->db, sql, NULL, NULL, NULL));
}

void
tb_sql_begin_reading (TbRegister *reg)
{
  if (reg->depth++ == 0)
    tb_sql_run (reg, "BEGIN", NULL);
}

void
tb_register_begin (TbRegister *reg)
{
  int moved = 0;

  if (reg->depth++ > 0)
    return;
  /* SQLite would go on saving into a file that no longer has a name. */
  sqlite3_file_control (reg->db, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  if (moved) {
    g_autofree char *name = g_filename_display_name (reg->path);

    tb_sql_fail (reg, TB_ERROR_STORAGE,
                 _ ("The register %s was moved or deleted while in use. Open it again."), name);
  }
  tb_sql_run (reg, "BEGIN IMMEDIATE", NULL);
}

void
tb_register_roll_back (TbRegister *reg)
{
  if (!sqlite3_get_autocommit (reg->db))
    sqlite3_exec (reg->db, "ROLLBACK", NULL, NULL, NULL);
  g_clear_error (&reg->failure);
  reg->depth = 0;
}

gboolean
tb_register_commit (TbRegister *reg, GError **error)
{
  if (--reg->depth == 0)
    tb_sql_run (reg, "COMMIT", NULL);
  if (reg->failure == NULL)
    return TRUE;
  g_propagate_error (error, g_error_copy (reg->failure));
  if (reg->depth == 0)
    tb_register_roll_back (reg);
  return FALSE;
}
