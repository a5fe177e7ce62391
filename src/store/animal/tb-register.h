/* The animal register: an SQLite file that several programs may have open at once. Each change is
 * on disk when its function returns. One thread at a time uses a TbRegister. */
#pragma once

#include "card/animal/tb-animal.h"

#define TB_REGISTER_VERSION 1

typedef struct _TbRegister TbRegister;

typedef enum {
  TB_REGISTER_CREATE,
  TB_REGISTER_EXISTING,
  TB_REGISTER_READ_ONLY,
} TbRegisterMode;

/* The user's own register, and the one that takes simulated tags. Neither touches the disk. */
char *tb_register_default_path (void);
char *tb_register_practice_path (void);

/* Whether the file is an SQLite database of any kind, rather than a table. */
gboolean tb_register_is_database (const char *path);

/* A NULL `path` gives an empty register in memory. */
TbRegister *tb_register_open (const char *path, TbRegisterMode mode, GError **error);
void tb_register_free (TbRegister *reg);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbRegister, tb_register_free)

/* Fails where `path` is the register's own file, under any name. */
gboolean tb_register_check_other (TbRegister *reg, const char *path, GError **error);
gboolean tb_register_back_up (TbRegister *reg, const char *path, GError **error);

/* Makes one change out of several, and keeps other writers out meanwhile. These nest. After a
 * failure every step does nothing, and the commit reports it. Rolling back ends every level. */
void tb_register_begin (TbRegister *reg);
gboolean tb_register_commit (TbRegister *reg, GError **error);
void tb_register_roll_back (TbRegister *reg);

/* Animals. Any of an animal's numbers finds it. */

/* `animal` gets NULL where there is none. tb_register_get() fails then, and gives the visits. */
gboolean tb_register_find (TbRegister *reg, TbAnimalId tag, TbAnimal **animal, GError **error);
TbAnimal *tb_register_get (TbRegister *reg, TbAnimalId tag, GError **error);
/* With its visits. Fails where one of its numbers is taken. */
gboolean tb_register_add (TbRegister *reg, const TbAnimal *animal, GError **error);
gboolean tb_register_add_visit (TbRegister *reg, const TbVisit *visit, GError **error);
/* Changes the fields and extras in which the two differ, and so keeps others' edits. */
gboolean tb_register_edit (TbRegister *reg, const TbAnimal *before, const TbAnimal *after,
                           GError **error);
/* Returns all that was removed, for tb_register_add() to put back. */
TbAnimal *tb_register_remove (TbRegister *reg, TbAnimalId tag, GError **error);

typedef enum {
  TB_RETAG_ADD,     /* the animal carries both */
  TB_RETAG_REPLACE, /* `tag` is lost */
  TB_RETAG_DETACH,  /* `other` was given to it by mistake */
} TbRetag;

gboolean tb_register_retag (TbRegister *reg, TbAnimalId tag, TbRetag how, TbAnimalId other,
                            GError **error);

/* Searching. */

typedef struct {
  const char *text;    /* an ID in any spelling, or words that must all occur; nullable */
  const char *session; /* only those enrolled or seen in it; nullable */
  TbAnimalId from;     /* the lowest main number */
  guint limit;         /* 0 for none */
  gboolean with_visits;
  GCancellable *cancellable; /* nullable */
} TbRegisterQuery;

/* The animal is borrowed. FALSE, with `error` set, ends the search. */
typedef gboolean (*TbAnimalFunc) (const TbAnimal *animal, gpointer user_data, GError **error);

/* In order of ID. */
gboolean tb_register_each (TbRegister *reg, const TbRegisterQuery *query, TbAnimalFunc func,
                           gpointer user_data, GError **error);
GPtrArray *tb_register_search (TbRegister *reg, const TbRegisterQuery *query, GError **error);
gboolean tb_register_count (TbRegister *reg, guint *count, GError **error);
/* TRUE also on failure: call it within a transaction. */
gboolean tb_register_lacks_visual_id (TbRegister *reg, const char *visual_id);
/* The names of the sessions, newest first; and of the extras in use, in the order they came. */
GStrv tb_register_list_sessions (TbRegister *reg, GError **error);
GStrv tb_register_list_extras (TbRegister *reg, GError **error);
/* Sets the place of an extra among the others, before any animal has it. Within a transaction. */
void tb_register_declare_extra (TbRegister *reg, const char *name);
/* Notes that the session (nullable) is in use. It always writes, so it proves that it can. */
gboolean tb_register_start_session (TbRegister *reg, const char *name, GError **error);

/* The numbers that have been given out. */

typedef enum {
  TB_NUMBER_FREE,
  TB_NUMBER_DOUBT, /* reserved for a write whose outcome is not known */
  TB_NUMBER_WRITTEN,
  TB_NUMBER_RETIRED, /* its animal was deleted, but a tag may still hold it */
} TbNumberState;

typedef struct {
  TbAnimalId id;
  TbNumberState state;
  gint64 time;
  gint64 chip;       /* the UID of the chip that it was meant for, or -1 */
  gboolean enrolled; /* an animal has it, whatever its state; not stored */
} TbNumber;

gboolean tb_register_get_number (TbRegister *reg, TbAnimalId id, TbNumber *number, GError **error);
gboolean tb_register_put_number (TbRegister *reg, const TbNumber *number, GError **error);
/* An array of TbNumber. */
GArray *tb_register_list_doubts (TbRegister *reg, GError **error);

/* Taking in what comes from elsewhere. Nothing that the register holds is overwritten: each
 * difference adds a sentence to `conflicts`. */

typedef enum {
  TB_ABSORB_ADDED,
  TB_ABSORB_UPDATED, /* gaps were filled */
  TB_ABSORB_KNOWN,
  TB_ABSORB_CONFLICT,
} TbAbsorbed;

gboolean tb_register_absorb (TbRegister *reg, const TbAnimal *animal, TbAbsorbed *outcome,
                             GPtrArray *conflicts, GError **error);
/* The other register's given-out numbers. `conflicts` gets the TbAnimalId that both gave out. */
gboolean tb_register_absorb_numbers (TbRegister *reg, TbRegister *other, GArray *conflicts,
                                     GError **error);
