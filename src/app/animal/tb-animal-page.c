/* The Animals tab: it holds the views, and hands each what comes from outside. */
#include "app/animal/tb-animal-views.h"
#include "app/animal/tb-tag-board.h"
#include "app/tb-prefs.h"
#include "store/animal/tb-animal-table.h"

#define TB_TYPE_ANIMAL_PAGE (tb_animal_page_get_type ())
G_DECLARE_FINAL_TYPE (TbAnimalPage, tb_animal_page, TB, ANIMAL_PAGE, TbPage)

struct _TbAnimalPage {
  TbPage parent_instance;
  GtkStack *views;
  GtkStackPage *blocks_page;
  GtkWidget *practice;
  GtkLabel *offline;
  TbReadView *read;
  TbRegisterView *register_view;
};

G_DEFINE_FINAL_TYPE (TbAnimalPage, tb_animal_page, TB_TYPE_PAGE)

/* The view after `view`; the first, for NULL. */
static TbAnimalView *
next_view (TbAnimalPage *self, TbAnimalView *view)
{
  return (TbAnimalView *) (view != NULL ? gtk_widget_get_next_sibling (GTK_WIDGET (view))
                                        : gtk_widget_get_first_child (GTK_WIDGET (self->views)));
}

/* Why the buttons of the view that shows are dim. */
static void
explain_offline (TbAnimalPage *self)
{
  GtkWidget *view = gtk_stack_get_visible_child (self->views);
  const char *text = NULL;

  if (view != NULL && !TB_IS_REGISTER_VIEW (view) && !tb_page_is_connected (TB_PAGE (self)))
    text = TB_ANIMAL_VIEW_GET_CLASS (view)->typed != NULL
               ? _ ("Connect a reader, or use one that types like a keyboard")
               : _ ("Connect a reader to write tags");
  tb_label_show (self->offline, text);
}

static void
follow_reader (TbPage *page)
{
  TbAnimalPage *self = TB_ANIMAL_PAGE (page);
  gboolean practice = tb_page_is_connected (page) && tb_page_is_demo (page);

  gtk_widget_set_visible (self->practice, practice);
  explain_offline (self);
  gtk_stack_page_set_visible (self->blocks_page,
                              tb_page_get_protocol (page) != &tb_protocol_animal134);
  for (TbAnimalView *view = NULL; (view = next_view (self, view)) != NULL;)
    tb_animal_view_set_practice (view, practice);
}

static void
register_changed (TbAnimalPage *self)
{
  for (TbAnimalView *view = NULL; (view = next_view (self, view)) != NULL;)
    if (TB_ANIMAL_VIEW_GET_CLASS (view)->changed != NULL)
      TB_ANIMAL_VIEW_GET_CLASS (view)->changed (view);
}

static void
sightings (TbPage *page, const TbSighting *seen, guint count)
{
  TbReadView *read = TB_ANIMAL_PAGE (page)->read;

  if (seen[count - 1].type == TB_CARD_FDXB && gtk_widget_get_mapped (GTK_WIDGET (read)))
    tb_read_view_show (read, &seen[count - 1].animal);
}

static void
show_sighting (TbPage *page, const TbSighting *sighting)
{
  TbAnimalPage *self = TB_ANIMAL_PAGE (page);

  gtk_stack_set_visible_child (self->views, GTK_WIDGET (self->read));
  tb_read_view_show (self->read, &sighting->animal);
}

/* Words and dates can come as fast as a reader's line, as from an input method. */
static gboolean
could_be_misread (const char *text)
{
  g_autofree char *date = tb_date_parse (text, TB_DATES_DAY_FIRST, NULL);
  gsize digits = 0;

  for (const char *p = text; *p != '\0'; p++)
    digits += g_ascii_isdigit (*p);
  return date == NULL && digits >= 6 && digits * 2 >= strlen (text);
}

/* A run that is going gets the line, whichever view shows. */
static gboolean
typed (TbPage *page, const char *text)
{
  TbAnimalPage *self = TB_ANIMAL_PAGE (page);
  TbAnimalView *target = TB_ANIMAL_VIEW (gtk_stack_get_visible_child (self->views));
  g_autoptr (GError) error = NULL;
  TbAnimalId id = TB_ANIMAL_NONE;

  for (TbAnimalView *view = NULL; (view = next_view (self, view)) != NULL;)
    if (tb_animal_view_is_running (view))
      target = view;
  if (TB_ANIMAL_VIEW_GET_CLASS (target)->typed == NULL)
    return FALSE;

  if (!tb_animal_id_parse (text, TB_SPELLING_WHOLE, &id, &error) && !could_be_misread (text))
    return FALSE;
  TB_ANIMAL_VIEW_GET_CLASS (target)->typed (target, id, error);
  return TRUE;
}

static void
show_animal (GtkWidget *widget, const char *action, GVariant *id)
{
  TbAnimalPage *self = TB_ANIMAL_PAGE (widget);

  gtk_stack_set_visible_child (self->views, GTK_WIDGET (self->register_view));
  tb_register_view_show (self->register_view, g_variant_get_int64 (id));
}

static void
find (TbAnimalPage *self)
{
  gtk_stack_set_visible_child (self->views, GTK_WIDGET (self->register_view));
  gtk_widget_activate_action (GTK_WIDGET (self->register_view), "view.find", NULL);
}

static void
undo_delete (TbAnimalPage *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self->register_view), "view.undo", NULL);
}

static int
rate_file (const char *path, GBytes *head)
{
  g_autoptr (TbRegister) reg = NULL;
  g_autoptr (TbAnimalTable) table = NULL;
  const TbAnimalRow *row = NULL;

  if (tb_register_is_database (path)) {
    reg = tb_register_open (path, TB_REGISTER_READ_ONLY, NULL);
    return reg != NULL ? 100 : 10;
  }
  table = tb_animal_table_open (path, &(TbAnimalTableOptions){ .ignore_dates = TRUE }, NULL);
  for (guint i = 0; table != NULL && i < 20 && (row = tb_animal_table_next (table, NULL)) != NULL;
       i++)
    if (row->animal != NULL)
      return 70;
  return table != NULL ? 10 : 0;
}

static void
open_file (TbPage *page, const char *path)
{
  TbAnimalPage *self = TB_ANIMAL_PAGE (page);

  gtk_stack_set_visible_child (self->views, GTK_WIDGET (self->register_view));
  tb_register_view_take_in (self->register_view, path);
}

static gboolean
has_unsaved (TbPage *page)
{
  return tb_register_view_has_edits (TB_ANIMAL_PAGE (page)->register_view);
}

static void
tb_animal_page_class_init (TbAnimalPageClass *class)
{
  static const TbProtocol *const readers[] = { &tb_protocol_animal134, &tb_protocol_rw134, NULL };
  static const char *const forwarded[] = { "page.read", "page.write", "page.open", "page.save",
                                           "page.undo" };
  GType views[] = { TB_TYPE_HEX_ENTRY,   TB_TYPE_VERDICT,      TB_TYPE_TAG_BOARD,
                    TB_TYPE_READ_VIEW,   TB_TYPE_ENROL_VIEW,   TB_TYPE_PROGRAM_VIEW,
                    TB_TYPE_CHECK_VIEW,  TB_TYPE_BLOCKS_VIEW,  TB_TYPE_ANIMAL_EDITOR,
                    TB_TYPE_INTAKE_VIEW, TB_TYPE_REGISTER_VIEW };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  TbPageClass *page_class = TB_PAGE_CLASS (class);

  page_class->name = "animals";
  page_class->title = N_ ("Animals");
  page_class->icon_name = "tb-animal-symbolic";
  page_class->protocols = readers;
  page_class->works_offline = TRUE;
  page_class->families = TB_FAMILY_BIT (TB_FAMILY_ANIMAL);
  page_class->connected = page_class->disconnected = follow_reader;
  page_class->sightings = sightings;
  page_class->show_sighting = show_sighting;
  page_class->typed = typed;
  page_class->rate_file = rate_file;
  page_class->open_file = open_file;
  page_class->has_unsaved = has_unsaved;

  for (gsize i = 0; i < G_N_ELEMENTS (views); i++)
    g_type_ensure (views[i]);
  tb_animal_template (class, "animal-page");
  tb_bind_child (class, TbAnimalPage, views);
  tb_bind_child (class, TbAnimalPage, blocks_page);
  tb_bind_child (class, TbAnimalPage, practice);
  tb_bind_child (class, TbAnimalPage, offline);
  tb_bind_child (class, TbAnimalPage, read);
  tb_bind_child (class, TbAnimalPage, register_view);
  for (gsize i = 0; i < G_N_ELEMENTS (forwarded); i++)
    tb_views_forward (widget_class, forwarded[i]);
  tb_install_action (class, "page.find", find);
  tb_install_action (class, "page.undo-delete", undo_delete);
  tb_install_action (class, "page.register-changed", register_changed);
  gtk_widget_class_install_action (widget_class, "page.show-animal", "x", show_animal);
}

static void
tb_animal_page_init (TbAnimalPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_views_attach (TB_PAGE (self), self->views);
  tb_prefs_bind ("animals", "view", self->views, "visible-child-name");
  g_signal_connect_object (self->views, "notify::visible-child", G_CALLBACK (explain_offline), self,
                           G_CONNECT_SWAPPED);
  explain_offline (self);
}
