#include "store/config/tb-settings-file.h"

#include "core/tb-i18n.h"
#include "store/tb-file.h"

#include <errno.h>
#include <glib/gstdio.h>

#define PROFILES "profiles"
#define PROFILE_PREFIX "ls68-"

const TbConfigFormat tb_settings_format = {
  "tagbench-settings", 1,
  N_ ("This is not a file of reader settings. Those start with “tagbench-settings = 1”.")
};

static void
add_value (GString *text, const TbParameter *parameter, guint64 value)
{
  g_autofree char *typed = tb_parameter_text (parameter, value);
  g_autofree char *line = g_strdup_printf ("%s = %s", parameter->name, typed);
  g_autofree char *range = tb_parameter_range (parameter);

  if (parameter->keeping == TB_KEPT_FIXED)
    g_string_append_printf (text, "# %s\n", line);
  else
    g_string_append_printf (text, "%s%-28s # %s: %s\n",
                            tb_parameter_allows (parameter, value) ? "" : "# ", line,
                            _ (parameter->label), range);
}

char *
tb_settings_to_text (const TbSettings *settings)
{
  GString *text = tb_config_text_new (&tb_settings_format);
  const char *group = NULL;

  g_string_append_printf (text, "reader = %s\n", settings->protocol->name);
  TB_SETTINGS_FOREACH (settings, parameter) {
    if (g_strcmp0 (group, parameter->group) != 0)
      g_string_append_printf (text, "\n# %s\n", _ (parameter->group));
    group = parameter->group;
    add_value (text, parameter, tb_settings_get (settings, parameter));
  }
  return g_string_free (text, FALSE);
}

static gboolean
fail_no_reader (GError **error)
{
  return tb_fail (
      error, TB_ERROR_INVALID,
      _ ("Name the reader once, before its values: “reader = uhf” or “reader = ls68”."));
}

static gboolean
parse_line (const char *name, const char *value, gpointer user_data, GError **error)
{
  TbSettings *settings = user_data;
  g_autofree char *reader = NULL;

  if (g_str_equal (name, "reader") != (settings->protocol == NULL))
    return fail_no_reader (error);
  if (settings->protocol != NULL)
    return tb_settings_parse (settings, name, value, error);
  reader = g_ascii_strdown (value, -1);
  settings->protocol = tb_protocol_find (reader, error);
  return settings->protocol != NULL && tb_parameters_require (settings->protocol, error);
}

gboolean
tb_settings_from_text (const char *text, TbSettings *settings, GError **error)
{
  *settings = (TbSettings){ 0 };
  return tb_config_text_parse (text, &tb_settings_format, parse_line, settings, error) &&
         (settings->protocol != NULL || fail_no_reader (error));
}

gboolean
tb_settings_save (const TbSettings *settings, const char *path, GError **error)
{
  g_autofree char *text = tb_settings_to_text (settings);

  return tb_file_replace (path, text, strlen (text), TB_FILE_SHARED, error);
}

gboolean
tb_settings_load (const char *path, TbSettings *settings, GError **error)
{
  g_autofree char *text = tb_file_load_text (path, TB_CONFIG_FILE_MAX, error);
  g_autofree char *name = g_filename_display_name (path);

  if (text == NULL)
    return FALSE;
  if (tb_settings_from_text (text, settings, error))
    return TRUE;
  g_prefix_error (error, "%s: ", name);
  return FALSE;
}

static char *
profile_path (guint32 serial)
{
  g_autofree char *name = g_strdup_printf (PROFILES "/" PROFILE_PREFIX "%08X.conf", serial);

  return tb_file_config_path (name);
}

gboolean
tb_profile_load (guint32 serial, TbSettings *profile, GError **error)
{
  g_autofree char *path = profile_path (serial);

  *profile = (TbSettings){ .protocol = &tb_protocol_ls68 };
  return !g_file_test (path, G_FILE_TEST_EXISTS) ||
         (tb_settings_load (path, profile, error) &&
          tb_settings_check (profile, &tb_protocol_ls68, error));
}

gboolean
tb_profile_save (guint32 serial, const TbSettings *profile, GError **error)
{
  g_autofree char *path = profile_path (serial);

  return tb_settings_save (profile, path, error);
}

gboolean
tb_profile_remove (guint32 serial, GError **error)
{
  g_autofree char *path = profile_path (serial);

  return g_remove (path) == 0 || errno == ENOENT ||
         tb_fail (error, TB_ERROR_STORAGE, _ ("%s cannot be removed: %s."), path,
                  g_strerror (errno));
}

gboolean
tb_profile_any (void)
{
  g_autofree char *path = tb_file_config_path (PROFILES);
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  const char *name;

  while (folder != NULL && (name = g_dir_read_name (folder)) != NULL)
    if (g_str_has_prefix (name, PROFILE_PREFIX))
      return TRUE;
  return FALSE;
}
