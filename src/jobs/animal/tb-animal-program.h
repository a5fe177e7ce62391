/* Programming tags. A number is on disk as "in doubt" before it is sent, and stays so until a tag
 * is seen to hold it, or it is certain that none does. */
#pragma once

#include "jobs/animal/tb-animal-air.h"
#include "jobs/animal/tb-animal-enrol.h"
#include "jobs/animal/tb-animal-numbers.h"

typedef struct {
  TbRegister *reg;
  TbEnroller *enroller; /* NULL to leave the tags out of the register of animals */
  TbTagAccess access;
} TbProgrammer;

/* Writes the tag that is on the reader. It asks before overwriting one that is in the register,
 * and before using a number again. */
TbTagEvent *tb_animal_write (TbJob *job, TbProgrammer *programmer, TbAnimalId id, GError **error);

/* Gives each blank presented the next number that has never been used. It overwrites no tag that
 * is in the register or was programmed here, and goes on past a tag that fails. */
gboolean tb_animal_program (TbJob *job, TbProgrammer *programmer, const TbNumbers *numbers,
                            const TbTagRun *run, GError **error);
