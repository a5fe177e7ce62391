/* What an NTAG is: its version, signature, locks, capabilities and configuration. */
#include "app/hf/tb-card-tool.h"
#include "card/dump/tb-signature.h"
#include "card/hf/tb-lines.h"
#include "jobs/hf/tb-hf-ntag.h"

typedef struct {
  TbCardTool parent_instance;
  GtkLabel *verdict, *facts;
} TbChipTool;

TB_DEFINE_CARD_TOOL (TbChipTool, tb_chip_tool)

static void
add_page (GString *lines, const TbCardImage *image, guint page)
{
  if (page == 0 || !tb_card_image_is_block_known (image, page))
    return;
  g_autofree char *name = tb_memory_block_name (image, page);

  tb_lines_add (lines, "\n%s", name);
  tb_lines_take (lines, tb_memory_explain (image, page));
}

static char *
facts_of (const TbCardImage *image)
{
  TbNtagLayout layout = tb_ntag_layout (image);
  const guint pages[] = { TB_NTAG_LOCK_PAGE, TB_NTAG_CC_PAGE, layout.dynamic_lock, layout.cfg0,
                          layout.cfg1 };
  GString *lines = g_string_new (NULL);

  tb_lines_take (lines, image->has_version ? tb_ntag_version_explain (image->version)
                                           : g_strdup (_ ("The chip’s version is not known.")));
  if (image->has_signature) {
    g_autofree char *hex = tb_hex_spaced (image->signature, sizeof image->signature);

    tb_lines_add (lines, _ ("%s: %s"), _ ("Signature"), hex);
  }
  for (guint i = 0; i < G_N_ELEMENTS (pages); i++)
    add_page (lines, image, pages[i]);
  return tb_lines_finish (lines);
}

static void
refresh (TbCardTool *tool, TbCardPage *page)
{
  TbChipTool *self = (TbChipTool *) tool;
  const TbCardImage *image = tb_memory_map_get_original (tb_card_page_get_map (page));
  gboolean is_signed = image != NULL && image->has_signature;
  const char *signer = is_signed ? tb_signature_verify_image (image) : NULL;
  g_autofree char *verdict = is_signed ? tb_signature_describe (signer) : NULL;
  g_autofree char *facts = image != NULL ? facts_of (image) : NULL;

  tb_label_show_toned (self->verdict, signer != NULL ? TB_TONE_GOOD : TB_TONE_WARNING, verdict);
  tb_label_show (self->facts, facts);
  tb_card_tool_enable (self, tb_card_page_can_act (page), "tool.identify", NULL);
}

static gboolean
identify (TbJob *job, TbCardWork *work, GError **error)
{
  const TbCardImage *shown = work->card;

  work->image = tb_ntag_read_info (job, work->keys, error);
  if (work->image == NULL)
    return FALSE;
  /* The pages that were not read this time stay in the map. */
  if (tb_card_is_same (shown, work->image))
    for (guint at = 0; at < shown->n_blocks * shown->block_size; at++)
      if (shown->known[at] && !work->image->known[at])
        tb_card_image_set (work->image, 0, at, shown->data + at, 1);
  return TRUE;
}

static void
identify_clicked (TbChipTool *self)
{
  tb_card_tool_run (self, (TbCardJob){ .title = _ ("Reading the card…"),
                                       .success = _ ("The chip was identified."),
                                       .run = identify });
}

static void
tb_chip_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("Chip");
  class->refresh = refresh;
  tb_install_action (class, "tool.identify", identify_clicked);
  tb_use_template (class, "chip-tool");
  tb_bind_child (class, TbChipTool, verdict);
  tb_bind_child (class, TbChipTool, facts);
}
