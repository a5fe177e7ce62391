#include "log/tb-test-rows.h"

#include "core/tb-bytes.h"
#include "core/tb-checksum.h"
#include "support/tb-test.h"

static gint64
next_time (TbFrameLog *log)
{
  return TB_FIRST_ROW_TIME + (gint64) tb_frame_log_get_stats (log).end * 5000;
}

void
tb_rows_add (TbFrameLog *log, const char *const *lines)
{
  TbPairing pairing = { 0 };
  TbMessage message;

  for (; *lines != NULL; lines++) {
    g_autoptr (GBytes) bytes = tb_test_hex (*lines + strlen ("TX"));
    TbRow row = { .time = next_time (log),
                  .protocol = &tb_protocol_ls68,
                  .direction = g_str_has_prefix (*lines, "TX") ? TB_TX : TB_RX };
    gsize size = 0;

    row.bytes = g_bytes_get_data (bytes, &row.size);

    TbMatch match = tb_protocol_match (row.protocol, row.bytes, row.size, &size);

    row.kind = match == TB_MATCH_FRAME ? TB_KIND_FRAME
               : match == TB_MATCH_BAD ? TB_KIND_BAD
                                       : TB_KIND_JUNK;
    tb_pairing_next (&pairing, &row, &message);
    tb_frame_log_append (log, &row);
  }
}

void
tb_rows_make_record (guint8 record[TB_RECORD_SIZE], guint serial)
{
  static const guint8 first[TB_RECORD_SIZE] = { 0x00, 0x00, 0xE2, 0x80, 0x11, 0x60,
                                                0x60, 0x00, 0x02, 0x05, 0x00, 0x00,
                                                0x00, 0x00, 0x01, 0x00, 0xFF };

  memcpy (record, first, sizeof first);
  tb_put_be (record + 10, 4, serial);
  record[15] = tb_checksum_negated_sum (record, 15);
}

void
tb_rows_add_records (TbFrameLog *log, guint count)
{
  guint8 record[TB_RECORD_SIZE];

  for (guint i = 0; i < count; i++) {
    tb_rows_make_record (record, i);
    tb_frame_log_append (log, &(TbRow){ .time = next_time (log),
                                        .protocol = &tb_protocol_uhf,
                                        .direction = TB_RX,
                                        .role = TB_ROLE_REPORT,
                                        .size = sizeof record,
                                        .bytes = record });
  }
}
