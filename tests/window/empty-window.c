/* The baseline of bench-start: an empty libadwaita window of the same size. */
#include "first-frame.h"

static void
show_window (GtkApplication *application)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

  gtk_box_append (GTK_BOX (box), adw_header_bar_new ());
  gtk_window_present (g_object_new (ADW_TYPE_APPLICATION_WINDOW, "application", application,
                                    "content", box, "default-width", 1280, "default-height", 720,
                                    NULL));
}

int
main (void)
{
  AdwApplication *application =
      adw_application_new ("org.tagbench.Empty", G_APPLICATION_NON_UNIQUE);

  g_signal_connect (application, "activate", G_CALLBACK (show_window), NULL);
  return run_to_first_frame (G_APPLICATION (application));
}
