/* A simulated EPC Gen2 tag: what it does with each air command, whichever reader sends it. */
#pragma once

#include "card/uhf/tb-gen2.h"
#include "sim/tb-sim-device.h"

typedef enum {
  TB_GEN2_DONE,
  TB_GEN2_SILENT, /* no tag answers; a tag also falls silent on a wrong password */
  TB_GEN2_OVERRUN,
  TB_GEN2_BARRED,
  TB_GEN2_OTHER,
} TbGen2Answer;

/* The living Gen2 tags on the reader, as a new array of borrowed TbSimCard. */
GPtrArray *tb_sim_gen2_field (TbSim *sim);

TbEpc tb_sim_gen2_epc (TbSimCard *tag);
guint16 tb_sim_gen2_pc (TbSimCard *tag);
/* `which` is TB_AREA_KILL or TB_AREA_ACCESS. */
guint32 tb_sim_gen2_password (TbSimCard *tag, TbArea which);
TbLock tb_sim_gen2_get_lock (TbSimCard *tag, TbArea area);
gboolean tb_sim_gen2_is_killed (TbSimCard *tag);

/* `tag` is NULL for none. `password` is the access password that the reader sends first, or 0. */
TbGen2Answer tb_sim_gen2_access (TbSimCard *tag, guint32 password);
TbGen2Answer tb_sim_gen2_read (TbSimCard *tag, guint32 password, TbBank bank, guint start,
                               guint count, guint8 *data);
TbGen2Answer tb_sim_gen2_write (TbSimCard *tag, guint32 password, TbBank bank, guint start,
                                guint count, const guint8 *data);
TbGen2Answer tb_sim_gen2_lock (TbSimCard *tag, guint32 password, guint16 mask, guint16 action);
TbGen2Answer tb_sim_gen2_kill (TbSimCard *tag, guint32 kill_password);
