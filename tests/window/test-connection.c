/* Connecting, failing to, unplugging and coming back. The machine's ports are replaced by a list of
 * this test's own pseudo-terminals: the two functions below stand in for those of the link layer.
 */
#include "link/tb-ports.h"
#include "window/tb-test-window.h"

struct _TbPortMonitor {
  GObject parent_instance;
};

G_DEFINE_FINAL_TYPE (TbPortMonitor, tb_port_monitor, G_TYPE_OBJECT)

static TbPortMonitor *monitor;
static TbPort plugged; /* its path is NULL while nothing is plugged in */
G_LOCK_DEFINE_STATIC (plugged);

static void
tb_port_monitor_class_init (TbPortMonitorClass *class)
{
  g_signal_new ("changed", TB_TYPE_PORT_MONITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
tb_port_monitor_init (TbPortMonitor *self)
{
  g_set_weak_pointer (&monitor, self);
}

TbPortMonitor *
tb_port_monitor_new (void)
{
  return g_object_new (TB_TYPE_PORT_MONITOR, NULL);
}

GPtrArray *
tb_ports_list (void)
{
  GPtrArray *ports = g_ptr_array_new_with_free_func (g_free);

  G_LOCK (plugged);
  if (plugged.path != NULL)
    g_ptr_array_add (ports, g_memdup2 (&plugged, sizeof plugged));
  G_UNLOCK (plugged);
  return ports;
}

static void
list_port (const char *path, const char *identity)
{
  G_LOCK (plugged);
  plugged =
      (TbPort){ (char *) g_intern_string (path), "Test_reader", "04cc:680c", (char *) identity };
  G_UNLOCK (plugged);
  if (monitor != NULL)
    g_signal_emit_by_name (monitor, "changed");
}

static TbSimPty *
plug_in (TbSim *sim, const char *identity)
{
  TbSimPty *pty = tb_sim_pty_new (sim, TB_SIM_PTY_EXACT_RATE, NULL);

  list_port (tb_sim_pty_get_path (pty), identity);
  return pty;
}

static void
unplug (TbSimPty **pty)
{
  g_clear_pointer (pty, tb_sim_pty_free);
  list_port (NULL, NULL);
}

static const char *
port_of (TbUi *ui)
{
  return gtk_editable_get_text (GTK_EDITABLE (tb_ui_find (ui, "port")));
}

static void
connect_to_new_port (TbUi *ui, TbSimPty *pty)
{
  tb_ui_wait_until (ui, g_str_equal (port_of (ui), tb_sim_pty_get_path (pty)));
  tb_ui_click (ui, "Connect");
  tb_ui_wait_text (ui, "LS68 · D1373F55");
  tb_ui_wait_idle (ui);
}

static void
test_replug (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);
  g_autoptr (TbSim) sim = tb_sim_new_with_card (&tb_protocol_ls68);
  g_autoptr (TbSim) stranger = tb_sim_new (&tb_protocol_ls68);
  TbSimPty *pty = plug_in (sim, "04cc:680c:A");

  connect_to_new_port (ui, pty);

  TbPage *page = tb_ui_show (ui, "badge");
  guint64 rows = tb_frame_log_get_stats (tb_page_get_log (page)).end;

  tb_ui_type (ui, "uid", "1122334455");
  unplug (&pty);
  tb_ui_wait_text (ui, "connected again when it is plugged in");
  g_assert_true (tb_ui_shows (ui, "Connection lost"));
  g_assert_false (tb_page_is_connected (page));

  /* Another of the same model, most likely at the same path, is left alone. */
  pty = plug_in (stranger, "04cc:680c:B");
  tb_ui_run_for (300);
  g_assert_cmpuint (tb_sim_count_exchanges (stranger), ==, 0);
  g_assert_false (tb_page_is_connected (page));

  TbSimPty *again = plug_in (sim, "04cc:680c:A");

  tb_ui_wait_until (ui, tb_page_is_connected (page));
  g_assert_cmpstr (port_of (ui), ==, tb_sim_pty_get_path (again));
  g_assert_true (tb_ui_get_page (ui) == page);
  g_assert_cmpstr (tb_ui_text (ui, "decimal"), ==, "0573785173");
  g_assert_cmpuint (tb_frame_log_get_stats (tb_page_get_log (page)).first, ==, 0);
  g_assert_cmpuint (tb_frame_log_get_stats (tb_page_get_log (page)).end, >, rows);
  tb_ui_disconnect (ui);
  unplug (&again);
  unplug (&pty);
}

static void
test_replug_without_serial_number (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_ls68);
  TbSimPty *pty = plug_in (sim, NULL);

  connect_to_new_port (ui, pty);
  unplug (&pty);
  tb_ui_find (ui, "Reconnect");
  g_assert_false (tb_ui_shows (ui, "connected again when it is plugged in"));
  pty = plug_in (sim, NULL);
  tb_ui_run_for (300);
  g_assert_true (tb_ui_shows (ui, "Connection lost"));
  unplug (&pty);
}

static void
test_port_list (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);
  g_autofree char *path = tb_test_path ("ttyUSB7");

  tb_ui_click (ui, "Choose a port");
  tb_ui_wait_text (ui, "No serial port was found");
  list_port (path, NULL);
  tb_ui_wait_text (ui, "ttyUSB7 · Test_reader");
  g_assert_cmpstr (port_of (ui), ==, path);
  list_port (NULL, NULL);
  tb_ui_wait_text (ui, "No serial port was found");
  g_assert_cmpstr (port_of (ui), ==, "");
  tb_ui_click (ui, "Demo Bench");
  g_assert_cmpstr (port_of (ui), ==, "demo:");
}

static void
test_failures (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_em125);
  g_autoptr (TbSimPty) pty = tb_sim_pty_new (sim, TB_SIM_PTY_ANY_RATE, NULL);
  g_autoptr (TbLink) holder = tb_link_open (tb_sim_pty_get_path (pty), 9600, NULL, NULL);
  g_autofree char *missing = tb_test_path ("ttyUSB9");
  const char *ports[] = { missing, tb_sim_pty_get_path (pty) };

  tb_ui_click (ui, "Connect");
  tb_ui_wait_text (ui, "Choose a port first");
  for (guint i = 0; i < G_N_ELEMENTS (ports); i++) {
    g_autoptr (GError) error = NULL;

    g_assert_null (tb_link_open (ports[i], 9600, NULL, &error));
    tb_ui_enter (ui, "port", ports[i]);
    tb_ui_wait_text (ui, error->message);
    g_assert_true (tb_ui_shows (ui, "Not connected"));
  }

  /* Detection can be cancelled, which frees the port. */
  g_clear_pointer (&holder, tb_link_free);
  tb_sim_set_fault_rate (sim, TB_FAULT_UNHEARD, 1);
  tb_ui_click (ui, "Connect");
  tb_ui_wait_text (ui, "Looking for the reader…");
  tb_ui_click (ui, "Cancel");
  tb_ui_wait_idle (ui);
  g_assert_cmpstr (tb_ui_text (ui, "state"), ==, "Not connected");
  holder = tb_link_open (ports[1], 9600, NULL, NULL);
  g_assert_nonnull (holder);
}

static void
test_remembered (void)
{
  g_autoptr (TbSim) sim = tb_sim_new (&tb_protocol_ls68);
  g_autoptr (TbSimPty) pty = tb_sim_pty_new (sim, TB_SIM_PTY_EXACT_RATE, NULL);
  g_autofree char *again = g_strconcat ("Connect to ", tb_sim_pty_get_path (pty), NULL);
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  tb_sim_set_baud (sim, 19200);
  tb_sim_set_address (sim, 7);
  tb_ui_choose (ui, "reader", "LS68");
  tb_ui_click (ui, "Rate and address");
  tb_ui_choose (ui, "rate", "19200");
  tb_ui_click (ui, "has_address");
  tb_ui_type (ui, "address", "7");
  tb_ui_assert_accessible (ui);
  gtk_menu_button_popdown (GTK_MENU_BUTTON (tb_ui_find (ui, "line")));
  tb_ui_enter (ui, "port", tb_sim_pty_get_path (pty));
  tb_ui_wait_text (ui, "LS68 · D1373F52");
  tb_ui_wait_idle (ui);
  tb_ui_click (ui, "Show the frame log");
  g_clear_pointer (&ui, tb_ui_free);

  guint exchanges = tb_sim_count_exchanges (sim);

  ui = tb_ui_new (NULL);
  g_assert_cmpstr (tb_ui_text (ui, "line"), ==, "19200 baud · address 7");
  g_assert_null (tb_ui_peek (ui, "log_pane"));
  g_assert_cmpuint (tb_sim_count_exchanges (sim), ==, exchanges);
  tb_ui_click (ui, again);
  tb_ui_wait_text (ui, "LS68 · D1373F52");
}

static void
test_switching_fast (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  for (guint i = 0; i < 50; i++) {
    gtk_widget_activate_action (GTK_WIDGET (ui->window), "win.demo", "s",
                                tb_protocols[i % 5]->name);
    for (guint turns = 0; turns < i % 7; turns++)
      g_main_context_iteration (NULL, FALSE);
  }
  tb_ui_wait_idle (ui);
  g_assert_true (tb_page_get_protocol (tb_ui_get_page (ui)) == &tb_protocol_uhf);
}

static void
test_options (void)
{
  static const struct {
    const char *option, *value, *words;
  } rows[] = {
    { "--reader", "ls69", "ls68, em125" }, { "--baud", "fast", "--baud" },
    { "--address", "256", "255" },         { "--reader", "uhf", "need --port" },
    { "--tab", "nothing", "scan" },        { "--card", "mfc4k", "demo:" },
  };
  g_autofree char *program = g_build_filename (g_getenv ("TB_TEST_PROGRAMS"), "tagbench", NULL);

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GSubprocess) child = g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL, program,
                                                      rows[i].option, rows[i].value, NULL);
    g_autofree char *said = NULL;

    g_assert_true (g_subprocess_communicate_utf8 (child, NULL, NULL, NULL, &said, NULL));
    g_assert_nonnull (strstr (said, rows[i].words));
    g_assert_cmpint (g_subprocess_get_exit_status (child), ==, 2);
  }
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  g_test_add_func ("/connection/replug", test_replug);
  g_test_add_func ("/connection/replug-without-serial-number", test_replug_without_serial_number);
  g_test_add_func ("/connection/port-list", test_port_list);
  g_test_add_func ("/connection/failures", test_failures);
  g_test_add_func ("/connection/remembered", test_remembered);
  g_test_add_func ("/connection/switching-fast", test_switching_fast);
  g_test_add_func ("/connection/options", test_options);
  return g_test_run ();
}
