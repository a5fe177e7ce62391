#include "window/tb-test-window.h"

static void
test_first_card (void)
{
  g_autoptr (TbUi) ui = tb_ui_new (NULL);

  tb_ui_click (ui, "LS68");
  tb_ui_wait_text (ui, "B2 5F 20 CF");
  tb_ui_assert_accessible (ui);
  tb_ui_assert_fits (ui);
  tb_ui_click (ui, "Main menu");
  tb_ui_click (ui, "Open a File…");
  tb_ui_choose_file (ui, "/nonexistent/file");
  tb_ui_assert_status (ui, TB_TONE_ERROR, "nonexistent");
}

int
main (int argc, char **argv)
{
  tb_ui_init (&argc, &argv);
  g_test_add_func ("/window/first-card", test_first_card);
  return g_test_run ();
}
