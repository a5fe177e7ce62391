#include "jobs/uhf/tb-gen2-memory.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-air.h"

#define UHF_EPC_WORDS 6
#define LS68_EPC_WORDS 14 /* with its PC and CRC, the 32 bytes that the LS68 can report */
#define CHUNK_SIZE_MAX 64

/* One command's worth of a write. */
typedef struct {
  TbWords words;
  guint32 password;
  const guint8 *data, *old;
} Chunk;

gboolean
tb_gen2_check_whole_words (gsize bytes, GError **error)
{
  return (bytes > 0 && bytes % 2 == 0) ||
         tb_fail (error, TB_ERROR_INVALID,
                  _ ("A UHF tag is written in words. Give 4 hex digits for each."));
}

gboolean
tb_gen2_check_write (const TbProtocol *protocol, TbBank bank, guint start, guint count,
                     GError **error)
{
  if (!tb_gen2_check_range (protocol, start, count, error))
    return FALSE;
  if (bank == TB_BANK_TID)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The TID bank is locked at the factory. Write to another bank."));
  if (bank == TB_BANK_EPC && start == TB_GEN2_CRC_WORD)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("Word 0 of the EPC bank is a CRC that the tag works out. The EPC starts at "
                       "word 2."));
  if (bank == TB_BANK_EPC &&
      (start < TB_GEN2_EPC_WORD || start + count > TB_GEN2_EPC_WORD + UHF_EPC_WORDS))
    return tb_gen2_require (protocol, TB_GEN2_ANY_EPC_LENGTH, error);
  if (bank == TB_BANK_RESERVED && start + count > 4)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("Only words 0 to 3 of the reserved bank, the two passwords, are written."));
  return TRUE;
}

static gboolean
check_epc_length (guint words, GError **error)
{
  return (words > 0 && words <= LS68_EPC_WORDS) ||
         tb_fail (error, TB_ERROR_UNSUPPORTED,
                  _ ("The reader could not find a tag again with an EPC of %u bits. Use 16 to %u."),
                  words * 16, LS68_EPC_WORDS * 16);
}

gboolean
tb_gen2_check_epc (const TbProtocol *protocol, const TbEpc *epc, GError **error)
{
  return epc->size == UHF_EPC_WORDS * 2 ||
         (tb_gen2_require (protocol, TB_GEN2_ANY_EPC_LENGTH, error) &&
          check_epc_length (epc->size / 2, error));
}

static gboolean
starts_at_pc (TbWords words)
{
  return words.bank == TB_BANK_EPC && words.start == TB_GEN2_PC_WORD;
}

/* A PC that asks for more EPC than the tag has can make it unreadable. */
static gboolean
check_pc (TbJob *job, const TbGen2Tag *tag, guint16 pc, GError **error)
{
  TbWords last = { TB_BANK_EPC, TB_GEN2_PC_WORD + tb_pc_get_words (pc), 1 };
  guint8 word[2];

  if (!check_epc_length (tb_pc_get_words (pc), error))
    return FALSE;
  if (tb_gen2_read_found (job, tag, last, 0, word, error))
    return TRUE;
  if (error == NULL || !tb_error_is (*error, TB_ERROR_REFUSED))
    return FALSE;
  g_clear_error (error);
  return tb_fail (error, TB_ERROR_REFUSED,
                  _ ("This tag has no room for an EPC of %u bits. Use a shorter one."),
                  tb_pc_get_words (pc) * 16);
}

static gboolean
holds (TbWords words, const guint8 *read, const guint8 *wanted)
{
  gsize skip = starts_at_pc (words) ? 2 : 0;

  if (skip > 0 &&
      (tb_get_be (read, 2) ^ tb_get_be (wanted, 2)) & ~(TB_PC_USER_MEMORY | TB_PC_EXTENDED))
    return FALSE;
  return memcmp (read + skip, wanted + skip, (gsize) words.count * 2 - skip) == 0;
}

/* The access password once this chunk has been written. */
static guint32
password_after (const Chunk *chunk)
{
  guint8 reserved[8];

  if (chunk->words.bank != TB_BANK_RESERVED)
    return chunk->password;
  tb_put_be (reserved, sizeof reserved, chunk->password);
  memcpy (reserved + chunk->words.start * 2, chunk->data, (gsize) chunk->words.count * 2);
  return tb_get_be (reserved + 4, 4);
}

static gboolean
read_back (TbJob *job, TbGen2Tag *tag, TbWords words, guint32 password, guint8 *read,
           GError **error)
{
  return tb_gen2_read_found (job, tag, words, password, read, error) &&
         (words.bank == TB_BANK_EPC ? tb_gen2_follow (job, tag, error)
                                    : tb_gen2_check_same (job, tag, error));
}

static gboolean
fail_write_refused (TbJob *job, const Chunk *chunk, GError **error)
{
  const char *bank = tb_bank_name (chunk->words.bank);
  const char *no_password = tb_gen2_why_not (tb_job_get_protocol (job), TB_GEN2_PASSWORD_ON_ACCESS);

  if (no_password != NULL)
    return tb_fail (error, TB_ERROR_REFUSED,
                    _ ("%s: the tag refused the write. It is locked, or too far from the antenna. "
                       "%s"),
                    bank, no_password);
  return tb_fail (error, TB_ERROR_AUTH,
                  _ ("%s: these words are locked. Give the right access password; nothing opens "
                     "what is locked for good."),
                  bank);
}

static gboolean
fail_differs (const Chunk *chunk, const guint8 *read, GError **error)
{
  g_autofree char *hex = tb_hex (read, (gsize) chunk->words.count * 2);

  if (holds (chunk->words, read, chunk->old))
    return tb_fail (error, TB_ERROR_VERIFY,
                    _ ("%s: the write did not take, and the tag is unchanged. Bring it nearer to "
                       "the antenna, and write again."),
                    tb_bank_name (chunk->words.bank));
  return tb_fail (error, TB_ERROR_VERIFY,
                  _ ("%s: the write took only in part, and from word %u the tag now holds %s. "
                     "Bring it nearer to the antenna, and write again."),
                  tb_bank_name (chunk->words.bank), chunk->words.start, hex);
}

/* Whatever the reader answers, the tag's memory decides: a write can take though its
 * acknowledgement is lost, on the air or on the wire. `unheard` is set where it is safe to send it
 * again. */
static gboolean
try_chunk (TbJob *job, TbGen2Tag *tag, const Chunk *chunk, gboolean *unheard, GError **error)
{
  g_autoptr (GError) failure = NULL;
  g_autoptr (GError) unread = NULL;
  TbAir sent = tb_air_write (job, chunk->words, chunk->password, chunk->data, &failure);
  gboolean refused = tb_air_is_refusal (sent);
  guint8 read[CHUNK_SIZE_MAX];

  if (sent != TB_AIR_FAILED &&
      read_back (job, tag, chunk->words, refused ? chunk->password : password_after (chunk), read,
                 &unread)) {
    gboolean unchanged = holds (chunk->words, read, chunk->old);

    if (!refused || !unchanged) {
      *unheard = sent == TB_AIR_UNSURE && unchanged && chunk->password == 0;
      return holds (chunk->words, read, chunk->data) || fail_differs (chunk, read, error);
    }
    if (sent == TB_AIR_BARRED || !tb_air_is_ls68 (job))
      return fail_write_refused (job, chunk, error);
  } else if (sent == TB_AIR_DONE || sent == TB_AIR_UNSURE) {
    return tb_gen2_fail_unknown (
        error, _ ("The write was sent, but could not be read back, so read the tag again."),
        unread);
  }
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
write_chunk (TbJob *job, TbGen2Tag *tag, const Chunk *chunk, GError **error)
{
  g_autoptr (TbJobHold) hold = tb_job_hold (job);
  gboolean unheard = FALSE;

  if (try_chunk (job, tag, chunk, &unheard, error))
    return TRUE;
  if (!unheard)
    return FALSE;
  g_clear_error (error);
  return try_chunk (job, tag, chunk, &unheard, error);
}

static gboolean
fail_after (guint words_done, GError **error)
{
  if (words_done == 0 || error == NULL)
    return FALSE;
  g_prefix_error (
      error, ngettext ("Only %u word was written. ", "Only %u words were written. ", words_done),
      words_done);
  if ((*error)->domain == TB_ERROR && tb_error_exit_code (*error) <= 2)
    (*error)->code = TB_ERROR_PARTIAL;
  return FALSE;
}

/* `done` counts the words that are written and verified. */
static gboolean
write_found (TbJob *job, TbGen2Tag *tag, TbWords words, guint32 password, const guint8 *data,
             guint8 *before, guint *done, GError **error)
{
  guint most = tb_air_max_words (tb_job_get_protocol (job));
  g_autofree guint8 *old = g_malloc ((gsize) words.count * 2);

  if ((starts_at_pc (words) && !check_pc (job, tag, tb_get_be (data, 2), error)) ||
      !tb_gen2_read_found (job, tag, words, password, old, error) ||
      !tb_gen2_check_same (job, tag, error))
    return fail_after (*done, error);
  if (before != NULL)
    memcpy (before, old, (gsize) words.count * 2);

  for (guint at = 0; at < words.count; at += most) {
    Chunk chunk = { { words.bank, words.start + at, MIN (most, words.count - at) },
                    password,
                    data + at * 2,
                    old + at * 2 };

    if (words.count > most)
      tb_job_progress (job, at, words.count, NULL);
    if (!tb_job_go_on (job, error) || !write_chunk (job, tag, &chunk, error))
      return fail_after (*done, error);
    *done += chunk.words.count;
  }
  return TRUE;
}

gboolean
tb_gen2_write (TbJob *job, TbGen2Tag *tag, TbBank bank, guint start, guint count, guint32 password,
               const guint8 *data, guint8 *before, GError **error)
{
  guint done = 0;

  return tb_gen2_check_write (tb_job_get_protocol (job), bank, start, count, error) &&
         tb_gen2_find_alone (job, tag, error) &&
         write_found (job, tag, (TbWords){ bank, start, count }, password, data, before, &done,
                      error);
}

gboolean
tb_gen2_write_found_epc (TbJob *job, TbGen2Tag *tag, const TbEpc *epc, guint32 password,
                         TbEpc *before, GError **error)
{
  TbWords words = { TB_BANK_EPC, TB_GEN2_PC_WORD, 1 };
  guint8 data[2 + TB_UID_MAX];
  guint done = 0;
  guint16 pc;

  if (!tb_gen2_read_found (job, tag, words, 0, data, error))
    return FALSE;
  pc = tb_get_be (data, 2);
  if (before != NULL)
    *before = tag->epc;
  if (tb_pc_get_words (pc) == epc->size / 2U)
    return write_found (job, tag, (TbWords){ TB_BANK_EPC, TB_GEN2_EPC_WORD, epc->size / 2 },
                        password, epc->bytes, NULL, &done, error);

  if (!tb_air_is_ls68 (job))
    return tb_fail (error, TB_ERROR_UNSUPPORTED,
                    _ ("This tag’s EPC has %u bits, and the UHF reader cannot change its length. "
                       "Initialise the tag, or use an LS68."),
                    tb_pc_get_words (pc) * 16);
  words.count += epc->size / 2;
  tb_put_be (data, 2, tb_pc_with_words (pc, epc->size / 2));
  memcpy (data + 2, epc->bytes, epc->size);
  return write_found (job, tag, words, password, data, NULL, &done, error);
}

gboolean
tb_gen2_write_epc (TbJob *job, TbGen2Tag *tag, const TbEpc *epc, guint32 password, TbEpc *before,
                   GError **error)
{
  return tb_gen2_check_epc (tb_job_get_protocol (job), epc, error) &&
         tb_gen2_find_alone (job, tag, error) &&
         tb_gen2_write_found_epc (job, tag, epc, password, before, error);
}

gboolean
tb_gen2_set_password (TbJob *job, TbGen2Tag *tag, TbArea which, guint32 value, guint32 password,
                      GError **error)
{
  gboolean kill = which == TB_AREA_KILL;
  guint8 data[4];

  tb_put_be (data, sizeof data, value);
  if (!tb_gen2_write (job, tag, TB_BANK_RESERVED, kill ? TB_GEN2_KILL_WORD : TB_GEN2_ACCESS_WORD, 2,
                      password, data, NULL, error))
    return FALSE;
  if (value == 0)
    tb_job_note (job, "%s",
                 kill
                     ? _ ("With a kill password of zero, the tag cannot be killed.")
                     : _ ("With an access password of zero, a lock by password protects nothing."));
  return TRUE;
}

static gboolean
word_differs (const TbCardImage *present, const TbCardImage *wanted, TbBank bank, guint word)
{
  const guint8 *now = tb_gen2_image_words (present, bank, word, 1);
  const guint8 *new = tb_gen2_image_words (wanted, bank, word, 1);

  if (bank == TB_BANK_EPC && word == TB_GEN2_CRC_WORD)
    return FALSE;
  return new != NULL && (now == NULL || memcmp (now, new, 2) != 0);
}

/* An array of TbWords. */
static GArray *
list_changes (const TbCardImage *present, const TbCardImage *wanted)
{
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (TbWords));

  for (int bank = TB_BANK_USER; bank >= 0; bank--)
    for (guint word = 0; word < wanted->bank_words[bank]; word++) {
      TbWords run = { bank, word, 0 };

      for (; word_differs (present, wanted, bank, word); word++)
        run.count++;
      if (run.count > 0)
        g_array_append_val (runs, run);
    }
  return runs;
}

gboolean
tb_gen2_write_changes (TbJob *job, TbGen2Tag *tag, const TbCardImage *present,
                       const TbCardImage *wanted, guint32 password, GError **error)
{
  g_autoptr (GArray) list = list_changes (present, wanted);
  const TbWords *runs = (const TbWords *) list->data;
  guint done = 0;

  for (guint i = 0; i < list->len; i++)
    if (!tb_gen2_check_write (tb_job_get_protocol (job), runs[i].bank, runs[i].start, runs[i].count,
                              error))
      return FALSE;
  if (!tb_gen2_find_alone (job, tag, error))
    return FALSE;
  for (guint i = 0; i < list->len; i++)
    if (!write_found (job, tag, runs[i], password,
                      tb_gen2_image_words (wanted, runs[i].bank, runs[i].start, runs[i].count),
                      NULL, &done, error))
      return FALSE;
  return TRUE;
}
