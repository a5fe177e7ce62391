#include "app/tb-connection.h"

#include "app/tb-prefs.h"

#define REPLUG_TRIES 6 /* a new device node gets its permissions a moment after it appears */
#define REPLUG_PAUSE_MS 400

/* One try at opening the target, on a thread. */
typedef struct {
  TbConnectOptions options;
  char *port;
  char *identity;
  GCancellable *cancellable;
} Attempt;

struct _TbConnection {
  GObject parent_instance;
  TbConnectionState state;
  TbTarget target;
  TbSession *session;
  const TbProtocol *lost; /* the reader whose link went, until another is asked for */
  TbJobFunc farewell;
  TbFrameLog *log;
  GHashTable *benches;

  Attempt *attempt;
  guint closing; /* sessions that still hold their port */
  char *step;

  TbPortMonitor *monitor;
  GPtrArray *ports;
  guint listing;  /* counts requests, so that a stale list is dropped */
  char *identity; /* of the connected device, as in TbPort */
  guint tries_left, retry;
};

enum {
  CHANGED,
  INFO_CHANGED,
  SIGHTINGS,
  PROBLEM,
  PORTS_CHANGED,
  N_SIGNALS,
};

G_DEFINE_FINAL_TYPE (TbConnection, tb_connection, G_TYPE_OBJECT)

static guint signals[N_SIGNALS];

static void start_attempt (TbConnection *self);

static gboolean
is_demo (const char *port)
{
  return port != NULL && g_str_has_prefix (port, TB_PORT_DEMO);
}

static void
set_state (TbConnection *self, TbConnectionState state)
{
  self->state = state;
  g_clear_pointer (&self->step, g_free);
  g_signal_emit (self, signals[CHANGED], 0);
}

static void
set_port (TbConnection *self, const char *port)
{
  char *copy = g_strdup (port);

  g_free ((char *) self->target.port);
  self->target.port = copy;
}

static void
remember_target (const TbTarget *target)
{
  tb_prefs_set_string ("connection", "port", target->port);
  tb_prefs_set_string ("connection", "reader", target->protocol ? target->protocol->name : NULL);
  tb_prefs_set_int ("connection", "baud", (int) target->baud);
  tb_prefs_set_int ("connection", "address", target->address);
}

static TbTarget
recall_target (void)
{
  g_autofree char *reader = tb_prefs_get_string ("connection", "reader", "");
  int baud = tb_prefs_get_int ("connection", "baud", 0);
  int address = tb_prefs_get_int ("connection", "address", -1);

  return (TbTarget){ tb_prefs_get_string ("connection", "port", NULL),
                     tb_protocol_find (reader, NULL), MAX (baud, 0), CLAMP (address, -1, 255) };
}

static void
on_session_closed (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (TbConnection) self = user_data;

  self->closing--;
  start_attempt (self);
}

typedef struct {
  TbConnection *connection;
  TbSession *session;
} Parting;

static void
close_session (const GError *error, gpointer data)
{
  g_autofree Parting *parting = data;
  g_autoptr (TbSession) session = parting->session;

  tb_session_close (session, on_session_closed, parting->connection);
}

static void
part (TbConnection *self, TbSession *session, TbJobFunc farewell)
{
  Parting *parting = g_new (Parting, 1);

  *parting = (Parting){ g_object_ref (self), g_object_ref (session) };
  tb_session_set_polling (session, NULL, 0);
  if (farewell != NULL && self->state != TB_CONNECTION_LOST && !tb_session_is_busy (session))
    tb_session_run (session, &(TbJobSpec){ .run = farewell, .finished = close_session }, parting,
                    NULL);
  else
    close_session (NULL, parting);
}

void
tb_connection_set_farewell (TbConnection *self, TbJobFunc run)
{
  self->farewell = run;
}

/* Listeners hear of the new state while the session still exists, and can let go of it. */
static void
leave (TbConnection *self, TbConnectionState state)
{
  g_autoptr (TbSession) session = g_steal_pointer (&self->session);

  g_clear_handle_id (&self->retry, g_source_remove);
  if (self->attempt != NULL)
    g_cancellable_cancel (self->attempt->cancellable);
  if (session != NULL) {
    g_signal_handlers_disconnect_by_data (session, self);
    self->closing++;
  }
  set_state (self, state);
  if (session != NULL)
    part (self, session, g_steal_pointer (&self->farewell));
}

static void
on_lost (TbConnection *self, const GError *why)
{
  g_autoptr (GError) error = g_error_copy (why);

  self->lost = tb_session_get_info (self->session)->protocol;
  leave (self, TB_CONNECTION_LOST);
  g_signal_emit (self, signals[PROBLEM], 0, error);
}

static void
on_info_changed (TbConnection *self)
{
  g_signal_emit (self, signals[INFO_CHANGED], 0);
}

static void
on_sightings (TbConnection *self, GArray *sightings)
{
  g_signal_emit (self, signals[SIGHTINGS], 0, sightings);
}

static void
adopt (TbConnection *self, TbReader *reader, char *identity)
{
  g_free (self->identity);
  self->identity = identity;
  self->lost = NULL;
  self->session = tb_session_new (reader);
  g_signal_connect_swapped (self->session, "lost", G_CALLBACK (on_lost), self);
  g_signal_connect_swapped (self->session, "info-changed", G_CALLBACK (on_info_changed), self);
  g_signal_connect_swapped (self->session, "sightings", G_CALLBACK (on_sightings), self);
  remember_target (&self->target);
  set_state (self, TB_CONNECTION_ON);
}

static void
attempt_free (Attempt *attempt)
{
  g_clear_pointer (&attempt->options.demo, tb_sim_unref);
  g_object_unref (attempt->cancellable);
  g_free (attempt->port);
  g_free (attempt->identity);
  g_free (attempt);
}

typedef struct {
  TbConnection *connection;
  char *text;
} Step;

static gboolean
show_step (gpointer user_data)
{
  g_autofree Step *step = user_data;
  g_autoptr (TbConnection) self = step->connection;

  g_free (self->step);
  self->step = step->text;
  on_info_changed (self);
  return G_SOURCE_REMOVE;
}

static void
on_detection_progress (guint done, guint total, const char *text, gpointer user_data)
{
  Step step = { g_object_ref (user_data), g_strdup (text) };

  g_idle_add_full (G_PRIORITY_DEFAULT, show_step, g_memdup2 (&step, sizeof step), NULL);
}

/* Of the device at `path`, or at the other end of a symbolic link; NULL where it has none. */
static char *
identity_of (const char *path)
{
  g_autoptr (GPtrArray) ports = g_path_is_absolute (path) ? tb_ports_list () : g_ptr_array_new ();
  g_autofree char *link = g_file_read_link (path, NULL);
  g_autofree char *name = g_path_get_basename (link != NULL ? link : path);

  for (guint i = 0; i < ports->len; i++) {
    const TbPort *port = ports->pdata[i];
    g_autofree char *listed = g_path_get_basename (port->path);

    if (g_str_equal (listed, name))
      return g_strdup (port->identity);
  }
  return NULL;
}

static void
open_on_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Attempt *attempt = data;
  GError *error = NULL;

  attempt->identity = identity_of (attempt->port);

  TbReader *reader = tb_connect (&attempt->options, cancellable, &error);

  if (reader != NULL)
    g_task_return_pointer (task, reader, NULL);
  else
    g_task_return_error (task, error);
}

static gboolean
retry (gpointer user_data)
{
  tb_connection_reopen (user_data);
  return G_SOURCE_REMOVE;
}

static void
on_opened (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (TbConnection) self = user_data;
  Attempt *attempt = g_steal_pointer (&self->attempt);
  g_autoptr (GError) error = NULL;
  g_autoptr (TbReader) reader = g_task_propagate_pointer (G_TASK (result), &error);

  if (g_cancellable_is_cancelled (attempt->cancellable)) {
    g_clear_pointer (&reader, tb_reader_free);
    start_attempt (self);
  } else if (reader != NULL) {
    self->tries_left = 0;
    adopt (self, g_steal_pointer (&reader), g_steal_pointer (&attempt->identity));
  } else {
    set_state (self, self->lost != NULL ? TB_CONNECTION_LOST : TB_CONNECTION_OFF);
    if (self->tries_left > 0 && --self->tries_left > 0)
      self->retry = g_timeout_add (REPLUG_PAUSE_MS, retry, self);
    g_signal_emit (self, signals[PROBLEM], 0, error);
  }
  attempt_free (attempt);
}

/* Does nothing until whatever held a port has let go of it. */
static void
start_attempt (TbConnection *self)
{
  static const TbFace face = { .progress = on_detection_progress };

  if (self->state != TB_CONNECTION_OPENING || self->attempt != NULL || self->closing > 0)
    return;

  Attempt *attempt = self->attempt = g_new0 (Attempt, 1);
  TbConnectOptions *options = &attempt->options;

  attempt->port = g_strdup (self->target.port);
  attempt->cancellable = g_cancellable_new ();
  *options = (TbConnectOptions){ .port = attempt->port,
                                 .protocol = self->target.protocol,
                                 .baud = self->target.baud,
                                 .address = self->target.address,
                                 .log = self->log,
                                 .face = &face,
                                 .face_data = self };
  if (is_demo (attempt->port)) {
    options->demo = tb_sim_ref (tb_connection_get_bench (self, options->protocol));
    options->baud = tb_sim_get_baud (options->demo);
    options->address = options->protocol->addressed ? tb_sim_get_address (options->demo) : -1;
  } else if (self->lost != NULL && options->protocol == NULL) {
    options->protocol = self->lost;
    options->detect = TRUE;
  }

  /* Not the task's source, which its thread might be the last to let go of. */
  g_autoptr (GTask) task = g_task_new (NULL, attempt->cancellable, on_opened, g_object_ref (self));

  g_task_set_check_cancellable (task, FALSE);
  g_task_set_task_data (task, attempt, NULL);
  g_task_run_in_thread (task, open_on_thread);
}

void
tb_connection_reopen (TbConnection *self)
{
  g_return_if_fail (self->target.port != NULL);
  if (is_demo (self->target.port) && self->target.protocol == NULL)
    self->target.protocol = &tb_protocol_ls68;
  leave (self, TB_CONNECTION_OPENING);
  start_attempt (self);
}

void
tb_connection_open (TbConnection *self, const TbTarget *target)
{
  set_port (self, target->port);
  self->target = (TbTarget){ self->target.port, target->protocol, target->baud, target->address };
  self->lost = NULL;
  self->tries_left = 0;
  tb_connection_reopen (self);
}

void
tb_connection_open_demo (TbConnection *self, const TbProtocol *protocol)
{
  tb_connection_open (self, &(TbTarget){ TB_PORT_DEMO, protocol, 0, -1 });
}

void
tb_connection_close (TbConnection *self)
{
  self->lost = NULL;
  self->tries_left = 0;
  leave (self, TB_CONNECTION_OFF);
}

static void
follow_replug (TbConnection *self)
{
  for (guint i = 0; tb_connection_awaits_replug (self) && i < self->ports->len; i++) {
    const TbPort *port = self->ports->pdata[i];

    if (g_strcmp0 (port->identity, self->identity) == 0) {
      set_port (self, port->path);
      self->tries_left = REPLUG_TRIES;
      tb_connection_reopen (self);
    }
  }
}

static void
list_on_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  g_task_return_pointer (task, tb_ports_list (), (GDestroyNotify) g_ptr_array_unref);
}

static void
on_listed (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (TbConnection) self = user_data;

  if (GPOINTER_TO_UINT (g_task_get_task_data (G_TASK (result))) != self->listing)
    return;
  g_clear_pointer (&self->ports, g_ptr_array_unref);
  self->ports = g_task_propagate_pointer (G_TASK (result), NULL);
  g_signal_emit (self, signals[PORTS_CHANGED], 0);
  follow_replug (self);
}

void
tb_connection_refresh_ports (TbConnection *self)
{
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_listed, g_object_ref (self));

  g_task_set_task_data (task, GUINT_TO_POINTER (++self->listing), NULL);
  g_task_run_in_thread (task, list_on_thread);
}

typedef struct {
  TbConnection *connection;
  TbSession *session; /* only to compare */
  TbJobFunc run;
  gpointer data;
} Chore;

static gboolean
run_chore (TbJob *job, gpointer data, GError **error)
{
  Chore *chore = data;

  return chore->run (job, chore->data, error);
}

static void
on_chore_finished (const GError *error, gpointer data)
{
  Chore *chore = data;
  g_autoptr (TbConnection) self = chore->connection;

  if (chore->session != self->session)
    return;
  /* A replay answers only what was recorded, and a lost link is reported by itself. */
  if (error != NULL && !tb_error_is (error, TB_ERROR_LINK) &&
      !g_str_has_prefix (self->target.port, TB_PORT_REPLAY))
    g_signal_emit (self, signals[PROBLEM], 0, error);
  on_info_changed (self);
}

void
tb_connection_run_chore (TbConnection *self, TbJobFunc run, gpointer data)
{
  static const TbJobSpec spec = { .run = run_chore,
                                  .finished = on_chore_finished,
                                  .free_data = g_free };

  g_return_if_fail (self->session != NULL);

  Chore chore = { g_object_ref (self), self->session, run, data };

  tb_session_run (self->session, &spec, g_memdup2 (&chore, sizeof chore), NULL);
}

TbConnectionState
tb_connection_get_state (TbConnection *self)
{
  return self->state;
}

const TbTarget *
tb_connection_get_target (TbConnection *self)
{
  return &self->target;
}

TbSession *
tb_connection_get_session (TbConnection *self)
{
  return self->session;
}

const TbProtocol *
tb_connection_get_protocol (TbConnection *self)
{
  return self->session != NULL ? tb_session_get_info (self->session)->protocol : self->lost;
}

const char *
tb_connection_get_step (TbConnection *self)
{
  return self->state == TB_CONNECTION_OPENING ? self->step : NULL;
}

gboolean
tb_connection_awaits_replug (TbConnection *self)
{
  return self->state == TB_CONNECTION_LOST && self->identity != NULL;
}

gboolean
tb_connection_is_busy (TbConnection *self)
{
  return self->attempt != NULL || self->closing > 0 ||
         (self->session != NULL && tb_session_is_busy (self->session));
}

TbFrameLog *
tb_connection_get_log (TbConnection *self)
{
  return self->log;
}

GPtrArray *
tb_connection_get_ports (TbConnection *self)
{
  return self->ports;
}

TbSim *
tb_connection_get_bench (TbConnection *self, const TbProtocol *protocol)
{
  if (!g_hash_table_contains (self->benches, protocol))
    g_hash_table_insert (self->benches, (gpointer) protocol, tb_sim_new_with_card (protocol));
  return g_hash_table_lookup (self->benches, protocol);
}

TbSim *
tb_connection_get_demo (TbConnection *self)
{
  if (self->state == TB_CONNECTION_OFF || !is_demo (self->target.port))
    return NULL;
  return tb_connection_get_bench (self, self->target.protocol);
}

gboolean
tb_connection_is_simulated (TbConnection *self)
{
  return self->state != TB_CONNECTION_OFF && tb_port_is_simulated (self->target.port);
}

static void
tb_connection_finalize (GObject *object)
{
  TbConnection *self = TB_CONNECTION (object);

  g_clear_handle_id (&self->retry, g_source_remove);
  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data (self->session, self);
  g_clear_object (&self->session);
  g_clear_object (&self->monitor);
  g_clear_object (&self->log);
  g_clear_pointer (&self->ports, g_ptr_array_unref);
  g_hash_table_unref (self->benches);
  set_port (self, NULL);
  g_free (self->step);
  g_free (self->identity);
  G_OBJECT_CLASS (tb_connection_parent_class)->finalize (object);
}

static void
tb_connection_class_init (TbConnectionClass *class)
{
  static const char *const names[N_SIGNALS] = { "changed", "info-changed", "sightings", "problem",
                                                "ports-changed" };

  G_OBJECT_CLASS (class)->finalize = tb_connection_finalize;
  for (guint i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new (names[i], TB_TYPE_CONNECTION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, i == SIGHTINGS || i == PROBLEM, G_TYPE_POINTER);
}

static void
tb_connection_init (TbConnection *self)
{
  self->target = recall_target ();
  self->log = tb_frame_log_new ();
  self->benches = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) tb_sim_unref);
  self->monitor = tb_port_monitor_new ();
  g_signal_connect_object (self->monitor, "changed", G_CALLBACK (tb_connection_refresh_ports), self,
                           G_CONNECT_SWAPPED);
}

TbConnection *
tb_connection_new (void)
{
  TbConnection *self = g_object_new (TB_TYPE_CONNECTION, NULL);

  tb_connection_refresh_ports (self);
  return self;
}
