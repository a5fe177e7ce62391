/* Enrolling: each tag that is presented goes into the register. */
#pragma once

#include "jobs/animal/tb-animal-event.h"
#include "store/animal/tb-register.h"

/* The session, and the details that new animals get. Any thread may change it during a run. */
typedef struct _TbEnroller TbEnroller;

TbEnroller *tb_enroller_new (void);
TbEnroller *tb_enroller_ref (TbEnroller *enroller);
void tb_enroller_unref (TbEnroller *enroller);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbEnroller, tb_enroller_unref)

/* With no name, the session is named after the day. */
void tb_enroller_set_session (TbEnroller *enroller, const char *name);
char *tb_enroller_dup_session (TbEnroller *enroller);

typedef enum {
  TB_DETAILS_NEXT,    /* for the next new animal, and then cleared */
  TB_DETAILS_DEFAULT, /* for whatever that leaves empty */
  TB_N_DETAILS,
} TbDetails;

/* A birth date that is refused leaves the field empty. */
gboolean tb_enroller_set (TbEnroller *enroller, TbDetails which, TbAnimalField field,
                          const char *typed, GError **error);
char *tb_enroller_dup (TbEnroller *enroller, TbDetails which, TbAnimalField field);
/* The next visual ID then counts up, past those that the register has, rather than being cleared.
 */
void tb_enroller_set_counting (TbEnroller *enroller, gboolean counting);

/* Adds the animal, or a sighting of it, and gives TB_TAG_NEW or TB_TAG_KNOWN. A number that was in
 * doubt no longer is. `listed` (nullable) has details that come before all others. */
TbTagEvent *tb_enroller_save (TbEnroller *enroller, TbRegister *reg, TbAnimalId id,
                              TbVisitKind kind, const TbAnimal *listed, GError **error);

/* Proves that the register can be written, before the first tag. */
gboolean tb_enroller_start (TbEnroller *enroller, TbRegister *reg, GError **error);
/* Known tags count too. It ends at once when one cannot be saved. */
gboolean tb_animal_enrol (TbJob *job, TbRegister *reg, TbEnroller *enroller, const TbTagRun *run,
                          GError **error);
