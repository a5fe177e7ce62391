/* The register, and the files that go in and out of it. */
#include "jobs/animal/tb-animal-export.h"
#include "jobs/animal/tb-animal-intake.h"
#include "store/animal/tb-sql.h"
#include "store/tb-file.h"
#include "tb-test-animal.h"

#include <glib/gstdio.h>
#include <xlsxwriter.h>

#define ONE "999000000000001"
#define TWO "999000000000002"
#define THREE "999000000000003"

static void
note_row (const TbIntakeRow *row, gpointer log)
{
  if (row->outcome != TB_INTAKE_ADDED)
    g_string_append_printf (log, "%u %s: %s\n", row->number, tb_intake_outcome_key (row->outcome),
                            row->text != NULL ? row->text : "");
}

/* Returns a line for each row that was not simply added. With no `options`, it merges. */
static char *
take_in (TbRegister *reg, const char *path, const TbAnimalTableOptions *options, GError **error)
{
  g_autoptr (TbJob) job = tb_job_new (NULL, NULL, NULL, NULL);
  GString *log = g_string_new (NULL);
  g_auto (TbIntake) intake = { .tell = note_row, .user_data = log };

  if (options != NULL)
    tb_animal_import (job, reg, path, options, &intake, error);
  else
    tb_animal_merge (job, reg, path, &intake, error);
  return g_string_free (log, FALSE);
}

static void
assert_taken (TbRegister *reg, const char *path, const TbAnimalTableOptions *options,
              const char *pattern)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *log = take_in (reg, path, options, &error);

  g_assert_no_error (error);
  if (!g_pattern_match_simple (pattern, log))
    g_error ("“%s” does not match “%s”", log, pattern);
}

static void
import_text (TbRegister *reg, const char *text, const char *pattern)
{
  g_autofree char *path = tb_test_file ("in.csv", text);

  assert_taken (reg, path, &(TbAnimalTableOptions){ 0 }, pattern);
}

typedef struct {
  const char *name, *text, *animals, *log;
  const char *saved_as;
  TbAnimalTableOptions options;
} Import;

/* clang-format off */
static const Import imports[] = {
  { .name = "order-and-case", "NAME;Visual-ID;eid\rBella;A1;" ONE "\r\r;;\rMax;;" TWO, ONE "|A1|Bella\n" TWO "||Max\n", "" },
  { .name = "sep-line", "sep=;\r\nid;notes\r\n=\"" ONE "\";a,b\r\n", ONE "||||||a,b\n", "" },
  { .name = "titles", "Herd list\nPrinted 2024-03-01\n\nRFID\tSex\n999 000000000001\tF\nRFID\tSex\n", ONE "||||F\n",
    "1 title: Herd list\n2 title: Printed 2024-03-01\n6 title: RFID\n" },
  { .name = "no-header", ONE ";17;2024-03-01;08:30\n" TWO ";18\n", ONE "|17 Column 3=2024-03-01 Column 4=08:30\n" TWO "|18\n", "" },
  { .name = "one-column", ONE "\n" TWO "\n" ONE "\n", ONE "\n" TWO "\n", "3 known: \n" },
  { .name = "no-header-bad-first", "12345,a\n" TWO ",b\n", TWO "|b\n", "1 refused: 12345 has 5 digits*" },
  { .name = "no-header-empty-first", ",a\n" TWO ",b\n", TWO "|b\n", "1 refused: *missing*" },
  { .name = "foreign-header", "Ohrmarke,Gewicht\n" ONE ",41\n", ONE " Gewicht=41\n", "" },
  { .name = "row-number-called-id", "ID,Chip no.,Name\n7," ONE ",Bella\n", ONE "||Bella ID=7\n", "" },
  { .name = "twin-titles", "id,name,name,,x,x\n" ONE ",a,b,c,d,e,f\n", ONE "||a name=b Column 4=c x=d x (2)=e Column 7=f\n", "" },
  { .name = "tru-test", "Weight,VID,Date,EID\n41.5,12,08/07/2024,982 000001088420\n", "982000001088420|12 Weight=41.5 Date=08/07/2024\n", "" },
  { .name = "shelter", "ANIMALCODE,ANIMALNAME,ANIMALMICROCHIP\n\"D1\",\"Rex\",\"" ONE "\"\n\"D2\",\"Tom\",\"4C3413135C\"\n",
    ONE "|D1|Rex\n", "3 refused: *pet chip*" },
  { .name = "vitalcontrol", "National-ID-Animal;Farm-ID-Animal;Transponder-ID;DateOfBirth;Sex\n276000912345678;5;" ONE ";2023-07-03;f\n276000912345679;6;;;\n",
    ONE "|5|||f|2023-07-03 National-ID-Animal=276000912345678\n", "3 refused: *missing*" },
  { .name = "damage", "id,dob\n9.82E+14,\n" ONE ",03/04/2024\n36000000000001,25/12/2023\n", "036000000000001|||||2023-12-25\n",
    "2 refused: *rounded*\n3 refused: *ambiguous*" },
  { .name = "all-rounded", "id\n9.82E+14\n", "", "2 refused: *rounded*" },
  { .name = "day-first", "id,dob\n" ONE ",03/04/2024\n", ONE "|||||2024-04-03\n", "", NULL, { .dates = TB_DATES_DAY_FIRST } },
  { .name = "hints", "EID (15 digits),VID (optional),Born (DD/MM/YYYY),性别（公/母）,Name (owner),Enrolled (Y/N)\n" ONE ",7,03/04/2024,母,Ann,Y\n",
    ONE "|7|||母|2024-04-03 Name (owner)=Ann Enrolled (Y/N)=Y\n", "" },
  { .name = "hint-month-first", "id,Sex (M/F),sex,dob [mm-dd-yyyy]\n" ONE ",a,b,03-04-2024\n", ONE "||||b|2024-03-04 Sex (M/F)=a\n", "" },
  { .name = "hint-overridden", "id,dob (mm/dd/yyyy)\n" ONE ",03/04/2024\n", ONE "|||||2024-04-03\n", "", NULL, { .dates = TB_DATES_DAY_FIRST } },
  { .name = "no-date", "id,dob\n" ONE ",N/A\n" TWO ",不详\n999000000000003,spring\n", ONE "\n" TWO "\n", "4 refused: *not a date*" },
  { .name = "ordinal-dates", "id;dob\n" ONE ";1st March 2024\n" TWO ";Aug 22nd, 2023\n", ONE "|||||2024-03-01\n" TWO "|||||2023-08-22\n", "" },
  { .name = "repeats", "id,name,sex\n" ONE ",Bella,\n" ONE ",,f\n" ONE ",Max,\n", ONE "||Bella||f\n",
    "3 updated: \n4 conflict: Name: *Bella*Max*" },
  { .name = "utf-16", "id\tname\n９９９０００００００００００１\tZoë\n", ONE "||Zoë\n", "", "UTF-16" },
  { .name = "gb18030", "电子耳标号,名字,出生日期\n" ONE ",小花,2023年7月3日\n", ONE "||小花|||2023-07-03\n", "", "GB18030", { .encoding = "GB18030" } },
  { .name = "windows-1252", "id;name\n" ONE ";Zoë €\n", ONE "||Zoë €\n", "", "WINDOWS-1252" },
};
/* clang-format on */

static void
test_import (gconstpointer data)
{
  const Import *row = data;
  g_autoptr (TbRegister) reg = tb_register_open (NULL, TB_REGISTER_CREATE, NULL);
  g_autofree char *path = tb_test_path ("in.csv");
  gsize size = 0;
  g_autofree char *bytes = g_convert (
      row->text, -1, row->saved_as != NULL ? row->saved_as : "UTF-8", "UTF-8", NULL, &size, NULL);

  g_assert_true (g_file_set_contents (path, bytes, (gssize) size, NULL));
  assert_taken (reg, path, &row->options, row->log);
  tb_assert_animals (reg, NULL, row->animals);
}

static void
test_workbook (void)
{
  g_autoptr (TbRegister) reg = tb_register_open (NULL, TB_REGISTER_CREATE, NULL);
  g_autofree char *path = tb_test_path ("in.xlsx");
  lxw_workbook *book = workbook_new (path);
  lxw_worksheet *cover = workbook_add_worksheet (book, "Cover");
  lxw_worksheet *sheet = workbook_add_worksheet (book, "Herd");
  lxw_format *date = workbook_add_format (book);

  format_set_num_format (date, "dd/mm/yyyy");
  worksheet_write_string (cover, 0, 0, "Our farm", NULL);
  worksheet_write_string (sheet, 0, 0, "Born", NULL);
  worksheet_write_string (sheet, 0, 1, "EID", NULL);
  worksheet_write_datetime (sheet, 1, 0, &(lxw_datetime){ .year = 2024, .month = 4, .day = 3 },
                            date);
  worksheet_write_number (sheet, 1, 1, 36000000000001.0, NULL);
  g_assert_cmpint (workbook_close (book), ==, LXW_NO_ERROR);
  assert_taken (reg, path, &(TbAnimalTableOptions){ 0 }, "");
  tb_assert_animals (reg, NULL, "036000000000001|||||2024-04-03\n");
}

static void
test_no_ids (void)
{
  static const char *const texts[] = { "", "name,sex\nBella,f\n", "hello\n" };
  g_autoptr (TbRegister) reg = tb_register_open (NULL, TB_REGISTER_CREATE, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autofree char *path = tb_test_file ("in.csv", texts[i]);
    g_autoptr (GError) error = NULL;

    g_free (take_in (reg, path, &(TbAnimalTableOptions){ 0 }, &error));
    g_assert_error (error, TB_ERROR, TB_ERROR_INVALID);
  }
}

static char *
export_to (TbRegister *reg, const char *name)
{
  g_autoptr (TbJob) job = tb_job_new (NULL, NULL, NULL, NULL);
  char *path = tb_test_path (name);
  guint count;

  g_assert_true (tb_animal_export (job, reg, &(TbRegisterQuery){ 0 }, path, &count, NULL));
  return path;
}

static void
test_round_trip (gconstpointer name)
{
  g_autoptr (TbRegister) reg = tb_register_open (NULL, TB_REGISTER_CREATE, NULL);
  g_autoptr (TbRegister) copy = tb_register_open (NULL, TB_REGISTER_CREATE, NULL);
  g_autofree char *path = NULL, *first = NULL, *second = NULL, *before = NULL, *after = NULL;

  import_text (reg,
               "id,vid,name,notes,session,enrolled,second tags,lost tags,eid,Name,=sum\n"
               "036000000000001,007,\"O'Neil; \"\"Jr\"\"\",=1+1,春,2024-03-01T08:30:00Z," TWO
               "," THREE ",x,y,-5\n" ONE ",1-2,''=x,\"two\nlines\",,,,,,,@z\n",
               "");
  path = export_to (reg, name);
  assert_taken (copy, path, &(TbAnimalTableOptions){ 0 }, "");
  tb_assert_animals (copy, NULL,
                     "036000000000001|007|O'Neil; \"Jr\"||||=1+1 +" TWO " -" THREE
                     " eid=x Name=y =sum=-5\n" ONE "|1-2|'=x||||two\nlines =sum=@z\n");
  assert_taken (reg, path, &(TbAnimalTableOptions){ 0 }, "2 known: \n3 known: \n");
  first = export_to (reg, "first.csv");
  second = export_to (copy, "second.csv");
  before = tb_file_load_text (first, TB_MIB, NULL);
  after = tb_file_load_text (second, TB_MIB, NULL);
  g_assert_cmpstr (before, ==, after);
  g_assert_nonnull (strstr (before, "2024-03-01T08:30:00Z"));
  g_assert_null (strstr (before, ",="));
  g_assert_null (strstr (before, "\"="));
}

static void
test_preview (void)
{
  g_autoptr (TbRegister) reg = tb_test_register ("r.sqlite");
  g_autoptr (TbJob) job = tb_job_new (NULL, NULL, NULL, NULL);
  g_autofree char *path = tb_test_file ("in.csv", ONE "\n" TWO "\n");
  g_auto (TbIntake) intake = { .preview = TRUE };

  tb_test_add_animal (reg, ID (1), NULL);
  g_assert_true (tb_animal_import (job, reg, path, &(TbAnimalTableOptions){ 0 }, &intake, NULL));
  g_assert_cmpuint (intake.counts[TB_INTAKE_ADDED], ==, 1);
  g_assert_cmpuint (intake.counts[TB_INTAKE_KNOWN], ==, 1);
  tb_assert_animals (reg, NULL, ONE "\n");
}

static void
test_search (void)
{
  static const char *const rows[][2] = {
    { "999-1", "1" },
    { "LA 999 000000000001", "1" },
    { "3E7.0000000003", "1" },
    { "999000000000004", "" },
    { "ZOE", "1" },
    { "zoë goat", "1" },
    { "goat", "12" },
    { "花", "2" },
    { "100%", "2" },
    { "%", "2" },
    { "_", "" },
    { "' OR 1=1 --", "" },
    { "0002", "2" },
    { "brown", "2" },
    { "276000912345678", "2" },
    { "  ", "12" },
  };
  g_autoptr (TbRegister) reg = tb_register_open (NULL, TB_REGISTER_CREATE, NULL);

  import_text (reg,
               "id,vid,name,species,notes,second tag,colour\n" ONE ",,Zoë,goat,," THREE "\n" TWO
               ",276000912345678,小花,Goat,100% sure,,Brown\n",
               "");
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GPtrArray) found =
        tb_register_search (reg, &(TbRegisterQuery){ .text = rows[i][0] }, NULL);
    char digits[3] = "";

    for (guint n = 0; n < found->len; n++)
      digits[n] = '0' + ((const TbAnimal *) found->pdata[n])->id % 10;
    g_test_message ("%s", rows[i][0]);
    g_assert_cmpstr (digits, ==, rows[i][1]);
  }
}

static void
test_tags_and_undo (void)
{
  g_autoptr (TbRegister) reg = tb_test_register ("r.sqlite");
  g_autoptr (TbAnimal) removed = NULL;
  g_autoptr (TbAnimal) restored = NULL;

  tb_test_add_animal (reg, ID (1), "Bella");
  tb_test_add_animal (reg, ID (9), "Max");
  g_assert_true (tb_register_add_visit (reg, &(TbVisit){ 5, ID (1), TB_VISIT_SEEN, "a" }, NULL));
  g_assert_true (tb_register_retag (reg, ID (1), TB_RETAG_REPLACE, ID (2), NULL));
  g_assert_true (tb_register_retag (reg, ID (1), TB_RETAG_ADD, ID (3), NULL));
  g_assert_false (tb_register_retag (reg, ID (1), TB_RETAG_ADD, ID (9), NULL));
  g_assert_false (tb_register_retag (reg, ID (9), TB_RETAG_REPLACE, ID (1), NULL));
  g_assert_false (tb_register_retag (reg, ID (9), TB_RETAG_DETACH, ID (9), NULL));
  tb_assert_animals (reg, ONE, TWO "||Bella -" ONE " +" THREE "\n");

  removed = tb_register_remove (reg, ID (3), NULL);
  tb_assert_animals (reg, NULL, "999000000000009||Max\n");
  g_assert_cmpint (tb_test_number_state (reg, ID (1)), ==, TB_NUMBER_RETIRED);
  g_assert_true (tb_register_add (reg, removed, NULL));
  g_assert_false (tb_register_add (reg, removed, NULL));
  restored = tb_register_get (reg, ID (1), NULL);
  g_assert_cmpuint (restored->visits->len, ==, 1);
  g_assert_cmpint (g_array_index (restored->visits, TbVisit, 0).tag, ==, ID (1));

  g_assert_true (tb_register_retag (reg, ID (1), TB_RETAG_DETACH, ID (2), NULL));
  tb_assert_animals (reg, ONE, THREE "||Bella -" ONE "\n");
  g_assert_true (tb_register_retag (reg, ID (1), TB_RETAG_DETACH, ID (3), NULL));
  tb_assert_animals (reg, ONE, ONE "||Bella\n");
}

static void
test_two_editors (void)
{
  g_autoptr (TbRegister) window = tb_test_register ("r.sqlite");
  g_autoptr (TbRegister) shell = tb_test_register ("r.sqlite");
  g_autoptr (TbAnimal) before = tb_animal_new (ID (1));
  g_autoptr (TbAnimal) named = tb_animal_new (ID (1));
  g_autoptr (TbAnimal) sexed = tb_animal_new (ID (1));

  tb_test_add_animal (window, ID (1), NULL);
  tb_animal_set (named, TB_ANIMAL_NAME, "Bella");
  tb_animal_set (sexed, TB_ANIMAL_SEX, "f");
  g_assert_true (tb_register_edit (shell, before, named, NULL));
  g_assert_true (tb_register_edit (window, before, sexed, NULL));
  tb_assert_animals (shell, NULL, ONE "||Bella||f\n");
}

static void
test_back_up_and_merge (void)
{
  g_autoptr (TbRegister) reg = tb_test_register ("r.sqlite");
  g_autoptr (TbRegister) other = NULL;
  g_autoptr (TbAnimal) animal = NULL;
  g_autofree char *own = tb_test_path ("r.sqlite"), *path = tb_test_path ("copy.sqlite");

  tb_test_add_animal (reg, ID (1), "Bella");
  g_assert_true (
      tb_register_put_number (reg, &(TbNumber){ ID (7), TB_NUMBER_DOUBT, 1, .chip = -1 }, NULL));
  g_assert_false (tb_register_back_up (reg, own, NULL));
  g_assert_true (tb_register_back_up (reg, path, NULL));
  assert_taken (reg, path, NULL, "0 known: \n");

  other = tb_test_register ("copy.sqlite");
  g_assert_false (tb_register_back_up (reg, path, NULL));
  g_assert_true (tb_register_retag (other, ID (1), TB_RETAG_REPLACE, ID (2), NULL));
  g_assert_true (tb_register_add_visit (other, &(TbVisit){ 5, ID (2), TB_VISIT_SEEN, "b" }, NULL));
  tb_test_add_animal (reg, ID (3), "Max");
  tb_test_add_animal (other, ID (3), "Moritz");
  tb_test_add_animal (other, ID (4), NULL);
  g_assert_true (
      tb_register_put_number (reg, &(TbNumber){ ID (8), TB_NUMBER_WRITTEN, 1, .chip = -1 }, NULL));
  g_assert_true (
      tb_register_put_number (other, &(TbNumber){ ID (8), TB_NUMBER_DOUBT, 2, .chip = -1 }, NULL));
  g_assert_true (
      tb_register_put_number (other, &(TbNumber){ ID (9), TB_NUMBER_DOUBT, 2, .chip = -1 }, NULL));
  assert_taken (reg, path, NULL, "0 updated: \n0 conflict: *Max*Moritz*\n0 conflict: Both*");
  tb_assert_animals (reg, NULL, TWO "||Bella -" ONE "\n" THREE "||Max\n999000000000004\n");
  g_assert_cmpint (tb_test_number_state (reg, ID (9)), ==, TB_NUMBER_DOUBT);
  animal = tb_register_get (reg, ID (1), NULL);
  g_assert_cmpuint (animal->visits->len, ==, 1);
}

static void
assert_refused_untouched (const char *path, TbError code)
{
  g_autoptr (GBytes) before = tb_file_load (path, TB_MIB, NULL);
  g_autoptr (GBytes) after = NULL;
  g_autoptr (GError) error = NULL;

  g_assert_null (tb_register_open (path, TB_REGISTER_CREATE, &error));
  g_assert_error (error, TB_ERROR, (int) code);
  after = tb_file_load (path, TB_MIB, NULL);
  g_assert_true (g_bytes_equal (before, after));
}

static void
test_strange_files (void)
{
  g_autofree char *text = tb_test_file ("text", "id,name\n"), *path = tb_test_path ("r.sqlite");
  TbRegister *reg = tb_test_register ("r.sqlite");
  sqlite3 *db = NULL;

  tb_sql_script (reg, "PRAGMA user_version = 2");
  tb_register_free (reg);
  assert_refused_untouched (path, TB_ERROR_NEWER_FORMAT);
  assert_refused_untouched (text, TB_ERROR_INVALID);
  g_unlink (path);
  sqlite3_open (path, &db);
  sqlite3_exec (db, "CREATE TABLE other (a)", NULL, NULL, NULL);
  sqlite3_close (db);
  assert_refused_untouched (path, TB_ERROR_INVALID);
}

static char *
write_long_list (guint count)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < count; i++)
    g_string_append_printf (text, "999%012u\n", i + 10);
  return tb_test_file ("long.csv", text->str);
}

static void
test_full_disk (void)
{
  g_autoptr (TbRegister) reg = tb_test_register ("r.sqlite");
  g_autofree char *path = write_long_list (2000);
  g_autoptr (GError) error = NULL;

  tb_test_add_animal (reg, ID (1), NULL);
  tb_sql_script (reg, "PRAGMA max_page_count = 1");
  g_free (take_in (reg, path, &(TbAnimalTableOptions){ 0 }, &error));
  g_assert_error (error, TB_ERROR, TB_ERROR_STORAGE);
  g_assert_nonnull (strstr (error->message, "disk is full"));
  tb_assert_animals (reg, NULL, ONE "\n");
}

static void
test_deleted_while_open (void)
{
  g_autoptr (TbRegister) reg = tb_test_register ("r.sqlite");
  g_autofree char *path = tb_test_path ("r.sqlite");
  g_autoptr (GError) error = NULL;

  g_unlink (path);
  tb_register_start_session (reg, "a", &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_STORAGE);
}

static void
test_list_limit (void)
{
  g_autofree char *path = write_long_list (TB_ANIMAL_LIST_MAX + 1);
  g_autoptr (GError) error = NULL;

  g_assert_null (tb_animal_list_load (path, &(TbAnimalTableOptions){ 0 }, &error));
  g_assert_error (error, TB_ERROR, TB_ERROR_TOO_LARGE);
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (imports); i++) {
    g_autofree char *path = g_strconcat ("/import/", imports[i].name, NULL);

    g_test_add_data_func (path, &imports[i], test_import);
  }
  g_test_add_func ("/import/workbook", test_workbook);
  g_test_add_func ("/import/no-ids", test_no_ids);
  g_test_add_func ("/import/preview", test_preview);
  g_test_add_func ("/import/list-limit", test_list_limit);
  g_test_add_data_func ("/export/csv", "out.csv", test_round_trip);
  g_test_add_data_func ("/export/xlsx", "out.xlsx", test_round_trip);
  g_test_add_func ("/register/search", test_search);
  g_test_add_func ("/register/tags-and-undo", test_tags_and_undo);
  g_test_add_func ("/register/two-editors", test_two_editors);
  g_test_add_func ("/register/back-up-and-merge", test_back_up_and_merge);
  g_test_add_func ("/register/strange-files", test_strange_files);
  g_test_add_func ("/register/full-disk", test_full_disk);
  g_test_add_func ("/register/deleted-while-open", test_deleted_while_open);
  return g_test_run ();
}
