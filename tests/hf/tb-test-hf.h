/* What the tests of 13.56 MHz cards share. */
#pragma once

#include "jobs/hf/tb-hf.h"
#include "support/tb-test-bench.h"

#define TEXT_BLOCK "30313233343536373839414243444546"
#define DATA_BLOCK "00112233445566778899AABBCCDDEEFF"
#define ZERO_BLOCK "00000000000000000000000000000000"
#define FACTORY_TRAILER "FFFFFFFFFFFFFF078069FFFFFFFFFFFF"
/* All that open the "used" Classic cards. */
#define USED_KEYS "FFFFFFFFFFFF\nA:A0A1A2A3A4A5\nB:B0B1B2B3B4B5"

/* An LS68 with that card, on which every question is answered with yes. */
TbBench *tb_test_hf_bench (const char *model);
/* A key a line, and a password; each is nullable. */
TbKeys *tb_test_hf_keys (const char *list, const char *password);
/* Puts bytes into an image from the start of a block, with no rule applied. */
void tb_test_hf_put (TbCardImage *image, guint index, const char *hex);
gboolean tb_test_hf_write (TbBench *bench, const TbKeys *keys, guint number, const char *hex,
                           GError **error);
/* As the write command does it. `card` is nullable. */
gboolean tb_test_hf_write_run (TbBench *bench, const TbKeys *keys, const TbCardImage *card,
                               guint number, GBytes *data, TbHfWriting **writing, GError **error);
/* Reads the whole card, which must work. */
TbHfReading *tb_test_hf_read (TbBench *bench, const TbKeys *keys, const TbCardImage *earlier);
/* Asserts that every byte which `image` knows is the card's. */
void tb_test_hf_assert_true_image (const TbCardImage *image, const TbSimCard *card);
/* Sends a command code and its arguments with no guard; returns the status and data, in hex. */
char *tb_test_hf_raw (TbBench *bench, const char *typed);

/* An error's code, or this where there is none. */
#define SUCCEEDS (-1)
void tb_test_hf_assert_outcome (const GError *error, int code);

#define assert_block(image, index, expected)                                                       \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *block_hex = tb_card_image_block_hex ((image), (index));                       \
    g_assert_cmpstr (block_hex, ==, (expected));                                                   \
  }                                                                                                \
  G_STMT_END

/* Adds a test for each row of `table`, named by its member `path`. */
#define ADD_ROWS(table, func)                                                                      \
  for (gsize row_index = 0; row_index < G_N_ELEMENTS (table); row_index++)                         \
  g_test_add_data_func ((table)[row_index].path, &(table)[row_index], (func))
