/* The cards that the LS68's replies and reports name. */
#include "core/tb-bytes.h"
#include "protocol/ls68/tb-ls68.h"

#define OTHER_14443A 0xFE

const TbChoice tb_ls68_type_codes[] = {
  { "mfc1k", N_ ("MIFARE Classic 1K"), 0x04 },
  { "mfc4k", N_ ("MIFARE Classic 4K"), 0x02 },
  { "cpu", N_ ("CPU card"), 0x08 },
  { "ultralight", N_ ("MIFARE Ultralight"), 0x00 },
  { "ntag203", N_ ("NTAG203"), 0xE0 },
  { "ntag213", N_ ("NTAG213"), 0xE3 },
  { "ntag215", N_ ("NTAG215"), 0xE5 },
  { "ntag216", N_ ("NTAG216"), 0xE6 },
  { "mifare-plus", N_ ("MIFARE Plus"), 0x42 },
  { "desfire", N_ ("MIFARE DESFire"), 0x44 },
  { "other", N_ ("Other card"), OTHER_14443A },
  { "resident-id", N_ ("Resident ID card"), 0x06 },
  { "sri512", N_ ("SRI512"), 0x12 },
  { "icode", N_ ("ICODE2"), 0xE4 },
  { "gen2", N_ ("UHF tag (EPC Gen2)"), 0x09 },
  { "em4x00", N_ ("EM4x00 badge"), 0x10 },
  { "em4x05", N_ ("EM4x05 tag"), 0x20 },
  { 0 },
};

typedef struct {
  guint8 code;
  TbCardType type;
  guint size, other_size; /* of its UID */
} TypeCode;

static const TypeCode type_codes[] = {
  { 0x04, TB_CARD_MFC_1K, 4, 7 },      { 0x02, TB_CARD_MFC_4K, 4, 7 },
  { 0x08, TB_CARD_CPU, 4, 7 },         { 0x00, TB_CARD_ULTRALIGHT, 7, 7 },
  { 0xE0, TB_CARD_NTAG203, 7, 7 },     { 0xE3, TB_CARD_NTAG213, 7, 7 },
  { 0xE5, TB_CARD_NTAG215, 7, 7 },     { 0xE6, TB_CARD_NTAG216, 7, 7 },
  { 0x42, TB_CARD_PLUS, 7, 4 },        { 0x44, TB_CARD_DESFIRE, 7, 7 },
  { 0x06, TB_CARD_RESIDENT_ID, 8, 8 }, { 0x12, TB_CARD_SRI512, 8, 8 },
  { 0xE4, TB_CARD_ICODE, 8, 8 },       { 0x09, TB_CARD_GEN2, 12, 12 },
  { 0x10, TB_CARD_EM4X00, 4, 5 },      { 0x20, TB_CARD_EM4X05, 4, 4 },
};

static const TypeCode *
find_code (guint8 code)
{
  for (gsize i = 0; i < G_N_ELEMENTS (type_codes); i++)
    if (type_codes[i].code == code)
      return &type_codes[i];
  return NULL;
}

static gboolean
is_typed_uid (guint8 code, gsize size)
{
  const TypeCode *known = find_code (code);

  if (known == NULL)
    return code == OTHER_14443A && size >= 4 && size <= 10;
  return size == known->size || size == known->other_size;
}

static gboolean
travels_reversed (TbCardType type)
{
  return type == TB_CARD_ICODE || type == TB_CARD_SRI512;
}

static gboolean
sight_uid (const TbMessage *reply, TbCardType type, TbSighting *sighting)
{
  gsize size = 0;
  const guint8 *uid = tb_message_bytes (reply, "uid", &size);
  guint8 first = type == TB_CARD_ICODE ? 0xE0 : 0xD0;

  *sighting = tb_sighting_make (type, uid, size);
  /* The order within a report is not documented, so one already in label order is left so. */
  if (travels_reversed (type) && (uid[0] != first || uid[size - 1] == first))
    tb_copy_reversed (sighting->id, uid, size);
  return TRUE;
}

gboolean
tb_ls68_sight_typed (const TbMessage *reply, TbSighting *sighting, GError **error G_GNUC_UNUSED)
{
  const TypeCode *known = find_code (tb_message_number (reply, "type"));

  return sight_uid (reply, known != NULL ? known->type : TB_CARD_OTHER, sighting);
}

gboolean
tb_ls68_sight_resident_id (const TbMessage *reply, TbSighting *sighting,
                           GError **error G_GNUC_UNUSED)
{
  return sight_uid (reply, TB_CARD_RESIDENT_ID, sighting);
}

gboolean
tb_ls68_sight_icode (const TbMessage *reply, TbSighting *sighting, GError **error G_GNUC_UNUSED)
{
  return sight_uid (reply, TB_CARD_ICODE, sighting);
}

gboolean
tb_ls68_sight_sri (const TbMessage *reply, TbSighting *sighting, GError **error G_GNUC_UNUSED)
{
  return sight_uid (reply, TB_CARD_SRI512, sighting);
}

gboolean
tb_ls68_sight_gen2 (const TbMessage *reply, TbSighting *sighting, GError **error G_GNUC_UNUSED)
{
  gsize size = 0;
  const guint8 *epc = tb_message_bytes (reply, "epc", &size);

  *sighting = tb_sighting_make (TB_CARD_GEN2, epc, size);
  return TRUE;
}

/* Only its shape tells a report from a late reply, so the size must be the type's own. */
static gboolean
sight_report (const TbMessage *report, TbSighting *sighting, GError **error)
{
  gsize size = 0;

  tb_message_bytes (report, "uid", &size);
  return is_typed_uid (tb_message_number (report, "type"), size) &&
         tb_ls68_sight_typed (report, sighting, error);
}

gboolean
tb_ls68_could_be_uid (const guint8 *payload, gsize size)
{
  return size == 4 || size == 7 || size == 10;
}

/* A fixed header, a small version number, and last the code of ISO 14443-3. */
gboolean
tb_ls68_could_be_version (const guint8 *payload, gsize size)
{
  return size == 8 && payload[0] == 0x00 && payload[4] < 0x10 && payload[7] == 0x03;
}

gboolean
tb_ls68_could_be_ats (const guint8 *payload, gsize size)
{
  return payload[0] == size || payload[0] + 2U == size; /* perhaps with its CRC */
}

gboolean
tb_ls68_could_be_answer (const guint8 *payload, gsize size)
{
  guint8 sw1 = size >= 2 ? payload[size - 2] : 0;

  return (sw1 >= 0x61 && sw1 <= 0x6F) || (sw1 >= 0x90 && sw1 <= 0x98);
}

gboolean
tb_ls68_could_be_sri_uid (const guint8 *payload, gsize size)
{
  return payload[size - 1] == 0xD0;
}

gboolean
tb_ls68_could_be_icode_info (const guint8 *payload, gsize size)
{
  return payload[0] <= 0x0F && size >= 9 && payload[8] == 0xE0;
}

gboolean
tb_ls68_could_be_locks (const guint8 *payload, gsize size)
{
  return size < 2 || (payload[0] <= 1 && payload[1] <= 1);
}

/* The PC's top five bits count the EPC's words. */
gboolean
tb_ls68_could_be_epc (const guint8 *payload, gsize size)
{
  return size == 4 + 2U * (payload[0] >> 3);
}

static gboolean
sight_untyped (const TbMessage *report, TbSighting *sighting, GError **error G_GNUC_UNUSED)
{
  guint8 last = report->bytes[report->size - 1];
  TbCardType type = report->size == 12 ? TB_CARD_GEN2 : TB_CARD_OTHER;

  if (report->size == 8 && (last == 0xE0 || last == 0xD0))
    type = last == 0xE0 ? TB_CARD_ICODE : TB_CARD_SRI512;
  return sight_uid (report, type, sighting);
}

const TbCommand tb_ls68_report = {
  .name = "report", .label = N_ ("Report"), GETS (TYPE_AND_UID), .sight = sight_report
};

static const TbCommand untyped_report = { .name = "report",
                                          .label = N_ ("Report"),
                                          GETS (REST ("uid", N_ ("UID"), 4, 12)),
                                          .sight = sight_untyped };

const TbCommand *
tb_ls68_bare_report (const guint8 *bytes, gsize size)
{
  /* Eight bytes that end in E0 04 or D0 02, reversed, are a UID alone whatever they start with. */
  guint maker = size == 8 ? tb_get_le (bytes + 6, 2) : 0;

  if (size >= 3 && bytes[0] == 0x55 && bytes[1] == 0x55 && bytes[2] == 0x00)
    return NULL; /* a frame that was cut short */
  if (maker != 0xE004 && maker != 0xD002 && is_typed_uid (bytes[0], size - 1))
    return &tb_ls68_report;
  return size == 4 || size == 7 || size == 8 || size == 12 ? &untyped_report : NULL;
}

gsize
tb_ls68_report_payload (const TbSighting *sighting, guint8 *payload)
{
  /* Of an EM4100's five bytes, the LS68 gives the last four. */
  gboolean badge = sighting->type == TB_CARD_EM4100;
  TbCardType type = badge ? TB_CARD_EM4X00 : sighting->type;
  gsize size = sighting->id_size - badge;

  payload[0] = OTHER_14443A;
  for (gsize i = 0; i < G_N_ELEMENTS (type_codes); i++)
    if (type_codes[i].type == type)
      payload[0] = type_codes[i].code;
  if (travels_reversed (type))
    tb_copy_reversed (payload + 1, sighting->id, size);
  else
    memcpy (payload + 1, sighting->id + badge, size);
  return size + 1;
}
