/* How often each UHF tag was read, and how that compares with a list of expected tags. */
#pragma once

#include "card/tb-sighting.h"
#include "card/uhf/tb-epc.h"

/* Reads of tags beyond this many are counted only in `unlisted`. */
#define TB_INVENTORY_MAX_TAGS 200000

typedef struct {
  TbEpc epc;
  guint8 expected;
  gint16 antenna;     /* of the last read; -1 for none */
  guint index;        /* its place in the inventory */
  guint64 reads;      /* 0 for an expected tag that is missing */
  gint64 first, last; /* microseconds since 1970 */
} TbInventoryTag;

typedef struct {
  guint64 reads, unlisted;
  guint seen;            /* different tags */
  guint expected, found; /* on the list; and of those, seen */
} TbInventoryTotals;

typedef enum {
  TB_PRESENCE_SEEN, /* there is no list */
  TB_PRESENCE_MISSING,
  TB_PRESENCE_UNEXPECTED,
  TB_PRESENCE_FOUND,
} TbPresence;

typedef struct _TbInventory TbInventory;

TbInventory *tb_inventory_new (void);
TbInventory *tb_inventory_copy (const TbInventory *inventory);
void tb_inventory_free (TbInventory *inventory);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbInventory, tb_inventory_free)

/* Counts a Gen2 sighting, and ignores others. */
void tb_inventory_add (TbInventory *inventory, const TbSighting *sighting);
/* Replaces the expected list with these TbEpc; NULL for no list. This and clearing renumber tags.
 */
void tb_inventory_expect (TbInventory *inventory, const GArray *epcs);
/* Forgets every read, and keeps the expected list. */
void tb_inventory_clear (TbInventory *inventory);

/* Seen and expected tags, in the order in which they became known. A pointer lasts until the
 * inventory next changes. */
guint tb_inventory_get_size (const TbInventory *inventory);
const TbInventoryTag *tb_inventory_get (const TbInventory *inventory, guint index);
const TbInventoryTotals *tb_inventory_get_totals (const TbInventory *inventory);

TbPresence tb_inventory_get_presence (const TbInventory *inventory, const TbInventoryTag *tag);
/* "missing"; and the translated word. */
const char *tb_presence_id (TbPresence presence);
const char *tb_presence_name (TbPresence presence);
