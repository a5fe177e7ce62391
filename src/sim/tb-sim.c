#include "sim/tb-sim-private.h"

/* A request that stops for this long is given up. */
#define REQUEST_GAP_US (200 * G_TIME_SPAN_MILLISECOND)

static const TbSimDevice *const devices[] = {
  &tb_sim_ls68, &tb_sim_em125, &tb_sim_animal134, &tb_sim_rw134, &tb_sim_uhf,
};

const TbSimDevice *
tb_sim_device_for (const TbProtocol *protocol)
{
  for (gsize i = 0; i < G_N_ELEMENTS (devices); i++)
    if (devices[i]->protocol == protocol)
      return devices[i];
  g_assert_not_reached ();
}

static const TbSimHandler *
find_handler (TbSim *sim, const TbCommand *command)
{
  for (const TbSimHandler *const *table = sim->device->handlers; *table != NULL; table++)
    for (const TbSimHandler *handler = *table; handler->command != NULL; handler++)
      if (strcmp (handler->command, command->name) == 0)
        return handler;
  return NULL;
}

static void
serve (TbSim *sim, const TbMessage *request)
{
  const TbSimDevice *device = sim->device;
  const TbSimHandler *handler =
      request->command != NULL ? find_handler (sim, request->command) : NULL;
  guint8 status = device->bad_arguments;

  if (!request->checksum_ok) {
    status = device->bad_checksum;
  } else if (handler == NULL) {
    status = device->unknown_command;
  } else if (request->fits) {
    if (device->admits == NULL || device->admits (sim, request))
      handler->serve (sim, request);
    return;
  }
  if (status != 0)
    tb_sim_refuse (sim, request, status);
}

static gboolean
is_addressed (TbSim *sim, const TbMessage *request)
{
  return !sim->device->protocol->addressed || request->address == sim->address ||
         (request->address == 0 && sim->device->answers_address_0);
}

static void
on_request (TbKind kind, const guint8 *bytes, gsize size, gpointer user_data)
{
  TbSim *sim = user_data;
  TbMessage request;

  if (kind == TB_KIND_JUNK)
    return;
  tb_message_parse (&request, sim->device->protocol, TB_TX, bytes, size, NULL);
  if (!is_addressed (sim, &request))
    return;
  if (sim->hook != NULL)
    sim->hook (sim, sim->exchanges, &request, sim->hook_data);
  sim->exchanges++;
  if (request.command != NULL)
    g_hash_table_insert (sim->counts, (char *) request.command->name,
                         GUINT_TO_POINTER (tb_sim_count_command (sim, request.command->name) + 1));

  sim->fault = tb_sim_draw_fault (sim, &request);
  if (sim->fault == TB_FAULT_REMOVED)
    tb_sim_take_all (sim);
  if (sim->fault != TB_FAULT_UNHEARD)
    serve (sim, &request);
  if (sim->fault == TB_FAULT_UNPLUGGED)
    tb_sim_unplug (sim);
  sim->fault = TB_FAULT_NONE;
}

void
tb_sim_hear (TbSim *sim, const guint8 *bytes, gsize size)
{
  gint64 now = tb_sim_now (sim);

  if (now - sim->heard_at > REQUEST_GAP_US)
    tb_deframer_finish (sim->deframer);
  sim->heard_at = now;
  sim->line_free_at = MAX (sim->line_free_at, now + tb_sim_wire_time (sim, size));
  tb_deframer_push (sim->deframer, bytes, size);
  tb_deframer_pause (sim->deframer);
}

static void
answer (TbSim *sim, const TbMessage *request, guint8 status, const TbArg *args)
{
  g_autoptr (TbMessage) reply = tb_message_new_reply (request, sim->address, status, args);

  tb_sim_emit_reply (sim, request, reply);
}

void
tb_sim_reply (TbSim *sim, const TbMessage *request, const TbArg *args)
{
  answer (sim, request, 0, args);
}

void
tb_sim_refuse (TbSim *sim, const TbMessage *request, guint8 status)
{
  answer (sim, request, status, NULL);
}

void
tb_sim_report (TbSim *sim, const TbSighting *sighting)
{
  g_autoptr (TbMessage) report =
      tb_message_new_report (sim->device->protocol, sim->address, sighting);

  if (report != NULL)
    tb_sim_emit (sim, report->bytes, report->size, 0);
}

static void
clear_injection (TbSimInjection *injection)
{
  g_free (injection->command);
}

TbSim *
tb_sim_new (const TbProtocol *protocol)
{
  TbSim *sim = g_atomic_rc_box_new0 (TbSim);

  sim->device = tb_sim_device_for (protocol);
  g_rec_mutex_init (&sim->lock);
  g_mutex_init (&sim->event_lock);
  g_cond_init (&sim->event);
  sim->cards = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_sim_card_unref);
  sim->baud = protocol->baud;
  sim->address = protocol->address;
  sim->timer_at = TB_FOREVER;
  sim->deframer = tb_deframer_new (protocol, on_request, sim);
  sim->counts = g_hash_table_new (g_str_hash, g_str_equal);
  sim->rand = g_rand_new_with_seed (1);
  sim->injections = g_array_new (FALSE, FALSE, sizeof (TbSimInjection));
  g_array_set_clear_func (sim->injections, (GDestroyNotify) clear_injection);
  if (sim->device->start != NULL)
    sim->device->start (sim);
  return sim;
}

void
tb_sim_put_usual_card (TbSim *sim)
{
  g_autoptr (TbSimCard) card = tb_sim_card_create (sim->device->usual_card, 0);

  tb_sim_put (sim, card);
}

TbSim *
tb_sim_new_with_card (const TbProtocol *protocol)
{
  TbSim *sim = tb_sim_new (protocol);

  tb_sim_put_usual_card (sim);
  return sim;
}

static void
clear (TbSim *sim)
{
  g_ptr_array_unref (sim->cards);
  g_datalist_clear (&sim->slots);
  tb_deframer_free (sim->deframer);
  g_hash_table_unref (sim->counts);
  g_rand_free (sim->rand);
  g_array_unref (sim->injections);
  g_queue_clear_full (&sim->bursts, g_free);
  g_cond_clear (&sim->event);
  g_mutex_clear (&sim->event_lock);
  g_rec_mutex_clear (&sim->lock);
}

TbSim *
tb_sim_ref (TbSim *sim)
{
  return g_atomic_rc_box_acquire (sim);
}

void
tb_sim_unref (TbSim *sim)
{
  g_atomic_rc_box_release_full (sim, (GDestroyNotify) clear);
}

const TbProtocol *
tb_sim_get_protocol (TbSim *sim)
{
  return sim->device->protocol;
}

void
tb_sim_lock (TbSim *sim)
{
  g_rec_mutex_lock (&sim->lock);
}

void
tb_sim_unlock (TbSim *sim)
{
  g_rec_mutex_unlock (&sim->lock);
}

void
tb_sim_note_change (TbSim *sim)
{
  if (sim->device->changed != NULL)
    sim->device->changed (sim);
}

void
tb_sim_put (TbSim *sim, TbSimCard *card)
{
  TB_SIM_LOCKED (sim);

  if (g_ptr_array_find (sim->cards, card, NULL))
    return;
  g_ptr_array_add (sim->cards, tb_sim_card_ref (card));
  tb_sim_note_change (sim);
}

void
tb_sim_take (TbSim *sim, TbSimCard *card)
{
  TB_SIM_LOCKED (sim);

  if (!g_ptr_array_find (sim->cards, card, NULL))
    return;
  tb_sim_card_power_off (card);
  g_ptr_array_remove (sim->cards, card);
  tb_sim_note_change (sim);
}

void
tb_sim_take_all (TbSim *sim)
{
  TB_SIM_LOCKED (sim);

  for (guint i = 0; i < sim->cards->len; i++)
    tb_sim_card_power_off (sim->cards->pdata[i]);
  g_ptr_array_set_size (sim->cards, 0);
  tb_sim_note_change (sim);
}

GPtrArray *
tb_sim_list_cards (TbSim *sim)
{
  TB_SIM_LOCKED (sim);
  GPtrArray *cards = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_sim_card_unref);

  for (guint i = 0; i < sim->cards->len; i++)
    g_ptr_array_add (cards, tb_sim_card_ref (sim->cards->pdata[i]));
  return cards;
}

GPtrArray *
tb_sim_cards (TbSim *sim)
{
  return sim->cards;
}

TbSimCard *
tb_sim_first_card (TbSim *sim, TbCardFamily family)
{
  for (guint i = 0; i < sim->cards->len; i++) {
    TbSimCard *card = sim->cards->pdata[i];

    if (tb_card_info (card->image->type)->family == family)
      return card;
  }
  return NULL;
}

GData **
tb_sim_slots (TbSim *sim)
{
  return &sim->slots;
}

void
tb_sim_set_baud (TbSim *sim, guint baud)
{
  TB_SIM_LOCKED (sim);

  sim->baud = baud;
}

guint
tb_sim_get_baud (TbSim *sim)
{
  TB_SIM_LOCKED (sim);

  return sim->baud;
}

void
tb_sim_set_address (TbSim *sim, guint8 address)
{
  TB_SIM_LOCKED (sim);

  sim->address = address;
}

guint8
tb_sim_get_address (TbSim *sim)
{
  TB_SIM_LOCKED (sim);

  return sim->address;
}

void
tb_sim_set_pushing (TbSim *sim, gboolean pushing)
{
  TB_SIM_LOCKED (sim);

  sim->pushing = pushing;
  tb_sim_note_change (sim);
}

gboolean
tb_sim_get_pushing (TbSim *sim)
{
  TB_SIM_LOCKED (sim);

  return sim->pushing;
}

guint
tb_sim_count_exchanges (TbSim *sim)
{
  TB_SIM_LOCKED (sim);

  return sim->exchanges;
}

guint
tb_sim_count_command (TbSim *sim, const char *name)
{
  TB_SIM_LOCKED (sim);

  return GPOINTER_TO_UINT (g_hash_table_lookup (sim->counts, name));
}

void
tb_sim_set_hook (TbSim *sim, TbSimHook hook, gpointer user_data)
{
  TB_SIM_LOCKED (sim);

  sim->hook = hook;
  sim->hook_data = user_data;
}

GRand *
tb_sim_rand (TbSim *sim)
{
  return sim->rand;
}
