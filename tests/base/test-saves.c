/* Each kind of save, by the real program, on a full disk, in a read-only folder, and killed in
 * mid-write. The earlier file must stay whole. */
#include "support/tb-test-cli.h"

#include <glib/gstdio.h>
#include <linux/capability.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#define EARLIER "The earlier file, which must stay whole.\n"
#define LS68 "--port demo: --reader ls68 --yes "
#define SIDE_FILE 32768
#define UHF "--port demo: --reader uhf "

typedef struct {
  const char *file, *command; /* the file's path is added to the command */
  const char *before;         /* nullable: a command that makes what is to be saved */
  rlim_t room;                /* bytes that fit, where SQLite's own side files need some */
} Save;

static rlim_t room;

static const Save saves[] = {
  { "card.tbdump", .command = LS68 "dump" },
  { "card.json", .command = LS68 "dump" },
  { "card.nfc", .command = LS68 "dump" },
  { "card.mct", .command = LS68 "dump" },
  { "card.mfd", .command = LS68 "dump" },
  { "frames.pcapng", .command = LS68 "scan --capture" },
  { "reader.ini", .command = UHF "config save" },
  { "count.csv", .command = UHF "inventory --seconds 0.01 --export" },
  { "count.xlsx", .command = UHF "inventory --seconds 0.01 --export" },
  { "frames.txt", .command = "decode in.pcapng --export", LS68 "scan --capture in.pcapng" },
  { "reader.eeprom", .command = LS68 "eeprom read" },
  { "herd.csv", .command = "register export", "register import in.csv", SIDE_FILE },
  { "herd.sqlite", .command = "register backup", "register import in.csv", SIDE_FILE },
};

/* The kernel kills a process that writes past this limit. */
static void
kill_in_mid_write (gpointer user_data)
{
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ room, room });
  setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 });
}

static void
fill_the_disk (gpointer user_data)
{
  kill_in_mid_write (NULL);
  (void) signal (SIGXFSZ, SIG_IGN);
}

/* Root would otherwise write anywhere. */
static void
obey_permissions (gpointer user_data)
{
  prctl (PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0);
}

/* The exit status, or minus the signal. */
static int
try_save (const Save *save, const char *path, GSpawnChildSetupFunc hazard, gboolean *intact)
{
  g_autofree char *arguments = g_strdup_printf ("%s '%s'", save->command, path);
  g_autoptr (GSubprocess) process = tb_test_cli_spawn_with (arguments, hazard);
  g_autofree char *printed = NULL, *complaint = NULL, *contents = NULL;

  g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, &printed, &complaint, NULL));
  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  *intact = strcmp (contents, EARLIER) == 0;
  if (g_subprocess_get_if_signaled (process))
    return -g_subprocess_get_term_sig (process);
  g_assert_true (g_subprocess_get_successful (process) || strstr (complaint, save->file) != NULL);
  return g_subprocess_get_exit_status (process);
}

static void
prepare (const Save *save)
{
  g_autoptr (GString) herd = g_string_new ("eid\n");

  room = MAX (save->room, 8);
  if (save->before == NULL)
    return;
  for (guint i = 1; i <= 2000; i++)
    g_string_append_printf (herd, "999%012u\n", i);
  g_free (tb_test_file ("in.csv", herd->str));

  g_autoptr (GSubprocess) process = tb_test_cli_spawn_with (save->before, NULL);

  g_assert_true (g_subprocess_communicate (process, NULL, NULL, NULL, NULL, NULL));
  g_assert_true (g_subprocess_get_successful (process));
}

static void
test_save (gconstpointer data)
{
  const Save *save = data;
  g_autofree char *folder = tb_test_path ("saved");
  g_autofree char *path = g_build_filename (folder, save->file, NULL);
  gboolean intact = FALSE;

  prepare (save);
  g_assert_no_errno (g_mkdir (folder, 0700));
  g_assert_true (g_file_set_contents (path, EARLIER, -1, NULL));

  g_assert_cmpint (try_save (save, path, fill_the_disk, &intact), ==, 1);
  g_assert_true (intact);

  g_autoptr (GDir) left = g_dir_open (folder, 0, NULL);

  g_assert_cmpstr (g_dir_read_name (left), ==, save->file);
  g_assert_null (g_dir_read_name (left));

  g_assert_no_errno (g_chmod (folder, 0500));
  g_assert_cmpint (try_save (save, path, obey_permissions, &intact), ==, 1);
  g_assert_true (intact);
  g_assert_no_errno (g_chmod (folder, 0700));

  g_assert_cmpint (try_save (save, path, kill_in_mid_write, &intact), ==, -SIGXFSZ);
  g_assert_true (intact);

  g_assert_cmpint (try_save (save, path, NULL, &intact), ==, 0);
  g_assert_false (intact);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (saves); i++) {
    g_autofree char *path = g_strconcat ("/saves/", saves[i].file, NULL);

    g_test_add_data_func (path, &saves[i], test_save);
  }
  return g_test_run ();
}
