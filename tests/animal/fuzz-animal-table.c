/* Every row of any table is accounted for, and the register takes every animal in it. */
#include "store/animal/tb-animal-table.h"
#include "store/animal/tb-register.h"
#include "support/tb-fuzz.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  static TbRegister *reg;
  g_autoptr (GBytes) contents = g_bytes_new (data, size);
  g_autoptr (GPtrArray) conflicts = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (TbAnimalTable) table =
      tb_animal_table_new_for_bytes (contents, &(TbAnimalTableOptions){ 0 }, NULL);
  const TbAnimalRow *row;

  if (reg == NULL)
    reg = tb_register_open (NULL, TB_REGISTER_CREATE, NULL);
  tb_register_begin (reg);
  while (table != NULL && (row = tb_animal_table_next (table, NULL)) != NULL) {
    g_autoptr (TbAnimal) stored = NULL;
    TbAbsorbed outcome;

    g_assert_cmpint ((row->animal != NULL) + (row->refusal != NULL) + (row->title != NULL), ==, 1);
    if (row->animal == NULL)
      continue;
    g_assert_true (tb_register_absorb (reg, row->animal, &outcome, conflicts, NULL));
    stored = tb_register_get (reg, row->animal->id, NULL);
    g_assert_nonnull (stored);
  }
  tb_register_roll_back (reg);
  return 0;
}
