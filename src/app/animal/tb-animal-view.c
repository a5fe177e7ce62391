#include "app/animal/tb-animal-view.h"

typedef struct {
  gboolean running, practice;
} TbAnimalViewPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (TbAnimalView, tb_animal_view, TB_TYPE_VIEW)

const TbFileKind tb_animal_table_kinds[] = {
  { N_ ("Excel workbooks"), "xlsx" },
  { N_ ("CSV files"), "csv tsv txt" },
  { 0 },
};

typedef struct {
  TbRegisterTask spec;
  TbAnimalView *view; /* its tab is kept alive by the task */
  gpointer data;
  gboolean practice;
} Task;

static TbAnimalViewPrivate *
private_of (TbAnimalView *view)
{
  return tb_animal_view_get_instance_private (view);
}

static gboolean
run (TbJob *job, gpointer data, GError **error)
{
  Task *task = data;
  g_autofree char *path =
      task->practice ? tb_register_practice_path () : tb_register_default_path ();
  g_autoptr (TbRegister) reg = tb_register_open (path, TB_REGISTER_CREATE, error);

  return reg != NULL && task->spec.run (job, reg, task->data, error);
}

static gboolean
is_stale (const Task *task)
{
  return task->practice != private_of (task->view)->practice;
}

static void
announce_change (TbPage *page)
{
  gtk_widget_activate_action (GTK_WIDGET (page), "page.register-changed", NULL);
}

static void
finished (TbPage *page, gpointer data, const GError *error)
{
  Task *task = data;

  if (task->spec.flags & TB_TASK_HANDS_FREE)
    private_of (task->view)->running = FALSE;
  if (task->spec.finished != NULL && !is_stale (task))
    task->spec.finished (task->view, task->data, error);
  if (task->spec.flags & TB_TASK_WRITES)
    announce_change (page);
  tb_view_sync (TB_VIEW (task->view));
}

static void
task_free (gpointer data)
{
  Task *task = data;

  if (task->spec.free_data != NULL)
    task->spec.free_data (task->data);
  g_free (task);
}

void
tb_animal_view_run (TbAnimalView *view, const TbRegisterTask *task, gpointer data)
{
  TbPage *page = tb_view_get_page (TB_VIEW (view));
  Task own = { *task, view, data, private_of (view)->practice };

  if (task->flags & TB_TASK_HANDS_FREE)
    private_of (view)->running = TRUE;
  (task->with_reader ? tb_page_run
                     : tb_page_work) (page,
                                      &(TbTask){ .title = task->title,
                                                 .run = run,
                                                 .finished = finished,
                                                 .free_data = task_free,
                                                 .flags = task->flags,
                                                 .success = task->success,
                                                 .confirm_label = task->confirm_label },
                                      g_memdup2 (&own, sizeof own));
}

gboolean
tb_animal_view_is_running (TbAnimalView *view)
{
  return private_of (view)->running;
}

gboolean
tb_animal_view_get_practice (TbAnimalView *view)
{
  return private_of (view)->practice;
}

void
tb_animal_view_set_practice (TbAnimalView *view, gboolean practice)
{
  if (private_of (view)->practice == practice)
    return;
  private_of (view)->practice = practice;
  if (TB_ANIMAL_VIEW_GET_CLASS (view)->reset != NULL)
    TB_ANIMAL_VIEW_GET_CLASS (view)->reset (view);
  tb_view_sync (TB_VIEW (view));
}

static void
deliver (TbPage *page, gpointer event, gpointer data)
{
  Task *task = data;

  if (is_stale (task))
    return;
  TB_ANIMAL_VIEW_GET_CLASS (task->view)->told (task->view, event);
  tb_view_sync (TB_VIEW (task->view));
  announce_change (page);
}

gboolean
tb_animal_view_tell (TbJob *job, TbTagEvent *event)
{
  if (event != NULL)
    tb_page_post (job, deliver, event, (GDestroyNotify) tb_tag_event_free);
  return event != NULL;
}

static void
tell (TbJob *job, const TbTagEvent *event, gpointer user_data)
{
  tb_animal_view_tell (job, tb_tag_event_copy (event));
}

TbTagRun
tb_animal_view_tag_run (guint count)
{
  return (TbTagRun){ .count = count, .tell = tell };
}

void
tb_animal_view_enable (TbAnimalView *view, const char *action, gboolean enabled)
{
  gtk_widget_action_set_enabled (GTK_WIDGET (view), action, enabled);
}

void
tb_show_animal (GtkWidget *from, TbAnimalId id)
{
  gtk_widget_activate_action (from, "page.show-animal", "x", id);
}

const char *
tb_entry_text (GtkEntry *entry)
{
  return gtk_editable_get_text (GTK_EDITABLE (entry));
}

void
tb_entry_show (GtkEntry *entry, const char *text)
{
  if (!g_str_equal (tb_entry_text (entry), text != NULL ? text : ""))
    gtk_editable_set_text (GTK_EDITABLE (entry), text != NULL ? text : "");
}

gboolean
tb_entry_read_animal_id (GtkEntry *entry, TbAnimalId *id, GError **error)
{
  GError *failure = NULL;
  gboolean good = tb_animal_id_parse (tb_entry_text (entry), TB_SPELLING_WHOLE, id, &failure);

  tb_entry_set_problem (entry, good ? NULL : failure->message, -1);
  if (!good) {
    gtk_widget_grab_focus (GTK_WIDGET (entry));
    g_propagate_error (error, failure);
  }
  return good;
}

void
tb_animal_view_clear_problem (TbAnimalView *view, GtkEntry *entry)
{
  TbPage *page = tb_view_get_page (TB_VIEW (view));
  g_autofree char *problem = gtk_entry_get_icon_tooltip_text (entry, GTK_ENTRY_ICON_SECONDARY);
  g_autofree char *said = NULL;

  if (!gtk_widget_has_css_class (GTK_WIDGET (entry), "error"))
    return;
  tb_entry_set_problem (entry, NULL, -1);
  said = tb_status_bar_dup_text (tb_page_get_status (page));
  if (g_strcmp0 (g_strstrip (said), problem) == 0)
    tb_status_bar_clear (tb_page_get_status (page));
}

static void
tb_animal_view_class_init (TbAnimalViewClass *class)
{
}

static void
tb_animal_view_init (TbAnimalView *view)
{
}
