/* Opening, creating and copying the register's file. */
#include "core/tb-i18n.h"
#include "store/animal/tb-sql.h"
#include "store/tb-file.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define APPLICATION_ID 1413632338 /* "TBAR" */
#define LOCK_WAIT_MS 120000
#define SWITCH_TRIES 500
#define SWITCH_PAUSE_US 10000

#define OF_ANIMAL "animal INTEGER NOT NULL REFERENCES animal ON UPDATE CASCADE ON DELETE CASCADE"

/* clang-format off */
static const char schema[] =
    "CREATE TABLE animal (id INTEGER PRIMARY KEY, visual_id TEXT, name TEXT, species TEXT,"
    "  sex TEXT, birth_date TEXT, notes TEXT, session TEXT, enrolled INTEGER);"
    "CREATE INDEX animal_visual_id ON animal (visual_id) WHERE visual_id IS NOT NULL;"
    "CREATE INDEX animal_session ON animal (session) WHERE session IS NOT NULL;"
    "CREATE TABLE other_tag (id INTEGER PRIMARY KEY, " OF_ANIMAL ", lost INTEGER NOT NULL);"
    "CREATE INDEX other_tag_animal ON other_tag (animal);"
    "CREATE TABLE extra_name (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);"
    "CREATE TABLE extra (" OF_ANIMAL ", name INTEGER NOT NULL, value TEXT NOT NULL,"
    "  PRIMARY KEY (animal, name)) WITHOUT ROWID;"
    "CREATE TABLE sighting (" OF_ANIMAL ", time INTEGER NOT NULL, tag INTEGER NOT NULL,"
    "  kind INTEGER NOT NULL, session TEXT, PRIMARY KEY (animal, time)) WITHOUT ROWID;"
    "CREATE INDEX sighting_session ON sighting (session) WHERE session IS NOT NULL;"
    "CREATE TABLE session (name TEXT PRIMARY KEY NOT NULL, used INTEGER NOT NULL) WITHOUT ROWID;"
    "CREATE TABLE number (id INTEGER PRIMARY KEY, state INTEGER NOT NULL, time INTEGER NOT NULL,"
    "  chip INTEGER);"
    "CREATE INDEX number_doubt ON number (id) WHERE state = 1;"
    "PRAGMA application_id = " G_STRINGIFY (APPLICATION_ID) ";"
    "PRAGMA user_version = " G_STRINGIFY (TB_REGISTER_VERSION) ";";
/* clang-format on */

char *
tb_register_default_path (void)
{
  return g_build_filename (g_get_user_data_dir (), "tagbench", "register.sqlite", NULL);
}

char *
tb_register_practice_path (void)
{
  return g_build_filename (g_get_user_data_dir (), "tagbench", "practice-register.sqlite", NULL);
}

/* Whether the file holds nothing yet. Fails on what is not a register that can be used. */
static gboolean
inspect (TbRegister *reg)
{
  g_autofree char *name = g_filename_display_name (reg->path != NULL ? reg->path : "");
  gint64 owner = tb_sql_number (reg, "PRAGMA application_id", NULL);

  if (owner == 0 && tb_sql_number (reg, "SELECT count(*) FROM sqlite_schema", NULL) == 0)
    return TRUE;
  if (owner != APPLICATION_ID)
    tb_sql_check (reg, SQLITE_NOTADB);
  if (tb_sql_number (reg, "PRAGMA user_version", NULL) > TB_REGISTER_VERSION)
    tb_sql_fail (reg, TB_ERROR_NEWER_FORMAT,
                 _ ("The register %s was made by a newer Tagbench. Update Tagbench to use it."),
                 name);
  return FALSE;
}

/* SQLite does not wait for the lock that this takes. A file that cannot be switched, such as a
 * read-only one, is used as it is. */
static void
use_write_ahead_log (TbRegister *reg)
{
  for (guint i = 0; i < SWITCH_TRIES; i++) {
    if (sqlite3_exec (reg->db, "PRAGMA journal_mode = WAL; PRAGMA user_version", NULL, NULL,
                      NULL) != SQLITE_BUSY)
      return;
    g_usleep (SWITCH_PAUSE_US);
  }
}

static gboolean
prepare (TbRegister *reg, TbRegisterMode mode, GError **error)
{
  gboolean empty;

  sqlite3_busy_timeout (reg->db, LOCK_WAIT_MS);
  tb_sql_script (reg, "PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = ON;"
                      "PRAGMA synchronous = EXTRA; PRAGMA cache_size = -110000;"
                      "PRAGMA journal_size_limit = 16777216");
  tb_sql_begin_reading (reg);
  empty = inspect (reg);
  if (empty && mode == TB_REGISTER_READ_ONLY)
    tb_sql_check (reg, SQLITE_NOTADB);
  if (!tb_register_commit (reg, error))
    return FALSE;
  if (mode != TB_REGISTER_READ_ONLY)
    use_write_ahead_log (reg);
  if (!empty)
    return TRUE;
  tb_register_begin (reg);
  if (inspect (reg))
    tb_sql_script (reg, schema);
  return tb_register_commit (reg, error);
}

static gboolean
check_path (const char *path, TbRegisterMode mode, GError **error)
{
  g_autofree char *name = g_filename_display_name (path), *folder = g_path_get_dirname (path);

  if (g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return TRUE;
  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return tb_fail (error, TB_ERROR_INVALID, _ ("%s is not a Tagbench register."), name);
  if (mode != TB_REGISTER_CREATE)
    return tb_fail (error, TB_ERROR_INVALID, _ ("There is no register at %s."), name);
  if (g_str_has_prefix (folder, g_get_user_data_dir ()))
    g_mkdir_with_parents (folder, 0700);
  return TRUE;
}

/* SQLite's side files copy the register's permissions. Those made while it was read-only are left
 * behind, and would keep it so. */
static void
free_side_files (const char *path)
{
  static const char *const suffixes[] = { "-wal", "-shm" };
  GStatBuf status;

  if (g_access (path, W_OK) != 0 || g_stat (path, &status) != 0)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (suffixes); i++) {
    g_autofree char *side = g_strconcat (path, suffixes[i], NULL);

    if (g_access (side, W_OK) != 0)
      g_chmod (side, status.st_mode & 0666);
  }
}

static gboolean
has_log (const char *path)
{
  g_autofree char *log = g_strconcat (path, "-wal", NULL);

  return g_file_test (log, G_FILE_TEST_EXISTS);
}

/* In a read-only folder no side file can be made, but one that has none can be read as it is. */
static char *
make_uri (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path), *uri = g_filename_to_uri (path, NULL, NULL);
  gboolean frozen =
      g_access (folder, W_OK) != 0 && g_file_test (path, G_FILE_TEST_EXISTS) && !has_log (path);

  return g_strconcat (uri, frozen ? "?immutable=1" : "", NULL);
}

static void
finalize (gpointer statement)
{
  sqlite3_finalize (statement);
}

TbRegister *
tb_register_open (const char *path, TbRegisterMode mode, GError **error)
{
  g_autoptr (TbRegister) reg = g_new0 (TbRegister, 1);
  g_autofree char *uri = NULL;
  int flags = mode == TB_REGISTER_CREATE ? SQLITE_OPEN_CREATE : 0;

  reg->statements = g_hash_table_new_full (NULL, NULL, NULL, finalize);

  reg->path = path != NULL ? g_canonicalize_filename (path, NULL) : NULL;
  if (path != NULL && !check_path (reg->path, mode, error))
    return NULL;
  if (path != NULL)
    free_side_files (reg->path);
  uri = path != NULL ? make_uri (reg->path) : g_strdup (":memory:");
  tb_sql_check (
      reg, sqlite3_open_v2 (uri, &reg->db,
                            flags | SQLITE_OPEN_URI | SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX,
                            NULL));
  /* Opened for writing even so: only then does SQLite clear away its side files. */
  if (mode == TB_REGISTER_READ_ONLY)
    tb_sql_script (reg, "PRAGMA query_only = ON");
  return prepare (reg, mode, error) ? g_steal_pointer (&reg) : NULL;
}

void
tb_register_free (TbRegister *reg)
{
  g_hash_table_unref (reg->statements);
  sqlite3_close (reg->db);
  g_clear_error (&reg->failure);
  g_free (reg->path);
  g_free (reg);
}

/* Through SQLite, because closing a descriptor of one's own would drop its locks on the file. */
gboolean
tb_register_is_database (const char *path)
{
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  sqlite3 *db = NULL;
  GStatBuf status;
  int result = SQLITE_NOTADB;

  if (g_stat (path, &status) == 0 && S_ISREG (status.st_mode) && status.st_size > 0 &&
      sqlite3_open_v2 (absolute, &db, SQLITE_OPEN_READWRITE, NULL) == SQLITE_OK)
    result = sqlite3_exec (db, "PRAGMA user_version", NULL, NULL, NULL);
  sqlite3_close (db);
  return result != SQLITE_NOTADB;
}

static char *
identify (const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GFileInfo) info = g_file_query_info (file, G_FILE_ATTRIBUTE_ID_FILE, 0, NULL, NULL);

  return info != NULL ? g_file_info_get_attribute_as_string (info, G_FILE_ATTRIBUTE_ID_FILE) : NULL;
}

gboolean
tb_register_check_other (TbRegister *reg, const char *path, GError **error)
{
  g_autofree char *own = reg->path != NULL ? identify (reg->path) : NULL, *other = identify (path);

  return own == NULL || g_strcmp0 (own, other) != 0 ||
         tb_fail (error, TB_ERROR_INVALID, _ ("That is the register itself. Choose another file."));
}

/* A log left beside the file would be played into whatever took the file's place. */
static gboolean
check_unused (const char *path, GError **error)
{
  return !has_log (path) ||
         tb_fail (error, TB_ERROR_INVALID,
                  _ ("That file is a register that is in use. Choose another file."));
}

gboolean
tb_register_back_up (TbRegister *reg, const char *path, GError **error)
{
  g_autoptr (TbDraft) draft = NULL;
  g_autofree char *name = g_filename_display_name (path), *target = NULL;

  if (!tb_register_check_other (reg, path, error) || !check_unused (path, error))
    return FALSE;
  draft = tb_draft_new (path, TB_FILE_SHARED, error);
  if (draft == NULL)
    return FALSE;
  target = g_canonicalize_filename (tb_draft_get_path (draft), NULL);
  tb_sql_run (reg, "VACUUM INTO ?", SQL_WITH (SQL_TEXT (target)));
  if (reg->failure == NULL)
    return tb_draft_commit (draft, error);
  tb_fail (error, TB_ERROR_STORAGE, _ ("The backup %s could not be saved: %s."), name,
           sqlite3_errmsg (reg->db));
  tb_register_roll_back (reg);
  return FALSE;
}
