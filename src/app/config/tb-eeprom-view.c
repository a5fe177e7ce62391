#include "app/config/tb-eeprom-view.h"

#include "app/memory/tb-memory-map.h"
#include "app/widgets/tb-dialogs.h"
#include "core/tb-i18n.h"
#include "jobs/config/tb-eeprom.h"

#define ROW_SIZE 16

struct _TbEepromView {
  TbView parent;

  GtkStack *content;
  TbMemoryMap *map;
  TbEeprom present;
};

G_DEFINE_FINAL_TYPE (TbEepromView, tb_eeprom_view, TB_TYPE_VIEW)

typedef struct {
  TbEepromView *self;
  TbEeprom present, wanted;
  char *path;
} Work;

static const TbFileKind kinds[] = { { N_ ("EEPROM copy"), "eeprom" }, { 0 } };

static Work *
work_new (GtkWidget *view, const char *path)
{
  Work *work = g_new0 (Work, 1);

  work->self = TB_EEPROM_VIEW (view);
  work->present = work->wanted = work->self->present;
  work->path = g_strdup (path);
  return work;
}

static void
work_free (gpointer data)
{
  g_free (((Work *) data)->path);
  g_free (data);
}

gboolean
tb_eeprom_view_has_edits (TbEepromView *self)
{
  return tb_memory_map_count_edited (self->map) > 0;
}

static void
sync_view (TbView *view, const TbProtocol *protocol, gboolean ready)
{
  TbEepromView *self = TB_EEPROM_VIEW (view);
  GtkWidget *widget = GTK_WIDGET (view);
  gboolean shown = tb_memory_map_get_image (self->map) != NULL;

  gtk_widget_action_set_enabled (widget, "view.read", ready);
  gtk_widget_action_set_enabled (widget, "view.open", ready);
  gtk_widget_action_set_enabled (widget, "view.write", ready && tb_eeprom_view_has_edits (self));
  gtk_widget_action_set_enabled (widget, "view.revert", tb_eeprom_view_has_edits (self));
  gtk_widget_action_set_enabled (widget, "view.save", shown);
  gtk_stack_set_visible_child_name (self->content, shown ? "map" : "empty");
}

static void
describe (const TbCardImage *image, guint index, TbBlockLook *look, gpointer user_data)
{
  look->label = g_strdup_printf ("%04X", index * ROW_SIZE);
  look->locked = index * ROW_SIZE < TB_EEPROM_SAFE_START;
  if (look->locked)
    tb_block_look_tint (look, 0, ROW_SIZE, TB_TINT_RESERVED);
}

/* Edits outlast a new reading of the same reader. */
static void
show (TbEepromView *self, const TbEeprom *present)
{
  g_autoptr (TbCardImage) image = tb_memory_map_image_new (ROW_SIZE, TB_EEPROM_SIZE / ROW_SIZE);

  tb_card_image_set (image, 0, 0, present->bytes, TB_EEPROM_SIZE);
  if (present->serial == self->present.serial)
    tb_memory_map_update_image (self->map, image);
  else
    tb_memory_map_set_image (self->map, image);
  self->present = *present;
}

static gboolean
read_eeprom (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;
  TbEeprom saved;

  if (work->path == NULL)
    return tb_eeprom_read (job, &work->present, error);
  return tb_eeprom_load (work->path, &saved, error) &&
         tb_eeprom_read (job, &work->present, error) &&
         tb_eeprom_plan_restore (&work->present, &saved, &work->wanted, error);
}

static void
eeprom_read (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;

  if (error != NULL)
    return;
  show (work->self, &work->present);
  if (work->path == NULL)
    return;
  tb_memory_map_edit (work->self->map, 0, 0, work->wanted.bytes, TB_EEPROM_SIZE);
  tb_page_say (page, TB_TONE_KNOWN, _ ("Rows in which the copy differs: %u."),
               tb_memory_map_count_edited (work->self->map));
}

/* With no `path`, it only reads. */
static void
read_and_open (GtkWidget *widget, const char *path, gpointer user_data)
{
  tb_page_run (tb_view_get_page (TB_VIEW (widget)),
               &(TbTask){ .title = _ ("Reading the EEPROM…"),
                          .run = read_eeprom,
                          .finished = eeprom_read,
                          .free_data = work_free,
                          .success = _ ("The EEPROM was read.") },
               work_new (widget, path));
}

void
tb_eeprom_view_open (TbEepromView *self, const char *path)
{
  read_and_open (GTK_WIDGET (self), path, NULL);
}

static void
on_read (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  read_and_open (widget, NULL, NULL);
}

static gboolean
write_eeprom (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_eeprom_write (job, &work->present, &work->wanted, &work->path, error);
}

static void
eeprom_written (TbPage *page, gpointer data, const GError *error G_GNUC_UNUSED)
{
  Work *work = data;

  show (work->self, &work->present);
}

static void
on_write (GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
  Work *work = work_new (widget, NULL);

  memcpy (work->wanted.bytes, tb_memory_map_get_image (work->self->map)->data, TB_EEPROM_SIZE);
  tb_page_run (tb_view_get_page (TB_VIEW (widget)),
               &(TbTask){ .title = _ ("Writing the EEPROM…"),
                          .run = write_eeprom,
                          .finished = eeprom_written,
                          .free_data = work_free,
                          .flags = TB_TASK_WRITES,
                          .success = _ ("The changes were written and read back.") },
               work);
}

static void
on_take_back (GtkWidget *widget, const char *name, GVariant *parameter)
{
  if (g_str_equal (name, "view.revert"))
    tb_memory_map_revert (TB_EEPROM_VIEW (widget)->map);
  else
    tb_memory_map_undo (TB_EEPROM_VIEW (widget)->map);
}

static gboolean
save (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_eeprom_save (&work->present, work->path, error);
}

static void
save_file (GtkWidget *widget, const char *path, gpointer user_data)
{
  tb_view_save (TB_VIEW (widget), path, save, work_new (widget, path), work_free);
}

static void
on_file (GtkWidget *widget, const char *name, GVariant *parameter)
{
  if (g_str_equal (name, "view.open"))
    tb_choose_open (widget, _ ("Open a Copy of the EEPROM"), kinds, read_and_open, NULL);
  else
    tb_choose_save (widget, _ ("Save a Copy of the EEPROM"), "reader.eeprom", kinds, save_file,
                    NULL);
}

static void
tb_eeprom_view_class_init (TbEepromViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  TB_VIEW_CLASS (class)->sync = sync_view;
  g_type_ensure (TB_TYPE_MEMORY_MAP);
  gtk_widget_class_set_template_from_resource (widget_class, TB_CONFIG_UI "eeprom-view.ui");
  tb_bind_child (class, TbEepromView, content);
  tb_bind_child (class, TbEepromView, map);
  tb_bind_callback (class, tb_view_sync);
  gtk_widget_class_install_action (widget_class, "view.read", NULL, on_read);
  gtk_widget_class_install_action (widget_class, "view.write", NULL, on_write);
  gtk_widget_class_install_action (widget_class, "view.undo", NULL, on_take_back);
  gtk_widget_class_install_action (widget_class, "view.revert", NULL, on_take_back);
  gtk_widget_class_install_action (widget_class, "view.open", NULL, on_file);
  gtk_widget_class_install_action (widget_class, "view.save", NULL, on_file);
}

static void
tb_eeprom_view_init (TbEepromView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tb_memory_map_set_look_func (self->map, describe, NULL);
}
