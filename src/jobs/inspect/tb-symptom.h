/* What a port on which no reader was found did instead, and what to try. */
#pragma once

#include "core/tb-error.h"

/* Each tells more than the one before it. */
typedef enum {
  TB_SEEN_SILENCE,
  TB_SEEN_ECHO,
  TB_SEEN_GARBAGE,
  TB_SEEN_TEXT,
} TbSeen;

/* Start from { 0 }. */
typedef struct {
  TbSeen seen;
  guint baud;
  gsize size;
  guint8 sample[32];
} TbSymptom;

/* Considers what arrived at one rate, less the `echoed` requests that were taken out of it. */
void tb_symptom_add (TbSymptom *symptom, guint baud, const guint8 *bytes, gsize size,
                     gboolean echoed);
/* Sets TB_ERROR_TIMEOUT. */
void tb_symptom_to_error (const TbSymptom *symptom, GError **error);
