/* The wire between a simulated reader and its host: the clock, the pace, and the host's end. */
#include "core/tb-i18n.h"
#include "sim/tb-sim-private.h"

/* With no host reading, the oldest bursts past this many are lost. */
#define BURSTS_MAX 65536

typedef struct {
  TbLink link;
  TbSim *sim;
  guint plug, baud;
} SimLink;

gint64
tb_sim_now (TbSim *sim)
{
  return sim->virtual_time ? sim->clock : g_get_monotonic_time ();
}

gint64
tb_sim_now_ms (TbSim *sim)
{
  return tb_sim_now (sim) / G_TIME_SPAN_MILLISECOND;
}

void
tb_sim_use_virtual_time (TbSim *sim)
{
  TB_SIM_LOCKED (sim);

  sim->clock = tb_sim_now (sim);
  sim->virtual_time = TRUE;
}

void
tb_sim_set_paced (TbSim *sim, gboolean paced)
{
  TB_SIM_LOCKED (sim);

  sim->paced = paced;
}

void
tb_sim_wake (TbSim *sim)
{
  g_mutex_lock (&sim->event_lock);
  sim->events++;
  g_cond_broadcast (&sim->event);
  g_mutex_unlock (&sim->event_lock);
}

void
tb_sim_set_timer (TbSim *sim, int delay_ms)
{
  sim->timer_at = delay_ms < 0 ? TB_FOREVER : tb_sim_now (sim) + delay_ms * G_TIME_SPAN_MILLISECOND;
  tb_sim_wake (sim);
}

gint64
tb_sim_wire_time (TbSim *sim, gsize size)
{
  return sim->paced ? (gint64) size * 10 * G_USEC_PER_SEC / sim->baud : 0;
}

void
tb_sim_emit (TbSim *sim, const guint8 *bytes, gsize size, gint64 delay)
{
  TbSimBurst *burst = g_malloc (sizeof *burst + size);

  sim->line_free_at =
      MAX (sim->line_free_at, tb_sim_now (sim)) + delay + tb_sim_wire_time (sim, size);
  *burst = (TbSimBurst){ .due = sim->line_free_at, .baud = sim->baud, .size = size };
  memcpy (burst->bytes, bytes, size);
  g_queue_push_tail (&sim->bursts, burst);
  if (sim->bursts.length > BURSTS_MAX)
    g_free (g_queue_pop_head (&sim->bursts));
  tb_sim_wake (sim);
}

void
tb_sim_unplug (TbSim *sim)
{
  TB_SIM_LOCKED (sim);

  sim->plug++;
  g_queue_clear_full (&sim->bursts, g_free);
  sim->line_free_at = 0;
  tb_sim_wake (sim);
}

static gboolean
check_plugged (SimLink *self, GError **error)
{
  return self->plug == self->sim->plug ||
         tb_fail (error, TB_ERROR_LINK,
                  _ ("The reader was unplugged: plug it in, and connect again"));
}

static gboolean
suits (const SimLink *self, guint baud)
{
  return self->baud == 0 || self->baud == baud;
}

static gsize
take_due (SimLink *self, guint8 *buffer, gsize room)
{
  TbSim *sim = self->sim;
  gint64 now = tb_sim_now (sim);
  TbSimBurst *burst = NULL;
  gsize size = 0;

  if (now >= sim->timer_at) {
    sim->timer_at = TB_FOREVER;
    sim->device->timer (sim);
    now = tb_sim_now (sim);
  }
  while (size < room && (burst = g_queue_peek_head (&sim->bursts)) != NULL && burst->due <= now) {
    /* At the wrong rate a UART sees runs of low bits followed by high ones. */
    for (; size < room && burst->taken < burst->size; burst->taken++) {
      guint8 byte = burst->bytes[burst->taken];

      buffer[size++] = suits (self, burst->baud) ? byte : (guint8) (0xFE << (byte % 7));
    }
    if (burst->taken == burst->size)
      g_free (g_queue_pop_head (&sim->bursts));
  }
  return size;
}

static void
on_cancelled (GCancellable *cancellable, TbSim *sim)
{
  tb_sim_wake (sim);
}

static guint
count_events (TbSim *sim)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&sim->event_lock);

  return sim->events;
}

static void
sleep_until (TbSim *sim, guint events, gint64 until, GCancellable *cancellable)
{
  gulong handler = cancellable != NULL
                       ? g_cancellable_connect (cancellable, G_CALLBACK (on_cancelled), sim, NULL)
                       : 0;

  g_mutex_lock (&sim->event_lock);
  while (sim->events == events) {
    if (until == TB_FOREVER)
      g_cond_wait (&sim->event, &sim->event_lock);
    else if (!g_cond_wait_until (&sim->event, &sim->event_lock, until))
      break;
  }
  g_mutex_unlock (&sim->event_lock);
  g_cancellable_disconnect (cancellable, handler);
}

static gssize
sim_read (TbLink *link, guint8 *buffer, gsize size, gint64 deadline, GCancellable *cancellable,
          GError **error)
{
  SimLink *self = (SimLink *) link;
  TbSim *sim = self->sim;

  while (!g_cancellable_set_error_if_cancelled (cancellable, error)) {
    TB_SIM_LOCKED (sim);

    if (!check_plugged (self, error))
      break;

    gsize taken = take_due (self, buffer, size);

    if (taken > 0 || tb_sim_now (sim) >= deadline)
      return (gssize) taken;

    const TbSimBurst *next = g_queue_peek_head (&sim->bursts);
    gint64 until = MIN (MIN (deadline, sim->timer_at), next != NULL ? next->due : TB_FOREVER);
    guint events = count_events (sim);

    if (sim->virtual_time && until != TB_FOREVER) {
      sim->clock = MAX (sim->clock + 1, until);
    } else {
      g_clear_pointer (&locker, g_rec_mutex_locker_free);
      sleep_until (sim, events, until, cancellable);
    }
  }
  return -1;
}

static gboolean
sim_write (TbLink *link, const guint8 *bytes, gsize size, GError **error)
{
  SimLink *self = (SimLink *) link;
  TB_SIM_LOCKED (self->sim);

  if (!check_plugged (self, error))
    return FALSE;
  if (suits (self, self->sim->baud))
    tb_sim_hear (self->sim, bytes, size);
  return TRUE;
}

static gboolean
sim_set_baud (TbLink *link, guint baud, GError **error)
{
  SimLink *self = (SimLink *) link;
  TB_SIM_LOCKED (self->sim);

  self->baud = baud;
  return TRUE;
}

static gint64
sim_now (TbLink *link)
{
  SimLink *self = (SimLink *) link;
  TB_SIM_LOCKED (self->sim);

  return tb_sim_now (self->sim);
}

static void
sim_free (TbLink *link)
{
  tb_sim_unref (((SimLink *) link)->sim);
  g_free (link);
}

TbLink *
tb_sim_link_new (TbSim *sim)
{
  static const TbLinkClass class = {
    .read = sim_read, .write = sim_write, .set_baud = sim_set_baud, .now = sim_now, .free = sim_free
  };
  SimLink *self = g_new (SimLink, 1);
  TB_SIM_LOCKED (sim);

  *self = (SimLink){ { &class }, tb_sim_ref (sim), sim->plug, sim->baud };
  return &self->link;
}
