#include "store/animal/tb-animal-columns.h"

#include "core/tb-i18n.h"

#define NO_RANK G_MAXINT
#define HINTED_RANK 1000 /* below every plain title */

/* Titles are compared in lower case, with only their letters and digits. The best come first. */
/* clang-format off */
static const char *const titles[TB_N_COLUMN_ROLES] = {
  [TB_ANIMAL_VISUAL_ID] = (" visualid vid visual visualtag visualnumber visualno farmidanimal animalcode "
    "managementtag eartag eartagnumber tagnumber tagno 可视编号 可视耳标号 可视耳标 可视id 耳标号 耳号 "),
  [TB_ANIMAL_NAME] = " name animalname petname 名字 名称 昵称 ",
  [TB_ANIMAL_SPECIES] = " species animalspecies speciesname 物种 种类 畜种 ",
  [TB_ANIMAL_SEX] = " sex gender animalsex sexname 性别 ",
  [TB_ANIMAL_BIRTH_DATE] = " birthdate dateofbirth dob birth born birthday animaldob 出生日期 生日 ",
  [TB_ANIMAL_NOTES] = " notes note comments comment remarks remark animalcomments 备注 ",
  [TB_COLUMN_ROLE_ID] = (" id eid rfid electronicid transponderid transponder animalmicrochip microchip "
    "microchipnumber chip chipid chipnumber eidnumber rfidnumber isoid fdxb tagid tag animalid "
    "电子耳标号 电子耳标 芯片号 标签号 电子标签 动物编号 动物id 卡号 编号 "),
  [TB_COLUMN_ROLE_SESSION] = " session 场次 批次 ",
  [TB_COLUMN_ROLE_ENROLLED] = " enrolled 登记时间 ",
  [TB_COLUMN_ROLE_SECOND_TAGS] = " secondtags secondtag ",
  [TB_COLUMN_ROLE_LOST_TAGS] = " losttags losttag ",
};
/* clang-format on */

/* These could as well head a row number or a visual ID. */
static const char vague_id_titles[] = " id tag tagid animalid 动物编号 编号 ";

static const struct {
  const char *key, *label;
} own_roles[] = {
  { "id", N_ ("ID") },
  { "session", N_ ("Session") },
  { "enrolled", N_ ("Enrolled") },
  { "second_tags", N_ ("Second tags") },
  { "lost_tags", N_ ("Lost tags") },
};

const char *
tb_column_role_key (TbColumnRole role)
{
  return role < TB_COLUMN_ROLE_ID ? tb_animal_field_key ((TbAnimalField) role)
                                  : own_roles[role - TB_COLUMN_ROLE_ID].key;
}

const char *
tb_column_role_label (TbColumnRole role)
{
  return role < TB_COLUMN_ROLE_ID ? tb_animal_field_label ((TbAnimalField) role)
                                  : _ (own_roles[role - TB_COLUMN_ROLE_ID].label);
}

/* In lower case, without accents or wide forms; empty for a cell too long to be a title. */
static char *
fold_title (const char *cell)
{
  g_autofree char *plain =
      strlen (cell) < 100 ? g_utf8_normalize (cell, -1, G_NORMALIZE_ALL) : NULL;

  return g_utf8_strdown (plain != NULL ? plain : "", -1);
}

/* Where the title ends, and brackets say how to fill the column in: “(15 digits)”, “(M/F)”. Other
 * brackets may change its meaning, as in “Name (owner)”. */
static const char *
find_hint (const char *title)
{
  static const char *const words[] = { "optional", "required", "yyyy", "选填", "必填" };
  const char *hint = strpbrk (title, "([");

  for (gsize i = 0; hint != NULL && i < G_N_ELEMENTS (words); i++)
    if (strstr (hint, words[i]) != NULL)
      return hint;
  return hint != NULL && strpbrk (hint, "/0123456789") != NULL ? hint : NULL;
}

static int
rank (const char *cell, const char *list)
{
  g_autofree char *title = fold_title (cell);
  g_autoptr (GString) word = g_string_new (" ");
  const char *hint = find_hint (title), *found;

  for (const char *p = title; *p != '\0' && p != hint; p = g_utf8_next_char (p))
    if (g_unichar_isalnum (g_utf8_get_char (p)))
      g_string_append_unichar (word, g_utf8_get_char (p));
  found = strstr (list, g_string_append_c (word, ' ')->str);
  return found != NULL ? (int) (found - list) + (hint != NULL ? HINTED_RANK : 0) : NO_RANK;
}

/* From a title such as “Born (dd/mm/yyyy)”. */
static TbDateOrder
titled_date_order (const char *cell)
{
  g_autofree char *title = fold_title (cell);

  if (g_pattern_match_simple ("*dd?mm?yy*", title))
    return TB_DATES_DAY_FIRST;
  return g_pattern_match_simple ("*mm?dd?yy*", title) ? TB_DATES_MONTH_FIRST : TB_DATES_UNKNOWN;
}

gboolean
tb_animal_row_has_id (const TbTableRow *row)
{
  for (guint i = 0; i < row->n_cells; i++)
    if (tb_animal_id_is_meant (row->cells[i]))
      return TRUE;
  return FALSE;
}

/* The column with the best title for the role, other than `taken`; or -1. */
static int
find_titled (const TbTableRow *header, TbColumnRole role, int taken)
{
  int best = -1, best_rank = NO_RANK;

  for (int i = 0; i < (int) header->n_cells; i++) {
    int this_rank = rank (header->cells[i], titles[role]);

    /* “Enrolled (Y/N)” is none of an export's own columns. */
    if (role > TB_COLUMN_ROLE_ID && this_rank >= HINTED_RANK)
      continue;
    if (i != taken && this_rank < best_rank) {
      best = i;
      best_rank = this_rank;
    }
  }
  return best;
}

/* The row with the most titles that are known. Below a row of data, it takes two to be sure. */
static int
find_header (GPtrArray *rows)
{
  guint best_score = 0;
  int best = -1;

  for (guint i = 0; i < rows->len; i++) {
    const TbTableRow *row = rows->pdata[i];
    guint score = 0;

    if (tb_animal_row_has_id (row)) {
      if (best >= 0)
        break;
      best_score = 1;
      continue;
    }
    for (TbColumnRole role = 0; role < TB_N_COLUMN_ROLES; role++)
      score += find_titled (row, role, -1) >= 0;
    if (score > best_score) {
      best = i;
      best_score = score;
    }
  }
  return best;
}

/* A column of IDs under a known title beats any other. Next comes a title that can only mean IDs,
 * however wrong its cells; then the column with the most IDs; then a vague title. */
static int
find_id_column (GPtrArray *rows, int header)
{
  guint counts[TB_TABLE_MAX_COLUMNS] = { 0 };
  int best = -1;
  gint64 best_score = 0;

  for (guint i = header + 1; i < rows->len; i++) {
    const TbTableRow *row = rows->pdata[i];

    for (guint column = 0; column < row->n_cells; column++)
      counts[column] += tb_animal_id_is_meant (row->cells[column]);
  }
  for (int column = 0; column < TB_TABLE_MAX_COLUMNS; column++) {
    const char *title = header >= 0 ? tb_table_row_get (rows->pdata[header], column) : "";
    int title_rank = *title != '\0' ? rank (title, titles[TB_COLUMN_ROLE_ID]) : NO_RANK;
    gint64 score = counts[column] * 2;

    if (title_rank != NO_RANK && counts[column] > 0)
      score = (gint64) G_MAXINT * 2 - title_rank;
    else if (title_rank != NO_RANK)
      score = rank (title, vague_id_titles) == NO_RANK ? G_MAXINT - title_rank : 1;
    if (score > best_score) {
      best = column;
      best_score = score;
    }
  }
  return best;
}

/* Whether the cell is mostly digits: a wrong ID rather than a title. */
static gboolean
is_numeric (const char *cell)
{
  int balance = 0;

  for (const char *p = cell; *p != '\0'; p = g_utf8_next_char (p))
    balance += g_unichar_isdigit (g_utf8_get_char (p)) - g_unichar_isalpha (g_utf8_get_char (p));
  return balance > 0 && strpbrk (cell, "/:") == NULL;
}

/* With no title that is known: the words just above the data are a header, if they span it. */
static void
find_unknown_header (GPtrArray *rows, TbAnimalColumns *layout)
{
  int id = layout->columns[TB_COLUMN_ROLE_ID];
  const TbTableRow *above, *data;

  while (!tb_animal_row_has_id (rows->pdata[layout->first]) &&
         !is_numeric (tb_table_row_get (rows->pdata[layout->first], id)))
    layout->first++;
  if (layout->first == 0)
    return;
  above = rows->pdata[layout->first - 1];
  data = rows->pdata[layout->first];
  if (above->n_cells < data->n_cells)
    return;
  if (*tb_table_row_get (above, id) != '\0')
    layout->header = layout->first - 1;
  else
    layout->first--;
}

/* Stick readers save the visual ID straight after the tag's number. */
static gboolean
second_is_visual_id (GPtrArray *rows, const TbAnimalColumns *layout)
{
  for (guint i = layout->first; i < rows->len; i++) {
    const char *cell = tb_table_row_get (rows->pdata[i], 1);
    g_autofree char *date = tb_date_parse (cell, TB_DATES_DAY_FIRST, NULL);

    if (date != NULL && strlen (cell) > 8)
      return FALSE;
  }
  return layout->columns[TB_COLUMN_ROLE_ID] == 0;
}

gboolean
tb_animal_columns_guess (GPtrArray *rows, TbAnimalColumns *layout)
{
  int header = find_header (rows), id = find_id_column (rows, header), born;

  layout->header = header;
  layout->first = header + 1;
  for (TbColumnRole role = 0; role < TB_N_COLUMN_ROLES; role++)
    layout->columns[role] = header >= 0 ? find_titled (rows->pdata[header], role, id) : -1;
  layout->columns[TB_COLUMN_ROLE_ID] = id;
  born = layout->columns[TB_ANIMAL_BIRTH_DATE];
  layout->births = born >= 0 ? titled_date_order (tb_table_row_get (rows->pdata[header], born))
                             : TB_DATES_UNKNOWN;
  if (id < 0)
    return FALSE;
  if (header < 0)
    find_unknown_header (rows, layout);
  if (layout->header < 0 && second_is_visual_id (rows, layout))
    layout->columns[TB_ANIMAL_VISUAL_ID] = 1;
  return TRUE;
}
