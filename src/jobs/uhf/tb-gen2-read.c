#include "jobs/tb-stand-ins.h"
#include "jobs/uhf/tb-gen2-memory.h"

#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-air.h"

#define RESERVED_WORDS 4

/* The readers' refusals say little, so this finds out whether the tag is still there. */
static gboolean
fail_refused (TbJob *job, const TbGen2Tag *tag, TbWords words, TbAir result, GError **error)
{
  const char *no_password = tb_gen2_why_not (tb_job_get_protocol (job), TB_GEN2_PASSWORD_ON_ACCESS);

  if (!tb_gen2_check_same (job, tag, error))
    return FALSE;
  if (result == TB_AIR_BARRED)
    return tb_fail (error, TB_ERROR_AUTH,
                    _ ("%s: these words are locked. Give the right access password; nothing opens "
                       "what is locked for good."),
                    tb_bank_name (words.bank));
  if (words.bank == TB_BANK_RESERVED && no_password != NULL &&
      words.start + words.count <= RESERVED_WORDS)
    return tb_fail (error, TB_ERROR_AUTH, _ ("The tag’s passwords are locked, or it has none. %s"),
                    no_password);
  return tb_fail (error, TB_ERROR_REFUSED,
                  _ ("%s: the tag refused to give words %u to %u. The bank may be shorter, or "
                     "absent: check the address."),
                  tb_bank_name (words.bank), words.start, words.start + words.count - 1);
}

gboolean
tb_gen2_read_found (TbJob *job, const TbGen2Tag *tag, TbWords words, guint32 password, guint8 *data,
                    GError **error)
{
  guint most = tb_air_max_words (tb_job_get_protocol (job));

  for (guint done = 0; done < words.count; done += most) {
    TbWords part = { words.bank, words.start + done, MIN (most, words.count - done) };
    TbAir result = tb_air_read (job, part, password, data + done * 2, error);

    if (tb_air_is_refusal (result)) {
      g_clear_error (error);
      return fail_refused (job, tag, part, result, error);
    }
    if (result != TB_AIR_DONE)
      return FALSE;
  }
  return TRUE;
}

gboolean
tb_gen2_read (TbJob *job, TbGen2Tag *tag, TbBank bank, guint start, guint count, guint32 password,
              guint8 *data, GError **error)
{
  return tb_gen2_check_range (tb_job_get_protocol (job), start, count, error) &&
         tb_gen2_find_for_reading (job, tag, error) &&
         tb_gen2_read_found (job, tag, (TbWords){ bank, start, count }, password, data, error) &&
         tb_gen2_check_same (job, tag, error);
}

gboolean
tb_gen2_check_range (const TbProtocol *protocol, guint start, guint count, GError **error)
{
  guint limit = tb_air_address_limit (protocol);

  return (count > 0 && count <= limit && start <= limit - count) ||
         tb_fail (error, TB_ERROR_INVALID,
                  _ ("This reader reaches words 0 to %u of a bank. Choose at least one of those."),
                  limit - 1);
}

/* The whole tag */

typedef struct {
  TbJob *job;
  const TbGen2Tag *tag;
  guint32 password; /* 0 once the tag has refused it */
  GPtrArray *gaps;
  GByteArray *banks[TB_N_BANKS];
  gboolean password_known[2]; /* by TbArea */
} Reading;

static void
reading_clear (Reading *reading)
{
  for (TbBank bank = 0; bank < TB_N_BANKS; bank++)
    g_byte_array_unref (reading->banks[bank]);
  g_ptr_array_unref (reading->gaps);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reading, reading_clear)

/* A refusal is an answer here, not an error. One that may be a missed read is checked. */
static TbAir
probe (Reading *reading, TbWords words, gboolean twice, guint8 *data, GError **error)
{
  TbAir result = tb_air_read (reading->job, words, reading->password, data, error);

  if (result == TB_AIR_REFUSED && twice) {
    g_clear_error (error);
    reading->password = words.bank == TB_BANK_RESERVED ? 0 : reading->password;
    if (!tb_gen2_check_same (reading->job, reading->tag, error))
      return TB_AIR_FAILED;
    result = tb_air_read (reading->job, words, reading->password, data, error);
  }
  if (result == TB_AIR_BARRED)
    reading->password = 0;
  if (tb_air_is_refusal (result))
    g_clear_error (error);
  return result;
}

static gboolean
read_password (Reading *reading, TbArea area, GError **error)
{
  guint start = area == TB_AREA_KILL ? TB_GEN2_KILL_WORD : TB_GEN2_ACCESS_WORD;
  TbAir result = probe (reading, (TbWords){ TB_BANK_RESERVED, start, 2 }, TRUE,
                        reading->banks[TB_BANK_RESERVED]->data + start * 2, error);

  reading->password_known[area] = result == TB_AIR_DONE;
  if (tb_air_is_refusal (result))
    g_ptr_array_add (reading->gaps, g_strdup_printf (_ ("%s: it is locked, or the tag has none."),
                                                     tb_area_name (area)));
  return result != TB_AIR_FAILED;
}

/* No tag says how long its banks are: halving each refused read finds the end. */
static gboolean
read_bank (Reading *reading, TbBank bank, GError **error)
{
  const TbProtocol *protocol = tb_job_get_protocol (reading->job);
  GByteArray *bytes = reading->banks[bank];
  guint limit = tb_air_address_limit (protocol);
  guint count = tb_air_max_words (protocol);
  TbAir result = TB_AIR_DONE;
  guint8 data[64];

  tb_job_progress (reading->job, bank, TB_N_BANKS, tb_bank_name (bank));
  while (count > 0 && bytes->len / 2 < limit) {
    count = MIN (count, limit - bytes->len / 2);
    result = probe (reading, (TbWords){ bank, bytes->len / 2, count }, count == 1, data, error);
    if (result == TB_AIR_FAILED)
      return FALSE;
    if (result == TB_AIR_DONE)
      g_byte_array_append (bytes, data, count * 2);
    else
      count /= 2;
  }
  if (result == TB_AIR_BARRED)
    g_ptr_array_add (reading->gaps, g_strdup_printf (_ ("%s: it is locked from word %u on."),
                                                     tb_bank_name (bank), bytes->len / 2));
  else if (result == TB_AIR_DONE)
    g_ptr_array_add (reading->gaps,
                     g_strdup_printf (_ ("%s: it may go on past word %u, the last that this "
                                         "reader reaches."),
                                      tb_bank_name (bank), limit - 1));
  return TRUE;
}

static TbCardImage *
assemble (const Reading *reading)
{
  guint sizes[TB_N_BANKS];
  TbCardImage *image;
  TbEpc epc;

  for (TbBank bank = 0; bank < TB_N_BANKS; bank++)
    sizes[bank] = reading->banks[bank]->len / 2;
  image = tb_gen2_image_new (sizes);
  for (TbBank bank = 0; bank < TB_N_BANKS; bank++)
    if (sizes[bank] > 0)
      tb_card_image_set (image, tb_card_image_bank_start (image, bank), 0,
                         reading->banks[bank]->data, reading->banks[bank]->len);
  if (!reading->password_known[TB_AREA_KILL])
    tb_card_image_forget (image, TB_GEN2_KILL_WORD, 0, 4);
  if (!reading->password_known[TB_AREA_ACCESS])
    tb_card_image_forget (image, TB_GEN2_ACCESS_WORD, 0, 4);
  /* The bank holds all of an EPC that the UHF reader cuts short. */
  tb_card_image_set_uid (image, reading->tag->epc.bytes, reading->tag->epc.size);
  epc = tb_gen2_image_epc (image);
  tb_card_image_set_uid (image, epc.bytes, epc.size);
  return image;
}

TbCardImage *
tb_gen2_read_tag (TbJob *job, TbGen2Tag *tag, guint32 password, GPtrArray *gaps, GError **error)
{
  g_auto (Reading) reading = {
    .job = job,
    .tag = tag,
    .password = password,
    .gaps = gaps != NULL ? g_ptr_array_ref (gaps) : g_ptr_array_new_with_free_func (g_free),
    .banks = { g_byte_array_new_take (g_malloc0 (RESERVED_WORDS * 2), RESERVED_WORDS * 2),
               g_byte_array_new (), g_byte_array_new (), g_byte_array_new () },
  };

  if (!tb_gen2_find_for_reading (job, tag, error) ||
      !read_password (&reading, TB_AREA_ACCESS, error) ||
      !read_password (&reading, TB_AREA_KILL, error))
    return NULL;
  for (TbBank bank = TB_BANK_EPC; bank < TB_N_BANKS; bank++)
    if (!read_bank (&reading, bank, error))
      return NULL;
  if (!tb_gen2_check_same (job, tag, error))
    return NULL;

  TbCardImage *image = assemble (&reading);

  if (tb_stand_ins_forget (job, image))
    g_ptr_array_add (reading.gaps, g_strdup (tb_stand_ins_reason ()));
  return image;
}
