#include "support/tb-test-bench.h"

static gboolean
on_confirm (const char *question, const char *consequence, gpointer user_data)
{
  TbBench *bench = user_data;

  bench->questions++;
  g_string_append_printf (bench->said, "%s\n%s\n", question, consequence);
  return bench->answer;
}

static void
on_note (const char *text, gpointer user_data)
{
  TbBench *bench = user_data;

  g_string_append_printf (bench->said, "%s\n", text);
}

void
tb_bench_renew_job (TbBench *bench)
{
  static const TbFace face = { .confirm = on_confirm, .note = on_note };

  g_clear_pointer (&bench->job, tb_job_free);
  g_clear_object (&bench->cancellable);
  bench->cancellable = g_cancellable_new ();
  bench->job = tb_job_new (bench->reader, bench->cancellable, &face, bench);
}

void
tb_bench_reconnect (TbBench *bench)
{
  TbSim *sim = bench->sim;

  g_clear_pointer (&bench->reader, tb_reader_free);
  bench->reader = tb_reader_new (tb_sim_link_new (sim), tb_sim_get_protocol (sim),
                                 tb_sim_get_baud (sim), tb_sim_get_address (sim), bench->log);
  tb_bench_renew_job (bench);
}

TbBench *
tb_bench_new (const TbProtocol *protocol, const char *model)
{
  TbBench *bench = g_new0 (TbBench, 1);

  bench->sim = tb_sim_new (protocol);
  tb_sim_use_virtual_time (bench->sim);
  if (model != NULL) {
    bench->card = tb_sim_card_create (model, 0);
    tb_sim_put (bench->sim, bench->card);
  }
  bench->log = tb_frame_log_new ();
  bench->said = g_string_new (NULL);
  tb_bench_reconnect (bench);
  return bench;
}

void
tb_bench_free (TbBench *bench)
{
  tb_job_free (bench->job);
  tb_reader_free (bench->reader);
  g_object_unref (bench->cancellable);
  g_object_unref (bench->log);
  g_clear_pointer (&bench->card, tb_sim_card_unref);
  tb_sim_unref (bench->sim);
  g_string_free (bench->said, TRUE);
  g_free (bench);
}
