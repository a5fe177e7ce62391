/* Measuring a program from outside, and the main loop from within. */
#pragma once

#include <gio/gio.h>

/* Sorts `values`. */
double tb_measure_median (double *values, guint count);

/* The path of a program in the build folder: "tagbench". */
char *tb_measure_program (const char *name);
/* Starts a program whose home folder is this test's scratch folder. `preload` is nullable. */
GSubprocess *tb_measure_start (const char *const *arguments, const char *preload);
/* Ends it, and frees `process`. */
void tb_measure_stop (GSubprocess *process);
/* Of all its threads, in seconds. */
double tb_measure_cpu (GSubprocess *process);
/* How many times its threads have gone to sleep. */
guint64 tb_measure_wake_ups (GSubprocess *process);
/* Waits until the top left of the screen is painted, or is bare again. */
void tb_measure_await_screen (gboolean painted);

/* The longest time, in milliseconds, that the main loop took to come back to poll(), since the last
 * call. */
double tb_measure_take_stall (void);
/* This process's resident memory, in bytes. */
gsize tb_measure_memory (void);
