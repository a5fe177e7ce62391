/* A job within a job, for a series of writes: the user is asked each question only once, and is
 * spared the notes on single writes. */
#pragma once

#include "session/tb-job.h"

typedef struct _TbConsent TbConsent;

TbConsent *tb_consent_new (TbJob *outer);
void tb_consent_free (TbConsent *consent);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbConsent, tb_consent_free)

TbJob *tb_consent_get_job (TbConsent *consent);
/* For a series that the user has confirmed as a whole: nothing more is asked. */
void tb_consent_grant_all (TbConsent *consent);
