/* The UHF tab: four views over one reader and one access password. */
#pragma once

#include "app/hf/tb-hf-ui.h"
#include "app/widgets/tb-view.h"
#include "jobs/uhf/tb-gen2-tag.h"

#define TB_UHF_UI "/org/tagbench/Tagbench/uhf/"

#define TB_TYPE_UHF_PAGE (tb_uhf_page_get_type ())
G_DECLARE_FINAL_TYPE (TbUhfPage, tb_uhf_page, TB, UHF_PAGE, TbPage)

/* The first member of a task's data. */
typedef struct {
  TbView *view;
  TbGen2Tag tag;
  guint32 password;
} TbTagWork;

/* Fills in the view and the access password, and runs the task. Takes `work`, which g_free() frees
 * unless the task says otherwise. */
void tb_uhf_page_run (TbView *view, const TbTask *task, TbTagWork *work);
void tb_uhf_page_set_password (TbUhfPage *self, guint32 password);

/* A tag may have been changed, so a memory map that was read before is out of date. */
void tb_uhf_page_outdate_map (TbUhfPage *self);
/* Adds an Undo button to the status bar, for the "view.undo-write" action of `view`. */
void tb_uhf_page_offer_undo (TbUhfPage *self, GtkWidget *view);
