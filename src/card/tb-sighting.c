#include "card/tb-sighting.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"

TbSighting
tb_sighting_make (TbCardType type, const guint8 *id, gsize size)
{
  TbSighting sighting = { .type = type, .antenna = -1, .id_size = MIN (size, TB_UID_MAX) };

  memcpy (sighting.id, id, sighting.id_size);
  return sighting;
}

TbSighting
tb_sighting_from_animal (const TbFdxb *animal)
{
  TbSighting sighting = { .type = TB_CARD_FDXB, .antenna = -1, .id_size = 7, .animal = *animal };

  tb_put_be (sighting.id, 2, animal->country);
  tb_put_be (sighting.id + 2, 5, animal->national);
  return sighting;
}

gboolean
tb_sighting_same (const TbSighting *a, const TbSighting *b)
{
  return a->id_size == b->id_size && memcmp (a->id, b->id, a->id_size) == 0;
}

char *
tb_sighting_id_text (const TbSighting *sighting)
{
  if (sighting->type == TB_CARD_FDXB)
    return tb_fdxb_to_string (&sighting->animal);
  return tb_hex_spaced (sighting->id, sighting->id_size);
}

char *
tb_sighting_to_string (const TbSighting *sighting)
{
  g_autofree char *id = tb_sighting_id_text (sighting);

  return g_strdup_printf ("%s  %s", tb_card_type_name (sighting->type), id);
}
