/* MIFARE Classic: where sectors and trailers lie, and how access bytes are coded. */
#pragma once

#include <glib.h>

#define TB_CLASSIC_BLOCK_SIZE 16
#define TB_CLASSIC_KEY_SIZE 6
/* Offsets in a trailer. */
#define TB_CLASSIC_KEY_A 0
#define TB_CLASSIC_ACCESS 6
#define TB_CLASSIC_KEY_B 10

guint tb_classic_sector_of (guint block);
guint tb_classic_first_block (guint sector);
guint tb_classic_sector_blocks (guint sector);
guint tb_classic_trailer_of (guint sector);
gboolean tb_classic_is_trailer (guint block);
/* Which of a sector's four access codes governs `block`; 3 for the trailer. */
guint tb_classic_access_group (guint block);

/* A code is the bits C1 C2 C3, C1 highest. FALSE where the bytes contradict themselves, which
 * would block the sector for good. */
gboolean tb_classic_access_decode (const guint8 bytes[3], guint8 codes[4]);
void tb_classic_access_encode (const guint8 codes[4], guint8 bytes[3]);
