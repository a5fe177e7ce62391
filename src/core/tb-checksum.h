/* The checksums of the readers' frames and of the tags. */
#pragma once

#include <glib.h>

guint8 tb_checksum_xor (const guint8 *bytes, gsize size);
/* The byte that brings the sum of `bytes` to zero. */
guint8 tb_checksum_negated_sum (const guint8 *bytes, gsize size);
/* CRC-16/KERMIT, as in FDX-B. */
guint16 tb_crc16_kermit (const guint8 *bytes, gsize size);
/* CRC-16/GENIBUS, as in EPC Gen2. */
guint16 tb_crc16_gen2 (const guint8 *bytes, gsize size);
