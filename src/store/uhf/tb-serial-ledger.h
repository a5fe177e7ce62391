/* Every serial number that was ever given out for each GTIN. A number is on disk before it goes to
 * a tag, so a crash can waste one, but never repeat one. Several programs may share the file. */
#pragma once

#include "core/tb-error.h"

typedef struct _TbSerialLedger TbSerialLedger;

/* The user's own, and the one for simulated tags. */
char *tb_serial_ledger_default_path (gboolean demo);

TbSerialLedger *tb_serial_ledger_open (const char *path, GError **error);
void tb_serial_ledger_free (TbSerialLedger *ledger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbSerialLedger, tb_serial_ledger_free)

/* Gives the tag with this TID (hex; "" where not known) the lowest unused serial from `from` on. */
gboolean tb_serial_ledger_take (TbSerialLedger *ledger, const char *gtin, guint64 from,
                                const char *tid, guint64 *serial, GError **error);
/* Marks a serial that the user chose as used. */
gboolean tb_serial_ledger_record (TbSerialLedger *ledger, const char *gtin, guint64 serial,
                                  const char *tid, GError **error);
/* `tid` gets the TID of the tag to which a serial was first given, or NULL if it is unused. */
gboolean tb_serial_ledger_look_up (TbSerialLedger *ledger, const char *gtin, guint64 serial,
                                   char **tid, GError **error);
