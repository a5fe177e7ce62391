#include "tb-test-animal.h"

TbRegister *
tb_test_register (const char *name)
{
  g_autofree char *path = name != NULL ? tb_test_path (name) : tb_register_default_path ();
  g_autoptr (GError) error = NULL;
  TbRegister *reg = tb_register_open (path, TB_REGISTER_CREATE, &error);

  g_assert_no_error (error);
  return reg;
}

void
tb_test_add_animal (TbRegister *reg, TbAnimalId id, const char *name)
{
  g_autoptr (TbAnimal) animal = tb_animal_new (id);

  tb_animal_set (animal, TB_ANIMAL_NAME, name);
  g_assert_true (tb_register_add (reg, animal, NULL));
}

static gboolean
list_animal (const TbAnimal *animal, gpointer data, GError **error)
{
  GString *text = data;

  g_string_append (text, tb_animal_id_text (animal->id).text);
  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    g_string_append_printf (text, "|%s",
                            animal->fields[field] != NULL ? animal->fields[field] : "");
  while (text->str[text->len - 1] == '|')
    g_string_truncate (text, text->len - 1);
  for (guint i = 0; i < animal->tags->len; i++) {
    const TbOtherTag *tag = &g_array_index (animal->tags, TbOtherTag, i);

    g_string_append_printf (text, " %c%s", tag->lost ? '-' : '+', tb_animal_id_text (tag->id).text);
  }
  for (guint i = 0; i < animal->extras->len; i++)
    g_string_append_printf (text, " %s=%s", g_array_index (animal->extras, TbExtra, i).name,
                            g_array_index (animal->extras, TbExtra, i).value);
  g_string_append_c (text, '\n');
  return TRUE;
}

char *
tb_test_list_animals (TbRegister *reg, const char *search)
{
  GString *text = g_string_new (NULL);
  g_autoptr (GError) error = NULL;

  tb_register_each (reg, &(TbRegisterQuery){ .text = search }, list_animal, text, &error);
  g_assert_no_error (error);
  return g_string_free (text, FALSE);
}

TbNumberState
tb_test_number_state (TbRegister *reg, TbAnimalId id)
{
  TbNumber number;

  g_assert_true (tb_register_get_number (reg, id, &number, NULL));
  return number.state;
}

TbSimCard *
tb_test_tag (TbAnimalId id)
{
  TbFdxb tag = tb_animal_id_to_tag (id);

  return tb_sim_animal_new (&tag, id % 1000000);
}

TbAnimalId
tb_test_tag_id (TbSimCard *tag)
{
  TbFdxb id;

  return tb_sim_animal_get_id (tag, &id) ? tb_animal_id_of (&id) : TB_ANIMAL_NONE;
}

void
tb_test_present (TbSim *sim, TbSimCard *tag)
{
  tb_sim_lock (sim);
  tb_sim_take_all (sim);
  if (tag != NULL)
    tb_sim_put (sim, tag);
  tb_sim_unlock (sim);
}
