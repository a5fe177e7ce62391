/* Pseudo-terminals, a loopback server, and libserialport on a umockdev node. */
#include "jobs/tb-connect.h"
#include "jobs/tb-scan.h"
#include "link/tb-ports.h"
#include "link/tb-serial-link.h"
#include "sim/tb-sim-pty.h"
#include "support/tb-test.h"

#include <errno.h>
#include <grp.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <umockdev.h>

static const struct {
  const TbProtocol *protocol;
  const char *id;
} usual[] = {
  { &tb_protocol_ls68, "B2 5F 20 CF" },
  { &tb_protocol_em125, "02 00 B0 97 44" },
  { &tb_protocol_animal134, "546081050664983" },
  { &tb_protocol_rw134, "123112233445566" },
  { &tb_protocol_uhf, "AA BB 30 16 66 05 02 32 22 90 BB CC" },
};

/* Takes `link`. */
static void
assert_scans (TbLink *link, gsize which)
{
  const TbProtocol *protocol = usual[which].protocol;
  g_autoptr (TbReader) reader =
      tb_reader_new (link, protocol, protocol->baud, protocol->address, NULL);
  g_autoptr (TbJob) job = tb_job_new (reader, NULL, NULL, NULL);
  g_autoptr (GError) error = NULL;
  TbSighting sighting;

  tb_reader_set_timeout (reader, 20000);
  tb_scan_once (job, &sighting, &error);
  g_assert_no_error (error);

  g_autofree char *id = tb_sighting_id_text (&sighting);

  g_assert_cmpstr (id, ==, usual[which].id);
}

static TbLink *
open_link (const char *port, guint baud)
{
  g_autoptr (GError) error = NULL;
  TbLink *link = tb_link_open (port, baud, NULL, &error);

  g_assert_no_error (error);
  return link;
}

static void
assert_refused (const char *port, TbError code, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (tb_link_open (port, 9600, NULL, &error));
  g_assert_error (error, TB_ERROR, (int) code);
  g_assert_nonnull (strstr (error->message, words));
}

static void
test_pty_by_symlink (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (usual); i++) {
    g_autoptr (TbSim) sim = tb_sim_new_with_card (usual[i].protocol);
    g_autoptr (TbSimPty) pty = tb_sim_pty_new (sim, TB_SIM_PTY_EXACT_RATE, NULL);
    g_autofree char *path = tb_test_path (usual[i].protocol->name);

    g_assert_no_errno (symlink (tb_sim_pty_get_path (pty), path));
    assert_scans (open_link (path, usual[i].protocol->baud), i);
  }
}

static void
test_refusals (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_em125);
  g_autoptr (TbSimPty) pty = tb_sim_pty_new (sim, TB_SIM_PTY_ANY_RATE, NULL);
  g_autoptr (TbLink) first = open_link (tb_sim_pty_get_path (pty), 9600);
  g_autofree char *missing = tb_test_path ("ttyUSB9");
  g_autofree char *file = tb_test_file ("notes.txt", "kept");
  g_autoptr (GError) error = NULL;
  struct stat status;

  assert_refused (missing, TB_ERROR_PORT_MISSING, "does not exist");
  assert_refused (tb_sim_pty_get_path (pty), TB_ERROR_PORT_BUSY, "busy");
  assert_refused (file, TB_ERROR_LINK, "not a serial port");
  assert_refused ("tcp://127.0.0.1", TB_ERROR_INVALID, "tcp://host:port");

  /* Nothing is forbidden to root, so this starts from the error number. */
  g_assert_no_errno (stat (file, &status));
  tb_serial_fail_open (file, EACCES, &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_PORT_FORBIDDEN);

  const struct group *group = getgrgid (status.st_gid);
  g_autofree char *remedy = g_strconcat ("usermod -aG ", group != NULL ? group->gr_name : "", NULL);

  g_assert_nonnull (strstr (error->message, remedy));
}

static void
assert_lost (TbLink *link)
{
  g_autoptr (GError) error = NULL;
  guint8 byte = 0;

  g_assert_cmpint (tb_link_read (link, &byte, 1, TB_FOREVER, NULL, &error), ==, -1);
  g_assert_error (error, TB_ERROR, TB_ERROR_LINK);
}

static void
test_hang_up (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_em125);
  g_autoptr (TbSimPty) pty = tb_sim_pty_new (sim, TB_SIM_PTY_ANY_RATE, NULL);
  g_autoptr (TbLink) link = open_link (tb_sim_pty_get_path (pty), 9600);

  tb_sim_unplug (sim);
  assert_lost (link);
}

static void
test_tcp (void)
{
  g_autoptr (GSocketListener) listener = g_socket_listener_new ();
  g_autoptr (GSocketAddress) any = g_inet_socket_address_new_from_string ("127.0.0.1", 0);
  g_autoptr (GSocketAddress) bound = NULL;

  g_assert_true (g_socket_listener_add_address (listener, any, G_SOCKET_TYPE_STREAM,
                                                G_SOCKET_PROTOCOL_TCP, NULL, &bound, NULL));

  g_autofree char *port = g_strdup_printf (
      "tcp://127.0.0.1:%u", g_inet_socket_address_get_port (G_INET_SOCKET_ADDRESS (bound)));
  TbLink *link = open_link (port, 9600);
  g_autoptr (GSocket) socket = g_socket_listener_accept_socket (listener, NULL, NULL, NULL);
  g_autoptr (TbSim) sim = tb_sim_new_with_card (usual[0].protocol);
  g_autoptr (TbSimPty) server = tb_sim_pty_new_for_fd (sim, g_socket_get_fd (socket));

  g_assert_false (tb_link_has_baud (link));
  assert_scans (link, 0);

  g_autoptr (TbLink) second = open_link (port, 9600);

  g_object_unref (g_socket_listener_accept_socket (listener, NULL, NULL, NULL));
  assert_lost (second);
}

static gboolean
answer_modem_lines (UMockdevIoctlBase *handler, UMockdevIoctlClient *client)
{
  gulong request = umockdev_ioctl_client_get_request (client);
  gboolean known = request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC;

  umockdev_ioctl_client_complete (client, known ? 0 : -1, known ? 0 : ENOTTY);
  return TRUE;
}

static void
set_flag (gboolean *flag)
{
  *flag = TRUE;
}

static void
scan_through_library (void)
{
  g_autoptr (UMockdevTestbed) testbed = umockdev_testbed_new ();
  g_autoptr (UMockdevIoctlBase) handler = umockdev_ioctl_base_new ();

  g_autofree char *root = umockdev_testbed_get_root_dir (testbed);
  g_autofree char *devices = g_build_filename (root, "dev", NULL);
  gboolean plugged = FALSE;

  g_assert_true (umockdev_in_mock_environment ());
  g_assert_no_errno (g_mkdir_with_parents (devices, 0700));

  g_autoptr (TbPortMonitor) monitor = tb_port_monitor_new ();

  g_signal_connect_swapped (monitor, "changed", G_CALLBACK (set_flag), &plugged);
  g_assert_true (umockdev_testbed_add_from_string (testbed,
                                                   "P: /devices/reader/tty/ttyACM0\n"
                                                   "N: ttyACM0\n"
                                                   "E: DEVNAME=/dev/ttyACM0\n"
                                                   "E: SUBSYSTEM=tty\n"
                                                   "A: dev=166:0\n",
                                                   NULL));
  g_signal_connect (handler, "handle-ioctl", G_CALLBACK (answer_modem_lines), NULL);
  g_assert_true (umockdev_testbed_attach_ioctl (testbed, "/dev/ttyACM0", handler, NULL));

  while (!plugged)
    g_main_context_iteration (NULL, TRUE);

  g_autoptr (GPtrArray) ports = tb_ports_list ();

  g_assert_cmpuint (ports->len, ==, 1);
  g_assert_cmpstr (((TbPort *) ports->pdata[0])->path, ==, "/dev/ttyACM0");
  for (gsize i = 0; i < G_N_ELEMENTS (usual); i++) {
    TbLink *link = open_link ("/dev/ttyACM0", usual[i].protocol->baud);
    g_autoptr (TbSim) sim = tb_sim_new_with_card (usual[i].protocol);
    g_autoptr (TbSimPty) pty =
        tb_sim_pty_new_for_fd (sim, umockdev_testbed_get_dev_fd (testbed, "/dev/ttyACM0"));

    g_assert_true (tb_serial_link_uses_library (link));
    assert_scans (link, i);
  }
}

/* umockdev's library must be loaded first, so that part runs in a process of its own. */
static void
test_libserialport (void)
{
  if (g_test_subprocess ()) {
    scan_through_library ();
    return;
  }
  g_setenv ("LD_PRELOAD", "libumockdev-preload.so.0", TRUE);
  g_setenv ("ASAN_OPTIONS", "verify_asan_link_order=0:detect_leaks=0", TRUE);
  g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
  g_unsetenv ("LD_PRELOAD");
  g_test_trap_assert_passed ();
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_func ("/link/pty-by-symlink", test_pty_by_symlink);
  g_test_add_func ("/link/refusals", test_refusals);
  g_test_add_func ("/link/hang-up", test_hang_up);
  g_test_add_func ("/link/tcp", test_tcp);
  g_test_add_func ("/link/libserialport", test_libserialport);
  return g_test_run ();
}
