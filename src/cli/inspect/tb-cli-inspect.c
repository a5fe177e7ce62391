#include "cli/inspect/tb-cli-inspect.h"

#include "core/tb-i18n.h"

/* clang-format off */
const TbCliCommand tb_cli_inspect_commands[] = {
  { .name = "detect", .summary = N_ ("Finds the reader on --port, with commands that change nothing"),
    .examples = "--port /dev/ttyUSB0 detect\n--port /dev/ttyUSB0 --reader ls68 --baud 57600 detect --sweep",
    .options = TB_CLI_OPTIONS ({ "sweep", NULL, N_ ("Asks each of the 256 addresses") }),
    .run = tb_cli_detect },
  { .name = "decode", .arguments = "FILE", .min_arguments = 1, .max_arguments = 1,
    .summary = N_ ("Explains a capture, hex text or raw bytes, with no reader; - is standard input"),
    .examples = "decode session.pcapng\ndecode --fields terminal.log\ndecode session.pcapng --export session.csv",
    .options = TB_CLI_OPTIONS (
        { "direction", "tx|rx", N_ ("Which way every frame went; the default is to guess") },
        { "binary", NULL, N_ ("The file holds raw bytes, even if they look like text") },
        { "fields", NULL, N_ ("Explains each part of each frame") },
        { "export", "FILE", N_ ("Saves the rows as .pcapng, .txt, .csv or .xlsx, in place of printing them") }),
    .run = tb_cli_decode },
  { .name = "run", .arguments = "FILE [NAME=VALUE…]", .min_arguments = 1, .max_arguments = TB_CLI_ANY,
    .summary = N_ ("Runs a command file or test plan; exit 1 where a step fails"),
    .examples = "run check-ls68.ini --capture check.pcapng\nrun door.ini key1=A0A1A2A3A4A5 --repeat 100 --interval 500",
    .options = TB_CLI_OPTIONS (
        { "repeat", "N", N_ ("How many times to run it; 0 is until Ctrl+C") },
        { "interval", "MS", N_ ("The pause between two runs") },
        { "keep-going", NULL, N_ ("Goes on after a step has failed") }),
    .run = tb_cli_run_file },
  { 0 },
};
/* clang-format on */
