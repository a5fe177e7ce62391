/* Works out what the columns of a table of animals hold, from its first rows. */
#pragma once

#include "card/animal/tb-animal.h"
#include "store/table/tb-table-reader.h"

/* The roles below TB_ANIMAL_N_FIELDS are the fields. */
typedef enum {
  TB_COLUMN_ROLE_ID = TB_ANIMAL_N_FIELDS,
  TB_COLUMN_ROLE_SESSION,
  TB_COLUMN_ROLE_ENROLLED,
  TB_COLUMN_ROLE_SECOND_TAGS,
  TB_COLUMN_ROLE_LOST_TAGS,
  TB_N_COLUMN_ROLES,
} TbColumnRole;

/* The title that an export gives it, and its translated label. */
const char *tb_column_role_key (TbColumnRole role);
const char *tb_column_role_label (TbColumnRole role);

typedef struct {
  int header;                     /* its index among the rows, or -1 */
  guint first;                    /* the index of the first row that is no title or header */
  int columns[TB_N_COLUMN_ROLES]; /* -1 where none has the role */
  TbDateOrder births;             /* as the title of the birth dates gives it */
} TbAnimalColumns;

/* `rows` holds TbTableRow. FALSE where no column holds IDs. */
gboolean tb_animal_columns_guess (GPtrArray *rows, TbAnimalColumns *layout);
gboolean tb_animal_row_has_id (const TbTableRow *row);
