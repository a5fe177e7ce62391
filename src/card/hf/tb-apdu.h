/* ISO 7816-4: command APDUs, status words, and BER-TLV. */
#pragma once

#include "core/tb-error.h"

#define TB_APDU_MAX 261
#define TB_SW_OK 0x9000

/* Typed hex as a short APDU, whose length byte must agree with its data. */
GBytes *tb_apdu_parse (const char *text, GError **error);
gboolean tb_apdu_check (const guint8 *apdu, gsize size, GError **error);
/* "Select file"; NULL for an instruction that is not known. */
const char *tb_apdu_name (const guint8 *apdu, gsize size);
/* Whether the instruction is one that is known to store nothing. */
gboolean tb_apdu_only_reads (const guint8 *apdu, gsize size);
/* What is lost for good by an instruction that erases or blocks the card; NULL for the others. */
const char *tb_apdu_consequence (const guint8 *apdu, gsize size);

char *tb_sw_explain (guint16 sw);
/* Whether the card did not carry the command out. A warning is no error. */
gboolean tb_sw_is_error (guint16 sw);
/* The tries left that a status word gives; -1 where it gives none. */
int tb_sw_tries_left (guint16 sw);

typedef struct {
  guint depth; /* 0 at the top */
  guint32 tag;
  gboolean constructed; /* its children follow it */
  gsize offset, size;   /* of its value, in the parsed bytes */
} TbTlv;

/* The tree as an array of TbTlv, parents first. NULL where the bytes are not BER-TLV throughout. */
GArray *tb_tlv_parse (const guint8 *bytes, gsize size);
/* NULL for a tag that is not known. */
const char *tb_tlv_tag_name (guint32 tag);
/* One node, unindented: "84 File name: 31 50 … “1PAY.SYS.DDF01”". */
char *tb_tlv_describe (const TbTlv *node, const guint8 *bytes);
/* The whole tree, indented, a line a node; NULL as for tb_tlv_parse(). */
char *tb_tlv_explain (const guint8 *bytes, gsize size);
