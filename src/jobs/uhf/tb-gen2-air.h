/* One Gen2 operation as each reader spells it, with no check of which tag answers. Only the jobs in
 * this folder use these. */
#pragma once

#include "jobs/uhf/tb-gen2-tag.h"

/* All but the first set the error. */
typedef enum {
  TB_AIR_DONE,
  TB_AIR_REFUSED, /* by the tag, or there is none: the UHF reader does not say which */
  TB_AIR_BARRED,  /* by a lock; only the LS68 says so */
  TB_AIR_UNSURE,  /* a change was sent, and no clear answer came */
  TB_AIR_FAILED,  /* nothing was learnt about the tag, and nothing was changed */
} TbAir;

typedef struct {
  TbBank bank;
  guint start, count;
} TbWords;

gboolean tb_air_is_ls68 (TbJob *job);
gboolean tb_air_is_refusal (TbAir result);
/* The most words in one read or write; and the first word that cannot be addressed. */
guint tb_air_max_words (const TbProtocol *protocol);
guint tb_air_address_limit (const TbProtocol *protocol);

/* The password is used only once a lock has barred the read. */
TbAir tb_air_read (TbJob *job, TbWords words, guint32 password, guint8 *data, GError **error);
TbAir tb_air_write (TbJob *job, TbWords words, guint32 password, const guint8 *data,
                    GError **error);
/* On the UHF reader, `plan` is one reversible choice for one area, or for all five. */
TbAir tb_air_lock (TbJob *job, const TbLockPlan *plan, guint32 password, GError **error);
TbAir tb_air_kill (TbJob *job, guint32 kill_password, GError **error);
TbAir tb_air_initialise (TbJob *job, GError **error);

/* The UHF reader's tag mode, as stored. */
gboolean tb_air_is_multi_tag (TbJob *job, gboolean *multi_tag, GError **error);
/* Runs a multi-tag round, and gives `func` (nullable) each record that follows the count. */
gboolean tb_air_fetch (TbJob *job, TbSightingFunc func, gpointer user_data, GError **error);

/* A shorter tb_gen2_find_alone(), for jobs that only read. */
gboolean tb_gen2_find_for_reading (TbJob *job, TbGen2Tag *tag, GError **error);
/* One look, to see that `tag` is still the one that answers. */
gboolean tb_gen2_check_same (TbJob *job, const TbGen2Tag *tag, GError **error);
/* The same after its EPC was written: it goes by the TID, and updates the EPC. */
gboolean tb_gen2_follow (TbJob *job, TbGen2Tag *tag, GError **error);

/* These take `tag` as found already. The first does not check it afterwards. */
gboolean tb_gen2_read_found (TbJob *job, const TbGen2Tag *tag, TbWords words, guint32 password,
                             guint8 *data, GError **error);
gboolean tb_gen2_write_found_epc (TbJob *job, TbGen2Tag *tag, const TbEpc *epc, guint32 password,
                                  TbEpc *before, GError **error);

/* Fails with TB_ERROR_UNKNOWN_OUTCOME: `what` is a sentence, and `cause` follows it. */
gboolean tb_gen2_fail_unknown (GError **error, const char *what, const GError *cause);
