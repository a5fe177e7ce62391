#include "protocol/tb-deframer.h"

#include "protocol/tb-framing.h"

/* How many bytes may be held while two readings of a stream both stay possible. */
#define RIVALRY_MAX 136

typedef enum {
  FLOWING,
  PAUSED,
  FINISHED,
} Line;

struct _TbDeframer {
  const TbProtocol *protocol;
  TbDeframerFunc emit;
  gpointer user_data;
  GByteArray *held;
  gsize junk;       /* how many of the first held bytes are known to be junk */
  gboolean in_step; /* the last thing given out was a good frame */
};

/* One pass over the held bytes. */
typedef struct {
  TbDeframer *deframer;
  const guint8 *bytes;
  gsize size;
  Line line;
} Pass;

/* What to do at a place where a frame may start. */
typedef enum {
  WAIT,
  SKIP,
  TAKE,
} Verdict;

static TbMatch
match_at (const Pass *pass, gsize at, gsize *size)
{
  const TbProtocol *protocol = pass->deframer->protocol;

  return protocol->framing->match (protocol, pass->bytes + at, pass->size - at, size);
}

/* Where the run of good frames from `at` ends, and whether more bytes could lengthen it. */
static gsize
follow_run (const Pass *pass, gsize at, gboolean *open)
{
  TbMatch match = TB_MATCH_MORE;
  gsize size = 0;

  while (at < pass->size && (match = match_at (pass, at, &size)) >= TB_MATCH_FRAME)
    at += size;
  *open = at == pass->size || match == TB_MATCH_MORE;
  return at;
}

/* The start of a frame. Frames are not escaped, so a good one inside it may be its data; but one
 * that ends just where the line went quiet shows that the length before it was false. */
static Verdict
judge_start (const Pass *pass, gsize at)
{
  gboolean open = FALSE;

  if (pass->line != PAUSED)
    return pass->line == FLOWING ? WAIT : SKIP;
  for (gsize inner = at + 1; inner < pass->size; inner++)
    if (follow_run (pass, inner, &open) == pass->size)
      return SKIP;
  return WAIT;
}

/* A bad frame gives way to a good one that starts inside it. */
static Verdict
judge_bad (const Pass *pass, gsize at, gsize size, gsize *next)
{
  Verdict verdict = TAKE;
  gsize inner_size = 0;

  for (gsize inner = at + 1; inner < at + size; inner++) {
    TbMatch match = match_at (pass, inner, &inner_size);

    if (match >= TB_MATCH_FRAME) {
      *next = inner;
      return SKIP;
    }
    if (match == TB_MATCH_MORE && pass->line == FLOWING)
      verdict = WAIT;
  }
  return verdict;
}

/* In a stream that was joined in mid-record, the end of one record and the start of the next can
 * pass for a record. The reading whose run of frames goes further is the true one. */
static Verdict
judge_weak (const Pass *pass, gsize at, gsize size, gsize *next)
{
  gboolean patient = pass->line == FLOWING && pass->size - at < RIVALRY_MAX;
  gboolean open = FALSE, rival_open = FALSE;
  gsize end = 0, rival_size = 0;

  for (gsize rival = at + 1; rival < at + size; rival++) {
    TbMatch match = match_at (pass, rival, &rival_size);

    if (match == TB_MATCH_MORE && patient)
      return WAIT;
    if (match < TB_MATCH_FRAME || rival + rival_size <= at + size)
      continue;
    if (end == 0)
      end = follow_run (pass, at, &open);

    gsize rival_end = follow_run (pass, rival, &rival_open);

    if (open && rival_open && patient)
      return WAIT;
    if (rival_end > end && (!open || (rival_end == pass->size && !patient))) {
      *next = rival;
      return SKIP;
    }
  }
  return TAKE;
}

static void
emit_junk (TbDeframer *deframer, const guint8 *bytes, gsize size)
{
  for (gsize done = 0; done < size; done += TB_FRAME_MAX)
    deframer->emit (TB_KIND_JUNK, bytes + done, MIN (size - done, TB_FRAME_MAX),
                    deframer->user_data);
}

static void
run (TbDeframer *deframer, Line line)
{
  const Pass pass = { deframer, deframer->held->data, deframer->held->len, line };
  gsize given = 0, at = deframer->junk;

  while (at < pass.size) {
    gsize size = 0, next = at + 1;
    TbMatch match = match_at (&pass, at, &size);
    Verdict verdict = match == TB_MATCH_NO ? SKIP : TAKE;

    if (match == TB_MATCH_MORE)
      verdict = judge_start (&pass, at);
    else if (match == TB_MATCH_BAD)
      verdict = judge_bad (&pass, at, size, &next);
    else if (match == TB_MATCH_WEAK && !deframer->in_step)
      verdict = judge_weak (&pass, at, size, &next);

    if (verdict == WAIT)
      break;
    deframer->in_step = verdict == TAKE && match != TB_MATCH_BAD;
    if (verdict == TAKE) {
      emit_junk (deframer, pass.bytes + given, at - given);
      deframer->emit (match == TB_MATCH_BAD ? TB_KIND_BAD : TB_KIND_FRAME, pass.bytes + at, size,
                      deframer->user_data);
      given = next = at + size;
    }
    at = next;
  }

  /* Junk waits for its end, so that one burst makes one row. */
  gsize ready =
      line != FLOWING && at == pass.size ? at - given : (at - given) / TB_FRAME_MAX * TB_FRAME_MAX;

  emit_junk (deframer, pass.bytes + given, ready);
  given += ready;
  deframer->junk = at - given;
  if (given > 0)
    g_byte_array_remove_range (deframer->held, 0, given);
}

TbDeframer *
tb_deframer_new (const TbProtocol *protocol, TbDeframerFunc emit, gpointer user_data)
{
  TbDeframer *deframer = g_new (TbDeframer, 1);

  *deframer = (TbDeframer){ protocol, emit, user_data, g_byte_array_sized_new (1024), 0, FALSE };
  return deframer;
}

void
tb_deframer_free (TbDeframer *deframer)
{
  g_byte_array_unref (deframer->held);
  g_free (deframer);
}

void
tb_deframer_push (TbDeframer *deframer, const guint8 *bytes, gsize size)
{
  const gsize slice = 65536;

  for (gsize done = 0; done < size; done += slice) {
    g_byte_array_append (deframer->held, bytes + done, MIN (size - done, slice));
    run (deframer, FLOWING);
  }
}

void
tb_deframer_pause (TbDeframer *deframer)
{
  run (deframer, PAUSED);
}

void
tb_deframer_finish (TbDeframer *deframer)
{
  run (deframer, FINISHED);
}

gboolean
tb_deframer_is_holding (const TbDeframer *deframer)
{
  return deframer->held->len > 0;
}

const char *
tb_kind_id (TbKind kind)
{
  static const char *const ids[] = { "frame", "bad", "junk" };

  return ids[kind];
}
