/* Replaces keys and passwords with stand-ins: 2A ("*") bytes that end in a number. A secret has the
 * same stand-in each time, and a masked frame is as sound as it was. */
#pragma once

#include "protocol/inspect/tb-secrets.h"

typedef struct _TbMasker TbMasker;

TbMasker *tb_masker_new (void);
void tb_masker_free (TbMasker *masker);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbMasker, tb_masker_free)

/* Give it each row in turn, also those that will not be saved. The result lasts until the next. */
const TbRow *tb_masker_next (TbMasker *masker, const TbRow *row);

/* A command line with the stand-ins of the rows so far, and with its key and password options
 * masked. After a failure, any other hex that was never sent is masked too. */
GStrv tb_masker_mask_arguments (TbMasker *masker, const char *const *arguments, gboolean failed);

gboolean tb_is_stand_in (const guint8 *bytes, gsize size);
/* Where a request, as from a masked capture, has stand-ins in place of its secrets. */
TbSpans tb_request_stand_ins (const TbMessage *request);
