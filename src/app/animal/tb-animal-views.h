/* The views of the Animals tab. */
#pragma once

#include "app/animal/tb-animal-view.h"

#define TB_TYPE_READ_VIEW (tb_read_view_get_type ())
G_DECLARE_FINAL_TYPE (TbReadView, tb_read_view, TB, READ_VIEW, TbAnimalView)
void tb_read_view_show (TbReadView *self, const TbFdxb *tag);

#define TB_TYPE_ENROL_VIEW (tb_enrol_view_get_type ())
G_DECLARE_FINAL_TYPE (TbEnrolView, tb_enrol_view, TB, ENROL_VIEW, TbAnimalView)

#define TB_TYPE_PROGRAM_VIEW (tb_program_view_get_type ())
G_DECLARE_FINAL_TYPE (TbProgramView, tb_program_view, TB, PROGRAM_VIEW, TbAnimalView)

#define TB_TYPE_CHECK_VIEW (tb_check_view_get_type ())
G_DECLARE_FINAL_TYPE (TbCheckView, tb_check_view, TB, CHECK_VIEW, TbAnimalView)

#define TB_TYPE_BLOCKS_VIEW (tb_blocks_view_get_type ())
G_DECLARE_FINAL_TYPE (TbBlocksView, tb_blocks_view, TB, BLOCKS_VIEW, TbAnimalView)

#define TB_TYPE_REGISTER_VIEW (tb_register_view_get_type ())
G_DECLARE_FINAL_TYPE (TbRegisterView, tb_register_view, TB, REGISTER_VIEW, TbAnimalView)
void tb_register_view_show (TbRegisterView *self, TbAnimalId id);
/* Previews a table to import, or a register to merge. */
void tb_register_view_take_in (TbRegisterView *self, const char *path);
gboolean tb_register_view_has_edits (TbRegisterView *self);
/* NULL while the search is empty. */
char *tb_register_view_dup_search (TbRegisterView *self);
/* Installs its actions that import, export, merge and back up. */
void tb_register_files_install (TbRegisterViewClass *class);

/* The Register view's pane for one animal. */
#define TB_TYPE_ANIMAL_EDITOR (tb_animal_editor_get_type ())
G_DECLARE_FINAL_TYPE (TbAnimalEditor, tb_animal_editor, TB, ANIMAL_EDITOR, TbAnimalView)
/* Saves any edits first. TB_ANIMAL_NONE hides it. */
void tb_animal_editor_open (TbAnimalEditor *self, TbAnimalId id);
TbAnimalId tb_animal_editor_get_id (TbAnimalEditor *self);
gboolean tb_animal_editor_has_edits (TbAnimalEditor *self);
/* Brings back the animal that it deleted last, if any. */
void tb_animal_editor_undo_delete (TbAnimalEditor *self);

/* The Register view's preview of an import or a merge. */
#define TB_TYPE_INTAKE_VIEW (tb_intake_view_get_type ())
G_DECLARE_FINAL_TYPE (TbIntakeView, tb_intake_view, TB, INTAKE_VIEW, TbAnimalView)
void tb_intake_view_open (TbIntakeView *self, const char *path);
