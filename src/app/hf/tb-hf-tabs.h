/* The tabs for 13.56 MHz cards. */
#pragma once

#include <glib-object.h>

GType tb_m1_page_get_type (void);
GType tb_ntag_page_get_type (void);
GType tb_cpu_page_get_type (void);
GType tb_icode_page_get_type (void);
GType tb_sri_page_get_type (void);
