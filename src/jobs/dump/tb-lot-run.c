#include "jobs/dump/tb-lot-run.h"

#include "card/hf/tb-ntag.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/dump/tb-consent.h"
#include "jobs/hf/tb-hf-ntag.h"
#include "jobs/tb-scan.h"
#include "store/dump/tb-backups.h"

#define POLL_MS 100
#define LOOKS_UNTIL_GONE 3
#define SERIAL_TID_SIZE 12 /* a shorter TID may name only the chip */
#define READS_MEMORY                                                                               \
  (TB_CHECK_BIT (TB_CHECK_SIGNATURE) | TB_CHECK_BIT (TB_CHECK_FACTORY) |                           \
   TB_CHECK_BIT (TB_CHECK_REFERENCE) | TB_CHECK_BIT (TB_CHECK_MEMORY))

typedef struct {
  const TbLotSpec *spec;
  TbJob *outer;
  TbJob *job; /* within `outer`, so that the first card’s yes holds for the rest */
  TbLot *lot;
  TbCardImage *reference, *image;
  TbRestoreFlags image_flags;
  TbKeys *keys;
  TbSighting seen;  /* the card under test, or the last one */
  gboolean resting; /* it has been tested, and has not left the field */
} Run;

static void
run_clear (Run *run)
{
  g_clear_pointer (&run->lot, tb_lot_free);
  tb_card_image_free (run->reference);
  tb_card_image_free (run->image);
  g_clear_pointer (&run->keys, tb_keys_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Run, run_clear)

static gboolean
chosen (const Run *run, TbLotCheck check)
{
  return (run->spec->checks & TB_CHECK_BIT (check)) != 0;
}

static gboolean
load_spec (Run *run, GError **error)
{
  const TbLotSpec *spec = run->spec;
  TbDumpSource source;

  if (spec->checks == 0 && spec->image == NULL)
    return tb_fail (error, TB_ERROR_INVALID, _ ("Choose at least one check."));
  if (chosen (run, TB_CHECK_READS) && spec->reads_needed > spec->reads)
    return tb_fail (error, TB_ERROR_INVALID, _ ("No card can give %u good reads out of %u."),
                    spec->reads_needed, spec->reads);
  if (chosen (run, TB_CHECK_REFERENCE)) {
    run->reference = tb_dump_load (spec->reference, NULL, error);
    if (run->reference == NULL)
      return FALSE;
  }
  if (spec->image != NULL) {
    run->image = tb_dump_load (spec->image, &source, error);
    if (run->image == NULL || !tb_restore_check (run->image, spec->image_flags, error))
      return FALSE;
    run->image_flags = spec->image_flags | tb_restore_flags_for (source.format);
  }
  run->keys = tb_keys_with_image (spec->keys, run->reference);
  return TRUE;
}

gboolean
tb_lot_check_spec (const TbLotSpec *spec, GError **error)
{
  g_auto (Run) run = { .spec = spec };

  return load_spec (&run, error);
}

/* Presence */

static gboolean
ends_the_run (const Run *run, const GError *failure)
{
  return tb_error_is_cancelled (failure) || tb_error_is (failure, TB_ERROR_UNCONFIRMED) ||
         tb_error_is (failure, TB_ERROR_STORAGE) ||
         tb_reader_get_lost (tb_job_get_reader (run->job)) != NULL;
}

/* FALSE only where the reader has failed. With no card, `seen` has an ID of no bytes. */
static gboolean
look (Run *run, TbSighting *seen, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (tb_scan_once (run->job, seen, &failure))
    return TRUE;
  seen->id_size = 0;
  if (!ends_the_run (run, failure) && tb_error_exit_code (failure) == 1)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
await_next_card (Run *run, GError **error)
{
  gint64 since = tb_job_now_ms (run->job), patience = run->spec->patience_ms;

  for (guint misses = 0; patience == 0 || tb_job_now_ms (run->job) - since < patience;) {
    TbSighting seen;

    if (!look (run, &seen, error))
      return FALSE;
    if (seen.id_size > 0 && !(run->resting && tb_sighting_same (&seen, &run->seen))) {
      run->seen = seen;
      return TRUE;
    }
    misses = seen.id_size > 0 ? 0 : misses + 1;
    run->resting &= misses < LOOKS_UNTIL_GONE;
    if (!tb_job_sleep (run->job, POLL_MS, error))
      return FALSE;
  }
  return tb_fail (error, TB_ERROR_NO_CARD, _ ("No further card was presented in time."));
}

static gboolean
is_still_there (Run *run)
{
  TbSighting seen;

  for (guint i = 0; i < LOOKS_UNTIL_GONE && look (run, &seen, NULL); i++)
    if (seen.id_size > 0)
      return tb_sighting_same (&seen, &run->seen);
  return FALSE;
}

/* Writing, and putting back */

static void
set_text (char **field, const char *text)
{
  g_free (*field);
  *field = g_strdup (text);
}

/* The lot names the backup before the first write, so that not even a power cut loses it. */
static gboolean
keep_original (Run *run, TbLotResult *result, const TbCardImage *card, GError **error)
{
  if (result->backup != NULL)
    return TRUE;
  result->backup = tb_backup_save (card, TB_BACKUP_LOT, error);
  set_text (&result->reason, _ ("The test was cut short."));
  return result->backup != NULL && tb_lot_save (run->lot, result, error);
}

/* The file goes once the saved result no longer names it. */
static gboolean
drop_original (Run *run, TbLotResult *result, GError **error)
{
  g_autofree char *backup = g_steal_pointer (&result->backup);

  if (backup == NULL)
    return TRUE;
  if (!tb_lot_save (run->lot, result, error))
    return FALSE;
  tb_backup_remove (backup);
  return TRUE;
}

/* Writes to the card that was read as `card`, and to no other. With `result`, it is backed up. */
static gboolean
write_image (Run *run, TbLotResult *result, const TbCardImage *card, const TbCardImage *image,
             TbRestoreFlags flags, GError **error)
{
  g_autoptr (TbKeys) keys = tb_keys_with_image (run->keys, run->image);
  g_autoptr (TbRestore) restore = tb_restore_prepare (run->job, keys, image, flags, error);

  if (restore == NULL || !tb_image_check_same_card (restore->card->image, card, error))
    return FALSE;
  if (result != NULL && tb_restore_has_work (restore) &&
      !keep_original (run, result, restore->card->image, error))
    return FALSE;

  gboolean done = tb_restore_write (run->job, restore, error);

  if (card->type == TB_CARD_GEN2)
    run->seen =
        tb_sighting_make (card->type, restore->card->tag.epc.bytes, restore->card->tag.epc.size);
  return done;
}

static gboolean
put_back (Run *run, TbLotResult *result, GError **error)
{
  g_autoptr (TbJobHold) hold = tb_job_hold (run->job);
  g_autoptr (TbCardImage) original = tb_dump_load (result->backup, NULL, error);

  tb_job_progress (run->job, 0, 0, _ ("Putting the card’s original data back…"));
  return original != NULL &&
         write_image (run, NULL, original, original, TB_RESTORE_ZERO_KEYS, error) &&
         drop_original (run, result, error);
}

static gboolean
test_memory (Run *run, TbLotResult *result, const TbCardImage *card, GError **error)
{
  g_autoptr (TbCardImage) pattern = tb_lot_test_pattern (card, error);

  return pattern != NULL && write_image (run, result, card, pattern, TB_RESTORE_DEFAULT, error) &&
         put_back (run, result, error);
}

/* The checks */

static gboolean
check_reads (Run *run, GError **error)
{
  guint good = 0;

  for (guint i = 0; i < run->spec->reads; i++) {
    TbSighting seen;

    tb_job_progress (run->job, i, run->spec->reads, NULL);
    if (!look (run, &seen, error))
      return FALSE;
    good += seen.id_size > 0 && tb_sighting_same (&seen, &run->seen);
  }
  return good >= run->spec->reads_needed ||
         tb_fail (error, TB_ERROR_VERIFY, _ ("Good reads: %u of %u, where %u are needed."), good,
                  run->spec->reads, run->spec->reads_needed);
}

/* An NTAG that guards nothing may still have a password. It is not tried where tries count. */
static gboolean
check_factory (Run *run, const TbCardImage *card, GError **error)
{
  static const guint8 factory[TB_PASSWORD_SIZE] = { 0xFF, 0xFF, 0xFF, 0xFF };
  guint8 pack[2];

  if (!tb_lot_check_factory (card, error))
    return FALSE;
  if (tb_card_info (card->type)->family != TB_FAMILY_NTAG || tb_ntag_layout (card).password == 0)
    return TRUE;
  if (tb_ntag_guard (card).limit > 0)
    return tb_fail (error, TB_ERROR_VERIFY, _ ("The card is guarded by a password."));
  return tb_ntag_authenticate (run->job, card, factory, pack, error);
}

static TbAnyCard *
read_card (Run *run, GError **error)
{
  g_autoptr (TbKeys) keys = tb_keys_copy (run->keys);

  if (chosen (run, TB_CHECK_FACTORY))
    tb_keys_add (keys, &tb_key_factory);

  g_autoptr (TbAnyCard) card =
      tb_any_card_read (run->job, tb_card_info (run->seen.type)->family, keys, NULL, error);

  if (card == NULL)
    return NULL;

  /* The UHF reader cuts a long EPC short. */
  gsize size = MIN (run->seen.id_size, card->image->uid_size);

  if (memcmp (card->image->uid, run->seen.id, size) == 0)
    return g_steal_pointer (&card);
  tb_fail (error, TB_ERROR_CARD_CHANGED,
           _ ("Another card is on the reader now. Put the first one back."));
  return NULL;
}

static gboolean
check_memory (Run *run, TbLotResult *result, GError **error)
{
  if (!tb_hf_can_read (run->seen.type) && run->seen.type != TB_CARD_GEN2)
    return tb_fail (error, TB_ERROR_VERIFY, _ ("The memory of this card (%s) cannot be read."),
                    tb_card_type_name (run->seen.type));

  g_autoptr (TbAnyCard) card = read_card (run, error);
  const TbCardImage *image = card != NULL ? card->image : NULL;

  return image != NULL &&
         (!chosen (run, TB_CHECK_SIGNATURE) || tb_lot_check_signature (image, error)) &&
         (!chosen (run, TB_CHECK_FACTORY) || check_factory (run, image, error)) &&
         (!chosen (run, TB_CHECK_REFERENCE) ||
          tb_lot_check_reference (image, run->reference, error)) &&
         (!chosen (run, TB_CHECK_MEMORY) || test_memory (run, result, image, error)) &&
         (run->image == NULL ||
          write_image (run, result, image, run->image, run->image_flags, error));
}

/* `twin` is the number of an earlier card with this UID, or 0. */
static gboolean
check_card (Run *run, TbLotResult *result, guint twin, GError **error)
{
  if (chosen (run, TB_CHECK_TYPE) && !tb_lot_check_type (run->seen.type, run->spec->type, error))
    return FALSE;
  if (chosen (run, TB_CHECK_UNIQUE) && twin > 0)
    return tb_fail (error, TB_ERROR_VERIFY, _ ("Card %u of this lot has the same UID."), twin);
  if (chosen (run, TB_CHECK_READS) && !check_reads (run, error))
    return FALSE;
  return (!(run->spec->checks & READS_MEMORY) && run->image == NULL) ||
         check_memory (run, result, error);
}

/* One card */

/* New Gen2 tags often share an EPC, and writing changes it, so a serialised TID goes first. */
static char *
identify (Run *run)
{
  TbGen2Tag tag = { 0 };

  if (run->seen.type == TB_CARD_FDXB)
    return tb_fdxb_to_string (&run->seen.animal);
  if (run->seen.type == TB_CARD_GEN2 && tb_gen2_find_alone (run->job, &tag, NULL) &&
      tag.tid_size >= SERIAL_TID_SIZE)
    return tb_hex (tag.tid, tag.tid_size);
  return tb_hex (run->seen.id, run->seen.id_size);
}

static TbLotResult *
begin_result (Run *run, guint *twin, GError **error)
{
  g_autoptr (TbLotResult) result = g_new0 (TbLotResult, 1);

  result->time = g_get_real_time ();
  result->outcome = TB_LOT_INCOMPLETE;
  result->type = g_strdup (tb_dump_type_word (run->seen.type));
  result->uid = identify (run);
  result->checks = tb_lot_checks_text (run->spec->checks);

  g_autoptr (GPtrArray) earlier = tb_lot_list (run->lot, result->uid, error);

  for (guint i = 0; earlier != NULL && i < earlier->len; i++) {
    const TbLotResult *other = earlier->pdata[i];

    if (other->outcome == TB_LOT_INCOMPLETE) {
      result->number = other->number;
      set_text (&result->backup, other->backup);
    } else if (*twin == 0) {
      *twin = other->number;
    }
  }
  if (result->backup != NULL && !g_file_test (result->backup, G_FILE_TEST_EXISTS))
    g_clear_pointer (&result->backup, g_free);
  return earlier != NULL ? g_steal_pointer (&result) : NULL;
}

/* A failure is the card's own only where the card is still there, and the line did not fail. */
static void
judge_failure (Run *run, TbLotResult *result, const GError *failure)
{
  gboolean stopped = ends_the_run (run, failure);
  gboolean gone = !stopped && !is_still_there (run);
  gboolean unsure = tb_error_exit_code (failure) > 2 || tb_error_is (failure, TB_ERROR_NO_CARD) ||
                    tb_error_is (failure, TB_ERROR_CARD_CHANGED) ||
                    tb_error_is (failure, TB_ERROR_MANY_CARDS);

  set_text (&result->reason, failure->message);
  if (gone)
    set_text (&result->reason, _ ("The card left before its test was over."));
  else if (tb_error_is_cancelled (failure))
    set_text (&result->reason, _ ("The test was cut short."));
  if (result->backup != NULL && !gone)
    put_back (run, result, NULL);
  if (!stopped && !gone && !unsure)
    result->outcome = TB_LOT_FAIL;
  run->resting = !gone;
}

static gboolean
test_card (Run *run, guint *finished, GError **error)
{
  guint twin = 0;
  g_autoptr (TbLotResult) result = begin_result (run, &twin, error);
  g_autoptr (GError) failure = NULL;

  if (result == NULL)
    return FALSE;
  if (run->spec->begun != NULL)
    run->spec->begun (run->outer, result, run->spec->user_data);
  if ((result->backup == NULL || put_back (run, result, &failure)) &&
      check_card (run, result, twin, &failure)) {
    result->outcome = TB_LOT_PASS;
    set_text (&result->reason, "");
    run->resting = TRUE;
  } else {
    judge_failure (run, result, failure);
  }
  if (!(failure == NULL && result->backup != NULL ? drop_original (run, result, error)
                                                  : tb_lot_save (run->lot, result, error)))
    return FALSE;
  tb_job_progress (run->job, 0, 0, _ ("Waiting for the next card"));
  run->spec->report (run->outer, result, run->spec->user_data);
  *finished += result->outcome != TB_LOT_INCOMPLETE;
  if (failure == NULL || !ends_the_run (run, failure))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

gboolean
tb_lot_run (TbJob *job, const TbLotSpec *spec, GError **error)
{
  g_autoptr (TbConsent) consent = tb_consent_new (job);
  g_auto (Run) run = { .spec = spec, .outer = job, .job = tb_consent_get_job (consent) };

  if (!load_spec (&run, error))
    return FALSE;
  run.lot = tb_lot_open (spec->path, TRUE, error);
  if (run.lot == NULL)
    return FALSE;
  for (guint finished = 0; spec->count == 0 || finished < spec->count;)
    if (!await_next_card (&run, error) || !test_card (&run, &finished, error))
      return FALSE;
  return TRUE;
}
