/* Every way in which Tagbench fails. A message names the cause, and what to do about it. */
#pragma once

#include <gio/gio.h>

#define TB_ERROR (tb_error_quark ())

typedef enum {
  /* Exit 1: the reader or card refused, or a check failed. */
  TB_ERROR_NO_CARD,
  TB_ERROR_REFUSED,
  TB_ERROR_AUTH,       /* a key or password was refused, or one is needed */
  TB_ERROR_MANY_CARDS, /* more than one card answers */
  TB_ERROR_CARD_CHANGED,
  TB_ERROR_VERIFY, /* what was read is not what it should be */
  TB_ERROR_PARTIAL,
  TB_ERROR_STORAGE, /* a file could not be written */

  /* Exit 2: bad or unconfirmed input; nothing was changed. */
  TB_ERROR_INVALID,
  TB_ERROR_UNCONFIRMED,
  TB_ERROR_UNSUPPORTED,
  TB_ERROR_TOO_LARGE,
  TB_ERROR_NEWER_FORMAT,

  /* Exit 3: the link failed. */
  TB_ERROR_PORT_MISSING,
  TB_ERROR_PORT_BUSY,
  TB_ERROR_PORT_FORBIDDEN,
  TB_ERROR_LINK, /* unplugged, or closed by the other end */
  TB_ERROR_TIMEOUT,
  TB_ERROR_CHECKSUM,

  /* Exit 4: a change was sent, and whether it took effect is not known. */
  TB_ERROR_UNKNOWN_OUTCOME,
} TbError;

GQuark tb_error_quark (void);

/* Sets `error` and returns FALSE, so that a failure is one statement. */
gboolean tb_fail (GError **error, TbError code, const char *format, ...) G_GNUC_PRINTF (3, 4);

gboolean tb_error_is (const GError *error, TbError code);
gboolean tb_error_is_cancelled (const GError *error);

/* The command line's exit code for `error`; 0 for NULL. */
int tb_error_exit_code (const GError *error);
