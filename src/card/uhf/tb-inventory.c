#include "card/uhf/tb-inventory.h"

#include "core/tb-i18n.h"

/* Tags lie in chunks that never move, so the table can point at them. */
#define CHUNK 1024

struct _TbInventory {
  GPtrArray *chunks;
  GHashTable *by_epc; /* a set of TbInventoryTag, each of which starts with its TbEpc */
  guint size;
  TbInventoryTotals totals;
};

static guint
hash_epc (gconstpointer key)
{
  const TbEpc *epc = key;
  guint32 hash = 2166136261U;

  for (guint i = 0; i < epc->size; i++)
    hash = (hash ^ epc->bytes[i]) * 16777619U;
  return hash;
}

TbInventory *
tb_inventory_new (void)
{
  TbInventory *inventory = g_new0 (TbInventory, 1);

  inventory->chunks = g_ptr_array_new_with_free_func (g_free);
  inventory->by_epc = g_hash_table_new (hash_epc, (GEqualFunc) tb_epc_equal);
  return inventory;
}

void
tb_inventory_free (TbInventory *inventory)
{
  if (inventory == NULL)
    return;
  g_hash_table_unref (inventory->by_epc);
  g_ptr_array_unref (inventory->chunks);
  g_free (inventory);
}

static TbInventoryTag *
tag_at (const TbInventory *inventory, guint index)
{
  return (TbInventoryTag *) inventory->chunks->pdata[index / CHUNK] + index % CHUNK;
}

/* `tag` may lie later in the same inventory. */
static TbInventoryTag *
append (TbInventory *inventory, const TbInventoryTag *tag)
{
  TbInventoryTag *added;

  if (inventory->size == inventory->chunks->len * CHUNK)
    g_ptr_array_add (inventory->chunks, g_new (TbInventoryTag, CHUNK));
  added = tag_at (inventory, inventory->size);
  *added = *tag;
  added->index = inventory->size++;
  g_hash_table_add (inventory->by_epc, added);
  return added;
}

static TbInventoryTag *
append_unread (TbInventory *inventory, const TbEpc *epc)
{
  return append (inventory, &(TbInventoryTag){ .epc = *epc, .antenna = -1 });
}

TbInventory *
tb_inventory_copy (const TbInventory *inventory)
{
  TbInventory *copy = tb_inventory_new ();

  for (guint i = 0; i < inventory->size; i++)
    append (copy, tag_at (inventory, i));
  copy->totals = inventory->totals;
  return copy;
}

void
tb_inventory_add (TbInventory *inventory, const TbSighting *sighting)
{
  TbEpc epc = tb_epc_make (sighting->id, sighting->id_size);
  TbInventoryTag *tag;

  if (sighting->type != TB_CARD_GEN2)
    return;
  inventory->totals.reads++;
  tag = g_hash_table_lookup (inventory->by_epc, &epc);
  if (tag == NULL && inventory->totals.seen >= TB_INVENTORY_MAX_TAGS) {
    inventory->totals.unlisted++;
    return;
  }
  if (tag == NULL)
    tag = append_unread (inventory, &epc);
  if (tag->reads++ == 0) {
    tag->first = sighting->time;
    inventory->totals.seen++;
    inventory->totals.found += tag->expected;
  }
  tag->last = sighting->time;
  tag->antenna = sighting->antenna;
}

/* Drops the tags that are neither seen nor expected. */
static void
compact (TbInventory *inventory)
{
  guint size = inventory->size;

  g_hash_table_remove_all (inventory->by_epc);
  inventory->size = 0;
  for (guint i = 0; i < size; i++)
    if (tag_at (inventory, i)->reads > 0 || tag_at (inventory, i)->expected)
      append (inventory, tag_at (inventory, i));
}

void
tb_inventory_expect (TbInventory *inventory, const GArray *epcs)
{
  for (guint i = 0; i < inventory->size; i++)
    tag_at (inventory, i)->expected = FALSE;
  if (inventory->totals.expected > 0)
    compact (inventory);
  inventory->totals.expected = inventory->totals.found = 0;

  for (guint i = 0; epcs != NULL && i < epcs->len; i++) {
    const TbEpc *epc = &g_array_index (epcs, TbEpc, i);
    TbInventoryTag *tag = g_hash_table_lookup (inventory->by_epc, epc);

    if (tag == NULL)
      tag = append_unread (inventory, epc);
    if (tag->expected)
      continue;
    tag->expected = TRUE;
    inventory->totals.expected++;
    inventory->totals.found += tag->reads > 0;
  }
}

void
tb_inventory_clear (TbInventory *inventory)
{
  for (guint i = 0; i < inventory->size; i++) {
    TbInventoryTag *tag = tag_at (inventory, i);

    tag->reads = tag->first = tag->last = 0;
    tag->antenna = -1;
  }
  compact (inventory);
  inventory->totals = (TbInventoryTotals){ .expected = inventory->totals.expected };
}

guint
tb_inventory_get_size (const TbInventory *inventory)
{
  return inventory->size;
}

const TbInventoryTag *
tb_inventory_get (const TbInventory *inventory, guint index)
{
  g_assert (index < inventory->size);
  return tag_at (inventory, index);
}

const TbInventoryTotals *
tb_inventory_get_totals (const TbInventory *inventory)
{
  return &inventory->totals;
}

TbPresence
tb_inventory_get_presence (const TbInventory *inventory, const TbInventoryTag *tag)
{
  if (inventory->totals.expected == 0)
    return TB_PRESENCE_SEEN;
  if (!tag->expected)
    return TB_PRESENCE_UNEXPECTED;
  return tag->reads > 0 ? TB_PRESENCE_FOUND : TB_PRESENCE_MISSING;
}

const char *
tb_presence_id (TbPresence presence)
{
  static const char *const ids[] = { "seen", "missing", "unexpected", "found" };

  return ids[presence];
}

const char *
tb_presence_name (TbPresence presence)
{
  static const char *const names[] = { N_ ("Seen"), N_ ("Missing"), N_ ("Unexpected"),
                                       N_ ("Found") };

  return _ (names[presence]);
}
