/* Imports a tenth of a million animals and a million, in scattered order, and then times opening,
 * a search by ID and an enrolment. The files lie beside this program, so that they are on a disk.
 */
#include "jobs/animal/tb-animal-enrol.h"
#include "jobs/animal/tb-animal-intake.h"
#include "tb-test-animal.h"

#include <glib/gstdio.h>
#include <sys/resource.h>

#define RUNS 50
#define STRIDE 7919

static double
cpu_seconds (void)
{
  return (double) clock () / CLOCKS_PER_SEC;
}

static void
import (const char *table, const char *path, guint count)
{
  g_autoptr (TbRegister) reg = tb_register_open (path, TB_REGISTER_CREATE, NULL);
  g_autoptr (TbJob) job = tb_job_new (NULL, NULL, NULL, NULL);
  g_autoptr (GTimer) timer = g_timer_new ();
  g_auto (TbIntake) intake = { 0 };
  FILE *file = g_fopen (table, "w");
  struct rusage usage;
  double cpu;

  g_assert_nonnull (file);
  (void) fputs ("EID,VID,Name,Born,Weight\n", file);
  for (guint64 i = 0; i < count; i++)
    (void) fprintf (file, "999%012u,A%u,Bella,2024-03-01,41\n", (guint) (i * STRIDE % count),
                    (guint) i);
  g_assert_cmpint (fclose (file), ==, 0);
  cpu = cpu_seconds ();
  g_timer_start (timer);
  g_assert_true (tb_animal_import (job, reg, table, &(TbAnimalTableOptions){ 0 }, &intake, NULL));
  g_assert_cmpuint (intake.counts[TB_INTAKE_ADDED], ==, count);
  getrusage (RUSAGE_SELF, &usage);
  g_print (
      "import %7u rows: %5.2f s, %4.1f us of CPU a row, peak memory %ld MB (target: linear, under 200)\n",
      count, g_timer_elapsed (timer, NULL), (cpu_seconds () - cpu) * 1e6 / count,
      usage.ru_maxrss / 1024);
  g_unlink (table);
}

static void
lap (GTimer *timer, double *worst)
{
  double ms = g_timer_elapsed (timer, NULL) * 1000;

  *worst = MAX (*worst, ms);
  g_timer_start (timer);
}

static void
use (const char *path, guint count)
{
  g_autoptr (TbEnroller) enroller = tb_enroller_new ();
  double opening = 0, searching = 0, enrolling = 0, reading = 0;

  for (guint i = 0; i < RUNS; i++) {
    g_autoptr (GTimer) timer = g_timer_new ();
    g_autoptr (TbRegister) reg = tb_register_open (path, TB_REGISTER_EXISTING, NULL);
    TbAnimalText id = tb_animal_id_spaced (ID (i * (count / RUNS)));
    g_autoptr (GPtrArray) found = NULL;

    g_ptr_array_unref (tb_register_search (reg, &(TbRegisterQuery){ .limit = 300 }, NULL));
    lap (timer, &opening);
    found = tb_register_search (reg, &(TbRegisterQuery){ .text = id.text }, NULL);
    g_assert_cmpuint (found->len, ==, 1);
    lap (timer, &searching);
    tb_tag_event_free (
        tb_enroller_save (enroller, reg, ID (count + i), TB_VISIT_ENROLLED, NULL, NULL));
    lap (timer, &enrolling);
    if (i == 0)
      g_ptr_array_unref (tb_register_search (reg, &(TbRegisterQuery){ .text = "nobody" }, NULL));
    lap (timer, &reading);
  }
  g_print ("  worst of %u: open and list 300 %.1f ms, search by ID %.1f ms, enrol %.1f ms "
           "(target: under 100 each); a word that matches nothing %.0f ms\n",
           RUNS, opening, searching, enrolling, reading);
}

int
main (int argc, char **argv)
{
  g_autofree char *table = g_strconcat (argv[0], ".csv", NULL);
  g_autofree char *path = g_strconcat (argv[0], ".sqlite", NULL);

  for (guint count = 100000; count <= 1000000; count *= 10) {
    g_unlink (path);
    import (table, path, count);
    use (path, count);
  }
  g_unlink (path);
  return 0;
}
