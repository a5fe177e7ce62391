/* Check: a group against a session or a list, as it is scanned. */
#include "app/animal/tb-animal-views.h"
#include "app/animal/tb-tag-board.h"
#include "app/tb-sound.h"
#include "app/widgets/tb-controls.h"
#include "jobs/animal/tb-animal-check.h"

struct _TbCheckView {
  TbAnimalView parent_instance;
  TbVerdict *verdict;
  GtkDropDown *sessions;
  GtkColumnView *table;
  GtkLabel *source, *found, *missing, *unexpected;
  GtkWidget *totals;
  GListStore *rows; /* the tally's: unexpected, missing, then found */
  TbRoll *roll;
  TbTally *tally;
  GStrv names; /* of the sessions on offer */
  gboolean listing;
};

G_DEFINE_FINAL_TYPE (TbCheckView, tb_check_view, TB_TYPE_ANIMAL_VIEW)

typedef struct {
  TbRoll *roll;
  TbAnimalId id;
  char *session, *path;
  GStrv names;
  GPtrArray *rows;
} Checking;

static Checking *
checking_new (TbCheckView *self, TbAnimalId id)
{
  Checking checking = { .roll = tb_roll_ref (self->roll), .id = id };

  return g_memdup2 (&checking, sizeof checking);
}

static void
checking_free (gpointer data)
{
  Checking *checking = data;

  g_clear_pointer (&checking->roll, tb_roll_unref);
  g_clear_pointer (&checking->rows, g_ptr_array_unref);
  g_free (checking->session);
  g_free (checking->path);
  g_strfreev (checking->names);
  g_free (checking);
}

static void
start_over (TbCheckView *self)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);

  g_list_store_remove_all (self->rows);
  g_clear_pointer (&self->tally, tb_tally_free);
  self->tally = self->roll != NULL ? tb_tally_new (self->roll) : NULL;
  for (guint i = 0; self->tally != NULL && i < self->tally->rows->len; i++)
    g_ptr_array_add (items, tb_item_new (self->tally->rows->pdata[i], NULL));
  g_list_store_splice (self->rows, 0, 0, items->pdata, items->len);
  tb_verdict_show (self->verdict, TB_TONE_PLAIN,
                   self->roll != NULL ? _ ("Ready to check") : _ ("Nothing to check against"), NULL,
                   self->roll != NULL ? _ ("Start checking, and present each animal.")
                                      : _ ("Choose a session of the register, or use a list."));
  tb_view_sync (TB_VIEW (self));
}

static gboolean
holds_same_row (gconstpointer a, gconstpointer b)
{
  return tb_item_get ((TbItem *) a) == tb_item_get ((TbItem *) b);
}

/* What still needs attention stays at the top. */
static void
place_row (TbCheckView *self, const TbTagEvent *row)
{
  g_autoptr (TbItem) item = tb_item_new ((gpointer) row, NULL);
  const TbTally *tally = self->tally;
  guint position;

  if (g_list_store_find_with_equal_func (self->rows, item, holds_same_row, &position))
    g_list_store_remove (self->rows, position);
  g_list_store_insert (self->rows,
                       row->outcome == TB_TAG_FOUND ? tally->unexpected + tally->missing : 0, item);
  tb_table_scroll_to (self->table, 0);
}

static void
told (TbAnimalView *view, const TbTagEvent *event)
{
  TbCheckView *self = TB_CHECK_VIEW (view);
  const TbTagEvent *row = self->tally != NULL ? tb_tally_add (self->tally, event) : NULL;
  g_autofree char *details = tb_tag_event_describe (event);

  if (row == NULL && event->outcome == TB_TAG_FOUND) {
    tb_verdict_show (self->verdict, TB_TONE_KNOWN, _ ("Already counted"),
                     tb_animal_id_spaced (event->id).text, details);
    tb_sound_play (TB_SOUND_KNOWN);
    return;
  }
  tb_tag_event_announce (event, self->verdict);
  if (row != NULL)
    place_row (self, row);
}

static void
show_failure (TbAnimalView *view, gpointer data, const GError *error)
{
  if (error != NULL) {
    g_autoptr (TbTagEvent) event =
        tb_tag_event_new (TB_TAG_FAILED, TB_ANIMAL_NONE, NULL, error->message);

    tb_tag_event_announce (event, TB_CHECK_VIEW (view)->verdict);
  }
}

static void
run_ended (TbAnimalView *view, gpointer data, const GError *error)
{
  TbCheckView *self = TB_CHECK_VIEW (view);
  gboolean complete = self->tally->missing + self->tally->unexpected == 0;

  tb_verdict_show (self->verdict, complete ? TB_TONE_GOOD : TB_TONE_PLAIN, _ ("Stopped"), NULL,
                   complete ? _ ("Every animal was found, and no other.")
                            : _ ("Start checking again to go on with this group."));
  show_failure (view, data, error);
}

static gboolean
check_presented (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  TbTagRun run = tb_animal_view_tag_run (0);

  return tb_animal_check (job, reg, ((Checking *) data)->roll, &run, error);
}

static void
start (TbCheckView *self)
{
  tb_verdict_show (self->verdict, TB_TONE_PLAIN, _ ("Present a tag"), NULL, NULL);
  tb_animal_view_run (TB_ANIMAL_VIEW (self),
                      &(TbRegisterTask){ .title = _ ("Checking…"),
                                         .run = check_presented,
                                         .finished = run_ended,
                                         .free_data = checking_free,
                                         .flags = TB_TASK_HANDS_FREE,
                                         .with_reader = TRUE },
                      checking_new (self, TB_ANIMAL_NONE));
}

static gboolean
check_typed (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Checking *checking = data;

  return tb_animal_view_tell (job, tb_roll_call (checking->roll, reg, checking->id, error));
}

static void
typed (TbAnimalView *view, TbAnimalId id, const GError *error)
{
  TbCheckView *self = TB_CHECK_VIEW (view);

  if (error != NULL)
    show_failure (view, NULL, error);
  else if (self->roll == NULL)
    tb_sound_play (TB_SOUND_ERROR);
  else
    tb_animal_view_run (view,
                        &(TbRegisterTask){ .run = check_typed,
                                           .finished = show_failure,
                                           .free_data = checking_free,
                                           .flags = TB_TASK_QUIET },
                        checking_new (self, id));
}

static gboolean
load_roll (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Checking *checking = data;

  checking->roll = checking->path != NULL ? tb_roll_new_for_list (reg, checking->path, error)
                                          : tb_roll_new_for_session (reg, checking->session, error);
  return checking->roll != NULL;
}

static void
roll_loaded (TbAnimalView *view, gpointer data, const GError *error)
{
  TbCheckView *self = TB_CHECK_VIEW (view);
  Checking *checking = data;
  g_autofree char *name = NULL;

  if (error != NULL)
    return;
  if (checking->path != NULL) {
    name = g_filename_display_basename (checking->path);
    gtk_drop_down_set_selected (self->sessions, 0);
  }
  g_clear_pointer (&self->roll, tb_roll_unref);
  self->roll = g_steal_pointer (&checking->roll);
  gtk_label_set_text (self->source, name);
  start_over (self);
}

static void
expect (TbCheckView *self, const char *session, const char *path)
{
  Checking checking = { .session = g_strdup (session), .path = g_strdup (path) };

  tb_animal_view_run (TB_ANIMAL_VIEW (self),
                      &(TbRegisterTask){ .title = _ ("Reading the list…"),
                                         .run = load_roll,
                                         .finished = roll_loaded,
                                         .free_data = checking_free },
                      g_memdup2 (&checking, sizeof checking));
}

/* The first item chooses none. */
static const char *
chosen_session (TbCheckView *self)
{
  guint position = gtk_drop_down_get_selected (self->sessions);

  return position != 0 && position != GTK_INVALID_LIST_POSITION ? self->names[position - 1] : NULL;
}

static void
choose_session (TbCheckView *self)
{
  if (!self->listing && chosen_session (self) != NULL)
    expect (self, chosen_session (self), NULL);
}

static void
list_chosen (GtkWidget *view, const char *path, gpointer user_data)
{
  expect (TB_CHECK_VIEW (view), NULL, path);
}

static void
choose_list (GtkWidget *view)
{
  tb_choose_open (view, _ ("Choose a List"), tb_animal_table_kinds, list_chosen, NULL);
}

/* Takes `names`, which may be NULL. */
static void
offer_sessions (TbCheckView *self, GStrv names)
{
  g_autoptr (GtkStringList) model = gtk_string_list_new ((const char *[]){ _ ("Choose…"), NULL });
  g_autofree char *chosen = g_strdup (chosen_session (self));
  guint position = 0;

  for (guint i = 0; names != NULL && names[i] != NULL; i++) {
    gtk_string_list_append (model, names[i]);
    if (g_strcmp0 (names[i], chosen) == 0)
      position = i + 1;
  }
  g_strfreev (self->names);
  self->names = names;
  self->listing = TRUE;
  gtk_drop_down_set_model (self->sessions, G_LIST_MODEL (model));
  gtk_drop_down_set_selected (self->sessions, position);
  self->listing = FALSE;
}

static gboolean
list_sessions (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Checking *checking = data;

  checking->names = tb_register_list_sessions (reg, error);
  return checking->names != NULL;
}

/* A session that nothing has been counted against may have grown meanwhile. */
static void
sessions_listed (TbAnimalView *view, gpointer data, const GError *error)
{
  TbCheckView *self = TB_CHECK_VIEW (view);

  if (error != NULL)
    return;
  offer_sessions (self, g_steal_pointer (&((Checking *) data)->names));
  if (self->tally != NULL && self->tally->found + self->tally->unexpected == 0 &&
      !tb_animal_view_is_running (view))
    choose_session (self);
}

static void
load_sessions (TbAnimalView *view)
{
  tb_animal_view_run (view,
                      &(TbRegisterTask){ .run = list_sessions,
                                         .finished = sessions_listed,
                                         .free_data = checking_free,
                                         .flags = TB_TASK_QUIET },
                      g_new0 (Checking, 1));
}

static gboolean
export_rows (TbJob *job, gpointer data, GError **error)
{
  Checking *checking = data;

  return tb_tally_export (checking->rows, checking->path, error);
}

static void
export_chosen (GtkWidget *view, const char *path, gpointer user_data)
{
  TbTally *tally = TB_CHECK_VIEW (view)->tally;
  Checking *checking;

  if (tally == NULL)
    return;
  checking = g_new0 (Checking, 1);
  checking->path = g_strdup (path);
  checking->rows = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_tag_event_free);
  for (guint i = 0; i < tally->rows->len; i++)
    g_ptr_array_add (checking->rows, tb_tag_event_copy (tally->rows->pdata[i]));
  tb_view_save (TB_VIEW (view), path, export_rows, checking, checking_free);
}

static void
choose_export (GtkWidget *view)
{
  tb_choose_save (view, _ ("Export the Check"), "check.xlsx", tb_animal_table_kinds, export_chosen,
                  NULL);
}

static void
show_animal (TbCheckView *self, guint position)
{
  tb_tag_table_activate (self->table, position);
}

static void
reset (TbAnimalView *view)
{
  TbCheckView *self = TB_CHECK_VIEW (view);

  g_clear_pointer (&self->roll, tb_roll_unref);
  gtk_label_set_text (self->source, NULL);
  offer_sessions (self, NULL);
  start_over (self);
  if (gtk_widget_get_mapped (GTK_WIDGET (view)))
    load_sessions (view);
}

static void
show_count (GtkLabel *label, TbTagOutcome outcome, guint count)
{
  g_autofree char *text = g_strdup_printf ("%s: %u", tb_tag_outcome_label (outcome), count);

  gtk_label_set_text (label, text);
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbCheckView *self = TB_CHECK_VIEW (view);
  TbAnimalView *base = TB_ANIMAL_VIEW (view);
  const TbTally *tally = self->tally;

  gtk_widget_set_visible (self->totals, tally != NULL);
  if (tally != NULL) {
    show_count (self->found, TB_TAG_FOUND, tally->found);
    show_count (self->missing, TB_TAG_MISSING, tally->missing);
    show_count (self->unexpected, TB_TAG_UNEXPECTED, tally->unexpected);
  }
  gtk_widget_set_sensitive (GTK_WIDGET (self->sessions), !tb_animal_view_is_running (base));
  tb_animal_view_enable (base, "view.open", !tb_animal_view_is_running (base));
  tb_animal_view_enable (base, "view.read", ready && tally != NULL);
  tb_animal_view_enable (base, "view.start-over",
                         tally != NULL && tally->found + tally->unexpected > 0);
  tb_animal_view_enable (base, "view.save", tally != NULL);
}

static void
tb_check_view_finalize (GObject *object)
{
  TbCheckView *self = TB_CHECK_VIEW (object);

  g_clear_pointer (&self->tally, tb_tally_free);
  g_clear_pointer (&self->roll, tb_roll_unref);
  g_strfreev (self->names);
  G_OBJECT_CLASS (tb_check_view_parent_class)->finalize (object);
}

static void
tb_check_view_class_init (TbCheckViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tb_check_view_finalize;
  TB_VIEW_CLASS (class)->sync = sync_view;
  TB_ANIMAL_VIEW_CLASS (class)->typed = typed;
  TB_ANIMAL_VIEW_CLASS (class)->told = told;
  TB_ANIMAL_VIEW_CLASS (class)->reset = reset;
  tb_animal_template (class, "check-view");
  tb_bind_child (class, TbCheckView, verdict);
  tb_bind_child (class, TbCheckView, sessions);
  tb_bind_child (class, TbCheckView, table);
  tb_bind_child (class, TbCheckView, source);
  tb_bind_child (class, TbCheckView, found);
  tb_bind_child (class, TbCheckView, missing);
  tb_bind_child (class, TbCheckView, unexpected);
  tb_bind_child (class, TbCheckView, totals);
  tb_bind_callback (class, choose_session);
  tb_bind_callback (class, load_sessions);
  tb_bind_callback (class, show_animal);
  tb_install_action (class, "view.read", start);
  tb_install_action (class, "view.open", choose_list);
  tb_install_action (class, "view.save", choose_export);
  tb_install_action (class, "view.start-over", start_over);
}

static void
tb_check_view_init (TbCheckView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->rows = g_list_store_new (TB_TYPE_ITEM);
  tb_tag_table_fill (self->table, self->rows);
  reset (TB_ANIMAL_VIEW (self));
}
