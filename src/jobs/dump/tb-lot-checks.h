/* What a lot test can ask of a card, and the checks that need only its image. A check that the card
 * does not meet is TB_ERROR_VERIFY, with the reason. */
#pragma once

#include "card/tb-card-image.h"
#include "core/tb-error.h"

/* In the order in which they are made. */
typedef enum {
  TB_CHECK_TYPE,
  TB_CHECK_UNIQUE,
  TB_CHECK_READS,
  TB_CHECK_SIGNATURE,
  TB_CHECK_FACTORY,
  TB_CHECK_REFERENCE,
  TB_CHECK_MEMORY,
  TB_N_CHECKS,
} TbLotCheck;

#define TB_CHECK_BIT(check) (1u << (check))

/* "type", "unique"; and the names of a set of TB_CHECK_BIT, with commas between. */
const char *tb_lot_check_id (TbLotCheck check);
char *tb_lot_checks_text (guint checks);

gboolean tb_lot_check_type (TbCardType type, TbCardType wanted, GError **error);
gboolean tb_lot_check_signature (const TbCardImage *card, GError **error);
/* Factory keys and access, no password, and nothing locked. */
gboolean tb_lot_check_factory (const TbCardImage *card, GError **error);
/* Every byte that the reference holds, except those that tell one card from another. */
gboolean tb_lot_check_reference (const TbCardImage *card, const TbCardImage *reference,
                                 GError **error);

/* An image of only the user memory, which turns nearly every bit of it and differs from block to
 * block. NULL where some of that memory is unread or locked. */
TbCardImage *tb_lot_test_pattern (const TbCardImage *card, GError **error);
