/* Reading and writing a Gen2 tag's banks, split to the reader's limits. Addresses and counts are in
 * 16-bit words. `password` is the access password, or 0 for none. */
#pragma once

#include "jobs/uhf/tb-gen2-tag.h"

/* No bank has more. */
#define TB_GEN2_MAX_WORDS 16384

/* Whether this reader can address these words. It sends nothing. */
gboolean tb_gen2_check_range (const TbProtocol *protocol, guint start, guint count, GError **error);

gboolean tb_gen2_read (TbJob *job, TbGen2Tag *tag, TbBank bank, guint start, guint count,
                       guint32 password, guint8 *data, GError **error);

/* The whole tag, each bank as long as it proves to be. What cannot be read stays unknown, and adds
 * a sentence to `gaps` (nullable; it takes the strings). */
TbCardImage *tb_gen2_read_tag (TbJob *job, TbGen2Tag *tag, guint32 password, GPtrArray *gaps,
                               GError **error);

gboolean tb_gen2_check_whole_words (gsize bytes, GError **error);
/* Whether this reader can write these words at all, and if not, why. It sends nothing. */
gboolean tb_gen2_check_write (const TbProtocol *protocol, TbBank bank, guint start, guint count,
                              GError **error);

/* Makes sure that `tag` is alone, writes, and reads back. `before` (nullable) gets the words that
 * were there. Once the access password is written, later jobs need the new one. */
gboolean tb_gen2_write (TbJob *job, TbGen2Tag *tag, TbBank bank, guint start, guint count,
                        guint32 password, const guint8 *data, guint8 *before, GError **error);

/* Whether this reader can write an EPC of this length. It sends nothing. */
gboolean tb_gen2_check_epc (const TbProtocol *protocol, const TbEpc *epc, GError **error);
/* Writes an EPC, and the PC word too where the length changes. `before` is nullable. */
gboolean tb_gen2_write_epc (TbJob *job, TbGen2Tag *tag, const TbEpc *epc, guint32 password,
                            TbEpc *before, GError **error);

/* `which` is TB_AREA_KILL or TB_AREA_ACCESS. */
gboolean tb_gen2_set_password (TbJob *job, TbGen2Tag *tag, TbArea which, guint32 value,
                               guint32 password, GError **error);

/* Writes the words in which `wanted` differs from `present`, which is what tb_gen2_read_tag() gave
 * for `tag`. The passwords go last. */
gboolean tb_gen2_write_changes (TbJob *job, TbGen2Tag *tag, const TbCardImage *present,
                                const TbCardImage *wanted, guint32 password, GError **error);
