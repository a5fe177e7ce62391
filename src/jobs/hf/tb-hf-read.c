/* Reading any memory card, and keeping account of what it refused. */
#include "card/hf/tb-lines.h"
#include "core/tb-i18n.h"
#include "jobs/hf/tb-hf-field.h"
#include "jobs/tb-stand-ins.h"

gboolean
tb_hf_set_refused (TbHfField *field, guint index)
{
  g_clear_error (&field->faults[index]);
  tb_fail (&field->faults[index], TB_ERROR_REFUSED,
           _ ("The card refuses to give it; it may be guarded or damaged."));
  return TRUE;
}

void
tb_hf_prefix_block (const TbHfField *field, guint index, GError **error)
{
  if (error == NULL || *error == NULL || tb_error_is_cancelled (*error))
    return;
  g_autofree char *name = tb_memory_block_name (field->image, index);
  g_autofree char *cause = (*error)->message;

  (*error)->message = g_strdup_printf (_ ("%s: %s"), name, cause);
}

gboolean
tb_hf_check_fault (const TbHfField *field, guint index, GError **error)
{
  if (field->faults[index] == NULL)
    return TRUE;
  g_propagate_error (error, g_error_copy (field->faults[index]));
  return FALSE;
}

/* While a plan is carried out, progress counts its steps. */
void
tb_hf_report_reading (TbHfField *field, guint index)
{
  if (field->plan == NULL)
    tb_job_progress (field->job, index, field->image->n_blocks, _ ("Reading the card"));
}

gboolean
tb_hf_read_flagged (TbHfField *field, const guint8 *flags, GError **error)
{
  for (guint index = 0; index < field->image->n_blocks; index++) {
    if (flags[index]) {
      g_clear_error (&field->faults[index]);
      field->renewed[index] = TRUE;
    }
  }
  /* A refusal means nothing unless the card is still there after it. */
  return field->driver->read (field, flags, error) && tb_hf_ready (field, error);
}

static gboolean
read_range (TbHfField *field, guint first, guint count, GError **error)
{
  g_autofree guint8 *flags = g_malloc0 (field->image->n_blocks);

  memset (flags + first, 1, count);
  return tb_hf_read_flagged (field, flags, error);
}

gboolean
tb_hf_read_again (TbHfField *field, guint first, guint count, GError **error)
{
  if (!read_range (field, first, count, error))
    return FALSE;
  for (guint index = first; index < first + count; index++) {
    if (!tb_hf_check_fault (field, index, error)) {
      tb_hf_prefix_block (field, index, error);
      return FALSE;
    }
  }
  return TRUE;
}

TbCardImage *
tb_hf_snapshot (const TbHfField *field)
{
  TbCardImage *image = tb_card_image_copy (field->image);
  const TbCardImage *card = field->card;

  for (guint index = 0; card != NULL && index < image->n_blocks; index++) {
    const guint8 *fresh = tb_card_image_block_known (field->image, index);

    /* A key that was asked for, and no longer works, is not kept. */
    if (field->renewed[index] && memchr (fresh, 1, image->block_size) != NULL)
      continue;
    for (guint offset = 0; offset < image->block_size; offset++)
      if (!fresh[offset] && tb_card_image_block_known (card, index)[offset])
        tb_card_image_set (image, index, offset, tb_card_image_block (card, index) + offset, 1);
  }
  tb_stand_ins_forget (field->job, image);
  return image;
}

TbHfReading *
tb_hf_read (TbJob *job, TbCardFamily family, const TbKeys *keys, const TbCardImage *earlier,
            GError **error)
{
  g_autoptr (TbHfField) field = tb_hf_field_open (job, family, keys, earlier, error);

  if (field == NULL)
    return NULL;
  guint n_blocks = field->image->n_blocks;
  g_autofree guint8 *flags = g_malloc (n_blocks);

  for (guint index = 0; index < n_blocks; index++)
    flags[index] = earlier == NULL || tb_memory_is_gap (earlier, index);
  if ((field->driver->describe != NULL && !field->driver->describe (field, error)) ||
      !tb_hf_read_flagged (field, flags, error))
    return NULL;
  TbHfReading *reading = g_new0 (TbHfReading, 1);

  reading->image = tb_hf_snapshot (field);
  reading->reasons = g_new0 (char *, n_blocks);
  reading->n_reasons = n_blocks;
  for (guint index = 0; index < n_blocks; index++) {
    if (!tb_memory_is_gap (reading->image, index))
      continue;
    if (field->faults[index] != NULL)
      reading->reasons[index] = g_strdup (field->faults[index]->message);
    else if (!tb_memory_is_gap (field->image, index))
      reading->reasons[index] = g_strdup (tb_stand_ins_reason ());
  }
  tb_hf_report_reading (field, n_blocks);
  return reading;
}

void
tb_hf_reading_free (TbHfReading *reading)
{
  if (reading == NULL)
    return;
  /* The image may have been taken, so the reasons keep their own count. */
  for (guint index = 0; index < reading->n_reasons; index++)
    g_free (reading->reasons[index]);
  g_free (reading->reasons);
  g_clear_pointer (&reading->image, tb_card_image_free);
  g_free (reading);
}

char *
tb_hf_reading_gaps (const TbHfReading *reading)
{
  GString *lines = g_string_new (NULL);

  for (guint first = 0, last = 0; first < reading->n_reasons; first = ++last) {
    const char *reason = reading->reasons[first];

    while (last + 1 < reading->n_reasons && g_strcmp0 (reading->reasons[last + 1], reason) == 0)
      last++;
    if (reason != NULL) {
      g_autofree char *name = tb_memory_range_name (reading->image, first, last);

      tb_lines_add (lines, _ ("%s: %s"), name, reason);
    }
  }
  return tb_lines_finish (lines);
}

TbCardImage *
tb_hf_read_blocks (TbJob *job, TbCardFamily family, const TbKeys *keys, const TbCardImage *card,
                   guint number, guint count, GError **error)
{
  g_autoptr (TbHfField) field = tb_hf_field_open (job, family, keys, card, error);
  guint first = 0, last = 0;

  g_return_val_if_fail (count > 0, NULL);
  if (field == NULL || !tb_memory_index_of (field->image, number, &first, error) ||
      !tb_memory_index_of (field->image, number + count - 1, &last, error))
    return NULL;
  if (last - first + 1 != count) {
    tb_fail (error, TB_ERROR_INVALID, _ ("That runs past the end of the card; read fewer blocks."));
    return NULL;
  }
  return tb_hf_read_again (field, first, count, error) ? tb_hf_snapshot (field) : NULL;
}
