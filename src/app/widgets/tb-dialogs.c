#include "app/widgets/tb-dialogs.h"

#include "app/tb-prefs.h"
#include "core/tb-i18n.h"

typedef struct {
  GtkWidget *owner;
  TbAnswerFunc func;
  gpointer user_data;
} Question;

typedef struct {
  GtkWidget *owner;
  GtkFileChooserNative *chooser; /* NULL while choosers are kept hidden */
  const TbFileKind *kind;        /* to save as; NULL when opening, or where any will do */
  TbFileFunc func;
  gpointer user_data;
  char *path;
} Choice;

static Choice *current;
static gboolean hidden;

static GtkWindow *
window_of (GtkWidget *widget)
{
  GtkRoot *root = widget != NULL ? gtk_widget_get_root (widget) : NULL;

  return GTK_IS_WINDOW (root) && gtk_widget_get_realized (GTK_WIDGET (root)) ? GTK_WINDOW (root)
                                                                             : NULL;
}

static void
question_free (gpointer data)
{
  Question *question = data;

  g_clear_weak_pointer (&question->owner);
  g_free (question);
}

static void
on_answer (Question *question, const char *response, GtkWindow *dialog)
{
  TbAnswerFunc func = g_steal_pointer (&question->func);

  /* The answer may destroy the parent, which the dialog would then outlive. */
  gtk_window_set_transient_for (dialog, NULL);
  if (func != NULL && window_of (question->owner) != NULL)
    func (question->owner, g_str_equal (response, "yes"), question->user_data);
}

GtkWindow *
tb_confirm (GtkWidget *owner, const char *heading, const char *body, const char *yes_label,
            TbAnswerFunc func, gpointer user_data)
{
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (window_of (owner), heading, body));
  Question *question = g_new0 (Question, 1);

  g_set_weak_pointer (&question->owner, owner);
  question->func = func;
  question->user_data = user_data;
  adw_message_dialog_add_responses (dialog, "no", _ ("_Cancel"), "yes", yes_label, NULL);
  adw_message_dialog_set_response_appearance (dialog, "yes", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response (dialog, "no");
  adw_message_dialog_set_close_response (dialog, "no");
  g_object_set_data_full (G_OBJECT (dialog), "tb-question", question, question_free);
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (on_answer), question);
  gtk_window_present (GTK_WINDOW (dialog));
  return GTK_WINDOW (dialog);
}

static void
choice_free (Choice *choice)
{
  g_clear_weak_pointer (&choice->owner);
  g_free (choice->path);
  g_free (choice);
}

static void
deliver (GtkWidget *owner, gboolean yes, gpointer user_data)
{
  Choice *choice = user_data;

  if (yes)
    choice->func (owner, choice->path, choice->user_data);
}

/* The chooser asked about the name as it was typed, not about that name with its suffix. */
static void
on_suffixed_name_checked (GObject *file, GAsyncResult *result, gpointer user_data)
{
  Choice *choice = user_data;
  g_autoptr (GFileInfo) info = g_file_query_info_finish (G_FILE (file), result, NULL);

  if (window_of (choice->owner) == NULL || info == NULL) {
    deliver (choice->owner, window_of (choice->owner) != NULL, choice);
    choice_free (choice);
    return;
  }

  g_autofree char *heading =
      g_strdup_printf (_ ("Replace “%s”?"), g_file_info_get_display_name (info));
  GtkWindow *dialog = tb_confirm (choice->owner, heading,
                                  _ ("A file of this name exists. Its contents will be lost."),
                                  _ ("_Replace"), deliver, choice);

  g_object_set_data_full (G_OBJECT (dialog), "tb-choice", choice, (GDestroyNotify) choice_free);
}

static char *
first_suffix (const TbFileKind *kind)
{
  return g_strndup (kind->suffixes, strcspn (kind->suffixes, " "));
}

gboolean
tb_chooser_is_open (void)
{
  return current != NULL;
}

void
tb_chooser_keep_hidden (void)
{
  hidden = TRUE;
}

void
tb_chooser_finish (const char *path)
{
  Choice *choice = g_steal_pointer (&current);

  if (choice == NULL)
    return;
  if (choice->chooser != NULL)
    gtk_native_dialog_destroy (GTK_NATIVE_DIALOG (choice->chooser));
  g_clear_object (&choice->chooser);
  if (path == NULL || window_of (choice->owner) == NULL) {
    choice_free (choice);
    return;
  }

  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *uri = g_filename_to_uri (folder, NULL, NULL);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *suffix =
      choice->kind != NULL && strchr (name, '.') == NULL ? first_suffix (choice->kind) : NULL;

  tb_prefs_set_string ("window", "folder", uri);
  choice->path = g_strjoin (".", path, suffix, NULL);
  if (suffix == NULL) {
    deliver (choice->owner, TRUE, choice);
    choice_free (choice);
    return;
  }

  g_autoptr (GFile) file = g_file_new_for_path (choice->path);

  g_file_query_info_async (file, G_FILE_ATTRIBUTE_STANDARD_DISPLAY_NAME, G_FILE_QUERY_INFO_NONE,
                           G_PRIORITY_DEFAULT, NULL, on_suffixed_name_checked, choice);
}

static void
on_chosen (GtkFileChooser *chooser, int response)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  GtkFileFilter *filter = gtk_file_chooser_get_filter (chooser);

  if (current->kind != NULL && filter != NULL)
    current->kind = g_object_get_data (G_OBJECT (filter), "tb-kind");
  tb_chooser_finish (file != NULL ? g_file_peek_path (file) : NULL);
}

/* Offers the suffixes of `count` kinds under one name. */
static GtkFileFilter *
add_filter (GtkFileChooser *chooser, const char *name, const TbFileKind *kinds, guint count)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();

  gtk_file_filter_set_name (filter, name);
  if (count == 0)
    gtk_file_filter_add_pattern (filter, "*");
  for (guint i = 0; i < count; i++) {
    g_auto (GStrv) suffixes = g_strsplit (kinds[i].suffixes, " ", -1);

    for (char **suffix = suffixes; *suffix != NULL; suffix++)
      gtk_file_filter_add_suffix (filter, *suffix);
  }
  g_object_set_data (G_OBJECT (filter), "tb-kind", (gpointer) kinds);
  gtk_file_chooser_add_filter (chooser, filter);
  return filter;
}

static void
add_filters (GtkFileChooser *chooser, const TbFileKind *kinds, const TbFileKind *saved_as)
{
  guint count = 0;

  while (kinds[count].label != NULL)
    count++;
  if (saved_as == NULL && count > 1)
    gtk_file_chooser_set_filter (chooser,
                                 add_filter (chooser, _ ("All supported files"), kinds, count));
  for (const TbFileKind *kind = kinds; kind->label != NULL; kind++) {
    GtkFileFilter *filter = add_filter (chooser, _ (kind->label), kind, 1);

    if (kind == saved_as || count == 1)
      gtk_file_chooser_set_filter (chooser, filter);
  }
  if (saved_as == NULL)
    add_filter (chooser, _ ("All files"), NULL, 0);
}

/* The kind that a name's suffix stands for; else the first. */
static const TbFileKind *
kind_of (const char *name, const TbFileKind *kinds)
{
  const char *dot = name != NULL ? strrchr (name, '.') : NULL;

  for (const TbFileKind *kind = kinds; dot != NULL && kind->label != NULL; kind++) {
    g_autofree char *suffix = first_suffix (kind);

    if (g_str_equal (dot + 1, suffix))
      return kind;
  }
  return kinds;
}

static void
choose (GtkWidget *owner, GtkFileChooserAction action, const char *title,
        const char *suggested_name, const TbFileKind *kinds, TbFileFunc func, gpointer user_data)
{
  tb_chooser_finish (NULL);
  current = g_new0 (Choice, 1);
  g_set_weak_pointer (&current->owner, owner);
  current->func = func;
  current->user_data = user_data;
  if (action == GTK_FILE_CHOOSER_ACTION_SAVE && kinds != NULL)
    current->kind = kind_of (suggested_name, kinds);
  if (hidden)
    return;
  current->chooser = gtk_file_chooser_native_new (title, window_of (owner), action, NULL, NULL);

  GtkFileChooser *chooser = GTK_FILE_CHOOSER (current->chooser);
  g_autofree char *uri = tb_prefs_get_string ("window", "folder", NULL);

  if (kinds != NULL)
    add_filters (chooser, kinds, current->kind);
  if (uri != NULL) {
    g_autoptr (GFile) folder = g_file_new_for_uri (uri);

    gtk_file_chooser_set_current_folder (chooser, folder, NULL);
  }
  if (suggested_name != NULL)
    gtk_file_chooser_set_current_name (chooser, suggested_name);
  g_signal_connect (chooser, "response", G_CALLBACK (on_chosen), NULL);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
tb_choose_open (GtkWidget *owner, const char *title, const TbFileKind *kinds, TbFileFunc func,
                gpointer user_data)
{
  choose (owner, GTK_FILE_CHOOSER_ACTION_OPEN, title, NULL, kinds, func, user_data);
}

void
tb_choose_save (GtkWidget *owner, const char *title, const char *suggested_name,
                const TbFileKind *kinds, TbFileFunc func, gpointer user_data)
{
  choose (owner, GTK_FILE_CHOOSER_ACTION_SAVE, title, suggested_name, kinds, func, user_data);
}
