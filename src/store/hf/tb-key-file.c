#include "store/hf/tb-key-file.h"

#include "core/tb-i18n.h"
#include "store/tb-file.h"

#define SIZE_LIMIT TB_MIB
#define OWN_FILE "keys.txt"
/* A comment to other tools, whose lists have none. */
#define HEADER "# Tagbench keys, version "
#define VERSION 1

gboolean
tb_key_file_load (const char *path, TbKeys *keys, GError **error)
{
  g_autofree char *text = tb_file_load_text (path, SIZE_LIMIT, error);
  g_autofree char *name = g_filename_display_name (path);

  if (text == NULL)
    return FALSE;
  if (g_str_has_prefix (text, HEADER) &&
      g_ascii_strtoull (text + strlen (HEADER), NULL, 10) > VERSION)
    return tb_fail (error, TB_ERROR_NEWER_FORMAT,
                    _ ("The keys in %s were saved by a newer Tagbench; update it to use them."),
                    name);
  if (!tb_keys_add_text (keys, text, error)) {
    g_prefix_error (error, "%s: ", name);
    return FALSE;
  }
  return TRUE;
}

gboolean
tb_key_file_save (const char *path, const TbKeys *keys, GError **error)
{
  g_autofree char *list = tb_keys_to_text (keys);
  g_autofree char *text = g_strdup_printf (HEADER "%d\n%s", VERSION, list);

  return tb_file_replace (path, text, strlen (text), TB_FILE_PRIVATE, error);
}

TbKeys *
tb_key_file_load_own (GError **error)
{
  g_autofree char *path = tb_file_config_path (OWN_FILE);
  g_autoptr (TbKeys) keys = tb_keys_new ();

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    tb_keys_add (keys, &tb_key_factory);
  else if (!tb_key_file_load (path, keys, error))
    return NULL;
  return g_steal_pointer (&keys);
}

gboolean
tb_key_file_save_own (const TbKeys *keys, GError **error)
{
  g_autofree char *path = tb_file_config_path (OWN_FILE);
  /* A list that cannot be read may hold the only copy of a key, so it is never replaced. */
  g_autoptr (TbKeys) earlier = tb_key_file_load_own (error);

  return earlier != NULL && tb_key_file_save (path, keys, error);
}
