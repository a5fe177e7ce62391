#include "jobs/uhf/tb-gen2-air.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/tb-scan.h"

/* On the UHF reader, any of several tags may answer each look. The LS68 refuses them itself. */
#define UHF_LOOKS 8
#define LS68_LOOKS 3
#define READING_LOOKS 1
#define MAX_MISSES 3
#define UHF_EPC_SIZE 12

static const struct {
  const TbProtocol *protocol; /* the one that can */
  const char *why_not;
} features[] = {
  [TB_GEN2_MANY_TAGS] = { &tb_protocol_uhf, N_ ("The LS68 reads one UHF tag at a time: with "
                                                "several in the field, it finds none.") },
  [TB_GEN2_STREAM] = { &tb_protocol_uhf, N_ ("The LS68 has no stream of UHF tag records. Ask it "
                                             "for one tag at a time.") },
  [TB_GEN2_INITIALISE] = { &tb_protocol_uhf, N_ ("The LS68 has no command that initialises a tag. "
                                                 "Write the EPC instead.") },
  [TB_GEN2_PERMANENT_LOCK] = { &tb_protocol_ls68, N_ ("The UHF reader has no permanent lock. Use "
                                                      "a lock by password, or an LS68.") },
  [TB_GEN2_PASSWORD_ON_ACCESS] = { &tb_protocol_ls68,
                                   N_ ("The UHF reader cannot give a password when it reads or "
                                       "writes. Unlock a locked bank first.") },
  [TB_GEN2_ANY_EPC_LENGTH] = { &tb_protocol_ls68,
                               N_ ("The UHF reader writes only words 2 to 7 of the EPC bank: no "
                                   "PC, and only EPCs of 96 bits. Use an LS68 for others.") },
};

const char *
tb_gen2_why_not (const TbProtocol *protocol, TbGen2Feature feature)
{
  return protocol == features[feature].protocol ? NULL : _ (features[feature].why_not);
}

gboolean
tb_gen2_is_reader (const TbProtocol *protocol)
{
  return protocol == &tb_protocol_ls68 || protocol == &tb_protocol_uhf;
}

static gboolean
require_reader (const TbProtocol *protocol, GError **error)
{
  return tb_gen2_is_reader (protocol) ||
         tb_fail (error, TB_ERROR_UNSUPPORTED,
                  _ ("This reader cannot read UHF tags. Use an LS68 or the UHF reader."));
}

gboolean
tb_gen2_require (const TbProtocol *protocol, TbGen2Feature feature, GError **error)
{
  const char *why_not = tb_gen2_why_not (protocol, feature);

  return require_reader (protocol, error) &&
         (why_not == NULL || tb_fail (error, TB_ERROR_UNSUPPORTED, "%s", why_not));
}

static gboolean
fail_no_tag (TbJob *job, GError **error)
{
  return tb_fail (error, TB_ERROR_NO_CARD, "%s",
                  tb_air_is_ls68 (job)
                      ? _ ("No tag answered, or more than one did: the LS68 cannot tell which. "
                           "Hold exactly one tag near the antenna.")
                      : _ ("No tag answered. Hold one tag near the antenna."));
}

gboolean
tb_gen2_identify (TbJob *job, TbSighting *sighting, GError **error)
{
  g_autoptr (TbMessage) reply = NULL;
  g_autoptr (GError) refusal = NULL;

  if (!require_reader (tb_job_get_protocol (job), error) || !tb_scan_take_control (job, error))
    return FALSE;
  reply = tb_job_exchange (job, tb_air_is_ls68 (job) ? "uhf-epc" : "identify", NULL, error);
  if (reply == NULL)
    return FALSE;
  if (!tb_message_check_status (reply, &refusal) && !tb_error_is (refusal, TB_ERROR_NO_CARD)) {
    g_propagate_error (error, g_steal_pointer (&refusal));
    return FALSE;
  }
  if (refusal != NULL || !tb_message_sighting (reply, sighting, NULL))
    return fail_no_tag (job, error);
  sighting->time = g_get_real_time ();
  return TRUE;
}

/* A tag can miss a look, so only several misses mean that there is none. */
static gboolean
see_epc (TbJob *job, TbEpc *epc, guint *misses, GError **error)
{
  for (;;) {
    GError *failure = NULL;
    TbSighting seen;

    if (tb_gen2_identify (job, &seen, &failure)) {
      *epc = tb_epc_make (seen.id, seen.id_size);
      return TRUE;
    }
    if (!tb_error_is (failure, TB_ERROR_NO_CARD) || ++*misses >= MAX_MISSES) {
      g_propagate_error (error, failure);
      return FALSE;
    }
    g_error_free (failure);
  }
}

/* As much of the TID as there is, up to the end of the usual serial number. */
static gboolean
learn_tid (TbJob *job, TbGen2Tag *tag, GError **error)
{
  for (tag->tid_size = sizeof tag->tid; tag->tid_size > 0; tag->tid_size -= 4) {
    GError *failure = NULL;
    TbAir result =
        tb_air_read (job, (TbWords){ TB_BANK_TID, 0, tag->tid_size / 2 }, 0, tag->tid, &failure);

    if (result == TB_AIR_DONE)
      break;
    if (result == TB_AIR_FAILED) {
      g_propagate_error (error, failure);
      return FALSE;
    }
    g_error_free (failure);
  }
  return TRUE;
}

/* One look, and whether it shows `tag`. `seen` gets the EPC. */
static gboolean
look (TbJob *job, const TbGen2Tag *tag, TbEpc *seen, gboolean *same_tid, guint *misses,
      GError **error)
{
  TbGen2Tag other = { 0 };
  TbAir result = TB_AIR_DONE;

  if (!see_epc (job, seen, misses, error))
    return FALSE;
  if (tag->tid_size > 0)
    result = tb_air_read (job, (TbWords){ TB_BANK_TID, 0, tag->tid_size / 2 }, 0, other.tid, error);
  if (tb_air_is_refusal (result)) {
    /* Either it missed the read, or it has gone, or this is a tag with a shorter TID. */
    g_clear_error (error);
    if (!see_epc (job, seen, misses, error) || !learn_tid (job, &other, error))
      return FALSE;
  }
  *same_tid = memcmp (other.tid, tag->tid, tag->tid_size) == 0;
  return result != TB_AIR_FAILED;
}

static gboolean
fail_changed (GError **error, const TbGen2Tag *tag)
{
  g_autofree char *epc = tb_hex (tag->epc.bytes, tag->epc.size);

  return tb_fail (error, TB_ERROR_CARD_CHANGED,
                  _ ("Another tag answers in place of %s. Present that one alone, or read the new "
                     "one first."),
                  epc);
}

static gboolean
fail_many (GError **error)
{
  return tb_fail (error, TB_ERROR_MANY_CARDS,
                  _ ("More than one tag answers, and a command would hit any of them. Take away "
                     "all but one."));
}

gboolean
tb_gen2_check_same (TbJob *job, const TbGen2Tag *tag, GError **error)
{
  gboolean same_tid;
  guint misses = 0;
  TbEpc seen;

  return look (job, tag, &seen, &same_tid, &misses, error) &&
         ((same_tid && tb_epc_equal (&seen, &tag->epc)) || fail_changed (error, tag));
}

gboolean
tb_gen2_follow (TbJob *job, TbGen2Tag *tag, GError **error)
{
  gboolean same_tid;
  guint misses = 0;
  TbEpc seen;

  if (!look (job, tag, &seen, &same_tid, &misses, error))
    return FALSE;
  if (!same_tid)
    return fail_changed (error, tag);
  tag->epc = seen;
  return TRUE;
}

static gboolean
look_repeatedly (TbJob *job, TbGen2Tag *found, guint looks, GError **error)
{
  guint misses = 0;

  if (!see_epc (job, &found->epc, &misses, error))
    return FALSE;
  /* Records from before that reply may be of tags that have gone. */
  tb_reader_drop_reports (tb_job_get_reader (job));
  if (!learn_tid (job, found, error))
    return FALSE;
  for (guint i = 0; i < looks; i++) {
    gboolean same_tid;
    TbEpc seen;

    if (!look (job, found, &seen, &same_tid, &misses, error))
      return FALSE;
    if (!same_tid || !tb_epc_equal (&seen, &found->epc))
      return fail_many (error);
  }
  found->known = TRUE;
  return TRUE;
}

typedef struct {
  const TbEpc *epc;
  gboolean others;
} Crowd;

static void
compare_record (const TbSighting *record, gpointer user_data)
{
  Crowd *crowd = user_data;

  if (memcmp (record->id, crowd->epc->bytes, UHF_EPC_SIZE) != 0)
    crowd->others = TRUE;
}

/* A weaker tag may never win a single look, and yet show in a multi-tag round or in the stream. A
 * round that fails proves nothing either way. */
static gboolean
check_records (TbJob *job, const TbGen2Tag *found, GError **error)
{
  Crowd crowd = { .epc = &found->epc };
  gboolean multi_tag;
  TbSighting record;

  if (!tb_air_is_multi_tag (job, &multi_tag, error))
    return FALSE;
  if (multi_tag)
    tb_air_fetch (job, compare_record, &crowd, NULL);
  while (tb_reader_take_report (tb_job_get_reader (job), &record))
    compare_record (&record, &crowd);
  return !crowd.others || fail_many (error);
}

static gboolean
adopt (TbGen2Tag *tag, const TbGen2Tag *found, GError **error)
{
  if (tag->known && (!tb_epc_equal (&tag->epc, &found->epc) ||
                     memcmp (tag->tid, found->tid, MIN (tag->tid_size, found->tid_size)) != 0))
    return fail_changed (error, tag);
  if (!tag->known || found->tid_size > tag->tid_size)
    *tag = *found;
  return TRUE;
}

gboolean
tb_gen2_find_alone (TbJob *job, TbGen2Tag *tag, GError **error)
{
  TbGen2Tag found = { 0 };

  return look_repeatedly (job, &found, tb_air_is_ls68 (job) ? LS68_LOOKS : UHF_LOOKS, error) &&
         (tb_air_is_ls68 (job) || check_records (job, &found, error)) && adopt (tag, &found, error);
}

gboolean
tb_gen2_find_for_reading (TbJob *job, TbGen2Tag *tag, GError **error)
{
  TbGen2Tag found = { 0 };

  if (!tb_air_is_ls68 (job))
    return tb_gen2_find_alone (job, tag, error);
  return look_repeatedly (job, &found, READING_LOOKS, error) && adopt (tag, &found, error);
}

static GBytes *
ask_tid_by_epc (TbJob *job, const TbEpc *epc, GError **error)
{
  g_autoptr (TbMessage) reply = NULL;
  const guint8 *tid;
  gsize size = 0;

  if (epc->size != UHF_EPC_SIZE) {
    tb_fail (error, TB_ERROR_UNSUPPORTED,
             _ ("The UHF reader picks a tag only by an EPC of 24 hex digits."));
    return NULL;
  }
  reply = tb_job_call (job, "tid-by-epc", TB_ARGS (TB_BYTES ("epc", epc->bytes, epc->size)), error);
  if (reply == NULL)
    return NULL;
  tid = tb_message_bytes (reply, "tid", &size);
  return g_bytes_new (tid, size);
}

GBytes *
tb_gen2_read_tid_of (TbJob *job, const TbEpc *epc, GError **error)
{
  TbGen2Tag tag = { .known = TRUE, .epc = *epc };

  if (tb_job_get_protocol (job) == &tb_protocol_uhf)
    return ask_tid_by_epc (job, epc, error);
  if (!tb_gen2_find_for_reading (job, &tag, error))
    return NULL;
  if (tag.tid_size == 0) {
    tb_fail (error, TB_ERROR_REFUSED,
             _ ("The tag did not give its TID. Bring it nearer to the antenna."));
    return NULL;
  }
  return g_bytes_new (tag.tid, tag.tid_size);
}
