/* The commands that read or write a whole card. */
#include "cli/dump/tb-cli-dump.h"

#include "card/dump/tb-compare.h"
#include "core/tb-i18n.h"
#include "store/dump/tb-backups.h"

TbAnyCard *
tb_cli_dump_read (TbCli *cli, const TbCardImage *like, const TbCardImage *earlier, GError **error)
{
  g_autoptr (TbKeys) given = tb_cli_keys (cli, error);
  g_autoptr (TbKeys) keys = tb_keys_with_image (given, like);
  TbJob *job = given != NULL ? tb_cli_job (cli, error) : NULL;

  return job != NULL ? tb_any_card_read (job, TB_FAMILY_OTHER, keys, earlier, error) : NULL;
}

gboolean
tb_cli_dump (TbCli *cli, const char *const *arguments, GError **error)
{
  const char *path = arguments[0];
  g_autoptr (TbCardImage) earlier = NULL;
  TbDumpFormat format;

  if (!tb_dump_format_for_path (path, &format, error))
    return FALSE;
  if (tb_cli_flag (cli, "resume")) {
    earlier = tb_cli_dump_load (path, &format, error);
    if (earlier == NULL)
      return FALSE;
    if (!tb_dump_format_info (format)->marks_unknown)
      return tb_fail (error, TB_ERROR_INVALID,
                      _ ("This format does not show which bytes are unknown. Dump the card "
                         "afresh, with all its keys."));
  }

  g_autoptr (TbAnyCard) card = tb_cli_dump_read (cli, NULL, earlier, error);

  if (card == NULL)
    return FALSE;
  if (card->gaps != NULL)
    tb_cli_warn ("%s", card->gaps);
  if (!tb_cli_dump_save (cli, card->image, path, error))
    return FALSE;

  JsonObject *object = tb_cli_dump_object (card->image);
  g_autofree char *title = tb_image_title (card->image);

  json_object_set_boolean_member (object, "partial", card->gaps != NULL);
  if (card->gaps != NULL)
    json_object_set_string_member (object, "gaps", card->gaps);
  tb_cli_print (cli, object, _ ("%s was saved as “%s”."), title, path);
  return card->gaps == NULL ||
         tb_fail (error, TB_ERROR_PARTIAL,
                  _ ("The dump is partial. Run it again with --resume, and more keys or the "
                     "password."));
}

TbRestoreFlags
tb_cli_restore_flags (TbCli *cli)
{
  return (tb_cli_flag (cli, "config") ? TB_RESTORE_CONFIG : 0) |
         (tb_cli_flag (cli, "keep-keys") ? TB_RESTORE_KEEP_KEYS : 0) |
         (tb_cli_flag (cli, "skip-locked") ? TB_RESTORE_SKIP_LOCKED : 0);
}

static JsonObject *
restore_object (const TbRestore *restore)
{
  static const char *const keys[] = { [TB_STEP_PENDING] = "left",
                                      [TB_STEP_SKIPPED] = "skipped",
                                      [TB_STEP_DONE] = "written",
                                      [TB_STEP_UNSURE] = "unsure" };
  const TbCardImage *image = restore->card->image;
  JsonObject *object = tb_cli_dump_object (image);

  for (guint state = 0; state < G_N_ELEMENTS (keys); state++)
    json_object_set_array_member (object, keys[state], json_array_new ());
  for (guint i = 0; i < restore->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (restore->plan, i);

    json_array_add_int_element (json_object_get_array_member (object, keys[step->state]),
                                image->type == TB_CARD_GEN2
                                    ? step->index
                                    : tb_card_image_block_number (image, step->index));
  }
  if (restore->backup != NULL)
    json_object_set_string_member (object, "backup", restore->backup);
  return object;
}

static gboolean
carry_out (TbCli *cli, TbJob *job, TbRestore *restore, GError **error)
{
  gboolean done = tb_restore_run (job, restore, error);
  g_autofree char *outcome = tb_restore_describe (restore);
  gboolean touched = tb_write_plan_was_sent (restore->plan);

  if (!done && !touched)
    return FALSE;
  tb_cli_say (cli, _ ("The card was backed up to “%s”."), restore->backup);
  tb_cli_print (cli, restore_object (restore), "%s",
                done ? _ ("The card was restored, and verified.") : outcome);
  if (!done)
    tb_cli_say (cli, "%s", _ ("Run the restore again to finish it."));
  return done;
}

gboolean
tb_cli_restore (TbCli *cli, const char *const *arguments, GError **error)
{
  TbDumpFormat format;
  g_autoptr (TbCardImage) image = tb_cli_dump_load (arguments[0], &format, error);
  g_autoptr (TbKeys) keys = image != NULL ? tb_cli_keys (cli, error) : NULL;
  TbRestoreFlags flags = tb_cli_restore_flags (cli) | tb_restore_flags_for (format);
  TbJob *job =
      keys != NULL && tb_restore_check (image, flags, error) ? tb_cli_job (cli, error) : NULL;
  g_autoptr (TbRestore) restore =
      job != NULL ? tb_restore_prepare (job, keys, image, flags, error) : NULL;

  if (restore == NULL)
    return FALSE;

  g_autofree char *plan = tb_restore_describe (restore);

  if (tb_cli_flag (cli, "plan") || !tb_restore_has_work (restore)) {
    tb_cli_print (cli, restore_object (restore), "%s", plan);
    return TRUE;
  }
  tb_cli_say (cli, "%s", plan);
  return carry_out (cli, job, restore, error);
}

gboolean
tb_cli_backups (TbCli *cli, const char *const *arguments G_GNUC_UNUSED,
                GError **error G_GNUC_UNUSED)
{
  g_autoptr (GPtrArray) backups = tb_backups_list ();

  for (guint i = 0; i < backups->len; i++) {
    const TbBackup *backup = backups->pdata[i];
    g_autofree char *time = tb_time_text (backup->time);

    tb_cli_print (cli,
                  tb_json_strings ("time", time, "type", tb_card_info (backup->type)->id, "uid",
                                   backup->uid, "cause", tb_backup_cause_id (backup->cause), "file",
                                   backup->path, NULL),
                  "%s  %s  %s", time, tb_backup_cause_name (backup->cause), backup->path);
  }
  if (backups->len == 0)
    tb_cli_say (cli, "%s", _ ("No backups yet"));
  return TRUE;
}
