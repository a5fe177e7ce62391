/* Enrol: a session's details, and each tag as it is saved. */
#include "app/animal/tb-animal-views.h"
#include "app/animal/tb-tag-board.h"
#include "app/tb-prefs.h"
#include "jobs/animal/tb-animal-enrol.h"

#define FIRST_DEFAULT TB_ANIMAL_SPECIES

struct _TbEnrolView {
  TbAnimalView parent_instance;
  TbTagBoard *board;
  GtkEntry *session, *typed;
  GtkEntry *next[TB_ANIMAL_N_FIELDS];
  GtkEntry *usual[TB_ANIMAL_N_FIELDS - FIRST_DEFAULT];
  GtkCheckButton *counting;
  GtkLabel *counts;
  TbEnroller *enroller;
  GArray *added; /* the TbAnimalId that can be undone */
  guint known;
};

G_DEFINE_FINAL_TYPE (TbEnrolView, tb_enrol_view, TB_TYPE_ANIMAL_VIEW)

static void
take_entry (TbEnrolView *self, TbDetails which, TbAnimalField field, GtkEntry *entry)
{
  g_autoptr (GError) error = NULL;

  tb_enroller_set (self->enroller, which, field, tb_entry_text (entry), &error);
  tb_entry_set_problem (entry, error != NULL ? error->message : NULL, -1);
}

/* Only the entry that changed: the run may just have used up what the others show. */
static void
take_details (TbEnrolView *self, GtkWidget *source)
{
  GtkEntry *entry = (GtkEntry *) source;

  tb_enroller_set_session (self->enroller, tb_entry_text (self->session));
  tb_enroller_set_counting (self->enroller, gtk_check_button_get_active (self->counting));
  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++) {
    if (entry == self->next[field])
      take_entry (self, TB_DETAILS_NEXT, field, entry);
    if (field >= FIRST_DEFAULT && entry == self->usual[field - FIRST_DEFAULT])
      take_entry (self, TB_DETAILS_DEFAULT, field, entry);
  }
}

static void
told (TbAnimalView *view, const TbTagEvent *event)
{
  TbEnrolView *self = TB_ENROL_VIEW (view);

  tb_tag_board_add (self->board, event);
  self->known += event->outcome == TB_TAG_KNOWN;
  if (event->outcome != TB_TAG_NEW)
    return;
  g_array_append_val (self->added, event->id);
  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++) {
    g_autofree char *next = tb_enroller_dup (self->enroller, TB_DETAILS_NEXT, field);

    if (gtk_widget_has_css_class (GTK_WIDGET (self->next[field]), "error"))
      tb_page_say (tb_view_get_page (TB_VIEW (self)), TB_TONE_WARNING,
                   _ ("The birth date “%s” was not understood, and was not saved."),
                   tb_entry_text (self->next[field]));
    tb_entry_show (self->next[field], next);
  }
}

typedef struct {
  TbEnroller *enroller;
  TbAnimalId id;
  TbAnimal *removed;
} Enrolling;

static Enrolling *
enrolling_new (TbEnrolView *self, TbAnimalId id)
{
  Enrolling enrolling = { tb_enroller_ref (self->enroller), id, NULL };

  return g_memdup2 (&enrolling, sizeof enrolling);
}

static void
enrolling_free (gpointer data)
{
  Enrolling *enrolling = data;

  tb_enroller_unref (enrolling->enroller);
  tb_animal_free (enrolling->removed);
  g_free (enrolling);
}

static gboolean
enrol_presented (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  TbTagRun run = tb_animal_view_tag_run (0);

  return tb_animal_enrol (job, reg, ((Enrolling *) data)->enroller, &run, error);
}

static gboolean
enrol_typed (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Enrolling *enrolling = data;

  return tb_animal_view_tell (job, tb_enroller_save (enrolling->enroller, reg, enrolling->id,
                                                     TB_VISIT_ENROLLED, NULL, error));
}

static void
show_failure (TbAnimalView *view, gpointer data, const GError *error)
{
  tb_tag_board_add_error (TB_ENROL_VIEW (view)->board, error);
}

static void
run_ended (TbAnimalView *view, gpointer data, const GError *error)
{
  tb_tag_board_prompt (TB_ENROL_VIEW (view)->board, _ ("Stopped"),
                       _ ("Tags are no longer being enrolled."));
  show_failure (view, data, error);
}

static void
start (TbEnrolView *self)
{
  g_autofree char *session = tb_enroller_dup_session (self->enroller);
  g_autofree char *title = g_strdup_printf (_ ("Enrolling into “%s”…"), session);

  for (gsize i = 0; i < G_N_ELEMENTS (self->usual); i++)
    if (gtk_widget_has_css_class (GTK_WIDGET (self->usual[i]), "error")) {
      tb_page_say (tb_view_get_page (TB_VIEW (self)), TB_TONE_ERROR, "%s",
                   _ ("Correct the default birth date first."));
      gtk_widget_grab_focus (GTK_WIDGET (self->usual[i]));
      return;
    }
  tb_tag_board_prompt (self->board, _ ("Present a tag"), _ ("Each is saved before it beeps."));
  tb_animal_view_run (TB_ANIMAL_VIEW (self),
                      &(TbRegisterTask){ .title = title,
                                         .run = enrol_presented,
                                         .finished = run_ended,
                                         .free_data = enrolling_free,
                                         .flags = TB_TASK_HANDS_FREE,
                                         .with_reader = TRUE },
                      enrolling_new (self, TB_ANIMAL_NONE));
}

static void
typed (TbAnimalView *view, TbAnimalId id, const GError *error)
{
  if (error != NULL) {
    show_failure (view, NULL, error);
    return;
  }
  tb_animal_view_run (view,
                      &(TbRegisterTask){ .run = enrol_typed,
                                         .finished = show_failure,
                                         .free_data = enrolling_free,
                                         .flags = TB_TASK_QUIET | TB_TASK_WRITES },
                      enrolling_new (TB_ENROL_VIEW (view), id));
}

static void
enrol_entry (TbEnrolView *self)
{
  g_autoptr (GError) error = NULL;
  TbAnimalId id = TB_ANIMAL_NONE;

  if (tb_entry_read_animal_id (self->typed, &id, &error))
    tb_entry_show (self->typed, NULL);
  else /* so that a reader's next line replaces it */
    gtk_editable_select_region (GTK_EDITABLE (self->typed), 0, -1);
  typed (TB_ANIMAL_VIEW (self), id, error);
}

static gboolean
remove_animal (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Enrolling *enrolling = data;

  enrolling->removed = tb_register_remove (reg, enrolling->id, error);
  return enrolling->removed != NULL;
}

/* Its details go back into the form, for the tag that should have had them. */
static void
undone (TbAnimalView *view, gpointer data, const GError *error)
{
  TbEnrolView *self = TB_ENROL_VIEW (view);
  Enrolling *enrolling = data;
  g_autofree char *detail = NULL;

  if (error != NULL)
    return;
  detail = g_strdup_printf (_ ("%s is no longer in the register."),
                            tb_animal_id_spaced (enrolling->id).text);
  tb_tag_board_withdraw (self->board, enrolling->id);
  tb_tag_board_prompt (self->board, _ ("Undone"), detail);
  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++) {
    g_autofree char *usual = tb_enroller_dup (self->enroller, TB_DETAILS_DEFAULT, field);
    const char *had = enrolling->removed->fields[field];

    if (had != NULL && g_strcmp0 (had, usual) != 0)
      tb_entry_show (self->next[field], had);
  }
}

static void
undo (TbEnrolView *self)
{
  TbAnimalId id = g_array_index (self->added, TbAnimalId, self->added->len - 1);

  g_array_set_size (self->added, self->added->len - 1);
  tb_view_sync (TB_VIEW (self));
  tb_animal_view_run (TB_ANIMAL_VIEW (self),
                      &(TbRegisterTask){ .run = remove_animal,
                                         .finished = undone,
                                         .free_data = enrolling_free,
                                         .flags = TB_TASK_QUIET | TB_TASK_WRITES },
                      enrolling_new (self, id));
}

static void
reset (TbAnimalView *view)
{
  TbEnrolView *self = TB_ENROL_VIEW (view);

  g_array_set_size (self->added, 0);
  self->known = 0;
  tb_tag_board_clear (self->board);
  tb_tag_board_prompt (self->board, _ ("Ready to enrol"),
                       _ ("Name the session, and press Start Enrolling. A USB reader that types "
                          "needs no start."));
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbEnrolView *self = TB_ENROL_VIEW (view);
  g_autofree char *counts =
      g_strdup_printf (_ ("New: %u · Already known: %u"), self->added->len, self->known);

  gtk_label_set_text (self->counts, counts);
  gtk_widget_set_sensitive (GTK_WIDGET (self->session),
                            !tb_animal_view_is_running (TB_ANIMAL_VIEW (self)));
  tb_animal_view_enable (TB_ANIMAL_VIEW (self), "view.read", ready);
  tb_animal_view_enable (TB_ANIMAL_VIEW (self), "view.undo", self->added->len > 0);
}

static void
tb_enrol_view_finalize (GObject *object)
{
  TbEnrolView *self = TB_ENROL_VIEW (object);

  tb_enroller_unref (self->enroller);
  g_array_unref (self->added);
  G_OBJECT_CLASS (tb_enrol_view_parent_class)->finalize (object);
}

static void
tb_enrol_view_class_init (TbEnrolViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tb_enrol_view_finalize;
  TB_VIEW_CLASS (class)->sync = sync_view;
  TB_ANIMAL_VIEW_CLASS (class)->typed = typed;
  TB_ANIMAL_VIEW_CLASS (class)->told = told;
  TB_ANIMAL_VIEW_CLASS (class)->reset = reset;
  tb_animal_template (class, "enrol-view");
  tb_bind_child (class, TbEnrolView, board);
  tb_bind_child (class, TbEnrolView, session);
  tb_bind_child (class, TbEnrolView, typed);
  tb_bind_child (class, TbEnrolView, counting);
  tb_bind_child (class, TbEnrolView, counts);
  tb_bind_children (class, "next", G_STRUCT_OFFSET (TbEnrolView, next), TB_ANIMAL_N_FIELDS);
  tb_bind_children (class, "usual", G_STRUCT_OFFSET (TbEnrolView, usual),
                    TB_ANIMAL_N_FIELDS - FIRST_DEFAULT);
  tb_bind_callback (class, take_details);
  tb_bind_callback (class, enrol_entry);
  tb_bind_callback (class, tb_animal_view_clear_problem);
  tb_install_action (class, "view.read", start);
  tb_install_action (class, "view.undo", undo);
}

static void
tb_enrol_view_init (TbEnrolView *self)
{
  g_autofree char *today = NULL;

  self->enroller = tb_enroller_new ();
  self->added = g_array_new (FALSE, FALSE, sizeof (TbAnimalId));
  today = tb_enroller_dup_session (self->enroller);
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_entry_set_placeholder_text (self->session, today);
  tb_prefs_bind ("animals", "count-up", self->counting, "active");
  take_details (self, NULL);
  reset (TB_ANIMAL_VIEW (self));
}
