/* The register's connection to SQLite. The first failure is kept, every statement after it does
 * nothing, and tb_register_commit() reports it: so the steps of a transaction need no checks. */
#pragma once

#include "store/animal/tb-register.h"

#include <sqlite3.h>

struct _TbRegister {
  sqlite3 *db;
  char *path;             /* NULL in memory */
  GHashTable *statements; /* by the address of their text */
  GError *failure;
  guint depth; /* of transactions */
};

typedef struct {
  int type; /* 0 ends a list */
  gint64 number;
  const char *text; /* nullable */
} TbSqlValue;

/* clang-format off */
#define SQL_WITH(...) ((const TbSqlValue[]) { __VA_ARGS__, { 0 } })
#define SQL_INT(value) { SQLITE_INTEGER, (value), NULL }
#define SQL_TEXT(value) { SQLITE_TEXT, 0, (value) }
/* clang-format on */

typedef sqlite3_stmt TbRows;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbRows, sqlite3_reset)

/* `sql` must be a literal. `values` is nullable. */
TbRows *tb_sql_query (TbRegister *reg, const char *sql, const TbSqlValue *values);
gboolean tb_sql_step (TbRegister *reg, TbRows *rows);
const char *tb_sql_text (TbRows *rows, int column);

void tb_sql_run (TbRegister *reg, const char *sql, const TbSqlValue *values);
/* The first value of the first row; -1 where there is none. */
gint64 tb_sql_number (TbRegister *reg, const char *sql, const TbSqlValue *values);
void tb_sql_script (TbRegister *reg, const char *sql);

/* Keeps the failure that an SQLite result stands for, if it is one. */
gboolean tb_sql_check (TbRegister *reg, int result);
G_GNUC_PRINTF (3, 4)
void tb_sql_fail (TbRegister *reg, TbError code, const char *format, ...);
/* A transaction that only reads. */
void tb_sql_begin_reading (TbRegister *reg);

/* The columns that tb_sql_read_animal() takes. */
#define SQL_ANIMAL "id, visual_id, name, species, sex, birth_date, notes, session, enrolled"
TbAnimal *tb_sql_read_animal (TbRegister *reg, TbRows *rows);
void tb_sql_read_visits (TbRegister *reg, TbAnimal *animal);
/* The main number of the animal that has this tag, or TB_ANIMAL_NONE. */
TbAnimalId tb_sql_owner (TbRegister *reg, TbAnimalId tag);
/* The animal that has this tag, or NULL. */
TbAnimal *tb_sql_load (TbRegister *reg, TbAnimalId tag);
/* Stores all of `animal`, in place of the one whose main number was `was` (or TB_ANIMAL_NONE). */
void tb_sql_store (TbRegister *reg, TbAnimalId was, const TbAnimal *animal);
void tb_sql_store_visit (TbRegister *reg, TbAnimalId animal, const TbVisit *visit);
