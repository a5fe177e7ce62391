/* Proxmark3's .json. Proxmark3 has no form for Gen2 tags, so those get one of Tagbench's own. */
#include "card/tb-classic.h"
#include "store/dump/tb-dump-private.h"

#include <json-glib/json-glib.h>

#define GEN2_FILE_TYPE "tagbench gen2 v1"
#define DEPTH_MAX 32
#define VICINITY_UID 8

static const char *const bank_keys[TB_N_BANKS] = { "ReservedWords", "EpcWords", "TidWords",
                                                   "UserWords" };

/* The first fault is kept, as in TbFields. */
typedef struct {
  const char *text;
  JsonObject *card, *blocks;
  guint n_blocks; /* one more than the highest number in `blocks` */
  GError *fault;
} Reader;

static void
fail_member (Reader *reader, const char *key, TbError code, const char *cause)
{
  g_autofree char *quoted = g_strdup_printf ("\"%s\"", key);
  const char *found = strstr (reader->text, quoted);
  guint line = 1;

  for (const char *p = reader->text; found != NULL && p < found; p++)
    line += *p == '\n';
  if (reader->fault == NULL)
    tb_fail (&reader->fault, code, _ ("Line %u: %s"), line, cause);
}

static JsonObject *
object_member (JsonObject *object, const char *key)
{
  JsonNode *node = json_object_get_member (object, key);

  return node != NULL && JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
}

/* NULL where it is absent, and "?" where it is no string. */
static const char *
string_member (JsonObject *object, const char *key)
{
  JsonNode *node = object != NULL ? json_object_get_member (object, key) : NULL;

  if (node == NULL)
    return NULL;
  return JSON_NODE_HOLDS_VALUE (node) && json_node_get_value_type (node) == G_TYPE_STRING
             ? json_node_get_string (node)
             : "?";
}

static gboolean
read_bytes (Reader *reader, JsonObject *object, const char *key, guint8 *bytes, guint8 *known,
            gsize size)
{
  const char *value = string_member (object, key);

  if (value != NULL && !tb_dump_scan_hex (value, bytes, known, size)) {
    g_autofree char *cause = g_strdup_printf (_ ("“%s” must be %zu hex digits."), key, size * 2);

    fail_member (reader, key, TB_ERROR_INVALID, cause);
  }
  return value != NULL;
}

static gboolean
read_hex (Reader *reader, const char *key, guint8 *bytes, gsize size)
{
  return read_bytes (reader, reader->card, key, bytes, NULL, size);
}

/* A number of one to three bytes, low byte first; 0 where it is absent. */
static guint
read_number (Reader *reader, const char *key)
{
  const char *value = string_member (reader->card, key);
  guint8 bytes[3] = { 0 };

  if (value != NULL)
    read_hex (reader, key, bytes, CLAMP (strlen (value) / 2, 1, sizeof bytes));
  return tb_get_le (bytes, sizeof bytes);
}

static void
read_uid (Reader *reader, const char *key, TbCardImage *image, gsize most)
{
  const char *value = string_member (reader->card, key);

  image->uid_size = value != NULL ? MIN (strlen (value) / 2, most) : 0;
  read_hex (reader, key, image->uid, image->uid_size);
}

static void
count_blocks (Reader *reader)
{
  JsonObjectIter iter;
  const char *key;
  guint64 number;

  json_object_iter_init (&iter, reader->blocks);
  while (json_object_iter_next (&iter, &key, NULL)) {
    if (g_ascii_string_to_unsigned (key, 10, 0, TB_DUMP_BLOCKS_MAX - 1, &number, NULL))
      reader->n_blocks = MAX (reader->n_blocks, number + 1);
    else
      fail_member (reader, key, TB_ERROR_INVALID, _ ("This card has no such block."));
  }
}

static TbCardImage *
new_classic (Reader *reader)
{
  TbCardType type = tb_dump_classic_type (reader->n_blocks);
  guint8 sak = read_number (reader, "SAK");

  /* With blocks missing, the SAK says which card it is. */
  for (TbCardType next = TB_CARD_MFC_MINI; type == TB_CARD_OTHER && next <= TB_CARD_MFC_4K; next++)
    if ((sak & 0x7F) == tb_dump_classic_sak (next))
      type = next;
  if (type == TB_CARD_OTHER)
    return NULL;

  TbCardImage *image = tb_card_image_new (type, 0);

  read_uid (reader, "UID", image, 10);
  image->has_atqa = string_member (reader->card, "ATQA") != NULL;
  image->atqa = read_number (reader, "ATQA");
  image->sak = sak;
  return image;
}

static TbCardImage *
new_ntag (Reader *reader)
{
  guint8 version[8] = { 0 };

  read_hex (reader, "Version", version, sizeof version);

  TbCardImage *image = tb_dump_new_ntag (version, reader->n_blocks);

  if (image == NULL)
    return NULL;
  memcpy (image->version, version, sizeof version);
  read_uid (reader, "UID", image, 10);
  read_hex (reader, "Signature", image->signature, sizeof image->signature);
  for (guint i = 0; i < G_N_ELEMENTS (image->counters); i++) {
    g_autofree char *counter = g_strdup_printf ("Counter%u", i);
    g_autofree char *tearing = g_strdup_printf ("Tearing%u", i);

    image->counters[i] = read_number (reader, counter);
    image->tearing[i] = read_number (reader, tearing);
  }
  return image;
}

static TbCardImage *
new_icode (Reader *reader)
{
  guint stated = read_number (reader, "pagescount"), n_blocks = MAX (stated, reader->n_blocks);
  guint8 uid[VICINITY_UID] = { 0 };

  if (n_blocks > 256)
    return NULL;

  TbCardImage *image = tb_card_image_new (TB_CARD_ICODE, n_blocks);

  if (read_hex (reader, "uid", uid, sizeof uid)) {
    tb_copy_reversed (image->uid, uid, sizeof uid);
    image->uid_size = sizeof uid;
  }
  image->dsfid = read_number (reader, "dsfid");
  image->dsfid_locked = read_number (reader, "dsfidlock") != 0;
  image->afi = read_number (reader, "afi");
  image->afi_locked = read_number (reader, "afilock") != 0;
  image->ic_reference = read_number (reader, "ic");
  read_hex (reader, "locks", image->locked, n_blocks);
  read_hex (reader, "signature", image->signature, sizeof image->signature);
  return image;
}

static TbCardImage *
new_sri (Reader *reader)
{
  TbCardImage *image = tb_card_image_new (TB_CARD_SRI512, 0);

  read_uid (reader, "UID", image, VICINITY_UID);
  return image;
}

static TbCardImage *
new_gen2 (Reader *reader)
{
  g_autoptr (TbCardImage) image = tb_card_image_new (TB_CARD_GEN2, reader->n_blocks);

  read_uid (reader, "UID", image, TB_UID_MAX);
  for (TbBank bank = 0; bank < TB_N_BANKS; bank++)
    image->bank_words[bank] = read_number (reader, bank_keys[bank]);
  return tb_card_image_bank_start (image, TB_N_BANKS) == image->n_blocks ? g_steal_pointer (&image)
                                                                         : NULL;
}

static TbCardImage *
new_image (Reader *reader, const char *file_type)
{
  if (g_str_has_prefix (file_type, "mfc"))
    return new_classic (reader);
  if (g_str_equal (file_type, "mfu"))
    return new_ntag (reader);
  if (g_str_has_prefix (file_type, "15693"))
    return new_icode (reader);
  if (g_str_has_prefix (file_type, "14b"))
    return new_sri (reader);
  if (g_str_equal (file_type, GEN2_FILE_TYPE))
    return new_gen2 (reader);

  g_autofree char *shown = g_utf8_make_valid (file_type, -1);
  g_autofree char *cause =
      g_strdup_printf (_ ("“%s” is not a kind of memory card that Tagbench knows."), shown);

  fail_member (reader, "FileType", TB_ERROR_UNSUPPORTED, cause);
  return NULL;
}

static TbCardImage *
read_image (Reader *reader, const char *file_type, TbDumpSource *source)
{
  count_blocks (reader);

  TbCardImage *image = new_image (reader, file_type);

  if (image == NULL || reader->n_blocks == 0 || reader->n_blocks > image->n_blocks) {
    fail_member (reader, "blocks", TB_ERROR_INVALID, _ ("No such card has this size."));
    return image;
  }
  for (guint i = 0; i < image->n_blocks; i++) {
    g_autofree char *key = g_strdup_printf ("%u", i);

    source->absent_blocks +=
        !read_bytes (reader, reader->blocks, key, tb_card_image_block (image, i),
                     tb_card_image_block_known (image, i), image->block_size);
  }
  return image;
}

/* What JSON-GLib must not be given: nesting without end, as it recurses; comments and single
 * quotes, which could hide that; and a second value, which it would take in place of the first. */
static gboolean
is_one_plain_value (const char *text, guint *line)
{
  gboolean quoted = FALSE, ended = FALSE;
  guint depth = 0;

  for (const char *p = text; *p != '\0'; p++) {
    *line += *p == '\n';
    if (depth > DEPTH_MAX || (ended && !g_ascii_isspace (*p)) || (!quoted && strchr ("'/#\\", *p)))
      return FALSE;
    if (*p == '\\' && p[1] != '\0')
      p++;
    else if (*p == '"')
      quoted = !quoted;
    else if (!quoted && (*p == '{' || *p == '['))
      depth++;
    else if (!quoted && (*p == '}' || *p == ']') && depth > 0)
      ended = --depth == 0;
  }
  return TRUE;
}

static void
note_line (JsonParser *parser, G_GNUC_UNUSED const GError *error, guint *line)
{
  *line = json_parser_get_current_line (parser);
}

static JsonObject *
parse_root (JsonParser *parser, const char *text, GError **error)
{
  guint line = 1;
  gulong handler = g_signal_connect (parser, "error", G_CALLBACK (note_line), &line);
  gboolean parsed =
      is_one_plain_value (text, &line) && json_parser_load_from_data (parser, text, -1, NULL);
  JsonNode *root = parsed ? json_parser_get_root (parser) : NULL;

  g_signal_handler_disconnect (parser, handler);
  if (root != NULL && JSON_NODE_HOLDS_OBJECT (root))
    return json_node_get_object (root);
  tb_fail (error, TB_ERROR_INVALID, _ ("Line %u: %s"), line,
           _ ("The JSON is damaged or cut short here."));
  return NULL;
}

TbCardImage *
tb_dump_read_json (const char *text, TbDumpSource *source, GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  JsonObject *root = parse_root (parser, text, error);

  if (root == NULL)
    return NULL;

  const char *file_type = string_member (root, "FileType");
  Reader reader = { .text = text,
                    .card = object_member (root, "Card"),
                    .blocks = object_member (root, "blocks") };

  if (file_type == NULL || reader.blocks == NULL) {
    tb_fail (error, TB_ERROR_INVALID,
             _ ("This JSON is not a Proxmark3 dump: it lacks “FileType” or “blocks”."));
    return NULL;
  }

  g_autoptr (TbCardImage) image = read_image (&reader, file_type, source);

  if (reader.fault == NULL)
    return g_steal_pointer (&image);
  g_propagate_error (error, reader.fault);
  return NULL;
}

static void
put_hex (JsonObject *object, const char *key, const guint8 *bytes, gsize size)
{
  g_autofree char *hex = tb_hex (bytes, size);

  json_object_set_string_member (object, key, hex);
}

static void
put_number (JsonObject *object, const char *key, guint number, gsize size)
{
  guint8 bytes[4];

  tb_put_le (bytes, size, number);
  put_hex (object, key, bytes, size);
}

static void
put_ntag (JsonObject *card, const TbCardImage *image)
{
  put_hex (card, "Version", image->version, sizeof image->version);
  put_number (card, "TBO_0", 0, 2);
  put_number (card, "TBO_1", 0, 1);
  put_hex (card, "Signature", image->signature, sizeof image->signature);
  for (guint i = 0; i < G_N_ELEMENTS (image->counters); i++) {
    g_autofree char *counter = g_strdup_printf ("Counter%u", i);
    g_autofree char *tearing = g_strdup_printf ("Tearing%u", i);

    put_number (card, counter, image->counters[i], 3);
    put_number (card, tearing, image->tearing[i], 1);
  }
}

static void
put_icode (JsonObject *card, const TbCardImage *image)
{
  guint8 uid[VICINITY_UID];

  tb_copy_reversed (uid, image->uid, sizeof uid);
  if (image->uid_size > 0)
    put_hex (card, "uid", uid, sizeof uid);
  put_number (card, "dsfid", image->dsfid, 1);
  put_number (card, "dsfidlock", image->dsfid_locked, 1);
  put_number (card, "afi", image->afi, 1);
  put_number (card, "afilock", image->afi_locked, 1);
  put_number (card, "bytesperpage", image->block_size, 1);
  put_number (card, "pagescount", image->n_blocks, 1);
  put_number (card, "ic", image->ic_reference, 1);
  put_hex (card, "locks", image->locked, image->n_blocks);
  put_number (card, "random", 0, 2);
  put_number (card, "privacypasswd", 0, 4);
  put_number (card, "state", 0, 1);
  if (image->has_signature)
    put_hex (card, "signature", image->signature, sizeof image->signature);
}

/* Fills `card`, and returns the FileType; NULL where there is none for this card. */
static const char *
put_card (JsonObject *card, const TbCardImage *image)
{
  guint16 atqa;
  guint8 sak;

  if (image->type != TB_CARD_ICODE)
    put_hex (card, "UID", image->uid, image->uid_size);
  switch (tb_card_info (image->type)->family) {
  case TB_FAMILY_CLASSIC:
    tb_dump_anticollision (image, &atqa, &sak);
    put_number (card, "ATQA", atqa, 2);
    put_number (card, "SAK", sak, 1);
    return "mfc v2";
  case TB_FAMILY_NTAG:
    put_ntag (card, image);
    return "mfu";
  case TB_FAMILY_ICODE:
    put_icode (card, image);
    return "15693 v4";
  case TB_FAMILY_SRI:
    return "14b v2";
  case TB_FAMILY_GEN2:
    for (TbBank bank = 0; bank < TB_N_BANKS; bank++)
      put_number (card, bank_keys[bank], image->bank_words[bank], 2);
    return GEN2_FILE_TYPE;
  default:
    return NULL;
  }
}

static JsonObject *
list_blocks (const TbCardImage *image)
{
  JsonObject *blocks = json_object_new ();

  for (guint i = 0; i < image->n_blocks; i++) {
    g_autofree char *key = g_strdup_printf ("%u", i);
    g_autofree char *hex = tb_card_image_block_hex (image, i);

    json_object_set_string_member (
        blocks, key, image->type == TB_CARD_GEN2 ? hex : g_strdelimit (hex, "?", '0'));
  }
  return blocks;
}

static JsonObject *
list_sector_keys (const TbCardImage *image)
{
  JsonObject *sectors = json_object_new ();

  for (guint sector = 0; tb_classic_trailer_of (sector) < image->n_blocks; sector++) {
    const guint8 *trailer = tb_card_image_block (image, tb_classic_trailer_of (sector));
    g_autofree char *key = g_strdup_printf ("%u", sector);
    JsonObject *keys = json_object_new ();

    put_hex (keys, "KeyA", trailer + TB_CLASSIC_KEY_A, TB_CLASSIC_KEY_SIZE);
    put_hex (keys, "KeyB", trailer + TB_CLASSIC_KEY_B, TB_CLASSIC_KEY_SIZE);
    put_hex (keys, "AccessConditions", trailer + TB_CLASSIC_ACCESS, 4);
    json_object_set_object_member (sectors, key, keys);
  }
  return sectors;
}

gboolean
tb_dump_write_json (const TbCardImage *image, GString *out)
{
  g_autoptr (JsonObject) root = json_object_new ();
  g_autoptr (JsonObject) card = json_object_new ();
  const char *file_type = put_card (card, image);

  if (file_type == NULL)
    return FALSE;
  json_object_set_string_member (root, "Created", "Tagbench");
  json_object_set_string_member (root, "FileType", file_type);
  json_object_set_object_member (root, "Card", g_steal_pointer (&card));
  json_object_set_object_member (root, "blocks", list_blocks (image));
  if (tb_card_info (image->type)->family == TB_FAMILY_CLASSIC)
    json_object_set_object_member (root, "SectorKeys", list_sector_keys (image));

  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), root);
  g_autofree char *text = json_to_string (node, TRUE);

  g_string_append_printf (out, "%s\n", text);
  return TRUE;
}
