/* Register: searching the animals, and the register's files. */
#include "app/animal/tb-animal-views.h"
#include "jobs/animal/tb-animal-export.h"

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
  GPtrArray *deleted; /* TbAnimal, for undo */
};

G_DEFINE_FINAL_TYPE (TbRegisterView, tb_register_view, TB_TYPE_ANIMAL_VIEW)

static const TbFileKind register_kinds[] = { { N_ ("Tagbench registers"), "sqlite" }, { 0 } };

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
  { N_ ("ID"), id_text, .width = 165 },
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
  char *text, *path;
  GPtrArray *found;
  TbAnimal *animal;
  guint count;
} Request;

static Request *
request_new (TbRegisterView *self, const char *path)
{
  Request *request = g_new0 (Request, 1);

  request->query.text = request->text = tb_animal_clean_text (gtk_editable_get_text (self->search));
  request->path = g_strdup (path);
  return request;
}

static void
request_free (gpointer data)
{
  Request *request = data;

  g_clear_object (&request->query.cancellable);
  g_clear_pointer (&request->found, g_ptr_array_unref);
  tb_animal_free (request->animal);
  g_free (request->text);
  g_free (request->path);
  g_free (request);
}

static void
start (TbRegisterView *self, TbRegisterTask task, Request *request)
{
  task.free_data = request_free;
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
  Request *request = request_new (self, NULL);

  g_cancellable_cancel (self->searching);
  g_clear_object (&self->searching);
  self->searching = g_cancellable_new ();
  request->query.cancellable = g_object_ref (self->searching);
  request->query.from = from;
  request->query.limit = limit;
  start (self, (TbRegisterTask){ .run = find, .finished = show_found, .flags = TB_TASK_QUIET },
         request);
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
  start (self,
         (TbRegisterTask){ .run = count_animals, .finished = show_total, .flags = TB_TASK_QUIET },
         request_new (self, NULL));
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

static gboolean
remove_animal (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Request *request = data;

  request->animal = tb_register_remove (reg, request->query.from, error);
  return request->animal != NULL;
}

static void
offer_undo (TbAnimalView *view, gpointer data, const GError *error)
{
  TbPage *page = tb_view_get_page (TB_VIEW (view));
  Request *request = data;

  if (error != NULL)
    return;
  tb_page_say (page, TB_TONE_GOOD, _ ("%s was deleted."),
               tb_animal_id_spaced (request->animal->id).text);
  tb_status_bar_offer (tb_page_get_status (page), _ ("_Undo"), "page.undo-delete");
  g_ptr_array_add (TB_REGISTER_VIEW (view)->deleted, g_steal_pointer (&request->animal));
}

static void
delete_animal (TbRegisterView *self)
{
  TbAnimalId id = tb_animal_editor_get_id (self->editor);
  Request *request;

  if (id == TB_ANIMAL_NONE)
    return;
  request = request_new (self, NULL);
  request->query.from = id;
  tb_animal_editor_open (self->editor, TB_ANIMAL_NONE);
  start (self,
         (TbRegisterTask){ .title = _ ("Saving…"),
                           .run = remove_animal,
                           .finished = offer_undo,
                           .flags = TB_TASK_WRITES },
         request);
}

static gboolean
restore_animal (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  return tb_register_add (reg, ((Request *) data)->animal, error);
}

/* After a failure of the disk it can be tried again. */
static void
keep_unrestored (TbAnimalView *view, gpointer data, const GError *error)
{
  if (error != NULL && !tb_error_is (error, TB_ERROR_INVALID))
    g_ptr_array_add (TB_REGISTER_VIEW (view)->deleted,
                     g_steal_pointer (&((Request *) data)->animal));
}

static void
undo_delete (TbRegisterView *self)
{
  Request *request;

  if (self->deleted->len == 0)
    return;
  request = request_new (self, NULL);
  request->animal = g_ptr_array_steal_index (self->deleted, self->deleted->len - 1);
  start (self,
         (TbRegisterTask){ .title = _ ("Saving…"),
                           .run = restore_animal,
                           .finished = keep_unrestored,
                           .flags = TB_TASK_WRITES,
                           .success = _ ("The animal is back in the register.") },
         request);
}

void
tb_register_view_take_in (TbRegisterView *self, const char *path)
{
  gtk_stack_set_visible_child_name (self->stack, "intake");
  tb_intake_view_open (self->intake, path);
}

static void
intake_chosen (GtkWidget *view, const char *path, gpointer user_data)
{
  tb_register_view_take_in (TB_REGISTER_VIEW (view), path);
}

static void
choose_import (GtkWidget *view)
{
  tb_choose_open (view, _ ("Import Animals"), tb_animal_table_kinds, intake_chosen, NULL);
}

static void
choose_merge (GtkWidget *view)
{
  tb_choose_open (view, _ ("Merge Another Register"), register_kinds, intake_chosen, NULL);
}

static gboolean
export_animals (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Request *request = data;

  return tb_animal_export (job, reg, &request->query, request->path, &request->count, error);
}

static void
exported (TbAnimalView *view, gpointer data, const GError *error)
{
  Request *request = data;
  TbPage *page = tb_view_get_page (TB_VIEW (view));

  if (error != NULL)
    return;
  tb_page_say (page, TB_TONE_GOOD,
               ngettext ("%u animal was exported.", "%u animals were exported.", request->count),
               request->count);
  if (request->text != NULL)
    tb_status_bar_add_note (tb_page_get_status (page),
                            _ ("Only those that match the search. Clear it to export all."));
}

static void
export_chosen (GtkWidget *view, const char *path, gpointer user_data)
{
  start (TB_REGISTER_VIEW (view),
         (TbRegisterTask){ .title = _ ("Saving…"),
                           .run = export_animals,
                           .finished = exported,
                           .flags = TB_TASK_WRITES },
         request_new (TB_REGISTER_VIEW (view), path));
}

static void
choose_export (GtkWidget *view)
{
  tb_choose_save (view, _ ("Export Animals"), "animals.xlsx", tb_animal_table_kinds, export_chosen,
                  NULL);
}

static gboolean
back_up (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  return tb_register_back_up (reg, ((Request *) data)->path, error);
}

static void
backup_chosen (GtkWidget *view, const char *path, gpointer user_data)
{
  start (TB_REGISTER_VIEW (view),
         (TbRegisterTask){ .title = _ ("Saving…"),
                           .run = back_up,
                           .flags = TB_TASK_WRITES,
                           .success = _ ("The register was backed up.") },
         request_new (TB_REGISTER_VIEW (view), path));
}

static void
choose_backup (GtkWidget *view)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *name = g_date_time_format (now, "register-%Y-%m-%d.sqlite");

  tb_choose_save (view, _ ("Back Up the Register"), name, register_kinds, backup_chosen, NULL);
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
  g_ptr_array_set_size (self->deleted, 0);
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
  g_ptr_array_unref (self->deleted);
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
  tb_install_action (class, "view.delete", delete_animal);
  tb_install_action (class, "view.undo", undo_delete);
  tb_install_action (class, "view.open", choose_import);
  tb_install_action (class, "view.save", choose_export);
  tb_install_action (class, "view.merge", choose_merge);
  tb_install_action (class, "view.back-up", choose_backup);
  tb_install_action (class, "view.close-intake", close_intake);
}

static void
tb_register_view_init (TbRegisterView *self)
{
  self->deleted = tb_animal_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  self->rows = g_list_store_new (TB_TYPE_ITEM);
  self->selection = tb_table_fill (self->table, columns, self->rows);
  gtk_single_selection_set_autoselect (self->selection, FALSE);
  gtk_single_selection_set_can_unselect (self->selection, TRUE);
  g_signal_connect_object (self->selection, "notify::selected-item", G_CALLBACK (open_selected),
                           self, G_CONNECT_SWAPPED);
}
