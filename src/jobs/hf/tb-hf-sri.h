/* ISO 14443B cards: several SRI512 in one field, and the resident ID card. */
#pragma once

#include "card/hf/tb-sri.h"
#include "jobs/hf/tb-hf.h"

/* Every SRI512 in the field, as an array of TbSighting, by the 16-slot anticollision. The jobs of
 * tb-hf.h that are given a card pick it out from among the others. */
GArray *tb_sri_list (TbJob *job, GError **error);

gboolean tb_resident_id_read (TbJob *job, TbSighting *sighting, GError **error);
