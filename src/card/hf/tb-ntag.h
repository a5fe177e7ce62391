/* NTAG and Ultralight: where things lie, what is locked, and what the password guards. */
#pragma once

#include "card/tb-card-image.h"

#define TB_NTAG_PAGE_SIZE 4
#define TB_NTAG_LOCK_PAGE 2
#define TB_NTAG_CC_PAGE 3
#define TB_NTAG_FIRST_USER_PAGE 4
#define TB_NTAG_UNGUARDED 0xFF /* as AUTH0 */

/* Bits of ACCESS, the first byte of CFG1. */
#define TB_NTAG_PROT 0x80
#define TB_NTAG_CFGLCK 0x40
#define TB_NTAG_COUNTER_ON 0x10
#define TB_NTAG_COUNTER_GUARDED 0x08
#define TB_NTAG_AUTHLIM 0x07

/* Page numbers; 0 where the chip has no such page. */
typedef struct {
  guint user_end; /* one past the last user page */
  guint dynamic_lock, pages_per_lock_bit;
  guint counter;                    /* NTAG203, Ultralight C */
  guint cfg0, cfg1, password, pack; /* NTAG21x, Ultralight EV1 */
  guint des_config, des_key;        /* Ultralight C: two pages, and four */
} TbNtagLayout;

TbNtagLayout tb_ntag_layout (const TbCardImage *image);

/* The type and size that a GET_VERSION answer names; FALSE for an unknown chip. */
gboolean tb_ntag_identify (const guint8 version[8], TbCardType *type, guint *n_pages);
/* What the image's chip answers to GET_VERSION; FALSE where it does not know the command. */
gboolean tb_ntag_usual_version (const TbCardImage *image, guint8 version[8]);
char *tb_ntag_version_explain (const guint8 version[8]);

/* Whether lock bits or CFGLCK bar writing `page` for good. */
gboolean tb_ntag_is_locked (const TbCardImage *image, guint page);
/* The lock bits of `page` (page 2, or the dynamic lock page) that can no longer be set. */
void tb_ntag_frozen_bits (const TbCardImage *image, guint page, guint8 frozen[4]);

typedef struct {
  gboolean known;   /* the configuration was read, or the chip has none */
  guint first_page; /* the first that needs the password; the number of pages where none does */
  gboolean reads;   /* reading needs it too */
  guint limit;      /* wrong passwords allowed before it is barred for good; 0 for any number */
  gboolean frozen;  /* CFGLCK */
} TbNtagGuard;

TbNtagGuard tb_ntag_guard (const TbCardImage *image);
/* Which pages are really protected, in a sentence or three. */
char *tb_ntag_guard_explain (const TbCardImage *image);
