/* Checking a group of animals against a session or a list. */
#pragma once

#include "jobs/animal/tb-animal-event.h"
#include "store/animal/tb-register.h"

/* The animals that are expected, by any of their tags. It does not change, so threads may share it.
 */
typedef struct _TbRoll TbRoll;

TbRoll *tb_roll_new_for_session (TbRegister *reg, const char *session, GError **error);
TbRoll *tb_roll_new_for_list (TbRegister *reg, const char *path, GError **error);
TbRoll *tb_roll_ref (TbRoll *roll);
void tb_roll_unref (TbRoll *roll);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbRoll, tb_roll_unref)

/* Gives TB_TAG_FOUND or TB_TAG_UNEXPECTED, and saves a sighting of an animal in the register. */
TbTagEvent *tb_roll_call (TbRoll *roll, TbRegister *reg, TbAnimalId id, GError **error);
/* Calls each tag presented, until it is cancelled or its time is up. */
gboolean tb_animal_check (TbJob *job, TbRegister *reg, TbRoll *roll, const TbTagRun *run,
                          GError **error);

/* How a check stands: a TbTagEvent for each animal, first those expected, then the others. */
typedef struct {
  GPtrArray *rows;
  guint found, missing, unexpected;
  /*< private >*/
  GHashTable *by_animal;
} TbTally;

TbTally *tb_tally_new (TbRoll *roll);
void tb_tally_free (TbTally *tally);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbTally, tb_tally_free)
/* Returns the row that changed; NULL for an animal that has been counted, and for a failure. */
const TbTagEvent *tb_tally_add (TbTally *tally, const TbTagEvent *event);
/* `rows` holds TbTagEvent. */
gboolean tb_tally_export (GPtrArray *rows, const char *path, GError **error);
