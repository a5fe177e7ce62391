/* The cards that were seen, newest first. A card that keeps answering is one visit, with a count.
 */
#pragma once

#include "app/widgets/tb-columns.h"
#include "card/tb-sighting.h"

#define TB_HISTORY_LENGTH 1000

typedef struct {
  TbSighting sighting; /* its time is the visit's first */
  gint64 last_time;
  guint64 reads;
} TbHistoryRow;

typedef struct _TbHistory TbHistory;

TbHistory *tb_history_new (void);
void tb_history_free (TbHistory *history);

/* Cheap enough for a flood: the model learns of it only from tb_history_publish(). */
void tb_history_add (TbHistory *history, const TbSighting *sighting);
void tb_history_publish (TbHistory *history);
void tb_history_clear (TbHistory *history);

/* Of TbItem, each holding a TbHistoryRow. */
GListModel *tb_history_get_model (TbHistory *history);
