#include "app/hf/tb-card-page.h"

#include "app/hf/tb-card-tool.h"
#include "app/hf/tb-card-work.h"
#include "app/memory/tb-card-files.h"
#include "app/memory/tb-card-look.h"
#include "app/widgets/tb-dialogs.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

/* An image, and where it came from. */
typedef struct {
  char *file_name;    /* NULL for a card */
  GPtrArray *reasons; /* for each block, why it was not read, or NULL; nullable */
} Source;

typedef struct {
  GtkLabel *heading, *subheading;
  GtkButton *write;
  GtkStack *view, *tool_stack;
  AdwStatusPage *empty;
  TbMemoryMap *map;
  GtkAdjustment *selection;

  GPtrArray *tools; /* of TbCardTool, which the stack owns */
  GPtrArray *undos; /* of TbCardUndo, for the card that is shown, the latest last */
  Source source;
  TbCardImage *offered; /* waits for the user to let edits go */
  Source offered_source;
  gboolean waiting;
  TbSighting sighted; /* to read once no longer waiting, if it has an ID */
} TbCardPagePrivate;

static void card_host_init (TbCardHostInterface *iface);

G_DEFINE_ABSTRACT_TYPE_WITH_CODE (TbCardPage, tb_card_page, TB_TYPE_PAGE,
                                  G_ADD_PRIVATE (TbCardPage)
                                      G_IMPLEMENT_INTERFACE (TB_TYPE_CARD_HOST, card_host_init))

static TbCardPagePrivate *
private_of (gpointer page)
{
  return tb_card_page_get_instance_private (TB_CARD_PAGE (page));
}

static void
source_clear (Source *source)
{
  g_clear_pointer (&source->file_name, g_free);
  g_clear_pointer (&source->reasons, g_ptr_array_unref);
}

TbCardFamily
tb_card_page_get_family (TbCardPage *page)
{
  return TB_CARD_PAGE_GET_CLASS (page)->family;
}

TbMemoryMap *
tb_card_page_get_map (TbCardPage *page)
{
  return private_of (page)->map;
}

const TbCardImage *
tb_card_page_get_image (TbCardPage *page)
{
  return tb_memory_map_get_image (private_of (page)->map);
}

gboolean
tb_card_page_shows_file (TbCardPage *page)
{
  return private_of (page)->source.file_name != NULL;
}

const TbCardImage *
tb_card_page_get_card (TbCardPage *page)
{
  return tb_card_page_shows_file (page) ? NULL
                                        : tb_memory_map_get_original (private_of (page)->map);
}

const char *
tb_card_page_get_gap (TbCardPage *page, guint index)
{
  GPtrArray *reasons = private_of (page)->source.reasons;

  if (reasons == NULL || !tb_memory_is_gap (tb_card_page_get_image (page), index))
    return NULL;
  return reasons->pdata[index];
}

GtkAdjustment *
tb_card_page_get_selection (TbCardPage *page)
{
  return private_of (page)->selection;
}

guint
tb_card_page_get_number (TbCardPage *page)
{
  return (guint) gtk_adjustment_get_value (private_of (page)->selection);
}

gboolean
tb_card_page_get_index (TbCardPage *page, guint *index)
{
  const TbCardImage *image = tb_card_page_get_image (page);

  return image != NULL && tb_memory_index_of (image, tb_card_page_get_number (page), index, NULL);
}

gboolean
tb_card_page_is_ready (TbCardPage *page)
{
  return tb_page_is_ready (TB_PAGE (page)) && !private_of (page)->waiting;
}

gboolean
tb_card_page_can_act (TbCardPage *page)
{
  return tb_card_page_is_ready (page) && !tb_card_page_shows_file (page);
}

TbKeys *
tb_card_page_dup_keys (TbCardPage *page, GError **error)
{
  GPtrArray *tools = private_of (page)->tools;
  g_autoptr (TbKeys) keys = tb_keys_new ();

  for (guint i = 0; i < tools->len; i++) {
    TbCardToolClass *class = TB_CARD_TOOL_GET_CLASS (tools->pdata[i]);

    if (class->add_keys != NULL && !class->add_keys (tools->pdata[i], keys, error))
      return NULL;
  }
  return g_steal_pointer (&keys);
}

static gboolean
has_unsaved (TbPage *page)
{
  return tb_memory_map_count_edited (private_of (page)->map) > 0;
}

static void
sync_heading (TbCardPage *page)
{
  TbCardPagePrivate *priv = private_of (page);
  const TbCardImage *image = tb_card_page_get_image (page);
  guint edited = tb_memory_map_count_edited (priv->map);
  g_autoptr (GString) detail = g_string_new (NULL);

  if (image != NULL) {
    g_autofree char *uid = tb_hex_spaced (image->uid, image->uid_size);

    g_string_append (detail, image->uid_size > 0 ? uid : _ ("No UID"));
  }
  if (priv->source.file_name != NULL)
    g_string_append_printf (detail, " · %s", priv->source.file_name);
  if (edited > 0) {
    g_string_append (detail, " · ");
    g_string_append_printf (detail, ngettext ("%u block changed", "%u blocks changed", edited),
                            edited);
  }
  gtk_label_set_text (priv->heading,
                      image != NULL ? tb_card_type_name (image->type) : _ ("No card"));
  gtk_label_set_text (priv->subheading, detail->str);
}

static void
refresh_tool (TbCardPage *page)
{
  TbCardPagePrivate *priv = private_of (page);
  GtkWidget *shown = gtk_stack_get_visible_child (priv->tool_stack);

  for (guint i = 0; i < priv->tools->len; i++) {
    TbCardTool *tool = priv->tools->pdata[i];

    if (shown != NULL && gtk_widget_is_ancestor (GTK_WIDGET (tool), shown) &&
        TB_CARD_TOOL_GET_CLASS (tool)->refresh != NULL)
      TB_CARD_TOOL_GET_CLASS (tool)->refresh (tool, page);
  }
}

static void
sync_all (TbCardPage *page)
{
  TbCardPagePrivate *priv = private_of (page);
  GtkWidget *widget = GTK_WIDGET (page);
  const TbCardImage *card = tb_card_page_get_card (page);
  gboolean idle = !tb_page_is_busy (TB_PAGE (page)), edited = has_unsaved (TB_PAGE (page));
  gboolean can_act = tb_card_page_can_act (page), file = tb_card_page_shows_file (page);

  gtk_stack_set_visible_child_name (priv->view,
                                    tb_card_page_get_image (page) != NULL ? "map" : "empty");
  adw_status_page_set_description (
      priv->empty, tb_page_is_connected (TB_PAGE (page))
                       ? _ ("Put a card on the reader and press Read Card, or open a file.")
                       : _ ("Connect an LS68 reader, or open a file."));
  gtk_button_set_label (priv->write, file ? _ ("_Write to Card…") : _ ("_Write Changes"));
  gtk_actionable_set_action_name (GTK_ACTIONABLE (priv->write),
                                  file ? "page.restore-shown" : "page.write");
  gtk_widget_action_set_enabled (widget, "page.read", tb_card_page_is_ready (page));
  gtk_widget_action_set_enabled (widget, "page.read-gaps",
                                 can_act && card != NULL && tb_memory_count_gaps (card) > 0);
  gtk_widget_action_set_enabled (widget, "page.write", can_act && edited);
  gtk_widget_action_set_enabled (widget, "page.undo-write", can_act && priv->undos->len > 0);
  gtk_widget_action_set_enabled (widget, "page.undo", idle && edited);
  gtk_widget_action_set_enabled (widget, "page.discard", idle && edited);
  tb_memory_map_set_editable (priv->map, idle);
  tb_card_files_sync (TB_CARD_HOST (page));
  sync_heading (page);
  refresh_tool (page);
}

static void
on_block_selected (TbCardPage *page, guint index)
{
  const TbCardImage *image = tb_card_page_get_image (page);

  if (image != NULL)
    gtk_adjustment_set_value (private_of (page)->selection,
                              tb_card_image_block_number (image, index));
}

static void
on_number_changed (TbCardPage *page)
{
  TbMemoryMap *map = private_of (page)->map;
  guint index;

  if (tb_card_page_get_index (page, &index) && index != tb_memory_map_get_selected (map))
    tb_memory_map_select (map, index, 0);
  refresh_tool (page);
}

static void
describe (const TbCardImage *image, guint index, TbBlockLook *look, gpointer page)
{
  const TbCardImage *card = tb_card_page_get_card (page);

  tb_card_look_describe (private_of (page)->map, image, index, look);
  if (card != NULL)
    tb_card_look_add_keys (card, index, look);
}

static void
on_offer_answered (GtkWidget *owner, gboolean yes, gpointer user_data)
{
  TbCardPagePrivate *priv = private_of (owner);
  g_autoptr (TbCardImage) image = g_steal_pointer (&priv->offered);
  guint index = 0;

  if (!yes || image == NULL) {
    tb_page_say (TB_PAGE (owner), TB_TONE_KNOWN, "%s", _ ("Your changes were kept."));
    return;
  }
  source_clear (&priv->source);
  priv->source = priv->offered_source;
  priv->offered_source = (Source){ 0 };
  g_ptr_array_set_size (priv->undos, 0);
  tb_memory_index_of (image, tb_card_page_get_number (TB_CARD_PAGE (owner)), &index, NULL);
  tb_memory_map_set_image (priv->map, image);
  tb_memory_map_select (priv->map, index, 0);
  on_block_selected (TB_CARD_PAGE (owner), index);
}

/* Shows `image` in place of what is there. It takes `source`. */
static void
offer (TbCardPage *page, const TbCardImage *image, Source source)
{
  TbCardPagePrivate *priv = private_of (page);

  g_clear_pointer (&priv->offered, tb_card_image_free);
  source_clear (&priv->offered_source);
  priv->offered = tb_card_image_copy (image);
  priv->offered_source = source;
  if (has_unsaved (TB_PAGE (page)))
    tb_confirm (GTK_WIDGET (page), _ ("Discard your changes?"),
                _ ("The changes in the map have not been written or saved."), _ ("_Discard"),
                on_offer_answered, NULL);
  else
    on_offer_answered (GTK_WIDGET (page), TRUE, NULL);
}

void
tb_card_page_show_card (TbCardPage *page, const TbCardImage *image, char **reasons)
{
  TbCardPagePrivate *priv = private_of (page);
  Source source = { .reasons = reasons != NULL ? g_ptr_array_new_with_free_func (g_free) : NULL };

  for (guint i = 0; reasons != NULL && i < image->n_blocks; i++)
    g_ptr_array_add (source.reasons, g_strdup (reasons[i]));
  if (!tb_card_is_same (tb_card_page_get_card (page), image)) {
    offer (page, image, source);
    return;
  }
  if (reasons != NULL) {
    source_clear (&priv->source);
    priv->source = source;
  }
  tb_memory_map_update_image (priv->map, image);
}

void
tb_card_page_add_writing (TbCardPage *page, const TbHfWriting *writing)
{
  TbCardPagePrivate *priv = private_of (page);

  tb_card_page_show_card (page, writing->after, NULL);
  for (guint i = 0; i < priv->tools->len; i++)
    if (TB_CARD_TOOL_GET_CLASS (priv->tools->pdata[i])->written != NULL)
      TB_CARD_TOOL_GET_CLASS (priv->tools->pdata[i])->written (priv->tools->pdata[i], writing);
  tb_card_page_add_undo (page, tb_card_undo_new (writing));
}

void
tb_card_page_add_undo (TbCardPage *page, TbCardUndo *undo)
{
  if (tb_card_undo_fits (undo, tb_card_page_get_card (page)))
    g_ptr_array_add (private_of (page)->undos, undo);
  else
    tb_card_undo_unref (undo);
  sync_all (page);
}

TbCardUndo *
tb_card_page_peek_undo (TbCardPage *page)
{
  GPtrArray *undos = private_of (page)->undos;

  return undos->len > 0 ? undos->pdata[undos->len - 1] : NULL;
}

void
tb_card_page_drop_undo (TbCardPage *page)
{
  GPtrArray *undos = private_of (page)->undos;

  if (undos->len > 0)
    g_ptr_array_remove_index (undos, undos->len - 1);
  sync_all (page);
}

static void
show_sighting (TbPage *base, const TbSighting *sighting)
{
  if (private_of (base)->waiting)
    private_of (base)->sighted = *sighting;
  else if (tb_card_page_is_ready (TB_CARD_PAGE (base)))
    tb_card_work_read_sighted (TB_CARD_PAGE (base), sighting);
}

void
tb_card_page_set_waiting (TbCardPage *page, gboolean waiting)
{
  TbCardPagePrivate *priv = private_of (page);
  TbSighting sighted = priv->sighted;

  priv->waiting = waiting;
  priv->sighted.id_size = 0;
  sync_all (page);
  if (sighted.id_size > 0)
    show_sighting (TB_PAGE (page), &sighted);
}

static const TbCardImage *
host_get_image (TbCardHost *host)
{
  return tb_card_page_get_image (TB_CARD_PAGE (host));
}

static TbKeys *
host_dup_keys (TbCardHost *host)
{
  TbKeys *keys = tb_card_page_dup_keys (TB_CARD_PAGE (host), NULL);

  return keys != NULL ? keys : tb_keys_new ();
}

static void
host_show_file (TbCardHost *host, const TbCardImage *image, const char *name)
{
  offer (TB_CARD_PAGE (host), image, (Source){ .file_name = g_strdup (name) });
}

/* A card's edits are still to be written; a file's are now safe. */
static void
host_saved (TbCardHost *host, const TbCardImage *image, const char *name)
{
  TbCardPagePrivate *priv = private_of (host);

  if (priv->source.file_name == NULL ||
      tb_card_page_get_image (TB_CARD_PAGE (host))->n_blocks != image->n_blocks)
    return;
  g_free (priv->source.file_name);
  priv->source.file_name = g_strdup (name);
  tb_memory_map_update_image (priv->map, image);
}

/* A file stays in view, to be written to the next card. */
static void
host_restored (TbCardHost *host, const TbCardImage *image)
{
  if (tb_card_page_shows_file (TB_CARD_PAGE (host)))
    return;
  g_ptr_array_set_size (private_of (host)->undos, 0);
  tb_card_page_show_card (TB_CARD_PAGE (host), image, NULL);
}

static void
card_host_init (TbCardHostInterface *iface)
{
  iface->get_image = host_get_image;
  iface->dup_keys = host_dup_keys;
  iface->show_file = host_show_file;
  iface->saved = host_saved;
  iface->restored = host_restored;
}

static void
undo_edit (TbCardPage *page)
{
  tb_memory_map_undo (private_of (page)->map);
}

static void
discard_edits (TbCardPage *page)
{
  tb_memory_map_revert (private_of (page)->map);
}

static void
add_tool (TbCardPage *page, GType type)
{
  TbCardPagePrivate *priv = private_of (page);
  TbCardTool *tool = tb_card_tool_new (type, page);
  GtkWidget *scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                      GTK_POLICY_NEVER, "child", tool, NULL);

  gtk_viewport_set_scroll_to_focus (GTK_VIEWPORT (gtk_widget_get_parent (GTK_WIDGET (tool))), TRUE);
  g_ptr_array_add (priv->tools, tool);
  gtk_stack_add_titled (priv->tool_stack, scroller, NULL, _ (TB_CARD_TOOL_GET_CLASS (tool)->title));
}

static void
tb_card_page_constructed (GObject *object)
{
  TbCardPage *page = TB_CARD_PAGE (object);
  TbCardPageClass *class = TB_CARD_PAGE_GET_CLASS (page);
  TbCardPagePrivate *priv = private_of (page);

  G_OBJECT_CLASS (tb_card_page_parent_class)->constructed (object);
  adw_status_page_set_title (priv->empty, _ (class->cards));
  adw_status_page_set_icon_name (priv->empty, class->parent_class.icon_name);
  tb_memory_map_set_look_func (priv->map, describe, page);
  add_tool (page, tb_block_tool_get_type ());
  for (guint i = 0; i < TB_CARD_TOOLS_MAX && class->tools[i] != 0; i++)
    add_tool (page, class->tools[i]);
  add_tool (page, tb_steps_tool_get_type ());
  g_signal_connect (page, "notify::connected", G_CALLBACK (sync_all), NULL);
  g_signal_connect (page, "notify::busy", G_CALLBACK (sync_all), NULL);
  sync_all (page);
}

static void
tb_card_page_dispose (GObject *object)
{
  g_signal_handlers_disconnect_by_func (object, sync_all, NULL);
  g_ptr_array_set_size (private_of (object)->tools, 0);
  G_OBJECT_CLASS (tb_card_page_parent_class)->dispose (object);
}

static void
tb_card_page_finalize (GObject *object)
{
  TbCardPagePrivate *priv = private_of (object);

  g_ptr_array_unref (priv->tools);
  g_ptr_array_unref (priv->undos);
  g_clear_pointer (&priv->offered, tb_card_image_free);
  source_clear (&priv->source);
  source_clear (&priv->offered_source);
  G_OBJECT_CLASS (tb_card_page_parent_class)->finalize (object);
}

static void
tb_card_page_class_init (TbCardPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  TbPageClass *page_class = TB_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->constructed = tb_card_page_constructed;
  G_OBJECT_CLASS (class)->dispose = tb_card_page_dispose;
  G_OBJECT_CLASS (class)->finalize = tb_card_page_finalize;
  page_class->protocols = tb_hf_readers;
  page_class->works_offline = TRUE;
  page_class->show_sighting = show_sighting;
  page_class->has_unsaved = has_unsaved;

  tb_card_files_install (page_class);
  tb_install_action (class, "page.read", tb_card_work_read);
  tb_install_action (class, "page.read-gaps", tb_card_work_read_gaps);
  tb_install_action (class, "page.write", tb_card_work_write_edits);
  tb_install_action (class, "page.undo-write", tb_card_work_undo);
  tb_install_action (class, "page.undo", undo_edit);
  tb_install_action (class, "page.discard", discard_edits);

  g_type_ensure (TB_TYPE_MEMORY_MAP);
  g_type_ensure (TB_TYPE_CARD_FILE_BUTTONS);
  gtk_widget_class_set_template_from_resource (widget_class, TB_HF_UI ("card-page"));
  gtk_widget_class_bind_template_child_private (widget_class, TbCardPage, heading);
  gtk_widget_class_bind_template_child_private (widget_class, TbCardPage, subheading);
  gtk_widget_class_bind_template_child_private (widget_class, TbCardPage, write);
  gtk_widget_class_bind_template_child_private (widget_class, TbCardPage, view);
  gtk_widget_class_bind_template_child_private (widget_class, TbCardPage, tool_stack);
  gtk_widget_class_bind_template_child_private (widget_class, TbCardPage, empty);
  gtk_widget_class_bind_template_child_private (widget_class, TbCardPage, map);
  gtk_widget_class_bind_template_child_private (widget_class, TbCardPage, selection);
  gtk_widget_class_bind_template_callback (widget_class, sync_all);
  gtk_widget_class_bind_template_callback (widget_class, refresh_tool);
  gtk_widget_class_bind_template_callback (widget_class, on_block_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_number_changed);
}

static void
tb_card_page_init (TbCardPage *page)
{
  TbCardPagePrivate *priv = tb_card_page_get_instance_private (page);

  priv->tools = g_ptr_array_new ();
  priv->undos = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_card_undo_unref);
  gtk_widget_init_template (GTK_WIDGET (page));
}
