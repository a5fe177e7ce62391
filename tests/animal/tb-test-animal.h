/* What the tests of animals share. */
#pragma once

#include "sim/animal/tb-sim-animal.h"
#include "store/animal/tb-register.h"
#include "support/tb-test.h"

/* The number `n` under the test code 999. */
#define ID(n) (G_GINT64_CONSTANT (999000000000000) + (n))

/* A register in this test's scratch folder; the user's own, for NULL. */
TbRegister *tb_test_register (const char *name);
/* Adds an animal, with a name (nullable). */
void tb_test_add_animal (TbRegister *reg, TbAnimalId id, const char *name);

/* Each animal that matches `search` (nullable) as "id|visual ID|name|…", a line each. Empty fields
 * at the end are left off; other tags follow as "+id" or "-id", and extras as "name=value". */
char *tb_test_list_animals (TbRegister *reg, const char *search);
#define tb_assert_animals(reg, search, expected)                                                   \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *tb_listed = tb_test_list_animals ((reg), (search));                           \
    g_assert_cmpstr (tb_listed, ==, (expected));                                                   \
  }                                                                                                \
  G_STMT_END

TbNumberState tb_test_number_state (TbRegister *reg, TbAnimalId id);

/* A writable tag, with a UID that follows from its number. */
TbSimCard *tb_test_tag (TbAnimalId id);
/* What it truly holds, or TB_ANIMAL_NONE. */
TbAnimalId tb_test_tag_id (TbSimCard *tag);
/* In place of whatever lies there; `tag` is nullable. */
void tb_test_present (TbSim *sim, TbSimCard *tag);
