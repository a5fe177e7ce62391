/* At each rate, every family's probe is sent in turn, and whatever arrives is tried against every
 * family. A slow reader's answer thus still counts after the next probe has gone out. */
#include "jobs/inspect/tb-detect.h"

#include "core/tb-i18n.h"
#include "jobs/inspect/tb-symptom.h"
#include "jobs/inspect/tb-unread-link.h"

#define MS G_TIME_SPAN_MILLISECOND
#define GAP_MS 70        /* between probes, beside their time on the wire */
#define EXCHANGE_SIZE 24 /* bytes of a probe and its reply */
#define CONFIRM_MS 350
#define HEARD_MAX 4096
#define REFUSAL_MAX 24 /* a longer "refusal" is another reader's text */
#define OTHER_KIND 0x84

typedef struct {
  guint baud;
  guint linger_ms;        /* after the last probe */
  const TbProtocol *only; /* NULL for every family that has the rate */
} Round;

/* Factory settings take 1.8 s, and all of these 9.2 s. */
static const Round rounds[] = {
  { 57600, 150, &tb_protocol_ls68 },
  { 9600, 1000, NULL },
  { 115200, 700, NULL },
  { 57600, 700, NULL },
  { 38400, 700, NULL },
  { 19200, 700, NULL },
  { 4800, 600, NULL },
  { 2400, 600, NULL },
  { 9600, 300, NULL }, /* once more, for a tag that has only now been put on a pushing reader */
};

typedef struct {
  const TbProtocol *protocol; /* NULL for none */
  guint8 address;
  gboolean answered; /* else it only reported */
  gboolean doubtful; /* the answer is just what a reader that pushes would send */
} Find;

typedef struct {
  TbLink *link;
  const TbConnectOptions *options;
  GCancellable *cancellable;
  TbSymptom symptom;
  Find find;
  GByteArray *unread; /* reports, for the reader to read */

  /* At the present rate: */
  guint baud;
  GPtrArray *probes;
  GByteArray *heard;
  gsize weighed_from; /* where an answer may start in `heard` */
  gsize logged;       /* how much of it */
  TbPairing pairing;

  const TbProtocol *reading_as; /* for a deframer's callback */
} Search;

static const TbMessage *
probe_sent (const Search *search, const TbProtocol *protocol)
{
  for (guint i = 0; i < search->probes->len; i++) {
    const TbMessage *probe = search->probes->pdata[i];

    if (probe->protocol == protocol)
      return probe;
  }
  return NULL;
}

static void
weigh_frame (TbKind kind, const guint8 *bytes, gsize size, gpointer user_data)
{
  Search *search = user_data;
  const TbProtocol *protocol = search->reading_as;
  guint8 asked = tb_connect_address (search->options, protocol);
  TbMessage message;

  if (kind != TB_KIND_FRAME || search->find.answered)
    return;
  tb_message_parse (&message, protocol, TB_RX, bytes, size, probe_sent (search, protocol));
  if ((message.role != TB_ROLE_REPLY && message.role != TB_ROLE_REPORT) ||
      (message.status != 0 && size > REFUSAL_MAX) ||
      (!protocol->addressed && message.status == OTHER_KIND) ||
      (search->options->address > 0 && message.address != 0 && message.address != asked))
    return;
  search->find =
      (Find){ protocol, message.address != 0 ? message.address : asked,
              message.role == TB_ROLE_REPLY,
              message.role == TB_ROLE_REPLY && message.status == 0 && !protocol->addressed };
}

static void
weigh_heard (Search *search)
{
  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++) {
    if (search->options->protocol != NULL && search->options->protocol != *protocol)
      continue;

    g_autoptr (TbDeframer) deframer = tb_deframer_new (*protocol, weigh_frame, search);

    search->reading_as = *protocol;
    tb_deframer_push (deframer, search->heard->data + search->weighed_from,
                      search->heard->len - search->weighed_from);
    tb_deframer_finish (deframer);
  }
}

static void
log_row (Search *search, TbRow *row)
{
  TbMessage message;

  row->time = g_get_real_time ();
  tb_pairing_next (&search->pairing, row, &message);
  if (row->role == TB_ROLE_REPORT && row->kind == TB_KIND_FRAME && search->find.protocol != NULL)
    g_byte_array_append (search->unread, row->bytes, row->size);
  else if (search->options->log != NULL)
    tb_frame_log_append (search->options->log, row);
  if (row->role == TB_ROLE_REPORT && search->find.protocol != NULL && search->pairing.distance > 1)
    search->pairing.distance--;
}

static void
log_piece (TbKind kind, const guint8 *bytes, gsize size, gpointer user_data)
{
  Search *search = user_data;
  TbRow row = {
    .protocol = search->reading_as, .direction = TB_RX, .kind = kind, .size = size, .bytes = bytes
  };

  search->logged += size;
  log_row (search, &row);
}

/* Once the reader is known, the start of a frame is left for it to read. */
static void
log_heard (Search *search, const TbProtocol *asked)
{
  GByteArray *heard = search->heard;

  if (search->logged == heard->len)
    return;
  search->reading_as = search->find.protocol != NULL ? search->find.protocol : asked;

  g_autoptr (TbDeframer) deframer = tb_deframer_new (search->reading_as, log_piece, search);

  tb_deframer_push (deframer, heard->data + search->logged, heard->len - search->logged);
  if (search->find.protocol == NULL)
    tb_deframer_finish (deframer);
  else
    tb_deframer_pause (deframer);
  g_byte_array_append (search->unread, heard->data + search->logged, heard->len - search->logged);
  search->logged = heard->len;
}

/* Listens for `ms`, and a little longer while bytes still flow. */
static gboolean
hear (Search *search, guint ms, gboolean until_answer, GError **error)
{
  gint64 deadline = tb_link_now (search->link) + ms * MS, latest = deadline + 40 * MS;
  guint8 buffer[512];

  while (!(until_answer && search->find.answered) && search->heard->len < HEARD_MAX) {
    gssize size =
        tb_link_read (search->link, buffer, sizeof buffer, deadline, search->cancellable, error);

    if (size <= 0)
      return size == 0;
    g_byte_array_append (search->heard, buffer, size);
    weigh_heard (search);
    deadline = CLAMP (tb_link_now (search->link) + 20 * MS, deadline, latest);
  }
  return TRUE;
}

static gboolean
probe (Search *search, const TbProtocol *protocol, GError **error)
{
  TbMessage *request =
      tb_message_new_request (protocol, tb_connect_address (search->options, protocol),
                              tb_protocol_command (protocol, protocol->probe), NULL, NULL);
  TbRow row = { .protocol = protocol, .size = request->size, .bytes = request->bytes };

  g_ptr_array_add (search->probes, request);
  if (g_cancellable_set_error_if_cancelled (search->cancellable, error) ||
      !tb_link_write (search->link, request->bytes, request->size, error))
    return FALSE;
  log_row (search, &row);
  return hear (search, GAP_MS + EXCHANGE_SIZE * 10 * 1000 / search->baud, TRUE, error);
}

static gboolean
takes_part (const Search *search, const Round *round, const TbProtocol *protocol)
{
  const guint *baud = protocol->bauds;

  if ((round->only != NULL && round->only != protocol) ||
      (search->options->protocol != NULL && search->options->protocol != protocol))
    return FALSE;
  while (*baud != 0 && *baud != round->baud)
    baud++;
  return *baud != 0 || search->options->baud != 0;
}

static void
note_symptom (Search *search)
{
  GByteArray *heard = search->heard;
  gboolean echoed = FALSE;

  for (guint i = 0; i < search->probes->len && heard->len > 0; i++) {
    const TbMessage *sent = search->probes->pdata[i];
    const guint8 *echo = memmem (heard->data, heard->len, sent->bytes, sent->size);

    if (echo != NULL) {
      g_byte_array_remove_range (heard, echo - heard->data, sent->size);
      echoed = TRUE;
    }
  }
  tb_symptom_add (&search->symptom, search->baud, heard->data, heard->len, echoed);
}

/* Leaves no answer to a probe on its way, where it could pass for the reply to a later command. */
static gboolean
settle (Search *search, const Round *round, const TbProtocol *last, GError **error)
{
  if (search->find.protocol == NULL && !hear (search, round->linger_ms, TRUE, error))
    return FALSE;
  if (search->find.protocol == NULL || probe_sent (search, search->find.protocol) == NULL)
    return TRUE;
  if (!search->find.answered)
    return hear (search, 2 * GAP_MS, TRUE, error);
  return search->find.protocol == last || hear (search, GAP_MS, FALSE, error);
}

/* A reader that answered will answer again. Otherwise the card was pushed, and is kept as a report.
 */
static gboolean
ask_again (Search *search, GError **error)
{
  const TbProtocol *protocol = search->find.protocol;
  const TbMessage *request = probe_sent (search, protocol);
  TbRow row = { .protocol = protocol, .size = request->size, .bytes = request->bytes };
  GByteArray *heard = search->heard;
  guint mark = heard->len;

  search->weighed_from = mark;
  search->find.answered = FALSE;
  if (!tb_link_write (search->link, request->bytes, request->size, error) ||
      !hear (search, CONFIRM_MS, TRUE, error))
    return FALSE;

  if (search->find.answered) {
    g_autoptr (GBytes) second = g_bytes_new (heard->data + mark, heard->len - mark);

    g_byte_array_set_size (heard, mark);
    search->pairing = (TbPairing){ *request, search->pairing.distance };
    log_heard (search, protocol);
    g_byte_array_append (heard, g_bytes_get_data (second, NULL), g_bytes_get_size (second));
  }
  log_row (search, &row);
  if (!search->find.answered)
    search->pairing.distance = 0;
  return TRUE;
}

static gboolean
run_round (Search *search, const Round *round, GError **error)
{
  const TbProtocol *last = NULL;
  gboolean sound = TRUE;

  search->baud = round->baud;
  search->logged = search->weighed_from = 0;
  search->find = (Find){ 0 };
  g_byte_array_set_size (search->heard, 0);
  g_ptr_array_set_size (search->probes, 0);

  for (const TbProtocol *const *protocol = tb_protocols;
       sound && *protocol != NULL && search->find.protocol == NULL; protocol++) {
    if (!takes_part (search, round, *protocol))
      continue;
    if (last == NULL && !tb_link_set_baud (search->link, round->baud, error))
      return FALSE;
    log_heard (search, last);
    last = *protocol;
    sound = probe (search, last, error);
  }
  if (last == NULL)
    return TRUE;
  sound = sound && settle (search, round, last, error) &&
          (!search->find.doubtful || ask_again (search, error));
  log_heard (search, last);
  note_symptom (search);
  return sound;
}

/* Over USB-CDC a reader is heard at any rate. Its factory rate is then the better answer. */
static gboolean
prefer_factory_rate (Search *search, GError **error)
{
  Find first = search->find;
  guint baud = search->baud;

  if (!run_round (search, &(Round){ first.protocol->baud, 500, first.protocol }, error))
    return FALSE;
  if (search->find.protocol == first.protocol)
    return TRUE;
  search->find = first;
  search->baud = baud;
  return tb_link_set_baud (search->link, baud, error);
}

static void
show_progress (const Search *search, guint done, guint total, guint baud)
{
  const TbFace *face = search->options->face;
  g_autofree char *text = g_strdup_printf (_ ("Looking for a reader at %u baud…"), baud);

  if (face != NULL && face->progress != NULL)
    face->progress (done, total, text, search->options->face_data);
}

static gboolean
run_rounds (Search *search, GError **error)
{
  if (search->options->baud != 0 || !tb_link_has_baud (search->link)) {
    Round round = rounds[1];

    if (search->options->baud != 0)
      round.baud = search->options->baud;
    show_progress (search, 0, 0, round.baud);
    return run_round (search, &round, error);
  }
  for (guint i = 0; i < G_N_ELEMENTS (rounds) && search->find.protocol == NULL; i++) {
    show_progress (search, i, G_N_ELEMENTS (rounds), rounds[i].baud);
    if (!run_round (search, &rounds[i], error))
      return FALSE;
    if (i == 0 && search->find.protocol != NULL && search->find.protocol->baud != search->baud)
      return prefer_factory_rate (search, error);
  }
  return TRUE;
}

TbReader *
tb_detect (TbLink *link, const TbConnectOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (TbLink) owned = link;
  g_autoptr (GByteArray) heard = g_byte_array_new ();
  g_autoptr (GByteArray) unread = g_byte_array_new ();
  g_autoptr (GPtrArray) probes = g_ptr_array_new_with_free_func ((GDestroyNotify) tb_message_free);
  Search search = { .link = link,
                    .options = options,
                    .cancellable = cancellable,
                    .unread = unread,
                    .probes = probes,
                    .heard = heard };

  if (!run_rounds (&search, error))
    return NULL;
  if (search.find.protocol == NULL) {
    tb_symptom_to_error (&search.symptom, error);
    return NULL;
  }
  if (options->baud == 0 && !tb_link_has_baud (link))
    search.baud = search.find.protocol->baud;
  return tb_reader_new (tb_unread_link_new (g_steal_pointer (&owned), unread->data, unread->len),
                        search.find.protocol, search.baud, search.find.address, options->log);
}

gboolean
tb_detect_pushing (TbJob *job)
{
  TbSighting sighting;

  tb_job_listen (job, tb_job_get_protocol (job)->fence == NULL ? 600 : 0, &sighting, NULL);
  return tb_reader_get_info (tb_job_get_reader (job))->pushes;
}
