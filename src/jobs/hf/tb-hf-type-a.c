/* Finding and selecting an ISO 14443A card. */
#include "card/hf/tb-iso14443.h"
#include "core/tb-bytes.h"
#include "jobs/hf/tb-hf-field.h"

#define FIRST_LEVEL 0x93
#define N_LEVELS 3
#define SAK_GOES_ON 0x04
#define ATQA_1K_LONG_UID 0x0044
#define SAK_1K 0x08

static TbCardImage *
new_image (const guint8 *uid, gsize size, guint16 atqa, guint8 sak)
{
  TbCardImage *image = tb_card_image_new (tb_sak_card_type (sak), 0);

  tb_card_image_set_uid (image, uid, size);
  image->has_atqa = TRUE;
  image->atqa = atqa;
  image->sak = sak;
  return image;
}

static gboolean
request (TbJob *job, guint16 *atqa, GError **error)
{
  g_autoptr (TbMessage) reply = tb_hf_seek (job, "a-request", NULL, error);

  if (reply != NULL)
    *atqa = tb_get_le (tb_message_bytes (reply, "atqa", NULL), 2);
  return reply != NULL;
}

static TbCardImage *
cascade (TbJob *job, guint16 atqa, GError **error)
{
  guint8 uid[N_LEVELS * 3 + 1];

  for (guint level = 0; level < N_LEVELS; level++) {
    const TbArg *args = TB_ARGS (TB_NUM ("level", FIRST_LEVEL + 2 * level));
    g_autoptr (TbMessage) part = tb_hf_seek (job, "a-anticollision", args, error);
    g_autoptr (TbMessage) selected =
        part != NULL ? tb_hf_seek (job, "a-select", args, error) : NULL;

    if (selected == NULL)
      return NULL;
    guint8 sak = *tb_message_bytes (selected, "sak", NULL);
    gsize skip = sak & SAK_GOES_ON ? 1 : 0;

    memcpy (uid + level * 3, tb_message_bytes (part, "uid", NULL) + skip, 4 - skip);
    if (skip == 0)
      return new_image (uid, level * 3 + 4, atqa, sak);
  }
  tb_hf_fail_no_card (error);
  return NULL;
}

/* Where the reader itself takes a card with a 7-byte UID for a Classic 1K, that saves a cascade. */
static TbCardImage *
find_long_uid (TbJob *job, GError **error)
{
  g_autoptr (TbMessage) scan = tb_hf_seek (job, "scan", NULL, error);
  TbSighting seen;
  guint16 atqa;
  gsize size = 0;

  if (scan == NULL)
    return NULL;
  if (!tb_message_sighting (scan, &seen, NULL) || seen.type != TB_CARD_MFC_1K)
    return request (job, &atqa, error) ? cascade (job, atqa, error) : NULL;
  g_autoptr (TbMessage) found = tb_hf_seek (job, "a-find", NULL, error);
  const guint8 *uid = found != NULL ? tb_message_bytes (found, "uid", &size) : NULL;

  if (uid != NULL && size == seen.id_size && memcmp (uid, seen.id, size) == 0)
    return new_image (uid, size, ATQA_1K_LONG_UID, SAK_1K);
  if (uid != NULL)
    tb_hf_fail_no_card (error);
  return NULL;
}

TbCardImage *
tb_hf_type_a_find (TbJob *job, TbCardFamily family, GError **error)
{
  guint16 atqa;

  if (!request (job, &atqa, error))
    return NULL;
  if (atqa == ATQA_1K_LONG_UID && family != TB_FAMILY_NTAG)
    return find_long_uid (job, error);
  return cascade (job, atqa, error);
}

gboolean
tb_hf_type_a_select (TbHfField *field, GError **error)
{
  g_autoptr (GError) fault = NULL;
  g_autoptr (TbMessage) reply = tb_hf_seek (field->job, "a-find", NULL, &fault);
  gsize size = 0;

  if (tb_error_is (fault, TB_ERROR_NO_CARD)) {
    g_clear_error (&fault);
    if (tb_hf_power_cycle (field->job, &fault))
      reply = tb_hf_seek (field->job, "a-find", NULL, &fault);
  }
  if (tb_error_is (fault, TB_ERROR_NO_CARD))
    return tb_hf_fail_gone (field, error);
  if (reply == NULL) {
    g_propagate_error (error, g_steal_pointer (&fault));
    return FALSE;
  }
  const guint8 *uid = tb_message_bytes (reply, "uid", &size);

  return tb_hf_check_uid (field, uid, size, error);
}
