/* An empty box in the frame log pane's place, for a build that lacks src/app/log. */
#include "app/log/tb-log-pane.h"
struct _TbLogPane {
  GtkBox parent_instance;
};
G_DEFINE_FINAL_TYPE (TbLogPane, tb_log_pane, GTK_TYPE_BOX)
static void
get (GObject *o, guint id, GValue *v, GParamSpec *s)
{
}
static void
set (GObject *o, guint id, const GValue *v, GParamSpec *s)
{
}
static void
tb_log_pane_class_init (TbLogPaneClass *class)
{
  const char *names[] = { "show-request", "add-rows", "reveal" };
  G_OBJECT_CLASS (class)->get_property = get;
  G_OBJECT_CLASS (class)->set_property = set;
  g_object_class_install_property (
      G_OBJECT_CLASS (class), 1,
      g_param_spec_boolean ("enlarged", NULL, NULL, FALSE, G_PARAM_READWRITE));
  for (guint i = 0; i < 3; i++)
    g_signal_new (names[i], TB_TYPE_LOG_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                  0);
}
static void
tb_log_pane_init (TbLogPane *self)
{
}
void
tb_log_pane_set_log (TbLogPane *self, TbFrameLog *log)
{
}
void
tb_log_pane_set_session (TbLogPane *self, TbSession *session, const char *port)
{
}
int
tb_log_pane_rate_file (const char *path, GBytes *head)
{
  return 0;
}
void
tb_log_pane_open_file (TbLogPane *self, const char *path)
{
}
gboolean
tb_log_pane_is_busy (TbLogPane *self)
{
  return FALSE;
}
gboolean
tb_log_pane_is_writing (TbLogPane *self)
{
  return FALSE;
}
