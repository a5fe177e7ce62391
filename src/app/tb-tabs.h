/* The row of tabs and the tab that shows. It decides which are on offer, makes each when it is
 * first shown, and passes the connection's news on to them. */
#pragma once

#include "app/tb-connection.h"
#include "app/tb-page.h"

#define TB_TYPE_TABS (tb_tabs_get_type ())
G_DECLARE_FINAL_TYPE (TbTabs, tb_tabs, TB, TABS, GtkBox)

/* Call each once. After stopping, no tab hears of anything. */
void tb_tabs_start (TbTabs *self, TbConnection *connection);
void tb_tabs_stop (TbTabs *self);
TbConnection *tb_tabs_get_connection (TbTabs *self);

/* Offers the tab too, if it was not. NULL where there is none of that name. */
TbPage *tb_tabs_show (TbTabs *self, const char *name);
/* The same; and the tab stays on offer whatever is connected, as one that holds a file does. */
TbPage *tb_tabs_show_and_keep (TbTabs *self, const char *name);
/* Among those on offer: the one at `position`, and the one `step` places from the current one. */
void tb_tabs_show_nth (TbTabs *self, guint position);
void tb_tabs_step (TbTabs *self, int step);

/* Gives the keyboard to the current tab's place in the row. */
void tb_tabs_focus (TbTabs *self);

TbPage *tb_tabs_get_current (TbTabs *self);
gboolean tb_tabs_offers (TbTabs *self, const char *name);
/* The tab on offer to which Scan leads this type of card, or NULL. */
const TbPageClass *tb_tabs_find_for_card (TbTabs *self, TbCardType type);
/* The first tab with unsaved edits, or NULL. */
TbPage *tb_tabs_find_unsaved (TbTabs *self);

void tb_tabs_update_polling (TbTabs *self);
