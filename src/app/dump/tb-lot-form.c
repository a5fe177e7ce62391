#include "app/dump/tb-lot-form.h"

#include "app/dump/tb-dump-ui.h"
#include "app/tb-prefs.h"
#include "app/widgets/tb-hex-entry.h"

struct _TbLotForm {
  AdwBin parent_instance;
  GtkCheckButton *checks[TB_N_CHECKS], *write_image, *image_config;
  GtkDropDown *type;
  GtkSpinButton *needed, *reads;
  GtkLabel *reference_name, *image_name;
  TbHexEntry *password;
  char *reference, *image;
};

G_DEFINE_FINAL_TYPE (TbLotForm, tb_lot_form, ADW_TYPE_BIN)

static const TbCardType types[] = {
  TB_CARD_MFC_1K,  TB_CARD_MFC_4K,  TB_CARD_ULTRALIGHT, TB_CARD_NTAG203, TB_CARD_NTAG213,
  TB_CARD_NTAG215, TB_CARD_NTAG216, TB_CARD_CPU,        TB_CARD_DESFIRE, TB_CARD_ICODE,
  TB_CARD_SRI512,  TB_CARD_GEN2,    TB_CARD_EM4100,     TB_CARD_FDXB,
};

static void
set_dump (char **field, GtkLabel *label, const char *key, const char *path)
{
  g_autofree char *name = path != NULL ? g_filename_display_basename (path) : NULL;

  if (path == NULL)
    return;
  g_free (*field);
  *field = g_strdup (path);
  gtk_label_set_text (label, name);
  tb_prefs_set_string (TB_LOT_TAB, key, path);
}

static void
on_dump_chosen (GtkWidget *form, const char *path, gpointer check)
{
  TbLotForm *self = TB_LOT_FORM (form);

  if (check == self->write_image)
    set_dump (&self->image, self->image_name, "image-file", path);
  else
    set_dump (&self->reference, self->reference_name, "reference-file", path);
  gtk_check_button_set_active (check, TRUE);
}

static void
choose_reference (TbLotForm *self)
{
  tb_choose_open (GTK_WIDGET (self), _ ("Choose the Reference Dump"), tb_dump_file_kinds (),
                  on_dump_chosen, self->checks[TB_CHECK_REFERENCE]);
}

static void
choose_image (TbLotForm *self)
{
  tb_choose_open (GTK_WIDGET (self), _ ("Choose the Dump to Write"), tb_dump_file_kinds (),
                  on_dump_chosen, self->write_image);
}

/* Such a check is on only once it has its file. */
static void
on_file_needed (TbLotForm *self, GtkCheckButton *check)
{
  gboolean is_image = check == self->write_image;

  if (!gtk_check_button_get_active (check) || (is_image ? self->image : self->reference) != NULL)
    return;
  gtk_check_button_set_active (check, FALSE);
  if (gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    (is_image ? choose_image : choose_reference) (self);
}

static TbLotSpec
read_spec (TbLotForm *self)
{
  TbLotSpec spec = {
    .type = types[MIN (gtk_drop_down_get_selected (self->type), G_N_ELEMENTS (types) - 1)],
    .reads = tb_spin_take (self->reads),
    .reads_needed = tb_spin_take (self->needed),
    .image_flags = gtk_check_button_get_active (self->image_config) ? TB_RESTORE_CONFIG : 0,
  };

  for (TbLotCheck check = 0; check < TB_N_CHECKS; check++)
    spec.checks |= gtk_check_button_get_active (self->checks[check]) ? TB_CHECK_BIT (check) : 0;
  return spec;
}

TbLotChoices *
tb_lot_form_read (TbLotForm *self, GError **error)
{
  TbLotChoices choices = { .spec = read_spec (self),
                           .has_password = !tb_hex_entry_is_empty (self->password) };

  if (choices.has_password && !tb_hex_entry_read (self->password, choices.password, error))
    return NULL;
  choices.spec.reference = choices.reference = g_strdup (self->reference);
  if (gtk_check_button_get_active (self->write_image))
    choices.spec.image = choices.image = g_strdup (self->image);
  return g_memdup2 (&choices, sizeof choices);
}

void
tb_lot_choices_free (TbLotChoices *choices)
{
  g_free (choices->reference);
  g_free (choices->image);
  g_free (choices);
}

static void
finalize (GObject *object)
{
  g_free (TB_LOT_FORM (object)->reference);
  g_free (TB_LOT_FORM (object)->image);
  G_OBJECT_CLASS (tb_lot_form_parent_class)->finalize (object);
}

static void
tb_lot_form_class_init (TbLotFormClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
  tb_install_action (class, "form.reference", choose_reference);
  tb_install_action (class, "form.image", choose_image);
  g_type_ensure (TB_TYPE_HEX_ENTRY);
  tb_dump_use_template (class, "lot-form");
  tb_bind_callback (class, on_file_needed);
  tb_bind_children (class, "check", G_STRUCT_OFFSET (TbLotForm, checks), TB_N_CHECKS);
  tb_bind_child (class, TbLotForm, write_image);
  tb_bind_child (class, TbLotForm, image_config);
  tb_bind_child (class, TbLotForm, type);
  tb_bind_child (class, TbLotForm, needed);
  tb_bind_child (class, TbLotForm, reads);
  tb_bind_child (class, TbLotForm, reference_name);
  tb_bind_child (class, TbLotForm, image_name);
  tb_bind_child (class, TbLotForm, password);
}

/* What writes to cards is not remembered: it is chosen anew each time. */
static void
recall_form (TbLotForm *self)
{
  g_autofree char *reference = tb_prefs_get_string (TB_LOT_TAB, "reference-file", NULL);
  g_autofree char *image = tb_prefs_get_string (TB_LOT_TAB, "image-file", NULL);

  set_dump (&self->reference, self->reference_name, "reference-file", reference);
  set_dump (&self->image, self->image_name, "image-file", image);
  for (TbLotCheck check = 0; check < TB_CHECK_MEMORY; check++)
    tb_prefs_bind (TB_LOT_TAB, tb_lot_check_id (check), self->checks[check], "active");
  tb_prefs_bind (TB_LOT_TAB, "card-type", self->type, "selected");
  tb_prefs_bind (TB_LOT_TAB, "reads-tried", self->reads, "value");
  tb_prefs_bind (TB_LOT_TAB, "reads-needed", self->needed, "value");
}

static void
tb_lot_form_init (TbLotForm *self)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; i < G_N_ELEMENTS (types); i++)
    gtk_string_list_append (names, tb_card_type_name (types[i]));
  gtk_drop_down_set_model (self->type, G_LIST_MODEL (names));
  recall_form (self);
}
