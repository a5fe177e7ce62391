/* A command is described once, as a row. The encoder, the dissector, the simulators, the command
 * form and the manual's reference all read that row. */
#pragma once

#include "card/tb-sighting.h"

typedef struct _TbMessage TbMessage;

typedef enum {
  TB_FIELD_NUMBER,    /* unsigned, high byte first */
  TB_FIELD_SIGNED_LE, /* signed, low byte first */
  TB_FIELD_CHOICE,    /* one byte, out of `choices` */
  TB_FIELD_BYTES,
  TB_FIELD_REVERSED, /* a UID: given and shown in label order, sent low byte first */
  TB_FIELD_CONSTANT, /* always `preset` */
} TbFieldType;

typedef struct {
  const char *name;  /* as typed on the command line */
  const char *label; /* for gettext */
  guint8 value;
} TbChoice;

typedef struct {
  const char *name;  /* NULL ends a list */
  const char *label; /* for gettext */
  TbFieldType type;
  guint size;      /* in bytes; 0 takes what the other fields leave */
  gint64 min, max; /* of a number, or of the size where that is 0 */
  const TbChoice *choices;
  gboolean has_preset; /* it may be left out, and is then `preset` (bytes: each is `preset`) */
  gint64 preset;
  gboolean secret; /* a key or password */
  /* Present only where the earlier field `when` (in a reply, the request's) is `when_is`. */
  const char *when;
  guint8 when_is;
  /* Its size is `unit` times the field `counted_by` (in a reply, the request's). A count that is
   * left out of a request is worked out. */
  const char *counted_by;
  guint unit;
} TbField;

typedef enum {
  TB_EFFECT_READS = 0,
  TB_EFFECT_STATE = 1 << 0,        /* changes only what a power cycle resets */
  TB_EFFECT_CHANGES = 1 << 1,      /* changes what the card or reader stores */
  TB_EFFECT_ONCE = 1 << 2,         /* never sent a second time */
  TB_EFFECT_IRREVERSIBLE = 1 << 3, /* needs confirming */
  TB_EFFECT_FORBIDDEN = 1 << 4,    /* would ruin the card or reader: only a raw send carries it */
} TbEffect;

typedef struct {
  const char *name;  /* NULL ends a table */
  const char *label; /* this, `group`, `help` and `consequence` are for gettext */
  const char *group;
  const char *help;
  guint16 code;
  TbEffect effect;
  const char *consequence;        /* what is lost, where the effect is irreversible */
  gboolean undocumented;          /* the vendor names it, and gives no frame */
  guint timeout_ms;               /* 0 for the protocol's */
  const TbField *request, *reply; /* NULL for no fields */
  /* More effects, where they depend on the arguments. It may set `consequence`. */
  TbEffect (*assess) (const TbMessage *request, const char **consequence);
  /* The card that a good reply names. */
  gboolean (*sight) (const TbMessage *reply, TbSighting *sighting, GError **error);
  /* For a reply that can have the size of a report: whether its payload could be that reply. */
  gboolean (*is_plausible) (const guint8 *payload, gsize size);
} TbCommand;

/* A value for a named field: a number, bytes, or text as a user typed it. */
typedef struct {
  const char *name; /* NULL ends a list */
  gint64 number;
  const guint8 *bytes;
  gsize size;
  const char *text;
} TbArg;

/* clang-format off */
#define TB_ARGS(...) ((const TbArg[]) { __VA_ARGS__, { 0 } })
#define TB_NUM(field, value) { .name = (field), .number = (value) }
#define TB_BYTES(field, data, length) { .name = (field), .bytes = (data), .size = (length) }
#define TB_TEXT(field, typed) { .name = (field), .text = (typed) }
/* clang-format on */
