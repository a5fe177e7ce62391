/* Simulated animal tags: an EM4305's sixteen words, each high byte first, of which 5 to 8 are what
 * it sends. A factory-programmed chip is the same with its word 0 unknown, and takes no command. */
#pragma once

#include "sim/tb-sim-device.h"

/* A writable tag that holds `id`. Each `serial` gives another chip UID. */
TbSimCard *tb_sim_animal_new (const TbFdxb *id, guint serial);
/* What the tag holds now; FALSE where that is no sound ID. Asking does not count as a read. */
gboolean tb_sim_animal_get_id (TbSimCard *tag, TbFdxb *id);

/* Makes an rw134 the kind that refuses a block read without its trailing 01. */
void tb_sim_rw134_require_suffix (TbSim *sim);

/* For the two readers. `password` is four bytes, or NULL for no login. */
gboolean tb_sim_animal_reads (TbCardType type);
gboolean tb_sim_animal_sight (TbSim *sim, TbSimCard *tag, TbSighting *sighting);
/* What a reader hears: nothing the first time after a write, while the chip starts again. */
gboolean tb_sim_em4305_listen (TbSimCard *tag, guint8 telegram[16]);
gboolean tb_sim_em4305_program (TbSimCard *tag, const guint8 *password, const guint8 telegram[16]);
const guint8 *tb_sim_em4305_read (TbSimCard *tag, const guint8 *password, guint word);
gboolean tb_sim_em4305_write (TbSimCard *tag, const guint8 *password, guint word,
                              const guint8 data[4]);
/* Locks the words that hold the ID, for good. */
void tb_sim_em4305_protect (TbSimCard *tag);
