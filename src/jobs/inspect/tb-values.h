/* Named values in order: a step's fields, and what ${name} stands for in a command file. */
#pragma once

#include "protocol/tb-command.h"

typedef struct _TbValues TbValues;

TbValues *tb_values_new (void);
/* From "name=value name=value…". A value may hold spaces, as hex does. */
TbValues *tb_values_parse (const char *text, GError **error);
void tb_values_free (TbValues *values);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbValues, tb_values_free)

void tb_values_set (TbValues *values, const char *name, const char *text);
/* Sets each of `more`. */
void tb_values_add (TbValues *values, const TbValues *more);
/* All of them, as for tb_message_new_request(). The list lasts until the next change. */
const TbArg *tb_values_list (const TbValues *values);
char *tb_values_format (const TbValues *values);

/* `text` with each ${name} replaced. */
char *tb_values_expand (const TbValues *values, const char *text, GError **error);
