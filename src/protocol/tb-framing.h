/* What a protocol family supplies, and the shorthand in which its table is written. */
#pragma once

#include "core/tb-i18n.h"
#include "protocol/tb-message.h"

/* What surrounds a frame's fields. */
typedef struct {
  TbRole role; /* request, reply or report */
  guint8 address;
  guint16 code;
  guint8 status;
} TbEnvelope;

struct _TbFraming {
  guint code_size;   /* of the command code */
  gsize payload_max; /* the most bytes of fields */
  gboolean replies_name_command;
  TbMatch (*match) (const TbProtocol *protocol, const guint8 *bytes, gsize size, gsize *frame_size);
  /* The right checksum of a whole frame, and its offset. */
  guint8 (*checksum) (const guint8 *frame, gsize size, gsize *offset);
  TbDirection (*guess_direction) (const TbProtocol *protocol, const guint8 *frame, gsize size);
  /* Adds the parts before the fields, and sets address, code and status; also the role, where the
   * frame itself shows it. `request` is nullable. */
  void (*open) (TbMessage *message, const TbMessage *request);
  /* Writes the whole frame but for its checksum, and returns its size. */
  gsize (*wrap) (const TbProtocol *protocol, const TbEnvelope *envelope, const guint8 *payload,
                 gsize size, guint8 *frame);
  /* The layout of an unsolicited report, and a sighting's fields in it; NULL where there is none.
   */
  const TbCommand *report;
  gsize (*report_payload) (const TbSighting *sighting, guint8 *payload);
  /* Nullable: the layout of `bytes`, if they could be a report with no frame around it. */
  const TbCommand *(*bare_report) (const guint8 *bytes, gsize size);
};

/* Appends a part of `size` bytes. */
void tb_message_add_part (TbMessage *message, TbPartKind kind, const TbField *field, gsize size);
const TbPart *tb_message_find_part (const TbMessage *message, const char *field);
gint64 tb_message_part_number (const TbMessage *message, const TbPart *part);
const TbChoice *tb_field_find_choice (const TbField *field, gint64 value);
/* Whether a frame is a request of the table, field for field. */
gboolean tb_frame_is_request (const TbProtocol *protocol, const guint8 *frame, gsize size);

/* clang-format off */
#define FIELDS(...) ((const TbField[]) { __VA_ARGS__, { 0 } })
#define CHOICES(...) ((const TbChoice[]) { __VA_ARGS__, { 0 } })
#define FIELD(id, text, kind, bytes, ...) \
  { .name = (id), .label = (text), .type = (kind), .size = (bytes), __VA_ARGS__ }
#define NUMBER(id, text, bytes, low, high, ...) \
  FIELD (id, text, TB_FIELD_NUMBER, bytes, .min = (low), .max = (high), __VA_ARGS__)
#define U8(id, text, ...) NUMBER (id, text, 1, 0, 255, __VA_ARGS__)
#define CHOICE(id, text, list, ...) FIELD (id, text, TB_FIELD_CHOICE, 1, .choices = (list), __VA_ARGS__)
#define BYTES(id, text, bytes, ...) FIELD (id, text, TB_FIELD_BYTES, bytes, __VA_ARGS__)
#define REST(id, text, low, high, ...) BYTES (id, text, 0, .min = (low), .max = (high), __VA_ARGS__)
#define CONSTANT(id, text, value) FIELD (id, text, TB_FIELD_CONSTANT, 1, PRESET (value))
#define PRESET(value) .has_preset = TRUE, .preset = (value)
#define WHEN(field, value) .when = (field), .when_is = (value)
#define COUNTED(field, bytes) .counted_by = (field), .unit = (bytes)
#define SECRET .secret = TRUE
#define COMMAND(number, id, section, text, about, ...) \
  { .code = (number), .name = (id), .group = (section), .label = (text), .help = (about), __VA_ARGS__ }
#define SENDS(...) .request = FIELDS (__VA_ARGS__)
#define GETS(...) .reply = FIELDS (__VA_ARGS__)
#define STATE .effect = TB_EFFECT_STATE
#define CHANGES .effect = TB_EFFECT_CHANGES
#define IRREVERSIBLE(lost) \
  .effect = TB_EFFECT_CHANGES | TB_EFFECT_ONCE | TB_EFFECT_IRREVERSIBLE, .consequence = (lost)
#define GEN2_BANK CHOICE ("bank", N_ ("Bank"), CHOICES ({ "reserved", N_ ("Reserved"), 0 }, \
  { "epc", N_ ("EPC"), 1 }, { "tid", N_ ("TID"), 2 }, { "user", N_ ("User"), 3 }))
/* clang-format on */
