#include "store/uhf/tb-inventory-file.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"
#include "store/table/tb-table-writer.h"

#define NO_COLUMN G_MAXUINT
/* With no heading to go by, a shorter number is more likely a date or a count. */
#define LIKELY_EPC_SIZE 8
#define TITLE_ROWS_MAX 5

static char *
time_text (gint64 time)
{
  g_autoptr (GDateTime) local = NULL;

  if (time == 0)
    return NULL;
  local = g_date_time_new_from_unix_local (time / G_USEC_PER_SEC);
  return g_date_time_format (local, "%Y-%m-%d %H:%M:%S");
}

static gboolean
export_tag (TbTableWriter *writer, const TbInventory *inventory, const TbInventoryTag *tag,
            GError **error)
{
  g_autofree char *epc = tb_hex (tag->epc.bytes, tag->epc.size);
  g_autofree char *reads = g_strdup_printf ("%llu", (unsigned long long) tag->reads);
  g_autofree char *antenna = tag->antenna >= 0 ? g_strdup_printf ("%d", tag->antenna) : NULL;
  g_autofree char *first = time_text (tag->first);
  g_autofree char *last = time_text (tag->last);
  const char *presence = tb_presence_name (tb_inventory_get_presence (inventory, tag));
  TbEpcInfo info;

  if (!tb_epc_decode (&tag->epc, &info, NULL))
    info = (TbEpcInfo){ 0 };
  return tb_table_writer_add (writer,
                              (const char *[]){ epc, reads, antenna, first, last, presence,
                                                info.scheme, info.key, info.serial, info.uri },
                              error);
}

static TbTableWriter *
start_export (const char *path, GError **error)
{
  const TbTableColumn columns[] = {
    { "EPC", TB_COLUMN_ID },
    { _ ("Reads"), TB_COLUMN_NUMBER },
    { _ ("Antenna"), TB_COLUMN_NUMBER },
    { _ ("First seen"), TB_COLUMN_TEXT },
    { _ ("Last seen"), TB_COLUMN_TEXT },
    { _ ("Status"), TB_COLUMN_TEXT },
    { _ ("Scheme"), TB_COLUMN_TEXT },
    { _ ("GTIN or other key"), TB_COLUMN_ID },
    { _ ("Serial number"), TB_COLUMN_ID },
    { "URI", TB_COLUMN_TEXT },
  };

  return tb_table_writer_new (path, columns, G_N_ELEMENTS (columns), error);
}

gboolean
tb_inventory_check_export (const char *path, GError **error)
{
  g_autoptr (TbTableWriter) writer = start_export (path, error);

  return writer != NULL;
}

gboolean
tb_inventory_export (const TbInventory *inventory, const char *path, GError **error)
{
  g_autoptr (TbTableWriter) writer = start_export (path, error);

  if (writer == NULL)
    return FALSE;
  for (guint i = 0; i < tb_inventory_get_size (inventory); i++)
    if (!export_tag (writer, inventory, tb_inventory_get (inventory, i), error))
      return FALSE;
  return tb_table_writer_commit (writer, error);
}

static char *
plain_cell (const TbTableRow *row, guint column)
{
  return g_strstrip (tb_text_narrow (tb_table_row_get (row, column)));
}

/* The column headed "EPC"; failing that, one such as "Tag EPC (hex)". */
static guint
find_heading (const TbTableRow *row)
{
  guint found = NO_COLUMN;

  for (guint i = 0; i < row->n_cells; i++) {
    g_autofree char *cell = plain_cell (row, i);
    g_autofree char *upper = g_ascii_strup (cell, -1);

    if (g_str_equal (upper, "EPC"))
      return i;
    if (found == NO_COLUMN && strstr (upper, "EPC") != NULL && !g_str_has_prefix (upper, "URN:"))
      found = i;
  }
  return found;
}

static gboolean
is_plain_heading (const TbTableRow *row, guint column)
{
  g_autofree char *cell = plain_cell (row, column);

  return g_ascii_strcasecmp (cell, "EPC") == 0;
}

static gboolean
is_rounded (const char *cell)
{
  return strstr (cell, "E+") != NULL || strstr (cell, "e+") != NULL;
}

/* The column with the longest EPC, so that a GTIN beside it is not taken for one. A damaged EPC
 * counts too: it must be reported, not passed over as a title. */
static guint
find_epc (const TbTableRow *row)
{
  guint found = NO_COLUMN;
  gsize longest = LIKELY_EPC_SIZE * 2 - 1;

  for (guint i = 0; i < row->n_cells; i++) {
    g_autofree char *cell = plain_cell (row, i);
    gsize digits = strspn (cell, "0123456789ABCDEFabcdef");
    TbEpc epc;

    if (row->kinds[i] != TB_CELL_DATE && tb_epc_parse (cell, &epc, NULL))
      digits = (gsize) epc.size * 2;
    else if ((g_ascii_isdigit (cell[0]) && is_rounded (cell)) || g_str_has_prefix (cell, "urn:"))
      digits = (gsize) LIKELY_EPC_SIZE * 2;
    if (digits > longest) {
      longest = digits;
      found = i;
    }
  }
  return found;
}

static gboolean
add_cell (GArray *epcs, const TbTableRow *row, guint column, GError **error)
{
  g_autofree char *cell = plain_cell (row, column);
  TbEpc epc;

  if (cell[0] == '\0' || is_plain_heading (row, column))
    return TRUE;
  if (is_rounded (cell))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("Row %u: a spreadsheet has rounded this EPC to %s. Format the column as "
                       "text, and enter the EPCs again."),
                    row->number, cell);
  if (!tb_epc_parse (cell, &epc, error)) {
    g_prefix_error (error, _ ("Row %u: "), row->number);
    return FALSE;
  }
  if (epcs->len >= TB_INVENTORY_MAX_TAGS)
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("An expected list holds at most %u EPCs. Split it."), TB_INVENTORY_MAX_TAGS);
  g_array_append_val (epcs, epc);
  return TRUE;
}

/* Until the first EPC, a later heading replaces an earlier one, which was then a title. */
static gboolean
read_row (GArray *epcs, const TbTableRow *row, guint *column, gboolean *headed, GError **error)
{
  TbEpc epc;
  guint likely;

  if (epcs->len > 0)
    return add_cell (epcs, row, *column, error);
  likely = find_epc (row);
  if (likely == NO_COLUMN && find_heading (row) != NO_COLUMN) {
    *column = find_heading (row);
    *headed = is_plain_heading (row, *column);
    return TRUE;
  }
  if (*column != NO_COLUMN && tb_epc_parse (tb_table_row_get (row, *column), &epc, NULL) &&
      (likely == NO_COLUMN || epc.size >= LIKELY_EPC_SIZE))
    return add_cell (epcs, row, *column, error);
  if (likely == NO_COLUMN)
    return !*headed || add_cell (epcs, row, *column, error);
  *column = likely;
  return add_cell (epcs, row, *column, error);
}

GArray *
tb_epc_list_read (TbTableReader *table, GError **error)
{
  g_autoptr (GArray) epcs = g_array_new (FALSE, FALSE, sizeof (TbEpc));
  GError *failure = NULL;
  guint column = NO_COLUMN;
  gboolean headed = FALSE;
  const TbTableRow *row;

  while ((row = tb_table_reader_next (table, &failure)) != NULL)
    if (!read_row (epcs, row, &column, &headed, error))
      return NULL;
  if (failure != NULL) {
    g_propagate_error (error, failure);
    return NULL;
  }
  if (epcs->len == 0) {
    tb_fail (error, TB_ERROR_INVALID,
             _ ("The list holds no EPC. Put one on each row, in hex, in a column headed “EPC”."));
    return NULL;
  }
  return g_steal_pointer (&epcs);
}

GArray *
tb_epc_list_load (const char *path, GError **error)
{
  g_autoptr (TbTableReader) table = tb_table_reader_open (path, NULL, error);

  return table != NULL ? tb_epc_list_read (table, error) : NULL;
}

gboolean
tb_epc_list_is_headed (const char *path)
{
  g_autoptr (TbTableReader) table = tb_table_reader_open (path, NULL, NULL);

  for (guint i = 0; table != NULL && i <= TITLE_ROWS_MAX; i++) {
    const TbTableRow *row = tb_table_reader_next (table, NULL);

    if (row == NULL || is_plain_heading (row, find_heading (row)))
      return row != NULL;
  }
  return FALSE;
}
