/* Runs a card tab's jobs, and shows what they leave: the card, the undo step and the outcome. */
#pragma once

#include "app/hf/tb-card-page.h"

typedef struct {
  /* For the job. */
  TbCardFamily family;
  TbKeys *keys;
  TbCardImage *card;   /* the one that the tab shows; NULL to take whichever is there */
  TbCardImage *wanted; /* nullable */
  GBytes *bytes;       /* nullable */
  TbCardUndo *undoing; /* nullable */
  gpointer args;       /* a copy of the caller's struct */

  /* From the job; each is nullable, and is shown also after a failure. */
  TbHfReading *reading;
  TbHfWriting *writing;
  TbCardImage *image;
  TbCardUndo *undo; /* for a change that is no `writing` */
  char *said;       /* words for success, in place of the usual ones */
} TbCardWork;

/* Only `title` and `run` are needed. Everything is copied. */
typedef struct {
  const char *title, *success, *confirm_label; /* translated, as in TbTask */
  gboolean writes;
  gboolean (*run) (TbJob *job, TbCardWork *work, GError **error); /* on the worker */
  /* In the main loop, after success, when the results are showing. */
  void (*done) (TbCardPage *page, TbCardWork *work, gpointer owner);
  gpointer owner; /* the tab, or one of its tools */
  const TbCardImage *wanted;
  GBytes *bytes;
  TbCardUndo *undoing;
  gconstpointer args;
  gsize args_size;
} TbCardJob;

#define TB_CARD_ARGS(value) .args = &(value), .args_size = sizeof (value)

void tb_card_work_run (TbCardPage *page, const TbCardJob *job);

/* Reads whichever card is there; the gaps of the one that is shown; or the one that was sighted. */
void tb_card_work_read (TbCardPage *page);
void tb_card_work_read_gaps (TbCardPage *page);
void tb_card_work_read_sighted (TbCardPage *page, const TbSighting *sighting);

/* Runs a job that changes the card. It needs no title, and with no `run` it writes `wanted`. */
void tb_card_work_write (TbCardPage *page, TbCardJob job);
/* That `run`, for another to end with. */
gboolean tb_card_work_write_wanted (TbJob *job, TbCardWork *work, GError **error);

void tb_card_work_write_edits (TbCardPage *page);
void tb_card_work_undo (TbCardPage *page);

/* Adds "Read Missing" to what the status bar says, where the shown card has gaps. */
void tb_card_work_offer_gaps (TbCardPage *page);
