#include "support/tb-test-matrix.h"

/* Beyond the simulator's own faults. */
enum {
  SWAPPED = TB_N_FAULTS,
  CANCELLED,
  N_KINDS,
};

typedef struct {
  const TbMatrixJob *job;
  guint kind, exchange;
  TbBench *bench;
  guint seen, unsafe; /* requests, and those of them that must not be repeated */
  TbSimCard *stranger;
} Case;

static void
before_request (TbSim *sim, guint exchange, const TbMessage *request, gpointer user_data)
{
  const TbEffect unsafe = TB_EFFECT_CHANGES | TB_EFFECT_ONCE;
  Case *self = user_data;

  self->unsafe += (tb_message_effect (request, NULL) & unsafe) == unsafe;
  if (self->seen++ != self->exchange)
    return;
  if (self->kind == CANCELLED) {
    g_cancellable_cancel (self->bench->cancellable);
  } else if (self->kind == SWAPPED) {
    self->stranger = tb_sim_card_create (self->job->model, 1);
    tb_sim_take_all (sim);
    tb_sim_put (sim, self->stranger);
  } else if (self->kind != TB_FAULT_NONE) {
    tb_sim_inject (sim, self->kind, NULL, 0);
  }
}

static const char *
kind_id (guint kind)
{
  if (kind < TB_N_FAULTS)
    return tb_fault_id (kind);
  return kind == SWAPPED ? "swapped" : "cancelled";
}

/* Names the case in which an assertion fails. */
static char current[128];

static void
name_case (int signal_number)
{
  ssize_t written = write (STDERR_FILENO, current, strlen (current));

  (void) written;
}

static void
check_stranger (const Case *self, gboolean succeeded)
{
  g_autoptr (TbSimCard) untouched = tb_sim_card_create (self->job->model, 1);
  const TbCardImage *before = untouched->image, *after = self->stranger->image;
  gsize size = (gsize) before->block_size * before->n_blocks;
  gboolean changed = size > 0 && (memcmp (before->data, after->data, size) != 0 ||
                                  memcmp (before->locked, after->locked, before->n_blocks) != 0);

  if (self->exchange < self->job->first_look)
    return;
  g_assert_true (!changed || (self->job->writes_blind && !succeeded));
}

static void
check_next_job (const Case *self)
{
  TbBench *bench = self->bench;
  const TbReaderInfo *info = tb_reader_get_info (bench->reader);
  g_autoptr (GError) error = NULL;

  if (self->stranger != NULL)
    tb_sim_take (bench->sim, self->stranger);
  if (bench->card != NULL && (self->kind == TB_FAULT_REMOVED || self->kind == SWAPPED))
    tb_sim_put (bench->sim, bench->card);
  if (self->kind == TB_FAULT_UNPLUGGED || info->baud != tb_sim_get_baud (bench->sim) ||
      info->address != tb_sim_get_address (bench->sim))
    tb_bench_reconnect (bench);
  else
    tb_bench_renew_job (bench);

  if (self->job->only_reads) {
    self->job->run (bench, &error);
  } else if (self->job->protocol->fence != NULL || !tb_sim_get_pushing (bench->sim)) {
    g_autoptr (TbMessage) reply =
        tb_job_exchange (bench->job, self->job->protocol->probe, NULL, &error);
  }
  g_assert_no_error (error);
}

static Case
run_case (const TbMatrixJob *job, guint kind, guint exchange)
{
  g_autoptr (TbBench) bench = tb_bench_new (job->protocol, job->model);
  g_autoptr (GError) error = NULL;
  Case self = { job, kind, exchange, bench, .stranger = NULL };

  g_snprintf (current, sizeof current, "\nIn the matrix case: %s at exchange %u\n", kind_id (kind),
              exchange);
  bench->answer = TRUE;
  if (job->prepare != NULL)
    job->prepare (bench);
  tb_sim_set_seed (bench->sim, kind * 1000 + exchange);
  tb_sim_set_hook (bench->sim, before_request, &self);

  gboolean succeeded = job->run (bench, &error);

  tb_sim_set_hook (bench->sim, NULL, NULL);
  g_assert_true (succeeded == (error == NULL));
  if (kind == TB_FAULT_NONE || (job->only_reads && kind < TB_FAULT_REMOVED))
    g_assert_no_error (error);
  if (self.stranger != NULL)
    check_stranger (&self, succeeded);
  check_next_job (&self);
  g_clear_pointer (&self.stranger, tb_sim_card_unref);
  self.bench = NULL;
  return self;
}

static void
run_matrix (gconstpointer data)
{
  const TbMatrixJob *job = data;
  void (*earlier) (int) = signal (SIGABRT, name_case);
  Case clean = run_case (job, TB_FAULT_NONE, 0);
  guint cases = 0;

  g_assert_cmpuint (clean.seen, >, 0);
  for (guint kind = TB_FAULT_NONE + 1; kind < N_KINDS; kind++) {
    if (kind == SWAPPED && job->model == NULL)
      continue;
    for (guint exchange = 0; exchange < clean.seen; exchange++, cases++)
      g_assert_cmpuint (run_case (job, kind, exchange).unsafe, <=, clean.unsafe);
  }
  (void) signal (SIGABRT, earlier);
  g_test_message ("matrix cases: %u", cases);
}

void
tb_matrix_add (const TbMatrixJob *job)
{
  g_test_add_data_func (job->path, job, run_matrix);
}
