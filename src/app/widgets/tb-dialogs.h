/* File choosers and the confirmation dialog. `owner` is the widget that asks, such as a tab. No
 * callback comes once it has left its window. */
#pragma once

#include <adwaita.h>

typedef struct {
  const char *label;    /* for gettext; NULL ends a list */
  const char *suffixes; /* "csv tsv txt" */
} TbFileKind;

/* Called only when a file was chosen. */
typedef void (*TbFileFunc) (GtkWidget *owner, const char *path, gpointer user_data);

/* `kinds` is nullable, and must be static. Opening offers them together, each alone, and all files.
 * Saving adds the chosen kind's first suffix to a name that has none. The folder is remembered. */
void tb_choose_open (GtkWidget *owner, const char *title, const TbFileKind *kinds, TbFileFunc func,
                     gpointer user_data);
void tb_choose_save (GtkWidget *owner, const char *title, const char *suggested_name,
                     const TbFileKind *kinds, TbFileFunc func, gpointer user_data);

typedef void (*TbAnswerFunc) (GtkWidget *owner, gboolean yes, gpointer user_data);

/* For the irreversible: Cancel is the default, and `yes_label` ("_Discard") is red. The texts are
 * plain. A job asks with tb_job_confirm() instead. Returns the dialog, which frees itself. */
GtkWindow *tb_confirm (GtkWidget *owner, const char *heading, const char *body,
                       const char *yes_label, TbAnswerFunc func, gpointer user_data);

/* Whether a chooser is open; and what its Open or Save button does (Cancel, for NULL). */
gboolean tb_chooser_is_open (void);
void tb_chooser_finish (const char *path);
/* For a program that answers every chooser itself: none appears. */
void tb_chooser_keep_hidden (void);
