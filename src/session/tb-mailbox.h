/* Calls that any thread leaves for the main context, which runs them in order. */
#pragma once

#include <glib-object.h>

#define TB_TYPE_MAILBOX (tb_mailbox_get_type ())
G_DECLARE_FINAL_TYPE (TbMailbox, tb_mailbox, TB, MAILBOX, GObject)

TbMailbox *tb_mailbox_new (void);
/* Leaves func (item, data), followed by `free_item` (nullable). */
void tb_mailbox_post (TbMailbox *mailbox, GFunc func, gpointer item, GDestroyNotify free_item,
                      gpointer data);
/* Runs, now, the calls that are waiting. */
void tb_mailbox_deliver (TbMailbox *mailbox);
