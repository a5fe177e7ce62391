/* ICODE2. Every command names the card by its UID, so no other card can take it. */
#include "jobs/hf/tb-hf-icode.h"

#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-field.h"

#define CARD(field) TB_BYTES ("uid", (field)->image->uid, TB_ICODE_UID_SIZE)

static const struct {
  const char *name, *write, *lock, *question;
} fields[] = {
  [TB_ICODE_AFI] = { "afi", "icode-write-afi", "icode-lock-afi", N_ ("Lock the AFI at %02X?") },
  [TB_ICODE_DSFID] = { "dsfid", "icode-write-dsfid", "icode-lock-dsfid",
                       N_ ("Lock the DSFID at %02X?") },
};

static TbCardImage *
read_system_info (TbJob *job, const guint8 *uid, GError **error)
{
  g_autoptr (TbMessage) reply =
      tb_hf_seek (job, "icode-info", TB_ARGS (TB_BYTES ("uid", uid, TB_ICODE_UID_SIZE)), error);
  gsize size = 0;

  if (reply == NULL)
    return NULL;
  tb_message_bytes (reply, "info", &size);
  TbCardImage *image = tb_icode_from_system_info (tb_message_bytes (reply, "flags", NULL),
                                                  1 + TB_ICODE_UID_SIZE + size);

  if (image == NULL)
    tb_fail (error, TB_ERROR_UNSUPPORTED,
             _ ("This ISO 15693 tag does not have the 4-byte blocks that the LS68 needs."));
  return image;
}

TbCardImage *
tb_hf_icode_find (TbJob *job, GError **error)
{
  g_autoptr (TbMessage) reply = tb_hf_seek (job, "icode-inventory", NULL, error);
  guint8 uid[TB_ICODE_UID_SIZE];

  if (reply == NULL)
    return NULL;
  tb_copy_reversed (uid, tb_message_bytes (reply, "uid", NULL), sizeof uid);
  return read_system_info (job, uid, error);
}

TbCardImage *
tb_icode_find_uid (TbJob *job, const guint8 uid[8], GError **error)
{
  return tb_hf_begin (job, error) ? read_system_info (job, uid, error) : NULL;
}

/* Also renews the AFI and the DSFID. */
static gboolean
select_card (TbHfField *field, GError **error)
{
  g_autoptr (GError) fault = NULL;
  g_autoptr (TbCardImage) info = read_system_info (field->job, field->image->uid, &fault);

  if (tb_error_is (fault, TB_ERROR_NO_CARD))
    return tb_hf_fail_gone (field, error);
  if (info == NULL) {
    g_propagate_error (error, g_steal_pointer (&fault));
    return FALSE;
  }
  field->image->afi = info->afi;
  field->image->dsfid = info->dsfid;
  return TRUE;
}

static TbMessage *
fetch_run (TbHfField *field, const char *command, guint first, guint count, GError **error)
{
  return tb_hf_fetch (field, command,
                      TB_ARGS (CARD (field), TB_NUM ("block", first), TB_NUM ("count", count)),
                      error);
}

/* Not every chip says which blocks are locked, which is a failure only where it is `needed`. */
static gboolean
read_locks (TbHfField *field, guint first, guint count, gboolean needed, GError **error)
{
  g_autoptr (TbMessage) reply = fetch_run (field, "icode-security", first, count, error);

  if (reply == NULL || (needed && !tb_message_check_status (reply, error)))
    return FALSE;
  for (guint i = 0; i < count && reply->status == 0; i++)
    field->image->locked[first + i] = tb_message_bytes (reply, "locks", NULL)[i] & 1;
  return TRUE;
}

/* One guarded block makes the card refuse the whole run, so its blocks are then read one by one. */
static gboolean
read_run (TbHfField *field, guint first, guint count, GError **error)
{
  g_autoptr (TbMessage) reply = fetch_run (field, "icode-read", first, count, error);

  if (reply == NULL)
    return FALSE;
  if (reply->status == 0) {
    tb_card_image_set (field->image, first, 0, tb_message_bytes (reply, "data", NULL),
                       (gsize) count * field->image->block_size);
    return TRUE;
  }
  if (count == 1)
    return tb_hf_set_refused (field, first);
  for (guint block = first; block < first + count; block++)
    if (!read_run (field, block, 1, error))
      return FALSE;
  return TRUE;
}

static gboolean
read_flagged (TbHfField *field, const guint8 *flags, GError **error)
{
  for (guint first = 0, count = 0; first < field->image->n_blocks; first += MAX (count, 1)) {
    for (count = 0; count < TB_ICODE_READ_MAX && first + count < field->image->n_blocks; count++)
      if (!flags[first + count])
        break;
    if (count == 0)
      continue;
    tb_hf_report_reading (field, first);
    if (!read_run (field, first, count, error) ||
        (field->plan == NULL && !read_locks (field, first, count, FALSE, error)))
      return FALSE;
  }
  return TRUE;
}

static TbMessage *
send_step (TbHfField *field, const TbWriteStep *step, GError **error)
{
  return tb_hf_exchange (field, "icode-write",
                         TB_ARGS (CARD (field), TB_NUM ("block", step->index),
                                  TB_BYTES ("data", step->bytes, field->image->block_size)),
                         error);
}

const TbHfDriver tb_hf_icode_driver = {
  .select = select_card,
  .read = read_flagged,
  .send = send_step,
};

TbCardImage *
tb_icode_read_info (TbJob *job, const TbCardImage *card, GError **error)
{
  g_autoptr (TbHfField) field = tb_hf_field_open (job, TB_FAMILY_ICODE, NULL, card, error);

  if (field == NULL)
    return NULL;
  guint n_blocks = field->image->n_blocks;

  for (guint first = 0; first < n_blocks; first += TB_ICODE_READ_MAX)
    if (!read_locks (field, first, MIN (TB_ICODE_READ_MAX, n_blocks - first), FALSE, error))
      return NULL;
  return tb_hf_snapshot (field);
}

/* A change to something that lies outside the blocks. */
typedef struct _Change Change;
struct _Change {
  TbHfField *field;
  const char *command;
  const TbArg *args;
  guint target; /* a block, or a TbIcodeField */
  guint8 value;
  gboolean (*took_effect) (const Change *change, gboolean *took, GError **error);
};

static TbCardImage *
make_change (const Change *change, GError **error)
{
  if (!tb_job_go_on (change->field->job, error))
    return NULL;
  g_autoptr (TbJobHold) hold = tb_job_hold (change->field->job);
  g_autoptr (GError) trouble = NULL;
  g_autoptr (GError) cause = NULL;
  g_autoptr (TbMessage) reply =
      tb_hf_exchange (change->field, change->command, change->args, &trouble);
  gboolean took = FALSE;

  if (reply != NULL)
    tb_message_check_status (reply, &trouble);
  if (reply == NULL && !tb_error_is (trouble, TB_ERROR_UNKNOWN_OUTCOME))
    g_propagate_error (error, g_steal_pointer (&trouble));
  else if (!change->took_effect (change, &took, &cause))
    tb_hf_fail_unknown (cause, error);
  else if (!took)
    tb_hf_fail_unchanged (trouble, error);
  return took ? tb_hf_snapshot (change->field) : NULL;
}

guint8
tb_icode_field_value (const TbCardImage *image, TbIcodeField field)
{
  return field == TB_ICODE_AFI ? image->afi : image->dsfid;
}

static gboolean
renew (TbHfField *field, GError **error)
{
  field->selected = FALSE;
  return tb_hf_ready (field, error);
}

static gboolean
holds_value (const Change *change, gboolean *took, GError **error)
{
  if (!renew (change->field, error))
    return FALSE;
  *took = tb_icode_field_value (change->field->image, change->target) == change->value;
  return TRUE;
}

TbCardImage *
tb_icode_write_field (TbJob *job, const TbCardImage *card, TbIcodeField field, guint8 value,
                      GError **error)
{
  g_autoptr (TbHfField) found = tb_hf_field_open (job, TB_FAMILY_ICODE, NULL, card, error);

  if (found == NULL)
    return NULL;
  return make_change (&(Change){ found, fields[field].write,
                                 TB_ARGS (CARD (found), TB_NUM (fields[field].name, value)), field,
                                 value, holds_value },
                      error);
}

static gboolean
block_is_locked (const Change *change, gboolean *took, GError **error)
{
  if (!read_locks (change->field, change->target, 1, TRUE, error))
    return FALSE;
  *took = change->field->image->locked[change->target];
  return TRUE;
}

TbCardImage *
tb_icode_lock_block (TbJob *job, const TbCardImage *card, guint block, GError **error)
{
  g_autoptr (TbHfField) field = tb_hf_field_open (job, TB_FAMILY_ICODE, NULL, card, error);

  if (field == NULL || !tb_memory_index_of (field->image, block, &block, error) ||
      !tb_hf_read_again (field, block, 1, error))
    return NULL;
  if (field->image->locked[block]) {
    tb_job_note (job, _ ("Block %u was locked already."), block);
    return tb_hf_snapshot (field);
  }
  g_autofree char *hex = tb_card_image_block_hex (field->image, block);
  g_autofree char *question = g_strdup_printf (_ ("Lock block %u, which holds %s?"), block, hex);

  if (!tb_job_confirm (job, question, _ ("The block can never be written again."), error) ||
      !renew (field, error))
    return NULL;
  return make_change (&(Change){ field, "icode-lock",
                                 TB_ARGS (CARD (field), TB_NUM ("block", block)), block, 0,
                                 block_is_locked },
                      error);
}

/* No command shows this lock. The proof is that the card refuses the value that it holds. */
static gboolean
field_is_locked (const Change *change, gboolean *took, GError **error)
{
  TbHfField *field = change->field;
  g_autoptr (TbMessage) reply = tb_hf_fetch (
      field, fields[change->target].write,
      TB_ARGS (CARD (field), TB_NUM (fields[change->target].name, change->value)), error);

  if (reply == NULL)
    return FALSE;
  *took = reply->status != 0;
  *(change->target == TB_ICODE_AFI ? &field->image->afi_locked : &field->image->dsfid_locked) =
      *took;
  return TRUE;
}

TbCardImage *
tb_icode_lock_field (TbJob *job, const TbCardImage *card, TbIcodeField field, GError **error)
{
  g_autoptr (TbHfField) found = tb_hf_field_open (job, TB_FAMILY_ICODE, NULL, card, error);

  if (found == NULL)
    return NULL;
  const TbCommand *lock = tb_protocol_command (&tb_protocol_ls68, fields[field].lock);
  g_autofree char *question =
      g_strdup_printf (_ (fields[field].question), tb_icode_field_value (found->image, field));

  if (!tb_job_confirm (job, question, _ (lock->consequence), error) || !renew (found, error))
    return NULL;
  return make_change (&(Change){ found, lock->name, TB_ARGS (CARD (found)), field,
                                 tb_icode_field_value (found->image, field), field_is_locked },
                      error);
}
