#include "store/tb-file.h"

#include "core/tb-i18n.h"
#include "core/tb-text.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>

struct _TbDraft {
  char *target, *path;
  FILE *stream;
};

static gboolean
fail_to_read (const char *path, GError **error)
{
  const char *cause = g_strerror (errno);
  g_autofree char *name = g_filename_display_name (path);

  return tb_fail (error, TB_ERROR_INVALID, _ ("Cannot read “%s”: %s."), name, cause);
}

gboolean
tb_file_fail_to_write (const char *path, GError **error)
{
  gboolean no_folder = errno == ENOENT || errno == ENOTDIR;
  gboolean full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
  const char *cause = g_strerror (errno);
  g_autofree char *name = g_filename_display_name (path);

  if (no_folder)
    return tb_fail (
        error, TB_ERROR_STORAGE,
        _ ("Cannot save “%s”: its folder does not exist. Make it, or choose another place."), name);
  return tb_fail (error, TB_ERROR_STORAGE,
                  full ? _ ("Cannot save “%s”: %s. Free some space or choose another place.")
                       : _ ("Cannot save “%s”: %s. Choose another place."),
                  name, cause);
}

static gboolean
fail_too_large (const char *path, gsize limit, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *most = g_format_size_full (limit, G_FORMAT_SIZE_IEC_UNITS);

  return tb_fail (error, TB_ERROR_TOO_LARGE,
                  _ ("“%s” is larger than %s, the limit for this kind of file."), name, most);
}

static gboolean
read_all (FILE *stream, const char *path, gsize limit, GByteArray *contents, GError **error)
{
  guint8 chunk[65536];
  gsize got;

  while ((got = fread (chunk, 1, sizeof chunk, stream)) > 0) {
    if (contents->len + got > limit)
      return fail_too_large (path, limit, error);
    g_byte_array_append (contents, chunk, got);
  }
  return !ferror (stream) || fail_to_read (path, error);
}

GBytes *
tb_file_load (const char *path, gsize limit, GError **error)
{
  g_autoptr (GByteArray) contents = g_byte_array_sized_new (4096);
  gboolean is_stdin = g_str_equal (path, "-");
  GStatBuf status;

  if (!is_stdin && g_stat (path, &status) == 0 && (guint64) status.st_size > limit) {
    fail_too_large (path, limit, error);
    return NULL;
  }

  FILE *stream = is_stdin ? stdin : g_fopen (path, "rb");

  if (stream == NULL) {
    fail_to_read (path, error);
    return NULL;
  }

  gboolean ok = read_all (stream, path, limit, contents, error);

  if (!is_stdin)
    fclose (stream);
  return ok ? g_byte_array_free_to_bytes (g_steal_pointer (&contents)) : NULL;
}

char *
tb_file_load_text (const char *path, gsize limit, GError **error)
{
  g_autoptr (GBytes) contents = tb_file_load (path, limit, error);

  return contents != NULL ? tb_text_decode (contents, NULL, error) : NULL;
}

/* Saving through a symbolic link replaces what it points to, not the link. */
static char *
follow_links (const char *path)
{
  char *target = g_strdup (path), *next;

  for (guint hops = 0; hops < 16 && (next = g_file_read_link (target, NULL)) != NULL; hops++) {
    g_autofree char *folder = g_path_get_dirname (target);

    g_free (target);
    target = g_path_is_absolute (next) ? g_strdup (next) : g_build_filename (folder, next, NULL);
    g_free (next);
  }
  return target;
}

TbDraft *
tb_draft_new (const char *path, TbFileAccess access, GError **error)
{
  g_autoptr (TbDraft) draft = g_new0 (TbDraft, 1);
  int mode = access == TB_FILE_PRIVATE ? 0600 : 0666;
  GStatBuf status;

  draft->target = follow_links (path);
  if (g_stat (draft->target, &status) == 0) {
    if (!S_ISREG (status.st_mode)) {
      g_autofree char *name = g_filename_display_name (path);

      tb_fail (error, TB_ERROR_STORAGE, _ ("“%s” is not an ordinary file; choose another name."),
               name);
      return NULL;
    }
    mode &= (int) status.st_mode | 0600;
  }

  g_autofree char *temporary = g_strconcat (draft->target, ".XXXXXX", NULL);
  int fd = g_mkstemp_full (temporary, O_WRONLY | O_CLOEXEC, mode);

  if (fd < 0) {
    tb_file_fail_to_write (path, error);
    return NULL;
  }
  draft->path = g_steal_pointer (&temporary);
  draft->stream = fdopen (fd, "wb");
  return g_steal_pointer (&draft);
}

const char *
tb_draft_get_path (TbDraft *draft)
{
  return draft->path;
}

gboolean
tb_draft_write (TbDraft *draft, const void *contents, gsize size, GError **error)
{
  return size == 0 || fwrite (contents, 1, size, draft->stream) == size ||
         tb_file_fail_to_write (draft->target, error);
}

gboolean
tb_draft_commit (TbDraft *draft, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (draft->target);

  if (fflush (draft->stream) != 0 || ferror (draft->stream) ||
      g_fsync (fileno (draft->stream)) != 0 || g_rename (draft->path, draft->target) != 0)
    return tb_file_fail_to_write (draft->target, error);
  g_clear_pointer (&draft->path, g_free);

  /* The new name lasts once its folder is on disk. Not every file system can sync a folder. */
  int fd = g_open (folder, O_RDONLY | O_CLOEXEC, 0);

  if (fd >= 0) {
    g_fsync (fd);
    g_close (fd, NULL);
  }
  return TRUE;
}

void
tb_draft_free (TbDraft *draft)
{
  if (draft->stream != NULL)
    fclose (draft->stream);
  if (draft->path != NULL)
    g_unlink (draft->path);
  g_free (draft->path);
  g_free (draft->target);
  g_free (draft);
}

gboolean
tb_file_replace (const char *path, const void *contents, gsize size, TbFileAccess access,
                 GError **error)
{
  g_autoptr (TbDraft) draft = tb_draft_new (path, access, error);

  return draft != NULL && tb_draft_write (draft, contents, size, error) &&
         tb_draft_commit (draft, error);
}

static char *
own_path (const char *base, const char *name)
{
  char *path = g_build_filename (base, "tagbench", name, NULL);
  g_autofree char *folder = g_path_get_dirname (path);

  /* A failure shows, with its cause, when the file is written. */
  g_mkdir_with_parents (folder, 0700);
  return path;
}

char *
tb_file_data_path (const char *name)
{
  return own_path (g_get_user_data_dir (), name);
}

char *
tb_file_config_path (const char *name)
{
  return own_path (g_get_user_config_dir (), name);
}
