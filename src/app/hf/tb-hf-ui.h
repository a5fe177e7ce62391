/* What the widgets of the 13.56 MHz tabs share. */
#pragma once

#include "app/tb-page.h"
#include "app/widgets/tb-controls.h"
#include "app/widgets/tb-hex-entry.h"
#include "app/widgets/tb-template.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#define TB_HF_UI(name) "/org/tagbench/Tagbench/hf/" name ".ui"

/* For a class_init. */
#define tb_use_template(class, name)                                                               \
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (class), TB_HF_UI (name))

/* For TbPageClass.protocols. */
extern const TbProtocol *const tb_hf_readers[];
