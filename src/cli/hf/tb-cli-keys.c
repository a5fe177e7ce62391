#include "cli/hf/tb-cli-keys.h"

#include "store/hf/tb-key-file.h"

TbKeys *
tb_cli_keys (TbCli *cli, GError **error)
{
  g_autoptr (TbKeys) keys = tb_keys_new ();
  const char *password = tb_cli_option (cli, "password");
  TbKey key;

  for (const char *const *text = tb_cli_option_list (cli, "key"); *text != NULL; text++) {
    if (!tb_key_parse (*text, &key, error))
      return NULL;
    tb_keys_add (keys, &key);
  }
  for (const char *const *path = tb_cli_option_list (cli, "keys"); *path != NULL; path++)
    if (!tb_key_file_load (*path, keys, error))
      return NULL;
  if (password != NULL && !tb_keys_set_password (keys, password, error))
    return NULL;
  return g_steal_pointer (&keys);
}
