/* Each tab's single steps, in the order in which the vendor's document uses them. */
#include "app/hf/tb-steps.h"
#include "core/tb-i18n.h"

/* clang-format off */
#define STEP(name) { .command = (name) }
#define STEP_WITH(name, text, id, setting) { (name), (text), (id), (setting) }
#define RESET_STEP STEP ("antennas-off")
#define TYPE_A_GROUP { N_ ("Find the Card"), { STEP ("a-request"), STEP ("a-anticollision"), \
  STEP ("a-select"), STEP ("a-find"), STEP ("a-halt"), RESET_STEP } }

const TbStepGroup tb_steps_classic[] = {
  TYPE_A_GROUP,
  { N_ ("Blocks"), { STEP ("m1-authenticate"), STEP ("m1-read"), STEP ("m1-write"),
                     STEP_WITH ("m1-compound", N_ ("Authenticate and Read"), "operation", "read"),
                     STEP_WITH ("m1-compound", N_ ("Authenticate and Write"), "operation", "write") } },
  { N_ ("Wallet"), { STEP ("m1-wallet-init"), STEP ("m1-wallet-balance"),
                     STEP_WITH ("m1-wallet-change", N_ ("Add"), "operation", "add"),
                     STEP_WITH ("m1-wallet-change", N_ ("Subtract"), "operation", "subtract") } },
  { 0 },
};

const TbStepGroup tb_steps_ntag[] = {
  TYPE_A_GROUP,
  { N_ ("Pages"), { STEP ("ntag-read"), STEP ("ntag-write"), STEP ("ntag-version"), STEP ("ntag-signature") } },
  { N_ ("Password"), { STEP ("ntag-authenticate"), STEP ("ntag-set-password") } },
  { N_ ("Counter"), { STEP ("ntag-counter") } },
  { 0 },
};

const TbStepGroup tb_steps_cpu[] = {
  TYPE_A_GROUP,
  { N_ ("CPU Card"), { STEP ("cpu-activate"), STEP ("cpu-apdu"), STEP ("cpu-authenticate"), STEP ("cpu-deactivate") } },
  { 0 },
};

const TbStepGroup tb_steps_icode[] = {
  { N_ ("Find the Card"), { STEP ("icode-inventory"), STEP ("icode-select"), STEP ("icode-info"),
                            STEP ("icode-quiet"), STEP ("icode-reset"), RESET_STEP } },
  { N_ ("Blocks"), { STEP ("icode-read"), STEP_WITH ("icode-write", NULL, "count", "1"),
                     STEP ("icode-security"), STEP ("icode-lock") } },
  { N_ ("AFI and DSFID"), { STEP ("icode-write-afi"), STEP ("icode-lock-afi"),
                            STEP ("icode-write-dsfid"), STEP ("icode-lock-dsfid") } },
  { 0 },
};

const TbStepGroup tb_steps_sri[] = {
  { N_ ("Find the Card"), { STEP ("sri-initiate"), STEP ("sri-slot-0"), STEP ("sri-slot"), STEP ("sri-select"),
                            STEP ("sri-uid"), STEP ("sri-reset"), STEP ("sri-completion"), RESET_STEP } },
  { N_ ("Blocks"), { STEP ("sri-read"), STEP ("sri-write") } },
  { 0 },
};

const TbStepGroup tb_steps_type_b[] = {
  { N_ ("ISO 14443B"), { STEP ("b-request"), STEP ("b-anticollision"), STEP ("b-select"), STEP ("b-uid"),
                         STEP ("b-find"), STEP ("b-halt"), STEP ("b-deselect") } },
  { 0 },
};
/* clang-format on */
