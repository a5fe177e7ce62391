#include "app/uhf/tb-locks-view.h"

#include "app/widgets/tb-hex-entry.h"
#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/uhf/tb-gen2-memory.h"
#include "jobs/uhf/tb-gen2-security.h"

struct _TbLocksView {
  TbView parent;

  TbHexEntry *new_access, *new_kill, *kill_password;
  GtkGrid *areas;
  GtkDropDown *choices[TB_N_AREAS];
  GtkLabel *words, *lock_limits, *initialise_limits;
};

G_DEFINE_FINAL_TYPE (TbLocksView, tb_locks_view, TB_TYPE_VIEW)

typedef struct {
  TbTagWork base;
  TbArea area;
  guint32 value;
  TbLockPlan plan;
  gboolean verified;
} Work;

static TbLockPlan
read_plan (TbLocksView *self)
{
  TbLockPlan plan;

  for (TbArea area = 0; area < TB_N_AREAS; area++)
    plan.areas[area] = gtk_drop_down_get_selected (self->choices[area]);
  return plan;
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbLocksView *self = TB_LOCKS_VIEW (view);
  GtkWidget *widget = GTK_WIDGET (view);
  TbLockPlan plan = read_plan (self);
  g_autofree char *words = g_strdup_printf (_ ("Mask %04X, action %04X"), tb_lock_plan_mask (&plan),
                                            tb_lock_plan_action (&plan));
  const char *no_permanent = tb_gen2_why_not (protocol, TB_GEN2_PERMANENT_LOCK);
  const char *no_initialise = tb_gen2_why_not (protocol, TB_GEN2_INITIALISE);

  gtk_widget_action_set_enabled (widget, "view.set-access", ready);
  gtk_widget_action_set_enabled (widget, "view.set-kill", ready);
  gtk_widget_action_set_enabled (widget, "view.kill", ready);
  gtk_widget_action_set_enabled (widget, "view.initialise", ready && no_initialise == NULL);
  gtk_widget_action_set_enabled (widget, "view.write",
                                 ready && tb_gen2_check_lock (protocol, &plan, NULL));
  gtk_label_set_text (self->words, protocol == &tb_protocol_ls68 ? words : "");
  tb_label_show (self->lock_limits, protocol != NULL ? no_permanent : NULL);
  tb_widget_set_class (GTK_WIDGET (self->lock_limits), "error", tb_lock_plan_is_permanent (&plan));
  tb_label_show (self->initialise_limits, protocol != NULL ? no_initialise : NULL);
}

/* NULL, with the reason shown, where the entry holds no password. */
static Work *
work_for_entry (TbLocksView *self, TbHexEntry *entry)
{
  g_autoptr (GError) error = NULL;
  guint8 bytes[4];
  Work *work;

  if (!tb_hex_entry_read (entry, bytes, &error)) {
    tb_page_say_error (tb_view_get_page (TB_VIEW (self)), error);
    return NULL;
  }
  work = g_new0 (Work, 1);
  work->value = tb_get_be (bytes, sizeof bytes);
  return work;
}

static void
change_tag (GtkWidget *view, Work *work, TbJobFunc run,
            void (*finished) (TbPage *page, gpointer data, const GError *error),
            const char *confirm_label)
{
  if (work != NULL)
    tb_uhf_page_run (TB_VIEW (view),
                     &(TbTask){ .title = _ ("Writing the tag…"),
                                .run = run,
                                .finished = finished,
                                .flags = TB_TASK_WRITES,
                                .confirm_label = confirm_label },
                     &work->base);
}

static void
conclude (TbPage *page, const Work *work, const GError *error, TbTone tone, const char *text)
{
  g_autofree char *epc = tb_hex (work->base.tag.epc.bytes, work->base.tag.epc.size);

  tb_uhf_page_outdate_map (TB_UHF_PAGE (page));
  if (error == NULL)
    tb_page_say (page, tone, _ ("%s: %s"), epc, text);
}

static gboolean
set_password (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_gen2_set_password (job, &work->base.tag, work->area, work->value, work->base.password,
                               error);
}

static void
password_set (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;

  if (error == NULL && work->area == TB_AREA_ACCESS)
    tb_uhf_page_set_password (TB_UHF_PAGE (page), work->value);
  conclude (page, work, error, TB_TONE_GOOD, _ ("The password was set and read back."));
}

static void
on_set_password (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TbLocksView *self = TB_LOCKS_VIEW (widget);
  gboolean access = g_str_equal (name, "view.set-access");
  Work *work = work_for_entry (self, access ? self->new_access : self->new_kill);

  if (work != NULL)
    work->area = access ? TB_AREA_ACCESS : TB_AREA_KILL;
  change_tag (widget, work, set_password, password_set, NULL);
}

static gboolean
lock (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_gen2_lock (job, &work->base.tag, &work->plan, work->base.password, &work->verified,
                       error);
}

static void
locked (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;

  conclude (page, work, error, work->verified ? TB_TONE_GOOD : TB_TONE_WARNING,
            work->verified ? _ ("The locks were set and tested.")
                           : _ ("The tag accepted the locks, but not all could be tested."));
}

static void
on_lock (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  Work *work = g_new0 (Work, 1);

  work->plan = read_plan (TB_LOCKS_VIEW (widget));
  change_tag (widget, work, lock, locked, _ ("_Change for Good"));
}

static gboolean
kill_tag (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_gen2_kill (job, &work->base.tag, work->value, error);
}

static void
killed (TbPage *page, gpointer data, const GError *error)
{
  conclude (page, data, error, TB_TONE_GOOD, _ ("The tag was killed, and no longer answers."));
}

static void
on_kill (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  TbLocksView *self = TB_LOCKS_VIEW (widget);

  change_tag (widget, work_for_entry (self, self->kill_password), kill_tag, killed, _ ("_Kill"));
}

static gboolean
initialise (TbJob *job, gpointer data, GError **error)
{
  return tb_gen2_initialise (job, &((Work *) data)->base.tag, error);
}

static void
initialised (TbPage *page, gpointer data, const GError *error)
{
  conclude (page, data, error, TB_TONE_GOOD, _ ("The reader initialised the tag."));
}

static void
on_initialise (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  change_tag (widget, g_new0 (Work, 1), initialise, initialised, _ ("_Initialise"));
}

static void
tb_locks_view_class_init (TbLocksViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  TB_VIEW_CLASS (class)->sync = sync_view;
  gtk_widget_class_set_template_from_resource (widget_class, TB_UHF_UI "locks-view.ui");
  tb_bind_child (class, TbLocksView, new_access);
  tb_bind_child (class, TbLocksView, new_kill);
  tb_bind_child (class, TbLocksView, kill_password);
  tb_bind_child (class, TbLocksView, areas);
  tb_bind_child (class, TbLocksView, words);
  tb_bind_child (class, TbLocksView, lock_limits);
  tb_bind_child (class, TbLocksView, initialise_limits);
  gtk_widget_class_install_action (widget_class, "view.set-access", NULL, on_set_password);
  gtk_widget_class_install_action (widget_class, "view.set-kill", NULL, on_set_password);
  gtk_widget_class_install_action (widget_class, "view.write", NULL, on_lock);
  gtk_widget_class_install_action (widget_class, "view.kill", NULL, on_kill);
  gtk_widget_class_install_action (widget_class, "view.initialise", NULL, on_initialise);
}

static void
add_area (TbLocksView *self, TbArea area, GListModel *locks)
{
  g_autofree char *name = g_strconcat ("lock-", tb_area_id (area), NULL);
  GtkWidget *label = gtk_label_new (tb_area_name (area));
  GtkWidget *choice = gtk_drop_down_new (g_object_ref (locks), NULL);

  gtk_widget_set_halign (label, GTK_ALIGN_START);
  gtk_label_set_mnemonic_widget (GTK_LABEL (label), choice);
  gtk_widget_set_name (choice, name);
  gtk_widget_set_hexpand (choice, TRUE);
  tb_widget_set_label (choice, tb_area_name (area));
  g_signal_connect_object (choice, "notify::selected", G_CALLBACK (tb_view_sync), self,
                           G_CONNECT_SWAPPED);
  gtk_grid_attach (self->areas, label, 0, area, 1, 1);
  gtk_grid_attach (self->areas, choice, 1, area, 1, 1);
  self->choices[area] = GTK_DROP_DOWN (choice);
}

static void
tb_locks_view_init (TbLocksView *self)
{
  g_autoptr (GtkStringList) locks = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  for (TbLock choice = 0; choice < TB_N_LOCKS; choice++)
    gtk_string_list_append (locks, tb_lock_name (choice));
  for (TbArea area = 0; area < TB_N_AREAS; area++)
    add_area (self, area, G_LIST_MODEL (locks));
}
