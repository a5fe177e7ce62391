/* An SRI512's two down-counters, as numbers. */
#include "app/hf/tb-card-tool.h"
#include "card/hf/tb-lines.h"
#include "card/hf/tb-sri.h"
#include "core/tb-bytes.h"

#define N_COUNTERS 2
#define FIRST_COUNTER (TB_SRI_RELOAD_BLOCK - 1)

typedef struct {
  TbCardTool parent_instance;
  GtkLabel *names[N_COUNTERS], *values[N_COUNTERS], *meaning;
  GtkEntry *amount;
} TbCounterTool;

TB_DEFINE_CARD_TOOL (TbCounterTool, tb_counter_tool)

static const char *const actions[N_COUNTERS] = { "tool.lower-0", "tool.lower-1" };

typedef struct {
  guint block;
  gint64 amount;
} Order;

static gboolean
has_counter (const TbCardImage *image, guint block)
{
  return image != NULL && block < image->n_blocks && tb_sri_area (image, block) == TB_SRI_COUNTER &&
         tb_card_image_is_block_known (image, block);
}

static guint32
value_of (const TbCardImage *image, guint block)
{
  return tb_get_le (tb_card_image_block (image, block), image->block_size);
}

static void
refresh (TbCardTool *tool, TbCardPage *page)
{
  TbCounterTool *self = (TbCounterTool *) tool;
  const TbCardImage *image = tb_memory_map_get_original (tb_card_page_get_map (page));
  GString *lines = g_string_new (NULL);

  for (guint i = 0; i < N_COUNTERS; i++) {
    gboolean there = has_counter (image, FIRST_COUNTER + i);
    g_autofree char *name = g_strdup_printf (_ ("Block %u"), FIRST_COUNTER + i);
    g_autofree char *value =
        there ? g_strdup_printf ("%u", value_of (image, FIRST_COUNTER + i)) : NULL;

    gtk_label_set_text (self->names[i], name);
    gtk_label_set_text (self->values[i], there ? value : "—");
    tb_card_tool_enable (self, there && tb_card_page_can_act (page), actions[i], NULL);
  }
  tb_lines_add (lines, "%s", _ ("A counter only goes down, and zero is final."));
  if (image == NULL)
    tb_lines_add (lines, "%s", _ ("Read the card to see its counters."));
  else if (tb_sri_area (image, 0) == TB_SRI_ONE_TIME)
    tb_lines_take (lines, tb_memory_explain (image, 0));
  g_autofree char *meaning = tb_lines_finish (lines);

  tb_label_show (self->meaning, meaning);
}

/* It counts down from what the card holds now, which the map may not show. */
static gboolean
lower (TbJob *job, TbCardWork *work, GError **error)
{
  const Order *order = work->args;
  TbCardImage *fresh =
      tb_hf_read_blocks (job, work->family, NULL, work->card, order->block, 1, error);

  if (fresh == NULL)
    return FALSE;
  guint32 value = value_of (fresh, order->block);

  tb_card_image_free (work->card);
  work->card = fresh;
  work->image = tb_card_image_copy (fresh);
  if (order->amount > value)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The counter stands at %u, and cannot go below zero."), value);
  work->wanted = tb_card_image_copy (fresh);
  tb_put_le (tb_card_image_block (work->wanted, order->block), fresh->block_size,
             value - order->amount);
  return tb_card_work_write_wanted (job, work, error);
}

static void
lower_clicked (TbCounterTool *self, const char *action)
{
  Order order = { .block = FIRST_COUNTER + g_str_equal (action, actions[1]) };
  g_autoptr (GError) error = NULL;

  if (tb_entry_read_number (self->amount, 1, G_MAXUINT32, _ ("The amount"), &order.amount, &error))
    tb_card_tool_write (self, (TbCardJob){ .run = lower, TB_CARD_ARGS (order) });
  tb_card_tool_complain (self, error);
}

static void
tb_counter_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("Counters");
  class->refresh = refresh;
  for (guint i = 0; i < N_COUNTERS; i++)
    tb_install_action (class, actions[i], lower_clicked);
  tb_use_template (class, "counter-tool");
  tb_bind_children (class, "name", offsetof (TbCounterTool, names), N_COUNTERS);
  tb_bind_children (class, "value", offsetof (TbCounterTool, values), N_COUNTERS);
  tb_bind_child (class, TbCounterTool, meaning);
  tb_bind_child (class, TbCounterTool, amount);
}
