#include "session/tb-mailbox.h"

#include "session/tb-ticker.h"

typedef struct {
  GFunc func;
  gpointer item, data;
  GDestroyNotify free_item;
} Letter;

struct _TbMailbox {
  GObject parent_instance;
  GAsyncQueue *letters;
  TbTicker *ticker;
};

G_DEFINE_FINAL_TYPE (TbMailbox, tb_mailbox, G_TYPE_OBJECT)

void
tb_mailbox_post (TbMailbox *mailbox, GFunc func, gpointer item, GDestroyNotify free_item,
                 gpointer data)
{
  Letter letter = { func, item, data, free_item };

  g_async_queue_push (mailbox->letters, g_memdup2 (&letter, sizeof letter));
  tb_ticker_ask (mailbox->ticker);
}

void
tb_mailbox_deliver (TbMailbox *mailbox)
{
  for (int left = g_async_queue_length (mailbox->letters); left > 0; left--) {
    g_autofree Letter *letter = g_async_queue_try_pop (mailbox->letters);

    if (letter == NULL)
      return;
    letter->func (letter->item, letter->data);
    if (letter->free_item != NULL)
      letter->free_item (letter->item);
  }
}

static void
on_tick (GObject *object)
{
  tb_mailbox_deliver (TB_MAILBOX (object));
}

static void
tb_mailbox_finalize (GObject *object)
{
  TbMailbox *mailbox = TB_MAILBOX (object);

  tb_ticker_free (mailbox->ticker);
  g_async_queue_unref (mailbox->letters);
  G_OBJECT_CLASS (tb_mailbox_parent_class)->finalize (object);
}

static void
tb_mailbox_class_init (TbMailboxClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tb_mailbox_finalize;
}

static void
tb_mailbox_init (TbMailbox *mailbox)
{
  mailbox->letters = g_async_queue_new ();
  mailbox->ticker = tb_ticker_new (G_OBJECT (mailbox), on_tick, 0);
}

TbMailbox *
tb_mailbox_new (void)
{
  return g_object_new (TB_TYPE_MAILBOX, NULL);
}
