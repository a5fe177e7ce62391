#include "app/tabs/tb-history.h"

/* A card that was silent for longer had been taken away. */
#define ABSENCE_US ((gint64) 3 * G_USEC_PER_SEC)

/* Reference-counted: the queue holds one, and its item another. */
typedef struct {
  TbHistoryRow visit;
  TbItem *item; /* NULL until it is published */
  gboolean changed;
} Entry;

struct _TbHistory {
  GQueue entries;     /* newest first; the unpublished ones lead */
  GHashTable *latest; /* each card's newest Entry, by its sighting */
  GListStore *store;
};

static guint
hash_sighting (gconstpointer key)
{
  const TbSighting *sighting = key;
  guint hash = 0;

  for (guint i = 0; i < sighting->id_size; i++)
    hash = hash * 257 + sighting->id[i];
  return hash;
}

static gboolean
same_sighting (gconstpointer a, gconstpointer b)
{
  return tb_sighting_same (a, b);
}

TbHistory *
tb_history_new (void)
{
  TbHistory *history = g_new0 (TbHistory, 1);

  history->latest = g_hash_table_new (hash_sighting, same_sighting);
  history->store = g_list_store_new (TB_TYPE_ITEM);
  return history;
}

void
tb_history_free (TbHistory *history)
{
  g_queue_clear_full (&history->entries, g_rc_box_release);
  g_hash_table_unref (history->latest);
  g_object_unref (history->store);
  g_free (history);
}

void
tb_history_add (TbHistory *history, const TbSighting *sighting)
{
  Entry *entry = g_hash_table_lookup (history->latest, sighting);

  if (entry == NULL || sighting->time - entry->visit.last_time > ABSENCE_US) {
    entry = g_rc_box_new0 (Entry);
    entry->visit.sighting = *sighting;
    g_queue_push_head (&history->entries, entry);
    g_hash_table_replace (history->latest, &entry->visit.sighting, entry);
  }
  entry->visit.last_time = sighting->time;
  entry->visit.reads++;
  entry->changed = TRUE;
  if (history->entries.length > TB_HISTORY_LENGTH) {
    Entry *oldest = g_queue_pop_tail (&history->entries);

    if (g_hash_table_lookup (history->latest, &oldest->visit.sighting) == oldest)
      g_hash_table_remove (history->latest, &oldest->visit.sighting);
    g_rc_box_release (oldest);
  }
}

void
tb_history_publish (TbHistory *history)
{
  g_autoptr (GPtrArray) fresh = g_ptr_array_new_with_free_func (g_object_unref);
  guint shown = g_list_model_get_n_items (G_LIST_MODEL (history->store));

  for (GList *link = history->entries.head; link != NULL; link = link->next) {
    Entry *entry = link->data;

    if (entry->item == NULL) {
      entry->item = tb_item_new (g_rc_box_acquire (entry), g_rc_box_release);
      g_ptr_array_add (fresh, entry->item);
    } else if (entry->changed) {
      tb_item_changed (entry->item);
    }
    entry->changed = FALSE;
  }

  guint kept = history->entries.length - fresh->len;

  if (shown > kept)
    g_list_store_splice (history->store, kept, shown - kept, NULL, 0);
  if (fresh->len > 0)
    g_list_store_splice (history->store, 0, 0, fresh->pdata, fresh->len);
}

void
tb_history_clear (TbHistory *history)
{
  g_hash_table_remove_all (history->latest);
  g_queue_clear_full (&history->entries, g_rc_box_release);
  g_list_store_remove_all (history->store);
}

GListModel *
tb_history_get_model (TbHistory *history)
{
  return G_LIST_MODEL (history->store);
}
