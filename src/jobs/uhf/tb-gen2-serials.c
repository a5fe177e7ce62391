#include "jobs/uhf/tb-gen2-serials.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-air.h"
#include "jobs/uhf/tb-gen2-inventory.h"
#include "jobs/uhf/tb-gen2-memory.h"
#include "store/uhf/tb-serial-ledger.h"

#define LOOKS_UNTIL_GONE 3

/* One reading of a TID may be shorter than another. */
static gboolean
is_same_tid (const char *a, const char *b)
{
  return g_str_has_prefix (a, b) || g_str_has_prefix (b, a);
}

static gboolean
record_serial (TbJob *job, TbGen2Tag *tag, const char *gtin, guint64 serial, const char *path,
               GError **error)
{
  g_autoptr (TbSerialLedger) ledger = tb_serial_ledger_open (path, error);
  g_autofree char *tid = tb_hex (tag->tid, tag->tid_size);
  g_autofree char *owner = NULL;
  g_autofree char *question = NULL;

  if (ledger == NULL || !tb_serial_ledger_look_up (ledger, gtin, serial, &owner, error))
    return FALSE;
  if (owner == NULL)
    return tb_serial_ledger_record (ledger, gtin, serial, tid, error);
  if (is_same_tid (owner, tid))
    return TRUE;
  question = g_strdup_printf (_ ("Use serial %llu a second time?"), (unsigned long long) serial);
  return tb_job_confirm (job, question,
                         _ ("It was given to another tag before. Tags with equal EPCs cannot be "
                            "told apart."),
                         error) &&
         tb_gen2_find_alone (job, tag, error);
}

gboolean
tb_gen2_write_recorded_epc (TbJob *job, TbGen2Tag *tag, const TbEpc *epc, guint32 password,
                            const char *ledger_path, TbEpc *before, GError **error)
{
  char gtin[15];
  guint64 serial;

  return tb_gen2_check_epc (tb_job_get_protocol (job), epc, error) &&
         tb_gen2_find_alone (job, tag, error) &&
         (!tb_epc_get_numbered_item (epc, gtin, &serial) ||
          record_serial (job, tag, gtin, serial, ledger_path, error)) &&
         tb_gen2_write_found_epc (job, tag, epc, password, before, error);
}

typedef struct {
  TbJob *job;
  const TbSerialRun *spec;
  TbSerialLedger *ledger;
  guint64 next;
  guint written;
  gboolean resting; /* `last` has been dealt with, and has not left the field */
  TbEpc last;
  gboolean crowded; /* the user has been told of several tags */
} Run;

static void
report (Run *run, TbRunEvent event)
{
  event.written = run->written;
  run->spec->report (run->job, &event, run->spec->user_data);
}

static gboolean
await_next_tag (Run *run, GError **error)
{
  for (guint misses = 0;;) {
    g_autoptr (GError) failure = NULL;
    TbSighting seen;

    if (tb_gen2_identify (run->job, &seen, &failure)) {
      TbEpc epc = tb_epc_make (seen.id, seen.id_size);

      if (!run->resting || !tb_epc_equal (&epc, &run->last))
        return TRUE;
      misses = 0;
    } else if (!tb_error_is (failure, TB_ERROR_NO_CARD)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    } else if (++misses >= LOOKS_UNTIL_GONE) {
      run->resting = run->crowded = FALSE;
    }
    if (!tb_job_sleep (run->job, TB_GEN2_POLL_MS, error))
      return FALSE;
  }
}

/* One tag's failure is reported, and the run goes on, unless it cannot. Takes `failure`. */
static gboolean
survive (Run *run, const TbGen2Tag *tag, GError *failure, GError **error)
{
  gboolean crowded = tb_error_is (failure, TB_ERROR_MANY_CARDS);
  gboolean passing = !tag->known && tb_error_is (failure, TB_ERROR_NO_CARD);

  if (tb_error_is_cancelled (failure) ||
      tb_reader_get_lost (tb_job_get_reader (run->job)) != NULL) {
    g_propagate_error (error, failure);
    return FALSE;
  }
  if (!passing && !(crowded && run->crowded))
    report (run, (TbRunEvent){ .outcome = TB_RUN_FAILED, .epc = tag->epc, .error = failure });
  run->crowded |= crowded;
  g_error_free (failure);
  return tb_job_sleep (run->job, TB_GEN2_POLL_MS, error);
}

/* Whether the tag carries a serial of this product. One that the ledger lacks is recorded, and
 * kept: it came from elsewhere, and may be in use. One that belongs to another tag is replaced. */
static gboolean
keeps_serial (Run *run, const TbGen2Tag *tag, const char *tid, gboolean *keeps, guint64 *serial,
              GError **error)
{
  g_autofree char *owner = NULL;
  char gtin[15];

  *keeps = tb_epc_get_numbered_item (&tag->epc, gtin, serial) &&
           g_str_equal (gtin, run->spec->product.gtin);
  if (!*keeps)
    return TRUE;
  if (!tb_serial_ledger_look_up (run->ledger, gtin, *serial, &owner, error))
    return FALSE;
  if (owner == NULL)
    return tb_serial_ledger_record (run->ledger, gtin, *serial, tid, error);
  *keeps = is_same_tid (owner, tid);
  return TRUE;
}

static gboolean
serve_tag (Run *run, TbGen2Tag *tag, GError **error)
{
  g_autofree char *tid = tb_hex (tag->tid, tag->tid_size);
  TbRunEvent event = { .outcome = TB_RUN_ALREADY, .epc = tag->epc };
  GError *failure = NULL;
  gboolean keeps;
  char digits[24];

  if (!keeps_serial (run, tag, tid, &keeps, &event.serial, error))
    return FALSE;
  if (!keeps) {
    if (!tb_serial_ledger_take (run->ledger, run->spec->product.gtin, run->next, tid, &event.serial,
                                error))
      return FALSE;
    run->next = event.serial + 1;
    g_snprintf (digits, sizeof digits, "%llu", (unsigned long long) event.serial);
    if (!tb_product_encode (&run->spec->product, digits, &event.epc, error))
      return FALSE;
    if (!tb_gen2_write_found_epc (run->job, tag, &event.epc, run->spec->password, NULL, &failure))
      return survive (run, tag, failure, error);
    event.outcome = TB_RUN_WRITTEN;
    run->written++;
  }
  report (run, event);
  return TRUE;
}

gboolean
tb_gen2_run_serials (TbJob *job, const TbSerialRun *spec, GError **error)
{
  g_autoptr (TbSerialLedger) ledger = tb_serial_ledger_open (spec->ledger_path, error);
  Run run = { .job = job, .spec = spec, .ledger = ledger, .next = spec->from };

  if (ledger == NULL)
    return FALSE;
  while (spec->count == 0 || run.written < spec->count) {
    TbGen2Tag tag = { 0 };
    GError *failure = NULL;

    if (!await_next_tag (&run, error))
      return FALSE;
    if (!tb_gen2_find_alone (job, &tag, &failure)) {
      if (!survive (&run, &tag, failure, error))
        return FALSE;
      continue;
    }
    if (!serve_tag (&run, &tag, error))
      return FALSE;
    run.last = tag.epc;
    run.resting = TRUE;
    run.crowded = FALSE;
  }
  return TRUE;
}
