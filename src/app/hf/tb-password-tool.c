/* An NTAG's password: giving it, setting it and removing it. */
#include "app/hf/tb-card-tool.h"
#include "jobs/hf/tb-hf-ntag.h"

typedef struct {
  TbCardTool parent_instance;
  TbHexEntry *password, *fresh;
  GtkLabel *guard;
  GtkSpinButton *first_page;
  GtkCheckButton *reads;
} TbPasswordTool;

TB_DEFINE_CARD_TOOL (TbPasswordTool, tb_password_tool)

typedef struct {
  guint8 password[TB_PASSWORD_SIZE];
  guint first_page;
  gboolean reads;
} Order;

static gboolean
add_keys (TbCardTool *tool, TbKeys *keys, GError **error)
{
  TbHexEntry *entry = ((TbPasswordTool *) tool)->password;

  keys->has_password = !tb_hex_entry_is_empty (entry);
  return !keys->has_password || tb_hex_entry_read (entry, keys->password, error);
}

static void
refresh (TbCardTool *tool, TbCardPage *page)
{
  const TbCardImage *image = tb_memory_map_get_original (tb_card_page_get_map (page));
  g_autofree char *guard = image != NULL ? tb_ntag_guard_explain (image) : NULL;

  tb_label_show (((TbPasswordTool *) tool)->guard,
                 guard != NULL ? guard : _ ("Read the card to see which pages are protected."));
  tb_card_tool_enable (
      tool, tb_card_page_can_act (page) && (image == NULL || tb_ntag_layout (image).cfg0 > 0),
      "tool.authenticate", "tool.set", "tool.remove", NULL);
}

/* Later jobs must give the password that the card has now. */
static void
written (TbCardTool *tool, const TbHfWriting *writing)
{
  guint page = tb_ntag_layout (writing->after).password;

  for (guint i = 0; page > 0 && i < writing->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (writing->plan, i);

    if (step->index == page && step->state == TB_STEP_DONE)
      tb_hex_entry_set_bytes (((TbPasswordTool *) tool)->password, step->bytes, TB_PASSWORD_SIZE);
  }
}

static gboolean
authenticate (TbJob *job, TbCardWork *work, GError **error)
{
  guint8 pack[2];

  if (!tb_ntag_authenticate (job, work->card, work->keys->password, pack, error))
    return FALSE;
  work->said = g_strdup_printf (_ ("The password is right. The card answered with PACK %02X %02X."),
                                pack[0], pack[1]);
  return TRUE;
}

static void
offer_gaps (TbCardPage *page, TbCardWork *work, gpointer owner)
{
  tb_card_work_offer_gaps (page);
}

static void
authenticate_clicked (TbPasswordTool *self)
{
  g_autoptr (GError) error = NULL;
  guint8 password[TB_PASSWORD_SIZE];

  if (tb_hex_entry_read (self->password, password, &error))
    tb_card_tool_run (
        self,
        (TbCardJob){ .title = _ ("Authenticating…"), .run = authenticate, .done = offer_gaps });
  tb_card_tool_complain (self, error);
}

static gboolean
set_password (TbJob *job, TbCardWork *work, GError **error)
{
  const Order *order = work->args;

  return tb_ntag_set_password (job, work->keys, work->card, order->password, order->first_page,
                               order->reads, &work->writing, error);
}

static void
set_clicked (TbPasswordTool *self)
{
  Order order = { .first_page = tb_spin_take (self->first_page),
                  .reads = gtk_check_button_get_active (self->reads) };
  g_autoptr (GError) error = NULL;

  if (tb_hex_entry_read (self->fresh, order.password, &error))
    tb_card_tool_write (self, (TbCardJob){ .success = _ ("The password is set and verified."),
                                           .run = set_password,
                                           TB_CARD_ARGS (order) });
  tb_card_tool_complain (self, error);
}

static gboolean
remove_password (TbJob *job, TbCardWork *work, GError **error)
{
  return tb_ntag_remove_password (job, work->keys, work->card, &work->writing, error);
}

static void
forget_password (TbCardPage *page, TbCardWork *work, gpointer owner)
{
  gtk_editable_set_text (GTK_EDITABLE (((TbPasswordTool *) owner)->password), "");
}

static void
remove_clicked (TbPasswordTool *self)
{
  tb_card_tool_write (self, (TbCardJob){ .success = _ ("The password is removed."),
                                         .run = remove_password,
                                         .done = forget_password });
}

static void
tb_password_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("Password");
  class->refresh = refresh;
  class->add_keys = add_keys;
  class->written = written;
  tb_install_action (class, "tool.authenticate", authenticate_clicked);
  tb_install_action (class, "tool.set", set_clicked);
  tb_install_action (class, "tool.remove", remove_clicked);
  tb_use_template (class, "password-tool");
  tb_bind_child (class, TbPasswordTool, password);
  tb_bind_child (class, TbPasswordTool, fresh);
  tb_bind_child (class, TbPasswordTool, guard);
  tb_bind_child (class, TbPasswordTool, first_page);
  tb_bind_child (class, TbPasswordTool, reads);
}
