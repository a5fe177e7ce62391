#include "app/widgets/tb-tone.h"

static const struct {
  const char *style, *icon_name;
} tones[] = {
  [TB_TONE_PLAIN] = { "tone-plain", "tb-info-symbolic" },
  [TB_TONE_GOOD] = { "tone-good", "tb-good-symbolic" },
  [TB_TONE_KNOWN] = { "tone-known", "tb-info-symbolic" },
  [TB_TONE_WARNING] = { "tone-warning", "tb-warning-symbolic" },
  [TB_TONE_ERROR] = { "tone-error", "tb-error-symbolic" },
};

const char *
tb_tone_icon_name (TbTone tone)
{
  return tones[tone].icon_name;
}

void
tb_tone_apply (TbTone tone, GtkWidget *widget)
{
  for (guint i = 0; i < G_N_ELEMENTS (tones); i++)
    tb_widget_set_class (widget, tones[i].style, i == tone);
}

void
tb_widget_set_class (GtkWidget *widget, const char *name, gboolean on)
{
  if (on)
    gtk_widget_add_css_class (widget, name);
  else
    gtk_widget_remove_css_class (widget, name);
}

void
tb_widget_set_label (GtkWidget *widget, const char *label)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
}
