/* Files of MIFARE Classic keys, and the user's own list. These block on the disk. */
#pragma once

#include "card/hf/tb-keys.h"

/* Adds the file's keys to `keys`: all of them, or on failure none. */
gboolean tb_key_file_load (const char *path, TbKeys *keys, GError **error);
/* Saves the list, private to the user. The password is never saved. */
gboolean tb_key_file_save (const char *path, const TbKeys *keys, GError **error);

/* The list that the window keeps in the user's settings. At first it holds the factory key. */
TbKeys *tb_key_file_load_own (GError **error);
gboolean tb_key_file_save_own (const TbKeys *keys, GError **error);
