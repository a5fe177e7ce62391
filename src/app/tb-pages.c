#include "app/tb-pages.h"

/* A tab is one line here, naming its type function, in the order in which they stand. */
/* clang-format off */
#define EACH_TAB(TAB) \
  TAB (tb_start_page_get_type) \
  TAB (tb_scan_page_get_type) \
  /* 13.56 MHz cards */ \
  TAB (tb_m1_page_get_type) \
  TAB (tb_ntag_page_get_type) \
  TAB (tb_cpu_page_get_type) \
  TAB (tb_icode_page_get_type) \
  TAB (tb_sri_page_get_type) \
  \
  /* UHF tags */ \
  TAB (tb_uhf_page_get_type) \
  \
  /* 125 and 134 kHz tags */ \
  TAB (tb_badge_page_get_type) \
  TAB (tb_animal_page_get_type) \
  \
  /* Many cards */ \
  TAB (tb_lot_page_get_type) \
  \
  /* The reader's parameters */ \
  TAB (tb_parameters_page_get_type) \
  \
  /* Any command */ \
  TAB (tb_commands_page_get_type) \
  \
  /* The end */
/* clang-format on */

#define DECLARE(get_type) GType get_type (void);
#define LIST(get_type) get_type,

EACH_TAB (DECLARE)

TbPageClass *const *
tb_pages_list (void)
{
  static GType (*const types[]) (void) = { EACH_TAB (LIST) };
  static TbPageClass *classes[G_N_ELEMENTS (types) + 1];

  for (guint i = 0; i < G_N_ELEMENTS (types); i++)
    if (classes[i] == NULL)
      classes[i] = g_type_class_ref (types[i]());
  return classes;
}
