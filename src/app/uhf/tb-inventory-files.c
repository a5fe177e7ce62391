/* Opening the inventory view's expected list, and exporting its count. */
#include "app/uhf/tb-inventory-private.h"
#include "app/widgets/tb-dialogs.h"
#include "core/tb-i18n.h"
#include "store/uhf/tb-inventory-file.h"

typedef struct {
  TbInventoryView *self;
  char *path;
  GArray *epcs;
  TbInventory *copy;
} Work;

static Work *
work_new (GtkWidget *view, const char *path)
{
  Work *work = g_new0 (Work, 1);

  work->self = TB_INVENTORY_VIEW (view);
  work->path = g_strdup (path);
  return work;
}

static void
work_free (gpointer data)
{
  Work *work = data;

  g_clear_pointer (&work->epcs, g_array_unref);
  tb_inventory_free (work->copy);
  g_free (work->path);
  g_free (work);
}

static gboolean
load_list (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  work->epcs = tb_epc_list_load (work->path, error);
  return work->epcs != NULL;
}

static void
list_loaded (TbPage *page, gpointer data, const GError *error)
{
  Work *work = data;

  if (error != NULL)
    return;
  tb_inventory_table_expect (work->self->table, work->epcs);
  tb_inventory_view_refresh (work->self);
  tb_page_say (page, TB_TONE_GOOD, _ ("Tags on the expected list: %u."),
               tb_inventory_get_totals (tb_inventory_table_get (work->self->table))->expected);
}

static void
expect_file (GtkWidget *widget, const char *path, gpointer user_data)
{
  Work *work = work_new (widget, path);

  tb_page_work (tb_view_get_page (TB_VIEW (widget)),
                &(TbTask){ .title = _ ("Opening…"),
                           .run = load_list,
                           .finished = list_loaded,
                           .free_data = work_free },
                work);
}

void
tb_inventory_view_expect (TbInventoryView *self, const char *path)
{
  expect_file (GTK_WIDGET (self), path, NULL);
}

static gboolean
export_copy (TbJob *job, gpointer data, GError **error)
{
  Work *work = data;

  return tb_inventory_export (work->copy, work->path, error);
}

static void
export_file (GtkWidget *widget, const char *path, gpointer user_data)
{
  Work *work = work_new (widget, path);

  work->copy = tb_inventory_copy (tb_inventory_table_get (work->self->table));
  tb_view_save (TB_VIEW (widget), path, export_copy, work, work_free);
}

static void
on_file (GtkWidget *widget, const char *name, GVariant *parameter)
{
  static const TbFileKind kinds[] = { { N_ ("CSV table"), "csv tsv txt" },
                                      { N_ ("Excel workbook"), "xlsx" },
                                      { 0 } };

  if (g_str_equal (name, "view.open"))
    tb_choose_open (widget, _ ("Open a List of Expected EPCs"), kinds, expect_file, NULL);
  else
    tb_choose_save (widget, _ ("Export the Inventory"), "inventory.csv", kinds, export_file, NULL);
}

void
tb_inventory_view_install_file_actions (GtkWidgetClass *widget_class)
{
  gtk_widget_class_install_action (widget_class, "view.open", NULL, on_file);
  gtk_widget_class_install_action (widget_class, "view.save", NULL, on_file);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_o, GDK_CONTROL_MASK, "view.open",
                                       NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_s, GDK_CONTROL_MASK, "view.save",
                                       NULL);
}
