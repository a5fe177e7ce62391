#include "jobs/tb-stand-ins.h"

#include "card/hf/tb-memory.h"
#include "core/tb-i18n.h"

gboolean
tb_stand_ins_forget (TbJob *job, TbCardImage *image)
{
  static const gsize sizes[] = { 6, 4, 2 }; /* a Classic key, a password, a PACK */
  gsize end = (gsize) image->n_blocks * image->block_size;
  gboolean any = FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++) {
    for (gsize at = 0; at + sizes[i] <= end; at += 2) {
      guint index = at / image->block_size, offset = at % image->block_size;

      if (tb_reader_is_stand_in (tb_job_get_reader (job), image->data + at, sizes[i]) &&
          tb_memory_byte_kind (image, index, offset) == TB_BYTE_KEY) {
        tb_card_image_forget (image, index, offset, sizes[i]);
        any = TRUE;
      }
    }
  }
  return any;
}

const char *
tb_stand_ins_reason (void)
{
  return _ ("The capture masks a key or password here; record it again with its secrets kept.");
}
