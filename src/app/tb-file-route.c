#include "app/tb-file-route.h"

#include "app/log/tb-log-pane.h"
#include "app/tb-pages.h"
#include "core/tb-i18n.h"

#define HEAD_SIZE 4096

static GBytes *
read_head (const char *path, const char *name, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);

  /* Opening a pipe or a device might never return. */
  if (g_file_test (path, G_FILE_TEST_EXISTS) && !g_file_test (path, G_FILE_TEST_IS_REGULAR)) {
    tb_fail (error, TB_ERROR_INVALID, _ ("“%s” is not an ordinary file."), name);
    return NULL;
  }

  g_autoptr (GFileInputStream) stream = g_file_read (file, NULL, error);

  return stream ? g_input_stream_read_bytes (G_INPUT_STREAM (stream), HEAD_SIZE, NULL, error)
                : NULL;
}

static gboolean
route (const char *path, TbPageClass **best, GError **error)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autoptr (GBytes) head = read_head (path, name, error);

  if (head == NULL)
    return FALSE;
  if (g_bytes_get_size (head) == 0)
    return tb_fail (error, TB_ERROR_INVALID, _ ("“%s” is empty."), name);

  int highest = tb_log_pane_rate_file (path, head);

  for (TbPageClass *const *class = tb_pages_list (); *class != NULL; class ++) {
    int rating = (*class)->rate_file != NULL ? (*class)->rate_file (path, head) : 0;

    if (rating > highest) {
      highest = rating;
      *best = *class;
    }
  }
  return highest > 0 ||
         tb_fail (error, TB_ERROR_UNSUPPORTED,
                  _ ("“%s” is not a dump, capture, command file or table that Tagbench can open."),
                  name);
}

static void
route_on_thread (GTask *task, gpointer source, gpointer path, GCancellable *cancellable)
{
  TbPageClass *best = NULL;
  GError *error = NULL;

  if (route (path, &best, &error))
    g_task_return_pointer (task, best, NULL);
  else
    g_task_return_error (task, error);
}

void
tb_file_route_async (gpointer owner, const char *path, GAsyncReadyCallback callback)
{
  /* The callback owns a reference, so that the last one is never dropped on the thread. */
  g_autoptr (GTask) task = g_task_new (NULL, NULL, callback, g_object_ref (owner));

  g_task_set_task_data (task, g_strdup (path), g_free);
  g_task_run_in_thread (task, route_on_thread);
}

gboolean
tb_file_route_finish (GAsyncResult *result, const char **path, const TbPageClass **tab,
                      GError **error)
{
  gboolean ok = !g_task_had_error (G_TASK (result));

  *path = g_task_get_task_data (G_TASK (result));
  *tab = g_task_propagate_pointer (G_TASK (result), error);
  return ok;
}
