/* The steps that writing one tag and programming a run share. */
#pragma once

#include "jobs/animal/tb-animal-program.h"

/* One number on its way to one tag. */
typedef struct {
  TbJob *job;
  TbProgrammer *programmer;
  TbTagLook before;
  TbNumber earlier; /* the number's record before it was reserved */
  gboolean in_doubt;
} TbAttempt;

/* Saves the number as in doubt. */
gboolean tb_attempt_reserve (TbAttempt *attempt, GError **error);
/* Writes the reserved number, and reads it back. On failure, `in_doubt` says whether it stays set
 * aside. */
gboolean tb_attempt_send (TbAttempt *attempt, GError **error);

gboolean tb_programmer_check_reader (TbJob *job, const TbProgrammer *programmer, GError **error);
/* A tag has been seen to hold the number. `listed` is nullable, and gives its details. */
TbTagEvent *tb_programmer_record (TbProgrammer *programmer, TbAnimalId id, const TbAnimal *listed,
                                  GError **error);
