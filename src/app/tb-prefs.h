/* What the window remembers between runs. Use a tab's name as the group. For the main thread only;
 * changes are saved a moment later, on another. Keep no keys or passwords here. */
#pragma once

#include <glib.h>

/* `fallback` is nullable. */
char *tb_prefs_get_string (const char *group, const char *key, const char *fallback);
int tb_prefs_get_int (const char *group, const char *key, int fallback);
gboolean tb_prefs_get_boolean (const char *group, const char *key, gboolean fallback);

/* NULL forgets it. */
void tb_prefs_set_string (const char *group, const char *key, const char *value);
void tb_prefs_set_int (const char *group, const char *key, int value);
void tb_prefs_set_boolean (const char *group, const char *key, gboolean value);

/* Sets a boolean, int, uint, double or string property from what was remembered, and remembers each
 * change: tb_prefs_bind ("uhf", "bank", drop_down, "selected"). */
void tb_prefs_bind (const char *group, const char *key, gpointer object, const char *property);

/* Saves what is unsaved, waiting for the disk, and forgets the file until it is next needed. */
void tb_prefs_close (void);
