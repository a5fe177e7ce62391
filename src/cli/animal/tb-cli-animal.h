/* The commands for animal tags and the register. Each is a TbCliCommand's `run`. */
#pragma once

#include "cli/tb-cli-output.h"
#include "store/animal/tb-animal-table.h"
#include "store/animal/tb-register.h"

typedef gboolean TbCliAnimalFunc (TbCli *cli, const char *const *arguments, GError **error);

TbCliAnimalFunc tb_cli_animal_explain, tb_cli_animal_read, tb_cli_animal_read_blocks,
    tb_cli_animal_write_blocks;
TbCliAnimalFunc tb_cli_animal_write, tb_cli_animal_enrol, tb_cli_animal_program,
    tb_cli_animal_check;
TbCliAnimalFunc tb_cli_register_import, tb_cli_register_merge, tb_cli_register_export,
    tb_cli_register_backup, tb_cli_register_list, tb_cli_register_show, tb_cli_register_edit,
    tb_cli_register_delete, tb_cli_register_retag, tb_cli_register_sessions, tb_cli_register_doubts;

/* --register, or the window's. With a simulated or replayed reader, never the window's. */
TbRegister *tb_cli_animal_open_register (TbCli *cli, TbRegisterMode mode, GError **error);
/* --encoding, --sheet and --dates. */
gboolean tb_cli_animal_table_options (TbCli *cli, TbAnimalTableOptions *options, GError **error);
/* The value of --visual-id, --name and so on, or NULL. */
const char *tb_cli_animal_field (TbCli *cli, TbAnimalField field);
/* A new object with all that is recorded of the animal, but its sightings. */
JsonObject *tb_cli_animal_object (const TbAnimal *animal);
