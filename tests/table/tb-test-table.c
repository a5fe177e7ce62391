#include "tb-test-table.h"

#include <gsf/gsf.h>

#define RELATIONSHIP(id, type, target)                                                             \
  "<Relationship Id='" id "' Type='relationships/" type "' Target='" target "'/>"

char *
tb_test_table_spell (TbTableReader *reader, GError **error)
{
  GString *text = g_string_new (NULL);
  const TbTableRow *row;

  while ((row = tb_table_reader_next (reader, error)) != NULL) {
    g_autofree char *cells = g_strjoinv ("|", row->cells);

    g_string_append_printf (text, "%u:%s\n", row->number, cells);
  }
  return g_string_free (text, FALSE);
}

GBytes *
tb_test_zip (const char *const *members)
{
  GsfOutput *memory = gsf_output_memory_new ();
  GsfOutfile *zip = gsf_outfile_zip_new (memory, NULL);

  for (; *members != NULL; members += 2) {
    GsfOutput *member = gsf_outfile_new_child (zip, members[0], FALSE);

    gsf_output_puts (member, members[1]);
    gsf_output_close (member);
    g_object_unref (member);
  }
  gsf_output_close (GSF_OUTPUT (zip));

  GBytes *bytes = g_bytes_new (gsf_output_memory_get_bytes (GSF_OUTPUT_MEMORY (memory)),
                               gsf_output_size (memory));

  g_object_unref (zip);
  g_object_unref (memory);
  return bytes;
}

GBytes *
tb_test_workbook (const char *sheet_xml, const char *strings_xml, gboolean from_1904)
{
  g_autofree char *workbook = g_strdup_printf (
      "<x:workbook xmlns:x='main' xmlns:r='rel'><x:workbookPr date1904='%s'/><x:sheets>"
      "<x:sheet name='Hidden' state='hidden' r:id='h'/><x:sheet name='Empty' r:id='e'/>"
      "<x:sheet name='Herd &amp; flock' r:id='m'/><x:sheet name='Other' r:id='o'/>"
      "</x:sheets></x:workbook>",
      from_1904 ? "true" : "false");
  /* clang-format off */
  const char *members[] = {
    "_rels/.rels", "<Relationships>" RELATIONSHIP ("1", "officeDocument", "xl/workbook.xml") "</Relationships>",
    "xl/_rels/workbook.xml.rels", "<Relationships>"
      RELATIONSHIP ("h", "worksheet", "other.xml")
      RELATIONSHIP ("e", "worksheet", "empty.xml")
      RELATIONSHIP ("m", "worksheet", "/xl/worksheets/main.xml")
      RELATIONSHIP ("o", "worksheet", "../xl/other.xml")
      RELATIONSHIP ("s", "sharedStrings", "strings.xml")
      RELATIONSHIP ("y", "styles", "styles.xml") "</Relationships>",
    "xl/workbook.xml", workbook,
    "xl/empty.xml", "<worksheet><sheetData><row r='1'><c r='A1' s='1'/></row></sheetData></worksheet>",
    "xl/other.xml", "<worksheet><sheetData><row><c><v>7</v></c></row></sheetData></worksheet>",
    "xl/worksheets/main.xml", sheet_xml,
    "xl/strings.xml", strings_xml,
    "xl/styles.xml", "<styleSheet><numFmts>"
      "<numFmt numFmtId='164' formatCode='[$-409]yyyy\\-mm\\-dd hh:mm;@'/>"
      "<numFmt numFmtId='165' formatCode='000000000000000'/>"
      "<numFmt numFmtId='166' formatCode='0.000000000000'/>"
      "<numFmt numFmtId='167' formatCode='[Red]0 \"pounds\"'/>"
      "<numFmt numFmtId='168' formatCode='0.00E+00'/></numFmts>"
      "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
      "<xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/><xf numFmtId='166'/>"
      "<xf numFmtId='167'/><xf numFmtId='31'/><xf numFmtId='168'/></cellXfs></styleSheet>",
    NULL,
  };
  /* clang-format on */

  return tb_test_zip (members);
}
