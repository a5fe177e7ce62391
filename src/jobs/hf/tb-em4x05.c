#include "jobs/hf/tb-em4x05.h"

#include "jobs/hf/tb-hf-field.h"

/* A read names no tag, so the serial number is asked for afterwards. */
static gboolean
check_tag (const TbHfField *field, GError **error)
{
  g_autoptr (TbMessage) reply = tb_job_call (field->job, "lf-serial", NULL, error);
  gsize size = 0;
  const guint8 *uid = reply != NULL ? tb_message_bytes (reply, "uid", &size) : NULL;

  return uid != NULL && tb_hf_check_uid (field, uid, size, error);
}

TbCardImage *
tb_em4x05_read_blocks (TbJob *job, const TbCardImage *card, guint first, guint count,
                       GError **error)
{
  g_autoptr (TbCardImage) image = tb_card_image_copy (card);
  TbHfField field = { .job = job, .image = image };
  guint last = 0;

  if (!tb_memory_index_of (image, first + count - 1, &last, error) || !tb_hf_begin (job, error))
    return NULL;
  for (guint block = first; block <= last; block++) {
    g_autoptr (TbMessage) reply =
        tb_job_call (job, "lf-read", TB_ARGS (TB_NUM ("block", block)), error);

    if (reply == NULL) {
      tb_hf_prefix_block (&field, block, error);
      return NULL;
    }
    tb_card_image_set_block (image, block, tb_message_bytes (reply, "data", NULL));
  }
  return check_tag (&field, error) ? g_steal_pointer (&image) : NULL;
}
