#include "card/hf/tb-memory-rules.h"
#include "card/hf/tb-ntag.h"
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"

#define NDEF_MAGIC 0xE1

/* In the order of writing: what shuts others out comes after them. */
typedef enum {
  PAGE_USER,
  PAGE_CC,
  PAGE_COUNTER,
  PAGE_PASSWORD,
  PAGE_PACK,
  PAGE_CFG0,
  PAGE_CFG1,
  PAGE_DYNAMIC_LOCK,
  PAGE_STATIC_LOCK,
  PAGE_DES_CONFIG,
  PAGE_DES_KEY,
  PAGE_UID,
} Page;

static const struct {
  TbByteKind kind;
  const char *name, *purpose;
} pages[] = {
  [PAGE_USER] = { TB_BYTE_DATA, NULL, N_ ("User data.") },
  [PAGE_CC] = { TB_BYTE_OTP, N_ ("Capability container"),
                N_ ("The capability container. Its bits can be set, and never cleared.") },
  [PAGE_COUNTER] = { TB_BYTE_COUNTER, N_ ("Counter"), N_ ("A counter that only goes up.") },
  [PAGE_PASSWORD] = { TB_BYTE_KEY, N_ ("Password"),
                      N_ ("The password. The card never reveals it.") },
  [PAGE_PACK] = { TB_BYTE_KEY, N_ ("Password answer (PACK)"),
                  N_ ("The two bytes with which the card answers the right password.") },
  [PAGE_CFG0] = { TB_BYTE_CONFIG, N_ ("Mirror, first guarded page"),
                  N_ ("The mirror settings and, last, the first guarded page (AUTH0).") },
  [PAGE_CFG1] = { TB_BYTE_CONFIG, N_ ("Access settings"),
                  N_ ("What the password guards, and how many wrong ones are allowed.") },
  [PAGE_DYNAMIC_LOCK] = { TB_BYTE_LOCK, N_ ("Dynamic lock bits"),
                          N_ ("Lock bits for the pages from 16 on. They can never be cleared.") },
  [PAGE_STATIC_LOCK] = { TB_BYTE_LOCK, N_ ("Static lock bits"),
                         N_ ("The last two bytes lock pages 3–15. They can never be cleared.") },
  [PAGE_DES_CONFIG] = { TB_BYTE_CONFIG, N_ ("3DES settings"),
                        N_ ("What the 3DES key guards. The LS68 cannot use that key.") },
  [PAGE_DES_KEY] = { TB_BYTE_KEY, N_ ("3DES key"),
                     N_ ("Part of the 3DES key. The card never reveals it.") },
  [PAGE_UID] = { TB_BYTE_UID, N_ ("UID"), N_ ("Part of the UID, fixed at the factory.") },
};

static Page
page_of (const TbCardImage *image, guint index)
{
  TbNtagLayout layout = tb_ntag_layout (image);

  if (index < TB_NTAG_LOCK_PAGE)
    return PAGE_UID;
  if (index < TB_NTAG_FIRST_USER_PAGE)
    return index == TB_NTAG_LOCK_PAGE ? PAGE_STATIC_LOCK : PAGE_CC;
  if (index < layout.user_end)
    return PAGE_USER;
  if (index == layout.dynamic_lock)
    return PAGE_DYNAMIC_LOCK;
  if (index == layout.counter)
    return PAGE_COUNTER;
  if (layout.des_key > 0)
    return index < layout.des_key ? PAGE_DES_CONFIG : PAGE_DES_KEY;
  if (index < layout.password)
    return index == layout.cfg0 ? PAGE_CFG0 : PAGE_CFG1;
  return index == layout.password ? PAGE_PASSWORD : PAGE_PACK;
}

static TbByteKind
byte_kind (const TbCardImage *image, guint index, guint offset)
{
  if (index == TB_NTAG_LOCK_PAGE && offset < 2)
    return offset == 0 ? TB_BYTE_UID : TB_BYTE_MAKER;
  return pages[page_of (image, index)].kind;
}

static gboolean
is_hidden (const TbCardImage *image, guint index, guint offset G_GNUC_UNUSED)
{
  return pages[page_of (image, index)].kind == TB_BYTE_KEY;
}

static gboolean
is_fixed (const TbCardImage *image, guint index)
{
  return page_of (image, index) == PAGE_UID;
}

static char *
group_title (const TbCardImage *image, guint index)
{
  if (index == 0)
    return g_strdup (_ ("Identity and locks"));
  if (index == TB_NTAG_FIRST_USER_PAGE)
    return g_strdup (_ ("User memory"));
  return index == tb_ntag_layout (image).user_end ? g_strdup (_ ("Configuration")) : NULL;
}

static char *
summary (const TbCardImage *image, guint index)
{
  const char *name = pages[page_of (image, index)].name;

  return name != NULL ? g_strdup (_ (name)) : NULL;
}

static void
explain_locks (const TbCardImage *image, guint index, GString *lines)
{
  g_autofree char *locked = tb_memory_locked_ranges (image, NULL);
  guint8 frozen[TB_NTAG_PAGE_SIZE];

  if (locked != NULL)
    tb_lines_add (lines, _ ("Locked pages: %s."), locked);
  else
    tb_lines_add (lines, "%s", _ ("No page is locked."));
  tb_ntag_frozen_bits (image, index, frozen);
  if (!tb_all_bytes_are (frozen, sizeof frozen, 0))
    tb_lines_add (lines, "%s", _ ("Some lock bits are frozen, and can no longer be set."));
}

static void
explain_capability (const guint8 *bytes, GString *lines)
{
  if (bytes[0] != NDEF_MAGIC) {
    tb_lines_add (lines, "%s", _ ("The card is not formatted for NDEF."));
    return;
  }
  tb_lines_add (lines, _ ("NDEF version %u.%u, with room for %u bytes."), bytes[1] >> 4U,
                bytes[1] & 0xFU, bytes[2] * 8U);
  if ((bytes[3] & 0xF) != 0)
    tb_lines_add (lines, "%s", _ ("It tells phones that the card is read-only."));
}

static void
explain_value (const TbCardImage *image, guint index, GString *lines)
{
  const guint8 *bytes = tb_card_image_block (image, index);

  switch (page_of (image, index)) {
  case PAGE_STATIC_LOCK:
  case PAGE_DYNAMIC_LOCK:
    explain_locks (image, index, lines);
    break;
  case PAGE_CC:
    explain_capability (bytes, lines);
    break;
  case PAGE_COUNTER:
    tb_lines_add (lines, _ ("It stands at %u."), (guint) tb_get_le (bytes, 2));
    break;
  case PAGE_CFG0:
    if (bytes[0] >> 6 != 0 && bytes[2] >= TB_NTAG_FIRST_USER_PAGE)
      tb_lines_add (lines, _ ("From page %u, reads show the UID or counter in place of the data."),
                    bytes[2]);
    tb_lines_take (lines, tb_ntag_guard_explain (image));
    break;
  case PAGE_CFG1:
    tb_lines_take (lines, tb_ntag_guard_explain (image));
    tb_lines_add (lines, "%s",
                  bytes[0] & TB_NTAG_COUNTER_ON ? _ ("The read counter is on.")
                                                : _ ("The read counter is off."));
    break;
  default:
    break;
  }
}

static void
explain (const TbCardImage *image, guint index, GString *lines)
{
  TbNtagGuard guard = tb_ntag_guard (image);
  Page page = page_of (image, index);

  tb_lines_add (lines, "%s", _ (pages[page].purpose));
  if (tb_card_image_is_block_known (image, index))
    explain_value (image, index, lines);
  if (page == PAGE_USER && index >= guard.first_page)
    tb_lines_add (lines, "%s",
                  guard.reads ? _ ("Reading and writing it need the password.")
                              : _ ("Writing it needs the password."));
}

static gboolean
adjust (TbChange *change)
{
  Page page = page_of (change->current, change->index);

  if (page == PAGE_STATIC_LOCK && tb_card_image_is_block_known (change->current, change->index))
    tb_change_keep (change, 0, 2);
  if (page == PAGE_DYNAMIC_LOCK && tb_card_image_is_block_known (change->current, change->index))
    tb_change_keep (change, 3, 1);
  /* Zeros are the factory's PACK, so typed ones are meant. */
  if (pages[page].kind != TB_BYTE_KEY || !tb_change_zeroes (change, 0, TB_NTAG_PAGE_SIZE) ||
      (page == PAGE_PACK && !(change->flags & TB_WRITE_SKIP_FIXED)))
    return TRUE;
  tb_change_keep (change, 0, TB_NTAG_PAGE_SIZE);
  tb_lines_add (change->words, "%s",
                _ ("Zeros are how any password reads, so they are not written; to use them, set "
                   "the password."));
  return FALSE;
}

static TbVerdict
judge_one_way (TbChange *change, Page page)
{
  const guint8 *old = tb_card_image_block (change->current, change->index);
  const guint8 *bytes = tb_card_image_block (change->next, change->index);
  guint8 frozen[TB_NTAG_PAGE_SIZE] = { 0 };

  if (page != PAGE_CC)
    tb_ntag_frozen_bits (change->current, change->index, frozen);
  for (guint i = 0; i < TB_NTAG_PAGE_SIZE; i++) {
    if (old[i] & ~bytes[i])
      return tb_change_refuse (change, TB_CHANGE_IMPOSSIBLE,
                               _ ("Its bits can only be set; keep those that are set already."));
    if (bytes[i] & ~old[i] & frozen[i])
      return tb_change_refuse (change, TB_CHANGE_BARRED,
                               _ ("Some lock bits are frozen, and can no longer be set."));
  }
  g_autoptr (TbCardImage) alone = tb_card_image_copy (change->current);

  tb_card_image_set_block (alone, change->index, bytes);
  g_autofree char *locked = tb_memory_locked_ranges (alone, change->current);

  tb_lines_add (change->words, "%s", _ ("The bits that are set can never be cleared."));
  if (locked != NULL)
    tb_lines_add (change->words, _ ("These pages can never be written again: %s."), locked);
  return TB_CHANGE_OK;
}

static TbVerdict
judge (TbChange *change)
{
  Page page = page_of (change->current, change->index);

  switch (page) {
  case PAGE_CC:
  case PAGE_STATIC_LOCK:
  case PAGE_DYNAMIC_LOCK:
    return judge_one_way (change, page);
  case PAGE_PASSWORD:
    tb_lines_add (change->words, "%s",
                  _ ("The password changes. It cannot be read back: without it, the guarded pages "
                     "are lost."));
    return TB_CHANGE_OK;
  case PAGE_PACK:
    tb_lines_add (change->words, "%s", _ ("The card’s answer to the password changes."));
    if (!tb_all_bytes_are (tb_card_image_block (change->next, change->index) + 2, 2, 0))
      return tb_change_refuse (change, TB_CHANGE_IMPOSSIBLE,
                               _ ("Its last two bytes are reserved, and must be zeros."));
    return TB_CHANGE_OK;
  case PAGE_CFG0:
  case PAGE_CFG1:
    tb_lines_add (change->words, "%s", _ ("The configuration changes. Afterwards:"));
    tb_lines_take (change->words, tb_ntag_guard_explain (change->next));
    return TB_CHANGE_OK;
  case PAGE_COUNTER:
    return tb_change_refuse (change, TB_CHANGE_IMPOSSIBLE,
                             _ ("A write adds to this counter for good; use a single step."));
  case PAGE_DES_CONFIG:
  case PAGE_DES_KEY:
    return tb_change_refuse (
        change, TB_CHANGE_IMPOSSIBLE,
        _ ("The LS68 cannot use a 3DES key, so a change could not be proved or undone."));
  default:
    return TB_CHANGE_OK;
  }
}

static guint
rank (const TbCardImage *image, guint index)
{
  return page_of (image, index);
}

const TbMemoryRules tb_memory_ntag = {
  .byte_kind = byte_kind,
  .is_hidden = is_hidden,
  .is_fixed = is_fixed,
  .is_locked = tb_ntag_is_locked,
  .group_title = group_title,
  .summary = summary,
  .explain = explain,
  .adjust = adjust,
  .judge = judge,
  .rank = rank,
};
