#include "app/tb-prefs.h"

#include "store/tb-file.h"

#define VERSION 1
#define LIMIT TB_MIB
#define DELAY_MS 500

static struct {
  GKeyFile *keys;
  char *path; /* NULL for a newer version's file, which is left alone */
  guint timer;
  GThreadPool *writer;
} prefs;

static GKeyFile *
keys (void)
{
  if (prefs.keys != NULL)
    return prefs.keys;
  prefs.keys = g_key_file_new ();
  prefs.path = tb_file_config_path ("window.ini");

  g_autofree char *text = tb_file_load_text (prefs.path, LIMIT, NULL);

  if (text != NULL)
    g_key_file_load_from_data (prefs.keys, text, -1, G_KEY_FILE_NONE, NULL);
  if (g_key_file_get_integer (prefs.keys, "tagbench", "version", NULL) > VERSION) {
    g_clear_pointer (&prefs.path, g_free);
    g_key_file_unref (prefs.keys);
    prefs.keys = g_key_file_new ();
  }
  g_key_file_set_integer (prefs.keys, "tagbench", "version", VERSION);
  return prefs.keys;
}

static void
write_file (gpointer contents, gpointer path)
{
  g_autofree char *text = contents;
  g_autoptr (GError) error = NULL;

  if (!tb_file_replace (path, text, strlen (text), TB_FILE_PRIVATE, &error))
    g_message ("%s", error->message);
}

static gboolean
save (gpointer user_data)
{
  g_clear_handle_id (&prefs.timer, g_source_remove);
  if (prefs.writer == NULL)
    prefs.writer = g_thread_pool_new (write_file, prefs.path, 1, FALSE, NULL);
  g_thread_pool_push (prefs.writer, g_key_file_to_data (prefs.keys, NULL, NULL), NULL);
  return G_SOURCE_REMOVE;
}

void
tb_prefs_close (void)
{
  if (prefs.timer != 0)
    save (NULL);
  if (prefs.writer != NULL)
    g_thread_pool_free (g_steal_pointer (&prefs.writer), FALSE, TRUE);
  g_clear_pointer (&prefs.keys, g_key_file_unref);
  g_clear_pointer (&prefs.path, g_free);
}

char *
tb_prefs_get_string (const char *group, const char *key, const char *fallback)
{
  char *value = g_key_file_get_string (keys (), group, key, NULL);

  return value != NULL ? value : g_strdup (fallback);
}

int
tb_prefs_get_int (const char *group, const char *key, int fallback)
{
  g_autoptr (GError) error = NULL;
  int value = g_key_file_get_integer (keys (), group, key, &error);

  return error == NULL ? value : fallback;
}

gboolean
tb_prefs_get_boolean (const char *group, const char *key, gboolean fallback)
{
  g_autoptr (GError) error = NULL;
  gboolean value = g_key_file_get_boolean (keys (), group, key, &error);

  return error == NULL ? value : fallback;
}

void
tb_prefs_set_string (const char *group, const char *key, const char *value)
{
  g_autofree char *before = tb_prefs_get_string (group, key, NULL);

  if (g_strcmp0 (before, value) == 0)
    return;
  if (value != NULL)
    g_key_file_set_string (prefs.keys, group, key, value);
  else
    g_key_file_remove_key (prefs.keys, group, key, NULL);
  if (prefs.timer == 0 && prefs.path != NULL)
    prefs.timer = g_timeout_add (DELAY_MS, save, NULL);
}

void
tb_prefs_set_int (const char *group, const char *key, int value)
{
  g_autofree char *text = g_strdup_printf ("%d", value);

  tb_prefs_set_string (group, key, text);
}

void
tb_prefs_set_boolean (const char *group, const char *key, gboolean value)
{
  tb_prefs_set_string (group, key, value ? "true" : "false");
}

static void
remember_property (GObject *object, GParamSpec *spec, GStrv name)
{
  g_auto (GValue) value = G_VALUE_INIT;
  g_auto (GValue) number = G_VALUE_INIT;
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  g_object_get_property (object, spec->name, &value);
  if (G_VALUE_HOLDS_STRING (&value))
    tb_prefs_set_string (name[0], name[1], g_value_get_string (&value));
  else if (G_VALUE_HOLDS_BOOLEAN (&value))
    tb_prefs_set_boolean (name[0], name[1], g_value_get_boolean (&value));
  else if (g_value_transform (&value, g_value_init (&number, G_TYPE_DOUBLE)))
    tb_prefs_set_string (name[0], name[1],
                         g_ascii_dtostr (text, sizeof text, g_value_get_double (&number)));
}

static void
restore_property (const char *group, const char *key, GObject *object, GParamSpec *spec)
{
  g_auto (GValue) value = G_VALUE_INIT;
  g_auto (GValue) number = G_VALUE_INIT;
  g_autoptr (GError) error = NULL;

  g_value_init (&value, spec->value_type);
  if (G_VALUE_HOLDS_STRING (&value)) {
    g_value_take_string (&value, g_key_file_get_string (keys (), group, key, &error));
  } else if (G_VALUE_HOLDS_BOOLEAN (&value)) {
    g_value_set_boolean (&value, g_key_file_get_boolean (keys (), group, key, &error));
  } else {
    double stored = g_key_file_get_double (keys (), group, key, &error);

    if (!(stored >= G_MININT && stored <= G_MAXINT) || (stored < 0 && G_VALUE_HOLDS_UINT (&value)))
      return;
    g_value_set_double (g_value_init (&number, G_TYPE_DOUBLE), stored);
    g_value_transform (&number, &value);
  }
  if (error == NULL && !g_param_value_validate (spec, &value))
    g_object_set_property (object, spec->name, &value);
}

static void
free_name (gpointer name, GClosure *closure)
{
  g_strfreev (name);
}

void
tb_prefs_bind (const char *group, const char *key, gpointer object, const char *property)
{
  GParamSpec *spec = g_object_class_find_property (G_OBJECT_GET_CLASS (object), property);
  g_autofree char *signal = g_strconcat ("notify::", property, NULL);
  const char *name[] = { group, key, NULL };

  g_return_if_fail (spec != NULL);
  restore_property (group, key, object, spec);
  g_signal_connect_data (object, signal, G_CALLBACK (remember_property), g_strdupv ((GStrv) name),
                         free_name, G_CONNECT_DEFAULT);
}
