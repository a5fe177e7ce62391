#include "card/uhf/tb-gen2.h"

#include "card/uhf/tb-tid.h"
#include "core/tb-bytes.h"
#include "core/tb-checksum.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

typedef struct {
  const char *id, *label;
} Name;

static const Name banks[TB_N_BANKS] = {
  { "reserved", N_ ("Reserved bank") },
  { "epc", N_ ("EPC bank") },
  { "tid", N_ ("TID bank") },
  { "user", N_ ("User bank") },
};

static const Name areas[TB_N_AREAS] = {
  { "kill", N_ ("Kill password") }, { "access", N_ ("Access password") },
  { "epc", N_ ("EPC bank") },       { "tid", N_ ("TID bank") },
  { "user", N_ ("User bank") },
};

static const Name locks[TB_N_LOCKS] = {
  { "keep", N_ ("Leave as it is") },
  { "unlocked", N_ ("Unlocked") },
  { "permanently-unlocked", N_ ("Unlocked for good") },
  { "locked", N_ ("Locked by password") },
  { "permanently-locked", N_ ("Locked for good") },
};

guint
tb_pc_get_words (guint16 pc)
{
  return pc >> 11;
}

guint16
tb_pc_with_words (guint16 pc, guint words)
{
  return (pc & 0x07FF) | words << 11;
}

char *
tb_pc_describe (guint16 pc)
{
  g_autofree char *length = g_strdup_printf (_ ("PC: %u-bit EPC"), tb_pc_get_words (pc) * 16);
  g_autofree char *numbering =
      pc & TB_PC_ISO ? g_strdup_printf (_ ("ISO, AFI %02X"), pc & 0xFF) : g_strdup ("GS1");

  return g_strjoin (" · ", length, numbering,
                    pc & TB_PC_USER_MEMORY ? _ ("user memory") : _ ("no user data"),
                    pc & TB_PC_EXTENDED ? _ ("extended PC") : NULL, NULL);
}

guint16
tb_gen2_crc (guint16 pc, const TbEpc *epc)
{
  guint8 bytes[2 + TB_UID_MAX];

  tb_put_be (bytes, 2, pc);
  memcpy (bytes + 2, epc->bytes, epc->size);
  return tb_crc16_gen2 (bytes, 2 + epc->size);
}

const char *
tb_bank_id (TbBank bank)
{
  return banks[bank].id;
}

const char *
tb_bank_name (TbBank bank)
{
  return _ (banks[bank].label);
}

gboolean
tb_bank_parse (const char *text, TbBank *bank, GError **error)
{
  for (*bank = 0; *bank < TB_N_BANKS; ++*bank)
    if (g_ascii_strcasecmp (text, banks[*bank].id) == 0)
      return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("“%s” is not a bank. Choose reserved, epc, tid or user."), text);
}

gboolean
tb_gen2_password_parse (const char *text, guint32 *password, GError **error)
{
  guint8 bytes[4] = { 0 };

  if (text != NULL && text[0] != '\0' &&
      !tb_hex_parse_exact (text, bytes, sizeof bytes, _ ("A password"), error))
    return FALSE;
  *password = tb_get_be (bytes, sizeof bytes);
  return TRUE;
}

/* Images */

TbCardImage *
tb_gen2_image_new (const guint bank_words[TB_N_BANKS])
{
  guint total = 0;
  TbCardImage *image;

  for (TbBank bank = 0; bank < TB_N_BANKS; bank++)
    total += bank_words[bank];
  image = tb_card_image_new (TB_CARD_GEN2, total);
  memcpy (image->bank_words, bank_words, sizeof image->bank_words);
  return image;
}

const guint8 *
tb_gen2_image_words (const TbCardImage *image, TbBank bank, guint start, guint count)
{
  guint first = tb_card_image_bank_start (image, bank) + start;

  if (count == 0 || start + count > image->bank_words[bank] || first + count > image->n_blocks ||
      memchr (tb_card_image_block_known (image, first), 0, (gsize) count * 2) != NULL)
    return NULL;
  return tb_card_image_block (image, first);
}

TbBank
tb_gen2_image_bank (const TbCardImage *image, guint index)
{
  TbBank bank = TB_BANK_USER;

  while (index < tb_card_image_bank_start (image, bank))
    bank--;
  return bank;
}

static gboolean
get_stored_epc (const TbCardImage *image, guint16 *pc, TbEpc *epc)
{
  const guint8 *word = tb_gen2_image_words (image, TB_BANK_EPC, TB_GEN2_PC_WORD, 1);

  if (word == NULL)
    return FALSE;
  *pc = tb_get_be (word, 2);
  word = tb_gen2_image_words (image, TB_BANK_EPC, TB_GEN2_PC_WORD, 1 + tb_pc_get_words (*pc));
  if (word == NULL)
    return FALSE;
  *epc = tb_epc_make (word + 2, (gsize) tb_pc_get_words (*pc) * 2);
  return TRUE;
}

TbEpc
tb_gen2_image_epc (const TbCardImage *image)
{
  TbEpc epc;
  guint16 pc;

  return get_stored_epc (image, &pc, &epc) ? epc : tb_epc_make (image->uid, image->uid_size);
}

static char *
explain_password (const TbCardImage *image, guint word)
{
  const guint8 *bytes = tb_gen2_image_words (image, TB_BANK_RESERVED, word & ~1U, 2);
  gboolean kill = word < TB_GEN2_ACCESS_WORD;

  if (word >= 4)
    return NULL;
  if (bytes != NULL && tb_all_bytes_are (bytes, 4, 0))
    return g_strdup (kill ? _ ("Kill password: zero, so the tag cannot be killed")
                          : _ ("Access password: zero, so locks protect nothing"));
  return g_strdup (tb_area_name (kill ? TB_AREA_KILL : TB_AREA_ACCESS));
}

static char *
explain_epc_word (const TbCardImage *image, guint word)
{
  const guint8 *crc = tb_gen2_image_words (image, TB_BANK_EPC, TB_GEN2_CRC_WORD, 1);
  TbEpc epc;
  guint16 pc;
  char *text;

  if (!get_stored_epc (image, &pc, &epc) || crc == NULL)
    return g_strdup (word == TB_GEN2_CRC_WORD ? "CRC" : word == TB_GEN2_PC_WORD ? "PC" : "EPC");
  if (word == TB_GEN2_CRC_WORD && tb_get_be (crc, 2) == tb_gen2_crc (pc, &epc))
    return g_strdup (_ ("CRC of PC and EPC: correct"));
  if (word == TB_GEN2_CRC_WORD)
    return g_strdup_printf (_ ("CRC of PC and EPC: becomes %04X when the tag next powers up"),
                            tb_gen2_crc (pc, &epc));
  if (word == TB_GEN2_PC_WORD)
    return tb_pc_describe (pc);
  if (word >= TB_GEN2_EPC_WORD + tb_pc_get_words (pc))
    return g_strdup (_ ("Beyond the EPC"));
  text = tb_epc_describe (&epc);
  return text != NULL ? text : g_strdup (_ ("EPC: a factory or private number"));
}

char *
tb_gen2_image_explain (const TbCardImage *image, guint index)
{
  guint word = tb_card_image_block_number (image, index);
  const guint8 *tid = tb_gen2_image_words (image, TB_BANK_TID, 0, 2);

  switch (tb_gen2_image_bank (image, index)) {
  case TB_BANK_RESERVED:
    return explain_password (image, word);
  case TB_BANK_EPC:
    return explain_epc_word (image, word);
  case TB_BANK_TID:
    if (word >= 2)
      return g_strdup (_ ("The chip’s serial number and settings"));
    return tid != NULL ? tb_tid_describe (tid, 4) : NULL;
  default:
    return NULL;
  }
}

/* Locks */

const char *
tb_area_id (TbArea area)
{
  return areas[area].id;
}

const char *
tb_area_name (TbArea area)
{
  return _ (areas[area].label);
}

TbBank
tb_area_bank (TbArea area)
{
  return area <= TB_AREA_ACCESS ? TB_BANK_RESERVED : TB_BANK_EPC + (area - TB_AREA_EPC);
}

TbArea
tb_area_of_word (TbBank bank, guint word)
{
  if (bank == TB_BANK_RESERVED)
    return word < TB_GEN2_ACCESS_WORD ? TB_AREA_KILL : TB_AREA_ACCESS;
  return TB_AREA_EPC + (bank - TB_BANK_EPC);
}

const char *
tb_lock_id (TbLock lock)
{
  return locks[lock].id;
}

const char *
tb_lock_name (TbLock lock)
{
  return _ (locks[lock].label);
}

static guint
area_shift (TbArea area)
{
  return 2 * (TB_N_AREAS - 1 - area);
}

guint16
tb_lock_plan_mask (const TbLockPlan *plan)
{
  guint16 mask = 0;

  for (TbArea area = 0; area < TB_N_AREAS; area++)
    if (plan->areas[area] != TB_LOCK_KEEP)
      mask |= 3 << area_shift (area);
  return mask;
}

guint16
tb_lock_plan_action (const TbLockPlan *plan)
{
  guint16 action = 0;

  for (TbArea area = 0; area < TB_N_AREAS; area++)
    if (plan->areas[area] != TB_LOCK_KEEP)
      action |= (plan->areas[area] - TB_LOCK_OPEN) << area_shift (area);
  return action;
}

gboolean
tb_lock_plan_has (const TbLockPlan *plan, TbLock lock)
{
  for (TbArea area = 0; area < TB_N_AREAS; area++)
    if (plan->areas[area] == lock)
      return TRUE;
  return FALSE;
}

gboolean
tb_lock_plan_is_permanent (const TbLockPlan *plan)
{
  return tb_lock_plan_has (plan, TB_LOCK_OPEN_FOR_GOOD) ||
         tb_lock_plan_has (plan, TB_LOCK_LOCKED_FOR_GOOD);
}

TbLock
tb_lock_from_bits (guint16 bits, TbArea area)
{
  return TB_LOCK_OPEN + (bits >> area_shift (area) & 3);
}

char *
tb_lock_plan_describe (const TbLockPlan *plan)
{
  GString *text = g_string_new (NULL);

  for (TbArea area = 0; area < TB_N_AREAS; area++)
    if (plan->areas[area] != TB_LOCK_KEEP)
      g_string_append_printf (text, "%s%s → %s", text->len > 0 ? "\n" : "", tb_area_name (area),
                              tb_lock_name (plan->areas[area]));
  return g_string_free (text, FALSE);
}
