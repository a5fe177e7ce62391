#include "jobs/dump/tb-any-card.h"

#include "card/dump/tb-compare.h"
#include "card/hf/tb-classic-rules.h"
#include "card/hf/tb-lines.h"
#include "card/hf/tb-ntag.h"
#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-memory.h"

void
tb_any_card_free (TbAnyCard *card)
{
  tb_card_image_free (card->image);
  g_free (card->gaps);
  g_free (card);
}

TbKeys *
tb_keys_with_image (const TbKeys *keys, const TbCardImage *image)
{
  TbKeys *all = tb_keys_copy (keys);
  TbKey key;

  if (image == NULL || tb_card_info (image->type)->family != TB_FAMILY_CLASSIC)
    return all;
  if (all->list->len == 0)
    tb_keys_add (all, &tb_key_factory);
  for (guint sector = 0; tb_classic_trailer_of (sector) < image->n_blocks; sector++)
    for (TbKeyKind kind = TB_KEY_A; kind <= TB_KEY_B; kind++)
      if (tb_classic_sector_key (image, sector, kind, &key))
        tb_keys_add (all, &key);
  return all;
}

gboolean
tb_keys_take_password (TbKeys *keys, const TbCardImage *image)
{
  guint page =
      tb_card_info (image->type)->family == TB_FAMILY_NTAG ? tb_ntag_layout (image).password : 0;
  const guint8 *password = tb_card_image_block (image, page);

  if (page == 0 || !tb_card_image_is_block_known (image, page) ||
      tb_all_bytes_are (password, TB_PASSWORD_SIZE, 0) ||
      (keys->has_password && memcmp (keys->password, password, TB_PASSWORD_SIZE) == 0))
    return FALSE;
  keys->has_password = TRUE;
  memcpy (keys->password, password, TB_PASSWORD_SIZE);
  return TRUE;
}

gboolean
tb_image_is_same_card (const TbCardImage *a, const TbCardImage *b)
{
  if (tb_card_info (a->type)->family != tb_card_info (b->type)->family)
    return FALSE;
  if (a->type != TB_CARD_GEN2)
    return a->uid_size == b->uid_size && memcmp (a->uid, b->uid, a->uid_size) == 0;

  guint words = MIN (a->bank_words[TB_BANK_TID], b->bank_words[TB_BANK_TID]);

  return memcmp (a->data + tb_card_image_bank_start (a, TB_BANK_TID) * 2,
                 b->data + tb_card_image_bank_start (b, TB_BANK_TID) * 2, (gsize) words * 2) == 0;
}

gboolean
tb_image_check_same_card (const TbCardImage *a, const TbCardImage *b, GError **error)
{
  return tb_image_is_same_card (a, b) ||
         tb_fail (error, TB_ERROR_CARD_CHANGED,
                  _ ("Another card is on the reader now. Put the first one back."));
}

static guint32
access_password (const TbKeys *keys)
{
  return keys != NULL && keys->has_password ? tb_get_be (keys->password, TB_PASSWORD_SIZE) : 0;
}

static void
fill_gaps (TbCardImage *image, const TbCardImage *earlier)
{
  for (guint index = 0; index < image->n_blocks; index++) {
    guint other = tb_image_matching_block (image, index, earlier);

    if (!tb_card_image_is_block_known (image, index) && other != TB_NO_BLOCK &&
        tb_card_image_is_block_known (earlier, other))
      tb_card_image_set_block (image, index, tb_card_image_block (earlier, other));
  }
}

static TbAnyCard *
read_tag (TbJob *job, const TbKeys *keys, const TbCardImage *earlier, GError **error)
{
  g_autoptr (TbAnyCard) card = g_new0 (TbAnyCard, 1);
  g_autoptr (GPtrArray) gaps = g_ptr_array_new_with_free_func (g_free);

  card->image = tb_gen2_read_tag (job, &card->tag, access_password (keys), gaps, error);
  if (card->image == NULL ||
      (earlier != NULL && !tb_image_check_same_card (card->image, earlier, error)))
    return NULL;
  if (earlier != NULL)
    fill_gaps (card->image, earlier);

  GString *lines = g_string_new (NULL);

  for (guint i = 0; i < gaps->len; i++)
    tb_lines_add (lines, "%s", (const char *) gaps->pdata[i]);
  card->gaps = tb_lines_finish (lines);
  return g_steal_pointer (&card);
}

static gboolean
finds_gen2 (TbJob *job)
{
  g_autoptr (TbCardImage) found = tb_hf_find (job, TB_FAMILY_OTHER, NULL);

  return found != NULL && found->type == TB_CARD_GEN2;
}

TbAnyCard *
tb_any_card_read (TbJob *job, TbCardFamily family, const TbKeys *keys, const TbCardImage *earlier,
                  GError **error)
{
  const TbProtocol *protocol = tb_job_get_protocol (job);
  g_autoptr (GError) failure = NULL;

  if (earlier != NULL)
    family = tb_card_info (earlier->type)->family;
  if (!tb_gen2_is_reader (protocol) ||
      (protocol == &tb_protocol_uhf && family != TB_FAMILY_OTHER && family != TB_FAMILY_GEN2)) {
    tb_fail (error, TB_ERROR_UNSUPPORTED,
             _ ("This reader cannot read the memory of such a card. Connect an LS68."));
    return NULL;
  }
  if (protocol == &tb_protocol_uhf || family == TB_FAMILY_GEN2)
    return read_tag (job, keys, earlier, error);

  g_autoptr (TbHfReading) reading = tb_hf_read (job, family, keys, earlier, &failure);

  if (reading != NULL) {
    TbAnyCard card = { .image = tb_card_image_copy (reading->image),
                       .gaps = tb_hf_reading_gaps (reading) };

    return g_memdup2 (&card, sizeof card);
  }
  if (family == TB_FAMILY_OTHER && tb_error_is (failure, TB_ERROR_UNSUPPORTED) && finds_gen2 (job))
    return read_tag (job, keys, NULL, error);
  g_propagate_error (error, g_steal_pointer (&failure));
  return NULL;
}

TbAnyCard *
tb_any_card_read_again (TbJob *job, const TbCardImage *card, const TbKeys *keys, GError **error)
{
  g_autoptr (TbKeys) all = tb_keys_with_image (keys, card);

  tb_keys_take_password (all, card);

  g_autoptr (TbAnyCard) again =
      tb_any_card_read (job, tb_card_info (card->type)->family, all, NULL, error);

  return again != NULL && tb_image_check_same_card (again->image, card, error)
             ? g_steal_pointer (&again)
             : NULL;
}

static void
replace_image (TbAnyCard *card, const TbCardImage *image)
{
  tb_card_image_free (card->image);
  card->image = tb_card_image_copy (image);
}

static TbWriteStep *
find_step (const TbWritePlan *plan, guint index)
{
  for (guint i = 0; i < plan->steps->len; i++)
    if (tb_write_plan_step (plan, i)->index == index)
      return tb_write_plan_step (plan, i);
  return NULL;
}

/* The job planned again from a fresh reading. What it no longer lists is on the card already. */
static void
adopt_states (TbWritePlan *plan, const TbWritePlan *carried_out)
{
  for (guint i = 0; i < plan->steps->len; i++) {
    TbWriteStep *step = tb_write_plan_step (plan, i);
    const TbWriteStep *real = find_step (carried_out, step->index);

    if (real != NULL) {
      step->state = real->state;
      g_free (step->reason);
      step->reason = g_strdup (real->reason);
    } else if (step->state == TB_STEP_PENDING) {
      step->state = TB_STEP_DONE;
    }
  }
}

static gboolean
write_card (TbJob *job, TbAnyCard *card, const TbKeys *keys, const TbCardImage *wanted,
            TbWriteFlags flags, TbWritePlan *plan, GError **error)
{
  g_autoptr (TbHfWriting) writing = NULL;
  gboolean done = tb_hf_write (job, keys, card->image, wanted, flags, &writing, error);

  if (writing != NULL) {
    adopt_states (plan, writing->plan);
    replace_image (card, writing->after);
  }
  return done;
}

/* A run of words at a time, the reserved bank last, so that a failure says which words are left. */
static gboolean
write_tag_runs (TbJob *job, TbAnyCard *card, guint32 password, TbWritePlan *plan, GError **error)
{
  for (guint end = plan->steps->len, start; end > 0; end = start) {
    const TbWriteStep *last = tb_write_plan_step (plan, end - 1);
    TbBank bank = tb_gen2_image_bank (card->image, last->index);
    guint first = last->index;
    g_autoptr (GError) failure = NULL;

    start = end - 1;
    if (last->state != TB_STEP_PENDING)
      continue;
    for (; start > 0 && tb_card_image_block_number (card->image, first) > 0 &&
           tb_write_plan_step (plan, start - 1)->index == first - 1 &&
           tb_write_plan_step (plan, start - 1)->state == TB_STEP_PENDING;
         start--)
      first--;

    const guint8 *data = tb_card_image_block (plan->card, first);
    gsize size = (gsize) (end - start) * 2;
    gboolean done =
        tb_gen2_write (job, &card->tag, bank, tb_card_image_block_number (card->image, first),
                       end - start, password, data, NULL, &failure);
    gboolean refused =
        tb_error_is (failure, TB_ERROR_AUTH) || tb_error_is (failure, TB_ERROR_REFUSED);

    for (guint i = start; i < end && !refused; i++)
      tb_write_plan_step (plan, i)->state = done ? TB_STEP_DONE : TB_STEP_UNSURE;
    if (!done) {
      if (!refused)
        tb_card_image_forget (card->image, first, 0, size);
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    tb_card_image_set (card->image, first, 0, data, size);
    if (bank == TB_BANK_EPC)
      tb_card_image_set_uid (card->image, card->tag.epc.bytes, card->tag.epc.size);
  }
  return TRUE;
}

static gboolean
write_tag (TbJob *job, TbAnyCard *card, const TbKeys *keys, TbWritePlan *plan, GError **error)
{
  g_autofree char *consequences = tb_write_plan_consequences (plan);

  for (guint i = 0; i < plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (plan, i);

    if (step->state == TB_STEP_PENDING &&
        !tb_gen2_check_write (tb_job_get_protocol (job),
                              tb_gen2_image_bank (card->image, step->index),
                              tb_card_image_block_number (card->image, step->index), 1, error))
      return FALSE;
  }
  return (consequences == NULL ||
          tb_job_confirm (job, _ ("Write the tag’s passwords?"), consequences, error)) &&
         write_tag_runs (job, card, access_password (keys), plan, error);
}

gboolean
tb_any_card_write (TbJob *job, TbAnyCard *card, const TbKeys *keys, const TbCardImage *wanted,
                   TbWriteFlags flags, TbWritePlan *plan, GError **error)
{
  if (tb_write_plan_count (plan, TB_STEP_PENDING) == 0)
    return TRUE;
  if (card->image->type == TB_CARD_GEN2)
    return write_tag (job, card, keys, plan, error);
  return write_card (job, card, keys, wanted, flags, plan, error);
}
