/* One frame, split into named parts: what the encoder makes, and the dissector reads. */
#pragma once

#include "protocol/tb-protocol.h"

typedef enum {
  TB_PART_FRAMING, /* start, end and reserved bytes */
  TB_PART_ADDRESS,
  TB_PART_LENGTH,
  TB_PART_COMMAND,
  TB_PART_STATUS,
  TB_PART_FIELD,
  TB_PART_UNKNOWN, /* bytes that fit no field */
  TB_PART_CHECKSUM,
} TbPartKind;

typedef struct {
  TbPartKind kind;
  const TbField *field; /* for TB_PART_FIELD */
  guint16 offset, size;
} TbPart;

typedef enum {
  TB_ROLE_REQUEST,
  TB_ROLE_REPLY,
  TB_ROLE_REPORT, /* a card or tag, unasked */
  TB_ROLE_ECHO,   /* the request again, as an RS485 adapter returns it */
  TB_ROLE_STRAY,  /* a reply to nothing that is awaited; also junk */
} TbRole;

#define TB_PARTS_MAX 20

struct _TbMessage {
  const TbProtocol *protocol;
  const TbCommand *command; /* the one sent or answered, or a report's layout; NULL if unknown */
  TbRole role;
  gboolean checksum_ok;
  gboolean fits; /* its bytes are exactly the command's fields */
  guint8 address;
  guint16 code;  /* the command code, where the frame has one */
  guint8 status; /* 0 for success; else the most exact code that the frame gives */
  guint n_parts;
  TbPart parts[TB_PARTS_MAX]; /* in order; each byte is in exactly one */
  gsize size;
  guint8 bytes[TB_FRAME_MAX];
};

void tb_message_free (TbMessage *message);
TbMessage *tb_message_copy (const TbMessage *message);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbMessage, tb_message_free)

/* A request from named values (NULL for none). Unknown, missing and out-of-range ones are errors.
 */
TbMessage *tb_message_new_request (const TbProtocol *protocol, guint8 address,
                                   const TbCommand *command, const TbArg *args, GError **error);
/* A request from a command code and its arguments: header, address, length and checksum are added.
 */
TbMessage *tb_message_new_framed (const TbProtocol *protocol, guint8 address, const guint8 *body,
                                  gsize size, GError **error);
/* The reader's side, for simulators. A `status` other than 0 is a refusal, and takes no values. */
TbMessage *tb_message_new_reply (const TbMessage *request, guint8 address, guint8 status,
                                 const TbArg *args);
TbMessage *tb_message_new_report (const TbProtocol *protocol, guint8 address,
                                  const TbSighting *sighting);

/* Splits any bytes, at most TB_FRAME_MAX. For TB_RX, `request` (nullable) is what awaits an answer;
 * the role then says whether this is it. */
void tb_message_parse (TbMessage *message, const TbProtocol *protocol, TbDirection direction,
                       const guint8 *bytes, gsize size, const TbMessage *request);

/* The same for bytes that are known to be no frame. */
void tb_message_parse_junk (TbMessage *message, const TbProtocol *protocol, TbDirection direction,
                            const guint8 *bytes, gsize size);
/* Whether bytes between two pauses are a report with no frame around it, as an LS68 may send. */
gboolean tb_message_parse_bare (TbMessage *message, const TbProtocol *protocol, const guint8 *bytes,
                                gsize size);

gboolean tb_message_has (const TbMessage *message, const char *field);
/* The field must be there. */
gint64 tb_message_number (const TbMessage *message, const char *field);
/* Its bytes as on the wire; `size` is nullable. NULL where the field is not there. */
const guint8 *tb_message_bytes (const TbMessage *message, const char *field, gsize *size);
/* The value as TB_TEXT takes it: decimal, a choice's name, or hex (a UID in label order). */
char *tb_message_part_text (const TbMessage *message, const TbPart *part);

/* Fails with the meaning and remedy of a reply's status, unless that is success. */
gboolean tb_message_check_status (const TbMessage *reply, GError **error);

/* The card that a reply or report names. FALSE with no error where it names none; with one where
 * its data is unsound, such as a wrong CRC. */
gboolean tb_message_sighting (const TbMessage *message, TbSighting *sighting, GError **error);

/* What sending a request does. `consequence` (nullable) gets translated words where it is
 * irreversible or forbidden. */
TbEffect tb_message_effect (const TbMessage *request, const char **consequence);
