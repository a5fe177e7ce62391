/* MIFARE Classic wallets. */
#include "app/hf/tb-card-tool.h"
#include "jobs/hf/tb-hf-classic.h"

typedef struct {
  TbCardTool parent_instance;
  GtkSpinButton *number;
  GtkLabel *balance, *state;
  GtkEntry *amount;
} TbWalletTool;

TB_DEFINE_CARD_TOOL (TbWalletTool, tb_wallet_tool)

typedef struct {
  TbWalletAction action;
  guint block;
  gint64 amount;
} Order;

static void
refresh (TbCardTool *tool, TbCardPage *page)
{
  TbWalletTool *self = (TbWalletTool *) tool;
  const TbCardImage *image = tb_memory_map_get_original (tb_card_page_get_map (page));
  g_autoptr (GError) error = NULL;
  guint index;
  gint32 value = 0;
  gboolean fits = tb_wallet_check (TB_WALLET_BALANCE, tb_card_page_get_number (page), 0, &error);
  gboolean known =
      fits && tb_card_page_get_index (page, &index) && tb_card_image_is_block_known (image, index);
  gboolean wallet =
      known && tb_classic_value_decode (tb_card_image_block (image, index), &value, NULL);
  g_autofree char *balance = g_strdup_printf ("%d", value);
  g_autofree char *meaning = wallet ? tb_memory_explain (image, index) : NULL;

  gtk_label_set_text (self->balance, wallet ? balance : "—");
  tb_label_show (self->state,
                 !fits    ? error->message
                 : wallet ? meaning
                 : known
                     ? _ ("This block is no wallet. Initialise makes it one, in place of its data.")
                     : NULL);
  tb_card_tool_enable (self, tb_card_page_can_act (page), "tool.balance", "tool.add",
                       "tool.subtract", "tool.init", NULL);
}

static gboolean
run_order (TbJob *job, TbCardWork *work, GError **error)
{
  const Order *order = work->args;
  gint32 balance;

  if (work->card == NULL && (work->card = tb_hf_find (job, work->family, error)) == NULL)
    return FALSE;
  if (!tb_wallet_run (job, work->keys, work->card, order->action, order->block, order->amount,
                      &balance, &work->writing, error))
    return FALSE;
  work->said = g_strdup_printf (_ ("The balance of block %u is %d."), order->block, balance);
  if (work->writing != NULL)
    return TRUE;
  work->image =
      tb_hf_read_blocks (job, work->family, work->keys, work->card, order->block, 1, error);
  return work->image != NULL;
}

static void
start (TbWalletTool *self, const char *action)
{
  static const char *const actions[] = {
    [TB_WALLET_BALANCE] = "tool.balance",
    [TB_WALLET_INIT] = "tool.init",
    [TB_WALLET_ADD] = "tool.add",
    [TB_WALLET_SUBTRACT] = "tool.subtract",
  };
  Order order = { .block = tb_card_tool_take_number (self) };
  TbCardJob job = { .title = _ ("Reading the card…"), .run = run_order, TB_CARD_ARGS (order) };
  g_autoptr (GError) error = NULL;

  while (order.action < TB_WALLET_SUBTRACT && !g_str_equal (actions[order.action], action))
    order.action++;
  if ((order.action != TB_WALLET_BALANCE &&
       !tb_entry_read_number (self->amount, order.action == TB_WALLET_INIT ? G_MININT32 : 0,
                              G_MAXINT32, _ ("The amount"), &order.amount, &error)) ||
      !tb_wallet_check (order.action, order.block, order.amount, &error))
    tb_card_tool_complain (self, error);
  else if (order.action == TB_WALLET_BALANCE)
    tb_card_tool_run (self, job);
  else
    tb_card_tool_write (self, job);
}

static void
on_typed (TbWalletTool *self)
{
  tb_entry_set_problem (self->amount, NULL, -1);
}

static void
attached (TbCardTool *tool, TbCardPage *page)
{
  tb_card_tool_follow (tool, ((TbWalletTool *) tool)->number);
}

static void
tb_wallet_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("Wallet");
  class->attached = attached;
  class->refresh = refresh;
  tb_install_action (class, "tool.balance", start);
  tb_install_action (class, "tool.add", start);
  tb_install_action (class, "tool.subtract", start);
  tb_install_action (class, "tool.init", start);
  tb_use_template (class, "wallet-tool");
  tb_bind_child (class, TbWalletTool, number);
  tb_bind_child (class, TbWalletTool, balance);
  tb_bind_child (class, TbWalletTool, state);
  tb_bind_child (class, TbWalletTool, amount);
  tb_bind_callback (class, on_typed);
}
