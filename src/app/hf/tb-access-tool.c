/* A MIFARE Classic sector's keys and access, in words and as bytes. */
#include "app/hf/tb-card-tool.h"
#include "jobs/hf/tb-hf-classic.h"

#define N_GROUPS 4
#define ACCESS_SIZE 3

typedef struct {
  TbCardTool parent_instance;
  GtkSpinButton *sector;
  TbHexEntry *bytes, *key_a, *key_b;
  GtkLabel *warning, *names[N_GROUPS];
  GtkDropDown *codes[N_GROUPS];

  guint8 loaded[ACCESS_SIZE]; /* what the map held when the controls were last filled */
  gboolean known;             /* whether it held that, rather than nothing */
  gboolean chosen;            /* the user has changed the access since */
  gboolean filling;
  int loaded_sector;
} TbAccessTool;

TB_DEFINE_CARD_TOOL (TbAccessTool, tb_access_tool)

typedef struct {
  guint sector;
  gboolean has_key_a, has_key_b, has_codes;
  guint8 key_a[TB_CLASSIC_KEY_SIZE], key_b[TB_CLASSIC_KEY_SIZE], codes[N_GROUPS];
} Order;

static gboolean
read_codes (TbAccessTool *self, guint8 codes[N_GROUPS], GError **error)
{
  guint8 bytes[ACCESS_SIZE];

  return tb_hex_parse_exact (gtk_editable_get_text (GTK_EDITABLE (self->bytes)), bytes, ACCESS_SIZE,
                             _ ("The access value"), error) &&
         tb_classic_access_check (bytes, codes, error);
}

/* The bytes are the truth; the choices and the warning follow them. */
static void
show_codes (TbAccessTool *self)
{
  g_autoptr (GError) error = NULL;
  guint8 codes[N_GROUPS];

  if (!read_codes (self, codes, &error)) {
    tb_label_show_toned (self->warning, TB_TONE_ERROR, error->message);
    return;
  }
  g_autofree char *finality = tb_classic_access_finality (codes);

  self->filling = TRUE;
  for (guint group = 0; group < N_GROUPS; group++)
    gtk_drop_down_set_selected (self->codes[group], codes[group]);
  self->filling = FALSE;
  if (!self->known && !self->chosen)
    tb_label_show_toned (self->warning, TB_TONE_KNOWN,
                         _ ("This sector’s access is not known. It stays unless you choose."));
  else
    tb_label_show_toned (self->warning, TB_TONE_WARNING,
                         finality != NULL ? g_strdelimit (finality, "\n", ' ')
                                          : tb_classic_access_caution (codes));
}

static void
on_bytes_typed (TbAccessTool *self)
{
  self->chosen = TRUE;
  show_codes (self);
}

static void
on_code_chosen (TbAccessTool *self)
{
  guint8 codes[N_GROUPS], bytes[ACCESS_SIZE];

  if (self->filling)
    return;
  for (guint group = 0; group < N_GROUPS; group++)
    codes[group] = gtk_drop_down_get_selected (self->codes[group]);
  tb_classic_access_encode (codes, bytes);
  tb_hex_entry_set_bytes (self->bytes, bytes, ACCESS_SIZE);
}

static void
on_sector_changed (TbAccessTool *self)
{
  TbCardPage *page = tb_card_tool_get_page (self);
  guint sector = gtk_spin_button_get_value_as_int (self->sector);

  if (sector != tb_classic_sector_of (tb_card_page_get_number (page)))
    gtk_adjustment_set_value (tb_card_page_get_selection (page), tb_classic_trailer_of (sector));
}

static void
refresh (TbCardTool *tool, TbCardPage *page)
{
  TbAccessTool *self = (TbAccessTool *) tool;
  const TbCardImage *image = tb_card_page_get_image (page);
  guint sector = tb_classic_sector_of (tb_card_page_get_number (page));
  guint8 codes[N_GROUPS], bytes[ACCESS_SIZE] = { 0xFF, 0x07, 0x80 };
  gboolean known = image != NULL && tb_classic_sector_codes (image, sector, codes);

  gtk_spin_button_set_value (self->sector, sector);
  tb_card_tool_enable (self, tb_card_page_can_act (page) || tb_card_page_shows_file (page),
                       "tool.write", NULL);
  if (known)
    tb_classic_access_encode (codes, bytes);
  if (self->loaded_sector == (int) sector && self->known == known &&
      memcmp (self->loaded, bytes, ACCESS_SIZE) == 0)
    return;
  for (guint group = 0; group < TB_CLASSIC_TRAILER_GROUP; group++) {
    g_autofree char *name = tb_classic_group_name (sector, group);

    gtk_label_set_text (self->names[group], name);
  }
  self->loaded_sector = (int) sector;
  self->known = known;
  memcpy (self->loaded, bytes, ACCESS_SIZE);
  tb_hex_entry_set_bytes (self->bytes, bytes, ACCESS_SIZE);
  self->chosen = FALSE;
  show_codes (self);
}

static gboolean
read_key (TbHexEntry *entry, gboolean *given, guint8 *key, GError **error)
{
  *given = !tb_hex_entry_is_empty (entry);
  return !*given || tb_hex_entry_read (entry, key, error);
}

static gboolean
read_order (TbAccessTool *self, Order *order, GError **error)
{
  order->sector = tb_spin_take (self->sector);
  order->has_codes = self->chosen;
  if (!read_codes (self, order->codes, error) ||
      !read_key (self->key_a, &order->has_key_a, order->key_a, error) ||
      !read_key (self->key_b, &order->has_key_b, order->key_b, error))
    return FALSE;
  return order->has_codes || order->has_key_a || order->has_key_b ||
         tb_fail (error, TB_ERROR_INVALID, "%s", _ ("Type a new key, or choose other access."));
}

static gboolean
run_order (TbJob *job, TbCardWork *work, GError **error)
{
  const Order *order = work->args;

  work->said =
      g_strdup_printf (_ ("The keys and access of sector %u are set and verified."), order->sector);
  return tb_classic_set_trailer (job, work->keys, work->card, order->sector,
                                 order->has_key_a ? order->key_a : NULL,
                                 order->has_codes ? order->codes : NULL,
                                 order->has_key_b ? order->key_b : NULL, &work->writing, error);
}

static gboolean
edit_file (TbCardPage *page, const Order *order, GError **error)
{
  TbMemoryMap *map = tb_card_page_get_map (page);
  guint8 bytes[ACCESS_SIZE];
  guint index;

  if (!tb_memory_index_of (tb_card_page_get_image (page), tb_classic_trailer_of (order->sector),
                           &index, error))
    return FALSE;
  tb_classic_access_encode (order->codes, bytes);
  if (order->has_key_a)
    tb_memory_map_edit (map, index, TB_CLASSIC_KEY_A, order->key_a, TB_CLASSIC_KEY_SIZE);
  if (order->has_codes)
    tb_memory_map_edit (map, index, TB_CLASSIC_ACCESS, bytes, ACCESS_SIZE);
  if (order->has_key_b)
    tb_memory_map_edit (map, index, TB_CLASSIC_KEY_B, order->key_b, TB_CLASSIC_KEY_SIZE);
  tb_page_say (TB_PAGE (page), TB_TONE_KNOWN, "%s",
               _ ("The map of the file was changed. No card was written."));
  return TRUE;
}

static void
write_clicked (TbAccessTool *self)
{
  TbCardPage *page = tb_card_tool_get_page (self);
  g_autoptr (GError) error = NULL;
  Order order = { 0 };

  if (read_order (self, &order, &error)) {
    if (tb_card_page_shows_file (page))
      edit_file (page, &order, &error);
    else
      tb_card_tool_write (self, (TbCardJob){ .run = run_order, TB_CARD_ARGS (order) });
  }
  tb_card_tool_complain (self, error);
}

static void
attached (TbCardTool *tool, TbCardPage *page)
{
  TbAccessTool *self = (TbAccessTool *) tool;

  self->loaded_sector = -1;
  self->filling = TRUE;
  for (guint group = 0; group < N_GROUPS; group++) {
    g_autoptr (GtkStringList) choices = gtk_string_list_new (NULL);

    for (guint8 code = 0; code < TB_CLASSIC_N_CODES; code++) {
      const char *words = group == TB_CLASSIC_TRAILER_GROUP ? tb_classic_trailer_words (code)
                                                            : tb_classic_data_words (code);

      gtk_string_list_take (choices,
                            g_strdup_printf ("%s  %s", tb_classic_code_bits (code), words));
    }
    gtk_drop_down_set_model (self->codes[group], G_LIST_MODEL (choices));
  }
  self->filling = FALSE;
}

static void
tb_access_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("Access");
  class->attached = attached;
  class->refresh = refresh;
  tb_install_action (class, "tool.write", write_clicked);
  tb_use_template (class, "access-tool");
  tb_bind_child (class, TbAccessTool, sector);
  tb_bind_child (class, TbAccessTool, bytes);
  tb_bind_child (class, TbAccessTool, key_a);
  tb_bind_child (class, TbAccessTool, key_b);
  tb_bind_child (class, TbAccessTool, warning);
  tb_bind_children (class, "name", offsetof (TbAccessTool, names), N_GROUPS);
  tb_bind_children (class, "code", offsetof (TbAccessTool, codes), N_GROUPS);
  tb_bind_callback (class, on_bytes_typed);
  tb_bind_callback (class, on_code_chosen);
  tb_bind_callback (class, on_sector_changed);
}
