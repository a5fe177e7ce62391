/* Single exchanges with an animal tag, on either reader. */
#pragma once

#include "card/animal/tb-animal-id.h"
#include "session/tb-job.h"

#define TB_CHIP_UNKNOWN (-1)

/* The rw134's ways of giving an ID. The other reader has only one. */
typedef enum {
  TB_READ_TELEGRAM,
  TB_READ_DATA,
  TB_READ_DECIMAL,
} TbReadMode;

gboolean tb_read_mode_parse (const char *text, TbReadMode *mode, GError **error);

/* Fails unless the reader is one for animal tags. */
gboolean tb_animal_require_reader (TbJob *job, GError **error);
gboolean tb_animal_has_blocks (TbJob *job);

/* Asks once, or takes what a reader pushes meanwhile. No tag is TB_ERROR_NO_CARD, and a bad CRC
 * TB_ERROR_VERIFY. */
gboolean tb_animal_ask (TbJob *job, TbReadMode mode, TbSendFlags flags, TbFdxb *tag,
                        GError **error);
/* The same, with a second and third try. */
gboolean tb_animal_read (TbJob *job, TbReadMode mode, TbFdxb *tag, GError **error);
/* Whether a failure says only that nothing sound was heard this time. */
gboolean tb_animal_is_miss (const GError *error);
gboolean tb_animal_is_silence (const GError *error);

typedef struct {
  gboolean has_password;
  guint8 password[4];
  gboolean suffix; /* this reader wants a block read to end with 01; found by trying */
} TbTagAccess;

/* `password` is hex, or NULL or empty for none. */
gboolean tb_tag_access_init (TbTagAccess *access, const char *password, GError **error);

/* A refusal is TB_ERROR_REFUSED, or TB_ERROR_AUTH where a password was sent. */
gboolean tb_animal_get_block (TbJob *job, TbTagAccess *access, guint block, guint8 data[4],
                              GError **error);
gboolean tb_animal_put_block (TbJob *job, const TbTagAccess *access, guint block,
                              const guint8 data[4], GError **error);
gboolean tb_animal_put_id (TbJob *job, const TbTagAccess *access, TbAnimalId id, GError **error);
/* The chip's UID, or TB_CHIP_UNKNOWN. Fails only when the link is lost, or on cancelling. */
gboolean tb_animal_get_chip (TbJob *job, TbTagAccess *access, gint64 *chip, GError **error);
gboolean tb_animal_chips_differ (gint64 a, gint64 b);
gboolean tb_animal_fail_changed (GError **error);

/* What tells one tag from another. */
typedef struct {
  gboolean heard; /* it gave a sound ID */
  TbFdxb tag;
  gint64 chip;
} TbTagLook;

gboolean tb_animal_look (TbJob *job, TbTagAccess *access, TbTagLook *look, GError **error);
gboolean tb_tag_look_is_empty (const TbTagLook *look);
gboolean tb_tag_look_holds (const TbTagLook *look, TbAnimalId id);
/* Whether nothing in `now` shows that the tag, or its number, is no longer that of `before`. */
gboolean tb_tag_look_agrees (const TbTagLook *before, const TbTagLook *now);
