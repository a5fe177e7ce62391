/* LeakSanitizer's settings for a program that runs GTK. It finds these two functions by name. */

const char *__lsan_default_options (void);
const char *__lsan_default_suppressions (void);

/* GLib has no frame pointers, so a fast unwind never sees past g_malloc(). */
const char *
__lsan_default_options (void)
{
  return "fast_unwind_on_malloc=0:malloc_context_size=8:print_suppressions=0";
}

/* What the libraries keep on purpose: font caches, outgrown quark tables, and the names of the
 * user's folders, which each test replaces. */
const char *
__lsan_default_suppressions (void)
{
  return "leak:libfontconfig.so\n"
         "leak:call_init\n"
         "leak:ld-linux\n"
         "leak:g_quark_from_\n"
         "leak:g_intern_\n"
         "leak:g_set_user_dirs\n"
         "leak:g_get_home_dir\n"
         "leak:g_get_user_*_dir\n"
         "leak:g_get_system_*_dirs\n";
}
