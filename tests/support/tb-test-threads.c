/* Tells ThreadSanitizer of the order that GLib's locks, queues and tasks give. They use futexes,
 * which it cannot see. The linker's --wrap sends this program's calls through here. */
#include <gio/gio.h>

void __tsan_acquire (void *address);
void __tsan_release (void *address);
const char *__tsan_default_suppressions (void);

#define WRAP(name) __typeof__ (name) __real_##name, __wrap_##name

WRAP (g_mutex_lock);
WRAP (g_mutex_unlock);
WRAP (g_cond_wait);
WRAP (g_cond_wait_until);
WRAP (g_async_queue_push);
WRAP (g_async_queue_pop);
WRAP (g_async_queue_try_pop);
WRAP (g_async_queue_timeout_pop);
WRAP (g_task_new);
WRAP (g_task_run_in_thread);
WRAP (g_thread_join);
WRAP (g_thread_new);
WRAP (g_atomic_rc_box_release_full);

/* What GLib does inside itself is under those same unseen locks. */
const char *
__tsan_default_suppressions (void)
{
  return "called_from_lib:libglib-2.0.so.0\n"
         "called_from_lib:libgobject-2.0.so.0\n"
         "called_from_lib:libgio-2.0.so.0\n";
}

void
__wrap_g_mutex_lock (GMutex *mutex)
{
  __real_g_mutex_lock (mutex);
  __tsan_acquire (mutex);
}

void
__wrap_g_mutex_unlock (GMutex *mutex)
{
  __tsan_release (mutex);
  __real_g_mutex_unlock (mutex);
}

void
__wrap_g_cond_wait (GCond *cond, GMutex *mutex)
{
  __tsan_release (mutex);
  __real_g_cond_wait (cond, mutex);
  __tsan_acquire (mutex);
}

gboolean
__wrap_g_cond_wait_until (GCond *cond, GMutex *mutex, gint64 end)
{
  __tsan_release (mutex);

  gboolean signalled = __real_g_cond_wait_until (cond, mutex, end);

  __tsan_acquire (mutex);
  return signalled;
}

void
__wrap_g_async_queue_push (GAsyncQueue *queue, gpointer item)
{
  __tsan_release (item);
  __real_g_async_queue_push (queue, item);
}

static gpointer
receive (gpointer item)
{
  if (item != NULL)
    __tsan_acquire (item);
  return item;
}

gpointer
__wrap_g_async_queue_pop (GAsyncQueue *queue)
{
  return receive (__real_g_async_queue_pop (queue));
}

gpointer
__wrap_g_async_queue_try_pop (GAsyncQueue *queue)
{
  return receive (__real_g_async_queue_try_pop (queue));
}

gpointer
__wrap_g_async_queue_timeout_pop (GAsyncQueue *queue, guint64 timeout)
{
  return receive (__real_g_async_queue_timeout_pop (queue, timeout));
}

static void
finish_task (GObject *source, GAsyncResult *task, gpointer user_data)
{
  GAsyncReadyCallback callback = g_object_get_data (receive (task), "tb-callback");

  callback (source, task, user_data);
}

GTask *
__wrap_g_task_new (gpointer source, GCancellable *cancellable, GAsyncReadyCallback callback,
                   gpointer user_data)
{
  GTask *task = __real_g_task_new (source, cancellable, callback ? finish_task : NULL, user_data);

  g_object_set_data (G_OBJECT (task), "tb-callback", callback);
  return task;
}

static void
run_task (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  GTaskThreadFunc run = g_object_get_data (receive (task), "tb-run");

  run (task, source, data, cancellable);
  __tsan_release (task);
}

void
__wrap_g_task_run_in_thread (GTask *task, GTaskThreadFunc run)
{
  g_object_set_data (G_OBJECT (task), "tb-run", run);
  __tsan_release (task);
  __real_g_task_run_in_thread (task, run_task);
}

typedef struct {
  GThreadFunc run;
  gpointer data;
} Start;

static gpointer
run_thread (gpointer user_data)
{
  g_autofree Start *start = receive (user_data);
  gpointer result = start->run (start->data);

  __tsan_release (g_thread_self ());
  return result;
}

GThread *
__wrap_g_thread_new (const char *name, GThreadFunc run, gpointer data)
{
  Start *start = g_memdup2 (&(Start){ run, data }, sizeof *start);

  __tsan_release (start);
  return __real_g_thread_new (name, run_thread, start);
}

gpointer
__wrap_g_thread_join (GThread *thread)
{
  g_autoptr (GThread) kept = g_thread_ref (thread);
  gpointer result = __real_g_thread_join (thread);

  __tsan_acquire (kept);
  return result;
}

static _Thread_local GDestroyNotify clear_box;

static void
clear_last (gpointer box)
{
  clear_box (receive (box));
}

void
__wrap_g_atomic_rc_box_release_full (gpointer box, GDestroyNotify clear)
{
  __tsan_release (box);
  clear_box = clear;
  __real_g_atomic_rc_box_release_full (box, clear != NULL ? clear_last : NULL);
}
