/* What is recorded about one animal. */
#pragma once

#include "card/animal/tb-animal-date.h"
#include "card/animal/tb-animal-id.h"

typedef enum {
  TB_ANIMAL_VISUAL_ID,
  TB_ANIMAL_NAME,
  TB_ANIMAL_SPECIES,
  TB_ANIMAL_SEX,
  TB_ANIMAL_BIRTH_DATE,
  TB_ANIMAL_NOTES,
  TB_ANIMAL_N_FIELDS,
} TbAnimalField;

/* "visual_id", as in files and JSON; and the translated label. */
const char *tb_animal_field_key (TbAnimalField field);
const char *tb_animal_field_label (TbAnimalField field);

typedef struct {
  TbAnimalId id;
  gboolean lost; /* else it is a second tag that the animal carries */
} TbOtherTag;

/* A column of an imported file that is none of the fields. */
typedef struct {
  char *name, *value;
} TbExtra;

typedef enum {
  TB_VISIT_ENROLLED,
  TB_VISIT_SEEN,
  TB_VISIT_CHECKED,
  TB_VISIT_PROGRAMMED,
  TB_N_VISIT_KINDS,
} TbVisitKind;

/* One sighting of an animal. */
typedef struct {
  gint64 time;
  TbAnimalId tag;
  TbVisitKind kind;
  char *session; /* nullable */
} TbVisit;

const char *tb_visit_kind_key (TbVisitKind kind);
const char *tb_visit_kind_label (TbVisitKind kind);

typedef struct {
  TbAnimalId id;
  char *fields[TB_ANIMAL_N_FIELDS]; /* NULL where empty */
  char *session;                    /* in which it was enrolled; nullable */
  gint64 enrolled;                  /* microseconds since 1970; 0 where it is not known */
  GArray *tags;                     /* TbOtherTag */
  GArray *extras;                   /* TbExtra */
  GArray *visits;                   /* TbVisit, oldest first; empty unless asked for */
} TbAnimal;

TbAnimal *tb_animal_new (TbAnimalId id);
TbAnimal *tb_animal_copy (const TbAnimal *animal);
void tb_animal_free (TbAnimal *animal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbAnimal, tb_animal_free)
/* An array that frees the animals in it. */
GPtrArray *tb_animal_array_new (void);

/* Trims `text` (nullable), and makes it valid UTF-8. NULL where nothing is left. */
char *tb_animal_clean_text (const char *text);
void tb_animal_set (TbAnimal *animal, TbAnimalField field, const char *text);
/* The same for what a user typed: a birth date is parsed, and on failure left as it was. */
gboolean tb_animal_set_typed (TbAnimal *animal, TbAnimalField field, const char *text,
                              TbDateOrder order, GError **error);
/* Gives each empty field the value that it has in `defaults`. */
void tb_animal_fill (TbAnimal *animal, const TbAnimal *defaults);

/* NULL where it has none. Setting an empty value removes it. */
const char *tb_animal_get_extra (const TbAnimal *animal, const char *name);
void tb_animal_set_extra (TbAnimal *animal, const char *name, const char *value);
void tb_animal_add_visit (TbAnimal *animal, const TbVisit *visit);

/* NULL where `id` is not one of its other tags. */
TbOtherTag *tb_animal_find_tag (const TbAnimal *animal, TbAnimalId id);
/* Makes `id` one of its tags, in that state. Where the main tag is lost, another that is not takes
 * its place. */
void tb_animal_set_tag (TbAnimal *animal, TbAnimalId id, gboolean lost);
/* Its other tags in that state, with "; " between them. */
char *tb_animal_tags_text (const TbAnimal *animal, gboolean lost);

/* "A17 · Bella · goat"; "" where none of those is known. */
char *tb_animal_summary (const TbAnimal *animal);
/* "A-099" gives "A-100". NULL where there is no digit. */
char *tb_visual_id_next (const char *visual_id);
