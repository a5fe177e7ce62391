#include "card/hf/tb-apdu.h"

#include "card/hf/tb-lines.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

static const TbWords instructions[] = {
  { 0x0E, N_ ("Erase") },
  { 0x16, N_ ("Block card") },
  { 0x1E, N_ ("Block application") },
  { 0x20, N_ ("Verify PIN") },
  { 0x82, N_ ("External authentication") },
  { 0x84, N_ ("Get challenge") },
  { 0x88, N_ ("Internal authentication") },
  { 0xA4, N_ ("Select file") },
  { 0xB0, N_ ("Read binary") },
  { 0xB2, N_ ("Read record") },
  { 0xC0, N_ ("Get response") },
  { 0xCA, N_ ("Get data") },
  { 0xD4, N_ ("Write key") },
  { 0xD6, N_ ("Update binary") },
  { 0xDC, N_ ("Update record") },
  { 0xE0, N_ ("Create file") },
  { 0xE2, N_ ("Append record") },
  { 0xE4, N_ ("Delete file") },
  { 0 },
};

static const TbWords statuses[] = {
  { 0x9000, N_ ("Done") },
  { 0x6281, N_ ("Some of the data may be corrupt") },
  { 0x6282, N_ ("The file ended before the length asked for") },
  { 0x6283, N_ ("The selected file is deactivated") },
  { 0x6300, N_ ("Authentication failed") },
  { 0x6400, N_ ("The command failed, and nothing was changed") },
  { 0x6581, N_ ("The card’s memory failed") },
  { 0x6700, N_ ("Wrong length") },
  { 0x6882, N_ ("Secure messaging is not supported") },
  { 0x6901, N_ ("Not allowed in the card’s present state") },
  { 0x6981, N_ ("The command does not suit this kind of file") },
  { 0x6982, N_ ("Not allowed: authenticate first") },
  { 0x6983, N_ ("The key or PIN is blocked") },
  { 0x6984, N_ ("No valid challenge: get one first") },
  { 0x6985, N_ ("The conditions of use are not met") },
  { 0x6986, N_ ("No file is selected") },
  { 0x6987, N_ ("The MAC is missing") },
  { 0x6988, N_ ("The MAC is wrong") },
  { 0x6A80, N_ ("The data is wrong") },
  { 0x6A81, N_ ("The function is not supported, or the card is blocked") },
  { 0x6A82, N_ ("File not found") },
  { 0x6A83, N_ ("Record not found") },
  { 0x6A84, N_ ("Not enough space") },
  { 0x6A86, N_ ("P1 or P2 is wrong") },
  { 0x6A88, N_ ("Key or data not found") },
  { 0x6B00, N_ ("The offset is outside the file") },
  { 0x6D00, N_ ("The instruction is not supported") },
  { 0x6E00, N_ ("The class is not supported") },
  { 0x6F00, N_ ("The card gives no reason") },
  { 0x9100, N_ ("Done") },
  { 0x9302, N_ ("The MAC is wrong") },
  { 0x9303, N_ ("The application is blocked for good") },
  { 0x9401, N_ ("The balance is too low") },
  { 0x9403, N_ ("Key or data not found") },
  { 0 },
};

gboolean
tb_apdu_check (const guint8 *apdu, gsize size, GError **error)
{
  if (size < 4 || size > TB_APDU_MAX)
    return tb_fail (
        error, TB_ERROR_INVALID,
        _ ("An APDU has 4 to %u bytes, starting with CLA, INS, P1 and P2; this has %zu."),
        TB_APDU_MAX, size);
  if (size > 5 && (apdu[4] == 0 || (size != 5U + apdu[4] && size != 6U + apdu[4])))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The APDU’s length byte says %u, but the number of bytes after it is %zu."),
                    apdu[4], size - 5);
  return TRUE;
}

GBytes *
tb_apdu_parse (const char *text, GError **error)
{
  g_autoptr (GBytes) apdu = tb_hex_parse (text, error);

  if (apdu == NULL ||
      !tb_apdu_check (g_bytes_get_data (apdu, NULL), g_bytes_get_size (apdu), error))
    return NULL;
  return g_steal_pointer (&apdu);
}

const char *
tb_apdu_name (const guint8 *apdu, gsize size)
{
  return size >= 2 ? tb_words_find (instructions, apdu[1]) : NULL;
}

gboolean
tb_apdu_only_reads (const guint8 *apdu, gsize size)
{
  static const guint8 codes[] = { 0x84, 0xA4, 0xB0, 0xB2, 0xC0, 0xCA };

  return size >= 2 && memchr (codes, apdu[1], sizeof codes) != NULL;
}

const char *
tb_apdu_consequence (const guint8 *apdu, gsize size)
{
  static const TbWords consequences[] = {
    { 0x0E, N_ ("It erases the selected file, or every file and key in the selected folder.") },
    { 0x16, N_ ("It blocks the whole card for good.") },
    { 0x1E, N_ ("It blocks the selected application, perhaps for good.") },
    { 0xD4, N_ ("It replaces a key, which cannot be read back.") },
    { 0xE4, N_ ("It deletes a file and what it holds.") },
    { 0 },
  };

  return size >= 2 ? tb_words_find (consequences, apdu[1]) : NULL;
}

gboolean
tb_sw_is_error (guint16 sw)
{
  return sw >> 8 < 0x61 || (sw >> 8 > 0x62 && sw >> 8 != 0x90 && sw != 0x9100 && sw != 0x91AF);
}

int
tb_sw_tries_left (guint16 sw)
{
  if ((sw & 0xFFF0) == 0x63C0)
    return sw & 0xF;
  return sw == 0x6983 ? 0 : -1;
}

char *
tb_sw_explain (guint16 sw)
{
  const char *words = tb_words_find (statuses, sw);
  guint length = (sw & 0xFF) != 0 ? sw & 0xFF : 256, tries = sw & 0xF;

  if (words != NULL)
    return g_strdup (words);
  if (tb_sw_tries_left (sw) >= 0)
    return g_strdup_printf (
        ngettext ("Wrong key or PIN; %u try left", "Wrong key or PIN; %u tries left", tries),
        tries);
  if (sw >> 8 == 0x61)
    return g_strdup_printf (
        ngettext ("%u more byte is waiting", "%u more bytes are waiting", length), length);
  if (sw >> 8 == 0x6C)
    return g_strdup_printf (_ ("Wrong length; the card wants %u"), length);
  if (sw >> 8 == 0x62 || sw >> 8 == 0x63)
    return g_strdup (_ ("A warning; see the card’s manual"));
  return g_strdup (_ ("Not a standard status; see the card’s manual"));
}
