/* NTAG and Ultralight. A password enters the image once it has worked. */
#include "jobs/hf/tb-hf-ntag.h"

#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-field.h"

#define PAGES_A_READ 4
#define AUTH0 3 /* its place in CFG0 */
#define NTAG203_PAGES 42
#define ULTRALIGHT_C_PAGES 48
#define ULTRALIGHT_C_LAST_READABLE 43

static const guint8 factory_password[TB_PASSWORD_SIZE] = { 0xFF, 0xFF, 0xFF, 0xFF };

/* NULL where `image` (nullable) does not know it. */
static const guint8 *
password_of (const TbCardImage *image)
{
  guint page = image != NULL ? tb_ntag_layout (image).password : 0;

  return page > 0 && tb_card_image_is_block_known (image, page) ? tb_card_image_block (image, page)
                                                                : NULL;
}

static gboolean
fail_password (const TbHfField *field, GError **error)
{
  return tb_fail (error, TB_ERROR_AUTH, "%s",
                  field->ntag.n_refused > 0
                      ? _ ("The card refused the password; check it before trying again, since "
                           "the card may count wrong ones.")
                      : _ ("This needs the card’s password; give it, and try again."));
}

/* Gives the selected card a password. After a lost reply it is given again only if the card is
 * still selected, which it would not be had it refused. */
static gboolean
offer (TbHfField *field, const guint8 *password, gboolean *accepted, GError **error)
{
  const TbArg *args = TB_ARGS (TB_BYTES ("password", password, TB_PASSWORD_SIZE));
  TbNtagLayout layout = tb_ntag_layout (field->image);
  guint8 pages[2 * TB_NTAG_PAGE_SIZE] = { 0 };
  g_autoptr (GError) fault = NULL;
  g_autoptr (TbMessage) reply = tb_hf_exchange (field, "ntag-authenticate", args, &fault);

  if (tb_error_is (fault, TB_ERROR_TIMEOUT) || tb_error_is (fault, TB_ERROR_CHECKSUM)) {
    g_clear_error (&fault);
    reply = tb_hf_exchange (field, "ntag-version", NULL, &fault);
    if (reply != NULL && reply->status == 0) {
      tb_message_free (reply);
      reply = tb_hf_exchange (field, "ntag-authenticate", args, &fault);
    }
  }
  if (reply == NULL) {
    g_propagate_error (error, g_steal_pointer (&fault));
    return FALSE;
  }
  *accepted = reply->status == 0;
  if (*accepted) {
    memcpy (pages, password, TB_PASSWORD_SIZE);
    memcpy (pages + TB_NTAG_PAGE_SIZE, tb_message_bytes (reply, "pack", NULL), 2);
    tb_card_image_set (field->image, layout.password, 0, pages, sizeof pages);
  }
  return TRUE;
}

static void
forget_password (TbHfField *field)
{
  tb_card_image_forget (field->image, tb_ntag_layout (field->image).password, 0, TB_PASSWORD_SIZE);
}

static gboolean
select_card (TbHfField *field, GError **error)
{
  const guint8 *password = password_of (field->image);
  gboolean accepted = TRUE;

  if (!tb_hf_type_a_select (field, error) ||
      (password != NULL && !offer (field, password, &accepted, error)))
    return FALSE;
  if (accepted)
    return TRUE;
  forget_password (field);
  return tb_hf_type_a_select (field, error) &&
         tb_fail (error, TB_ERROR_AUTH,
                  _ ("The password that worked before is now refused; read the card again."));
}

/* Tries `password` (nullable), unless one has worked already, or this one has been refused. */
static gboolean
try_password (TbHfField *field, const guint8 *password, GError **error)
{
  gboolean accepted = FALSE;

  if (password == NULL || password_of (field->image) != NULL)
    return TRUE;
  guint32 number = tb_get_be (password, TB_PASSWORD_SIZE);

  for (guint i = 0; i < field->ntag.n_refused; i++)
    if (field->ntag.refused[i] == number)
      return TRUE;
  if (!tb_hf_ready (field, error) || !offer (field, password, &accepted, error))
    return FALSE;
  if (!accepted)
    field->ntag.refused[field->ntag.n_refused++] = number;
  return tb_hf_ready (field, error);
}

static gboolean
counts_no_tries (const TbHfField *field)
{
  TbNtagGuard guard = tb_ntag_guard (field->image);

  if (!guard.known && field->card != NULL)
    guard = tb_ntag_guard (field->card);
  return guard.known && guard.limit == 0;
}

/* A card that may count wrong passwords gets only one. With `guess`, one that does not also gets
 * the password that is about to be written, and the factory's. */
static gboolean
log_in (TbHfField *field, gboolean guess, GError **error)
{
  const guint8 *passwords[G_N_ELEMENTS (field->ntag.refused)] = {
    password_of (field->card),
    field->keys->has_password ? field->keys->password : NULL,
    guess ? factory_password : NULL,
    guess ? password_of (field->wanted) : NULL,
  };
  gboolean harmless = counts_no_tries (field);

  if (tb_ntag_layout (field->image).password == 0)
    return TRUE;
  for (gsize i = 0; i < (harmless ? G_N_ELEMENTS (passwords) : 2); i++)
    if ((harmless || field->ntag.n_refused == 0) && !try_password (field, passwords[i], error))
      return FALSE;
  return TRUE;
}

/* Reads from `page`, and keeps the pages below `end`: a read wraps round before a guarded page. */
static gboolean
read_pages (TbHfField *field, guint page, guint end, gboolean *given, GError **error)
{
  g_autoptr (TbMessage) reply =
      tb_hf_fetch (field, "ntag-read", TB_ARGS (TB_NUM ("page", page)), error);

  if (reply == NULL)
    return FALSE;
  *given = reply->status == 0;
  if (*given && page < end)
    tb_card_image_set (field->image, page, 0, tb_message_bytes (reply, "data", NULL),
                       (gsize) MIN (PAGES_A_READ, end - page) * TB_NTAG_PAGE_SIZE);
  return TRUE;
}

/* Lowers `end` to the first page that cannot be read, and reads the page before that. */
static gboolean
find_readable_end (TbHfField *field, guint *end, GError **error)
{
  gboolean given = FALSE;

  if (!read_pages (field, *end - 1, *end, &given, error) ||
      (!given && !log_in (field, FALSE, error)) ||
      (!given && password_of (field->image) != NULL &&
       !read_pages (field, *end - 1, *end, &given, error)))
    return FALSE;
  if (given)
    return TRUE;
  (*end)--;
  for (guint low = 0; low < *end;) {
    guint middle = (low + *end) / 2;

    if (!read_pages (field, middle, middle + 1, &given, error))
      return FALSE;
    if (given)
      low = middle + 1;
    else
      *end = middle;
  }
  return TRUE;
}

static void
set_unreadable (TbHfField *field, guint page)
{
  if (tb_ntag_layout (field->image).password == 0 || password_of (field->image) != NULL)
    tb_hf_set_refused (field, page);
  else
    fail_password (field, &field->faults[page]);
}

/* The password's page is "read" by trying a password, where a wrong one would do no harm. */
static gboolean
read_password (TbHfField *field, GError **error)
{
  gboolean guarded = tb_ntag_guard (field->image).first_page < field->image->n_blocks;
  gboolean writing = field->wanted != NULL;

  if (field->plan != NULL || !counts_no_tries (field) || !(guarded || writing))
    return TRUE;
  if (!log_in (field, writing && !guarded, error))
    return FALSE;
  if (!writing && password_of (field->image) == NULL && field->ntag.n_refused > 0)
    tb_job_note (field->job, "%s", _ ("The card refused the password, but reading needs none."));
  return TRUE;
}

static gboolean
read_flagged (TbHfField *field, const guint8 *flags, GError **error)
{
  guint password_page = tb_ntag_layout (field->image).password, top = field->image->n_blocks;

  while (top > 0 && (!flags[top - 1] || tb_memory_is_hidden (field->image, top - 1, 0)))
    top--;
  guint end = top;

  if (top > 0 && !find_readable_end (field, &end, error))
    return FALSE;
  for (guint page = 0; page < top; page++) {
    gboolean given = FALSE;

    if (!flags[page] || page + 1 == end)
      continue;
    tb_hf_report_reading (field, page);
    if (page < end && !read_pages (field, page, end, &given, error))
      return FALSE;
    if (given)
      page = MIN (page + PAGES_A_READ, end) - 1;
    else
      set_unreadable (field, page);
  }
  return password_page == 0 || !flags[password_page] || end < top || read_password (field, error);
}

static void
add_context (const TbCardImage *image, guint8 *flags)
{
  TbNtagLayout layout = tb_ntag_layout (image);

  flags[TB_NTAG_LOCK_PAGE] = TRUE;
  if (layout.dynamic_lock > 0)
    flags[layout.dynamic_lock] = TRUE;
  if (layout.cfg0 > 0) {
    flags[layout.cfg0] = flags[layout.cfg1] = TRUE;
    flags[layout.password] |= flags[layout.pack];
  }
}

static gboolean
will_set_password (const TbWritePlan *plan)
{
  for (guint i = 0; i < plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (plan, i);

    if (step->state == TB_STEP_PENDING && step->index == tb_ntag_layout (plan->card).password)
      return TRUE;
  }
  return FALSE;
}

/* No page is put behind a password that has not been proved, and only one shows the PACK. */
static gboolean
check_step (TbHfField *field, const TbWriteStep *step, GError **error)
{
  TbNtagLayout layout = tb_ntag_layout (field->image);
  TbNtagGuard guard = tb_ntag_guard (field->image);
  guint page = step->index;

  if (layout.password == 0)
    return TRUE;
  gboolean guarded = guard.known ? page >= guard.first_page : page >= layout.cfg0;
  gboolean will_guard = (page == layout.cfg0 || page == layout.cfg1) &&
                        tb_ntag_guard (field->plan->card).first_page < field->image->n_blocks;

  if (!guarded && (!(will_guard || page == layout.pack) || will_set_password (field->plan)))
    return TRUE;
  if (!log_in (field, !guarded, error) ||
      (counts_no_tries (field) && !try_password (field, password_of (field->wanted), error)))
    return FALSE;
  if (password_of (field->image) == NULL && !field->keys->has_password &&
      password_of (field->card) == NULL)
    return tb_fail (error, TB_ERROR_AUTH,
                    _ ("This needs the card’s password; give it, and try again."));
  return password_of (field->image) != NULL || fail_password (field, error);
}

static TbMessage *
send_step (TbHfField *field, const TbWriteStep *step, GError **error)
{
  guint8 bytes[TB_NTAG_PAGE_SIZE];

  memcpy (bytes, step->bytes, sizeof bytes);
  if (step->index == tb_ntag_layout (field->image).dynamic_lock)
    bytes[3] = 0; /* reserved, whatever it reads as */
  return tb_hf_exchange (
      field, "ntag-write",
      TB_ARGS (TB_NUM ("page", step->index), TB_BYTES ("data", bytes, sizeof bytes)), error);
}

/* Where the new password is refused, the old one is given again, which clears the card's count. */
static gboolean
prove_password (TbHfField *field, const guint8 *password, GError **error)
{
  g_autoptr (TbCardImage) old = tb_card_image_copy (field->image);
  gboolean accepted = FALSE;

  forget_password (field);
  if (!tb_hf_ready (field, error) || !offer (field, password, &accepted, error))
    return FALSE;
  if (!accepted && password_of (old) != NULL)
    tb_card_image_set_block (field->image, tb_ntag_layout (old).password, password_of (old));
  return tb_hf_ready (field, error);
}

static gboolean
look (TbHfField *field, const TbWriteStep *step, GError **error)
{
  if (!tb_memory_is_hidden (field->image, step->index, 0))
    return tb_hf_read_again (field, step->index, 1, error);
  field->selected = FALSE;
  if (step->index == tb_ntag_layout (field->image).password)
    return prove_password (field, step->bytes, error);
  return tb_hf_ready (field, error);
}

static gboolean
read_signature (TbHfField *field, GError **error)
{
  TbCardImage *image = field->image;

  if (!image->has_version)
    return TRUE;
  g_autoptr (TbMessage) reply = tb_hf_fetch (field, "ntag-signature", NULL, error);

  image->has_signature = reply != NULL && reply->status == 0;
  if (image->has_signature)
    memcpy (image->signature, tb_message_bytes (reply, "signature", NULL), sizeof image->signature);
  return reply != NULL;
}

const TbHfDriver tb_hf_ntag_driver = {
  .select = select_card,
  .read = read_flagged,
  .send = send_step,
  .context = add_context,
  .check = check_step,
  .look = look,
  .describe = read_signature,
};

/* The chips that give no version differ in how far they can be read. */
static gboolean
measure (TbHfField *field, TbCardType *type, guint *n_pages, GError **error)
{
  gboolean long_enough = FALSE, longer = FALSE;

  if (!read_pages (field, NTAG203_PAGES - 1, 0, &long_enough, error) ||
      (long_enough && !read_pages (field, ULTRALIGHT_C_LAST_READABLE, 0, &longer, error)))
    return FALSE;
  *type = long_enough && !longer ? TB_CARD_NTAG203 : TB_CARD_ULTRALIGHT;
  *n_pages = longer ? ULTRALIGHT_C_PAGES : 0;
  return TRUE;
}

gboolean
tb_hf_ntag_identify (TbHfField *field, GError **error)
{
  g_autoptr (TbMessage) reply = tb_hf_fetch (field, "ntag-version", NULL, error);
  TbCardType type = TB_CARD_ULTRALIGHT;
  guint n_pages = 0;

  if (reply == NULL)
    return FALSE;
  const guint8 *version = tb_message_bytes (reply, "version", NULL);

  /* Of an unknown chip, only the pages that every one has are safe to touch. */
  if (version != NULL)
    tb_ntag_identify (version, &type, &n_pages);
  else if (!measure (field, &type, &n_pages, error))
    return FALSE;
  g_autoptr (TbCardImage) found = field->image;
  TbCardImage *image = field->image = tb_card_image_new (type, n_pages);

  tb_card_image_set_uid (image, found->uid, found->uid_size);
  image->has_atqa = TRUE;
  image->atqa = found->atqa;
  image->sak = found->sak;
  image->has_version = version != NULL;
  if (version != NULL)
    memcpy (image->version, version, sizeof image->version);
  return TRUE;
}

static gboolean
read_settings (TbHfField *field, GError **error)
{
  g_autofree guint8 *flags = g_malloc (field->image->n_blocks);

  for (guint page = 0; page < field->image->n_blocks; page++)
    flags[page] = !tb_memory_is_user (field->image, page);
  return tb_hf_read_flagged (field, flags, error);
}

TbCardImage *
tb_ntag_read_info (TbJob *job, const TbKeys *keys, GError **error)
{
  g_autoptr (TbHfField) field = tb_hf_field_open (job, TB_FAMILY_NTAG, keys, NULL, error);

  if (field == NULL || !read_signature (field, error) || !read_settings (field, error))
    return NULL;
  return tb_hf_snapshot (field);
}

static TbHfField *
open_with_password (TbJob *job, const TbKeys *keys, const TbCardImage *card, GError **error)
{
  g_autoptr (TbHfField) field = tb_hf_field_open (job, TB_FAMILY_NTAG, keys, card, error);

  if (field == NULL || tb_ntag_layout (field->image).password > 0)
    return g_steal_pointer (&field);
  tb_fail (error, TB_ERROR_UNSUPPORTED, _ ("This chip has no password."));
  return NULL;
}

gboolean
tb_ntag_authenticate (TbJob *job, const TbCardImage *card, const guint8 password[4], guint8 pack[2],
                      GError **error)
{
  g_autoptr (TbHfField) field = open_with_password (job, NULL, card, error);

  if (field == NULL || !try_password (field, password, error))
    return FALSE;
  if (password_of (field->image) == NULL)
    return fail_password (field, error);
  memcpy (pack, tb_card_image_block (field->image, tb_ntag_layout (field->image).pack), 2);
  return TRUE;
}

static gboolean
change_guard (TbHfField *field, const guint8 *password, guint8 first_page, gboolean guard_reads,
              TbHfWriting **writing, GError **error)
{
  g_autoptr (TbCardImage) changes = tb_hf_blank (field->image);
  TbNtagLayout layout = tb_ntag_layout (changes);

  if (!tb_hf_read_again (field, layout.cfg0, 2, error))
    return FALSE;
  guint8 access = tb_card_image_block (field->image, layout.cfg1)[0] & ~TB_NTAG_PROT;

  access |= guard_reads ? TB_NTAG_PROT : 0;
  tb_card_image_set (changes, layout.cfg0, AUTH0, &first_page, 1);
  tb_card_image_set (changes, layout.cfg1, 0, &access, 1);
  tb_card_image_set_block (changes, layout.password, password);
  return tb_hf_change (field, changes, TB_WRITE_ZEROS_MEANT, writing, error);
}

gboolean
tb_ntag_set_password (TbJob *job, const TbKeys *keys, const TbCardImage *card,
                      const guint8 password[4], guint first_page, gboolean guard_reads,
                      TbHfWriting **writing, GError **error)
{
  g_autoptr (TbHfField) field = open_with_password (job, keys, card, error);

  return field != NULL && tb_memory_index_of (field->image, first_page, &first_page, error) &&
         change_guard (field, password, first_page, guard_reads, writing, error);
}

gboolean
tb_ntag_remove_password (TbJob *job, const TbKeys *keys, const TbCardImage *card,
                         TbHfWriting **writing, GError **error)
{
  g_autoptr (TbHfField) field = open_with_password (job, keys, card, error);

  return field != NULL &&
         change_guard (field, factory_password, TB_NTAG_UNGUARDED, FALSE, writing, error);
}
