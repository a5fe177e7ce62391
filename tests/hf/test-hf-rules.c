/* What cards' bytes mean, and the rules that the simulated cards enforce. */
#include "card/hf/tb-apdu.h"
#include "card/hf/tb-classic-rules.h"
#include "card/hf/tb-iso14443.h"
#include "card/hf/tb-ntag.h"
#include "core/tb-bytes.h"
#include "store/hf/tb-key-file.h"
#include "tb-test-hf.h"

#include <glib/gstdio.h>

static void
test_access_table (void)
{
  g_autoptr (GPtrArray) rows = tb_test_shared_table ("cards/mfc-access.tsv");

  for (guint i = 0; rows != NULL && i < rows->len; i++) {
    GStrv row = rows->pdata[i];
    g_autoptr (GBytes) bytes = tb_test_hex (row[0]);
    guint8 codes[4];
    gboolean valid = tb_classic_access_check (g_bytes_get_data (bytes, NULL), codes, NULL);

    for (guint group = 0; group < 4; group++)
      g_assert_cmpstr (valid ? tb_classic_code_bits (codes[group]) : "invalid", ==, row[1 + group]);
  }
}

static void
test_every_access_value (void)
{
  guint accepted = 0;

  for (guint32 value = 0; value < 1U << 24; value++) {
    guint8 bytes[3] = { value >> 16, value >> 8, value }, again[3], codes[4];

    if (!tb_classic_access_decode (bytes, codes))
      continue;
    tb_classic_access_encode (codes, again);
    g_assert_cmpmem (again, 3, bytes, 3);
    accepted++;
  }
  g_assert_cmpuint (accepted, ==, 4096);
}

static void
test_finality (void)
{
  for (guint8 code = 0; code < TB_CLASSIC_N_CODES; code++) {
    g_autofree char *words = tb_classic_access_finality ((guint8[]){ 0, 0, 0, code });

    g_assert_cmpint (words == NULL, ==, code == 1 || code == 3 || code == 5);
  }
  g_assert_nonnull (tb_classic_access_caution ((guint8[]){ 4, 0, 0, 1 }));
  g_assert_null (tb_classic_access_caution ((guint8[]){ 4, 0, 0, 3 }));
  g_assert_cmpstr (tb_classic_data_words (4), ==, "Read with A or B, write with B");
}

static void
test_value_block (void)
{
  guint8 block[16], address = 0;
  gint32 value = 0;

  tb_classic_value_encode (1234567, 17, block);
  tb_assert_hex (block, 16, "87D612007829EDFF87D6120011EE11EE");
  g_assert_true (tb_classic_value_decode (block, &value, &address));
  g_assert_cmpint (value, ==, 1234567);
  g_assert_cmpuint (address, ==, 17);
  for (guint i = 0; i < sizeof block; i++) {
    block[i] ^= 1;
    g_assert_false (tb_classic_value_decode (block, &value, NULL));
    block[i] ^= 1;
  }
}

static void
test_dynamic_locks (void)
{
  static const struct {
    const char *model, *bytes;
    guint first, last;
  } rows[] = {
    { "ntag213", "01000000", 16, 17 },
    { "ntag213", "00080000", 38, 39 },
    { "ntag215", "80000000", 128, 129 },
    { "ntag216", "00200000", 224, 225 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbSimCard) card = tb_sim_card_create (rows[i].model, 0);

    tb_test_hf_put (card->image, tb_ntag_layout (card->image).dynamic_lock, rows[i].bytes);
    for (guint page = 2; page < card->image->n_blocks; page++)
      g_assert_cmpint (tb_ntag_is_locked (card->image, page), ==,
                       page >= rows[i].first && page <= rows[i].last);
  }
}

static void
test_explained_blocks (void)
{
  static const struct {
    const char *model;
    guint index;
    const char *words;
  } rows[] = {
    { "mfc1k-used", 10, "balance of 100" },
    { "mfc1k-used", 15, "Block 12: Read with A or B, write with B." },
    { "mfc4k", 143, "Blocks 133–137" },
    { "ntag213", 3, "room for 144 bytes" },
    { "ntag216", 3, "room for 872 bytes" },
    { "ntag213-password", 41, "Pages 16–44 need the password for reading and writing." },
    { "icode-used", 27, "locked against writing" },
    { "sri512-used", 5, "It stands at 10." },
    { "sri512-used", 16, "Locked blocks: 15." },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (TbSimCard) card = tb_sim_card_create (rows[i].model, 0);
    g_autofree char *words = tb_memory_explain (card->image, rows[i].index);

    tb_assert_contains (words, rows[i].words);
  }
}

static void
test_cpu_words (void)
{
  g_autoptr (GBytes) fci = tb_test_hex ("6F15840E315041592E5359532E4444463031A503880101");
  g_autoptr (GArray) nodes = tb_tlv_parse (g_bytes_get_data (fci, NULL), g_bytes_get_size (fci));
  g_autofree char *tree = tb_tlv_explain (g_bytes_get_data (fci, NULL), g_bytes_get_size (fci));
  g_autofree char *ats = tb_ats_explain ((const guint8 *) "\x05\x78\x80\x90\x02", 5);
  g_autofree char *tries = tb_sw_explain (0x63C2);

  g_assert_cmpuint (nodes->len, ==, 4);
  g_assert_cmphex (g_array_index (nodes, TbTlv, 3).tag, ==, 0x88);
  g_assert_cmpuint (g_array_index (nodes, TbTlv, 3).depth, ==, 2);
  tb_assert_contains (tree, "“1PAY.SYS.DDF01”");
  g_assert_null (tb_tlv_parse (g_bytes_get_data (fci, NULL), g_bytes_get_size (fci) - 1));
  tb_assert_contains (ats, "up to 256 bytes");
  g_assert_cmpstr (tries, ==, "Wrong key or PIN; 2 tries left");
  g_assert_null (tb_apdu_parse ("00A40000033F00", NULL));
  g_assert_true (tb_sw_is_error (0x6A82) && tb_sw_is_error (0x63C1) && tb_sw_is_error (0x9303));
  g_assert_false (tb_sw_is_error (0x9000) || tb_sw_is_error (0x6282) || tb_sw_is_error (0x9100));
}

typedef struct {
  const char *path, *contents;
  int outcome;
} KeyFile;

static const KeyFile key_files[] = {
  { "/hf/keys/plain", "A:A0A1A2A3A4A5\nFFFFFFFFFFFF\n", SUCCEEDS },
  { "/hf/keys/windows",
    "\xEF\xBB\xBF"
    "a:a0 a1 a2 a3 a4 a5\r\n\r\nffffffffffff",
    SUCCEEDS },
  { "/hf/keys/comments", "# doors\nA A0A1A2A3A4A5 # front\nFFFFFFFFFFFF // new\n", SUCCEEDS },
  { "/hf/keys/sheet", "A;A0A1A2A3A4A5;\n;;\n\"FFFFFFFFFFFF\",,\nFFFFFFFFFFFF\n", SUCCEEDS },
  { "/hf/keys/title", "Keys of the east wing\n\nA:A0A1A2A3A4A5\nFFFFFFFFFFFF\n", SUCCEEDS },
  { "/hf/keys/short-first", "A0A1A2A3A4\nFFFFFFFFFFFF\n", TB_ERROR_INVALID },
  { "/hf/keys/mistyped-first", "A0A1A2A3A4AS\nFFFFFFFFFFFF\n", TB_ERROR_INVALID },
  { "/hf/keys/words-later", "FFFFFFFFFFFF\nFront door\n", TB_ERROR_INVALID },
  { "/hf/keys/only-words", "Front door\n", TB_ERROR_INVALID },
  { "/hf/keys/newer", "# Tagbench keys, version 2\nFFFFFFFFFFFF\n", TB_ERROR_NEWER_FORMAT },
};

static void
test_key_file (gconstpointer data)
{
  const KeyFile *row = data;
  g_autofree char *path = tb_test_file ("keys.txt", row->contents);
  g_autoptr (TbKeys) keys = tb_keys_new ();
  g_autoptr (GError) error = NULL;

  tb_key_file_load (path, keys, &error);
  tb_test_hf_assert_outcome (error, row->outcome);
  g_autofree char *text = tb_keys_to_text (keys);

  g_assert_cmpstr (text, ==, error == NULL ? "A:A0A1A2A3A4A5\nFFFFFFFFFFFF\n" : "");
}

static void
test_keys_saved (void)
{
  g_autoptr (TbKeys) keys = tb_test_hf_keys (USED_KEYS, "12345678");
  g_autofree char *path = tb_test_path ("keys.txt");
  g_autofree char *text = NULL;
  GStatBuf status;

  g_assert_true (tb_key_file_save (path, keys, NULL));
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "# Tagbench keys, version 1\n" USED_KEYS "\n");
  g_assert_cmpint (g_stat (path, &status), ==, 0);
  g_assert_cmpint (status.st_mode & 0777, ==, 0600);
}

static void
test_too_many_keys (void)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (TbKeys) keys = tb_keys_new ();
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i <= TB_KEYS_MAX; i++)
    g_string_append_printf (text, "%012X\n", i);
  tb_keys_add_text (keys, text->str, &error);
  g_assert_error (error, TB_ERROR, TB_ERROR_TOO_LARGE);
}

/* Each line is a request, and the status and data that the reader must give. */
typedef struct {
  const char *path, *model, *lines;
} Script;

#define OPEN_2 "0204=00B25F20CF 030100020160FFFFFFFFFFFF=00 "
#define USED_UID "0204=00B26020CF "
#define ICODE "0217664A36000104E0"

/* clang-format off */
static const Script scripts[] = {
  { "/hf/sim/cascade", "mfc1k-7",
    "020152=004400 020293=008804712C 020393=0004 020295=009A3B5D80 020395=0008 0205=00 020126=01 020152=004400" },
  { "/hf/sim/wrong-key-deselects", "mfc1k",
    "0204=00B25F20CF 030100020160000000000000=06 030100020160FFFFFFFFFFFF=01 " OPEN_2 "0302000301=0B" },
  { "/hf/sim/trailer-hides-keys", "mfc1k-used",
    USED_UID "030700000203" "60FFFFFFFFFFFF=00000000000000FF078069FFFFFFFFFFFF "
    "030700000303" "60A0A1A2A3A4A5=0000000000000078778869000000000000" },
  { "/hf/sim/access-conditions", "mfc1k-used",
    USED_UID "030701000300" "60A0A1A2A3A4A5" DATA_BLOCK "=3B " USED_UID "030701000300" "61B0B1B2B3B4B5" DATA_BLOCK "=00 "
    "030700000100" "61FFFFFFFFFFFF=3B " USED_UID "030701000000" "60FFFFFFFFFFFF" DATA_BLOCK "=3B" },
  { "/hf/sim/blocked-sector", "mfc1k",
    OPEN_2 "0303000203FFFFFFFFFFFF00000069FFFFFFFFFFFF=00 0204=00B25F20CF 030100020160FFFFFFFFFFFF=06" },
  { "/hf/sim/wallet", "mfc1k",
    OPEN_2 "0305000202=3B " OPEN_2 "030400020264000000=00 03060100020264000000=00 0306020002020A000000=00 0305000202=00BE000000" },
  { "/hf/sim/ntag-one-way", "ntag213",
    "0204=00045A072A6C4E80 0402=000004040201000F03 04060300000001=00 040602FFFF1000=00 "
    "040502=0088481000E11012010103A00C340300FE 04060400000000=3B" },
  { "/hf/sim/ntag-password", "ntag213-password",
    "0204=00045A072A6E4E80 04050F=0000000000045A07D12A6E4E808A480000 040510=3B 0204=00045A072A6E4E80 0401FFFFFFFF=06 "
    "0204=00045A072A6E4E80 040112345678=00ABCD 040529=0004000010800500000000000000000000" },
  { "/hf/sim/ntag-vendor-password", "ntag213",
    "0204=00045A072A6C4E80 0407FFFFFFFF0102030410=00 0204=00045A072A6C4E80 04060F00000000=00 04061000000000=3B" },
  { "/hf/sim/cpu-pairing", "cpu",
    "070300A4000000=40 070152=0010788090022090" "0000000000C6679F26 070152=3F "
    "070300A40000023F00=006F15840E315041592E5359532E4444463031A5038801019000 07040800FFFFFFFFFFFFFFFF=009000 0702=00 0702=40" },
  { "/hf/sim/icode-modes", "icode",
    "0601=000017664A36000104E0 0605010001=01 060317664A36000104E0=00 0605010001=0000000000 060C01=000F17664A36000104E000001B0301 "
    "060217664A36000104E0=00 0601=01 0604" ICODE "=00 0601=000017664A36000104E0" },
  { "/hf/sim/icode-locks", "icode",
    "0607" ICODE "01=00 060D" ICODE "0002=000001 0606" ICODE "01011234567800000000=3B 0605" ICODE "1B02=3B 0609" ICODE "=00 0608" ICODE "07=3B" },
  { "/hf/sim/resident-id", "resident-id", "0808=001169D001B0E69A31 0204=01" },
};
/* clang-format on */

static void
run_lines (TbBench *bench, const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, " ", -1);

  for (GStrv line = lines; *line != NULL; line++) {
    g_autofree char *request = g_strndup (*line, strcspn (*line, "="));
    g_autofree char *reply = tb_test_hf_raw (bench, request);
    g_autofree char *actual = g_strconcat (request, "=", reply, NULL);

    g_assert_cmpstr (actual, ==, *line);
  }
}

static void
test_script (gconstpointer data)
{
  const Script *script = data;
  g_autoptr (TbBench) bench = tb_test_hf_bench (script->model);

  run_lines (bench, "0103=00");
  run_lines (bench, script->lines);
}

static void
test_sim_sri (void)
{
  g_autoptr (TbBench) bench = tb_test_hf_bench ("sri512");

  tb_card_image_free (tb_hf_find (bench->job, TB_FAMILY_SRI, NULL));
  run_lines (bench, "080F=008E818827471802D0 081100F0FFFFFF=00 0811000FFFFFFF=00 081000=0000FFFFFF "
                    "08110510000000=00 08110511000000=00 081005=0010000000 "
                    "0811FFFFFF7FFF=00 08110700000000=00 081007=00FFFFFFFF 0813=00 080A=01");
}

int
main (int argc, char **argv)
{
  tb_test_init (&argc, &argv);
  g_test_add_func ("/hf/access/table", test_access_table);
  g_test_add_func ("/hf/access/every-value", test_every_access_value);
  g_test_add_func ("/hf/access/finality", test_finality);
  g_test_add_func ("/hf/value-block", test_value_block);
  g_test_add_func ("/hf/dynamic-locks", test_dynamic_locks);
  g_test_add_func ("/hf/explained-blocks", test_explained_blocks);
  g_test_add_func ("/hf/cpu-words", test_cpu_words);
  ADD_ROWS (key_files, test_key_file);
  g_test_add_func ("/hf/keys/saved", test_keys_saved);
  g_test_add_func ("/hf/keys/too-many", test_too_many_keys);
  ADD_ROWS (scripts, test_script);
  g_test_add_func ("/hf/sim/sri", test_sim_sri);
  return g_test_run ();
}
