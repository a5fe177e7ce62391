/* The card that a job is working on, and what each family of cards supplies. For this folder only.
 */
#pragma once

#include "card/hf/tb-classic-rules.h"
#include "jobs/hf/tb-hf.h"

/* The LS68's status codes that jobs act on. */
enum {
  TB_HF_WRONG_KEY = 0x06,
  TB_HF_NOT_AUTHENTICATED = 0x0B,
  TB_HF_COLLISION = 0x19,
  TB_HF_NO_SUCH_COMMAND = 0x3D,
  TB_HF_BAD_ARGUMENT = 0x3E,
  TB_HF_ALREADY_ACTIVE = 0x3F,
  TB_HF_NOT_ACTIVE = 0x40,
  TB_HF_WRONG_CARD = 0x41,
};

#define TB_HF_SECTORS_MAX 40

typedef struct _TbHfField TbHfField;

/* `flags` has a byte for each block: whether it is wanted. Members from `context` on are nullable.
 */
typedef struct {
  /* Selects the card of field->image again, and no other. */
  gboolean (*select) (TbHfField *field, GError **error);
  /* Reads into field->image. A block that the card refuses gets a fault, and is no failure. */
  gboolean (*read) (TbHfField *field, const guint8 *flags, GError **error);
  /* The one exchange that changes the card. */
  TbMessage *(*send) (TbHfField *field, const TbWriteStep *step, GError **error);
  /* Adds the blocks that decide whether the flagged ones may be written. */
  void (*context) (const TbCardImage *image, guint8 *flags);
  /* Before the first write: whether the keys allow the step. */
  gboolean (*check) (TbHfField *field, const TbWriteStep *step, GError **error);
  /* Just before `send`. */
  gboolean (*open) (TbHfField *field, const TbWriteStep *step, GError **error);
  /* After `send`: finds out what the block holds, where tb_hf_read_again() cannot. */
  gboolean (*look) (TbHfField *field, const TbWriteStep *step, GError **error);
  /* Reads what a whole card has beside its memory. */
  gboolean (*describe) (TbHfField *field, GError **error);
} TbHfDriver;

extern const TbHfDriver tb_hf_classic_driver, tb_hf_ntag_driver, tb_hf_icode_driver,
    tb_hf_sri_driver;

struct _TbHfField {
  TbJob *job;
  const TbHfDriver *driver; /* NULL for a card that these jobs cannot read */
  TbCardImage *image;       /* only what this job has seen on the card */
  GError **faults;          /* for each block: why it could not be read, or NULL */
  guint8 *renewed;          /* for each block: whether it was asked for */
  gboolean selected;

  /* Where keys come from, beside `keys`. Each is nullable, and borrowed. */
  const TbCardImage *card, *wanted;
  const TbWritePlan *plan;
  TbKeys *keys;

  struct {
    TbKeyKind open; /* what `sector` is open with, while the card stays selected */
    guint sector;
    TbKey lucky[2];                     /* the keys A and B that worked last */
    guint8 searched[TB_HF_SECTORS_MAX]; /* the kinds of key for which every one has been tried */
    gboolean separate;                  /* this reader's compound read leaves no sector open */
  } classic;
  struct {
    guint32 refused[4];
    guint n_refused;
  } ntag;
};

/* Takes control of the reader, and selects `card`; or, where that is NULL, finds one. */
TbHfField *tb_hf_field_find (TbJob *job, TbCardFamily family, const TbKeys *keys,
                             const TbCardImage *card, GError **error);
/* The same, for a card that these jobs can read. */
TbHfField *tb_hf_field_open (TbJob *job, TbCardFamily family, const TbKeys *keys,
                             const TbCardImage *card, GError **error);
void tb_hf_field_free (TbHfField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbHfField, tb_hf_field_free)

/* What every job starts with: the reader must be an LS68, and its auto-scan off. */
gboolean tb_hf_begin (TbJob *job, GError **error);
/* Cuts the cards' power, which wakes those that are halted, quiet or confused. */
gboolean tb_hf_power_cycle (TbJob *job, GError **error);
/* tb_job_call() for finding a card: any refusal but a collision is TB_ERROR_NO_CARD. */
TbMessage *tb_hf_seek (TbJob *job, const char *command, const TbArg *args, GError **error);
gboolean tb_hf_fail_no_card (GError **error);
/* Fails because the card does not answer, and says whether another has taken its place. */
gboolean tb_hf_fail_gone (TbHfField *field, GError **error);
/* Fails where this is the UID of another card. */
gboolean tb_hf_check_uid (const TbHfField *field, const guint8 *uid, gsize size, GError **error);

/* Selects the card, unless it is selected. */
gboolean tb_hf_ready (TbHfField *field, GError **error);
/* One exchange with the selected card, whatever its status. A refusal deselects the card. */
TbMessage *tb_hf_exchange (TbHfField *field, const char *command, const TbArg *args,
                           GError **error);
/* The same for what is safe to repeat. A refusal is returned only when it came twice, and the card
 * is still there. */
TbMessage *tb_hf_fetch (TbHfField *field, const char *command, const TbArg *args, GError **error);

/* Records that the card refuses to give a block, and returns TRUE. */
gboolean tb_hf_set_refused (TbHfField *field, guint index);
/* Fails with the block's fault, if it has one. */
gboolean tb_hf_check_fault (const TbHfField *field, guint index, GError **error);
void tb_hf_prefix_block (const TbHfField *field, guint index, GError **error);
void tb_hf_report_reading (TbHfField *field, guint index);

gboolean tb_hf_read_flagged (TbHfField *field, const guint8 *flags, GError **error);
/* Reads these blocks afresh; a fault is a failure. */
gboolean tb_hf_read_again (TbHfField *field, guint first, guint count, GError **error);
/* The card's identity, with no memory known. */
TbCardImage *tb_hf_blank (const TbCardImage *card);
/* What is known of the card now: field->card, brought up to date. */
TbCardImage *tb_hf_snapshot (const TbHfField *field);

/* Writes the known bytes of `changes`, as tb_hf_write() does. */
gboolean tb_hf_change (TbHfField *field, const TbCardImage *changes, TbWriteFlags flags,
                       TbHfWriting **writing, GError **error);
/* Takes `plan`, and carries it out. With `once`, no step is sent a second time. */
gboolean tb_hf_apply (TbHfField *field, TbWritePlan *plan, gboolean once, TbHfWriting **writing,
                      GError **error);
/* Fails because a change was sent, and `cause` kept the card from showing its effect. */
gboolean tb_hf_fail_unknown (const GError *cause, GError **error);
/* Fails because the card is as it was. `trouble` is NULL where it acknowledged the change. */
gboolean tb_hf_fail_unchanged (const GError *trouble, GError **error);

/* Each finds a card, and leaves it selected. */
TbCardImage *tb_hf_type_a_find (TbJob *job, TbCardFamily family, GError **error);
TbCardImage *tb_hf_icode_find (TbJob *job, GError **error);
TbCardImage *tb_hf_sri_find (TbJob *job, GError **error);

gboolean tb_hf_type_a_select (TbHfField *field, GError **error);
/* Replaces field->image, which is of any Ultralight or NTAG, with one of the right chip. */
gboolean tb_hf_ntag_identify (TbHfField *field, GError **error);
/* Opens the block's sector with a key that has `right`. */
gboolean tb_hf_classic_open (TbHfField *field, guint block, TbClassicRight right, GError **error);

#define TB_HF_BLOCK(block) TB_TEXT ("addressing", "absolute"), TB_NUM ("block", (block))
