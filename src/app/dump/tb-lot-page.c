#include "app/dump/tb-lot-page.h"

#include "app/dump/tb-dump-ui.h"
#include "app/dump/tb-lot-form.h"
#include "app/tb-prefs.h"
#include "app/tb-sound.h"
#include "app/widgets/tb-verdict.h"
#include "store/dump/tb-backups.h"
#include "store/hf/tb-key-file.h"

struct _TbLotPage {
  TbPage parent_instance;
  TbLotForm *form;
  GtkLabel *tally;
  TbVerdict *verdict;
  GtkColumnView *list;

  GListStore *results; /* of TbItem with a TbLotResult, the newest first */
  guint counts[TB_N_LOT_OUTCOMES];
  char *path; /* of the lot; NULL until its first run */
};

G_DEFINE_FINAL_TYPE (TbLotPage, tb_lot_page, TB_TYPE_PAGE)

static const struct {
  TbTone tone;
  TbSound sound;
  const char *style;
} looks[TB_N_LOT_OUTCOMES] = {
  [TB_LOT_PASS] = { TB_TONE_GOOD, TB_SOUND_GOOD, "success" },
  [TB_LOT_FAIL] = { TB_TONE_ERROR, TB_SOUND_ERROR, "error" },
  [TB_LOT_INCOMPLETE] = { TB_TONE_WARNING, TB_SOUND_KNOWN, "warning" },
};

/* The results */

static char *
number_text (gconstpointer row)
{
  return g_strdup_printf ("%u", ((const TbLotResult *) row)->number);
}

static char *
time_text (gconstpointer row)
{
  return tb_clock_text (((const TbLotResult *) row)->time);
}

static char *
outcome_text (gconstpointer row)
{
  return g_strdup (tb_lot_outcome_name (((const TbLotResult *) row)->outcome));
}

static const char *
outcome_style (gconstpointer row)
{
  return looks[((const TbLotResult *) row)->outcome].style;
}

static char *
uid_text (gconstpointer row)
{
  return g_strdup (((const TbLotResult *) row)->uid);
}

static char *
reason_text (gconstpointer row)
{
  return tb_lot_result_explain (row);
}

static const TbColumn columns[] = {
  { .title = N_ ("Card"), .text = number_text, .width = 60, .numeric = TRUE },
  { .title = N_ ("Time"), .text = time_text, .width = 90 },
  { .title = N_ ("Result"), .text = outcome_text, .width = 120, .row_style = outcome_style },
  { .title = N_ ("UID"), .text = uid_text, .width = 180, .style = "monospace" },
  { .title = N_ ("Reason"), .text = reason_text, .expand = TRUE },
  { 0 },
};

static void
sync_page (TbLotPage *self)
{
  GtkWidget *page = GTK_WIDGET (self);
  gboolean idle = !tb_page_is_busy (TB_PAGE (self));
  gboolean has_results = g_list_model_get_n_items (G_LIST_MODEL (self->results)) > 0;
  g_autofree char *tally =
      g_strdup_printf (_ ("Passed: %u · Failed: %u · Incomplete: %u"), self->counts[TB_LOT_PASS],
                       self->counts[TB_LOT_FAIL], self->counts[TB_LOT_INCOMPLETE]);

  gtk_label_set_text (self->tally, tally);
  gtk_widget_action_set_enabled (page, "lot.start", tb_page_is_ready (TB_PAGE (self)));
  gtk_widget_action_set_enabled (page, "lot.new", idle && has_results);
  gtk_widget_action_set_enabled (page, "page.open", idle);
  gtk_widget_action_set_enabled (page, "page.save", has_results);
}

/* An incomplete card that came back gives up its earlier row. */
static void
add_result (TbLotPage *self, const TbLotResult *result)
{
  GListModel *model = G_LIST_MODEL (self->results);
  g_autoptr (TbItem) item =
      tb_item_new (tb_lot_result_copy (result), (GDestroyNotify) tb_lot_result_free);
  guint count = g_list_model_get_n_items (model);

  for (guint i = 0; result->number <= count && i < count; i++) {
    g_autoptr (TbItem) row = g_list_model_get_item (model, i);
    const TbLotResult *earlier = tb_item_get (row);

    if (earlier->number == result->number) {
      self->counts[earlier->outcome]--;
      g_list_store_remove (self->results, i);
      break;
    }
  }
  self->counts[result->outcome]++;
  g_list_store_insert (self->results, 0, item);
}

static void
show_result (TbLotPage *self, const TbLotResult *result, gboolean finished)
{
  g_autofree char *reason = finished ? tb_lot_result_explain (result) : NULL;
  g_autofree char *card = g_strjoin (
      " · ", tb_card_type_name (tb_dump_type_for_word (result->type)), result->uid, NULL);

  if (finished)
    tb_verdict_show (self->verdict, looks[result->outcome].tone, card,
                     tb_lot_outcome_name (result->outcome),
                     *reason != '\0' ? reason : _ ("Take the card away."));
  else
    tb_verdict_show (self->verdict, TB_TONE_KNOWN, card, _ ("Testing…"),
                     _ ("Leave the card on the reader."));
}

static void
on_row_activated (TbLotPage *self, guint position)
{
  g_autoptr (TbItem) row = g_list_model_get_item (G_LIST_MODEL (self->results), position);

  if (!tb_page_is_busy (TB_PAGE (self)))
    show_result (self, tb_item_get (row), TRUE);
}

static void
show_idle (TbLotPage *self)
{
  tb_verdict_show (self->verdict, TB_TONE_PLAIN, _ ("Lot Test"), _ ("Not running"),
                   tb_page_is_connected (TB_PAGE (self))
                       ? _ ("Choose the checks, press Start, and present card after card.")
                       : _ ("Connect a reader to test cards, or open a saved lot."));
}

static void
follow_reader (TbPage *page)
{
  if (!tb_page_is_busy (page) && tb_verdict_get_tone (TB_LOT_PAGE (page)->verdict) == TB_TONE_PLAIN)
    show_idle (TB_LOT_PAGE (page));
}

/* The real lot is remembered, whatever is tried on the demo bench meanwhile. */
static void
set_lot (TbLotPage *self, const char *path)
{
  g_free (self->path);
  self->path = g_strdup (path);
  if (path != NULL && !tb_lot_is_demo (path))
    tb_prefs_set_string (TB_LOT_TAB, "lot", path);
}

static void
clear_lot (TbLotPage *self)
{
  set_lot (self, NULL);
  g_list_store_remove_all (self->results);
  memset (self->counts, 0, sizeof self->counts);
  show_idle (self);
  sync_page (self);
}

static void
new_lot (TbLotPage *self)
{
  g_autofree char *path = g_filename_display_name (self->path);

  if (!tb_lot_is_demo (self->path))
    tb_prefs_set_string (TB_LOT_TAB, "lot", NULL);
  clear_lot (self);
  tb_page_say (TB_PAGE (self), TB_TONE_KNOWN, _ ("The earlier lot stays saved as “%s”."), path);
}

/* Opening and exporting */

typedef struct {
  char *lot, *export;
  GPtrArray *results;
} Files;

static Files *
files_new (const char *lot, const char *export)
{
  return g_memdup2 (&(Files){ g_strdup (lot), g_strdup (export), NULL }, sizeof (Files));
}

static void
files_free (gpointer data)
{
  Files *files = data;

  g_free (files->lot);
  g_free (files->export);
  g_clear_pointer (&files->results, g_ptr_array_unref);
  g_free (files);
}

static gboolean
run_load (TbJob *job G_GNUC_UNUSED, gpointer data, GError **error)
{
  Files *files = data;
  g_autoptr (TbLot) lot = tb_lot_open (files->lot, FALSE, error);

  files->results = lot != NULL ? tb_lot_list (lot, NULL, error) : NULL;
  return files->results != NULL;
}

static void
loaded (TbPage *page, gpointer data, const GError *error)
{
  TbLotPage *self = TB_LOT_PAGE (page);
  Files *files = data;

  if (error != NULL)
    return;
  if (tb_page_is_busy (page)) {
    tb_page_say (page, TB_TONE_WARNING, "%s",
                 _ ("This tab is still working. Wait for it, or stop it first."));
    return;
  }
  clear_lot (self);
  set_lot (self, files->lot);
  for (guint i = 0; i < files->results->len; i++)
    add_result (self, files->results->pdata[i]);
  sync_page (self);
}

static void
load_lot (TbPage *page, const char *path, TbTaskFlags flags)
{
  tb_page_work (page,
                &(TbTask){ .title = _ ("Opening the file…"),
                           .run = run_load,
                           .finished = loaded,
                           .free_data = files_free,
                           .flags = flags },
                files_new (path, NULL));
}

static void
open_file (TbPage *page, const char *path)
{
  load_lot (page, path, TB_TASK_DEFAULT);
}

static int
rate_file (const char *path, GBytes *head G_GNUC_UNUSED)
{
  return g_str_has_suffix (path, "." TB_LOT_EXTENSION) ? 100 : 0;
}

static void
on_lot_chosen (GtkWidget *page, const char *path, gpointer user_data G_GNUC_UNUSED)
{
  open_file (TB_PAGE (page), path);
}

static void
choose_lot (GtkWidget *page)
{
  static const TbFileKind kinds[] = { { N_ ("Lot results"), TB_LOT_EXTENSION }, { 0 } };

  tb_choose_open (page, _ ("Open a Saved Lot"), kinds, on_lot_chosen, NULL);
}

static gboolean
run_export (TbJob *job G_GNUC_UNUSED, gpointer data, GError **error)
{
  Files *files = data;
  g_autoptr (TbLot) lot = tb_lot_open (files->lot, FALSE, error);

  return lot != NULL && tb_lot_export (lot, files->export, error);
}

static void
on_export_chosen (GtkWidget *page, const char *path, gpointer user_data G_GNUC_UNUSED)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *success = g_strdup_printf (_ ("Saved as “%s”."), name);

  tb_page_work (TB_PAGE (page),
                &(TbTask){ .title = _ ("Saving…"),
                           .run = run_export,
                           .free_data = files_free,
                           .flags = TB_TASK_WRITES,
                           .success = success },
                files_new (TB_LOT_PAGE (page)->path, path));
}

static void
choose_export (GtkWidget *page)
{
  static const TbFileKind kinds[] = { { N_ ("Excel workbook"), "xlsx" },
                                      { N_ ("CSV"), "csv" },
                                      { 0 } };

  tb_choose_save (page, _ ("Export the Results"), "lot.xlsx", kinds, on_export_chosen, NULL);
}

/* The run */

typedef struct {
  TbLotChoices *choices;
  char *path;
  gboolean demo;
} Run;

static void
run_free (gpointer data)
{
  Run *run = data;

  tb_lot_choices_free (run->choices);
  g_free (run->path);
  g_free (run);
}

static void
on_begun (TbPage *page, gpointer result, gpointer data)
{
  set_lot (TB_LOT_PAGE (page), ((Run *) data)->path);
  show_result (TB_LOT_PAGE (page), result, FALSE);
}

static void
on_result (TbPage *page, gpointer item, gpointer data G_GNUC_UNUSED)
{
  TbLotPage *self = TB_LOT_PAGE (page);
  const TbLotResult *result = item;

  add_result (self, result);
  show_result (self, result, TRUE);
  tb_sound_play (looks[result->outcome].sound);
  sync_page (self);
  gtk_adjustment_set_value (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (self->list)), 0);
}

static void
post_begun (TbJob *job, const TbLotResult *result, gpointer user_data G_GNUC_UNUSED)
{
  tb_page_post (job, on_begun, tb_lot_result_copy (result), (GDestroyNotify) tb_lot_result_free);
}

static void
post_result (TbJob *job, const TbLotResult *result, gpointer user_data G_GNUC_UNUSED)
{
  tb_page_post (job, on_result, tb_lot_result_copy (result), (GDestroyNotify) tb_lot_result_free);
}

static gboolean
run_lot (TbJob *job, gpointer data, GError **error)
{
  Run *run = data;
  g_autoptr (TbKeys) keys = tb_key_file_load_own (error);

  if (keys == NULL)
    return FALSE;
  keys->has_password = run->choices->has_password;
  memcpy (keys->password, run->choices->password, sizeof keys->password);
  if (run->path == NULL)
    run->path = tb_lot_new_path (run->demo);

  TbLotSpec spec = run->choices->spec;

  spec.keys = keys;
  spec.path = run->path;
  spec.begun = post_begun;
  spec.report = post_result;
  return tb_lot_run (job, &spec, error);
}

static void
run_ended (TbPage *page, gpointer data G_GNUC_UNUSED, const GError *error)
{
  if (tb_verdict_get_tone (TB_LOT_PAGE (page)->verdict) != TB_TONE_WARNING)
    show_idle (TB_LOT_PAGE (page));
  if (error != NULL)
    tb_sound_play (TB_SOUND_ERROR);
}

static void
start (TbLotPage *self)
{
  TbPage *page = TB_PAGE (self);
  g_autoptr (GError) error = NULL;
  Run run = { .choices = tb_lot_form_read (self->form, &error), .demo = tb_page_is_demo (page) };

  if (run.choices == NULL) {
    tb_page_say_error (page, error);
    return;
  }
  /* Simulated and real cards never share a lot. */
  if (self->path != NULL && tb_lot_is_demo (self->path) != run.demo)
    clear_lot (self);
  run.path = g_strdup (self->path);
  tb_verdict_show (self->verdict, TB_TONE_PLAIN, _ ("Lot Test"), _ ("Present a card"),
                   _ ("Each result is saved as it comes."));

  const TbLotSpec *spec = &run.choices->spec;
  gboolean writes = spec->image != NULL || (spec->checks & TB_CHECK_BIT (TB_CHECK_MEMORY));

  tb_page_run (page,
               &(TbTask){ .title = _ ("Testing cards…"),
                          .run = run_lot,
                          .finished = run_ended,
                          .free_data = run_free,
                          .flags = TB_TASK_HANDS_FREE | (writes ? TB_TASK_WRITES : 0),
                          .confirm_label = _ ("_Write to Every Card") },
               g_memdup2 (&run, sizeof run));
}

static void
finalize (GObject *object)
{
  TbLotPage *self = TB_LOT_PAGE (object);

  g_object_unref (self->results);
  g_free (self->path);
  G_OBJECT_CLASS (tb_lot_page_parent_class)->finalize (object);
}

static void
tb_lot_page_class_init (TbLotPageClass *class)
{
  TbPageClass *page_class = TB_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = finalize;
  page_class->name = TB_LOT_TAB;
  page_class->title = N_ ("Lot Test");
  page_class->icon_name = "tb-lot-symbolic";
  page_class->works_offline = TRUE;
  page_class->connected = page_class->disconnected = follow_reader;
  page_class->rate_file = rate_file;
  page_class->open_file = open_file;
  tb_install_action (class, "lot.start", start);
  tb_install_action (class, "lot.stop", tb_page_cancel);
  tb_install_action (class, "lot.new", new_lot);
  tb_install_action (class, "page.open", choose_lot);
  tb_install_action (class, "page.save", choose_export);
  g_type_ensure (TB_TYPE_VERDICT);
  g_type_ensure (TB_TYPE_LOT_FORM);
  tb_dump_use_template (class, "lot-page");
  tb_bind_child (class, TbLotPage, form);
  tb_bind_child (class, TbLotPage, tally);
  tb_bind_child (class, TbLotPage, verdict);
  tb_bind_child (class, TbLotPage, list);
}

static void
recall_lot (TbLotPage *self)
{
  g_autofree char *path = tb_prefs_get_string (TB_LOT_TAB, "lot", NULL);

  g_signal_handlers_disconnect_by_func (self, recall_lot, NULL);
  if (path != NULL)
    load_lot (TB_PAGE (self), path, TB_TASK_QUIET | TB_TASK_OWN_ERRORS);
}

static void
tb_lot_page_init (TbLotPage *self)
{
  self->results = g_list_store_new (TB_TYPE_ITEM);
  gtk_widget_init_template (GTK_WIDGET (self));

  g_autoptr (GtkNoSelection) rows =
      gtk_no_selection_new (G_LIST_MODEL (g_object_ref (self->results)));

  gtk_column_view_set_model (self->list, GTK_SELECTION_MODEL (rows));
  tb_columns_add (self->list, columns);
  g_signal_connect_swapped (self->list, "activate", G_CALLBACK (on_row_activated), self);
  g_signal_connect (self, "notify::ready", G_CALLBACK (sync_page), NULL);
  g_signal_connect (self, "notify::parent", G_CALLBACK (recall_lot), NULL);
  show_idle (self);
  sync_page (self);
}
