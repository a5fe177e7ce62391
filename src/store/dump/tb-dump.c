#include "card/dump/tb-compare.h"
#include "core/tb-text.h"
#include "store/dump/tb-dump-private.h"

static const struct {
  TbDumpFormatInfo info;
  gboolean (*write) (const TbCardImage *image, GString *out);
} formats[TB_DUMP_N_FORMATS] = {
  [TB_DUMP_NATIVE] = { { "tagbench", N_ ("Tagbench dump"), { TB_DUMP_EXTENSION }, TRUE },
                       tb_dump_write_native },
  [TB_DUMP_FLIPPER] = { { "flipper", N_ ("Flipper Zero"), { "nfc" }, TRUE },
                        tb_dump_write_flipper },
  [TB_DUMP_PM3_JSON] = { { "pm3-json", N_ ("Proxmark3 JSON"), { "json" }, FALSE },
                         tb_dump_write_json },
  [TB_DUMP_PM3_BIN] = { { "pm3-bin", N_ ("Proxmark3 binary"), { "bin" }, FALSE },
                        tb_dump_write_bin },
  [TB_DUMP_PM3_EML] = { { "pm3-eml", N_ ("Proxmark3 emulator text"), { "eml" }, FALSE },
                        tb_dump_write_eml },
  [TB_DUMP_MCT] = { { "mct", N_ ("MIFARE Classic Tool"), { "mct", "txt" }, TRUE },
                    tb_dump_write_mct },
  [TB_DUMP_RAW] = { { "raw", N_ ("Raw image"), { "dump", "mfd", "raw" }, FALSE },
                    tb_dump_write_raw },
};

const TbDumpFormatInfo *
tb_dump_format_info (TbDumpFormat format)
{
  return &formats[format].info;
}

gboolean
tb_dump_format_for_path (const char *path, TbDumpFormat *format, GError **error)
{
  const char *dot = strrchr (path, '.');

  for (*format = 0; dot != NULL && *format < TB_DUMP_N_FORMATS; (*format)++)
    for (const char *const *known = formats[*format].info.extensions; *known != NULL; known++)
      if (g_ascii_strcasecmp (dot + 1, *known) == 0)
        return TRUE;
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("The file’s extension chooses its format; use .tbdump, .nfc, .json, .bin, "
                     ".eml, .mct or .dump."));
}

/* The lines, trimmed, with comments made empty so that each keeps its number. */
static char **
split_lines (const char *text)
{
  char **lines = g_strsplit_set (text, "\n", -1);

  for (char **line = lines; *line != NULL; line++)
    if (g_strstrip (*line)[0] == '#')
      (*line)[0] = '\0';
  return lines;
}

static TbCardImage *
read_fields (char **lines, TbDumpSource *source, GError **error)
{
  g_autoptr (TbFields) fields = tb_fields_new (lines);
  g_autoptr (TbCardImage) image = NULL;
  const char *kind = tb_fields_require (fields, "Filetype");

  if (g_ascii_strcasecmp (kind, TB_DUMP_NATIVE_MAGIC) == 0) {
    source->format = TB_DUMP_NATIVE;
    image = tb_dump_read_native (fields, source);
  } else if (g_ascii_strcasecmp (kind, TB_DUMP_FLIPPER_MAGIC) == 0) {
    source->format = TB_DUMP_FLIPPER;
    image = tb_dump_read_flipper (fields, source);
  } else {
    tb_fields_fail (fields, "Filetype", TB_ERROR_UNSUPPORTED,
                    _ ("“%s” is not a kind of file that holds a card’s memory."), kind);
  }
  return tb_fields_check (fields, error) ? g_steal_pointer (&image) : NULL;
}

static gboolean
starts_with (const char *line, const char *word)
{
  return g_ascii_strncasecmp (line, word, strlen (word)) == 0;
}

static gboolean
is_hex_line (const char *line)
{
  return strspn (line, G_CSET_DIGITS "abcdefABCDEF \t") >= 8;
}

static gboolean
starts_a_dump (const char *line)
{
  return line[0] == '{' || starts_with (line, "Filetype") || starts_with (line, "+Sector") ||
         is_hex_line (line);
}

static TbCardImage *
read_text (const char *text, TbDumpSource *source, GError **error)
{
  g_auto (GStrv) lines = split_lines (text);
  guint first = 0;

  /* What people put above a dump, such as a title, is no part of it. */
  for (; lines[first] != NULL && !starts_a_dump (lines[first]); first++)
    lines[first][0] = '\0';
  if (lines[first] == NULL) {
    tb_fail (error, TB_ERROR_INVALID, _ ("Line %u: %s"), 1U,
             _ ("This is not the start of any dump format that Tagbench knows."));
    return NULL;
  }
  if (starts_with (lines[first], "Filetype"))
    return read_fields (lines, source, error);
  if (lines[first][0] == '{') {
    g_autofree char *json = g_strjoinv ("\n", lines);

    source->format = TB_DUMP_PM3_JSON;
    return tb_dump_read_json (json, source, error);
  }
  source->format = lines[first][0] == '+' ? TB_DUMP_MCT : TB_DUMP_PM3_EML;
  return (source->format == TB_DUMP_MCT ? tb_dump_read_mct : tb_dump_read_eml) (lines, error);
}

/* NULL for a binary file: one with control characters, or with no line of ASCII in it. */
static char *
as_text (GBytes *contents)
{
  g_autofree char *text = tb_text_decode (contents, NULL, NULL);

  for (const char *p = text; p != NULL && *p != '\0'; p++)
    if (g_ascii_iscntrl (*p) && !g_ascii_isspace (*p) && *p != '\x1A')
      return NULL;
  if (text == NULL || (strchr (text, '\n') == NULL && !g_str_is_ascii (text)))
    return NULL;
  return tb_text_narrow (g_strdelimit (text, "\x1A", '\n'));
}

/* Proxmark3 names files hf-14b-UID-dump.bin, and for some cards keeps the UID nowhere else. */
static void
take_uid_from_name (TbCardImage *image, const char *name)
{
  guint8 lead = image->type == TB_CARD_ICODE ? 0xE0 : 0xD0, uid[8];
  g_autofree char *base = g_path_get_basename (name);
  g_auto (GStrv) words = g_strsplit_set (base, "-_. ", -1);

  if (image->type != TB_CARD_ICODE && image->type != TB_CARD_SRI512)
    return;
  for (char **word = words; *word != NULL && image->uid_size == 0; word++) {
    if (!tb_dump_scan_hex (*word, uid, NULL, sizeof uid) || (uid[0] != lead && uid[7] != lead))
      continue;
    tb_card_image_set_uid (image, uid, sizeof uid);
    if (uid[0] != lead)
      tb_copy_reversed (image->uid, uid, sizeof uid);
  }
}

TbCardImage *
tb_dump_parse (GBytes *contents, const char *name, TbDumpSource *source, GError **error)
{
  TbDumpSource found = { .format = TB_DUMP_RAW };
  gsize size;
  const guint8 *bytes = g_bytes_get_data (contents, &size);

  if (size == 0) {
    tb_fail (error, TB_ERROR_INVALID, _ ("The file is empty."));
    return NULL;
  }

  g_autofree char *text = as_text (contents);
  TbCardImage *image = text != NULL ? read_text (text, &found, error)
                                    : tb_dump_read_raw (bytes, size, 0, &found, error);

  if (image == NULL)
    return NULL;
  image->has_version = !tb_all_bytes_are (image->version, sizeof image->version, 0);
  image->has_signature = !tb_all_bytes_are (image->signature, sizeof image->signature, 0);
  tb_dump_derive_uid (image);
  if (name != NULL)
    take_uid_from_name (image, name);
  if (source != NULL)
    *source = found;
  return image;
}

TbCardImage *
tb_dump_load (const char *path, TbDumpSource *source, GError **error)
{
  g_autoptr (GBytes) contents = tb_file_load (path, TB_DUMP_LIMIT, error);
  g_autofree char *name = g_filename_display_name (path);

  if (contents == NULL)
    return NULL;

  TbCardImage *image = tb_dump_parse (contents, path, source, error);

  if (image == NULL)
    g_prefix_error (error, _ ("Cannot open “%s”. "), name);
  return image;
}

char *
tb_dump_source_warning (const TbDumpSource *source)
{
  if (source->absent_blocks == 0)
    return NULL;
  return g_strdup_printf (
      ngettext ("The file is incomplete: %u block is missing, and is unknown.",
                "The file is incomplete: %u blocks are missing, and are unknown.",
                source->absent_blocks),
      source->absent_blocks);
}

static void
add_sentence (char **text, const char *sentence)
{
  g_autofree char *before = *text;

  *text = before != NULL ? g_strjoin (" ", before, sentence, NULL) : g_strdup (sentence);
}

static gboolean
has_other_settings (const TbCardImage *a, const TbCardImage *b)
{
  return a->afi != b->afi || a->dsfid != b->dsfid || a->has_signature > b->has_signature ||
         a->has_version > b->has_version || memcmp (a->locked, b->locked, a->n_blocks) != 0 ||
         memcmp (a->counters, b->counters, sizeof a->counters) != 0;
}

/* `kept` is what the file gives back. */
static void
list_losses (TbDumpExport *export, const TbCardImage *image, const TbCardImage *kept)
{
  gsize missing = tb_image_count_missing (image);
  gsize zeroed = missing - MIN (missing, tb_image_count_missing (kept));

  if (zeroed > 0)
    export->loss = g_strdup_printf (
        ngettext ("This format cannot mark unknown bytes, so %zu of them would be saved as zero.",
                  "This format cannot mark unknown bytes, so %zu of them would be saved as zeros.",
                  zeroed),
        zeroed);
  else if (tb_card_image_count_unknown (image) > tb_card_image_count_unknown (kept))
    add_sentence (&export->remark, _ ("The password, which no chip reveals, is saved as zeros."));
  if (kept->uid_size != image->uid_size || memcmp (kept->uid, image->uid, image->uid_size) != 0)
    add_sentence (tb_card_info (image->type)->family == TB_FAMILY_CLASSIC ? &export->remark
                                                                          : &export->loss,
                  _ ("This format has no place of its own for the UID, which is not kept."));
  if (has_other_settings (image, kept))
    add_sentence (&export->remark,
                  _ ("This format leaves out what lies outside memory, such as the signature."));
}

TbDumpExport *
tb_dump_export (const TbCardImage *image, const char *path, GError **error)
{
  TbDumpFormat format;

  if (!tb_dump_format_for_path (path, &format, error))
    return NULL;

  g_autoptr (TbDumpExport) export = g_new0 (TbDumpExport, 1);
  GString *out = g_string_new (NULL);
  gboolean written = image->n_blocks > 0 && formats[format].write (image, out);

  export->contents = g_string_free_to_bytes (out);

  /* A format holds a card only if the file opens again as that card. */
  g_autoptr (TbCardImage) kept =
      written ? tb_dump_parse (export->contents, path, NULL, NULL) : NULL;

  if (kept == NULL || kept->type != image->type || kept->n_blocks != image->n_blocks) {
    tb_fail (error, TB_ERROR_UNSUPPORTED,
             _ ("The format “%s” cannot hold this %s; save it as .tbdump."),
             _ (formats[format].info.label), tb_card_type_name (image->type));
    return NULL;
  }
  list_losses (export, image, kept);
  return g_steal_pointer (&export);
}

gboolean
tb_dump_export_write (const TbDumpExport *export, const char *path, GError **error)
{
  return tb_file_replace (path, g_bytes_get_data (export->contents, NULL),
                          g_bytes_get_size (export->contents), TB_FILE_PRIVATE, error);
}

void
tb_dump_export_free (TbDumpExport *export)
{
  g_clear_pointer (&export->contents, g_bytes_unref);
  g_free (export->loss);
  g_free (export->remark);
  g_free (export);
}

gboolean
tb_dump_save (const TbCardImage *image, const char *path, GError **error)
{
  g_autoptr (TbDumpExport) export = tb_dump_export (image, path, error);

  if (export != NULL && export->loss != NULL)
    return tb_fail (error, TB_ERROR_UNCONFIRMED, "%s", export->loss);
  return export != NULL && tb_dump_export_write (export, path, error);
}

char *
tb_dump_suggest_name (const TbCardImage *image, TbDumpFormat format)
{
  g_autofree char *uid = tb_hex (image->uid, image->uid_size);

  return g_strdup_printf ("%s%s%s.%s", tb_dump_type_word (image->type), *uid != '\0' ? "-" : "",
                          uid, formats[format].info.extensions[0]);
}
