/* Lines of "name = value", with comments after "#", as settings files and EEPROM backups have. The
 * first names the format and its version: "tagbench-settings = 1". */
#pragma once

#include "core/tb-error.h"

#define TB_CONFIG_FILE_MAX ((gsize) 256 * 1024)

typedef struct {
  const char *name;
  guint version;
  const char *not_this; /* for gettext: the error for any other file */
} TbConfigFormat;

/* `name` is in lower case. */
typedef gboolean (*TbConfigLineFunc) (const char *name, const char *value, gpointer user_data,
                                      GError **error);

/* Calls `func` for each later line. An error gets the line's number. */
gboolean tb_config_text_parse (const char *text, const TbConfigFormat *format,
                               TbConfigLineFunc func, gpointer user_data, GError **error);
/* A new text that holds the first line. */
GString *tb_config_text_new (const TbConfigFormat *format);
/* Whether a file that starts with `head` names this format. */
gboolean tb_config_text_sniff (GBytes *head, const TbConfigFormat *format);
