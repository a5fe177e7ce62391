#include "protocol/inspect/tb-secrets.h"

#include "card/hf/tb-ntag.h"
#include "card/tb-classic.h"
#include "core/tb-bytes.h"
#include "protocol/tb-framing.h"

#define APDU_HEADER 5
#define EM4305_PASSWORD_WORD 2
#define LATE_REQUESTS 3 /* the request, the fence, and the next one */

/* `data` is where a frame holds what `request` reads or writes. */
typedef void (*Locate) (const TbSecretFinder *finder, const TbMessage *request, const TbPart *data,
                        TbSpans *spans);

static void
add_span (TbSpans *spans, gsize offset, gsize size)
{
  if (size == 0 || spans->count == TB_SPANS_MAX)
    return;
  spans->at[spans->count].offset = offset;
  spans->at[spans->count++].size = size;
}

static void
add_trailer (TbSpans *spans, gsize offset)
{
  add_span (spans, offset + TB_CLASSIC_KEY_A, TB_CLASSIC_KEY_SIZE);
  add_span (spans, offset + TB_CLASSIC_KEY_B, TB_CLASSIC_KEY_SIZE);
}

static void
in_trailer (const TbSecretFinder *finder G_GNUC_UNUSED, const TbMessage *request,
            const TbPart *data, TbSpans *spans)
{
  guint sector = tb_message_number (request, "sector");
  guint block = tb_message_number (request, "block");

  if (tb_message_number (request, "addressing") == 0 && sector < 40)
    block += tb_classic_first_block (sector);
  if (tb_classic_is_trailer (block))
    add_trailer (spans, data->offset);
}

/* Until the chip is known, a write to any chip's password page counts. Those pages read as zeros,
 * so anything else that is read from one is user data. */
static void
in_pages (const TbSecretFinder *finder, const TbMessage *request, const TbPart *data,
          TbSpans *spans)
{
  static const guint8 of_any_chip[] = { 18, 19, 39, 40, 43, 44, 45, 46, 47, 133, 134, 229, 230 };
  guint first = tb_message_number (request, "page"), known = finder->password_page;

  if (known == 0 && tb_message_has (request, "data") &&
      memchr (of_any_chip, (int) first, sizeof of_any_chip) != NULL)
    add_span (spans, data->offset, TB_NTAG_PAGE_SIZE);
  for (guint i = 0; known != 0 && i < data->size / TB_NTAG_PAGE_SIZE; i++)
    if (first + i == known || first + i == known + 1)
      add_span (spans, data->offset + i * TB_NTAG_PAGE_SIZE, first + i == known ? 4 : 2);
}

static void
in_reserved_bank (const TbSecretFinder *finder G_GNUC_UNUSED, const TbMessage *request,
                  const TbPart *data, TbSpans *spans)
{
  gint64 first = tb_message_number (request, "address") * 2;

  for (gint64 password = 0; tb_message_number (request, "bank") == 0 && password < 8;
       password += 4) {
    gint64 start = MAX (password, first), end = MIN (password + 4, first + data->size);

    if (start < end)
      add_span (spans, data->offset + start - first, end - start);
  }
}

static void
in_em4305_word (const TbSecretFinder *finder G_GNUC_UNUSED, const TbMessage *request,
                const TbPart *data, TbSpans *spans)
{
  if (tb_message_number (request, "block") == EM4305_PASSWORD_WORD)
    add_span (spans, data->offset, data->size);
}

/* Verify, change and unblock a PIN; external authentication; write a key. */
static void
in_apdu (const TbSecretFinder *finder G_GNUC_UNUSED, const TbMessage *request, const TbPart *data,
         TbSpans *spans)
{
  static const guint8 instructions[] = { 0x20, 0x21, 0x24, 0x2C, 0x5E, 0x82, 0xD4 };

  if (data->size > APDU_HEADER &&
      memchr (instructions, request->bytes[data->offset + 1], sizeof instructions) != NULL)
    add_span (spans, data->offset + APDU_HEADER, data->size - APDU_HEADER);
}

typedef struct {
  const char *command, *field;
  Locate locate;
} Place;

static const Place places[] = {
  { "m1-read", "data", in_trailer },           { "m1-write", "data", in_trailer },
  { "m1-compound", "data", in_trailer },       { "ntag-read", "data", in_pages },
  { "ntag-write", "data", in_pages },          { "cpu-apdu", "apdu", in_apdu },
  { "uhf-read", "data", in_reserved_bank },    { "uhf-write", "data", in_reserved_bank },
  { "read", "data", in_reserved_bank },        { "write", "data", in_reserved_bank },
  { "write-words", "data", in_reserved_bank }, { "read-block", "data", in_em4305_word },
  { "write-block", "data", in_em4305_word },
};

static const Place *
place_of (const TbCommand *command)
{
  for (gsize i = 0; i < G_N_ELEMENTS (places); i++)
    if (g_str_equal (places[i].command, command->name))
      return &places[i];
  return NULL;
}

static gboolean
may_send_secrets (const TbCommand *command)
{
  const Place *place = place_of (command);

  for (const TbField *field = command->request; field != NULL && field->name != NULL; field++)
    if (field->secret || (place != NULL && g_str_equal (field->name, place->field)))
      return TRUE;
  return FALSE;
}

static gboolean
asks_for_secrets (const TbSecretFinder *finder, const TbMessage *request)
{
  const Place *place = request->fits ? place_of (request->command) : NULL;
  TbSpans spans = { 0 };

  if (place != NULL && !tb_message_has (request, place->field))
    place->locate (finder, request, &(TbPart){ .size = 16 }, &spans);
  return spans.count > 0;
}

static void
find_in_fields (const TbSecretFinder *finder, const TbMessage *message, const TbMessage *request,
                TbSpans *spans)
{
  const Place *place = place_of (message->command);
  gboolean unused =
      tb_message_has (message, "use-password") && tb_message_number (message, "use-password") == 0;

  for (const TbPart *part = message->parts; part < message->parts + message->n_parts; part++) {
    if (part->field == NULL)
      continue;
    if (part->field->secret &&
        !(unused && tb_all_bytes_are (message->bytes + part->offset, part->size, 0)))
      add_span (spans, part->offset, part->size);
    else if (place != NULL && g_str_equal (part->field->name, place->field))
      place->locate (finder, request, part, spans);
  }
}

/* Bytes that are no frame may still be a request with a wrong length. */
static void
find_in_sent_junk (const TbMessage *junk, TbSpans *spans)
{
  const TbProtocol *protocol = junk->protocol;
  guint code_size = protocol->framing->code_size;
  g_autoptr (TbMessage) model =
      tb_message_new_framed (protocol, 0, (guint8[3]){ 0xA8 }, code_size, NULL);
  gsize code_at = 0, header = 0;

  for (const TbPart *part = model->parts; part->kind != TB_PART_CHECKSUM; part++) {
    code_at = part->kind == TB_PART_COMMAND ? part->offset : code_at;
    header = part->offset + part->size;
  }
  for (const TbCommand *command = protocol->commands; junk->size > header && command->name != NULL;
       command++)
    if (spans->count == 0 && command->code == tb_get_be (junk->bytes + code_at, code_size) &&
        may_send_secrets (command))
      add_span (spans, header, junk->size - header);
}

/* What fits no field is hidden whole, wherever it may be a damaged or late frame with secrets. */
static void
find_in_unknown (const TbSecretFinder *finder, const TbMessage *message, TbSpans *spans)
{
  gboolean sent = message->role == TB_ROLE_REQUEST || message->role == TB_ROLE_ECHO;
  guint8 codes[4];

  if (sent && message->n_parts == 1) {
    find_in_sent_junk (message, spans);
    return;
  }
  for (const TbPart *part = message->parts; part < message->parts + message->n_parts; part++) {
    if (part->kind != TB_PART_UNKNOWN)
      continue;
    if (!sent && part->size == TB_CLASSIC_BLOCK_SIZE &&
        tb_classic_access_decode (message->bytes + part->offset + TB_CLASSIC_ACCESS, codes))
      add_trailer (spans, part->offset);
    else if (sent ? message->command != NULL && may_send_secrets (message->command)
                  : finder->wary > 0)
      add_span (spans, part->offset, part->size);
  }
}

static void
follow_chip (TbSecretFinder *finder, const TbMessage *reply)
{
  gsize size = 0;
  const guint8 *uid = tb_message_bytes (reply, "uid", &size);
  TbCardType type = TB_CARD_OTHER;
  guint pages = 0;

  if (uid != NULL && (size <= 4 || memcmp (uid, finder->uid, size) != 0)) {
    finder->password_page = 0;
    memcpy (finder->uid, uid, size);
  } else if (g_str_equal (reply->command->name, "ntag-version") &&
             tb_ntag_identify (tb_message_bytes (reply, "version", NULL), &type, &pages)) {
    finder->password_page = pages - 2;
  }
}

TbSpans
tb_secret_finder_next (TbSecretFinder *finder, const TbRow *row, TbMessage *message)
{
  const TbMessage *request = &finder->pairing.request;
  TbSpans spans = { 0 };
  TbRow paired = *row;

  tb_pairing_next (&finder->pairing, &paired, message);
  if (row->direction == TB_TX)
    finder->wary = asks_for_secrets (finder, message) ? LATE_REQUESTS : MAX (finder->wary, 1) - 1;

  gboolean answers = message->role == TB_ROLE_REPLY && request->fits;

  if (message->role == TB_ROLE_REPORT && message->fits)
    return spans;
  /* A stray reply that names its command also repeats the bank and address. */
  if (message->fits && message->status == 0)
    find_in_fields (finder, message, answers ? request : message, &spans);
  if (answers && message->checksum_ok && message->status == 0)
    follow_chip (finder, message);
  find_in_unknown (finder, message, &spans);
  return spans;
}

void
tb_frame_carry_checksum (const TbProtocol *protocol, const guint8 *frame, guint8 *changed,
                         gsize size)
{
  guint8 before = 0, after = 0;
  gsize at = 0;

  if (tb_protocol_checksum (protocol, frame, size, &before, &at) &&
      tb_protocol_checksum (protocol, changed, size, &after, &at))
    changed[at] = after ^ before ^ frame[at];
}

TbSpans
tb_request_secrets (const TbMessage *request)
{
  TbRow row = { .protocol = request->protocol, .size = request->size, .bytes = request->bytes };
  TbSecretFinder finder = { 0 };
  TbMessage parsed;

  return tb_secret_finder_next (&finder, &row, &parsed);
}
