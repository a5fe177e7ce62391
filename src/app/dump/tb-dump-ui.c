#include "app/dump/tb-dump-ui.h"

#include "store/dump/tb-dump.h"

const TbFileKind *
tb_dump_file_kinds (void)
{
  static TbFileKind kinds[TB_DUMP_N_FORMATS + 1];

  for (TbDumpFormat format = 0; format < TB_DUMP_N_FORMATS; format++)
    if (kinds[format].label == NULL)
      kinds[format] =
          (TbFileKind){ tb_dump_format_info (format)->label,
                        g_strjoinv (" ", (char **) tb_dump_format_info (format)->extensions) };
  return kinds;
}
