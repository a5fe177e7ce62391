/* A reader's parameter is described once, as a row. The form, the settings file, the command line
 * and the jobs all read that row. */
#pragma once

#include "protocol/tb-protocol.h"

#define TB_PARAMETERS_MAX 32

typedef enum {
  TB_VALUE_NUMBER, /* in `unit`, from `min` to `max`, in steps of `step` */
  TB_VALUE_CHOICE,
  TB_VALUE_SET, /* any of the items `min` to `max`; the first is bit 0 */
  TB_VALUE_HEX, /* `max` bytes */
} TbValueKind;

typedef enum {
  TB_KEPT_IN_READER,  /* at `address`; used after a reset */
  TB_KEPT_IN_PROFILE, /* by a command that lasts until power-off, so it is sent on connecting */
  TB_KEPT_ON_HOST,    /* Tagbench does the work; also in the profile */
  TB_KEPT_BY_LINK,    /* the rate */
  TB_KEPT_NOWHERE,    /* a command whose state can be neither read nor saved */
  TB_KEPT_FIXED,      /* it can only be read; `help` says why */
} TbKeeping;

typedef struct {
  const char *name;                 /* NULL ends a table */
  const char *label, *group, *help; /* these and `unit` are for gettext */
  const char *unit;                 /* nullable */
  TbValueKind kind;
  TbKeeping keeping;
  guint8 address;
  guint min, max;
  guint step; /* the reader stores a number divided by this; 0 for 1 */
  const TbChoice *choices;
  gboolean unsupported;     /* the vendor says so */
  guint unsupported_values; /* the same, as a bit for each choice's value or item of a set */
} TbParameter;

/* NULL for a reader that has none. */
const TbParameter *tb_parameters_of (const TbProtocol *protocol);
gboolean tb_parameters_require (const TbProtocol *protocol, GError **error);
/* Any case, and "_" for "-". */
const TbParameter *tb_parameter_find (const TbProtocol *protocol, const char *name, GError **error);

guint tb_parameter_step (const TbParameter *parameter);
/* NULL where `value` is none of the choices. */
const TbChoice *tb_parameter_choice (const TbParameter *parameter, guint64 value);
/* A reader may hold a value that its document does not allow. */
gboolean tb_parameter_allows (const TbParameter *parameter, guint64 value);
gboolean tb_parameter_is_unsupported (const TbParameter *parameter, guint64 value);

/* Refuses what is out of range, and names the range. */
gboolean tb_parameter_parse (const TbParameter *parameter, const char *text, guint64 *value,
                             GError **error);
/* As tb_parameter_parse() takes it: "500", "timed", "1,3-5". */
char *tb_parameter_text (const TbParameter *parameter, guint64 value);
/* Translated, with its unit: "500 ms", "Timed". */
char *tb_parameter_describe (const TbParameter *parameter, guint64 value);
/* What may be typed for it. */
char *tb_parameter_range (const TbParameter *parameter);
/* How long a change lasts, translated; NULL for what cannot be changed. */
const char *tb_parameter_lifetime (const TbParameter *parameter);

/* For TB_KEPT_IN_READER. `memory` is the reader's 256 bytes. Storing spares the bits of a set that
 * belong to no item. */
guint tb_parameter_size (const TbParameter *parameter);
guint64 tb_parameter_load (const TbParameter *parameter, const guint8 *memory);
void tb_parameter_store (const TbParameter *parameter, guint64 value, guint8 *memory);
