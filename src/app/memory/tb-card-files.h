/* Open, Save, Restore, Backups, Compare and Put on demo bench, for any tab that shows a card's
 * memory. The tab implements TbCardHost, calls tb_card_files_install() in its class_init, and puts
 * a TbCardFileButtons in its template. */
#pragma once

#include "app/tb-page.h"
#include "card/hf/tb-keys.h"

#define TB_TYPE_CARD_HOST (tb_card_host_get_type ())
G_DECLARE_INTERFACE (TbCardHost, tb_card_host, TB, CARD_HOST, TbPage)

struct _TbCardHostInterface {
  GTypeInterface parent_interface;

  /* What the tab shows, with its edits; NULL for nothing. */
  const TbCardImage *(*get_image) (TbCardHost *host);
  /* A new copy of what opens the card. */
  TbKeys *(*dup_keys) (TbCardHost *host);
  /* Shows a file's card. It asks first where that would lose edits. */
  void (*show_file) (TbCardHost *host, const TbCardImage *image, const char *name);
  /* `image` is now safe in a file. Nullable. */
  void (*saved) (TbCardHost *host, const TbCardImage *image, const char *name);
  /* A restore has written to the card on the reader, which is now as in `image`. Nullable. */
  void (*restored) (TbCardHost *host, const TbCardImage *image);
};

/* Installs "page.open", "page.save", "page.restore", "page.restore-shown", "page.backups",
 * "page.compare", "page.ndef" and "page.bench", and sets the class's `open_file`. */
void tb_card_files_install (TbPageClass *class);
/* Enables those actions; call it when the image or "ready" changes. */
void tb_card_files_sync (TbCardHost *host);
/* For a class's `rate_file`: 100 where the file holds a card of this family. */
int tb_card_files_rate (const char *path, TbCardFamily family);

/* Open…, Save…, and a menu with the rest. */
#define TB_TYPE_CARD_FILE_BUTTONS (tb_card_file_buttons_get_type ())
G_DECLARE_FINAL_TYPE (TbCardFileButtons, tb_card_file_buttons, TB, CARD_FILE_BUTTONS, GtkBox)
