/* Programming tags. A number is on disk as "in doubt" before it is sent, and stays so until a tag
 * is seen to hold it, or it is certain that none does. */
#pragma once

#include "jobs/animal/tb-animal-air.h"
#include "jobs/animal/tb-animal-enrol.h"

/* Parses a number that is to be written, which must fit the 15 digits. */
gboolean tb_animal_parse_to_write (const char *text, TbAnimalId *id, GError **error);
/* What the user must know before writing this number; NULL for a test code. */
const char *tb_animal_issue_warning (TbAnimalId id);

typedef struct {
  TbRegister *reg;
  TbEnroller *enroller; /* NULL to leave the tags out of the register of animals */
  TbTagAccess access;
} TbProgrammer;

/* Writes the tag that is on the reader. It asks before overwriting one that is in the register,
 * and before using a number again. */
TbTagEvent *tb_animal_write (TbJob *job, TbProgrammer *programmer, TbAnimalId id, GError **error);

typedef struct {
  TbAnimalId first, last; /* `last` may be TB_ANIMAL_NONE */
  GPtrArray *list;        /* of TbAnimal; nullable, and in place of those two */
} TbNumbers;

/* `count` is 0 for no limit. */
gboolean tb_numbers_check (const TbNumbers *numbers, guint count, GError **error);

/* Gives each blank presented the next number that has never been used. It overwrites no tag that
 * is in the register or was programmed here, and goes on past a tag that fails. */
gboolean tb_animal_program (TbJob *job, TbProgrammer *programmer, const TbNumbers *numbers,
                            const TbTagRun *run, GError **error);
