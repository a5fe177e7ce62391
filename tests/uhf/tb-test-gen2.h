/* What the UHF tests share. */
#pragma once

#include "sim/uhf/tb-sim-uhf.h"
#include "support/tb-test-bench.h"

#define FACTORY_EPC "AABB3016660502322290BBCC"
#define ITEM_EPC "3074257BF7194E4000001A85"
#define ITEM_GTIN "80614141123458"
#define ACCESS_PASSWORD 0x12345678
#define KILL_PASSWORD 0x87654321

#define FLOOD_RECORDS 100000
#define FLOOD_TAGS 5000

/* Runs `test` once for each of the two readers, which is its data. */
void tb_test_add_for_both (const char *name, GTestDataFunc test);

TbEpc tb_test_epc (const char *text);
void tb_assert_tag_epc (TbSimCard *tag, const char *hex);
void tb_assert_tag_words (TbSimCard *tag, TbBank bank, guint start, const char *hex);
/* Adds a tag beside those on the reader, which owns it. */
TbSimCard *tb_test_add_tag (TbSim *sim, const char *model, guint serial);

/* Tag records whose EPCs are full of start and end bytes, joined `skip` bytes into a spare one.
 * Each tag is read equally often. */
TbEpc tb_test_flood_epc (guint tag);
GBytes *tb_test_flood (guint records, guint tags, guint skip);
