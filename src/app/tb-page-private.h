/* What the tabs' container needs of a tab, and what the two halves of TbPage need of each other. */
#pragma once

#include "app/tb-tabs.h"

/* Between these two, the tab belongs to a window. Detaching cancels all but its writes to disk. */
void tb_page_attach (TbPage *page, TbTabs *tabs);
void tb_page_detach (TbPage *page);
/* NULL while it is detached. */
TbTabs *tb_page_get_tabs (TbPage *page);
/* NULL unless it is connected. */
TbSession *tb_page_get_session (TbPage *page);

gboolean tb_page_class_serves (const TbPageClass *class, const TbProtocol *protocol);
void tb_page_set_connected (TbPage *page, gboolean connected);
void tb_page_set_busy (TbPage *page, gboolean busy);
/* What it last asked tb_page_set_polling() for. */
TbPollFunc tb_page_get_polling (TbPage *page, guint *interval_ms);

/* Tasks that have not finished. */
guint tb_tasks_count (void);
/* The tab whose hands-free job holds the reader, or NULL. */
TbPage *tb_tasks_find_hands_free (void);
gboolean tb_tasks_any_writing (void);
void tb_tasks_abandon (TbPage *page);
