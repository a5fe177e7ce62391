/* One reading of a card or tag. A plain value: copy it freely. */
#pragma once

#include "card/tb-card-image.h"
#include "card/tb-fdxb.h"

typedef struct {
  gint64 time;   /* microseconds since 1970; 0 where it did not come from a reader */
  TbFdxb animal; /* for TB_CARD_FDXB, whose `id` is 2 bytes of country and 5 of national number */
  TbCardType type;
  gint16 antenna; /* -1 where the reader names none */
  guint8 id_size;
  guint8 id[TB_UID_MAX]; /* the UID in label order, or the EPC */
} TbSighting;

TbSighting tb_sighting_make (TbCardType type, const guint8 *id, gsize size);
TbSighting tb_sighting_from_animal (const TbFdxb *animal);

/* Whether two sightings show the same ID. */
gboolean tb_sighting_same (const TbSighting *a, const TbSighting *b);

/* The ID as people read it: spaced hex, or an animal's 15 digits. */
char *tb_sighting_id_text (const TbSighting *sighting);
/* The type's name and the ID. */
char *tb_sighting_to_string (const TbSighting *sighting);
