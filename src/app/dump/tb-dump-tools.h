/* What every card tab does with a whole card: open, save, restore, backups, compare, NDEF, and the
 * demo bench. Attaching gives the tab these actions, each enabled when it can work:
 *
 *   dump.open  dump.save  dump.restore (the image shown)  dump.restore-file  dump.backups
 *   dump.compare  dump.ndef  dump.bench
 *
 * They do their own asking, threads and reporting. */
#pragma once

#include "app/tb-page.h"
#include "card/hf/tb-keys.h"

/* Images are borrowed. All but `saved` are needed. */
typedef struct {
  /* What the tab shows, with its edits; or NULL. */
  const TbCardImage *(*get_image) (TbPage *page);
  /* The tab's keys, and its NTAG or Gen2 access password (high byte first). NULL on failure. */
  TbKeys *(*dup_keys) (TbPage *page, GError **error);
  /* A file of the tab's family was opened; unsaved edits (`has_unsaved`) were asked about first. */
  void (*show_file) (TbPage *page, const TbCardImage *image, const char *path);
  /* A card of the tab's family was written, and this is what it holds now. */
  void (*show_card) (TbPage *page, const TbCardImage *image);
  /* What `get_image` gave was saved. */
  void (*saved) (TbPage *page, const char *path);
} TbDumpHost;

/* Call once for a tab, which owns the result. `host` must be static. */
void tb_dump_tools_attach (TbPage *page, TbCardFamily family, const TbDumpHost *host);
/* Call when `get_image` would give something else. */
void tb_dump_tools_update (TbPage *page);
/* A new menu of all the actions but open and save, for a GtkMenuButton. */
GMenuModel *tb_dump_tools_new_menu (TbPage *page);

/* For TbPageClass's `rate_file` and `open_file`. */
int tb_dump_tools_rate_file (const char *path, TbCardFamily family);
void tb_dump_tools_open_file (TbPage *page, const char *path);
