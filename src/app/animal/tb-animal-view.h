/* The base class of the Animals tab's views, and their way to the register. */
#pragma once

#include "app/hf/tb-hf-ui.h"
#include "app/widgets/tb-dialogs.h"
#include "app/widgets/tb-view.h"
#include "jobs/animal/tb-animal-event.h"
#include "store/animal/tb-register.h"

#define tb_animal_template(class, name)                                                            \
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (class),                           \
                                               "/org/tagbench/Tagbench/animal/" name ".ui")

#define TB_TYPE_ANIMAL_VIEW (tb_animal_view_get_type ())
G_DECLARE_DERIVABLE_TYPE (TbAnimalView, tb_animal_view, TB, ANIMAL_VIEW, TbView)

/* Each is nullable. */
struct _TbAnimalViewClass {
  TbViewClass parent_class;

  /* An ID from a reader that types; `error` is set where the line was none. */
  void (*typed) (TbAnimalView *view, TbAnimalId id, const GError *error);
  /* A tag of this view's own run or work. */
  void (*told) (TbAnimalView *view, const TbTagEvent *event);
  /* Something in the register has changed. */
  void (*changed) (TbAnimalView *view);
  /* Another register is now in use. */
  void (*reset) (TbAnimalView *view);
};

/* As TbTask, with the register open. The practice register stands in while the tags are simulated.
 */
typedef struct {
  const char *title;
  gboolean (*run) (TbJob *job, TbRegister *reg, gpointer data, GError **error);
  void (*finished) (TbAnimalView *view, gpointer data, const GError *error);
  GDestroyNotify free_data;
  TbTaskFlags flags;
  const char *success, *confirm_label;
  gboolean with_reader;
} TbRegisterTask;

void tb_animal_view_run (TbAnimalView *view, const TbRegisterTask *task, gpointer data);
/* Whether its hands-free run is going. */
gboolean tb_animal_view_is_running (TbAnimalView *view);
/* Which register the view's tasks get. The tab sets it. */
void tb_animal_view_set_practice (TbAnimalView *view, gboolean practice);
gboolean tb_animal_view_get_practice (TbAnimalView *view);

/* For a task's `run`: these lead to the view's `told`. The second takes `event`, which may be NULL
 * after a failure, and returns whether there was one. */
TbTagRun tb_animal_view_tag_run (guint count);
gboolean tb_animal_view_tell (TbJob *job, TbTagEvent *event);

void tb_animal_view_enable (TbAnimalView *view, const char *action, gboolean enabled);
/* Goes to the animal in the Register view. */
void tb_show_animal (GtkWidget *from, TbAnimalId id);
/* Parses an entry, and marks and focuses it on failure. */
gboolean tb_entry_read_animal_id (GtkEntry *entry, TbAnimalId *id, GError **error);
/* For an entry's "changed": takes its mark off, and the same words out of the status bar. */
void tb_animal_view_clear_problem (TbAnimalView *view, GtkEntry *entry);
const char *tb_entry_text (GtkEntry *entry);
void tb_entry_show (GtkEntry *entry, const char *text);

extern const TbFileKind tb_animal_table_kinds[];
