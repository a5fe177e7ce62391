#include "app/tb-sound.h"

#include "app/tb-prefs.h"
#include "core/tb-bytes.h"
#include "store/tb-file.h"

#include <gsound.h>
#include <math.h>

#define RATE 22050
#define FADE 120.0 /* samples, against clicks */
#define HEADER_SIZE 44
#define REST_US ((gint64) 60 * G_USEC_PER_SEC)

typedef struct {
  const char *file;
  gboolean buzzes;
  struct {
    guint hertz, ms; /* 0 Hz is a rest */
  } notes[3];
} Tune;

static const Tune tunes[TB_N_SOUNDS] = {
  [TB_SOUND_GOOD] = { "sounds/good.wav", FALSE, { { 880, 80 }, { 1320, 130 } } },
  [TB_SOUND_KNOWN] = { "sounds/known.wav", FALSE, { { 620, 70 }, { 0, 70 }, { 620, 70 } } },
  [TB_SOUND_ERROR] = { "sounds/error.wav", TRUE, { { 160, 550 } } },
};

static guint counts[TB_N_SOUNDS];

/* A WAV file: one channel of 16 bits. */
static GByteArray *
render (const Tune *tune)
{
  static const char header[HEADER_SIZE + 1] =
      "RIFF----WAVEfmt \x10\0\0\0\1\0\1\0--------\2\0\x10\0data----";
  GByteArray *wave =
      g_byte_array_append (g_byte_array_new (), (const guint8 *) header, HEADER_SIZE);

  for (guint note = 0; note < G_N_ELEMENTS (tune->notes); note++) {
    guint length = RATE * tune->notes[note].ms / 1000;

    for (guint i = 0; i < length; i++) {
      double level = sin (2 * G_PI * tune->notes[note].hertz * i / RATE);
      double fade = MIN (1, MIN (i, length - i) / FADE);
      guint8 sample[2];

      tb_put_le (sample, 2,
                 (guint16) (gint16) (14000 * fade * (tune->buzzes ? tanh (6 * level) : level)));
      g_byte_array_append (wave, sample, 2);
    }
  }
  tb_put_le (wave->data + 4, 4, wave->len - 8);
  tb_put_le (wave->data + 24, 4, RATE);
  tb_put_le (wave->data + 28, 4, RATE * 2);
  tb_put_le (wave->data + 40, 4, wave->len - HEADER_SIZE);
  return wave;
}

/* On the player's one thread, since both the disk and the sound server can be slow. */
static void
play (gpointer item, gpointer user_data)
{
  static GSoundContext *context;
  static gint64 silent_until;
  const Tune *tune = item;
  g_autofree char *path = tb_file_data_path (tune->file);

  if (g_get_monotonic_time () < silent_until)
    return;
  if (!g_file_test (path, G_FILE_TEST_EXISTS)) {
    g_autoptr (GByteArray) wave = render (tune);

    tb_file_replace (path, wave->data, wave->len, TB_FILE_SHARED, NULL);
  }
  if (context == NULL)
    context = gsound_context_new (NULL, NULL);
  /* With no sound card, each try fills the terminal with ALSA's complaints. */
  if (context == NULL ||
      !gsound_context_play_simple (context, NULL, NULL, GSOUND_ATTR_MEDIA_FILENAME, path, NULL))
    silent_until = g_get_monotonic_time () + REST_US;
}

void
tb_sound_play (TbSound sound)
{
  static GThreadPool *player;

  counts[sound]++;
  if (!tb_prefs_get_boolean ("window", "sounds", TRUE))
    return;
  if (player == NULL)
    player = g_thread_pool_new (play, NULL, 1, FALSE, NULL);
  /* A sound that came late would seem to belong to a later tag. */
  if (g_thread_pool_unprocessed (player) < 2)
    g_thread_pool_push (player, (gpointer) &tunes[sound], NULL);
}

guint
tb_sound_count (TbSound sound)
{
  return counts[sound];
}
