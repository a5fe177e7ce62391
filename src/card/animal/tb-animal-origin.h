/* What the code and the flags of an animal tag mean, in words. */
#pragma once

#include "card/tb-fdxb.h"

/* These two read the iso-codes package's list the first time that either is called. */
gboolean tb_animal_is_country (guint code);
/* The country's name in the user's language; or that it is a maker's, shared or a test code. */
char *tb_animal_origin (guint code);

typedef struct {
  const char *label; /* translated */
  char value[48];
} TbTagFact;

#define TB_TAG_FACTS_MAX 11

/* As much as the tag's `detail` allows. Returns how many there are. */
guint tb_animal_tag_facts (const TbFdxb *tag, TbTagFact facts[TB_TAG_FACTS_MAX]);
guint tb_animal_tag_retags (const TbFdxb *tag);
