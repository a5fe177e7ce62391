/* A reader's settings as a readable file, and the profiles that are kept for LS68 readers. */
#pragma once

#include "protocol/config/tb-settings.h"
#include "store/config/tb-config-text.h"

extern const TbConfigFormat tb_settings_format;

/* What cannot be set again, such as a serial number or a value out of range, becomes a comment. */
char *tb_settings_to_text (const TbSettings *settings);
gboolean tb_settings_from_text (const char *text, TbSettings *settings, GError **error);

gboolean tb_settings_save (const TbSettings *settings, const char *path, GError **error);
gboolean tb_settings_load (const char *path, TbSettings *settings, GError **error);

/* A profile is a settings file in the user's settings folder, named by the reader's serial number.
 * Loading gives no values for a reader that has none. */
gboolean tb_profile_load (guint32 serial, TbSettings *profile, GError **error);
gboolean tb_profile_save (guint32 serial, const TbSettings *profile, GError **error);
gboolean tb_profile_remove (guint32 serial, GError **error);
/* Whether any reader has one. */
gboolean tb_profile_any (void);
