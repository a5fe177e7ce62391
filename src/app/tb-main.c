#include "app/tb-application.h"
#include "core/tb-i18n.h"

int
main (int argc, char **argv)
{
  tb_i18n_init ();

  g_autoptr (TbApplication) application = tb_application_new ();

  return g_application_run (G_APPLICATION (application), argc, argv);
}
