/* An animal's number, and the ways in which people and readers write it. */
#pragma once

#include "card/tb-fdxb.h"

/* The 15 digits as one number, so that IDs sort and count as they read. */
typedef gint64 TbAnimalId;
#define TB_ANIMAL_NONE ((TbAnimalId) -1)

TbAnimalId tb_animal_id_of (const TbFdxb *tag);
/* With the animal flag set, and every other bit clear. */
TbFdxb tb_animal_id_to_tag (TbAnimalId id);
/* The highest number that has the same code. */
TbAnimalId tb_animal_id_last (TbAnimalId id);

/* "982000001088420" and "982 000001088420", by value: tb_animal_id_text (id).text lasts until the
 * end of the statement. */
typedef struct {
  char text[24];
} TbAnimalText;
TbAnimalText tb_animal_id_text (TbAnimalId id);
TbAnimalText tb_animal_id_spaced (TbAnimalId id);

typedef enum {
  TB_SPELLING_WHOLE,
  /* Also 13 or 14 digits, where zeros in front of them give a country's code. */
  TB_SPELLING_SPREADSHEET,
} TbSpelling;

gboolean tb_animal_id_parse (const char *text, TbSpelling spelling, TbAnimalId *id, GError **error);
/* The same with whatever flags the spelling gives. Also takes a telegram, as 32 hex digits. */
gboolean tb_animal_tag_parse (const char *text, TbFdxb *tag, GError **error);

/* Whether the text was surely meant as an ID, even one that must be refused, such as 9.82E+14. */
gboolean tb_animal_id_is_meant (const char *text);
