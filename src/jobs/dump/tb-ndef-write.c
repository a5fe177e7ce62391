#include "jobs/dump/tb-ndef-write.h"

#include "core/tb-i18n.h"
#include "jobs/dump/tb-any-card.h"
#include "jobs/dump/tb-consent.h"
#include "store/dump/tb-backups.h"

static TbCardImage *
after_steps (const TbCardImage *card, const GArray *steps, guint first, guint end)
{
  TbCardImage *after = tb_card_image_copy (card);

  for (guint i = first; i < end; i++)
    tb_card_image_set_block (after, g_array_index (steps, TbNdefStep, i).block,
                             g_array_index (steps, TbNdefStep, i).bytes);
  return after;
}

/* A locked page, or the one-time bits of formatting, must show before the first write. */
static gboolean
check_steps (TbJob *job, const TbCardImage *card, const GArray *steps, GError **error)
{
  g_autoptr (TbCardImage) wanted = after_steps (card, steps, 0, steps->len);
  g_autoptr (TbWritePlan) plan = tb_write_plan_new (card, wanted, TB_WRITE_STRICT, error);
  g_autofree char *consequences = plan != NULL ? tb_write_plan_consequences (plan) : NULL;

  return plan != NULL &&
         (consequences == NULL ||
          tb_job_confirm (job, _ ("Format the card for NDEF?"), consequences, error));
}

/* One write takes user pages in rising order, so each rising run of them can be one. */
static guint
end_of_run (const TbCardImage *card, const GArray *steps, guint first)
{
  const TbNdefStep *step = (const TbNdefStep *) steps->data;
  guint end = first + 1;

  while (end < steps->len && step[end].block > step[end - 1].block &&
         tb_memory_is_user (card, step[end - 1].block))
    end++;
  return end;
}

static TbCardImage *
write_steps (TbJob *job, const TbKeys *keys, const TbCardImage *before, const GArray *steps,
             GError **error)
{
  g_autoptr (TbConsent) consent = tb_consent_new (job);
  g_autoptr (TbCardImage) card = tb_card_image_copy (before);

  tb_consent_grant_all (consent);
  for (guint first = 0, end; first < steps->len; first = end) {
    end = end_of_run (card, steps, first);

    g_autoptr (TbCardImage) wanted = after_steps (card, steps, first, end);
    g_autoptr (TbHfWriting) writing = NULL;

    if (!tb_hf_write (tb_consent_get_job (consent), keys, card, wanted, TB_WRITE_STRICT, &writing,
                      error)) {
      if (first > 0 || (writing != NULL && tb_write_plan_count (writing->plan, TB_STEP_DONE) > 0))
        g_prefix_error (error, "%s", _ ("The card’s message may now be empty; write it again. "));
      return NULL;
    }
    tb_card_image_free (card);
    card = tb_card_image_copy (writing->after);
  }
  return g_steal_pointer (&card);
}

TbCardImage *
tb_ndef_write (TbJob *job, const TbKeys *keys, const GByteArray *message, GError **error)
{
  g_autoptr (TbAnyCard) now = tb_any_card_read (job, TB_FAMILY_OTHER, keys, NULL, error);
  g_autoptr (GArray) steps = now != NULL ? tb_ndef_plan_write (now->image, message, error) : NULL;

  if (steps == NULL || !check_steps (job, now->image, steps, error))
    return NULL;

  g_autofree char *backup =
      steps->len > 0 ? tb_backup_save (now->image, TB_BACKUP_NDEF, error) : NULL;

  return steps->len == 0 || backup != NULL ? write_steps (job, keys, now->image, steps, error)
                                           : NULL;
}
