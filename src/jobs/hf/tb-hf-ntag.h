/* NTAG21x: identity and password. `keys` holds the present password. It, `card` and `writing` are
 * nullable, and are as in tb_hf_write(). */
#pragma once

#include "card/hf/tb-ntag.h"
#include "jobs/hf/tb-hf.h"

/* The version, signature, locks and configuration, as far as the card gives them, without the user
 * pages. tb_ntag_guard_explain() then says what is protected. */
TbCardImage *tb_ntag_read_info (TbJob *job, const TbKeys *keys, GError **error);

/* Finds the card, and tries the password once. `pack` is the card's answer. */
gboolean tb_ntag_authenticate (TbJob *job, const TbCardImage *card, const guint8 password[4],
                               guint8 pack[2], GError **error);

/* Guards `first_page` and all after it against writing, and with `guard_reads` against reading. The
 * new password is proved before any page depends on it. */
gboolean tb_ntag_set_password (TbJob *job, const TbKeys *keys, const TbCardImage *card,
                               const guint8 password[4], guint first_page, gboolean guard_reads,
                               TbHfWriting **writing, GError **error);
/* Guards nothing, and puts the factory password back. */
gboolean tb_ntag_remove_password (TbJob *job, const TbKeys *keys, const TbCardImage *card,
                                  TbHfWriting **writing, GError **error);
