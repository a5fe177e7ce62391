/* Reading users' files within a limit, and replacing them whole or not at all. */
#pragma once

#include "core/tb-error.h"

#define TB_MIB ((gsize) 1024 * 1024)

typedef enum {
  TB_FILE_SHARED,
  TB_FILE_PRIVATE, /* it may hold keys: only its owner can read it */
} TbFileAccess;

/* The file at `path`, or standard input for "-". More than `limit` bytes is TB_ERROR_TOO_LARGE. */
GBytes *tb_file_load (const char *path, gsize limit, GError **error);
/* The same through tb_text_decode(). */
char *tb_file_load_text (const char *path, gsize limit, GError **error);

/* Sets `error` from errno, with the remedy that fits. Returns FALSE. */
gboolean tb_file_fail_to_write (const char *path, GError **error);

/* Replaces `path` atomically and durably. On failure the earlier file is untouched. */
gboolean tb_file_replace (const char *path, const void *contents, gsize size, TbFileAccess access,
                          GError **error);

/* The same for contents too large to hold, or written by a library that wants a file name: write to
 * the draft's path or stream, then commit. Freeing an uncommitted draft removes it. */
typedef struct _TbDraft TbDraft;

TbDraft *tb_draft_new (const char *path, TbFileAccess access, GError **error);
const char *tb_draft_get_path (TbDraft *draft);
gboolean tb_draft_write (TbDraft *draft, const void *contents, gsize size, GError **error);
gboolean tb_draft_commit (TbDraft *draft, GError **error);
void tb_draft_free (TbDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbDraft, tb_draft_free)

/* The path of `name` ("backups/x.nfc") in the user's Tagbench data or settings folder. Its parent
 * folders are made, private to the user. */
char *tb_file_data_path (const char *name);
char *tb_file_config_path (const char *name);
