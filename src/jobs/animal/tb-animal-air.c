#include "jobs/animal/tb-animal-air.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#define READ_TRIES 3
#define READ_PAUSE_MS 30
#define CHIP_BLOCK 1

static const char *const mode_names[] = { "telegram", "data", "decimal" };

gboolean
tb_read_mode_parse (const char *text, TbReadMode *mode, GError **error)
{
  static const char *const numbers[] = { "1", "2", "0" };

  for (*mode = 0; *mode < G_N_ELEMENTS (mode_names); ++*mode)
    if (g_ascii_strcasecmp (text, mode_names[*mode]) == 0 || g_str_equal (text, numbers[*mode]))
      return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("“%s” is not a read mode. Choose decimal, telegram or data."), text);
}

gboolean
tb_animal_has_blocks (TbJob *job)
{
  return tb_job_get_protocol (job) == &tb_protocol_rw134;
}

gboolean
tb_animal_require_reader (TbJob *job, GError **error)
{
  return tb_animal_has_blocks (job) || tb_job_get_protocol (job) == &tb_protocol_animal134 ||
         tb_fail (error, TB_ERROR_UNSUPPORTED,
                  _ ("This reader cannot read animal tags. Connect an animal134 or an rw134."));
}

static TbMessage *
exchange (TbJob *job, const char *command, const TbArg *args, TbSendFlags flags, GError **error)
{
  return tb_job_go_on (job, error) ? tb_job_exchange_with (job, command, args, flags, error) : NULL;
}

static gboolean
fail_no_tag (GError **error)
{
  return tb_fail (error, TB_ERROR_NO_CARD, _ ("No tag answered. Hold one close to the reader."));
}

gboolean
tb_animal_ask (TbJob *job, TbReadMode mode, TbSendFlags flags, TbFdxb *tag, GError **error)
{
  gboolean has_modes = tb_animal_has_blocks (job);
  g_autoptr (TbMessage) reply =
      exchange (job, "read-id", has_modes ? TB_ARGS (TB_TEXT ("mode", mode_names[mode])) : NULL,
                flags | TB_SEND_NO_RETRY, error);
  GError *unsound = NULL;
  TbSighting sighting;

  if (reply == NULL)
    return FALSE;
  /* The rw134's document gives no status a meaning. */
  if (has_modes && reply->status != 0)
    return tb_fail (error, TB_ERROR_NO_CARD,
                    _ ("The reader gave no ID (status %02X). Hold a tag close to it."),
                    reply->status);
  if (!tb_message_check_status (reply, error))
    return FALSE;
  if (tb_message_sighting (reply, &sighting, &unsound)) {
    *tag = sighting.animal;
    return TRUE;
  }
  if (unsound == NULL)
    return fail_no_tag (error);
  g_propagate_error (error, unsound);
  return FALSE;
}

gboolean
tb_animal_is_silence (const GError *error)
{
  return tb_error_is (error, TB_ERROR_TIMEOUT) || tb_error_is (error, TB_ERROR_CHECKSUM);
}

gboolean
tb_animal_is_miss (const GError *error)
{
  return tb_animal_is_silence (error) || tb_error_is (error, TB_ERROR_NO_CARD) ||
         tb_error_is (error, TB_ERROR_VERIFY) || tb_error_is (error, TB_ERROR_REFUSED);
}

gboolean
tb_animal_read (TbJob *job, TbReadMode mode, TbFdxb *tag, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (!tb_animal_require_reader (job, error))
    return FALSE;
  for (guint tries = 1; !tb_animal_ask (job, mode, TB_SEND_DEFAULT, tag, &failure); tries++) {
    if (tb_error_is (failure, TB_ERROR_TIMEOUT) && tries == READ_TRIES &&
        tb_reader_get_info (tb_job_get_reader (job))->pushes)
      return fail_no_tag (error);
    if (tries == READ_TRIES || !tb_animal_is_miss (failure)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    g_clear_error (&failure);
    if (!tb_job_sleep (job, READ_PAUSE_MS, error))
      return FALSE;
  }
  return TRUE;
}

gboolean
tb_tag_access_init (TbTagAccess *access, const char *password, GError **error)
{
  *access = (TbTagAccess){ .has_password = password != NULL && *password != '\0' };
  return !access->has_password ||
         tb_hex_parse_exact (password, access->password, sizeof access->password, _ ("A password"),
                             error);
}

#define LOGIN(access)                                                                              \
  TB_NUM ("use-password", (access)->has_password), TB_BYTES ("password", (access)->password, 4)

static gboolean
check_reply (const TbMessage *reply, const TbTagAccess *access, GError **error)
{
  if (reply == NULL || reply->status == 0)
    return reply != NULL;
  if (access->has_password)
    return tb_fail (error, TB_ERROR_AUTH,
                    _ ("The reader refused (status %02X). Check the password, and that the tag is "
                       "close to the reader."),
                    reply->status);
  return tb_fail (error, TB_ERROR_REFUSED,
                  _ ("The reader refused (status %02X). The tag may be too far away, read-only, or "
                     "in need of a password."),
                  reply->status);
}

static gboolean
get_block_once (TbJob *job, const TbTagAccess *access, guint block, gboolean suffix, guint8 data[4],
                GError **error)
{
  g_autoptr (TbMessage) reply =
      exchange (job, "read-block",
                TB_ARGS (TB_NUM ("block", block), LOGIN (access),
                         TB_BYTES ("suffix", (const guint8 *) "\x01", suffix ? 1 : 0)),
                TB_SEND_NO_RETRY, error);
  const guint8 *given;

  if (!check_reply (reply, access, error))
    return FALSE;
  given = tb_message_bytes (reply, "data", NULL);
  if (given == NULL || !reply->fits)
    return tb_fail (error, TB_ERROR_CHECKSUM,
                    _ ("The reader did not give a whole block. Try again."));
  memcpy (data, given, 4);
  return TRUE;
}

/* The document gives the request in two forms. Without a password, the other is tried next; and
 * then once more the one whose reply was missed. */
gboolean
tb_animal_get_block (TbJob *job, TbTagAccess *access, guint block, guint8 data[4], GError **error)
{
  g_autoptr (GError) first = NULL;
  g_autoptr (GError) second = NULL;
  gboolean suffix = access->suffix;

  if (access->has_password)
    return get_block_once (job, access, block, suffix, data, error);
  if (get_block_once (job, access, block, suffix, data, &first))
    return TRUE;
  if (tb_animal_is_miss (first) && get_block_once (job, access, block, !suffix, data, &second)) {
    access->suffix = !suffix;
    return TRUE;
  }
  if (second != NULL && tb_animal_is_silence (first) && tb_animal_is_miss (second))
    return get_block_once (job, access, block, suffix, data, error);
  if (tb_animal_is_silence (second) && get_block_once (job, access, block, !suffix, data, NULL)) {
    access->suffix = !suffix;
    return TRUE;
  }
  g_propagate_error (error, second == NULL || tb_animal_is_miss (second)
                                ? g_steal_pointer (&first)
                                : g_steal_pointer (&second));
  return FALSE;
}

gboolean
tb_animal_put_block (TbJob *job, const TbTagAccess *access, guint block, const guint8 data[4],
                     GError **error)
{
  g_autoptr (TbMessage) reply = tb_job_exchange (
      job, "write-block",
      TB_ARGS (TB_NUM ("block", block), LOGIN (access), TB_BYTES ("data", data, 4)), error);

  return check_reply (reply, access, error);
}

gboolean
tb_animal_put_id (TbJob *job, const TbTagAccess *access, TbAnimalId id, GError **error)
{
  g_autoptr (TbMessage) reply = NULL;
  TbFdxb tag = tb_animal_id_to_tag (id);
  guint8 telegram[16];

  if (!tb_animal_has_blocks (job))
    return tb_job_do (job, "write-id",
                      TB_ARGS (TB_NUM ("country", tag.country), TB_NUM ("national", tag.national)),
                      error);
  tb_fdxb_to_telegram (&tag, telegram);
  reply = tb_job_exchange (job, "write-id",
                           TB_ARGS (LOGIN (access), TB_BYTES ("telegram", telegram, 16)), error);
  return check_reply (reply, access, error);
}

static gboolean
forgive_miss (GError *failure, GError **error)
{
  if (failure == NULL || tb_animal_is_miss (failure)) {
    g_clear_error (&failure);
    return TRUE;
  }
  g_propagate_error (error, failure);
  return FALSE;
}

/* An EM4305 gives its UID without a password. */
gboolean
tb_animal_get_chip (TbJob *job, TbTagAccess *access, gint64 *chip, GError **error)
{
  TbTagAccess open = { .suffix = access->suffix };
  GError *failure = NULL;
  guint8 uid[4];

  *chip = TB_CHIP_UNKNOWN;
  if (tb_animal_has_blocks (job) && tb_animal_get_block (job, &open, CHIP_BLOCK, uid, &failure))
    *chip = (gint64) tb_get_be (uid, sizeof uid);
  access->suffix = open.suffix;
  return forgive_miss (failure, error);
}

gboolean
tb_animal_chips_differ (gint64 a, gint64 b)
{
  return a != TB_CHIP_UNKNOWN && b != TB_CHIP_UNKNOWN && a != b;
}

gboolean
tb_animal_fail_changed (GError **error)
{
  return tb_fail (
      error, TB_ERROR_CARD_CHANGED,
      _ ("The tag did not read the same twice: it was moved or exchanged, or replies are "
         "being lost. Hold one tag still, and try again."));
}

gboolean
tb_animal_look (TbJob *job, TbTagAccess *access, TbTagLook *look, GError **error)
{
  GError *failure = NULL;

  *look = (TbTagLook){ .chip = TB_CHIP_UNKNOWN };
  look->heard = tb_animal_read (job, TB_READ_TELEGRAM, &look->tag, &failure);
  /* With a reader that does not answer, no tag could be told from another. */
  if (!tb_animal_has_blocks (job) && tb_animal_is_silence (failure)) {
    g_propagate_error (error, failure);
    return FALSE;
  }
  return forgive_miss (failure, error) && tb_animal_get_chip (job, access, &look->chip, error);
}

gboolean
tb_tag_look_is_empty (const TbTagLook *look)
{
  return !look->heard && look->chip == TB_CHIP_UNKNOWN;
}

gboolean
tb_tag_look_holds (const TbTagLook *look, TbAnimalId id)
{
  return look->heard && tb_animal_id_of (&look->tag) == id;
}

gboolean
tb_tag_look_agrees (const TbTagLook *before, const TbTagLook *now)
{
  if (now->heard)
    return tb_tag_look_holds (before, tb_animal_id_of (&now->tag)) &&
           !tb_animal_chips_differ (before->chip, now->chip);
  return before->chip == now->chip && (now->chip != TB_CHIP_UNKNOWN || !before->heard);
}
