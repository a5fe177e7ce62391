/* _(), N_(), C_() and ngettext(), and their set-up. */
#pragma once

#include <glib/gi18n-lib.h>

/* Takes the user's locale, and finds the translations: beside a program that runs from its build
 * folder, else where they are installed. */
void tb_i18n_init (void);
