/* What the whole-card dialogs and the lot test share. */
#pragma once

#include "app/tb-page.h"
#include "app/widgets/tb-controls.h"
#include "app/widgets/tb-dialogs.h"
#include "app/widgets/tb-template.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#define tb_dump_use_template(class, name)                                                          \
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (class),                           \
                                               "/org/tagbench/Tagbench/dump/" name ".ui")

/* The dump formats, for a file chooser. */
const TbFileKind *tb_dump_file_kinds (void);
