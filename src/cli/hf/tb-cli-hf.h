/* The commands for 13.56 MHz cards. */
#pragma once

#include "cli/hf/tb-cli-keys.h"
#include "cli/tb-cli-output.h"
#include "jobs/hf/tb-hf.h"

/* An object with the card's `type` and `uid`. */
JsonObject *tb_cli_hf_card_object (const TbCardImage *card);
/* Hex that may have been typed as several arguments. */
gboolean tb_cli_hf_bytes (const char *const *arguments, guint8 *bytes, gsize size, const char *what,
                          GError **error);
gboolean tb_cli_hf_block_number (const char *text, guint *number, GError **error);

typedef gboolean TbCliHfRun (TbCli *cli, const char *const *arguments, GError **error);

TbCliHfRun tb_cli_hf_read, tb_cli_hf_write;
TbCliHfRun tb_cli_hf_wallet, tb_cli_hf_trailer, tb_cli_hf_explain_access, tb_cli_hf_explain_atqa,
    tb_cli_hf_explain_sak;
TbCliHfRun tb_cli_hf_apdu, tb_cli_hf_cpu_info, tb_cli_hf_cpu_authenticate, tb_cli_hf_explain_ats,
    tb_cli_hf_explain_sw, tb_cli_hf_explain_tlv;
TbCliHfRun tb_cli_hf_ntag_info, tb_cli_hf_ntag_authenticate, tb_cli_hf_ntag_set_password,
    tb_cli_hf_ntag_remove_password;
TbCliHfRun tb_cli_hf_icode_info, tb_cli_hf_icode_write, tb_cli_hf_lock, tb_cli_hf_sri_list,
    tb_cli_hf_resident_id;

/* Prints `words`, which it takes, as the key `explanation`, beside the bytes as `key`. */
gboolean tb_cli_hf_print_words (TbCli *cli, const char *key, const guint8 *bytes, gsize size,
                                char *words);
