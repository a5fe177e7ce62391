/* The tabs that need no card's memory: the first screen, Scan and Badge. */
#pragma once

#include "app/tb-page.h"

#define TB_TYPE_START_PAGE (tb_start_page_get_type ())
G_DECLARE_FINAL_TYPE (TbStartPage, tb_start_page, TB, START_PAGE, TbPage)

#define TB_TYPE_SCAN_PAGE (tb_scan_page_get_type ())
G_DECLARE_FINAL_TYPE (TbScanPage, tb_scan_page, TB, SCAN_PAGE, TbPage)

#define TB_TYPE_BADGE_PAGE (tb_badge_page_get_type ())
G_DECLARE_FINAL_TYPE (TbBadgePage, tb_badge_page, TB, BADGE_PAGE, TbPage)

#define TB_POLL_INTERVAL_MS 400

/* Runs `find` once, and gives its card to `found`. */
typedef void (*TbFoundFunc) (TbPage *page, const TbSighting *sighting);
void tb_page_read_once (TbPage *page, TbPollFunc find, TbFoundFunc found);
/* The same for a line from a reader that types. FALSE where it is no card's ID. */
gboolean tb_page_read_typed (TbPage *page, const char *text, TbFoundFunc found);
/* Switches an LS68's auto-scan on. */
void tb_page_start_auto_scan (TbPage *page);

/* Whether the card's ID is an EM4100 number, or the last four bytes of one. */
gboolean tb_sighting_is_badge (const TbSighting *sighting);
