/* What the dump formats share. A reader gets a file that was recognised as its own. A writer
 * returns FALSE for a card that its format has no form for. */
#pragma once

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "store/dump/tb-dump.h"

#define TB_DUMP_BLOCKS_MAX 4096
#define TB_DUMP_NATIVE_MAGIC "Tagbench dump"
#define TB_DUMP_FLIPPER_MAGIC "Flipper NFC device"

TbCardImage *tb_dump_read_json (const char *text, TbDumpSource *source, GError **error);
TbCardImage *tb_dump_read_eml (char **lines, GError **error);
TbCardImage *tb_dump_read_mct (char **lines, GError **error);
/* `block_size` is 0 where the file does not show it. */
TbCardImage *tb_dump_read_raw (const guint8 *bytes, gsize size, guint block_size,
                               TbDumpSource *source, GError **error);

gboolean tb_dump_write_native (const TbCardImage *image, GString *out);
gboolean tb_dump_write_flipper (const TbCardImage *image, GString *out);
gboolean tb_dump_write_json (const TbCardImage *image, GString *out);
gboolean tb_dump_write_bin (const TbCardImage *image, GString *out);
gboolean tb_dump_write_eml (const TbCardImage *image, GString *out);
gboolean tb_dump_write_mct (const TbCardImage *image, GString *out);
gboolean tb_dump_write_raw (const TbCardImage *image, GString *out);

/* A Classic card of that many blocks; TB_CARD_OTHER where there is none. */
TbCardType tb_dump_classic_type (guint n_blocks);
/* The SAK that a Classic card of this type answers. */
guint8 tb_dump_classic_sak (TbCardType type);
/* An empty NTAG or Ultralight of at least `n_pages`, by its GET_VERSION (nullable) or else by that
 * number. NULL where no chip is that large. */
TbCardImage *tb_dump_new_ntag (const guint8 *version, guint n_pages);
/* Takes the UID from memory where the file gave none. */
void tb_dump_derive_uid (TbCardImage *image);
/* The card's ATQA and SAK, or those that its type usually has. */
void tb_dump_anticollision (const TbCardImage *image, guint16 *atqa, guint8 *sak);

/* Exactly `size` bytes of hex, spaced or not. With `known`, ?? and -- are unknown bytes. */
gboolean tb_dump_scan_hex (const char *text, guint8 *bytes, guint8 *known, gsize size);

/* A file of "Key: value" lines. The first fault is kept, and later calls do nothing, so a reader
 * takes all its fields and then asks once. */
typedef struct _TbFields TbFields;

TbFields *tb_fields_new (char **lines);
void tb_fields_free (TbFields *fields);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbFields, tb_fields_free)

/* NULL where the file has no such line. */
const char *tb_fields_get (TbFields *fields, const char *key);
/* "" where it has none, which is a fault. */
const char *tb_fields_require (TbFields *fields, const char *key);
/* Each leaves its result alone, and the first two return FALSE, where there is no such line. */
gboolean tb_fields_hex (TbFields *fields, const char *key, guint8 *bytes, gsize size);
gboolean tb_fields_number (TbFields *fields, const char *key, guint min, guint max, guint *number);
void tb_fields_flag (TbFields *fields, const char *key, gboolean *flag);
/* The fields that Flipper's format and Tagbench's spell alike. */
void tb_fields_read_uid (TbFields *fields, TbCardImage *image);
void tb_fields_read_details (TbFields *fields, TbCardImage *image);
/* Reads the lines "`word` 0" onwards into the first `count` blocks; returns how many are absent. */
guint tb_fields_read_blocks (TbFields *fields, const char *word, TbCardImage *image, guint count);
/* Records a fault on the line of `key`. */
void tb_fields_fail (TbFields *fields, const char *key, TbError code, const char *format, ...)
    G_GNUC_PRINTF (4, 5);
gboolean tb_fields_check (TbFields *fields, GError **error);

/* `known` (nullable) marks the bytes to be written as ??. */
void tb_fields_put (GString *out, const char *key, const guint8 *bytes, const guint8 *known,
                    gsize size);
void tb_fields_put_blocks (GString *out, const char *word, const TbCardImage *image, guint count,
                           gboolean mark_unknown);
void tb_fields_put_anticollision (GString *out, const TbCardImage *image);
void tb_fields_put_counters (GString *out, const TbCardImage *image);
void tb_fields_put_vicinity (GString *out, const TbCardImage *image);

/* NULL only after a fault. */
TbCardImage *tb_dump_read_native (TbFields *fields, TbDumpSource *source);
TbCardImage *tb_dump_read_flipper (TbFields *fields, TbDumpSource *source);
