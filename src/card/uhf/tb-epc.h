/* EPCs in the GS1 Tag Data Standard's binary schemes: SGTIN-96 and -198, SSCC-96, SGLN-96, GRAI-96,
 * GIAI-96 and GID-96. */
#pragma once

#include "card/tb-card-image.h"
#include "core/tb-error.h"

#define TB_SGTIN96_SERIAL_MAX ((G_GUINT64_CONSTANT (1) << 38) - 1)

/* Whole 16-bit words. A plain value. */
typedef struct {
  guint8 size;
  guint8 bytes[TB_UID_MAX];
} TbEpc;

typedef struct {
  const char *scheme;   /* "SGTIN-96" */
  const char *key_name; /* "GTIN", "SSCC", "GLN", "GRAI" or "GIAI"; NULL for a GID */
  char key[48];         /* that key's digits, with its check digit */
  char serial[24];      /* empty where the scheme has none */
  char uri[112];        /* the pure identity */
  char tag_uri[120];
} TbEpcInfo;

/* A trade item, as an SGTIN holds it. */
typedef struct {
  char gtin[15]; /* 14 digits */
  guint company_digits;
  guint filter;
} TbProduct;

TbEpc tb_epc_make (const guint8 *bytes, gsize size);
gboolean tb_epc_equal (const TbEpc *a, const TbEpc *b);

/* Fails, with the reason, for what follows none of the schemes. Most factory EPCs do not. */
gboolean tb_epc_decode (const TbEpc *epc, TbEpcInfo *info, GError **error);
/* "GTIN 80614141123458, serial 6789", translated; NULL for what does not decode. */
char *tb_epc_describe (const TbEpc *epc);

/* Hex as people type it, or a tag URI (urn:epc:tag:…). */
gboolean tb_epc_parse (const char *text, TbEpc *epc, GError **error);

/* `gtin` has 8, 12, 13 or 14 digits, of which the last is its check digit. */
gboolean tb_product_init (TbProduct *product, const char *gtin, guint company_digits, guint filter,
                          GError **error);
/* An SGTIN-96 where the serial is a number that fits one, else an SGTIN-198. */
gboolean tb_product_encode (const TbProduct *product, const char *serial, TbEpc *epc,
                            GError **error);
/* Whether `epc` is an SGTIN whose serial is a number that an SGTIN-96 could hold. */
gboolean tb_epc_get_numbered_item (const TbEpc *epc, char gtin[15], guint64 *serial);
