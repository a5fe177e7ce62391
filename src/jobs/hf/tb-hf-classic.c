/* MIFARE Classic: choosing keys, reading and writing. A key enters the image once it has worked. */
#include "jobs/hf/tb-hf-classic.h"

#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-field.h"

#define KEY_ARGS(key)                                                                              \
  TB_TEXT ("key-type", (key)->kind == TB_KEY_A ? "a" : "b"),                                       \
      TB_BYTES ("key", (key)->bytes, sizeof (key)->bytes)

/* Either key, as long as the sector's access bits are not known. */
static TbKeyKind
allowed (const TbHfField *field, guint block, TbClassicRight right)
{
  guint8 codes[4];

  if (!tb_classic_sector_codes (field->image, tb_classic_sector_of (block), codes))
    return TB_KEY_EITHER;
  if (!tb_classic_is_trailer (block))
    return tb_classic_allowed (codes, tb_classic_access_group (block), right);
  if (right == TB_CLASSIC_READ)
    return tb_classic_allowed (codes, TB_CLASSIC_TRAILER_GROUP, TB_CLASSIC_READ_ACCESS);
  return tb_classic_allowed (codes, TB_CLASSIC_TRAILER_GROUP, TB_CLASSIC_WRITE_KEY_A) |
         tb_classic_allowed (codes, TB_CLASSIC_TRAILER_GROUP, TB_CLASSIC_WRITE_ACCESS);
}

static TbKeyKind
known_keys (const TbHfField *field, guint block)
{
  guint sector = tb_classic_sector_of (block);
  TbKey key;

  return (tb_classic_sector_key (field->image, sector, TB_KEY_A, &key) ? TB_KEY_A : 0) |
         (tb_classic_sector_key (field->image, sector, TB_KEY_B, &key) ? TB_KEY_B : 0);
}

static gboolean
is_open (const TbHfField *field, guint block, TbKeyKind kinds)
{
  return field->selected && (field->classic.open & kinds) &&
         field->classic.sector == tb_classic_sector_of (block);
}

/* The zeros that stand for a hidden key are not kept. */
static void
store (TbHfField *field, guint block, const TbMessage *reply)
{
  const guint8 *bytes = tb_message_bytes (reply, "data", NULL);

  if (!tb_classic_is_trailer (block)) {
    tb_card_image_set_block (field->image, block, bytes);
    return;
  }
  tb_card_image_set (field->image, block, TB_CLASSIC_ACCESS, bytes + TB_CLASSIC_ACCESS,
                     TB_CLASSIC_KEY_B - TB_CLASSIC_ACCESS);
  if (!tb_memory_is_hidden (field->image, block, TB_CLASSIC_KEY_B))
    tb_card_image_set (field->image, block, TB_CLASSIC_KEY_B, bytes + TB_CLASSIC_KEY_B,
                       TB_CLASSIC_KEY_SIZE);
}

static TbMessage *
authenticate_and_read (TbHfField *field, guint block, const TbKey *key, GError **error)
{
  const TbArg *args = TB_ARGS (TB_HF_BLOCK (block), KEY_ARGS (key));

  if (!tb_hf_ready (field, error))
    return NULL;
  g_autoptr (TbMessage) reply = tb_hf_exchange (
      field, field->classic.separate ? "m1-authenticate" : "m1-compound", args, error);

  if (reply == NULL || reply->status != 0 || !field->classic.separate)
    return g_steal_pointer (&reply);
  return tb_hf_exchange (field, "m1-read", TB_ARGS (TB_HF_BLOCK (block)), error);
}

/* Where the key opens the sector, it also reads `block`. A key that is called wrong is not tried
 * again; any other refusal may be a passing one. */
static gboolean
try_key (TbHfField *field, guint block, const TbKey *key, GError **error)
{
  guint sector = tb_classic_sector_of (block);

  for (guint attempt = 0; attempt < 2; attempt++) {
    g_autoptr (TbMessage) reply = authenticate_and_read (field, block, key, error);

    if (reply == NULL || reply->status == TB_HF_WRONG_KEY)
      return reply != NULL;
    if (reply->status == 0) {
      tb_card_image_set (field->image, tb_classic_trailer_of (sector),
                         tb_classic_key_offset (key->kind), key->bytes, sizeof key->bytes);
      store (field, block, reply);
      field->classic.open = key->kind;
      field->classic.sector = sector;
      field->classic.lucky[key->kind == TB_KEY_B] = *key;
      break;
    }
    if (reply->status == TB_HF_NO_SUCH_COMMAND || reply->status == TB_HF_NOT_AUTHENTICATED)
      field->classic.separate = TRUE;
  }
  return TRUE;
}

/* The likeliest keys for a sector, to be tried before the user's list. */
static TbKeys *
favourites (const TbHfField *field, guint sector, TbKeyKind kind)
{
  const TbCardImage *images[] = { field->plan != NULL ? field->plan->card : NULL, field->card };
  const TbKey *lucky = &field->classic.lucky[kind == TB_KEY_B];
  TbKeys *keys = tb_keys_new ();
  TbKey key;

  for (gsize i = 0; i < G_N_ELEMENTS (images); i++)
    if (images[i] != NULL && tb_classic_sector_key (images[i], sector, kind, &key))
      tb_keys_add (keys, &key);
  if (lucky->kind == kind)
    tb_keys_add (keys, lucky);
  return keys;
}

static gboolean
is_listed (const GArray *keys, guint count, const TbKey *key)
{
  for (guint i = 0; i < count; i++)
    if (memcmp (g_array_index (keys, TbKey, i).bytes, key->bytes, sizeof key->bytes) == 0)
      return TRUE;
  return FALSE;
}

static TbKeys *
candidates (const TbHfField *field, guint sector, TbKeyKind kind)
{
  TbKeys *keys = favourites (field, sector, kind);
  guint n_favourites = keys->list->len;
  TbKey key;

  for (guint i = 0; i < field->keys->list->len; i++) {
    key = g_array_index (field->keys->list, TbKey, i);
    if ((key.kind & kind) && !is_listed (keys->list, n_favourites, &key))
      g_array_append_val (keys->list, key);
  }
  /* An earlier run may have set it already. */
  if (field->wanted != NULL && tb_classic_sector_key (field->wanted, sector, kind, &key))
    tb_keys_add (keys, &key);
  return keys;
}

/* Opens the sector anew with key A or key B, and reads `block`. is_open() says whether it did. */
static gboolean
search (TbHfField *field, guint block, TbKeyKind kind, GError **error)
{
  guint sector = tb_classic_sector_of (block);
  TbKey key;

  field->classic.open = TB_KEY_NONE;
  if (tb_classic_sector_key (field->image, sector, kind, &key))
    return try_key (field, block, &key, error);
  if (field->classic.searched[sector] & kind)
    return TRUE;
  g_autoptr (TbKeys) keys = candidates (field, sector, kind);

  for (guint i = 0; i < keys->list->len && !is_open (field, block, kind); i++) {
    key = g_array_index (keys->list, TbKey, i);
    key.kind = kind;
    if (!try_key (field, block, &key, error))
      return FALSE;
  }
  field->classic.searched[sector] |= kind;
  return TRUE;
}

static gboolean
search_kinds (TbHfField *field, guint block, TbKeyKind kinds, GError **error)
{
  for (TbKeyKind kind = TB_KEY_A; kind <= TB_KEY_B && !is_open (field, block, kinds); kind++)
    if ((kinds & kind) && !search (field, block, kind, error))
      return FALSE;
  return TRUE;
}

static gboolean
fail_closed (const TbHfField *field, guint block, TbKeyKind kinds, GError **error)
{
  guint sector = tb_classic_sector_of (block);

  if (kinds == TB_KEY_NONE)
    return tb_fail (error, TB_ERROR_REFUSED, _ ("The sector’s access bits allow this to no key."));
  if (known_keys (field, block) & kinds)
    return tb_fail (error, TB_ERROR_REFUSED,
                    _ ("The card refuses to give it; it may be guarded or damaged."));
  if (kinds == TB_KEY_EITHER)
    return tb_fail (error, TB_ERROR_AUTH, _ ("No key opens sector %u; add its key to your keys."),
                    sector);
  return tb_fail (error, TB_ERROR_AUTH,
                  _ ("This needs key %c of sector %u; add that key to your keys."),
                  kinds == TB_KEY_A ? 'A' : 'B', sector);
}

static gboolean
read_block (TbHfField *field, guint block, GError **error)
{
  TbKeyKind kinds = allowed (field, block, TB_CLASSIC_READ);

  g_clear_error (&field->faults[block]);
  if (is_open (field, block, kinds)) {
    g_autoptr (TbMessage) reply =
        tb_hf_exchange (field, "m1-read", TB_ARGS (TB_HF_BLOCK (block)), error);

    if (reply == NULL)
      return FALSE;
    if (reply->status == 0) {
      store (field, block, reply);
      return TRUE;
    }
    field->classic.separate |= reply->status == TB_HF_NOT_AUTHENTICATED;
  }
  if (!search_kinds (field, block, kinds, error))
    return FALSE;
  if (!is_open (field, block, kinds))
    fail_closed (field, block, kinds, &field->faults[block]);
  return TRUE;
}

/* A hidden key B is tried on a block that is wanted anyway, so the right one costs no exchange. */
static gboolean
find_key_b (TbHfField *field, guint sector, const guint8 *flags, guint *block_read, GError **error)
{
  guint block = tb_classic_first_block (sector), trailer = tb_classic_trailer_of (sector);

  if (!flags[trailer] || (known_keys (field, trailer) & TB_KEY_B))
    return TRUE;
  while (block < trailer && !(flags[block] && (allowed (field, block, TB_CLASSIC_READ) & TB_KEY_B)))
    block++;
  if (!search (field, block, TB_KEY_B, error))
    return FALSE;
  if (is_open (field, block, TB_KEY_B))
    *block_read = block;
  return TRUE;
}

static gboolean
read_sector (TbHfField *field, guint sector, const guint8 *flags, GError **error)
{
  guint trailer = tb_classic_trailer_of (sector), block_read = trailer;

  if ((flags[trailer] || tb_memory_is_gap (field->image, trailer)) &&
      !read_block (field, trailer, error))
    return FALSE;
  if (field->faults[trailer] == NULL && !find_key_b (field, sector, flags, &block_read, error))
    return FALSE;
  for (guint block = tb_classic_first_block (sector); block < trailer; block++)
    if (flags[block] && block != block_read && !read_block (field, block, error))
      return FALSE;
  return TRUE;
}

static gboolean
read_flagged (TbHfField *field, const guint8 *flags, GError **error)
{
  for (guint sector = 0; sector <= tb_classic_sector_of (field->image->n_blocks - 1); sector++) {
    guint first = tb_classic_first_block (sector);

    if (memchr (flags + first, 1, tb_classic_sector_blocks (sector)) == NULL)
      continue;
    tb_hf_report_reading (field, first);
    if (!read_sector (field, sector, flags, error))
      return FALSE;
  }
  return TRUE;
}

gboolean
tb_hf_classic_open (TbHfField *field, guint block, TbClassicRight right, GError **error)
{
  TbKeyKind kinds = allowed (field, block, right);

  /* A change may get only one try, so it never relies on what a compound read left open. */
  if (!field->classic.separate) {
    field->classic.separate = TRUE;
    field->classic.open = TB_KEY_NONE;
  }
  return search_kinds (field, block, kinds, error) &&
         (is_open (field, block, kinds) ||
          (tb_hf_ready (field, error) && fail_closed (field, block, kinds, error)));
}

static gboolean
open_step (TbHfField *field, const TbWriteStep *step, GError **error)
{
  return tb_hf_classic_open (field, step->index, TB_CLASSIC_WRITE, error);
}

static gboolean
check_step (TbHfField *field, const TbWriteStep *step, GError **error)
{
  return (known_keys (field, step->index) & allowed (field, step->index, TB_CLASSIC_WRITE)) ||
         open_step (field, step, error);
}

static TbMessage *
send_step (TbHfField *field, const TbWriteStep *step, GError **error)
{
  return tb_hf_exchange (
      field, "m1-write",
      TB_ARGS (TB_HF_BLOCK (step->index), TB_BYTES ("data", step->bytes, TB_CLASSIC_BLOCK_SIZE)),
      error);
}

/* A trailer's keys are proved by opening the sector from scratch: with the new, else the old. */
static gboolean
look (TbHfField *field, const TbWriteStep *step, GError **error)
{
  guint sector = tb_classic_sector_of (step->index);
  TbKey key;

  if (tb_classic_is_trailer (step->index)) {
    for (TbKeyKind kind = TB_KEY_A; kind <= TB_KEY_B; kind++)
      if (tb_classic_sector_key (field->image, sector, kind, &key))
        field->classic.lucky[kind == TB_KEY_B] = key;
    tb_card_image_forget (field->image, step->index, 0, TB_CLASSIC_BLOCK_SIZE);
    field->classic.searched[sector] = TB_KEY_NONE;
    field->selected = FALSE;
  }
  return tb_hf_read_again (field, step->index, 1, error);
}

const TbHfDriver tb_hf_classic_driver = {
  .select = tb_hf_type_a_select,
  .read = read_flagged,
  .send = send_step,
  .check = check_step,
  .open = open_step,
  .look = look,
};

gboolean
tb_classic_set_trailer (TbJob *job, const TbKeys *keys, const TbCardImage *card, guint sector,
                        const guint8 *key_a, const guint8 *codes, const guint8 *key_b,
                        TbHfWriting **writing, GError **error)
{
  g_autoptr (TbHfField) field = tb_hf_field_open (job, TB_FAMILY_CLASSIC, keys, card, error);
  guint8 access[3];

  if (field == NULL)
    return FALSE;
  guint last = tb_classic_sector_of (field->image->n_blocks - 1);

  if (sector > last)
    return tb_fail (error, TB_ERROR_INVALID, _ ("This card (%s) has sectors 0 to %u."),
                    tb_card_type_name (field->image->type), last);
  g_autoptr (TbCardImage) changes = tb_hf_blank (field->image);
  guint trailer = tb_classic_trailer_of (sector);

  if (key_a != NULL)
    tb_card_image_set (changes, trailer, TB_CLASSIC_KEY_A, key_a, TB_CLASSIC_KEY_SIZE);
  if (key_b != NULL)
    tb_card_image_set (changes, trailer, TB_CLASSIC_KEY_B, key_b, TB_CLASSIC_KEY_SIZE);
  if (codes != NULL) {
    tb_classic_access_encode (codes, access);
    tb_card_image_set (changes, trailer, TB_CLASSIC_ACCESS, access, sizeof access);
  }
  return tb_hf_change (field, changes, TB_WRITE_ZEROS_MEANT, writing, error);
}
