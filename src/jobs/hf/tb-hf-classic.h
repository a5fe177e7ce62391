/* MIFARE Classic: wallets, keys and access. `keys`, `card` and `writing` are nullable, and are as
 * in tb_hf_write(). */
#pragma once

#include "card/hf/tb-classic-rules.h"
#include "jobs/hf/tb-hf.h"

typedef enum {
  TB_WALLET_BALANCE,
  TB_WALLET_INIT,
  TB_WALLET_ADD,
  TB_WALLET_SUBTRACT,
} TbWalletAction;

/* What can be refused with no card: the block's place, and the amount's range. */
gboolean tb_wallet_check (TbWalletAction action, guint block, gint64 amount, GError **error);

/* `balance` is what the card then holds. A change is sent once; when its reply is lost, the card
 * says what happened. A result that overflows, or a subtraction below zero, is refused. */
gboolean tb_wallet_run (TbJob *job, const TbKeys *keys, const TbCardImage *card,
                        TbWalletAction action, guint block, gint64 amount, gint32 *balance,
                        TbHfWriting **writing, GError **error);

/* Changes a sector's trailer. Each of `key_a`, `codes` and `key_b` is NULL to keep what is there.
 */
gboolean tb_classic_set_trailer (TbJob *job, const TbKeys *keys, const TbCardImage *card,
                                 guint sector, const guint8 *key_a, const guint8 *codes,
                                 const guint8 *key_b, TbHfWriting **writing, GError **error);
