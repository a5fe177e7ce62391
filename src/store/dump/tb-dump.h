/* Dump files. They are recognised by content, and saved in the format that the extension names. */
#pragma once

#include "card/tb-card-image.h"
#include "store/tb-file.h"

#define TB_DUMP_LIMIT TB_MIB
/* Tagbench's own format, which holds every card whole. */
#define TB_DUMP_EXTENSION "tbdump"

typedef enum {
  TB_DUMP_NATIVE,
  TB_DUMP_FLIPPER,
  TB_DUMP_PM3_JSON,
  TB_DUMP_PM3_BIN,
  TB_DUMP_PM3_EML,
  TB_DUMP_MCT,
  TB_DUMP_RAW,
  TB_DUMP_N_FORMATS,
} TbDumpFormat;

typedef struct {
  const char *id;
  const char *label;         /* for gettext */
  const char *extensions[4]; /* the usual one first; NULL ends the list */
  gboolean marks_unknown;    /* so a Classic key of zeros in it really is zeros */
} TbDumpFormatInfo;

const TbDumpFormatInfo *tb_dump_format_info (TbDumpFormat format);
gboolean tb_dump_format_for_path (const char *path, TbDumpFormat *format, GError **error);

/* What reading a file found out, beside the card. */
typedef struct {
  TbDumpFormat format;
  guint absent_blocks; /* that the file should list and does not; they are unknown */
} TbDumpSource;

/* `source` is nullable. An error names the file, and the line or offset. */
TbCardImage *tb_dump_load (const char *path, TbDumpSource *source, GError **error);
/* `name` (nullable) is the file's name, where Proxmark3 keeps the UID of some cards. */
TbCardImage *tb_dump_parse (GBytes *contents, const char *name, TbDumpSource *source,
                            GError **error);
/* What a user should know about a file that has loaded, as a sentence; or NULL. */
char *tb_dump_source_warning (const TbDumpSource *source);

/* A card in one format, and what it lost on the way. */
typedef struct {
  GBytes *contents;
  char *loss;   /* nullable: sentences on what the file would misstate, which need confirming */
  char *remark; /* nullable: sentences on what it merely leaves out */
} TbDumpExport;

/* For the format that `path` names. TB_ERROR_UNSUPPORTED where that cannot hold the card. */
TbDumpExport *tb_dump_export (const TbCardImage *image, const char *path, GError **error);
gboolean tb_dump_export_write (const TbDumpExport *export, const char *path, GError **error);
void tb_dump_export_free (TbDumpExport *export);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbDumpExport, tb_dump_export_free)

/* Both steps; where there would be a loss, TB_ERROR_UNCONFIRMED, and nothing is written. */
gboolean tb_dump_save (const TbCardImage *image, const char *path, GError **error);

/* A file name for the card: "mfc1k-B25F20CF.tbdump". */
char *tb_dump_suggest_name (const TbCardImage *image, TbDumpFormat format);

/* One word for each type, also for those that JSON output calls "other". */
const char *tb_dump_type_word (TbCardType type);
/* TB_CARD_OTHER for a word that is none of those. */
TbCardType tb_dump_type_for_word (const char *word);
