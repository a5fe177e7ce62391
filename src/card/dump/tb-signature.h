/* NXP's originality signature: ECDSA on secp128r1 over the UID. It shows that NXP issued the UID,
 * not that the chip is no copy: a clone can repeat both. */
#pragma once

#include "card/tb-card-image.h"

#define TB_SIGNATURE_SIZE 32

/* `uid` is in label order. Returns the name of the published key under which the signature
 * verifies ("NTAG21x", "Ultralight EV1", "ICODE SLIX2"), or NULL. */
const char *tb_signature_verify (const guint8 *uid, gsize uid_size,
                                 const guint8 signature[TB_SIGNATURE_SIZE]);

/* The same with only the key that belongs to the card's type. NULL also with no signature. */
const char *tb_signature_verify_image (const TbCardImage *image);

/* What the result of either means, as a translated sentence. */
char *tb_signature_describe (const char *key_name);
