/* MIFARE Classic value blocks. */
#include "jobs/hf/tb-hf-classic.h"

#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-field.h"

#define LAST_BLOCK 255

/* The Classic driver, with the card's own arithmetic in place of a write. */
typedef struct {
  TbHfDriver driver;
  gboolean adds;
  gint64 amount;
} Payment;

gboolean
tb_wallet_check (TbWalletAction action, guint block, gint64 amount, GError **error)
{
  gint64 least = action == TB_WALLET_INIT ? G_MININT32 : 1;

  if (block == 0 || block > LAST_BLOCK || tb_classic_is_trailer (block))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("Block %u cannot be a wallet; use a data block, not block 0 or a trailer."),
                    block);
  if (action != TB_WALLET_BALANCE && (amount < least || amount > G_MAXINT32))
    return tb_fail (error, TB_ERROR_INVALID, _ ("The amount must be from %d to %d."), (int) least,
                    G_MAXINT32);
  return TRUE;
}

static gboolean
open_payment (TbHfField *field, const TbWriteStep *step, GError **error)
{
  const Payment *payment = (const Payment *) field->driver;

  return tb_hf_classic_open (field, step->index,
                             payment->adds ? TB_CLASSIC_ADD : TB_CLASSIC_SUBTRACT, error);
}

static TbMessage *
send_payment (TbHfField *field, const TbWriteStep *step, GError **error)
{
  const Payment *payment = (const Payment *) field->driver;

  return tb_hf_exchange (field, "m1-wallet-change",
                         TB_ARGS (TB_TEXT ("operation", payment->adds ? "add" : "subtract"),
                                  TB_HF_BLOCK (step->index), TB_NUM ("amount", payment->amount)),
                         error);
}

static gboolean
get_balance (const TbHfField *field, guint block, gint32 *balance, guint8 *address, GError **error)
{
  if (tb_card_image_is_block_known (field->image, block) &&
      tb_classic_value_decode (tb_card_image_block (field->image, block), balance, address))
    return TRUE;
  return tb_fail (error, TB_ERROR_REFUSED, _ ("Block %u is not a wallet; initialise it first."),
                  block);
}

static gboolean
initialise (TbHfField *field, guint block, gint32 amount, TbHfWriting **writing, GError **error)
{
  g_autoptr (TbCardImage) changes = tb_hf_blank (field->image);
  guint8 bytes[TB_CLASSIC_BLOCK_SIZE];

  tb_classic_value_encode (amount, block, bytes);
  tb_card_image_set_block (changes, block, bytes);
  return tb_hf_change (field, changes, TB_WRITE_STRICT, writing, error);
}

static gboolean
pay (TbHfField *field, guint block, gboolean adds, gint64 amount, TbHfWriting **writing,
     GError **error)
{
  Payment payment = { tb_hf_classic_driver, adds, amount };
  TbWriteStep step = { .index = block };
  guint8 address = 0;
  gint32 balance = 0;

  if (!get_balance (field, block, &balance, &address, error))
    return FALSE;
  gint64 result = adds ? balance + amount : balance - amount;

  if (result > G_MAXINT32)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The balance is %d, and a wallet holds at most %d; add less."), balance,
                    G_MAXINT32);
  if (!adds && result < 0)
    return tb_fail (error, TB_ERROR_REFUSED, _ ("The balance is only %d; subtract less."), balance);
  TbWritePlan *plan = tb_write_plan_new (field->image, field->image, TB_WRITE_STRICT, error);

  if (plan == NULL)
    return FALSE;
  tb_classic_value_encode ((gint32) result, address, step.bytes);
  tb_card_image_set_block (plan->card, block, step.bytes);
  g_array_append_val (plan->steps, step);
  payment.driver.open = open_payment;
  payment.driver.send = send_payment;
  field->driver = &payment.driver;
  gboolean paid = tb_hf_apply (field, plan, TRUE, writing, error);

  field->driver = &tb_hf_classic_driver;
  return paid;
}

gboolean
tb_wallet_run (TbJob *job, const TbKeys *keys, const TbCardImage *card, TbWalletAction action,
               guint block, gint64 amount, gint32 *balance, TbHfWriting **writing, GError **error)
{
  if (!tb_wallet_check (action, block, amount, error))
    return FALSE;
  g_autoptr (TbHfField) field = tb_hf_field_open (job, TB_FAMILY_CLASSIC, keys, card, error);
  g_autoptr (GError) fault = NULL;

  if (field == NULL || !tb_memory_index_of (field->image, block, &block, error))
    return FALSE;
  if (action == TB_WALLET_INIT)
    initialise (field, block, (gint32) amount, writing, &fault);
  else if (tb_hf_read_again (field, block, 1, &fault) && action != TB_WALLET_BALANCE)
    pay (field, block, action == TB_WALLET_ADD, amount, writing, &fault);
  if (fault == NULL)
    return get_balance (field, block, balance, NULL, error);
  if (get_balance (field, block, balance, NULL, NULL) && tb_error_is (fault, TB_ERROR_VERIFY))
    return tb_fail (error, TB_ERROR_VERIFY, _ ("%s The balance is %d."), fault->message, *balance);
  g_propagate_error (error, g_steal_pointer (&fault));
  return FALSE;
}
