/* How something turned out. Each tone has a colour and an icon, so colour never stands alone.
 *
 * Style classes that any widget may use, beside libadwaita's:
 *   tone-good, tone-known, tone-warning, tone-error   a tinted background and matching text
 *   pane-bar    a row of buttons above a view, with the usual padding
 *   compact     shorter buttons and entries, in this widget and all within it
 *   chip        a small rounded label */
#pragma once

#include <adwaita.h>

typedef enum {
  TB_TONE_PLAIN,
  TB_TONE_GOOD,
  TB_TONE_KNOWN, /* seen before; information */
  TB_TONE_WARNING,
  TB_TONE_ERROR,
} TbTone;

const char *tb_tone_icon_name (TbTone tone);
/* Gives `widget` this tone's style class, in place of any other's. */
void tb_tone_apply (TbTone tone, GtkWidget *widget);

/* Adds or removes a style class. */
void tb_widget_set_class (GtkWidget *widget, const char *name, gboolean on);
/* Sets the accessible name of a control that shows no words. */
void tb_widget_set_label (GtkWidget *widget, const char *label);
