/* What the user has to open cards with: MIFARE Classic keys, and an NTAG password. */
#pragma once

#include "card/tb-classic.h"
#include "core/tb-error.h"

#define TB_KEYS_MAX 4096
#define TB_PASSWORD_SIZE 4

/* Also a set: who may do something. */
typedef enum {
  TB_KEY_NONE = 0,
  TB_KEY_A = 1 << 0,
  TB_KEY_B = 1 << 1,
  TB_KEY_EITHER = TB_KEY_A | TB_KEY_B,
} TbKeyKind;

typedef struct {
  TbKeyKind kind; /* what it is tried as */
  guint8 bytes[TB_CLASSIC_KEY_SIZE];
} TbKey;

extern const TbKey tb_key_factory;

/* "FFFFFFFFFFFF", "A:FF FF FF FF FF FF", "b:a0a1a2a3a4a5". */
gboolean tb_key_parse (const char *text, TbKey *key, GError **error);
char *tb_key_to_string (const TbKey *key);

typedef struct {
  GArray *list; /* of TbKey, in the order in which they are tried; if empty, the factory key is */
  gboolean has_password;
  guint8 password[TB_PASSWORD_SIZE];
} TbKeys;

TbKeys *tb_keys_new (void);
/* NULL gives an empty one. */
TbKeys *tb_keys_copy (const TbKeys *keys);
void tb_keys_free (TbKeys *keys);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbKeys, tb_keys_free)

/* A key that is listed already keeps its place, and gains the kind. */
void tb_keys_add (TbKeys *keys, const TbKey *key);
/* A key a line, with comments after # or //, perhaps under a title. On failure, which names the
 * line, none is added. */
gboolean tb_keys_add_text (TbKeys *keys, const char *text, GError **error);
/* The list, as tb_keys_add_text() reads it. */
char *tb_keys_to_text (const TbKeys *keys);
/* Eight hex digits. */
gboolean tb_keys_set_password (TbKeys *keys, const char *text, GError **error);
