/* Reads animals from a CSV or XLSX file, a row at a time. */
#pragma once

#include "card/animal/tb-animal.h"

/* The most animals in a list to program or to check. */
#define TB_ANIMAL_LIST_MAX 100000

typedef struct {
  const char *encoding; /* an iconv name; NULL to guess */
  const char *sheet;    /* a workbook's; NULL for the first that holds IDs */
  TbDateOrder dates;
  gboolean ignore_dates;
} TbAnimalTableOptions;

typedef struct _TbAnimalTable TbAnimalTable;

TbAnimalTable *tb_animal_table_open (const char *path, const TbAnimalTableOptions *options,
                                     GError **error);
TbAnimalTable *tb_animal_table_new_for_bytes (GBytes *contents, const TbAnimalTableOptions *options,
                                              GError **error);
void tb_animal_table_free (TbAnimalTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbAnimalTable, tb_animal_table_free)

/* Every row that is not empty is one of three things: an animal; refused, with the cause; or a
 * title or a repeat of the header. */
typedef struct {
  guint number;
  TbAnimal *animal;
  GError *refusal;
  const char *title;
  gboolean padded; /* the ID had lost the zeros in front */
} TbAnimalRow;

/* Valid until the next call. NULL at the end, and NULL with `error` set on failure. */
const TbAnimalRow *tb_animal_table_next (TbAnimalTable *table, GError **error);
double tb_animal_table_get_fraction (TbAnimalTable *table);

/* The names of the columns that are kept as extras, as far as it has read. */
GStrv tb_animal_table_list_extras (TbAnimalTable *table);
/* "EID → ID, VID → Visual ID, Weight". */
char *tb_animal_table_describe (TbAnimalTable *table);
/* As in TbTableReader. */
const char *tb_animal_table_get_encoding (TbAnimalTable *table, gboolean *ambiguous);
const char *const *tb_animal_table_get_sheets (TbAnimalTable *table, guint *in_use);

/* A whole list, as an array of TbAnimal without repeats. One refused row fails it. */
GPtrArray *tb_animal_list_load (const char *path, const TbAnimalTableOptions *options,
                                GError **error);
