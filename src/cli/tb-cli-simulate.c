/* Serving a simulated reader on a pseudo-terminal. */
#include "cli/tb-cli-output.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "sim/tb-sim-pty.h"
#include "store/dump/tb-dump.h"

#define USUAL_FAULT_RATE 0.1

static TbSimCard *
load_card (const char *name, guint serial, GError **error)
{
  if (tb_sim_model_find (name) != NULL && !g_file_test (name, G_FILE_TEST_IS_REGULAR))
    return tb_sim_card_create (name, serial);

  TbCardImage *image = tb_dump_load (name, NULL, error);

  if (image != NULL && tb_card_image_count_unknown (image) > 0)
    tb_cli_warn (_ ("%s has unknown bytes, which the simulated card holds as zeros"), name);
  return image != NULL ? tb_sim_card_new (image) : NULL;
}

static gboolean
put_cards (TbSim *sim, const char *const *names, GError **error)
{
  for (guint i = 0; names[i] != NULL; i++) {
    g_autoptr (TbSimCard) card = load_card (names[i], i, error);

    if (card == NULL)
      return FALSE;
    if (!tb_sim_reads (tb_sim_get_protocol (sim), card->image->type))
      return tb_fail (error, TB_ERROR_INVALID,
                      _ ("The %s reader cannot read a card of the type “%s”: choose another "
                         "--reader"),
                      tb_sim_get_protocol (sim)->name, tb_card_type_name (card->image->type));
    tb_sim_put (sim, card);
  }
  return TRUE;
}

/* KIND, KIND=RATE (0 to 1, or a percentage) or KIND@EXCHANGE. */
static gboolean
add_fault (TbSim *sim, const char *text, GError **error)
{
  gsize length = strcspn (text, "=:@");
  g_autofree char *id = g_strndup (text, length);
  const char *value = text[length] != '\0' ? text + length + 1 : NULL;
  TbFault fault = TB_FAULT_NONE;
  gint64 exchange = 0;
  char *end = NULL;

  if (!tb_fault_parse (id, &fault, error))
    return FALSE;
  if (text[length] == '@') {
    if (!tb_number_parse (value, 1, G_MAXINT, "--fault", &exchange, error))
      return FALSE;
    tb_sim_inject (sim, fault, NULL, exchange - 1);
    return TRUE;
  }

  double rate = value != NULL ? g_ascii_strtod (value, &end) : USUAL_FAULT_RATE;

  if (end != NULL && end != value && *end == '%') {
    rate /= 100;
    end++;
  }
  if ((end != NULL && (end == value || *end != '\0')) || !(rate >= 0 && rate <= 1))
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("“%s” has no valid rate: give one from 0 to 1, or a percentage"), text);
  tb_sim_set_fault_rate (sim, fault, rate);
  return TRUE;
}

static TbSim *
make_sim (TbCli *cli, GError **error)
{
  TbConnectOptions options;
  gint64 seed = 1;

  if (!tb_cli_connect_options (cli, &options, error) ||
      !tb_cli_number (cli, "seed", 0, G_MAXUINT32, &seed, error))
    return NULL;

  const TbProtocol *protocol = options.protocol != NULL ? options.protocol : &tb_protocol_ls68;
  g_autoptr (TbSim) sim = tb_sim_new (protocol);

  if (options.baud > 0)
    tb_sim_set_baud (sim, options.baud);
  if (options.address >= 0 && protocol->addressed)
    tb_sim_set_address (sim, options.address);
  tb_sim_set_seed (sim, seed);
  tb_sim_set_paced (sim, tb_cli_flag (cli, "paced"));
  if (!tb_cli_flag (cli, "card") && !tb_cli_flag (cli, "empty"))
    tb_sim_put_usual_card (sim);
  if (!put_cards (sim, tb_cli_option_list (cli, "card"), error))
    return NULL;
  if (tb_cli_flag (cli, "push") || protocol == &tb_protocol_ls68)
    tb_sim_set_pushing (sim, TRUE);
  for (const char *const *list = tb_cli_option_list (cli, "fault"); *list != NULL; list++) {
    g_auto (GStrv) faults = g_strsplit (*list, ",", -1);

    for (char **fault = faults; *fault != NULL; fault++)
      if (!add_fault (sim, *fault, error))
        return NULL;
  }
  return g_steal_pointer (&sim);
}

static gboolean
run_simulate (TbCli *cli, const char *const *arguments, GError **error)
{
  GCancellable *cancellable = tb_cli_get_cancellable (cli);
  TbSimPtyRate rate = tb_cli_flag (cli, "baud") ? TB_SIM_PTY_EXACT_RATE : TB_SIM_PTY_ANY_RATE;
  g_autoptr (TbSim) sim = make_sim (cli, error);
  g_autoptr (TbSimPty) pty = sim != NULL ? tb_sim_pty_new (sim, rate, error) : NULL;
  GPollFD interrupted;

  if (pty == NULL)
    return FALSE;
  tb_cli_print (cli,
                tb_json_strings ("port", tb_sim_pty_get_path (pty), "reader",
                                 tb_sim_get_protocol (sim)->name, NULL),
                "%s", tb_sim_pty_get_path (pty));
  if (g_cancellable_make_pollfd (cancellable, &interrupted)) {
    while (!g_cancellable_is_cancelled (cancellable))
      g_poll (&interrupted, 1, -1);
    g_cancellable_release_fd (cancellable);
  }
  return TRUE;
}

static gboolean
run_cards (TbCli *cli, const char *const *arguments, GError **error)
{
  TbConnectOptions options;

  if (!tb_cli_connect_options (cli, &options, error))
    return FALSE;

  g_autoptr (GPtrArray) models =
      tb_sim_models_for (options.protocol != NULL ? options.protocol : &tb_protocol_ls68);

  for (guint i = 0; i < models->len; i++) {
    const TbSimModel *model = models->pdata[i];

    tb_cli_print (cli, tb_json_strings ("card", model->id, "label", _ (model->label), NULL),
                  "%-20s %s", model->id, _ (model->label));
  }
  return TRUE;
}

/* clang-format off */
const TbCliCommand tb_cli_simulate_commands[] = {
  { .name = "simulate", .summary = N_ ("Serves a simulated --reader on a new pseudo-terminal, whose path it prints, until Ctrl+C"),
    .examples = "simulate --reader ls68 --card ntag213\nsimulate --reader uhf --push --paced --baud 115200\n"
                "simulate --card card.json --fault lost=5% --fault late@3 --seed 7",
    .options = TB_CLI_OPTIONS (
        { "card", "FILE", N_ ("A dump file, or a name from “simulate cards”; may be repeated") },
        { "empty", NULL, N_ ("Starts with no card") },
        { "push", NULL, N_ ("Sends each ID unasked") },
        { "paced", NULL, N_ ("Bytes take as long as on the wire") },
        { "fault", "KIND[=RATE|@N]", N_ ("lost, unheard, late, corrupt, split, doubled, echo, noise, false-header, report, removed or unplugged: in a share of exchanges (0.1 unless given), or once at the Nth") },
        { "seed", "N", N_ ("The same seed gives the same faults") }),
    .run = run_simulate },
  { .name = "simulate cards", .summary = N_ ("Lists the cards that a simulated --reader offers"),
    .examples = "simulate cards --reader rw134", .run = run_cards },
  { 0 },
};
/* clang-format on */
