/* Taking in an animal from a file or from another register. */
#include "core/tb-i18n.h"
#include "store/animal/tb-sql.h"

typedef struct {
  TbRegister *reg;
  TbAnimal *ours;
  TbAnimalId was; /* its main number in the register, or TB_ANIMAL_NONE */
  GPtrArray *conflicts;
  gboolean changed;
} Absorbing;

/* Whether `theirs` fills a gap. */
static gboolean
compare (Absorbing *work, const char *label, const char *ours, const char *theirs)
{
  if (theirs != NULL && ours != NULL && !g_str_equal (ours, theirs))
    g_ptr_array_add (work->conflicts,
                     g_strdup_printf (_ ("%s: the register keeps “%s”, and does not take “%s”."),
                                      label, ours, theirs));
  if (theirs == NULL || ours != NULL)
    return FALSE;
  work->changed = TRUE;
  return TRUE;
}

static void
absorb_details (Absorbing *work, const TbAnimal *theirs)
{
  TbAnimal *ours = work->ours;

  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    if (theirs->fields[field] != NULL &&
        compare (work, tb_animal_field_label (field), ours->fields[field], theirs->fields[field]))
      tb_animal_set (ours, field, theirs->fields[field]);
  for (guint i = 0; i < theirs->extras->len; i++) {
    const TbExtra *extra = &g_array_index (theirs->extras, TbExtra, i);

    if (compare (work, extra->name, tb_animal_get_extra (ours, extra->name), extra->value))
      tb_animal_set_extra (ours, extra->name, extra->value);
  }
  if (ours->session == NULL && theirs->session != NULL) {
    ours->session = g_strdup (theirs->session);
    work->changed = TRUE;
  }
  if (ours->enrolled == 0 && theirs->enrolled != 0) {
    ours->enrolled = theirs->enrolled;
    work->changed = TRUE;
  }
}

static void
absorb_tag (Absorbing *work, TbAnimalId id, gboolean lost)
{
  TbAnimalId owner = tb_sql_owner (work->reg, id), main_tag = work->ours->id;
  const TbOtherTag *known = tb_animal_find_tag (work->ours, id);

  if (owner != TB_ANIMAL_NONE && owner != work->was) {
    g_ptr_array_add (work->conflicts,
                     g_strdup_printf (_ ("The tag %s stays with another animal, %s."),
                                      tb_animal_id_text (id).text, tb_animal_id_text (owner).text));
  } else if (known == NULL || (lost && !known->lost)) {
    tb_animal_set_tag (work->ours, id, lost);
    work->changed |= id != main_tag || work->ours->id != main_tag;
  }
}

/* Lost tags come last, so that a replacement is there to take the place of the main one. */
static void
absorb_tags (Absorbing *work, const TbAnimal *theirs)
{
  absorb_tag (work, theirs->id, FALSE);
  for (gboolean lost = FALSE; lost <= TRUE; lost++)
    for (guint i = 0; i < theirs->tags->len; i++)
      if (g_array_index (theirs->tags, TbOtherTag, i).lost == lost)
        absorb_tag (work, g_array_index (theirs->tags, TbOtherTag, i).id, lost);
}

static TbAnimalId
find_ours (TbRegister *reg, const TbAnimal *theirs)
{
  TbAnimalId owner = tb_sql_owner (reg, theirs->id);

  for (guint i = 0; i < theirs->tags->len && owner == TB_ANIMAL_NONE; i++)
    owner = tb_sql_owner (reg, g_array_index (theirs->tags, TbOtherTag, i).id);
  return owner;
}

static TbAbsorbed
absorb_known (Absorbing *work, const TbAnimal *theirs)
{
  g_autoptr (TbAnimal) ours = tb_sql_load (work->reg, work->was);
  guint earlier = work->conflicts->len;

  if (ours == NULL) {
    tb_sql_check (work->reg, SQLITE_CORRUPT);
    return TB_ABSORB_KNOWN;
  }
  work->ours = ours;
  absorb_details (work, theirs);
  absorb_tags (work, theirs);
  if (work->changed)
    tb_sql_store (work->reg, work->was, ours);
  for (guint i = 0; i < theirs->visits->len; i++) {
    tb_sql_store_visit (work->reg, ours->id, &g_array_index (theirs->visits, TbVisit, i));
    work->changed |= sqlite3_changes (work->reg->db) > 0;
  }
  if (work->conflicts->len > earlier)
    return TB_ABSORB_CONFLICT;
  return work->changed ? TB_ABSORB_UPDATED : TB_ABSORB_KNOWN;
}

gboolean
tb_register_absorb (TbRegister *reg, const TbAnimal *animal, TbAbsorbed *outcome,
                    GPtrArray *conflicts, GError **error)
{
  Absorbing work = { .reg = reg, .conflicts = conflicts };

  tb_register_begin (reg);
  work.was = find_ours (reg, animal);
  *outcome = work.was == TB_ANIMAL_NONE ? TB_ABSORB_ADDED : absorb_known (&work, animal);
  if (*outcome == TB_ABSORB_ADDED)
    tb_sql_store (reg, TB_ANIMAL_NONE, animal);
  return tb_register_commit (reg, error);
}
