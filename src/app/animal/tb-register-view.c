/* Register: the list of animals and its search, beside the editor. */
#include "app/animal/tb-animal-views.h"

#define PAGE_ROWS 300

struct _TbRegisterView {
  TbAnimalView parent_instance;
  GtkStack *stack;
  GtkEditable *search;
  GtkLabel *total, *empty;
  GtkWidget *scroller;
  GtkColumnView *table;
  TbAnimalEditor *editor;
  TbIntakeView *intake;
  GListStore *rows;
  GtkSingleSelection *selection;
  GCancellable *searching; /* NULL when no search is under way */
  gboolean has_more, filling;
};

G_DEFINE_FINAL_TYPE (TbRegisterView, tb_register_view, TB_TYPE_ANIMAL_VIEW)

static char *
id_text (gconstpointer row)
{
  return g_strdup (tb_animal_id_spaced (((const TbAnimal *) row)->id).text);
}

#define DEFINE_TEXT(name, member)                                                                  \
  static char *name (gconstpointer row)                                                            \
  {                                                                                                \
    return g_strdup (((const TbAnimal *) row)->member);                                            \
  }

DEFINE_TEXT (visual_id_text, fields[TB_ANIMAL_VISUAL_ID])
DEFINE_TEXT (name_text, fields[TB_ANIMAL_NAME])
DEFINE_TEXT (species_text, fields[TB_ANIMAL_SPECIES])
DEFINE_TEXT (sex_text, fields[TB_ANIMAL_SEX])
DEFINE_TEXT (birth_date_text, fields[TB_ANIMAL_BIRTH_DATE])
DEFINE_TEXT (session_text, session)

static const TbColumn columns[] = {
  { N_ ("ID"), id_text, .width = 165, .style = "monospace" },
  { N_ ("Visual ID"), visual_id_text, .expand = TRUE },
  { N_ ("Name"), name_text, .expand = TRUE },
  { N_ ("Species"), species_text, .width = 90 },
  { N_ ("Sex"), sex_text, .width = 70 },
  { N_ ("Birth date"), birth_date_text, .width = 105 },
  { N_ ("Session"), session_text, .expand = TRUE },
  { 0 },
};

typedef struct {
  TbRegisterQuery query;
  char *text;
  GPtrArray *found;
  guint count;
} Request;

static Request *
request_new (TbRegisterView *self)
{
  Request *request = g_new0 (Request, 1);

  request->query.text = request->text = tb_register_view_dup_search (self);
  return request;
}

static void
request_free (gpointer data)
{
  Request *request = data;

  g_clear_object (&request->query.cancellable);
  g_clear_pointer (&request->found, g_ptr_array_unref);
  g_free (request->text);
  g_free (request);
}

static void
start (TbRegisterView *self, TbRegisterTask task, Request *request)
{
  task.free_data = request_free;
  task.flags = TB_TASK_QUIET;
  tb_animal_view_run (TB_ANIMAL_VIEW (self), &task, request);
}

static guint
count_rows (TbRegisterView *self)
{
  return g_list_model_get_n_items (G_LIST_MODEL (self->rows));
}

static TbAnimalId
id_at (TbRegisterView *self, guint position)
{
  g_autoptr (TbItem) item = g_list_model_get_item (G_LIST_MODEL (self->rows), position);

  return ((const TbAnimal *) tb_item_get (item))->id;
}

static gboolean
count_animals (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  return tb_register_count (reg, &((Request *) data)->count, error);
}

static void
show_total (TbAnimalView *view, gpointer data, const GError *error)
{
  guint count = ((Request *) data)->count;
  g_autofree char *text = g_strdup_printf (
      ngettext ("%u animal in the register", "%u animals in the register", count), count);

  gtk_label_set_text (TB_REGISTER_VIEW (view)->total, error == NULL ? text : NULL);
}

static gboolean
find (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Request *request = data;

  request->found = tb_register_search (reg, &request->query, error);
  return request->found != NULL;
}

/* Gives the row the animal's present details, if it is that animal's. */
static gboolean
renew_row (TbRegisterView *self, guint position, TbAnimal *animal)
{
  g_autoptr (TbItem) item = g_list_model_get_item (G_LIST_MODEL (self->rows), position);
  TbAnimal *shown = tb_item_get (item), earlier = *shown;

  if (shown->id != animal->id)
    return FALSE;
  *shown = *animal;
  *animal = earlier;
  tb_item_changed (item);
  return TRUE;
}

/* `animals` takes the place of the rows from `first` on. Those that stay at either end keep their
 * items, so that the list does not jump. */
static void
fill (TbRegisterView *self, GPtrArray *animals, guint first)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);
  guint selected = GTK_INVALID_LIST_POSITION, end = count_rows (self), from = 0, to = animals->len;

  for (; first < end && from < to && renew_row (self, first, animals->pdata[from]); from++)
    first++;
  for (; first < end && from < to && renew_row (self, end - 1, animals->pdata[to - 1]); to--)
    end--;
  for (guint i = from; i < to; i++)
    g_ptr_array_add (
        items, tb_item_new (g_steal_pointer (&animals->pdata[i]), (GDestroyNotify) tb_animal_free));
  self->filling = TRUE;
  g_list_store_splice (self->rows, first, end - first, items->pdata, items->len);
  for (guint i = 0; i < count_rows (self); i++)
    if (id_at (self, i) == tb_animal_editor_get_id (self->editor))
      selected = i;
  gtk_single_selection_set_selected (self->selection, selected);
  self->filling = FALSE;
}

static void
open_selected (TbRegisterView *self)
{
  const TbAnimal *animal = tb_table_selected (self->selection);

  if (!self->filling && animal != NULL && animal->id != tb_animal_editor_get_id (self->editor))
    tb_animal_editor_open (self->editor, animal->id);
}

static void
show_found (TbAnimalView *view, gpointer data, const GError *error)
{
  TbRegisterView *self = TB_REGISTER_VIEW (view);
  Request *request = data;

  if (request->query.cancellable != self->searching)
    return;
  g_clear_object (&self->searching);
  if (error != NULL)
    return;
  self->has_more = request->found->len == request->query.limit;
  fill (self, request->found, request->query.from > 0 ? count_rows (self) : 0);
  gtk_widget_set_visible (self->scroller, count_rows (self) > 0);
  gtk_widget_set_visible (GTK_WIDGET (self->empty), count_rows (self) == 0);
  gtk_label_set_text (self->empty,
                      request->text != NULL
                          ? _ ("No animal matches.")
                          : _ ("The register is empty. Enrol tags, or import a list."));
  if (count_rows (self) == 1 && request->text != NULL) {
    gtk_single_selection_set_selected (self->selection, 0);
    open_selected (self);
  }
}

static void
load (TbRegisterView *self, TbAnimalId from, guint limit)
{
  Request *request = request_new (self);

  g_cancellable_cancel (self->searching);
  g_clear_object (&self->searching);
  self->searching = g_cancellable_new ();
  request->query.cancellable = g_object_ref (self->searching);
  request->query.from = from;
  request->query.limit = limit;
  start (self, (TbRegisterTask){ .run = find, .finished = show_found }, request);
}

static void
search (TbRegisterView *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    load (self, 0, PAGE_ROWS);
}

static void
load_more (TbRegisterView *self, GtkPositionType edge)
{
  if (edge == GTK_POS_BOTTOM && self->has_more && self->searching == NULL)
    load (self, id_at (self, count_rows (self) - 1) + 1, PAGE_ROWS);
}

static void
refresh (TbAnimalView *view)
{
  TbRegisterView *self = TB_REGISTER_VIEW (view);

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  load (self, 0, MAX (count_rows (self), PAGE_ROWS));
  start (self, (TbRegisterTask){ .run = count_animals, .finished = show_total },
         request_new (self));
}

static void
close_intake (TbRegisterView *self)
{
  gtk_stack_set_visible_child_name (self->stack, "list");
}

static void
focus_search (TbRegisterView *self)
{
  close_intake (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->search));
}

void
tb_register_view_show (TbRegisterView *self, TbAnimalId id)
{
  close_intake (self);
  tb_animal_editor_open (self->editor, TB_ANIMAL_NONE);
  gtk_editable_set_text (self->search, tb_animal_id_text (id).text);
  search (self);
}

static void
typed (TbAnimalView *view, TbAnimalId id, const GError *error)
{
  if (error != NULL)
    tb_page_say_error (tb_view_get_page (TB_VIEW (view)), error);
  else
    tb_register_view_show (TB_REGISTER_VIEW (view), id);
}

static void
undo_delete (TbRegisterView *self)
{
  tb_animal_editor_undo_delete (self->editor);
}

void
tb_register_view_take_in (TbRegisterView *self, const char *path)
{
  gtk_stack_set_visible_child_name (self->stack, "intake");
  tb_intake_view_open (self->intake, path);
}

char *
tb_register_view_dup_search (TbRegisterView *self)
{
  return tb_animal_clean_text (gtk_editable_get_text (self->search));
}

gboolean
tb_register_view_has_edits (TbRegisterView *self)
{
  return tb_animal_editor_has_edits (self->editor);
}

/* The editor still has the earlier register, and saves its edits there. */
static void
reset (TbAnimalView *view)
{
  TbRegisterView *self = TB_REGISTER_VIEW (view);

  tb_animal_editor_open (self->editor, TB_ANIMAL_NONE);
  tb_animal_view_set_practice (TB_ANIMAL_VIEW (self->editor), tb_animal_view_get_practice (view));
  tb_animal_view_set_practice (TB_ANIMAL_VIEW (self->intake), tb_animal_view_get_practice (view));
  g_list_store_remove_all (self->rows);
  self->has_more = FALSE;
  close_intake (self);
  refresh (view);
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  tb_view_sync (TB_VIEW (TB_REGISTER_VIEW (view)->editor));
}

static void
tb_register_view_finalize (GObject *object)
{
  TbRegisterView *self = TB_REGISTER_VIEW (object);

  g_clear_object (&self->searching);
  G_OBJECT_CLASS (tb_register_view_parent_class)->finalize (object);
}

static void
tb_register_view_class_init (TbRegisterViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tb_register_view_finalize;
  TB_VIEW_CLASS (class)->sync = sync_view;
  TB_ANIMAL_VIEW_CLASS (class)->typed = typed;
  TB_ANIMAL_VIEW_CLASS (class)->changed = refresh;
  TB_ANIMAL_VIEW_CLASS (class)->reset = reset;
  tb_animal_template (class, "register-view");
  tb_bind_child (class, TbRegisterView, stack);
  tb_bind_child (class, TbRegisterView, search);
  tb_bind_child (class, TbRegisterView, total);
  tb_bind_child (class, TbRegisterView, empty);
  tb_bind_child (class, TbRegisterView, scroller);
  tb_bind_child (class, TbRegisterView, table);
  tb_bind_child (class, TbRegisterView, editor);
  tb_bind_child (class, TbRegisterView, intake);
  tb_bind_callback (class, search);
  tb_bind_callback (class, load_more);
  tb_bind_callback (class, refresh);
  tb_install_action (class, "view.read", refresh);
  tb_install_action (class, "view.find", focus_search);
  tb_install_action (class, "view.undo", undo_delete);
  tb_install_action (class, "view.close-intake", close_intake);
  tb_register_files_install (class);
}

static void
tb_register_view_init (TbRegisterView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->rows = g_list_store_new (TB_TYPE_ITEM);
  self->selection = tb_table_fill (self->table, columns, self->rows);
  gtk_single_selection_set_autoselect (self->selection, FALSE);
  gtk_single_selection_set_can_unselect (self->selection, TRUE);
  g_signal_connect_object (self->selection, "notify::selected-item", G_CALLBACK (open_selected),
                           self, G_CONNECT_SWAPPED);
}
