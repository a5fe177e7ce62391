/* What can go wrong with one exchange. */
#include "core/tb-i18n.h"
#include "sim/tb-sim-private.h"

#define PIECE_GAP_US (5 * G_TIME_SPAN_MILLISECOND)

static const struct {
  const char *id, *name;
} faults[TB_N_FAULTS] = {
  [TB_FAULT_NONE] = { "none", N_ ("No fault") },
  [TB_FAULT_LOST] = { "lost", N_ ("Reply lost") },
  [TB_FAULT_UNHEARD] = { "unheard", N_ ("Request lost") },
  [TB_FAULT_LATE] = { "late", N_ ("Reply late") },
  [TB_FAULT_CORRUPT] = { "corrupt", N_ ("Reply corrupt") },
  [TB_FAULT_SPLIT] = { "split", N_ ("Reply in pieces") },
  [TB_FAULT_DOUBLED] = { "doubled", N_ ("Reply doubled") },
  [TB_FAULT_ECHO] = { "echo", N_ ("Request echoed") },
  [TB_FAULT_NOISE] = { "noise", N_ ("Noise before the reply") },
  [TB_FAULT_FALSE_HEADER] = { "false-header", N_ ("False header before the reply") },
  [TB_FAULT_REPORT] = { "report", N_ ("Report before the reply") },
  [TB_FAULT_REMOVED] = { "removed", N_ ("Card removed") },
  [TB_FAULT_UNPLUGGED] = { "unplugged", N_ ("Reader unplugged") },
};

const char *
tb_fault_id (TbFault fault)
{
  return faults[fault].id;
}

const char *
tb_fault_name (TbFault fault)
{
  return _ (faults[fault].name);
}

gboolean
tb_fault_parse (const char *id, TbFault *fault, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);

  for (TbFault each = TB_FAULT_NONE; each < TB_N_FAULTS; each++) {
    if (g_ascii_strcasecmp (id, faults[each].id) == 0) {
      *fault = each;
      return TRUE;
    }
    g_string_append_printf (known, known->len > 0 ? ", %s" : "%s", faults[each].id);
  }
  return tb_fail (error, TB_ERROR_INVALID, _ ("There is no fault “%s”: choose from %s"), id,
                  known->str);
}

void
tb_sim_inject (TbSim *sim, TbFault fault, const char *command, guint skip)
{
  TB_SIM_LOCKED (sim);
  TbSimInjection injection = { fault, g_strdup (command), skip };

  g_array_append_val (sim->injections, injection);
}

void
tb_sim_set_fault_rate (TbSim *sim, TbFault fault, double rate)
{
  TB_SIM_LOCKED (sim);

  sim->fault_rates[fault] = rate;
}

void
tb_sim_set_seed (TbSim *sim, guint32 seed)
{
  TB_SIM_LOCKED (sim);

  g_rand_set_seed (sim->rand, seed);
}

TbFault
tb_sim_draw_fault (TbSim *sim, const TbMessage *request)
{
  const char *name = request->command != NULL ? request->command->name : "";
  TbFault drawn = TB_FAULT_NONE;

  for (guint i = 0; i < sim->injections->len; i++) {
    TbSimInjection *injection = &g_array_index (sim->injections, TbSimInjection, i);

    if (injection->command != NULL && strcmp (injection->command, name) != 0)
      continue;
    if (injection->skip > 0) {
      injection->skip--;
    } else if (drawn == TB_FAULT_NONE) {
      drawn = injection->fault;
      g_array_remove_index (sim->injections, i--);
    }
  }
  for (TbFault each = TB_FAULT_LOST; drawn == TB_FAULT_NONE && each < TB_N_FAULTS; each++)
    if (sim->fault_rates[each] > 0 && g_rand_double (sim->rand) < sim->fault_rates[each])
      drawn = each;
  return drawn;
}

static void
emit_noise (TbSim *sim)
{
  guint8 noise[12];
  gsize size = g_rand_int_range (sim->rand, 1, sizeof noise + 1);

  for (gsize i = 0; i < size; i++)
    noise[i] = g_rand_int (sim->rand);
  tb_sim_emit (sim, noise, size, 0);
}

/* The reply's own start, with a length that reaches far beyond it. */
static void
emit_false_header (TbSim *sim, const TbMessage *reply)
{
  TbMessage header = *reply;

  for (guint i = 0; i < reply->n_parts; i++) {
    gsize end = reply->parts[i].offset + reply->parts[i].size;

    if (reply->parts[i].kind == TB_PART_LENGTH) {
      header.bytes[end - 1] = MIN (reply->bytes[end - 1] + 0x40, 0xFF);
      tb_sim_emit (sim, header.bytes, end, 0);
    }
  }
}

static void
emit_report (TbSim *sim)
{
  TbSighting sighting;

  for (guint i = 0; i < sim->cards->len; i++) {
    TbSimCard *card = sim->cards->pdata[i];

    if (sim->device->reads (card->image->type) && sim->device->sight (sim, card, &sighting)) {
      tb_sim_report (sim, &sighting);
      return;
    }
  }
}

static gint64
lateness (const TbMessage *request)
{
  guint timeout_ms = request->command != NULL && request->command->timeout_ms > 0
                         ? request->command->timeout_ms
                         : request->protocol->timeout_ms;

  return timeout_ms * G_TIME_SPAN_MILLISECOND * 3 / 2;
}

void
tb_sim_emit_reply (TbSim *sim, const TbMessage *request, const TbMessage *reply)
{
  TbMessage sent = *reply;
  gint64 delay = 0;

  switch (sim->fault) {
  case TB_FAULT_LOST:
  case TB_FAULT_UNPLUGGED:
    return;
  case TB_FAULT_SPLIT:
    for (gsize at = 0; at < sent.size; at += 3)
      tb_sim_emit (sim, sent.bytes + at, MIN (3, sent.size - at), at < 30 ? PIECE_GAP_US : 0);
    return;
  case TB_FAULT_LATE:
    delay = lateness (request);
    break;
  case TB_FAULT_CORRUPT: {
    guint bit = g_rand_int_range (sim->rand, 0, (int) sent.size * 8);

    sent.bytes[bit / 8] ^= 1U << (bit % 8);
    break;
  }
  case TB_FAULT_DOUBLED:
    tb_sim_emit (sim, sent.bytes, sent.size, 0);
    break;
  case TB_FAULT_ECHO:
    tb_sim_emit (sim, request->bytes, request->size, 0);
    break;
  case TB_FAULT_NOISE:
    emit_noise (sim);
    break;
  case TB_FAULT_FALSE_HEADER:
    emit_false_header (sim, reply);
    break;
  case TB_FAULT_REPORT:
    emit_report (sim);
    break;
  default:
    break;
  }
  tb_sim_emit (sim, sent.bytes, sent.size, delay);
}
