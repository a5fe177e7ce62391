/* A command file that is read is saved and read again unchanged, and can be checked. */
#include "core/tb-text.h"
#include "jobs/inspect/tb-plan.h"
#include "support/tb-fuzz.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autoptr (GBytes) contents = g_bytes_new_static (data, size);
  g_autofree char *text = tb_text_decode (contents, NULL, NULL);
  g_autoptr (TbCommandFile) file = text != NULL ? tb_command_file_parse (text, NULL) : NULL;
  g_autoptr (GError) error = NULL;

  if (file == NULL)
    return 0;

  g_autofree char *saved = tb_command_file_format (file);
  g_autoptr (TbCommandFile) again = tb_command_file_parse (saved, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (again->steps->len, ==, file->steps->len);
  for (guint i = 0; i < file->steps->len; i++)
    g_assert_cmpstr (((TbStep *) again->steps->pdata[i])->texts[TB_STEP_NAME], ==,
                     ((TbStep *) file->steps->pdata[i])->texts[TB_STEP_NAME]);

  gboolean sound = tb_plan_check (file, file->protocol != NULL ? file->protocol : &tb_protocol_ls68,
                                  &(TbPlanRun){ .values = "key1=A0A1A2A3A4A5" }, NULL, &error);

  g_assert_true (sound == (error == NULL));
  return 0;
}
