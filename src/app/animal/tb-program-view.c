/* Program: one tag, or a run from a number or a list. */
#include "app/animal/tb-animal-views.h"
#include "app/animal/tb-tag-board.h"
#include "jobs/animal/tb-animal-program.h"
#include "store/animal/tb-animal-table.h"

#define DOUBTS_SHOWN 6

typedef enum {
  WAY_ONE,
  WAY_RUN,
  WAY_LIST,
} Way;

struct _TbProgramView {
  TbAnimalView parent_instance;
  TbTagBoard *board;
  GtkDropDown *way;
  GtkButton *go;
  GtkEntry *first, *last, *count, *session, *visual_id;
  TbHexEntry *password;
  GtkLabel *first_label, *list_name, *warning, *doubts;
  GtkWidget *list_label, *list_box, *last_label, *count_label, *password_label;
  GPtrArray *list;
  TbEnroller *enroller;
};

G_DEFINE_FINAL_TYPE (TbProgramView, tb_program_view, TB_TYPE_ANIMAL_VIEW)

typedef struct {
  TbProgrammer programmer;
  TbNumbers numbers;
  gint64 count;
  char *path;
  GArray *doubts;
} Order;

static void
order_free (Order *order)
{
  g_clear_pointer (&order->programmer.enroller, tb_enroller_unref);
  g_clear_pointer (&order->numbers.list, g_ptr_array_unref);
  g_clear_pointer (&order->doubts, g_array_unref);
  g_free (order->path);
  g_free (order);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Order, order_free)

static gboolean
list_doubts (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Order *order = data;

  order->doubts = tb_register_list_doubts (reg, error);
  return order->doubts != NULL;
}

static void
show_doubts (TbAnimalView *view, gpointer data, const GError *error)
{
  GArray *doubts = ((Order *) data)->doubts;
  g_autoptr (GString) numbers = g_string_new (NULL);
  g_autofree char *text = NULL;

  if (doubts == NULL)
    return;
  for (guint i = 0; i < MIN (doubts->len, DOUBTS_SHOWN); i++)
    g_string_append_printf (
        numbers, "%s%s%s", i > 0 ? ", " : "",
        tb_animal_id_text (g_array_index (doubts, TbNumber, doubts->len - 1 - i).id).text,
        i + 1 == DOUBTS_SHOWN && doubts->len > DOUBTS_SHOWN ? "…" : "");
  if (numbers->len > 0)
    text = g_strdup_printf (_ ("In doubt, and given to no other tag (%u): %s"), doubts->len,
                            numbers->str);
  tb_label_show (TB_PROGRAM_VIEW (view)->doubts, text);
}

static void
load_doubts (TbAnimalView *view)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (view)))
    tb_animal_view_run (view,
                        &(TbRegisterTask){ .run = list_doubts,
                                           .finished = show_doubts,
                                           .free_data = (GDestroyNotify) order_free,
                                           .flags = TB_TASK_QUIET },
                        g_new0 (Order, 1));
}

static void
told (TbAnimalView *view, const TbTagEvent *event)
{
  TbProgramView *self = TB_PROGRAM_VIEW (view);
  g_autofree char *next = tb_enroller_dup (self->enroller, TB_DETAILS_NEXT, TB_ANIMAL_VISUAL_ID);

  tb_tag_board_add (self->board, event);
  tb_entry_show (self->visual_id, next);
}

static gboolean
write_one (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Order *order = data;

  order->programmer.reg = reg;
  return tb_animal_view_tell (
      job, tb_animal_write (job, &order->programmer, order->numbers.first, error));
}

static gboolean
write_many (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Order *order = data;
  TbTagRun run = tb_animal_view_tag_run (order->count);

  order->programmer.reg = reg;
  return tb_animal_program (job, &order->programmer, &order->numbers, &run, error);
}

static void
show_ready (TbProgramView *self)
{
  tb_tag_board_prompt (self->board, _ ("Ready to program"),
                       _ ("Each number is reserved before it is written, and read back afterwards. "
                          "The tag is then enrolled."));
}

static void
ended (TbAnimalView *view, gpointer data, const GError *error)
{
  TbProgramView *self = TB_PROGRAM_VIEW (view);

  tb_tag_board_add_error (self->board, error);
  if (tb_tag_board_is_prompting (self->board))
    show_ready (self);
}

static gboolean
is_filled (GtkEntry *entry)
{
  return gtk_widget_get_visible (GTK_WIDGET (entry)) && *tb_entry_text (entry) != '\0';
}

static gboolean
read_order (TbProgramView *self, Way way, Order *order, GError **error)
{
  TbNumbers *numbers = &order->numbers;
  TbTagAccess *access = &order->programmer.access;

  numbers->last = TB_ANIMAL_NONE;
  if (way == WAY_LIST && self->list == NULL)
    return tb_fail (error, TB_ERROR_INVALID, _ ("Choose a list of numbers first."));
  if (way == WAY_LIST)
    numbers->list = g_ptr_array_ref (self->list);
  else if (!tb_entry_read_animal_id (self->first, &numbers->first, error))
    return FALSE;
  access->has_password = is_filled (GTK_ENTRY (self->password));
  return (!is_filled (self->last) || tb_entry_read_animal_id (self->last, &numbers->last, error)) &&
         (!is_filled (self->count) ||
          tb_entry_read_number (self->count, 1, G_MAXINT, _ ("The number of tags"), &order->count,
                                error)) &&
         (!access->has_password || tb_hex_entry_read (self->password, access->password, error)) &&
         tb_numbers_check (numbers, order->count, error);
}

static void
start (TbProgramView *self)
{
  Way way = gtk_drop_down_get_selected (self->way);
  g_autoptr (Order) order = g_new0 (Order, 1);
  g_autoptr (GError) error = NULL;
  TbRegisterTask task = { .title = _ ("Writing the tag…"),
                          .run = write_one,
                          .finished = ended,
                          .free_data = (GDestroyNotify) order_free,
                          .flags = TB_TASK_WRITES | TB_TASK_OWN_ERRORS,
                          .confirm_label = _ ("_Write"),
                          .with_reader = TRUE };

  if (!read_order (self, way, order, &error)) {
    tb_page_say_error (tb_view_get_page (TB_VIEW (self)), error);
    return;
  }
  tb_enroller_set_session (self->enroller, tb_entry_text (self->session));
  tb_enroller_set (self->enroller, TB_DETAILS_NEXT, TB_ANIMAL_VISUAL_ID,
                   tb_entry_text (self->visual_id), NULL);
  order->programmer.enroller = tb_enroller_ref (self->enroller);
  if (way != WAY_ONE) {
    task.title = _ ("Programming…");
    task.run = write_many;
    task.flags = TB_TASK_WRITES | TB_TASK_HANDS_FREE;
    task.success = _ ("The run has ended.");
  }
  tb_tag_board_prompt (self->board, way == WAY_ONE ? task.title : _ ("Present a blank tag"),
                       _ ("Hold it still until it beeps."));
  tb_animal_view_run (TB_ANIMAL_VIEW (self), &task, g_steal_pointer (&order));
}

static gboolean
load_list (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Order *order = data;

  order->numbers.list = tb_animal_list_load (order->path, &(TbAnimalTableOptions){ 0 }, error);
  return order->numbers.list != NULL && tb_numbers_check (&order->numbers, 0, error);
}

static void
list_loaded (TbAnimalView *view, gpointer data, const GError *error)
{
  TbProgramView *self = TB_PROGRAM_VIEW (view);
  Order *order = data;
  g_autofree char *name = g_filename_display_basename (order->path), *text = NULL;

  if (error != NULL)
    return;
  g_clear_pointer (&self->list, g_ptr_array_unref);
  self->list = g_steal_pointer (&order->numbers.list);
  text = g_strdup_printf (ngettext ("%s, with %u number", "%s, with %u numbers", self->list->len),
                          name, self->list->len);
  gtk_label_set_text (self->list_name, text);
  gtk_drop_down_set_selected (self->way, WAY_LIST);
}

static void
list_chosen (GtkWidget *view, const char *path, gpointer user_data)
{
  Order *order = g_new0 (Order, 1);

  order->path = g_strdup (path);
  tb_animal_view_run (TB_ANIMAL_VIEW (view),
                      &(TbRegisterTask){ .title = _ ("Reading the list…"),
                                         .run = load_list,
                                         .finished = list_loaded,
                                         .free_data = (GDestroyNotify) order_free },
                      order);
}

static void
choose_list (GtkWidget *view)
{
  tb_choose_open (view, _ ("Choose a List"), tb_animal_table_kinds, list_chosen, NULL);
}

static void
reset (TbAnimalView *view)
{
  TbProgramView *self = TB_PROGRAM_VIEW (view);

  tb_tag_board_clear (self->board);
  show_ready (self);
  load_doubts (view);
}

static void
show_row (GtkWidget *label, GtkWidget *control, gboolean visible, gboolean sensitive)
{
  gtk_widget_set_visible (label, visible);
  gtk_widget_set_visible (control, visible);
  gtk_widget_set_sensitive (control, sensitive);
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbProgramView *self = TB_PROGRAM_VIEW (view);
  Way way = gtk_drop_down_get_selected (self->way);
  gboolean idle = !tb_page_is_busy (tb_view_get_page (view));

  show_row (GTK_WIDGET (self->first_label), GTK_WIDGET (self->first), way != WAY_LIST, idle);
  show_row (self->list_label, self->list_box, way == WAY_LIST, idle);
  show_row (self->last_label, GTK_WIDGET (self->last), way == WAY_RUN, idle);
  show_row (self->count_label, GTK_WIDGET (self->count), way == WAY_RUN, idle);
  show_row (self->password_label, GTK_WIDGET (self->password), protocol == &tb_protocol_rw134,
            idle);
  gtk_widget_set_sensitive (GTK_WIDGET (self->way), idle);
  gtk_widget_set_sensitive (GTK_WIDGET (self->session), idle);
  gtk_widget_set_sensitive (GTK_WIDGET (self->visual_id), idle);
  gtk_label_set_label (self->first_label, way == WAY_ONE ? _ ("_ID") : _ ("_First ID"));
  gtk_button_set_label (self->go, way == WAY_ONE ? _ ("_Write Tag") : _ ("_Start Run"));
  tb_animal_view_enable (TB_ANIMAL_VIEW (self), "view.write", ready);
  tb_animal_view_enable (TB_ANIMAL_VIEW (self), "view.open", idle);
}

static void
tb_program_view_finalize (GObject *object)
{
  TbProgramView *self = TB_PROGRAM_VIEW (object);

  g_clear_pointer (&self->list, g_ptr_array_unref);
  tb_enroller_unref (self->enroller);
  G_OBJECT_CLASS (tb_program_view_parent_class)->finalize (object);
}

static void
tb_program_view_class_init (TbProgramViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tb_program_view_finalize;
  TB_VIEW_CLASS (class)->sync = sync_view;
  TB_ANIMAL_VIEW_CLASS (class)->told = told;
  TB_ANIMAL_VIEW_CLASS (class)->changed = load_doubts;
  TB_ANIMAL_VIEW_CLASS (class)->reset = reset;
  tb_animal_template (class, "program-view");
  tb_bind_child (class, TbProgramView, board);
  tb_bind_child (class, TbProgramView, way);
  tb_bind_child (class, TbProgramView, go);
  tb_bind_child (class, TbProgramView, first);
  tb_bind_child (class, TbProgramView, last);
  tb_bind_child (class, TbProgramView, count);
  tb_bind_child (class, TbProgramView, session);
  tb_bind_child (class, TbProgramView, visual_id);
  tb_bind_child (class, TbProgramView, password);
  tb_bind_child (class, TbProgramView, first_label);
  tb_bind_child (class, TbProgramView, list_name);
  tb_bind_child (class, TbProgramView, warning);
  tb_bind_child (class, TbProgramView, doubts);
  tb_bind_child (class, TbProgramView, list_label);
  tb_bind_child (class, TbProgramView, list_box);
  tb_bind_child (class, TbProgramView, last_label);
  tb_bind_child (class, TbProgramView, count_label);
  tb_bind_child (class, TbProgramView, password_label);
  tb_bind_callback (class, tb_view_sync);
  tb_bind_callback (class, tb_animal_view_clear_problem);
  tb_bind_callback (class, load_doubts);
  tb_install_action (class, "view.write", start);
  tb_install_action (class, "view.open", choose_list);
}

static void
tb_program_view_init (TbProgramView *self)
{
  g_autofree char *today = NULL;

  self->enroller = tb_enroller_new ();
  tb_enroller_set_counting (self->enroller, TRUE);
  today = tb_enroller_dup_session (self->enroller);
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_entry_set_placeholder_text (self->session, today);
  gtk_label_set_text (self->warning, tb_animal_issue_warning (0));
  reset (TB_ANIMAL_VIEW (self));
}
