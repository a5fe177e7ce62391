#include "store/table/tb-xml-part.h"

#include "core/tb-i18n.h"

#include <libxml/parser.h>

#define CHUNK 8192
#define MAX_DEPTH 64
#define MAX_BYTES ((gsf_off_t) 2 << 30)
/* Real sheets pack to a tenth or a thirtieth. Small parts may pack as well as they like. */
#define MAX_RATIO 200
#define SMALL_BYTES (16 << 20)

struct _TbXmlPart {
  GsfInput *input;
  xmlParserCtxt *parser;
  const TbXmlHandlers *handlers;
  gpointer user_data;
  guint depth;
  gboolean refused;
  int n_attributes;
  const xmlChar **attributes; /* five each: name, prefix, namespace, value, end of value */
  GString *value;
};

gboolean
tb_xml_fail_damaged (GError **error)
{
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("The file is damaged, or is not an XLSX workbook; save it again from its "
                     "spreadsheet, as XLSX or CSV."));
}

gboolean
tb_xml_fail_too_large (GError **error)
{
  return tb_fail (error, TB_ERROR_TOO_LARGE,
                  _ ("The workbook unpacks to more than Tagbench reads; save the sheet as CSV."));
}

static void
refuse (TbXmlPart *part)
{
  part->refused = TRUE;
  xmlStopParser (part->parser);
}

static void
on_start (void *context, const xmlChar *name, G_GNUC_UNUSED const xmlChar *prefix,
          G_GNUC_UNUSED const xmlChar *uri, G_GNUC_UNUSED int n_namespaces,
          G_GNUC_UNUSED const xmlChar **namespaces, int n_attributes, G_GNUC_UNUSED int n_defaulted,
          const xmlChar **attributes)
{
  TbXmlPart *part = context;

  part->n_attributes = n_attributes;
  part->attributes = attributes;
  if (++part->depth > MAX_DEPTH)
    refuse (part);
  else
    part->handlers->start (part, (const char *) name, part->user_data);
}

static void
on_end (void *context, const xmlChar *name, G_GNUC_UNUSED const xmlChar *prefix,
        G_GNUC_UNUSED const xmlChar *uri)
{
  TbXmlPart *part = context;

  part->depth--;
  if (part->handlers->end != NULL)
    part->handlers->end ((const char *) name, part->user_data);
}

static void
on_text (void *context, const xmlChar *text, int size)
{
  TbXmlPart *part = context;

  if (part->handlers->text != NULL)
    part->handlers->text ((const char *) text, size, part->user_data);
}

/* No workbook has a document type, so none can declare entities. */
static void
on_document_type (void *context, G_GNUC_UNUSED const xmlChar *name,
                  G_GNUC_UNUSED const xmlChar *external_id, G_GNUC_UNUSED const xmlChar *system_id)
{
  refuse (context);
}

static GsfInput *
find_member (GsfInfile *zip, const char *path)
{
  g_auto (GStrv) names = g_strsplit (path, "/", -1);
  GsfInput *member = GSF_INPUT (g_object_ref (zip));

  for (guint i = 0; member != NULL && names[i] != NULL; i++) {
    if (*names[i] == '\0')
      continue;

    GsfInput *child = gsf_infile_child_by_name (GSF_INFILE (member), names[i]);

    g_object_unref (member);
    member = child;
  }
  return member;
}

static gboolean
check_size (GsfInfile *zip, GsfInput *member, GError **error)
{
  gsf_off_t size = member != NULL ? gsf_input_size (member) : 0;
  GsfInput *archive = NULL;

  if (size <= 0)
    return tb_xml_fail_damaged (error);
  g_object_get (zip, "source", &archive, NULL);

  gsf_off_t most = CLAMP (gsf_input_size (archive) * MAX_RATIO, SMALL_BYTES, MAX_BYTES);

  g_object_unref (archive);
  return size <= most || tb_xml_fail_too_large (error);
}

TbXmlPart *
tb_xml_part_open (GsfInfile *zip, const char *path, const TbXmlHandlers *handlers,
                  gpointer user_data, GError **error)
{
  xmlSAXHandler sax = {
    .initialized = XML_SAX2_MAGIC,
    .startElementNs = on_start,
    .endElementNs = on_end,
    .characters = on_text,
    .ignorableWhitespace = on_text,
    .cdataBlock = on_text,
    .internalSubset = on_document_type,
  };
  g_autoptr (TbXmlPart) part = g_new0 (TbXmlPart, 1);

  part->handlers = handlers;
  part->user_data = user_data;
  part->value = g_string_new (NULL);
  part->input = find_member (zip, path);
  if (!check_size (zip, part->input, error))
    return NULL;
  xmlInitParser ();
  part->parser = xmlCreatePushParserCtxt (&sax, part, NULL, 0, NULL);
  xmlCtxtUseOptions (part->parser, XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
  return g_steal_pointer (&part);
}

void
tb_xml_part_free (TbXmlPart *part)
{
  g_clear_pointer (&part->parser, xmlFreeParserCtxt);
  g_clear_object (&part->input);
  g_string_free (part->value, TRUE);
  g_free (part);
}

gboolean
tb_xml_part_feed (TbXmlPart *part, GError **error)
{
  gsize size = MIN (CHUNK, gsf_input_remaining (part->input));
  const guint8 *bytes = gsf_input_read (part->input, size, NULL);
  gboolean last = gsf_input_eof (part->input);

  if (bytes == NULL)
    return tb_xml_fail_damaged (error);
  xmlParseChunk (part->parser, (const char *) bytes, (int) size, last);
  if (part->refused || !part->parser->wellFormed || part->parser->disableSAX)
    return tb_xml_fail_damaged (error);
  return !last;
}

double
tb_xml_part_get_fraction (TbXmlPart *part)
{
  return (double) gsf_input_tell (part->input) / (double) gsf_input_size (part->input);
}

gboolean
tb_xml_part_read (GsfInfile *zip, const char *path, const TbXmlHandlers *handlers,
                  gpointer user_data, GError **error)
{
  g_autoptr (TbXmlPart) part = tb_xml_part_open (zip, path, handlers, user_data, error);
  GError *failure = NULL;

  if (part == NULL)
    return FALSE;
  while (tb_xml_part_feed (part, &failure))
    ;
  if (failure != NULL)
    g_propagate_error (error, failure);
  return failure == NULL;
}

const char *
tb_xml_part_get (TbXmlPart *part, const char *attribute)
{
  g_string_truncate (part->value, 0);
  for (int i = 0; i < part->n_attributes; i++) {
    const xmlChar **found = part->attributes + 5 * i;

    if (g_str_equal (found[0], attribute)) {
      g_string_append_len (part->value, (const char *) found[3], found[4] - found[3]);
      /* The one escape that libxml2 leaves in an attribute. */
      g_string_replace (part->value, "&#38;", "&", 0);
      break;
    }
  }
  return part->value->str;
}
