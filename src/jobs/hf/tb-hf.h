/* Jobs on any 13.56 MHz memory card behind an LS68: Classic, NTAG, ICODE2 and SRI512. Each switches
 * auto-scan off, finds, selects and authenticates by itself. `keys` is always nullable. A `family`
 * of TB_FAMILY_OTHER takes whichever card is there. */
#pragma once

#include "card/hf/tb-keys.h"
#include "card/hf/tb-write-plan.h"
#include "session/tb-job.h"

/* The card in the field: its identity and size, with no memory known. With TB_FAMILY_OTHER it may
 * be one that these jobs cannot read, such as a CPU card or a UHF tag. */
TbCardImage *tb_hf_find (TbJob *job, TbCardFamily family, GError **error);
gboolean tb_hf_can_read (TbCardType type);

typedef struct {
  TbCardImage *image; /* keys and a password that worked are filled in */
  char **reasons;     /* for each block: why it was not read, or NULL */
  guint n_reasons;
} TbHfReading;

void tb_hf_reading_free (TbHfReading *reading);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbHfReading, tb_hf_reading_free)
/* "Blocks 4–7: No key opens sector 1…", a line a run; NULL where everything was read. */
char *tb_hf_reading_gaps (const TbHfReading *reading);

/* Reads the whole card. What it refuses stays unknown, with a reason, and is no failure. With
 * `earlier` (nullable), only its gaps are read, and another card is TB_ERROR_CARD_CHANGED. A card
 * that is not one for these jobs is TB_ERROR_UNSUPPORTED. */
TbHfReading *tb_hf_read (TbJob *job, TbCardFamily family, const TbKeys *keys,
                         const TbCardImage *earlier, GError **error);

/* Reads `count` blocks afresh, from the one that the card calls `number`; one that is refused is a
 * failure. With `card` (nullable), it must be that card, its keys are tried too, and the result is
 * a copy of it with those blocks renewed. */
TbCardImage *tb_hf_read_blocks (TbJob *job, TbCardFamily family, const TbKeys *keys,
                                const TbCardImage *card, guint number, guint count, GError **error);

typedef struct {
  TbWritePlan *plan; /* each step's state says how far it got */
  /* The card just before the first write, and now. To undo, write `before` with `after` as the
   * card, and the flags TB_WRITE_UNDO. */
  TbCardImage *before, *after;
} TbHfWriting;

#define TB_WRITE_UNDO (TB_WRITE_SKIP_FIXED | TB_WRITE_SKIP_LOCKED | TB_WRITE_ZEROS_MEANT)

void tb_hf_writing_free (TbHfWriting *writing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbHfWriting, tb_hf_writing_free)

/* Writes the blocks in which `wanted` differs from `card`, an image from tb_hf_find() or a reading.
 * It checks that this is the card in the field, reads those blocks afresh, plans, checks that the
 * keys allow every step, and asks once about whatever is irreversible: all before the first write.
 * Each block is then read back. Keys in either image are tried beside `keys`, so an interrupted run
 * can be repeated. `writing` (nullable) is set once there is a plan, also on failure. */
gboolean tb_hf_write (TbJob *job, const TbKeys *keys, const TbCardImage *card,
                      const TbCardImage *wanted, TbWriteFlags flags, TbHfWriting **writing,
                      GError **error);

/* One of the vendor's single steps, by its name in the command table, with the guards of tb_send().
 * Nothing is found or selected first. Returns the reply in words, a line a fact, and says so where
 * a change was not read back. A refusal is an error. `reply` is nullable. */
char *tb_hf_step (TbJob *job, const char *command, const TbArg *args, TbMessage **reply,
                  GError **error);
