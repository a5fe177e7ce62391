/* The fault matrix: runs a job cleanly, then again with each fault at each of its exchanges in
 * turn. The faults are every TbFault, a swapped card, and cancelling.
 *
 * For every case it asserts that the job ends; that one which changes nothing (`only_reads`)
 * succeeds despite any fault of the line; that no "once" command that changes something is sent
 * more often than in the clean run; that a card swapped in is not changed; and that the next job
 * works. */
#pragma once

#include "support/tb-test-bench.h"

typedef struct {
  const char *path; /* of the test */
  const TbProtocol *protocol;
  const char *model; /* nullable */
  gboolean only_reads;
  /* Where a write names no card, one that is swapped in just before it cannot be spared. The job
   * must then still not succeed. */
  gboolean writes_blind;
  void (*prepare) (TbBench *bench); /* nullable; before exchanges are counted */
  /* Runs the job, with every confirmation answered yes, and then asserts against the simulator's
   * true state (bench->card) that a success is real and that any data given is right. */
  gboolean (*run) (TbBench *bench, GError **error);
  /* For a job that is not told its card: up to which exchange, counted from 1, a card that is
   * swapped in counts as the job's own. */
  guint first_look;
} TbMatrixJob;

/* Adds a test, which prints "# matrix cases: N". `job` must outlive it. */
void tb_matrix_add (const TbMatrixJob *job);
