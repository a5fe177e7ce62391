#include "card/animal/tb-animal-origin.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#include <json-glib/json-glib.h>

#define ISO_DOMAIN "iso_3166-1"
#define SHARED_CODE 900
#define TEST_CODE 999

static const struct {
  guint code;
  const char *name;
} makers[] = {
  { 956, "Trovan" },          { 977, "AVID" }, { 981, "Datamars" }, { 982, "Allflex" },
  { 985, "Destron Fearing" },
};

static const char *countries[SHARED_CODE];

static void
add_country (JsonArray *list G_GNUC_UNUSED, guint index G_GNUC_UNUSED, JsonNode *node,
             gpointer user_data G_GNUC_UNUSED)
{
  JsonObject *country = json_node_get_object (node);
  const char *name = json_object_get_string_member_with_default (country, "name", NULL);
  guint64 code = g_ascii_strtoull (
      json_object_get_string_member_with_default (country, "numeric", "0"), NULL, 10);

  if (code > 0 && code < SHARED_CODE)
    countries[code] =
        g_intern_string (json_object_get_string_member_with_default (country, "common_name", name));
}

static const char *
country_name (guint code)
{
  static GMutex lock;
  static gboolean loaded;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lock);

  if (!loaded) {
    g_autoptr (JsonParser) parser = json_parser_new_immutable ();

    bindtextdomain (ISO_DOMAIN, TB_ISO_CODES_DIR "/locale");
    bind_textdomain_codeset (ISO_DOMAIN, "UTF-8");
    if (json_parser_load_from_file (parser, TB_ISO_CODES_DIR "/iso-codes/json/" ISO_DOMAIN ".json",
                                    NULL))
      json_array_foreach_element (
          json_object_get_array_member (json_node_get_object (json_parser_get_root (parser)),
                                        "3166-1"),
          add_country, NULL);
    loaded = TRUE;
  }
  return code < SHARED_CODE ? countries[code] : NULL;
}

gboolean
tb_animal_is_country (guint code)
{
  return country_name (code) != NULL;
}

char *
tb_animal_origin (guint code)
{
  const char *country = country_name (code);

  if (country != NULL)
    return g_strdup (g_dgettext (ISO_DOMAIN, country));
  if (code == SHARED_CODE)
    return g_strdup (_ ("Code shared by several makers"));
  if (code == TEST_CODE)
    return g_strdup (_ ("Code of a test tag"));
  for (gsize i = 0; i < G_N_ELEMENTS (makers); i++)
    if (makers[i].code == code)
      return g_strdup_printf (_ ("Code of the maker %s"), makers[i].name);
  return g_strdup (code > SHARED_CODE && code < TEST_CODE ? _ ("Code of a maker")
                                                          : _ ("Unassigned code"));
}

guint
tb_animal_tag_retags (const TbFdxb *tag)
{
  return tag->reserved >> 11;
}

G_GNUC_PRINTF (3, 4)
static void
state (TbTagFact *fact, const char *label, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  fact->label = label;
  g_vsnprintf (fact->value, sizeof fact->value, format, args);
  va_end (args);
}

guint
tb_animal_tag_facts (const TbFdxb *tag, TbTagFact facts[TB_TAG_FACTS_MAX])
{
  TbTagFact *fact = facts;

  state (fact++, _ ("Country"), "%03u", tag->country);
  state (fact++, _ ("National number"), "%012" G_GUINT64_FORMAT, tag->national);
  if (tag->detail >= TB_FDXB_HAS_FLAGS) {
    state (fact++, _ ("Animal flag"), "%u", tag->animal);
    state (fact++, _ ("Data-block flag"), "%u", tag->data_block);
    state (fact++, _ ("Retag counter"), "%u", tb_animal_tag_retags (tag));
    state (fact++, _ ("User information"), "%u", tag->reserved >> 6 & 0x1F);
    state (fact++, _ ("Reserved bits"), "%u", tag->reserved >> 1 & 0x1F);
    state (fact++, _ ("Advanced transponder flag"), "%u", tag->reserved & 1);
  }
  if (tag->detail >= TB_FDXB_HAS_CRC)
    state (fact++, _ ("CRC"), "%04X", tb_fdxb_crc (tag));
  if (tag->detail >= TB_FDXB_HAS_TELEGRAM) {
    g_autofree char *hex = NULL;
    guint8 telegram[16];

    tb_fdxb_to_telegram (tag, telegram);
    hex = tb_hex (telegram, sizeof telegram);
    state (fact++, _ ("Extra data"), "%06X", tag->extra);
    state (fact++, _ ("Telegram"), "%s", hex);
  }
  return fact - facts;
}
