/* Three sounds that cannot be mistaken for one another. With no audio, or with sounds switched off
 * in the menu, nothing happens. It never waits. */
#pragma once

#include <glib.h>

typedef enum {
  TB_SOUND_GOOD,  /* two rising notes */
  TB_SOUND_KNOWN, /* one middle note, twice */
  TB_SOUND_ERROR, /* a long low buzz */
  TB_N_SOUNDS,
} TbSound;

void tb_sound_play (TbSound sound);
/* How often it has been asked for. */
guint tb_sound_count (TbSound sound);
