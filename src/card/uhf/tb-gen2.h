/* An EPC Gen2 tag's memory: four banks of big-endian 16-bit words, and their locks. */
#pragma once

#include "card/uhf/tb-epc.h"

/* Words of the reserved bank, and of the EPC bank. */
#define TB_GEN2_KILL_WORD 0
#define TB_GEN2_ACCESS_WORD 2
#define TB_GEN2_CRC_WORD 0
#define TB_GEN2_PC_WORD 1
#define TB_GEN2_EPC_WORD 2

/* The PC word. The tag itself may set the first two of these. */
#define TB_PC_USER_MEMORY 0x0400
#define TB_PC_EXTENDED 0x0200
#define TB_PC_ISO 0x0100

guint tb_pc_get_words (guint16 pc);
guint16 tb_pc_with_words (guint16 pc, guint words);
char *tb_pc_describe (guint16 pc);
/* The CRC word that goes with a PC and its EPC. */
guint16 tb_gen2_crc (guint16 pc, const TbEpc *epc);

/* "epc"; and the translated name. */
const char *tb_bank_id (TbBank bank);
const char *tb_bank_name (TbBank bank);
gboolean tb_bank_parse (const char *text, TbBank *bank, GError **error);

/* Eight hex digits. NULL or empty text is 0, which is also how a tag says that it has none. */
gboolean tb_gen2_password_parse (const char *text, guint32 *password, GError **error);

/* An image with banks of these sizes, all unknown. At least one must have a word. */
TbCardImage *tb_gen2_image_new (const guint bank_words[TB_N_BANKS]);
/* NULL unless all of these words are in the bank, and known. */
const guint8 *tb_gen2_image_words (const TbCardImage *image, TbBank bank, guint start, guint count);
/* The bank that holds block `index`. */
TbBank tb_gen2_image_bank (const TbCardImage *image, guint index);
/* The EPC that the PC word marks out, else the image's UID. */
TbEpc tb_gen2_image_epc (const TbCardImage *image);
/* What block `index` is for, and what its value says; NULL where there is nothing to say. */
char *tb_gen2_image_explain (const TbCardImage *image, guint index);

/* What has a lock of its own, in the order of the lock command's bits. */
typedef enum {
  TB_AREA_KILL,
  TB_AREA_ACCESS,
  TB_AREA_EPC,
  TB_AREA_TID,
  TB_AREA_USER,
  TB_N_AREAS,
} TbArea;

/* Each but the first is 1 more than its pair of bits. */
typedef enum {
  TB_LOCK_KEEP,
  TB_LOCK_OPEN,
  TB_LOCK_OPEN_FOR_GOOD,
  TB_LOCK_LOCKED,
  TB_LOCK_LOCKED_FOR_GOOD,
  TB_N_LOCKS,
} TbLock;

typedef struct {
  TbLock areas[TB_N_AREAS];
} TbLockPlan;

const char *tb_area_id (TbArea area);
const char *tb_area_name (TbArea area);
TbBank tb_area_bank (TbArea area);
TbArea tb_area_of_word (TbBank bank, guint word);
const char *tb_lock_id (TbLock lock);
const char *tb_lock_name (TbLock lock);

/* The ten mask bits and ten action bits of the lock command. */
guint16 tb_lock_plan_mask (const TbLockPlan *plan);
guint16 tb_lock_plan_action (const TbLockPlan *plan);
gboolean tb_lock_plan_is_permanent (const TbLockPlan *plan);
gboolean tb_lock_plan_has (const TbLockPlan *plan, TbLock lock);
/* One area's state in ten such bits. */
TbLock tb_lock_from_bits (guint16 bits, TbArea area);
/* A line for each area that it changes. */
char *tb_lock_plan_describe (const TbLockPlan *plan);
