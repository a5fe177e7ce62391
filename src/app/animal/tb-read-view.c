/* Read: the tag on the reader, in large type and in detail. */
#include "app/animal/tb-animal-views.h"
#include "app/tb-prefs.h"
#include "app/widgets/tb-verdict.h"
#include "card/animal/tb-animal-origin.h"
#include "jobs/animal/tb-animal-air.h"

#define POLL_MS 200

struct _TbReadView {
  TbAnimalView parent_instance;
  TbVerdict *verdict;
  GtkFlowBox *facts;
  GtkCheckButton *polling;
  GtkDropDown *mode;
  GtkWidget *mode_box, *show;
  gboolean has_tag;
  TbFdxb tag;
};

G_DEFINE_FINAL_TYPE (TbReadView, tb_read_view, TB_TYPE_ANIMAL_VIEW)

static void
show_facts (TbReadView *self, const TbFdxb *tag)
{
  TbTagFact facts[TB_TAG_FACTS_MAX];
  guint count = tag != NULL ? tb_animal_tag_facts (tag, facts) : 0;
  GtkWidget *old;

  while ((old = gtk_widget_get_first_child (GTK_WIDGET (self->facts))) != NULL)
    gtk_flow_box_remove (self->facts, old);
  for (guint i = 0; i < count; i++) {
    GtkBox *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                GTK_ALIGN_END, NULL);

    gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "label", facts[i].label, "xalign", 0.0,
                                       "css-classes", (const char *[]){ "dim-label", NULL }, NULL));
    gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "label", facts[i].value, "xalign", 0.0,
                                       "selectable", TRUE, "css-classes",
                                       (const char *[]){ "monospace", NULL }, NULL));
    gtk_flow_box_append (self->facts, GTK_WIDGET (box));
    gtk_widget_set_focusable (gtk_widget_get_parent (GTK_WIDGET (box)), FALSE);
  }
}

static void
show_no_tag (TbReadView *self, TbTone tone, const char *heading, const char *detail)
{
  self->has_tag = FALSE;
  tb_verdict_show (self->verdict, tone, heading, NULL, detail);
  gtk_widget_set_visible (self->show, FALSE);
  show_facts (self, NULL);
}

static void
reset (TbAnimalView *view)
{
  show_no_tag (TB_READ_VIEW (view), TB_TONE_PLAIN, _ ("No tag yet"),
               _ ("Hold an animal tag to the reader. A USB reader that types works too."));
}

typedef struct {
  TbReadMode mode;
  TbFdxb tag;
  char *origin;
  TbAnimal *animal;
  TbReadView *view;
} Reading;

static void
reading_free (gpointer data)
{
  Reading *reading = data;

  g_free (reading->origin);
  tb_animal_free (reading->animal);
  g_free (reading);
}

static gboolean
look_up (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Reading *reading = data;

  reading->origin = tb_animal_origin (reading->tag.country);
  return tb_register_find (reg, tb_animal_id_of (&reading->tag), &reading->animal, error);
}

static void
looked_up (TbAnimalView *view, gpointer data, const GError *error)
{
  TbReadView *self = TB_READ_VIEW (view);
  Reading *reading = data;
  TbAnimalId id = tb_animal_id_of (&reading->tag);
  gboolean known = reading->animal != NULL;
  g_autoptr (TbTagEvent) event =
      tb_tag_event_new (TB_TAG_KNOWN, id, g_steal_pointer (&reading->animal), NULL);
  g_autofree char *details = tb_tag_event_describe (event);
  const char *standing = known ? _ ("In the register") : _ ("Not in the register");

  if (error != NULL || !self->has_tag || tb_animal_id_of (&self->tag) != id)
    return;
  tb_verdict_show (self->verdict, known ? TB_TONE_KNOWN : TB_TONE_PLAIN, reading->origin,
                   tb_animal_id_spaced (id).text, *details != '\0' ? details : standing);
  gtk_widget_set_visible (self->show, known);
}

static void
changed (TbAnimalView *view)
{
  TbReadView *self = TB_READ_VIEW (view);
  Reading reading = { .tag = self->tag };

  if (self->has_tag)
    tb_animal_view_run (view,
                        &(TbRegisterTask){ .run = look_up,
                                           .finished = looked_up,
                                           .free_data = reading_free,
                                           .flags = TB_TASK_QUIET },
                        g_memdup2 (&reading, sizeof reading));
}

void
tb_read_view_show (TbReadView *self, const TbFdxb *tag)
{
  if (self->has_tag && tb_fdxb_to_bits (tag) == tb_fdxb_to_bits (&self->tag) &&
      tag->detail == self->tag.detail && tag->extra == self->tag.extra)
    return;
  self->has_tag = TRUE;
  self->tag = *tag;
  tb_verdict_show (self->verdict, TB_TONE_PLAIN, " ",
                   tb_animal_id_spaced (tb_animal_id_of (tag)).text, " ");
  show_facts (self, tag);
  changed (TB_ANIMAL_VIEW (self));
}

static void
typed (TbAnimalView *view, TbAnimalId id, const GError *error)
{
  TbFdxb tag = tb_animal_id_to_tag (id);

  if (error != NULL)
    show_no_tag (TB_READ_VIEW (view), TB_TONE_ERROR, _ ("Error"), error->message);
  else
    tb_read_view_show (TB_READ_VIEW (view), &tag);
}

static gboolean
read_tag (TbJob *job, gpointer data, GError **error)
{
  Reading *reading = data;

  return tb_animal_read (job, reading->mode, &reading->tag, error);
}

static void
tag_read (TbPage *page, gpointer data, const GError *error)
{
  Reading *reading = data;

  if (error == NULL)
    tb_read_view_show (reading->view, &reading->tag);
  else if (!tb_error_is_cancelled (error))
    typed (TB_ANIMAL_VIEW (reading->view), TB_ANIMAL_NONE, error);
}

static void
start_reading (TbReadView *self)
{
  Reading reading = { .view = self, .mode = gtk_drop_down_get_selected (self->mode) };

  tb_page_run (tb_view_get_page (TB_VIEW (self)),
               &(TbTask){ .title = _ ("Reading the tag…"),
                          .run = read_tag,
                          .finished = tag_read,
                          .free_data = reading_free,
                          .flags = TB_TASK_OWN_ERRORS },
               g_memdup2 (&reading, sizeof reading));
}

static gboolean
poll_in (TbReadMode mode, TbJob *job, TbSighting *sighting, GError **error)
{
  TbFdxb tag;

  if (!tb_animal_ask (job, mode, TB_SEND_NO_FENCE, &tag, error))
    return FALSE;
  *sighting = tb_sighting_from_animal (&tag);
  sighting->time = g_get_real_time ();
  return TRUE;
}

#define DEFINE_POLL(name, mode)                                                                    \
  static gboolean name (TbJob *job, TbSighting *sighting, GError **error)                          \
  {                                                                                                \
    return poll_in ((mode), job, sighting, error);                                                 \
  }

DEFINE_POLL (poll_telegram, TB_READ_TELEGRAM)
DEFINE_POLL (poll_data, TB_READ_DATA)
DEFINE_POLL (poll_decimal, TB_READ_DECIMAL)

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  static const TbPollFunc polls[] = { poll_telegram, poll_data, poll_decimal };
  TbReadView *self = TB_READ_VIEW (view);
  gboolean polling =
      gtk_check_button_get_active (self->polling) && gtk_widget_get_mapped (GTK_WIDGET (self));

  tb_animal_view_enable (TB_ANIMAL_VIEW (self), "view.read", ready);
  gtk_widget_set_visible (self->mode_box, protocol == &tb_protocol_rw134);
  tb_page_set_polling (tb_view_get_page (view),
                       polling ? polls[gtk_drop_down_get_selected (self->mode) % 3] : NULL,
                       POLL_MS);
}

static void
show_animal (TbReadView *self)
{
  tb_show_animal (GTK_WIDGET (self), tb_animal_id_of (&self->tag));
}

static void
tb_read_view_class_init (TbReadViewClass *class)
{
  TB_VIEW_CLASS (class)->sync = sync_view;
  TB_ANIMAL_VIEW_CLASS (class)->typed = typed;
  TB_ANIMAL_VIEW_CLASS (class)->changed = changed;
  TB_ANIMAL_VIEW_CLASS (class)->reset = reset;
  tb_animal_template (class, "read-view");
  tb_bind_child (class, TbReadView, verdict);
  tb_bind_child (class, TbReadView, facts);
  tb_bind_child (class, TbReadView, polling);
  tb_bind_child (class, TbReadView, mode);
  tb_bind_child (class, TbReadView, mode_box);
  tb_bind_child (class, TbReadView, show);
  tb_bind_callback (class, tb_view_sync);
  tb_install_action (class, "view.read", start_reading);
  tb_install_action (class, "view.show", show_animal);
}

static void
tb_read_view_init (TbReadView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_prefs_bind ("animals", "keep-reading", self->polling, "active");
  tb_prefs_bind ("animals", "mode", self->mode, "selected");
  reset (TB_ANIMAL_VIEW (self));
}
