/* Command files: named steps in INI form. docs/inspector.md gives the format. */
#pragma once

#include "protocol/tb-protocol.h"
#include "store/tb-file.h"

#define TB_COMMAND_FILE_VERSION 1
#define TB_COMMAND_FILE_LIMIT (4 * TB_MIB)
#define TB_COMMAND_FILE_STEPS_MAX 10000

typedef enum {
  TB_STEP_NAME,
  TB_STEP_WAIT,
  TB_STEP_SEND,
  TB_STEP_STATUS,
  TB_STEP_EXPECT,
  TB_STEP_KEEP,
  TB_STEP_COMMENTS, /* the comment lines above and in it, each with its mark and line end */
  TB_STEP_N_TEXTS,
} TbStepText;

/* Each text is as it was typed, and never NULL. What they mean is checked when they are run. */
typedef struct {
  char *texts[TB_STEP_N_TEXTS];
  guint line; /* 0 where it came from no file */
} TbStep;

TbStep *tb_step_new (const char *name, const char *send);
TbStep *tb_step_copy (const TbStep *step);
void tb_step_set (TbStep *step, TbStepText which, const char *text);
void tb_step_free (TbStep *step);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbStep, tb_step_free)

typedef struct {
  const TbProtocol *protocol; /* NULL where it names none */
  char *title, *comments;     /* never NULL */
  gboolean keep_going;        /* after a step has failed */
  GPtrArray *steps;
} TbCommandFile;

TbCommandFile *tb_command_file_new (void);
TbCommandFile *tb_command_file_copy (const TbCommandFile *file);
void tb_command_file_free (TbCommandFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbCommandFile, tb_command_file_free)

/* Whether a file that starts with `head` is one. */
gboolean tb_command_file_sniff (GBytes *head);
TbCommandFile *tb_command_file_parse (const char *text, GError **error);
TbCommandFile *tb_command_file_load (const char *path, GError **error);
char *tb_command_file_format (const TbCommandFile *file);
gboolean tb_command_file_save (const TbCommandFile *file, const char *path, GError **error);
