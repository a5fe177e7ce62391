/* GKeyFile would merge steps that share a name and knows no line numbers, so lines are read here.
 */
#include "store/inspect/tb-command-file.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"
#include "core/tb-text.h"

#define HEADER "tagbench-commands"

static const char *const step_keys[TB_STEP_N_TEXTS] = {
  [TB_STEP_WAIT] = "wait",     [TB_STEP_SEND] = "send", [TB_STEP_STATUS] = "status",
  [TB_STEP_EXPECT] = "expect", [TB_STEP_KEEP] = "keep",
};

TbStep *
tb_step_new (const char *name, const char *send)
{
  TbStep *step = g_new0 (TbStep, 1);

  for (guint i = 0; i < TB_STEP_N_TEXTS; i++)
    tb_step_set (step, i, i == TB_STEP_NAME ? name : i == TB_STEP_SEND ? send : "");
  return step;
}

TbStep *
tb_step_copy (const TbStep *step)
{
  TbStep *copy = g_memdup2 (step, sizeof *step);

  for (guint i = 0; i < TB_STEP_N_TEXTS; i++)
    copy->texts[i] = g_strdup (step->texts[i]);
  return copy;
}

void
tb_step_set (TbStep *step, TbStepText which, const char *text)
{
  char *copy = g_strdup (text);

  g_free (step->texts[which]);
  step->texts[which] =
      which == TB_STEP_COMMENTS ? copy : g_strstrip (g_strdelimit (copy, "\r\n", ' '));
}

void
tb_step_free (TbStep *step)
{
  for (guint i = 0; i < TB_STEP_N_TEXTS; i++)
    g_free (step->texts[i]);
  g_free (step);
}

TbCommandFile *
tb_command_file_new (void)
{
  TbCommandFile *file = g_new (TbCommandFile, 1);

  *file =
      (TbCommandFile){ .title = g_strdup (""),
                       .comments = g_strdup (""),
                       .steps = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_step_free) };
  return file;
}

TbCommandFile *
tb_command_file_copy (const TbCommandFile *file)
{
  TbCommandFile *copy = g_memdup2 (file, sizeof *file);

  copy->title = g_strdup (file->title);
  copy->comments = g_strdup (file->comments);
  copy->steps = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_step_free);
  for (guint i = 0; i < file->steps->len; i++)
    g_ptr_array_add (copy->steps, tb_step_copy (file->steps->pdata[i]));
  return copy;
}

void
tb_command_file_free (TbCommandFile *file)
{
  g_free (file->title);
  g_free (file->comments);
  g_ptr_array_unref (file->steps);
  g_free (file);
}

gboolean
tb_command_file_sniff (GBytes *head)
{
  gsize size = 0;
  const char *bytes = g_bytes_get_data (head, &size);
  g_autoptr (GString) letters = g_string_new (NULL);

  /* Without its zeros, UTF-16 reads like any other encoding. */
  for (gsize i = 0; i < size; i++)
    if (bytes[i] != 0 && bytes[i] != ' ')
      g_string_append_c (letters, g_ascii_tolower (bytes[i]));
  return strstr (letters->str, "[" HEADER "]") != NULL;
}

typedef struct {
  TbCommandFile *file;
  TbStep *step; /* NULL in the header */
  gboolean has_header, has_version;
  GString *pending, *comments; /* since the last key; and of the section so far */
  guint line;
} Parsing;

static gboolean
fail_foreign (GError **error)
{
  return tb_fail (error, TB_ERROR_INVALID,
                  _ ("This is not a Tagbench command file, which starts with [%s] and version=1. "
                     "The vendor’s own files cannot be read."),
                  HEADER);
}

static gboolean
read_header_key (Parsing *self, const char *key, const char *value, GError **error)
{
  TbCommandFile *file = self->file;
  gint64 version = 0;

  if (g_str_equal (key, "version")) {
    self->has_version = tb_number_parse (value, 1, G_MAXINT, key, &version, error);
    if (version > TB_COMMAND_FILE_VERSION)
      return tb_fail (error, TB_ERROR_NEWER_FORMAT,
                      _ ("This command file was made by a newer Tagbench; update to open it."));
    return self->has_version;
  }
  if (g_str_equal (key, "reader"))
    return (file->protocol = tb_protocol_find (value, error)) != NULL;
  if (g_str_equal (key, "title")) {
    g_free (file->title);
    file->title = g_strdup (value);
    return TRUE;
  }
  if (!g_str_equal (key, "on-failure"))
    return tb_fail (error, TB_ERROR_INVALID, _ ("There is no key “%s” here; use one of: %s."), key,
                    "version, reader, title, on-failure");
  file->keep_going = g_ascii_strcasecmp (value, "continue") == 0;
  return file->keep_going || g_ascii_strcasecmp (value, "stop") == 0 ||
         tb_fail (error, TB_ERROR_INVALID, _ ("%s must be one of: %s."), key, "stop, continue");
}

static gboolean
read_step_key (TbStep *step, const char *key, const char *value, GError **error)
{
  for (guint i = 0; i < TB_STEP_N_TEXTS; i++) {
    if (g_strcmp0 (step_keys[i], key) != 0)
      continue;
    if (*step->texts[i] != '\0')
      return tb_fail (error, TB_ERROR_INVALID,
                      _ ("This step has “%s” twice; start another step with [its name]."), key);
    tb_step_set (step, i, value);
    return TRUE;
  }
  return tb_fail (error, TB_ERROR_INVALID, _ ("There is no key “%s” here; use one of: %s."), key,
                  "send, wait, status, expect, keep");
}

static void
claim_comments (Parsing *self)
{
  g_string_append (self->comments, self->pending->str);
  g_string_truncate (self->pending, 0);
}

static void
end_section (Parsing *self)
{
  char **comments = self->step ? &self->step->texts[TB_STEP_COMMENTS] : &self->file->comments;

  g_free (*comments);
  *comments = g_strdup (self->comments->str);
  g_string_truncate (self->comments, 0);
}

static gboolean
read_section (Parsing *self, char *name, GError **error)
{
  if (!self->has_header) {
    self->has_header = g_ascii_strcasecmp (g_strstrip (name), HEADER) == 0;
    return self->has_header || fail_foreign (error);
  }
  if (!self->has_version)
    return fail_foreign (error);
  if (self->file->steps->len == TB_COMMAND_FILE_STEPS_MAX)
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("A command file holds at most %u steps; split it into parts."),
                    TB_COMMAND_FILE_STEPS_MAX);
  end_section (self);
  self->step = tb_step_new (name, "");
  self->step->line = self->line;
  g_ptr_array_add (self->file->steps, self->step);
  return TRUE;
}

/* Without the quotes that some INI writers add, or a comment after it. */
static char *
bare_value (Parsing *self, char *value, gboolean is_prose)
{
  for (char *at = value; !is_prose && *at != '\0'; at++) {
    if (g_ascii_isspace (at[0]) && (at[1] == '#' || at[1] == ';')) {
      g_string_append_printf (self->pending, "%s\n", at + 1);
      *at = '\0';
      break;
    }
  }

  gsize length = strlen (g_strstrip (value));

  if (length < 2 || strchr ("\"'", value[0]) == NULL ||
      strchr (value + 1, value[0]) != value + length - 1)
    return value;
  value[length - 1] = '\0';
  return value + 1;
}

static gboolean
read_line (Parsing *self, char *line, GError **error)
{
  g_autofree char *narrow = g_strstrip (tb_text_narrow (line));
  char *close = strrchr (line, ']'), *equals = strpbrk (narrow, "=:");
  gboolean sound;

  if (*narrow == '\0' || *narrow == '#' || *narrow == ';') {
    if (*narrow != '\0')
      g_string_append_printf (self->pending, "%s\n", line);
    return TRUE;
  }
  if (*narrow == '[' && close != NULL) {
    *close = '\0';
    sound = read_section (self, g_utf8_next_char (line), error);
  } else if (!self->has_header) {
    sound = fail_foreign (error);
  } else if (equals == NULL) {
    sound = tb_fail (error, TB_ERROR_INVALID,
                     _ ("This is neither [a step’s name] nor key=value; start a comment with #."));
  } else {
    g_autofree char *key = g_strstrip (g_ascii_strdown (narrow, equals - narrow));
    gboolean is_title = g_str_equal (key, "title");
    char *typed = strpbrk (line, "=:");
    char *value = bare_value (self, is_title && typed != NULL ? typed + 1 : equals + 1, is_title);

    sound = self->step != NULL ? read_step_key (self->step, key, value, error)
                               : read_header_key (self, key, value, error);
  }
  claim_comments (self);
  return sound;
}

TbCommandFile *
tb_command_file_parse (const char *text, GError **error)
{
  g_autoptr (TbCommandFile) file = tb_command_file_new ();
  g_autoptr (GString) pending = g_string_new (NULL);
  g_autoptr (GString) comments = g_string_new (NULL);
  Parsing self = { .file = file, .pending = pending, .comments = comments };

  for (const char *at = text; *at != '\0';) {
    gsize length = strcspn (at, "\n");
    g_autofree char *line = g_strstrip (g_strndup (at, length));

    at += length + (at[length] == '\n');
    self.line++;
    if (!read_line (&self, line, error)) {
      if (self.has_header)
        g_prefix_error (error, _ ("Line %u: "), self.line);
      return NULL;
    }
  }
  claim_comments (&self);
  end_section (&self);
  return self.has_version || fail_foreign (error) ? g_steal_pointer (&file) : NULL;
}

TbCommandFile *
tb_command_file_load (const char *path, GError **error)
{
  g_autofree char *text = tb_file_load_text (path, TB_COMMAND_FILE_LIMIT, error);

  return text != NULL ? tb_command_file_parse (text, error) : NULL;
}

char *
tb_command_file_format (const TbCommandFile *file)
{
  GString *text = g_string_new (file->comments);

  g_string_append_printf (text, "[" HEADER "]\nversion=%d\n", TB_COMMAND_FILE_VERSION);
  if (file->protocol != NULL)
    g_string_append_printf (text, "reader=%s\n", file->protocol->name);
  if (*file->title != '\0')
    g_string_append_printf (text, "title=%s\n", file->title);
  if (file->keep_going)
    g_string_append (text, "on-failure=continue\n");
  for (guint i = 0; i < file->steps->len; i++) {
    const TbStep *step = file->steps->pdata[i];

    g_string_append_printf (text, "\n%s[%s]\n", step->texts[TB_STEP_COMMENTS],
                            step->texts[TB_STEP_NAME]);
    for (guint key = 0; key < TB_STEP_N_TEXTS; key++)
      if (step_keys[key] != NULL && *step->texts[key] != '\0')
        g_string_append_printf (text, "%s=%s\n", step_keys[key], step->texts[key]);
  }
  return g_string_free (text, FALSE);
}

/* Any hex in a step may be a key that its author typed there. */
gboolean
tb_command_file_save (const TbCommandFile *file, const char *path, GError **error)
{
  g_autofree char *text = tb_command_file_format (file);
  gboolean may_hold_keys = g_regex_match_simple ("^send=.*([0-9a-f]{2}[ ,:-]*){4}", text,
                                                 G_REGEX_CASELESS | G_REGEX_MULTILINE, 0);

  if (strlen (text) > TB_COMMAND_FILE_LIMIT || file->steps->len > TB_COMMAND_FILE_STEPS_MAX)
    return tb_fail (error, TB_ERROR_TOO_LARGE,
                    _ ("A command file holds at most %u steps; split it into parts."),
                    TB_COMMAND_FILE_STEPS_MAX);
  return tb_file_replace (path, text, strlen (text),
                          may_hold_keys ? TB_FILE_PRIVATE : TB_FILE_SHARED, error);
}
