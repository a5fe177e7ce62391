/* The base class of the tabs for memory cards: the map, Read Card, Write Changes, undoing, the file
 * actions, and a stack of tools beside the map. */
#pragma once

#include "app/hf/tb-card-undo.h"
#include "app/hf/tb-steps.h"
#include "app/memory/tb-memory-map.h"
#include "jobs/hf/tb-hf.h"

#define TB_TYPE_CARD_PAGE (tb_card_page_get_type ())
G_DECLARE_DERIVABLE_TYPE (TbCardPage, tb_card_page, TB, CARD_PAGE, TbPage)

#define TB_CARD_TOOLS_MAX 5

struct _TbCardPageClass {
  TbPageClass parent_class;

  TbCardFamily family;
  const char *cards;              /* for gettext: which cards it serves */
  GType tools[TB_CARD_TOOLS_MAX]; /* the TbCardTool types between Block and Steps; 0 ends them */
  const TbStepGroup *steps;
};

TbCardFamily tb_card_page_get_family (TbCardPage *page);
TbMemoryMap *tb_card_page_get_map (TbCardPage *page);
/* What the map shows, with its edits; NULL for nothing. */
const TbCardImage *tb_card_page_get_image (TbCardPage *page);
/* The same card as it was last read or written; NULL also while a file is shown. */
const TbCardImage *tb_card_page_get_card (TbCardPage *page);
gboolean tb_card_page_shows_file (TbCardPage *page);
/* Why the last reading left out block `index`; or NULL. */
const char *tb_card_page_get_gap (TbCardPage *page, guint index);

/* The number of the selected block, which the map and every tool share. It may lie past the card's
 * end: a mistyped number is refused, rather than turned into another block's. */
GtkAdjustment *tb_card_page_get_selection (TbCardPage *page);
guint tb_card_page_get_number (TbCardPage *page);

/* Its index in what the map shows; FALSE where there is no such block. */
gboolean tb_card_page_get_index (TbCardPage *page, guint *index);

/* Whether a job can start; and whether one can start on what is shown, which is then no file. */
gboolean tb_card_page_is_ready (TbCardPage *page);
gboolean tb_card_page_can_act (TbCardPage *page);
/* Keeps jobs from starting while a tool loads what they need. */
void tb_card_page_set_waiting (TbCardPage *page, gboolean waiting);

/* What the tools hold to open cards with. */
TbKeys *tb_card_page_dup_keys (TbCardPage *page, GError **error);

/* Shows a card that a job has seen. Edits to the same card stay; before others are lost, it asks.
 * `reasons` (nullable) is as in TbHfReading. */
void tb_card_page_show_card (TbCardPage *page, const TbCardImage *image, char **reasons);
/* Shows what a write left on the card, and keeps it for undoing. */
void tb_card_page_add_writing (TbCardPage *page, const TbHfWriting *writing);
/* Takes `undo`, and keeps it if it is for the shown card. */
void tb_card_page_add_undo (TbCardPage *page, TbCardUndo *undo);
/* The latest write to the shown card that has not been undone, or NULL; and forgetting it. */
TbCardUndo *tb_card_page_peek_undo (TbCardPage *page);
void tb_card_page_drop_undo (TbCardPage *page);
