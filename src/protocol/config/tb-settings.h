/* Values for some or all of a reader's parameters. A plain value: copy it freely. */
#pragma once

#include "protocol/config/tb-parameter.h"

/* Start from { .protocol = … }, for a reader that has parameters. */
typedef struct {
  const TbProtocol *protocol;
  guint32 known; /* a bit for each row of its table */
  guint64 values[TB_PARAMETERS_MAX];
} TbSettings;

/* Runs the next statement for each parameter that has a value. */
#define TB_SETTINGS_FOREACH(settings, parameter)                                                   \
  for (const TbParameter *(parameter) = tb_settings_next ((settings), NULL); (parameter) != NULL;  \
       (parameter) = tb_settings_next ((settings), (parameter)))
const TbParameter *tb_settings_next (const TbSettings *settings, const TbParameter *after);

gboolean tb_settings_has (const TbSettings *settings, const TbParameter *parameter);
/* 0 where it has no value. */
guint64 tb_settings_get (const TbSettings *settings, const TbParameter *parameter);
void tb_settings_set (TbSettings *settings, const TbParameter *parameter, guint64 value);
void tb_settings_unset (TbSettings *settings, const TbParameter *parameter);
guint tb_settings_count (const TbSettings *settings);
/* The same by name. The reader must have that parameter. */
const TbParameter *tb_settings_row (const TbSettings *settings, const char *name);
guint64 tb_settings_get_named (const TbSettings *settings, const char *name);
void tb_settings_set_named (TbSettings *settings, const char *name, guint64 value);
/* Those values that are kept in this way. */
TbSettings tb_settings_kept (const TbSettings *settings, TbKeeping keeping);
/* Adds the values of `other`, in place of its own. */
void tb_settings_merge (TbSettings *settings, const TbSettings *other);

/* Sets a value as typed. A second, different value for one parameter is an error. */
gboolean tb_settings_parse (TbSettings *settings, const char *name, const char *text,
                            GError **error);
/* Whether these are for this reader, and each can be set and is in range. */
gboolean tb_settings_check (const TbSettings *settings, const TbProtocol *protocol, GError **error);

/* The values of `wanted` that `present` lacks, or has otherwise. */
TbSettings tb_settings_changes (const TbSettings *present, const TbSettings *wanted);
/* The value translated, or "Not set". */
char *tb_settings_describe (const TbSettings *settings, const TbParameter *parameter);
/* "Power: 150 → 100", a line for each of `changes`. */
char *tb_settings_describe_changes (const TbSettings *present, const TbSettings *changes);
