#include "jobs/inspect/tb-step-request.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "jobs/inspect/tb-copy-as.h"
#include "jobs/tb-send.h"
#include "protocol/inspect/tb-masker.h"

#define LISTEN_MAX_MS 3600000
#define REPLY_SEARCH_ROWS 4096

void
tb_step_request_clear (TbStepRequest *request)
{
  g_clear_pointer (&request->message, tb_message_free);
}

static char *
first_word (const char *line)
{
  return g_ascii_strdown (line, (gssize) strcspn (line, " \t"));
}

const TbCommand *
tb_step_request_command (const char *line, const TbProtocol *protocol)
{
  g_autofree char *word = first_word (line);

  return tb_protocol_command (protocol, word);
}

gboolean
tb_step_request_parse (TbStepRequest *request, const char *line, const TbProtocol *protocol,
                       guint8 address, GError **error)
{
  const TbCommand *command = tb_step_request_command (line, protocol);
  g_autofree char *word = first_word (line);
  g_autoptr (GBytes) code = tb_hex_parse (word, NULL);
  const char *rest = line + strlen (word);
  gint64 ms = 0;

  if (*line == '\0')
    return TRUE;
  if (g_str_equal (word, "listen")) {
    gboolean sound = tb_number_parse (rest, 1, LISTEN_MAX_MS, "listen", &ms, error);

    request->listen_ms = ms;
    return sound;
  }
  request->raw = g_str_equal (word, "raw");
  if (command != NULL) {
    g_autoptr (TbValues) fields = tb_values_parse (rest, error);

    if (fields != NULL)
      request->message =
          tb_message_new_request (protocol, address, command, tb_values_list (fields), error);
  } else if (request->raw || code != NULL) {
    request->message =
        tb_send_compose (protocol, address, request->raw ? rest : line, request->raw, NULL, error);
  } else {
    tb_fail (error, TB_ERROR_INVALID,
             _ ("The reader %s has no command “%s”; use one from its list of commands, or hex."),
             protocol->name, word);
  }
  return request->message != NULL;
}

static char *
name_for (TbValues *secrets, const char *hex)
{
  guint count = 0;

  for (const TbArg *arg = tb_values_list (secrets); arg->name != NULL; arg++) {
    if (g_ascii_strcasecmp (arg->text, hex) == 0)
      return g_strdup (arg->name);
    if (g_str_has_prefix (arg->name, "key"))
      count = MAX (count, (guint) g_ascii_strtoull (arg->name + 3, NULL, 10));
  }

  char *name = g_strdup_printf ("key%u", count + 1);

  tb_values_set (secrets, name, hex);
  return name;
}

/* A masked capture no longer has the key. Its stand-in must never reach a card, so it becomes a
 * name with no value. */
static void
move_secrets (GString *line, const TbMessage *request, TbValues *secrets)
{
  TbSpans spans = tb_request_secrets (request);

  for (guint i = 0; i < spans.count; i++) {
    const guint8 *bytes = request->bytes + spans.at[i].offset;
    gsize size = spans.at[i].size;

    if (tb_all_bytes_are (bytes, size, 0xFF) || tb_all_bytes_are (bytes, size, 0))
      continue;

    g_autofree char *hex = tb_hex (bytes, size);
    g_autofree char *name = tb_is_stand_in (bytes, size)
                                ? g_strdup_printf ("masked%u", bytes[size - 1])
                                : name_for (secrets, hex);
    g_autofree char *reference = g_strdup_printf ("${%s}", name);

    g_string_replace (line, hex, reference, 0);
  }
}

TbStep *
tb_step_new_for_request (const TbMessage *request, TbValues *secrets)
{
  g_autofree char *call = tb_call_text (request);
  g_autofree char *hex = tb_hex (request->bytes, request->size);
  g_autoptr (GString) line = g_string_new (call);

  if (call == NULL)
    g_string_printf (line, "raw %s", hex);
  move_secrets (line, request, secrets);
  return tb_step_new (request->command != NULL ? _ (request->command->label) : _ ("Step"),
                      line->str);
}

static void
expect_as_logged (TbStep *step, TbFrameLog *log, guint64 number, gboolean unanswered)
{
  TbRowCopy copy;

  if (unanswered)
    tb_step_set (step, TB_STEP_STATUS, "none");
  for (guint back = 1; !unanswered && back < REPLY_SEARCH_ROWS; back++) {
    if (!tb_frame_log_get (log, number + back, &copy) || copy.row.direction == TB_TX)
      return;
    if (copy.row.role == TB_ROLE_REPLY && copy.row.status != 0) {
      g_autofree char *status = tb_hex (&copy.row.status, 1);

      tb_step_set (step, TB_STEP_STATUS, status);
    }
  }
}

GPtrArray *
tb_steps_new_for_rows (TbFrameLog *log, GArray *rows, const TbProtocol **protocol,
                       TbValues *secrets, GError **error)
{
  g_autoptr (GPtrArray) steps = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_step_free);
  guint64 unused = 0; /* the first row that has not yet been made a step */
  TbMessage message;
  TbRowCopy copy;

  for (guint i = 0; i < rows->len && steps->len <= TB_COMMAND_FILE_STEPS_MAX; i++) {
    guint64 number = g_array_index (rows, guint64, i);

    /* A reply stands for its request. */
    if (tb_frame_log_get (log, number, &copy))
      number -= MIN (copy.row.request_back, number);
    if (number < unused || !tb_frame_log_parse (log, number, &copy, &message, NULL) ||
        copy.row.direction != TB_TX || (*protocol != NULL && *protocol != message.protocol))
      continue;
    *protocol = message.protocol;
    unused = number + 1;
    g_ptr_array_add (steps, tb_step_new_for_request (&message, secrets));
    expect_as_logged (steps->pdata[steps->len - 1], log, number, copy.row.unanswered);
  }
  if (steps->len > 0)
    return g_steal_pointer (&steps);
  tb_fail (error, TB_ERROR_INVALID,
           _ ("These rows hold no request to this command file’s reader; select some that do."));
  return NULL;
}
