#include "app/tb-tray.h"

#include "app/widgets/tb-controls.h"
#include "app/widgets/tb-tone.h"
#include "card/tb-fdxb.h"
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#define MOST_CARDS 12 /* past this many, the oldest that is off the reader goes */
#define FIRST_SERIAL 100
#define ID_TAIL 4
#define NOISE_RATE 0.05

typedef struct {
  TbSimCard *card;
  const TbSimModel *model; /* NULL for a card that the tray did not make */
  GtkToggleButton *button;
} Slot;

/* What the tray holds for one simulated reader. */
typedef struct {
  TbSim *sim;
  GPtrArray *slots;
  const TbSimModel *model; /* of the last new card */
  gboolean several, paced, noisy;
} Shelf;

struct _TbTray {
  GtkBox parent_instance;
  GtkBox *cards;
  GMenu *models, *faults;
  GSimpleActionGroup *actions;
  TbConnection *connection;
  GHashTable *shelves; /* by TbSim */
  Shelf *shelf;        /* NULL while the demo bench is not connected */
  guint serial;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (TbTray, tb_tray, GTK_TYPE_BOX)

static void
slot_free (gpointer data)
{
  Slot *slot = data;

  tb_sim_card_unref (slot->card);
  g_object_unref (slot->button);
  g_free (slot);
}

static void
shelf_free (gpointer data)
{
  g_ptr_array_unref (((Shelf *) data)->slots);
  g_free (data);
}

static void
put (TbTray *self, TbSimCard *card)
{
  if (!self->shelf->several)
    tb_sim_take_all (self->shelf->sim);
  tb_sim_put (self->shelf->sim, card);
}

static void
on_card_toggled (TbTray *self, GtkToggleButton *button)
{
  TbSimCard *card = g_object_get_data (G_OBJECT (button), "tb-card");

  if (self->updating)
    return;
  if (gtk_toggle_button_get_active (button))
    put (self, card);
  else
    tb_sim_take (self->shelf->sim, card);
  tb_tray_refresh (self);
}

static void
add_slot (TbTray *self, TbSimCard *card, const TbSimModel *model)
{
  Slot *slot = g_new0 (Slot, 1);

  slot->card = tb_sim_card_ref (card);
  slot->model = model;
  slot->button = g_object_ref_sink (
      g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", adw_button_content_new (), NULL));
  g_object_set_data (G_OBJECT (slot->button), "tb-card", card);
  g_signal_connect_swapped (slot->button, "toggled", G_CALLBACK (on_card_toggled), self);
  g_ptr_array_add (self->shelf->slots, slot);
  gtk_box_prepend (self->cards, GTK_WIDGET (slot->button));
}

static char *
short_id (const TbCardImage *image)
{
  gsize size = MIN (image->uid_size, ID_TAIL);
  g_autofree char *tail = tb_hex (image->uid + image->uid_size - size, size);

  if (image->type == TB_CARD_FDXB && image->uid_size == 7)
    return tb_fdxb_to_string (&(TbFdxb){ .country = tb_get_be (image->uid, 2),
                                         .national = tb_get_be (image->uid + 2, 5) });
  return g_strconcat (image->uid_size > size ? "…" : "", tail, NULL);
}

static char *
describe (TbSim *sim, const TbSimCard *card)
{
  tb_sim_lock (sim);
  g_autofree char *id = short_id (card->image);
  const char *name = tb_card_type_name (card->image->type);
  tb_sim_unlock (sim);

  return g_strchomp (g_strjoin (" ", name, id, NULL));
}

static void
update_slot (TbTray *self, Slot *slot, gboolean on_reader)
{
  g_autofree char *text = describe (self->shelf->sim, slot->card);
  g_autofree char *tip = g_strjoin ("\n",
                                    on_reader ? _ ("On the reader. Click to take it off.")
                                              : _ ("In the tray. Click to put it on the reader."),
                                    slot->model != NULL ? _ (slot->model->label) : NULL, NULL);

  g_object_set (gtk_button_get_child (GTK_BUTTON (slot->button)), "label", text, "icon-name",
                on_reader ? "tb-scan-symbolic" : "tb-card-symbolic", NULL);
  gtk_widget_set_tooltip_text (GTK_WIDGET (slot->button), tip);
  gtk_toggle_button_set_active (slot->button, on_reader);
}

static gboolean
holds (gconstpointer slot, gconstpointer card)
{
  return ((const Slot *) slot)->card == card;
}

static void
show_option (TbTray *self, const char *name, gboolean on, gboolean enabled)
{
  GSimpleAction *action =
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), name));

  g_simple_action_set_state (action, g_variant_new_boolean (on));
  g_simple_action_set_enabled (action, enabled);
}

void
tb_tray_refresh (TbTray *self)
{
  Shelf *shelf = self->shelf;

  if (shelf == NULL)
    return;

  g_autoptr (GPtrArray) lying = tb_sim_list_cards (shelf->sim);
  const TbProtocol *protocol = tb_sim_get_protocol (shelf->sim);

  for (guint i = 0; i < MIN (lying->len, MOST_CARDS); i++)
    if (!g_ptr_array_find_with_equal_func (shelf->slots, lying->pdata[i], holds, NULL))
      add_slot (self, lying->pdata[i], NULL);
  self->updating = TRUE;
  for (guint i = 0; i < shelf->slots->len;) {
    Slot *slot = shelf->slots->pdata[i];
    gboolean on_reader = g_ptr_array_find (lying, slot->card, NULL);

    if (!on_reader && shelf->slots->len > MOST_CARDS) {
      gtk_box_remove (self->cards, GTK_WIDGET (slot->button));
      g_ptr_array_remove_index (shelf->slots, i);
    } else {
      update_slot (self, slot, on_reader);
      i++;
    }
  }
  self->updating = FALSE;
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "bench.take-off", lying->len > 0);
  show_option (self, "several", shelf->several, TRUE);
  show_option (self, "paced", shelf->paced, TRUE);
  show_option (self, "noisy", shelf->noisy, TRUE);
  show_option (self, "pushing", tb_sim_get_pushing (shelf->sim),
               protocol != &tb_protocol_ls68 && protocol != &tb_protocol_rw134);
}

static void
offer (GMenu *menu, const char *label, const char *action, const char *target)
{
  g_autoptr (GMenuItem) item = g_menu_item_new (label, NULL);

  g_menu_item_set_action_and_target (item, action, "s", target);
  g_menu_append_item (menu, item);
}

/* A long list is folded into a submenu for each family of cards. */
static void
offer_models (TbTray *self, GPtrArray *models)
{
  static const char *const families[] = {
    [TB_FAMILY_OTHER] = N_ ("Other card"),
    [TB_FAMILY_CLASSIC] = N_ ("MIFARE Classic"),
    [TB_FAMILY_NTAG] = N_ ("NTAG"),
    [TB_FAMILY_CPU] = N_ ("CPU card"),
    [TB_FAMILY_ICODE] = N_ ("ICODE2"),
    [TB_FAMILY_SRI] = N_ ("SRI512"),
    [TB_FAMILY_BADGE] = N_ ("Badge"),
    [TB_FAMILY_ANIMAL] = N_ ("Animal tag (FDX-B)"),
    [TB_FAMILY_GEN2] = N_ ("UHF tag (EPC Gen2)"),
  };

  g_menu_remove_all (self->models);
  for (guint family = 0; family < G_N_ELEMENTS (families); family++) {
    g_autoptr (GMenu) menu = g_menu_new ();

    for (guint i = 0; i < models->len; i++) {
      const TbSimModel *model = models->pdata[i];

      if (tb_card_info (model->type)->family == family)
        offer (menu, _ (model->label), "bench.new", model->id);
    }
    if (g_menu_model_get_n_items (G_MENU_MODEL (menu)) == 0)
      continue;
    if (models->len > MOST_CARDS)
      g_menu_append_submenu (self->models, _ (families[family]), G_MENU_MODEL (menu));
    else
      g_menu_append_section (self->models, NULL, G_MENU_MODEL (menu));
  }
}

static const TbSimModel *
model_like_its_card (TbSim *sim, GPtrArray *models)
{
  g_autoptr (GPtrArray) lying = tb_sim_list_cards (sim);

  for (guint i = 0; i < models->len && lying->len > 0; i++)
    if (((const TbSimModel *) models->pdata[i])->type ==
        ((TbSimCard *) lying->pdata[0])->image->type)
      return models->pdata[i];
  return models->pdata[0];
}

static void
use_sim (TbTray *self, TbSim *sim)
{
  g_autoptr (GPtrArray) models = tb_sim_models_for (tb_sim_get_protocol (sim));
  Shelf *shelf = g_hash_table_lookup (self->shelves, sim);

  if (shelf == NULL) {
    shelf = g_new0 (Shelf, 1);
    shelf->sim = sim;
    shelf->slots = g_ptr_array_new_with_free_func (slot_free);
    shelf->model = model_like_its_card (sim, models);
    shelf->several = tb_sim_get_protocol (sim) == &tb_protocol_uhf;
    g_hash_table_insert (self->shelves, sim, shelf);
  }
  self->shelf = shelf;
  for (guint i = 0; i < shelf->slots->len; i++)
    gtk_box_prepend (self->cards, GTK_WIDGET (((Slot *) shelf->slots->pdata[i])->button));
  offer_models (self, models);
}

static void
on_connection_changed (TbTray *self)
{
  TbSim *sim = tb_connection_get_demo (self->connection);

  if (sim != (self->shelf != NULL ? self->shelf->sim : NULL)) {
    tb_box_empty (self->cards);
    self->shelf = NULL;
    if (sim != NULL)
      use_sim (self, sim);
  }
  gtk_widget_set_visible (GTK_WIDGET (self), sim != NULL);
  tb_tray_refresh (self);
}

/* With no model named, another like the last. */
static void
new_card (GtkWidget *widget, const char *action, GVariant *model)
{
  TbTray *self = TB_TRAY (widget);

  if (self->shelf == NULL)
    return;
  if (model != NULL)
    self->shelf->model = tb_sim_model_find (g_variant_get_string (model, NULL));

  g_autoptr (TbSimCard) card = tb_sim_card_create (self->shelf->model->id, self->serial++);

  add_slot (self, card, self->shelf->model);
  put (self, card);
  tb_tray_refresh (self);
}

static void
take_off (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tb_sim_take_all (TB_TRAY (widget)->shelf->sim);
  tb_tray_refresh (TB_TRAY (widget));
}

static void
inject (GtkWidget *widget, const char *action, GVariant *id)
{
  TbFault fault = TB_FAULT_NONE;

  if (tb_fault_parse (g_variant_get_string (id, NULL), &fault, NULL))
    tb_sim_inject (TB_TRAY (widget)->shelf->sim, fault, NULL, 0);
}

static void
unplug (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tb_sim_unplug (TB_TRAY (widget)->shelf->sim);
}

static void
set_option (GSimpleAction *action, GVariant *value, gpointer user_data)
{
  static const TbFault noise[] = { TB_FAULT_LOST, TB_FAULT_CORRUPT, TB_FAULT_NOISE };
  TbTray *self = user_data;
  Shelf *shelf = self->shelf;
  const char *name = g_action_get_name (G_ACTION (action));
  gboolean on = g_variant_get_boolean (value);

  if (g_str_equal (name, "several")) {
    shelf->several = on;
  } else if (g_str_equal (name, "pushing")) {
    tb_sim_set_pushing (shelf->sim, on);
  } else if (g_str_equal (name, "paced")) {
    shelf->paced = on;
    tb_sim_set_paced (shelf->sim, on);
  } else {
    shelf->noisy = on;
    for (guint i = 0; i < G_N_ELEMENTS (noise); i++)
      tb_sim_set_fault_rate (shelf->sim, noise[i], on ? NOISE_RATE : 0);
  }
  tb_tray_refresh (self);
}

void
tb_tray_start (TbTray *self, TbConnection *connection)
{
  self->connection = g_object_ref (connection);
  g_object_connect (connection, "swapped-object-signal::changed", on_connection_changed, self,
                    "swapped-object-signal::info-changed", tb_tray_refresh, self, NULL);
}

static void
tb_tray_finalize (GObject *object)
{
  TbTray *self = TB_TRAY (object);

  g_hash_table_unref (self->shelves);
  g_object_unref (self->actions);
  g_clear_object (&self->connection);
  G_OBJECT_CLASS (tb_tray_parent_class)->finalize (object);
}

static void
tb_tray_class_init (TbTrayClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tb_tray_finalize;
  gtk_widget_class_install_action (widget_class, "bench.new", "s", new_card);
  gtk_widget_class_install_action (widget_class, "bench.another", NULL, new_card);
  gtk_widget_class_install_action (widget_class, "bench.take-off", NULL, take_off);
  gtk_widget_class_install_action (widget_class, "bench.fault", "s", inject);
  gtk_widget_class_install_action (widget_class, "bench.unplug", NULL, unplug);
  gtk_widget_class_set_css_name (widget_class, "tray");
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/tagbench/Tagbench/window/tray.ui");
  gtk_widget_class_bind_template_child (widget_class, TbTray, cards);
  gtk_widget_class_bind_template_child (widget_class, TbTray, models);
  gtk_widget_class_bind_template_child (widget_class, TbTray, faults);
}

static void
tb_tray_init (TbTray *self)
{
  static const GActionEntry options[] = {
    { .name = "several", .state = "false", .change_state = set_option },
    { .name = "pushing", .state = "false", .change_state = set_option },
    { .name = "paced", .state = "false", .change_state = set_option },
    { .name = "noisy", .state = "false", .change_state = set_option },
  };

  self->shelves = g_hash_table_new_full (NULL, NULL, NULL, shelf_free);
  self->serial = FIRST_SERIAL;
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), options, G_N_ELEMENTS (options),
                                   self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "option", G_ACTION_GROUP (self->actions));
  gtk_widget_init_template (GTK_WIDGET (self));
  for (TbFault fault = TB_FAULT_NONE + 1; fault < TB_N_FAULTS; fault++)
    offer (self->faults, tb_fault_name (fault), "bench.fault", tb_fault_id (fault));
}
