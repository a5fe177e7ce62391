/* A backup's name says all that the list shows, so listing opens no file. */
#include "store/dump/tb-backups.h"

#include "store/dump/tb-dump-private.h"

#include <glib/gstdio.h>

#define FOLDER "backups"

static const struct {
  const char *id, *label;
} causes[TB_N_BACKUP_CAUSES] = {
  [TB_BACKUP_RESTORE] = { "restore", N_ ("Before a restore") },
  [TB_BACKUP_NDEF] = { "ndef", N_ ("Before writing NDEF") },
  [TB_BACKUP_LOT] = { "lot", N_ ("Unfinished lot test") },
};

const char *
tb_backup_cause_id (TbBackupCause cause)
{
  return causes[cause].id;
}

const char *
tb_backup_cause_name (TbBackupCause cause)
{
  return _ (causes[cause].label);
}

char *
tb_time_stamp (void)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();

  return g_date_time_format (now, "%Y%m%dT%H%M%S.%fZ");
}

char *
tb_time_text (gint64 time)
{
  g_autoptr (GDateTime) moment = g_date_time_new_from_unix_local (time / G_USEC_PER_SEC);

  return moment != NULL ? g_date_time_format (moment, "%F %T") : g_strdup ("");
}

char *
tb_backup_save (const TbCardImage *image, TbBackupCause cause, GError **error)
{
  g_autofree char *stamp = tb_time_stamp ();
  g_autofree char *card = tb_dump_suggest_name (image, TB_DUMP_NATIVE);
  g_autofree char *name = g_strdup_printf (FOLDER "/%s-%s-%s", stamp, causes[cause].id, card);
  g_autofree char *path = tb_file_data_path (name);

  if (tb_dump_save (image, path, error))
    return g_steal_pointer (&path);
  g_prefix_error (error, "%s", _ ("The card could not be backed up, so it was not written. "));
  return NULL;
}

void
tb_backup_remove (const char *path)
{
  g_autofree char *folder = tb_file_data_path (FOLDER), *parent = g_path_get_dirname (path);

  if (g_str_equal (folder, parent))
    g_unlink (path);
}

void
tb_backup_free (TbBackup *backup)
{
  g_free (backup->path);
  g_free (backup->uid);
  g_free (backup);
}

static TbBackup *
parse_name (const char *folder, const char *name)
{
  g_auto (GStrv) words = g_strsplit (name, "-", 4);
  TbBackup backup = { 0 };

  if (g_strv_length (words) < 4 || !g_str_has_suffix (name, "." TB_DUMP_EXTENSION))
    return NULL;

  g_autoptr (GDateTime) time = g_date_time_new_from_iso8601 (words[0], NULL);

  while (backup.cause < TB_N_BACKUP_CAUSES && !g_str_equal (words[1], causes[backup.cause].id))
    backup.cause++;
  backup.type = tb_dump_type_for_word (words[2]);
  if (time == NULL || backup.cause == TB_N_BACKUP_CAUSES || backup.type == TB_CARD_OTHER)
    return NULL;
  backup.time = g_date_time_to_unix (time) * G_USEC_PER_SEC + g_date_time_get_microsecond (time);
  backup.uid = g_strndup (words[3], strspn (words[3], G_CSET_DIGITS "ABCDEF"));
  backup.path = g_build_filename (folder, name, NULL);
  return g_memdup2 (&backup, sizeof backup);
}

static int
compare_age (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(TbBackup *const *) b)->path, (*(TbBackup *const *) a)->path);
}

GPtrArray *
tb_backups_list (void)
{
  GPtrArray *backups = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_backup_free);
  g_autofree char *folder = tb_file_data_path (FOLDER);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  for (const char *name; dir != NULL && (name = g_dir_read_name (dir)) != NULL;) {
    TbBackup *backup = parse_name (folder, name);

    if (backup != NULL)
      g_ptr_array_add (backups, backup);
  }
  g_ptr_array_sort (backups, compare_age);
  return backups;
}
