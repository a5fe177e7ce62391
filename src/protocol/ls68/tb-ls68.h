/* What the LS68's files share. */
#pragma once

#include "protocol/tb-framing.h"

extern const TbCommand tb_ls68_commands[];

/* Which requests can do lasting harm. */
TbEffect tb_ls68_assess_eeprom_write (const TbMessage *request, const char **consequence);
TbEffect tb_ls68_assess_m1 (const TbMessage *request, const char **consequence);
TbEffect tb_ls68_assess_wallet (const TbMessage *request, const char **consequence);
TbEffect tb_ls68_assess_ntag_write (const TbMessage *request, const char **consequence);
TbEffect tb_ls68_assess_apdu (const TbMessage *request, const char **consequence);
TbEffect tb_ls68_assess_sri_write (const TbMessage *request, const char **consequence);
TbEffect tb_ls68_assess_uhf_lock (const TbMessage *request, const char **consequence);

/* The type code of section 7.2, and the cards that replies and reports name. */
extern const TbChoice tb_ls68_type_codes[];
extern const TbCommand tb_ls68_report;
gboolean tb_ls68_sight_typed (const TbMessage *reply, TbSighting *sighting, GError **error);
gboolean tb_ls68_sight_resident_id (const TbMessage *reply, TbSighting *sighting, GError **error);
gboolean tb_ls68_sight_icode (const TbMessage *reply, TbSighting *sighting, GError **error);
gboolean tb_ls68_sight_sri (const TbMessage *reply, TbSighting *sighting, GError **error);
gboolean tb_ls68_sight_gen2 (const TbMessage *reply, TbSighting *sighting, GError **error);
/* What tells a reply from a report of the same size. */
gboolean tb_ls68_could_be_uid (const guint8 *payload, gsize size);
gboolean tb_ls68_could_be_version (const guint8 *payload, gsize size);
gboolean tb_ls68_could_be_ats (const guint8 *payload, gsize size);
gboolean tb_ls68_could_be_answer (const guint8 *payload, gsize size);
gboolean tb_ls68_could_be_sri_uid (const guint8 *payload, gsize size);
gboolean tb_ls68_could_be_icode_info (const guint8 *payload, gsize size);
gboolean tb_ls68_could_be_locks (const guint8 *payload, gsize size);
gboolean tb_ls68_could_be_epc (const guint8 *payload, gsize size);
gsize tb_ls68_report_payload (const TbSighting *sighting, guint8 *payload);
const TbCommand *tb_ls68_bare_report (const guint8 *bytes, gsize size);

#define TYPE_AND_UID                                                                               \
  CHOICE ("type", N_ ("Card type"), tb_ls68_type_codes), REST ("uid", N_ ("UID"), 4, TB_UID_MAX)
