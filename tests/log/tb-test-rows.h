/* Rows for a frame log, with no reader. */
#pragma once

#include "session/tb-frame-log.h"

#define TB_RECORD_SIZE 17
/* 2024-01-02 03:04:05 UTC */
#define TB_FIRST_ROW_TIME ((gint64) 1704164645 * G_USEC_PER_SEC)

/* Appends an LS68's lines, such as "TX 55 55 …" or "RX 55 55 …", paired as on a live link. The rows
 * of a log are 5 ms apart. NULL ends the list. */
void tb_rows_add (TbFrameLog *log, const char *const *lines);
#define TB_ROWS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* The UHF reader's report of the tag whose EPC ends in `serial`. */
void tb_rows_make_record (guint8 record[TB_RECORD_SIZE], guint serial);
/* Appends those of tags 0 to `count` - 1. */
void tb_rows_add_records (TbFrameLog *log, guint count);

#define TB_ASK_SERIAL "TX 55 55 00 00 00 03 0A 01 08"
#define TB_SERIAL "RX 55 55 00 00 00 06 00 D1 37 3F 55 8A"
#define TB_READ_BLOCK "TX 55 55 00 00 00 06 03 02 00 02 01 04"
#define TB_NO_CARD "RX 55 55 00 00 00 02 01 03"
