/* The window's command-line options. */
#pragma once

#include "app/tb-window.h"

/* A string is NULL where its option was not given. */
typedef struct {
  TbTarget target;
  char *tab, *card;
} TbOptions;

void tb_options_declare (GApplication *application);
gboolean tb_options_read (TbOptions *self, GVariantDict *given, GError **error);
void tb_options_apply (const TbOptions *self, TbWindow *window);
void tb_options_clear (TbOptions *self);
