/* For timing a start: ends the process once its window has been drawn. */
#pragma once

#include <adwaita.h>

static void
exit_at_once (GdkFrameClock *clock)
{
  gdk_display_sync (gdk_display_get_default ());
  _Exit (EXIT_SUCCESS);
}

static void
watch_first_frame (GtkApplication *application)
{
  GtkWidget *window = GTK_WIDGET (gtk_application_get_active_window (application));

  g_signal_connect (gtk_widget_get_frame_clock (window), "after-paint", G_CALLBACK (exit_at_once),
                    NULL);
}

static int
run_to_first_frame (GApplication *application)
{
  g_signal_connect_after (application, "activate", G_CALLBACK (watch_first_frame), NULL);
  return g_application_run (application, 0, NULL);
}
