#include "core/tb-error.h"

G_DEFINE_QUARK (tb_error, tb_error)

gboolean
tb_fail (GError **error, TbError code, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_propagate_error (error, g_error_new_valist (TB_ERROR, code, format, args));
  va_end (args);
  return FALSE;
}

gboolean
tb_error_is (const GError *error, TbError code)
{
  return g_error_matches (error, TB_ERROR, code);
}

gboolean
tb_error_is_cancelled (const GError *error)
{
  return g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
tb_error_exit_code (const GError *error)
{
  if (error == NULL)
    return 0;
  if (error->domain == G_OPTION_ERROR)
    return 2;
  if (error->domain != TB_ERROR || error->code < TB_ERROR_INVALID)
    return 1;
  if (error->code < TB_ERROR_PORT_MISSING)
    return 2;
  return error->code < TB_ERROR_UNKNOWN_OUTCOME ? 3 : 4;
}
