/* Opening and saving the Commands tab's command file, and the examples. */
#include "app/inspect/tb-commands-private.h"
#include "app/widgets/tb-dialogs.h"
#include "core/tb-i18n.h"

#define EXAMPLES "/org/tagbench/Tagbench/inspect/examples/"

static const TbFileKind kinds[] = { { N_ ("Command files"), "ini" }, { 0 } };

typedef struct {
  char *path; /* NULL for an example or a new file */
  TbCommandFile *file;
  guint edits;
} Transfer;

static Transfer *
transfer_new (const char *path, TbCommandFile *file, guint edits)
{
  return g_memdup2 (&(Transfer){ g_strdup (path), file, edits }, sizeof (Transfer));
}

static void
transfer_free (gpointer data)
{
  Transfer *transfer = data;

  g_clear_pointer (&transfer->file, tb_command_file_free);
  g_free (transfer->path);
  g_free (transfer);
}

gboolean
tb_commands_page_has_unsaved (TbPage *page)
{
  TbCommandsPage *self = TB_COMMANDS_PAGE (page);

  return self->edits != self->saved_edits && tb_step_table_count (self->table) > 0;
}

static void
set_name (TbCommandsPage *self, const char *path)
{
  g_free (self->name);
  self->name = path != NULL ? g_filename_display_basename (path) : NULL;
  tb_commands_page_refresh (self);
}

static void
replace_file (GtkWidget *owner, gboolean yes, gpointer user_data G_GNUC_UNUSED)
{
  TbCommandsPage *self = TB_COMMANDS_PAGE (owner);
  Transfer *transfer = g_object_get_data (G_OBJECT (self), "incoming");

  if (!yes || transfer->file == NULL)
    return;
  tb_command_file_free (self->file);
  self->file = g_steal_pointer (&transfer->file);
  tb_values_free (self->kept);
  self->kept = tb_values_new ();
  self->saved_edits = ++self->edits;
  tb_step_table_set (self->table, self->file->steps);
  if (self->file->protocol != NULL && !tb_page_is_connected (TB_PAGE (self)))
    tb_command_picker_choose (self->picker, self->file->protocol, NULL);
  set_name (self, transfer->path);

  /* A file's opening comment says what it needs, and what it overwrites. */
  g_autoptr (GRegex) marks = g_regex_new ("(^|\\n)[#;]+\\s*|\\n", 0, 0, NULL);
  g_autofree char *about =
      g_regex_replace_literal (marks, self->file->comments, -1, 0, " ", 0, NULL);

  if (*g_strstrip (about) != '\0' && g_utf8_strlen (about, -1) < 400)
    tb_page_say (TB_PAGE (self), TB_TONE_KNOWN, "%s", about);
  else
    tb_status_bar_clear (tb_page_get_status (TB_PAGE (self)));
}

/* Takes `file`. */
static void
offer_file (TbCommandsPage *self, const char *path, TbCommandFile *file)
{
  g_object_set_data_full (G_OBJECT (self), "incoming", transfer_new (path, file, 0), transfer_free);
  if (tb_commands_page_has_unsaved (TB_PAGE (self)))
    tb_confirm (GTK_WIDGET (self), _ ("Discard the unsaved steps?"),
                _ ("The command file has changes that were not saved."), _ ("_Discard"),
                replace_file, NULL);
  else
    replace_file (GTK_WIDGET (self), TRUE, NULL);
}

static gboolean
load (TbJob *job G_GNUC_UNUSED, gpointer data, GError **error)
{
  Transfer *transfer = data;

  transfer->file = tb_command_file_load (transfer->path, error);
  return transfer->file != NULL;
}

static void
loaded (TbPage *page, gpointer data, const GError *error)
{
  Transfer *transfer = data;

  if (error == NULL)
    offer_file (TB_COMMANDS_PAGE (page), transfer->path, g_steal_pointer (&transfer->file));
}

void
tb_commands_page_open (TbPage *page, const char *path)
{
  tb_page_work (
      page,
      &(TbTask){
          .title = _ ("Opening…"), .run = load, .finished = loaded, .free_data = transfer_free },
      transfer_new (path, NULL, 0));
}

static gboolean
save (TbJob *job G_GNUC_UNUSED, gpointer data, GError **error)
{
  const Transfer *transfer = data;

  return tb_command_file_save (transfer->file, transfer->path, error);
}

static void
saved (TbPage *page, gpointer data, const GError *error)
{
  TbCommandsPage *self = TB_COMMANDS_PAGE (page);
  const Transfer *transfer = data;

  if (error != NULL || transfer->edits < self->saved_edits)
    return;
  self->saved_edits = transfer->edits;
  set_name (self, transfer->path);
  if (*gtk_editable_get_text (self->values) != '\0')
    tb_status_bar_add_note (tb_page_get_status (page),
                            _ ("The values, which may be keys, are not in the file."));
}

static void
path_chosen (GtkWidget *owner, const char *path, gpointer saving)
{
  TbCommandsPage *self = TB_COMMANDS_PAGE (owner);

  if (saving == NULL) {
    tb_commands_page_open (TB_PAGE (self), path);
    return;
  }
  tb_page_work (TB_PAGE (self),
                &(TbTask){ .title = _ ("Saving…"),
                           .run = save,
                           .finished = saved,
                           .free_data = transfer_free,
                           .flags = TB_TASK_WRITES,
                           .success = _ ("The command file was saved.") },
                transfer_new (path, tb_commands_page_copy_file (self), self->edits));
}

static char *
translate_comments (const char *comments)
{
  g_auto (GStrv) lines = g_strsplit (comments, "\n", -1);

  for (char **line = lines; *line != NULL; line++)
    if (g_str_has_prefix (*line, "# ") && (*line)[2] != '\0') {
      char *translated = g_strconcat ("# ", _ (*line + 2), NULL);

      g_free (*line);
      *line = translated;
    }
  return g_strjoinv ("\n", lines);
}

/* The catalogues hold each example's title, step names and lines of opening comment. */
static void
translate_example (TbCommandFile *file)
{
  g_autofree char *title = file->title;
  g_autofree char *comments = file->comments;

  file->title = g_strdup (_ (title));
  file->comments = translate_comments (comments);
  for (guint i = 0; i < file->steps->len; i++) {
    TbStep *step = file->steps->pdata[i];
    g_autofree char *name = g_strdup (_ (step->texts[TB_STEP_NAME]));

    tb_step_set (step, TB_STEP_NAME, name);
  }
}

static TbCommandFile *
load_example (const char *name)
{
  g_autofree char *path = g_strconcat (EXAMPLES, name, NULL);
  g_autoptr (GBytes) text = g_resources_lookup_data (path, 0, NULL);
  TbCommandFile *file =
      text != NULL ? tb_command_file_parse (g_bytes_get_data (text, NULL), NULL) : NULL;

  if (file != NULL)
    translate_example (file);
  return file;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

void
tb_commands_page_offer_examples (TbCommandsPage *self, const TbProtocol *protocol)
{
  g_auto (GStrv) names = g_resources_enumerate_children (EXAMPLES, 0, NULL);
  g_autoptr (GMenu) menu = g_menu_new ();

  qsort (names, g_strv_length (names), sizeof *names, compare_names);
  for (guint i = 0; names[i] != NULL; i++) {
    g_autoptr (TbCommandFile) file = load_example (names[i]);
    g_autofree char *action = g_strconcat ("page.example::", names[i], NULL);

    if (file->protocol == protocol)
      g_menu_append (menu, file->title, action);
  }
  gtk_menu_button_set_menu_model (self->examples, G_MENU_MODEL (menu));
}

static void
file_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TbCommandsPage *self = TB_COMMANDS_PAGE (widget);

  if (g_str_equal (action, "page.open"))
    tb_choose_open (widget, _ ("Open a Command File"), kinds, path_chosen, NULL);
  else if (g_str_equal (action, "page.save"))
    tb_choose_save (widget, _ ("Save the Command File"),
                    self->name != NULL ? self->name : "commands.ini", kinds, path_chosen, self);
  else
    offer_file (self, NULL,
                parameter != NULL ? load_example (g_variant_get_string (parameter, NULL))
                                  : tb_command_file_new ());
}

void
tb_commands_page_install_file_actions (GtkWidgetClass *widget_class)
{
  gtk_widget_class_install_action (widget_class, "page.open", NULL, file_action);
  gtk_widget_class_install_action (widget_class, "page.save", NULL, file_action);
  gtk_widget_class_install_action (widget_class, "page.new", NULL, file_action);
  gtk_widget_class_install_action (widget_class, "page.example", "s", file_action);
}
