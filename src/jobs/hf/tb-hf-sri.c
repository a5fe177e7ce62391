/* SRI512. A card is known only by a random chip ID until it is selected, so finding one by its UID
 * means going through those in the field. */
#include "jobs/hf/tb-hf-sri.h"

#include "core/tb-bytes.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-field.h"

#define N_SLOTS 16
#define ROUNDS_MAX 32

typedef struct {
  TbJob *job;
  const guint8 *wanted; /* nullable: the UID at which to stop, leaving that card selected */
  gboolean found;
  GArray *cards;     /* of TbSighting */
  gboolean repeated; /* the card last visited had been silenced before */
} Census;

static gboolean
send_plain (TbJob *job, const char *command, GError **error)
{
  g_autoptr (TbMessage) reply = tb_job_exchange (job, command, NULL, error);

  return reply != NULL;
}

/* Selects the card that gave `answer`, notes its UID, and silences it. */
static gboolean
visit (Census *census, const TbMessage *answer, GError **error)
{
  g_autoptr (TbMessage) selected =
      tb_job_exchange (census->job, "sri-select",
                       TB_ARGS (TB_NUM ("chip-id", tb_message_number (answer, "chip-id"))), error);
  g_autoptr (TbMessage) reply =
      selected != NULL ? tb_job_exchange (census->job, "sri-uid", NULL, error) : NULL;
  guint8 uid[TB_SRI_UID_SIZE];

  if (reply == NULL)
    return FALSE;
  if (reply->status != 0) /* two cards drew the same chip ID, and must draw again */
    return send_plain (census->job, "sri-reset", error);
  tb_copy_reversed (uid, tb_message_bytes (reply, "uid", NULL), sizeof uid);
  TbSighting card = tb_sighting_make (TB_CARD_SRI512, uid, sizeof uid);
  gboolean listed = FALSE;

  card.time = g_get_real_time ();
  for (guint i = 0; i < census->cards->len; i++)
    listed |= tb_sighting_same (&g_array_index (census->cards, TbSighting, i), &card);
  census->repeated = listed;
  if (!listed)
    g_array_append_val (census->cards, card);
  census->found = census->wanted != NULL && memcmp (census->wanted, uid, sizeof uid) == 0;
  return census->found || send_plain (census->job, "sri-completion", error);
}

static gboolean
visit_slots (Census *census, GError **error)
{
  for (guint slot = 0; slot < N_SLOTS && !census->found; slot++) {
    g_autoptr (TbMessage) reply =
        slot == 0
            ? tb_job_exchange (census->job, "sri-slot-0", NULL, error)
            : tb_job_exchange (census->job, "sri-slot", TB_ARGS (TB_NUM ("slot", slot)), error);

    if (reply == NULL || (reply->status == 0 && !visit (census, reply, error)))
      return FALSE;
  }
  return TRUE;
}

/* The cards that were seen, the wanted one last; all but that one are left silent. */
static GArray *
take_census (TbJob *job, const guint8 *wanted, GError **error)
{
  g_autoptr (GArray) cards = g_array_new (FALSE, FALSE, sizeof (TbSighting));
  Census census = { .job = job, .wanted = wanted, .cards = cards };

  if (!tb_hf_power_cycle (job, error))
    return NULL;
  for (guint round = 0; round < ROUNDS_MAX; round++) {
    g_autoptr (TbMessage) reply = tb_job_exchange (job, "sri-initiate", NULL, error);

    census.repeated = FALSE;
    if (reply == NULL || (reply->status == 0 && !visit (&census, reply, error)) ||
        (reply->status == TB_HF_COLLISION && !visit_slots (&census, error)))
      return NULL;
    /* A card that will not be silenced, and collides with none, is the last. */
    if (census.found || (reply->status == 0 ? census.repeated : reply->status != TB_HF_COLLISION))
      return g_steal_pointer (&cards);
  }
  tb_fail (error, TB_ERROR_MANY_CARDS, _ ("The cards keep colliding; take some off the reader."));
  return NULL;
}

/* Sets `found` where the card with `uid` is there, and then leaves it selected. */
static gboolean
pick (TbJob *job, const guint8 *uid, gboolean *found, GError **error)
{
  g_autoptr (GArray) cards = take_census (job, uid, error);

  if (cards == NULL)
    return FALSE;
  *found = cards->len > 0 &&
           memcmp (g_array_index (cards, TbSighting, cards->len - 1).id, uid, TB_SRI_UID_SIZE) == 0;
  return *found || tb_hf_power_cycle (job, error);
}

GArray *
tb_sri_list (TbJob *job, GError **error)
{
  g_autoptr (GArray) cards = tb_hf_begin (job, error) ? take_census (job, NULL, error) : NULL;

  return cards != NULL && tb_hf_power_cycle (job, error) ? g_steal_pointer (&cards) : NULL;
}

TbCardImage *
tb_hf_sri_find (TbJob *job, GError **error)
{
  g_autoptr (GArray) cards = tb_sri_list (job, error);
  gboolean found = FALSE;

  if (cards == NULL)
    return NULL;
  if (cards->len > 1) {
    tb_fail (error, TB_ERROR_MANY_CARDS,
             _ ("Several SRI512 cards answer; choose one, or leave one on the reader."));
    return NULL;
  }
  const guint8 *uid = cards->len > 0 ? g_array_index (cards, TbSighting, 0).id : NULL;

  if (uid != NULL && !pick (job, uid, &found, error))
    return NULL;
  if (!found) {
    tb_hf_fail_no_card (error);
    return NULL;
  }
  return tb_sri_image_new (uid);
}

static gboolean
select_card (TbHfField *field, GError **error)
{
  gboolean found = FALSE;

  return pick (field->job, field->image->uid, &found, error) &&
         (found || tb_hf_fail_gone (field, error));
}

static gboolean
read_flagged (TbHfField *field, const guint8 *flags, GError **error)
{
  for (guint index = 0; index < field->image->n_blocks; index++) {
    if (!flags[index])
      continue;
    tb_hf_report_reading (field, index);
    g_autoptr (TbMessage) reply = tb_hf_fetch (
        field, "sri-read",
        TB_ARGS (TB_NUM ("block", tb_card_image_block_number (field->image, index))), error);

    if (reply == NULL)
      return FALSE;
    if (reply->status == 0)
      tb_card_image_set_block (field->image, index, tb_message_bytes (reply, "data", NULL));
    else
      tb_hf_set_refused (field, index);
  }
  return TRUE;
}

static void
add_context (const TbCardImage *image, guint8 *flags)
{
  flags[TB_SRI_RELOAD_BLOCK] = flags[image->n_blocks - 1] = TRUE;
}

static TbMessage *
send_step (TbHfField *field, const TbWriteStep *step, GError **error)
{
  return tb_hf_exchange (
      field, "sri-write",
      TB_ARGS (TB_NUM ("block", tb_card_image_block_number (field->image, step->index)),
               TB_BYTES ("data", step->bytes, field->image->block_size)),
      error);
}

const TbHfDriver tb_hf_sri_driver = {
  .select = select_card,
  .read = read_flagged,
  .send = send_step,
  .context = add_context,
};

gboolean
tb_resident_id_read (TbJob *job, TbSighting *sighting, GError **error)
{
  g_autoptr (TbMessage) reply =
      tb_hf_begin (job, error) ? tb_job_call (job, "resident-id", NULL, error) : NULL;

  if (reply == NULL || !tb_message_sighting (reply, sighting, error))
    return FALSE;
  sighting->time = g_get_real_time ();
  return TRUE;
}
