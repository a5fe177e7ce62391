/* The Register view's files: choosing one to import or merge, exporting, and backing up. */
#include "app/animal/tb-animal-views.h"
#include "jobs/animal/tb-animal-export.h"

static const TbFileKind register_kinds[] = { { N_ ("Tagbench registers"), "sqlite" }, { 0 } };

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

typedef struct {
  char *path, *search;
  guint count;
} Export;

static void
export_free (gpointer data)
{
  Export *export = data;

  g_free (export->path);
  g_free (export->search);
  g_free (export);
}

static gboolean
export_animals (TbJob *job, TbRegister *reg, gpointer data, GError **error)
{
  Export *export = data;
  TbRegisterQuery query = { .text = export->search };

  return tb_animal_export (job, reg, &query, export->path, &export->count, error);
}

static void
exported (TbAnimalView *view, gpointer data, const GError *error)
{
  Export *export = data;
  TbPage *page = tb_view_get_page (TB_VIEW (view));

  if (error != NULL)
    return;
  tb_page_say (page, TB_TONE_GOOD,
               ngettext ("%u animal was exported.", "%u animals were exported.", export->count),
               export->count);
  if (export->search != NULL)
    tb_status_bar_add_note (tb_page_get_status (page),
                            _ ("Only those that match the search. Clear it to export all."));
}

static void
export_chosen (GtkWidget *view, const char *path, gpointer user_data)
{
  Export *export = g_new0 (Export, 1);

  export->path = g_strdup (path);
  export->search = tb_register_view_dup_search (TB_REGISTER_VIEW (view));
  tb_animal_view_run (TB_ANIMAL_VIEW (view),
                      &(TbRegisterTask){ .title = _ ("Saving…"),
                                         .run = export_animals,
                                         .finished = exported,
                                         .free_data = export_free,
                                         .flags = TB_TASK_WRITES },
                      export);
}

static void
choose_export (GtkWidget *view)
{
  tb_choose_save (view, _ ("Export Animals"), "animals.xlsx", tb_animal_table_kinds, export_chosen,
                  NULL);
}

static gboolean
back_up (TbJob *job, TbRegister *reg, gpointer path, GError **error)
{
  return tb_register_back_up (reg, path, error);
}

static void
backup_chosen (GtkWidget *view, const char *path, gpointer user_data)
{
  tb_animal_view_run (TB_ANIMAL_VIEW (view),
                      &(TbRegisterTask){ .title = _ ("Saving…"),
                                         .run = back_up,
                                         .free_data = g_free,
                                         .flags = TB_TASK_WRITES,
                                         .success = _ ("The register was backed up.") },
                      g_strdup (path));
}

static void
choose_backup (GtkWidget *view)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *name = g_date_time_format (now, "register-%Y-%m-%d.sqlite");

  tb_choose_save (view, _ ("Back Up the Register"), name, register_kinds, backup_chosen, NULL);
}

void
tb_register_files_install (TbRegisterViewClass *class)
{
  tb_install_action (class, "view.open", choose_import);
  tb_install_action (class, "view.save", choose_export);
  tb_install_action (class, "view.merge", choose_merge);
  tb_install_action (class, "view.back-up", choose_backup);
}
