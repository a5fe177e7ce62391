/* Which numbers may be written to tags. */
#pragma once

#include "card/animal/tb-animal.h"

/* A number that is to be written must fit the 15 digits. */
gboolean tb_animal_check_writable (TbAnimalId id, GError **error);
gboolean tb_animal_parse_to_write (const char *text, TbAnimalId *id, GError **error);
/* What the user must know before writing this number; NULL for a test code. */
const char *tb_animal_issue_warning (TbAnimalId id);

typedef struct {
  TbAnimalId first, last; /* `last` may be TB_ANIMAL_NONE */
  GPtrArray *list;        /* of TbAnimal; nullable, and in place of those two */
} TbNumbers;

/* `count` is 0 for no limit. */
gboolean tb_numbers_check (const TbNumbers *numbers, guint count, GError **error);
