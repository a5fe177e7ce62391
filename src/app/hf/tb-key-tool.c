/* The user's list of MIFARE Classic keys, which is kept between runs. */
#include "app/hf/tb-card-tool.h"
#include "app/widgets/tb-dialogs.h"
#include "card/hf/tb-classic-rules.h"
#include "store/hf/tb-key-file.h"

typedef struct {
  TbCardTool parent_instance;
  GtkDropDown *kind;
  TbHexEntry *key;
  GtkColumnView *list;
  GListStore *store; /* of TbKey items */
  GtkSingleSelection *selection;
  gboolean loading, loaded;
} TbKeyTool;

TB_DEFINE_CARD_TOOL (TbKeyTool, tb_key_tool)

/* In the order of the drop-down. */
static const TbKeyKind kinds[] = { TB_KEY_EITHER, TB_KEY_A, TB_KEY_B };
static const TbFileKind key_files[] = { { N_ ("Key lists"), "keys txt dic csv" }, { 0 } };

static char *
key_text (gconstpointer row)
{
  return tb_hex_spaced (((const TbKey *) row)->bytes, TB_CLASSIC_KEY_SIZE);
}

static char *
kind_text (gconstpointer row)
{
  TbKeyKind kind = ((const TbKey *) row)->kind;

  return g_strdup (kind == TB_KEY_A   ? _ ("Key A")
                   : kind == TB_KEY_B ? _ ("Key B")
                                      : _ ("Key A or B"));
}

static const TbColumn columns[] = {
  { .title = N_ ("Key"), .text = key_text, .style = "monospace", .expand = TRUE },
  { .title = N_ ("Tried As"), .text = kind_text, .width = 120 },
  { 0 },
};

static gboolean
add_keys (TbCardTool *tool, TbKeys *keys, GError **error)
{
  GListModel *model = G_LIST_MODEL (((TbKeyTool *) tool)->store);

  for (guint i = 0; i < g_list_model_get_n_items (model); i++) {
    g_autoptr (TbItem) item = g_list_model_get_item (model, i);

    g_array_append_vals (keys->list, tb_item_get (item), 1);
  }
  return TRUE;
}

static TbKeys *
dup_keys (TbKeyTool *self)
{
  TbKeys *keys = tb_keys_new ();

  add_keys (TB_CARD_TOOL (self), keys, NULL);
  return keys;
}

static void
refresh (TbCardTool *tool, TbCardPage *page)
{
  TbKeyTool *self = (TbKeyTool *) tool;

  tb_card_tool_enable (self, self->loaded, "tool.add", "tool.import", NULL);
  tb_card_tool_enable (self, tb_table_selected (self->selection) != NULL, "tool.raise",
                       "tool.remove", "tool.export", NULL);
}

static void
show_keys (TbKeyTool *self, const TbKeys *keys)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < keys->list->len; i++)
    g_ptr_array_add (
        items,
        tb_item_new (g_memdup2 (&g_array_index (keys->list, TbKey, i), sizeof (TbKey)), g_free));
  g_list_store_splice (self->store, 0, g_list_model_get_n_items (G_LIST_MODEL (self->store)),
                       items->pdata, items->len);
  refresh (TB_CARD_TOOL (self), NULL);
}

typedef struct {
  TbKeyTool *tool;
  TbKeys *keys;
  char *path; /* NULL for the user's own list */
} Transfer;

static void
transfer_free (gpointer data)
{
  Transfer *transfer = data;

  tb_keys_free (transfer->keys);
  g_free (transfer->path);
  g_free (transfer);
}

/* It takes `keys`. */
static void
start_transfer (TbKeyTool *self, TbKeys *keys, const char *path, TbTask task)
{
  Transfer transfer = { self, keys, g_strdup (path) };

  task.free_data = transfer_free;
  tb_page_work (TB_PAGE (tb_card_tool_get_page (self)), &task,
                g_memdup2 (&transfer, sizeof transfer));
}

static gboolean
save (TbJob *job, gpointer data, GError **error)
{
  Transfer *transfer = data;

  return transfer->path != NULL ? tb_key_file_save (transfer->path, transfer->keys, error)
                                : tb_key_file_save_own (transfer->keys, error);
}

static void
keep (TbKeyTool *self)
{
  refresh (TB_CARD_TOOL (self), NULL);
  start_transfer (self, dup_keys (self), NULL,
                  (TbTask){ .run = save, .flags = TB_TASK_QUIET | TB_TASK_WRITES });
}

static gboolean
merge (TbKeyTool *self, const TbKey *more, guint count)
{
  g_autoptr (TbKeys) keys = dup_keys (self);

  for (guint i = 0; i < count; i++)
    tb_keys_add (keys, &more[i]);
  if (keys->list->len > TB_KEYS_MAX) {
    tb_page_say (TB_PAGE (tb_card_tool_get_page (self)), TB_TONE_ERROR,
                 _ ("A list holds at most %u keys; keep only those of your own cards."),
                 TB_KEYS_MAX);
    return FALSE;
  }
  show_keys (self, keys);
  keep (self);
  return TRUE;
}

static void
add_typed (TbKeyTool *self)
{
  TbKey key = { .kind = kinds[gtk_drop_down_get_selected (self->kind)] };
  g_autoptr (GError) error = NULL;

  if (!self->loaded || !tb_hex_entry_read (self->key, key.bytes, &error)) {
    tb_card_tool_complain (self, error);
  } else if (merge (self, &key, 1)) {
    gtk_editable_set_text (GTK_EDITABLE (self->key), "");
    tb_page_say (TB_PAGE (tb_card_tool_get_page (self)), TB_TONE_GOOD, "%s",
                 _ ("The key is in your list."));
    tb_card_work_offer_gaps (tb_card_tool_get_page (self));
  }
}

static void
raise_selected (TbKeyTool *self)
{
  g_autoptr (TbItem) item = g_object_ref (gtk_single_selection_get_selected_item (self->selection));

  g_list_store_remove (self->store, gtk_single_selection_get_selected (self->selection));
  g_list_store_insert (self->store, 0, item);
  gtk_single_selection_set_selected (self->selection, 0);
  keep (self);
}

/* The key goes to the entry, from where Add puts it back. */
static void
remove_selected (TbKeyTool *self)
{
  const TbKey *key = tb_table_selected (self->selection);

  tb_hex_entry_set_bytes (self->key, key->bytes, sizeof key->bytes);
  gtk_drop_down_set_selected (self->kind, key->kind % G_N_ELEMENTS (kinds));
  g_list_store_remove (self->store, gtk_single_selection_get_selected (self->selection));
  keep (self);
}

static gboolean
load (TbJob *job, gpointer data, GError **error)
{
  Transfer *transfer = data;

  if (transfer->path != NULL)
    return tb_key_file_load (transfer->path, transfer->keys, error);
  transfer->keys = tb_key_file_load_own (error);
  return transfer->keys != NULL;
}

static void
imported (TbPage *page, gpointer data, const GError *error)
{
  Transfer *transfer = data;
  GArray *list = transfer->keys->list;

  if (error != NULL || !merge (transfer->tool, (const TbKey *) (gpointer) list->data, list->len))
    return;
  tb_page_say (page, list->len > 0 ? TB_TONE_GOOD : TB_TONE_WARNING,
               ngettext ("%u key was imported.", "%u keys were imported.", list->len), list->len);
  tb_card_work_offer_gaps (TB_CARD_PAGE (page));
}

static void
import_chosen (GtkWidget *tool, const char *path, gpointer user_data)
{
  start_transfer ((TbKeyTool *) tool, tb_keys_new (), path,
                  (TbTask){ .title = _ ("Importing keys…"), .run = load, .finished = imported });
}

static void
import_clicked (GtkWidget *tool)
{
  tb_choose_open (tool, _ ("Import Keys"), key_files, import_chosen, NULL);
}

static void
export_chosen (GtkWidget *tool, const char *path, gpointer user_data)
{
  start_transfer ((TbKeyTool *) tool, dup_keys ((TbKeyTool *) tool), path,
                  (TbTask){ .title = _ ("Exporting keys…"),
                            .success = _ ("The keys were exported."),
                            .run = save,
                            .flags = TB_TASK_WRITES });
}

static void
export_clicked (GtkWidget *tool)
{
  tb_choose_save (tool, _ ("Export Keys"), "tagbench.keys", key_files, export_chosen, NULL);
}

/* A key that may be on a card now cannot be read back, so it must not be lost. */
static void
written (TbCardTool *tool, const TbHfWriting *writing)
{
  g_autoptr (TbKeys) fresh = tb_keys_new ();
  TbKey key;

  for (guint i = 0; i < writing->plan->steps->len; i++) {
    const TbWriteStep *step = tb_write_plan_step (writing->plan, i);

    for (TbKeyKind kind = TB_KEY_A; kind <= TB_KEY_B; kind++)
      if (tb_write_step_was_sent (step) &&
          tb_memory_is_hidden (writing->plan->card, step->index, tb_classic_key_offset (kind)) &&
          tb_classic_sector_key (writing->plan->card, tb_classic_sector_of (step->index), kind,
                                 &key))
        tb_keys_add (fresh, &key);
  }
  if (fresh->list->len > 0)
    merge ((TbKeyTool *) tool, (const TbKey *) (gpointer) fresh->list->data, fresh->list->len);
}

static void
own_loaded (TbPage *page, gpointer data, const GError *error)
{
  Transfer *transfer = data;

  transfer->tool->loaded = TRUE;
  if (error != NULL) {
    transfer->keys = tb_keys_new ();
    tb_keys_add (transfer->keys, &tb_key_factory);
  }
  show_keys (transfer->tool, transfer->keys);
  tb_card_page_set_waiting (TB_CARD_PAGE (page), FALSE);
}

/* Work can start only once the tab is in its window. */
static void
load_own (TbKeyTool *self)
{
  if (self->loading)
    return;
  self->loading = TRUE;
  start_transfer (self, NULL, NULL,
                  (TbTask){ .run = load, .finished = own_loaded, .flags = TB_TASK_QUIET });
}

static void
attached (TbCardTool *tool, TbCardPage *page)
{
  TbKeyTool *self = (TbKeyTool *) tool;

  self->store = g_list_store_new (TB_TYPE_ITEM);
  self->selection = tb_table_fill (self->list, columns, self->store);
  tb_card_page_set_waiting (page, TRUE);
  g_signal_connect_object (page, "realize", G_CALLBACK (load_own), self, G_CONNECT_SWAPPED);
}

static void
tb_key_tool_class_init (TbCardToolClass *class)
{
  class->title = N_ ("Keys");
  class->attached = attached;
  class->refresh = refresh;
  class->add_keys = add_keys;
  class->written = written;
  tb_install_action (class, "tool.add", add_typed);
  tb_install_action (class, "tool.raise", raise_selected);
  tb_install_action (class, "tool.remove", remove_selected);
  tb_install_action (class, "tool.import", import_clicked);
  tb_install_action (class, "tool.export", export_clicked);
  tb_use_template (class, "key-tool");
  tb_bind_child (class, TbKeyTool, kind);
  tb_bind_child (class, TbKeyTool, key);
  tb_bind_child (class, TbKeyTool, list);
  tb_bind_callback (class, add_typed);
}
