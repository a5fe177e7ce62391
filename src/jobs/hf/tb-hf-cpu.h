/* CPU cards. Whoever activates one must deactivate it; tb_cpu_run() does both. */
#pragma once

#include "card/hf/tb-apdu.h"
#include "session/tb-job.h"

/* Returns the ATS. A card that was left active (error 3F) is deactivated first, and failing that
 * the antennas are switched off. */
GBytes *tb_cpu_activate (TbJob *job, GError **error);
/* Works even after the job was cancelled. A card that is not active (error 40) is no failure. */
gboolean tb_cpu_deactivate (TbJob *job, GError **error);

typedef struct {
  GBytes *command;
  GBytes *data; /* without the status word */
  guint16 sw;
} TbApduAnswer;

void tb_apdu_answer_free (TbApduAnswer *answer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbApduAnswer, tb_apdu_answer_free)

/* Sends `apdu` once, and follows 61xx and 6Cxx up. Any status word is an answer. One that erases or
 * blocks the card is confirmed first. Where the card is not active (error 40), it is activated,
 * with a note. */
TbApduAnswer *tb_cpu_transmit (TbJob *job, GBytes *apdu, GError **error);

typedef struct {
  guint8 id;
  guint8 bytes[16];
  gsize size; /* 8 or 16 */
} TbCpuKey;

gboolean tb_cpu_key_parse (const char *text, guint8 id, TbCpuKey *key, GError **error);
/* External authentication, tried once. A wrong key is TB_ERROR_AUTH, whose message gives the tries
 * left; so does `tries_left` (nullable), or -1. */
gboolean tb_cpu_authenticate (TbJob *job, const TbCpuKey *key, int *tries_left, GError **error);

/* Activates, authenticates with `key` (nullable), sends each of `apdus` (GBytes), and deactivates
 * whatever happens. Adds each TbApduAnswer to `answers`, also before a failure. */
gboolean tb_cpu_run (TbJob *job, const TbCpuKey *key, GPtrArray *apdus, GPtrArray *answers,
                     GError **error);
