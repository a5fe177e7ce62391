#include "card/animal/tb-animal.h"

#include "core/tb-i18n.h"
#include "core/tb-text.h"

typedef struct {
  const char *key, *label;
} Name;

static const Name field_names[TB_ANIMAL_N_FIELDS] = {
  { "visual_id", N_ ("Visual ID") },   { "name", N_ ("Name") },
  { "species", N_ ("Species") },       { "sex", N_ ("Sex") },
  { "birth_date", N_ ("Birth date") }, { "notes", N_ ("Notes") },
};

static const Name visit_names[TB_N_VISIT_KINDS] = {
  { "enrolled", N_ ("Enrolled") },
  { "seen", N_ ("Seen") },
  { "checked", N_ ("Checked") },
  { "programmed", N_ ("Programmed") },
};

const char *
tb_animal_field_key (TbAnimalField field)
{
  return field_names[field].key;
}

const char *
tb_animal_field_label (TbAnimalField field)
{
  return _ (field_names[field].label);
}

const char *
tb_visit_kind_key (TbVisitKind kind)
{
  return visit_names[kind].key;
}

const char *
tb_visit_kind_label (TbVisitKind kind)
{
  return _ (visit_names[kind].label);
}

static void
clear_extra (TbExtra *extra)
{
  g_free (extra->name);
  g_free (extra->value);
}

static void
clear_visit (TbVisit *visit)
{
  g_free (visit->session);
}

TbAnimal *
tb_animal_new (TbAnimalId id)
{
  TbAnimal *animal = g_new0 (TbAnimal, 1);

  animal->id = id;
  animal->tags = g_array_new (FALSE, FALSE, sizeof (TbOtherTag));
  animal->extras = g_array_new (FALSE, FALSE, sizeof (TbExtra));
  animal->visits = g_array_new (FALSE, FALSE, sizeof (TbVisit));
  g_array_set_clear_func (animal->extras, (GDestroyNotify) clear_extra);
  g_array_set_clear_func (animal->visits, (GDestroyNotify) clear_visit);
  return animal;
}

TbAnimal *
tb_animal_copy (const TbAnimal *animal)
{
  TbAnimal *copy = tb_animal_new (animal->id);

  tb_animal_fill (copy, animal);
  copy->session = g_strdup (animal->session);
  copy->enrolled = animal->enrolled;
  g_array_append_vals (copy->tags, animal->tags->data, animal->tags->len);
  for (guint i = 0; i < animal->extras->len; i++) {
    const TbExtra *extra = &g_array_index (animal->extras, TbExtra, i);

    tb_animal_set_extra (copy, extra->name, extra->value);
  }
  for (guint i = 0; i < animal->visits->len; i++)
    tb_animal_add_visit (copy, &g_array_index (animal->visits, TbVisit, i));
  return copy;
}

void
tb_animal_free (TbAnimal *animal)
{
  if (animal == NULL)
    return;
  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    g_free (animal->fields[field]);
  g_free (animal->session);
  g_array_unref (animal->tags);
  g_array_unref (animal->extras);
  g_array_unref (animal->visits);
  g_free (animal);
}

GPtrArray *
tb_animal_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) tb_animal_free);
}

char *
tb_animal_clean_text (const char *text)
{
  g_autofree char *clean = text != NULL ? g_strstrip (g_utf8_make_valid (text, -1)) : NULL;

  return clean != NULL && *clean != '\0' ? g_steal_pointer (&clean) : NULL;
}

void
tb_animal_set (TbAnimal *animal, TbAnimalField field, const char *text)
{
  char *clean = tb_animal_clean_text (text);

  g_free (animal->fields[field]);
  animal->fields[field] = clean;
}

gboolean
tb_animal_set_typed (TbAnimal *animal, TbAnimalField field, const char *text, TbDateOrder order,
                     GError **error)
{
  g_autofree char *typed = field == TB_ANIMAL_BIRTH_DATE ? tb_animal_clean_text (text) : NULL;
  g_autofree char *date = typed != NULL ? tb_date_parse (typed, order, error) : NULL;

  if (typed != NULL && date == NULL)
    return FALSE;
  tb_animal_set (animal, field, date != NULL ? date : text);
  return TRUE;
}

void
tb_animal_fill (TbAnimal *animal, const TbAnimal *defaults)
{
  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    if (animal->fields[field] == NULL)
      animal->fields[field] = g_strdup (defaults->fields[field]);
}

/* The number of extras, where there is none of that name. */
static guint
find_extra (const TbAnimal *animal, const char *name)
{
  guint i = 0;

  while (i < animal->extras->len &&
         !g_str_equal (g_array_index (animal->extras, TbExtra, i).name, name))
    i++;
  return i;
}

const char *
tb_animal_get_extra (const TbAnimal *animal, const char *name)
{
  guint at = find_extra (animal, name);

  return at < animal->extras->len ? g_array_index (animal->extras, TbExtra, at).value : NULL;
}

void
tb_animal_set_extra (TbAnimal *animal, const char *name, const char *value)
{
  TbExtra extra = { g_strdup (name), tb_animal_clean_text (value) };
  guint at = find_extra (animal, name);

  if (at < animal->extras->len)
    g_array_remove_index (animal->extras, at);
  if (extra.value != NULL)
    g_array_insert_val (animal->extras, at, extra);
  else
    clear_extra (&extra);
}

void
tb_animal_add_visit (TbAnimal *animal, const TbVisit *visit)
{
  TbVisit copy = *visit;

  copy.session = g_strdup (visit->session);
  g_array_append_val (animal->visits, copy);
}

TbOtherTag *
tb_animal_find_tag (const TbAnimal *animal, TbAnimalId id)
{
  for (guint i = 0; i < animal->tags->len; i++)
    if (g_array_index (animal->tags, TbOtherTag, i).id == id)
      return &g_array_index (animal->tags, TbOtherTag, i);
  return NULL;
}

static void
retire_main_tag (TbAnimal *animal)
{
  for (guint i = 0; i < animal->tags->len; i++) {
    TbOtherTag *tag = &g_array_index (animal->tags, TbOtherTag, i);
    TbOtherTag retired = { animal->id, TRUE };

    if (!tag->lost) {
      animal->id = tag->id;
      *tag = retired;
      return;
    }
  }
}

void
tb_animal_set_tag (TbAnimal *animal, TbAnimalId id, gboolean lost)
{
  TbOtherTag *known = tb_animal_find_tag (animal, id), tag = { id, lost };

  if (known != NULL)
    known->lost = lost;
  else if (id != animal->id)
    g_array_append_val (animal->tags, tag);
  else if (lost)
    retire_main_tag (animal);
}

char *
tb_animal_tags_text (const TbAnimal *animal, gboolean lost)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < animal->tags->len; i++) {
    const TbOtherTag *tag = &g_array_index (animal->tags, TbOtherTag, i);

    if (tag->lost == lost)
      g_string_append_printf (text, "%s%s", text->len > 0 ? "; " : "",
                              tb_animal_id_text (tag->id).text);
  }
  return g_string_free (text, FALSE);
}

char *
tb_animal_summary (const TbAnimal *animal)
{
  GString *text = g_string_new (NULL);

  for (TbAnimalField field = 0; field <= TB_ANIMAL_SPECIES; field++)
    if (animal->fields[field] != NULL)
      g_string_append_printf (text, "%s%s", text->len > 0 ? " · " : "", animal->fields[field]);
  return g_strdelimit (g_string_free (text, FALSE), "\r\n", ' ');
}

char *
tb_visual_id_next (const char *visual_id)
{
  g_autofree char *narrow = tb_text_narrow (visual_id);
  g_autoptr (GString) next = g_string_new (narrow);
  gsize end = next->len;

  while (end > 0 && !g_ascii_isdigit (next->str[end - 1]))
    end--;
  if (end == 0)
    return NULL;
  for (; end > 0 && next->str[end - 1] == '9'; end--)
    next->str[end - 1] = '0';
  if (end > 0 && g_ascii_isdigit (next->str[end - 1]))
    next->str[end - 1]++;
  else
    g_string_insert_c (next, end, '1');
  return g_strdup (next->str);
}
