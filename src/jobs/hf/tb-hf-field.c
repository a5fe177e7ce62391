/* Finding a card, and holding on to that one. */
#include "jobs/hf/tb-hf-field.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/tb-scan.h"

static const TbHfDriver *
driver_of (TbCardType type)
{
  switch (tb_card_info (type)->family) {
  case TB_FAMILY_CLASSIC:
    return &tb_hf_classic_driver;
  case TB_FAMILY_NTAG:
    return &tb_hf_ntag_driver;
  case TB_FAMILY_ICODE:
    return &tb_hf_icode_driver;
  case TB_FAMILY_SRI:
    return &tb_hf_sri_driver;
  default:
    return NULL;
  }
}

static const char *
family_name (TbCardFamily family)
{
  static const char *const names[TB_FAMILY_GEN2 + 1] = {
    [TB_FAMILY_CLASSIC] = "MIFARE Classic",
    [TB_FAMILY_NTAG] = "NTAG, Ultralight",
    [TB_FAMILY_ICODE] = "ICODE2",
    [TB_FAMILY_SRI] = "SRI512",
  };

  return names[family] != NULL ? names[family] : _ ("CPU card");
}

gboolean
tb_hf_can_read (TbCardType type)
{
  return driver_of (type) != NULL;
}

gboolean
tb_hf_begin (TbJob *job, GError **error)
{
  if (tb_job_get_protocol (job) != &tb_protocol_ls68)
    return tb_fail (error, TB_ERROR_UNSUPPORTED,
                    _ ("This reader cannot work with 13.56 MHz cards; connect an LS68."));
  return tb_scan_take_control (job, error);
}

gboolean
tb_hf_power_cycle (TbJob *job, GError **error)
{
  return tb_job_do (job, "antennas-off", NULL, error);
}

gboolean
tb_hf_fail_no_card (GError **error)
{
  return tb_fail (error, TB_ERROR_NO_CARD,
                  _ ("No card answers; hold one 1 to 3 cm above the antenna."));
}

TbMessage *
tb_hf_seek (TbJob *job, const char *command, const TbArg *args, GError **error)
{
  g_autoptr (TbMessage) reply = tb_job_exchange (job, command, args, error);

  if (reply == NULL || reply->status == 0)
    return g_steal_pointer (&reply);
  if (reply->status == TB_HF_COLLISION)
    tb_fail (error, TB_ERROR_MANY_CARDS, _ ("Several cards answer; leave one on the reader."));
  else
    tb_hf_fail_no_card (error);
  return NULL;
}

gboolean
tb_hf_check_uid (const TbHfField *field, const guint8 *uid, gsize size, GError **error)
{
  if (size == field->image->uid_size && memcmp (uid, field->image->uid, size) == 0)
    return TRUE;
  g_autofree char *found = tb_hex_spaced (uid, size);
  g_autofree char *own = tb_hex_spaced (field->image->uid, field->image->uid_size);

  return tb_fail (error, TB_ERROR_CARD_CHANGED,
                  _ ("Another card (%s) is on the reader, and was left alone; put %s back."), found,
                  own);
}

gboolean
tb_hf_fail_gone (TbHfField *field, GError **error)
{
  g_autofree char *uid = tb_hex_spaced (field->image->uid, field->image->uid_size);
  TbSighting seen;

  if (tb_scan_once (field->job, &seen, NULL) &&
      !tb_hf_check_uid (field, seen.id, seen.id_size, error))
    return FALSE;
  return tb_job_go_on (field->job, error) &&
         tb_fail (error, TB_ERROR_NO_CARD,
                  _ ("The card %s was removed, or no longer answers; put it back on the reader."),
                  uid);
}

static TbCardImage *
find_family (TbJob *job, TbCardFamily family, GError **error)
{
  if (family == TB_FAMILY_ICODE)
    return tb_hf_icode_find (job, error);
  if (family == TB_FAMILY_SRI)
    return tb_hf_sri_find (job, error);
  return tb_hf_type_a_find (job, family, error);
}

static TbCardImage *
find_by_scan (TbJob *job, GError **error)
{
  TbSighting seen;

  if (!tb_scan_once (job, &seen, error))
    return NULL;
  if (tb_hf_can_read (seen.type))
    return find_family (job, tb_card_info (seen.type)->family, error);
  TbCardImage *image = tb_card_image_new (seen.type, 0);

  tb_card_image_set_uid (image, seen.id, seen.id_size);
  return image;
}

/* A card of `family` if there is one; else any. */
static TbCardImage *
find_any (TbJob *job, TbCardFamily family, GError **error)
{
  g_autoptr (GError) fault = NULL;
  TbCardImage *image = find_family (job, family, &fault);

  if (tb_error_is (fault, TB_ERROR_NO_CARD)) {
    g_clear_error (&fault);
    if (tb_hf_power_cycle (job, &fault))
      image = find_family (job, family, &fault);
  }
  if (tb_error_is (fault, TB_ERROR_NO_CARD))
    return find_by_scan (job, error);
  if (image == NULL)
    g_propagate_error (error, g_steal_pointer (&fault));
  return image;
}

static gboolean
find_new (TbHfField *field, TbCardFamily family, GError **error)
{
  if (family == TB_FAMILY_OTHER && tb_job_get_protocol (field->job) != &tb_protocol_ls68)
    field->image = find_by_scan (field->job, error);
  else if (tb_hf_begin (field->job, error))
    field->image = find_any (field->job, family, error);
  if (field->image == NULL)
    return FALSE;
  field->driver = driver_of (field->image->type);
  field->selected = TRUE;
  return field->driver != &tb_hf_ntag_driver || tb_hf_ntag_identify (field, error);
}

static gboolean
find_known (TbHfField *field, GError **error)
{
  field->image = tb_hf_blank (field->card);
  field->driver = driver_of (field->card->type);
  return field->driver == NULL || (tb_hf_begin (field->job, error) && tb_hf_ready (field, error));
}

TbHfField *
tb_hf_field_find (TbJob *job, TbCardFamily family, const TbKeys *keys, const TbCardImage *card,
                  GError **error)
{
  g_autoptr (TbHfField) field = g_new0 (TbHfField, 1);

  field->job = job;
  field->card = card;
  field->keys = tb_keys_copy (keys);
  if (field->keys->list->len == 0)
    tb_keys_add (field->keys, &tb_key_factory);
  if (!(card != NULL ? find_known (field, error) : find_new (field, family, error)))
    return NULL;
  if (family != TB_FAMILY_OTHER && tb_card_info (field->image->type)->family != family) {
    tb_fail (error, TB_ERROR_UNSUPPORTED,
             _ ("The card on the reader (%s) is of the wrong kind; this is for %s."),
             tb_card_type_name (field->image->type), family_name (family));
    return NULL;
  }
  field->faults = g_new0 (GError *, field->image->n_blocks + 1);
  field->renewed = g_malloc0 (field->image->n_blocks + 1);
  return g_steal_pointer (&field);
}

TbHfField *
tb_hf_field_open (TbJob *job, TbCardFamily family, const TbKeys *keys, const TbCardImage *card,
                  GError **error)
{
  g_autoptr (TbHfField) field = tb_hf_field_find (job, family, keys, card, error);

  if (field == NULL || field->driver != NULL)
    return g_steal_pointer (&field);
  tb_fail (error, TB_ERROR_UNSUPPORTED,
           _ ("This card (%s) is not read in blocks; use a Classic, NTAG, ICODE2 or SRI512."),
           tb_card_type_name (field->image->type));
  return NULL;
}

void
tb_hf_field_free (TbHfField *field)
{
  for (guint i = 0; field->faults != NULL && i < field->image->n_blocks; i++)
    g_clear_error (&field->faults[i]);
  g_free (field->faults);
  g_free (field->renewed);
  g_clear_pointer (&field->image, tb_card_image_free);
  tb_keys_free (field->keys);
  g_free (field);
}

TbCardImage *
tb_hf_find (TbJob *job, TbCardFamily family, GError **error)
{
  g_autoptr (TbHfField) field = tb_hf_field_find (job, family, NULL, NULL, error);

  return field != NULL ? tb_hf_blank (field->image) : NULL;
}

gboolean
tb_hf_ready (TbHfField *field, GError **error)
{
  if (!field->selected) {
    field->classic.open = TB_KEY_NONE;
    field->selected = field->driver->select (field, error);
  }
  return field->selected;
}

TbMessage *
tb_hf_exchange (TbHfField *field, const char *command, const TbArg *args, GError **error)
{
  TbMessage *reply = tb_job_exchange (field->job, command, args, error);

  if (reply != NULL && reply->status != 0)
    field->selected = FALSE;
  return reply;
}

TbMessage *
tb_hf_fetch (TbHfField *field, const char *command, const TbArg *args, GError **error)
{
  g_autoptr (TbMessage) reply = NULL;

  for (guint refusals = 0; tb_hf_ready (field, error); refusals++) {
    if (refusals == 2)
      return g_steal_pointer (&reply);
    g_clear_pointer (&reply, tb_message_free);
    reply = tb_hf_exchange (field, command, args, error);
    if (reply == NULL || reply->status == 0)
      return g_steal_pointer (&reply);
  }
  return NULL;
}

TbCardImage *
tb_hf_blank (const TbCardImage *card)
{
  TbCardImage *image = tb_card_image_copy (card);

  if (image->n_blocks > 0)
    tb_card_image_forget (image, 0, 0, (gsize) image->n_blocks * image->block_size);
  return image;
}
