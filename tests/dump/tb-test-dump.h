/* What the tests of whole-card jobs share. */
#pragma once

#include "support/tb-test-cli.h"
#include "support/tb-test-matrix.h"

#define LS68 (&tb_protocol_ls68)
#define OTHER_SERIAL 7

/* The memory of a simulated card with OTHER_SERIAL; and the path of a dump of it. */
TbCardImage *tb_test_model_image (const char *model);
char *tb_test_model_file (const char *model, const char *name);
guint tb_test_count_backups (void);

/* User memory and Classic trailers; with `all`, whatever else the maker did not fix. */
void tb_assert_holds (const TbCardImage *card, const TbCardImage *image, gboolean all);
void tb_assert_status (const TbCliRun *run, int status);
