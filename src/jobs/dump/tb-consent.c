#include "jobs/dump/tb-consent.h"

struct _TbConsent {
  TbJob *outer, *inner;
  GHashTable *accepted; /* consequences */
  gboolean all;
};

static void
on_progress (guint done, guint total, const char *text, gpointer user_data)
{
  tb_job_progress (((TbConsent *) user_data)->outer, done, total, text);
}

static gboolean
on_confirm (const char *question, const char *consequence, gpointer user_data)
{
  TbConsent *consent = user_data;

  if (consent->all || g_hash_table_contains (consent->accepted, consequence))
    return TRUE;
  return tb_job_confirm (consent->outer, question, consequence, NULL) &&
         g_hash_table_add (consent->accepted, g_strdup (consequence));
}

TbConsent *
tb_consent_new (TbJob *outer)
{
  static const TbFace face = { .progress = on_progress, .confirm = on_confirm };
  TbConsent *consent = g_new0 (TbConsent, 1);

  consent->outer = outer;
  consent->inner =
      tb_job_new (tb_job_get_reader (outer), tb_job_get_cancellable (outer), &face, consent);
  consent->accepted = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return consent;
}

void
tb_consent_free (TbConsent *consent)
{
  tb_job_free (consent->inner);
  g_hash_table_unref (consent->accepted);
  g_free (consent);
}

TbJob *
tb_consent_get_job (TbConsent *consent)
{
  return consent->inner;
}

void
tb_consent_grant_all (TbConsent *consent)
{
  consent->all = TRUE;
}
