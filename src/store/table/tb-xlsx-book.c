#include "store/table/tb-xlsx-book.h"

#include "store/table/tb-xml-part.h"

#define MAX_STRING_BYTES ((gsize) 128 << 20)
#define MAX_ENTRIES 65536 /* of relationships, sheets, formats or styles */

typedef struct {
  TbXlsxBook *book;
  char *folder; /* of the part whose relationships are being read */
  char *workbook_path, *strings_path, *styles_path;
  GHashTable *sheet_paths;    /* by relationship ID */
  GHashTable *custom_formats; /* TbXlsxFormat, by number */
  gboolean in_cell_styles, in_text, in_phonetic, too_large;
  gsize string_start;
} Loader;

static void
loader_clear (Loader *loader)
{
  g_free (loader->folder);
  g_free (loader->workbook_path);
  g_free (loader->strings_path);
  g_free (loader->styles_path);
  g_hash_table_unref (loader->sheet_paths);
  g_hash_table_unref (loader->custom_formats);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Loader, loader_clear)

static void
start_relationship (TbXmlPart *part, const char *name, gpointer user_data)
{
  Loader *loader = user_data;

  if (!g_str_equal (name, "Relationship") || g_hash_table_size (loader->sheet_paths) > MAX_ENTRIES)
    return;

  g_autofree char *path =
      g_canonicalize_filename (tb_xml_part_get (part, "Target"), loader->folder);
  const char *type = tb_xml_part_get (part, "Type");
  char **slot = g_str_has_suffix (type, "/officeDocument")  ? &loader->workbook_path
                : g_str_has_suffix (type, "/sharedStrings") ? &loader->strings_path
                : g_str_has_suffix (type, "/styles")        ? &loader->styles_path
                                                            : NULL;

  if (slot != NULL && *slot == NULL)
    *slot = g_steal_pointer (&path);
  else if (g_str_has_suffix (type, "/worksheet"))
    g_hash_table_insert (loader->sheet_paths, g_strdup (tb_xml_part_get (part, "Id")),
                         g_steal_pointer (&path));
}

/* Reads what the part at `path` refers to; "/" is the archive itself. */
static gboolean
read_relationships (Loader *loader, const char *path, GError **error)
{
  static const TbXmlHandlers handlers = { .start = start_relationship };

  g_free (loader->folder);
  loader->folder = g_path_get_dirname (path);

  g_autofree char *list =
      g_strdup_printf ("%s/_rels/%s.rels", loader->folder, strrchr (path, '/') + 1);

  return tb_xml_part_read (loader->book->zip, list, &handlers, loader, error);
}

static void
start_in_workbook (TbXmlPart *part, const char *name, gpointer user_data)
{
  Loader *loader = user_data;

  if (g_str_equal (name, "workbookPr")) {
    const char *value = tb_xml_part_get (part, "date1904");

    loader->book->from_1904 |= g_str_equal (value, "1") || g_str_equal (value, "true");
  } else if (g_str_equal (name, "sheet") &&
             !g_str_has_suffix (tb_xml_part_get (part, "state"), "idden")) {
    gpointer id, path;

    if (g_hash_table_steal_extended (loader->sheet_paths, tb_xml_part_get (part, "id"), &id,
                                     &path)) {
      g_free (id);
      g_ptr_array_add (loader->book->sheet_paths, path);
      g_ptr_array_add (loader->book->sheet_names, g_strdup (tb_xml_part_get (part, "name")));
    }
  }
}

static void
start_in_styles (TbXmlPart *part, const char *name, gpointer user_data)
{
  Loader *loader = user_data;
  guint id = g_ascii_strtoull (tb_xml_part_get (part, "numFmtId"), NULL, 10);

  if (g_str_equal (name, "cellXfs")) {
    loader->in_cell_styles = TRUE;
  } else if (g_str_equal (name, "numFmt") && id < MAX_ENTRIES) {
    TbXlsxFormat format = tb_xlsx_format_parse (tb_xml_part_get (part, "formatCode"));

    g_hash_table_insert (loader->custom_formats, GUINT_TO_POINTER (id),
                         g_memdup2 (&format, sizeof format));
  } else if (g_str_equal (name, "xf") && loader->in_cell_styles &&
             loader->book->formats->len < MAX_ENTRIES) {
    const TbXlsxFormat *custom =
        g_hash_table_lookup (loader->custom_formats, GUINT_TO_POINTER (id));
    TbXlsxFormat format = custom != NULL ? *custom : tb_xlsx_format_built_in (id);

    g_array_append_val (loader->book->formats, format);
  }
}

static void
end_in_styles (const char *name, gpointer user_data)
{
  Loader *loader = user_data;

  if (g_str_equal (name, "cellXfs"))
    loader->in_cell_styles = FALSE;
}

static void
start_in_strings (G_GNUC_UNUSED TbXmlPart *part, const char *name, gpointer user_data)
{
  Loader *loader = user_data;

  loader->in_phonetic |= g_str_equal (name, "rPh");
  loader->in_text = g_str_equal (name, "t") && !loader->in_phonetic;
}

static gboolean
has_room (Loader *loader, gsize size)
{
  TbXlsxBook *book = loader->book;

  loader->too_large |=
      book->strings->len + book->string_starts->len * sizeof (guint32) + size > MAX_STRING_BYTES;
  return !loader->too_large;
}

static void
end_in_strings (const char *name, gpointer user_data)
{
  Loader *loader = user_data;
  TbXlsxBook *book = loader->book;
  guint32 start = loader->string_start;

  loader->in_text = FALSE;
  if (g_str_equal (name, "rPh")) {
    loader->in_phonetic = FALSE;
  } else if (g_str_equal (name, "si") && has_room (loader, 1)) {
    tb_xlsx_unescape (book->strings, start);
    g_string_append_c (book->strings, '\0');
    g_array_append_val (book->string_starts, start);
    loader->string_start = book->strings->len;
  }
}

static void
text_in_strings (const char *text, gsize size, gpointer user_data)
{
  Loader *loader = user_data;

  if (loader->in_text && has_room (loader, size))
    g_string_append_len (loader->book->strings, text, (gssize) size);
}

static gboolean
load (TbXlsxBook *book, GError **error)
{
  static const TbXmlHandlers workbook = { .start = start_in_workbook };
  static const TbXmlHandlers styles = { .start = start_in_styles, .end = end_in_styles };
  static const TbXmlHandlers strings = { start_in_strings, end_in_strings, text_in_strings };
  g_auto (Loader) loader = {
    .book = book,
    .sheet_paths = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
    .custom_formats = g_hash_table_new_full (NULL, NULL, NULL, g_free),
  };

  if (!read_relationships (&loader, "/", error))
    return FALSE;
  if (loader.workbook_path == NULL)
    return tb_xml_fail_damaged (error);
  if (!read_relationships (&loader, loader.workbook_path, error) ||
      !tb_xml_part_read (book->zip, loader.workbook_path, &workbook, &loader, error))
    return FALSE;
  if (book->sheet_paths->len == 0)
    return tb_xml_fail_damaged (error);
  if (loader.styles_path != NULL &&
      !tb_xml_part_read (book->zip, loader.styles_path, &styles, &loader, error))
    return FALSE;
  if (loader.strings_path != NULL &&
      !tb_xml_part_read (book->zip, loader.strings_path, &strings, &loader, error))
    return FALSE;
  return !loader.too_large || tb_xml_fail_too_large (error);
}

TbXlsxBook *
tb_xlsx_book_open (GsfInput *input, GError **error)
{
  g_autoptr (TbXlsxBook) book = g_new0 (TbXlsxBook, 1);

  book->sheet_names = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  book->sheet_paths = g_ptr_array_new_with_free_func (g_free);
  book->strings = g_string_new (NULL);
  book->string_starts = g_array_new (FALSE, FALSE, sizeof (guint32));
  book->formats = g_array_new (FALSE, FALSE, sizeof (TbXlsxFormat));
  book->zip = gsf_infile_zip_new (input, NULL);
  if (book->zip == NULL) {
    tb_xml_fail_damaged (error);
    return NULL;
  }
  return load (book, error) ? g_steal_pointer (&book) : NULL;
}

void
tb_xlsx_book_free (TbXlsxBook *book)
{
  g_clear_object (&book->zip);
  g_ptr_array_unref (book->sheet_names);
  g_ptr_array_unref (book->sheet_paths);
  g_string_free (book->strings, TRUE);
  g_array_unref (book->string_starts);
  g_array_unref (book->formats);
  g_free (book);
}
