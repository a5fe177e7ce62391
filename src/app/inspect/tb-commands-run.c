/* The Commands tab's jobs: sending the form, and running steps. */
#include "app/inspect/tb-commands-private.h"
#include "core/tb-i18n.h"
#include "jobs/tb-send.h"

typedef struct {
  TbMessage *request, *reply;
} Sending;

static void
sending_free (gpointer data)
{
  Sending *sending = data;

  tb_message_free (sending->request);
  g_clear_pointer (&sending->reply, tb_message_free);
  g_free (sending);
}

static gboolean
send_request (TbJob *job, gpointer data, GError **error)
{
  Sending *sending = data;

  sending->reply = tb_send (job, sending->request, FALSE, error);
  if (sending->reply == NULL)
    return FALSE;
  if (sending->reply->status != 0 && sending->request->protocol == &tb_protocol_ls68 &&
      tb_reader_get_info (tb_job_get_reader (job))->auto_scan != TB_SWITCH_OFF)
    tb_job_note (job, _ ("Card commands need auto-scan off; send “Auto-scan off” first."));
  return tb_message_check_status (sending->reply, error);
}

static void
request_sent (TbPage *page, gpointer data, const GError *error)
{
  const Sending *sending = data;

  tb_command_form_show_reply (TB_COMMANDS_PAGE (page)->form, sending->reply);
  if (error == NULL && tb_message_effect (sending->request, NULL) & TB_EFFECT_CHANGES)
    tb_page_say (page, TB_TONE_KNOWN, _ ("The reader accepted it. Nothing was read back."));
}

void
tb_commands_page_send_form (TbCommandsPage *self)
{
  Sending *sending = g_new0 (Sending, 1);

  sending->request = tb_message_copy (tb_command_form_get_request (self->form));
  tb_page_run (TB_PAGE (self),
               &(TbTask){ .title = _ ("Sending…"),
                          .run = send_request,
                          .finished = request_sent,
                          .free_data = sending_free,
                          .flags = tb_message_effect (sending->request, NULL) & TB_EFFECT_CHANGES
                                       ? TB_TASK_WRITES
                                       : TB_TASK_DEFAULT,
                          .confirm_label = _ ("_Send") },
               sending);
}

typedef struct {
  TbCommandFile *file;
  GPtrArray *items;
  TbValues *kept;
  char *values;
  TbPlanRun run;
} Running;

static void
running_free (gpointer data)
{
  Running *running = data;

  tb_command_file_free (running->file);
  g_ptr_array_unref (running->items);
  tb_values_free (running->kept);
  g_free (running->values);
  g_free (running);
}

static void
show_result (TbPage *page, gpointer item, gpointer data)
{
  const TbStepResult *result = item;
  const Running *running = data;

  tb_step_table_show_result (TB_COMMANDS_PAGE (page)->table, running->items->pdata[result->index],
                             result);
}

static void
post_result (TbJob *job, TbStepResult *result, gpointer user_data G_GNUC_UNUSED)
{
  tb_page_post (job, show_result, result, (GDestroyNotify) tb_step_result_free);
}

static gboolean
run_steps (TbJob *job, gpointer data, GError **error)
{
  Running *running = data;

  return tb_plan_run (job, running->file, &running->run, running->kept, error);
}

static void
steps_ran (TbPage *page, gpointer data, const GError *error)
{
  const Running *running = data;

  tb_values_add (TB_COMMANDS_PAGE (page)->kept, running->kept);
  if (error == NULL)
    tb_page_say (page, TB_TONE_GOOD, _ ("Steps passed: %u; failed: %u."), running->run.passed,
                 running->run.failed);
}

void
tb_commands_page_run_steps (TbCommandsPage *self, guint first, guint count)
{
  gboolean repeats = count == 0 && gtk_check_button_get_active (self->repeat);
  Running *running = g_new (Running, 1);

  gtk_spin_button_update (self->interval);
  running->file = tb_commands_page_copy_file (self);
  running->items = tb_step_table_list_items (self->table);
  running->kept = tb_values_new ();
  running->values = g_strdup (gtk_editable_get_text (self->values));
  running->run = (TbPlanRun){ .first = first,
                              .count = count,
                              .rounds = repeats ? 0 : 1,
                              .interval_ms = gtk_spin_button_get_value_as_int (self->interval),
                              .values = running->values,
                              .report = post_result };
  if (count == 0)
    tb_step_table_clear_results (self->table);
  else
    tb_values_add (running->kept, self->kept);
  tb_page_run (TB_PAGE (self),
               &(TbTask){ .title = _ ("Running the command file…"),
                          .run = run_steps,
                          .finished = steps_ran,
                          .free_data = running_free,
                          .flags = TB_TASK_WRITES | (repeats ? TB_TASK_HANDS_FREE : 0),
                          .confirm_label = _ ("_Send") },
               running);
}
