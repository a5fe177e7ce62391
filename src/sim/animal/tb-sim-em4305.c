#include "sim/animal/tb-sim-animal.h"

#include "core/tb-bytes.h"
#include "core/tb-i18n.h"

enum {
  CHIP = 0,
  UID = 1,
  PASSWORD = 2,
  CONFIG = 4,
  TELEGRAM = 5,
  LOCKS = 14
};

#define EM4305_CHIP 0x00040072U
#define CONFIG_FDXB 0x0002008FU
#define CONFIG_EM4100 0x0001805FU
#define READ_LOGIN (1U << 18)
#define WRITE_LOGIN (1U << 20)
#define LOGINS (READ_LOGIN | WRITE_LOGIN)
#define ID_WORDS 0x1F0U /* the configuration and the telegram, as lock bits */

typedef struct {
  gboolean restarting;
} Em4305Power;

static guint32
get_word (TbSimCard *tag, guint word)
{
  return tb_get_be (tb_card_image_block (tag->image, word), 4);
}

static void
set_word (TbSimCard *tag, guint word, guint32 value)
{
  guint8 bytes[4];

  tb_put_be (bytes, sizeof bytes, value);
  tb_card_image_set_block (tag->image, word, bytes);
}

/* Each word is sent lowest bit first. */
static guint8 *
telegram_byte (TbSimCard *tag, guint at)
{
  return tb_card_image_block (tag->image, TELEGRAM + at / 4) + 3 - at % 4;
}

static gboolean
get_telegram (TbSimCard *tag, guint8 telegram[16])
{
  for (guint i = 0; i < 16; i++)
    telegram[i] = tb_reverse_bits (*telegram_byte (tag, i));
  return (get_word (tag, CONFIG) & ~LOGINS) == CONFIG_FDXB;
}

static void
set_telegram (TbSimCard *tag, const guint8 telegram[16])
{
  TbSighting sighting = { 0 };

  for (guint i = 0; i < 16; i++)
    *telegram_byte (tag, i) = tb_reverse_bits (telegram[i]);
  set_word (tag, CONFIG, (get_word (tag, CONFIG) & LOGINS) | CONFIG_FDXB);
  tb_sim_animal_sight (NULL, tag, &sighting);
  tb_card_image_set_uid (tag->image, sighting.id, sighting.id_size);
}

gboolean
tb_sim_animal_get_id (TbSimCard *tag, TbFdxb *id)
{
  guint8 telegram[16];

  return get_telegram (tag, telegram) && tb_fdxb_from_telegram (telegram, id, NULL);
}

gboolean
tb_sim_animal_reads (TbCardType type)
{
  return type == TB_CARD_FDXB;
}

gboolean
tb_sim_animal_sight (TbSim *sim G_GNUC_UNUSED, TbSimCard *tag, TbSighting *sighting)
{
  TbFdxb id;

  if (!tb_sim_animal_get_id (tag, &id))
    return FALSE;
  *sighting = tb_sighting_from_animal (&id);
  return TRUE;
}

gboolean
tb_sim_em4305_listen (TbSimCard *tag, guint8 telegram[16])
{
  Em4305Power *power = tag != NULL ? TB_SIM_CARD_STATE (tag, Em4305Power) : NULL;

  if (power == NULL)
    return FALSE;
  if (power->restarting) {
    power->restarting = FALSE;
    return FALSE;
  }
  return get_telegram (tag, telegram);
}

static gboolean
admits (TbSimCard *tag, const guint8 *password, guint32 guard)
{
  if (tag == NULL || !tb_card_image_is_block_known (tag->image, CHIP))
    return FALSE;
  if (password != NULL)
    return tb_get_be (password, 4) == get_word (tag, PASSWORD);
  return (get_word (tag, CONFIG) & guard) == 0;
}

gboolean
tb_sim_em4305_program (TbSimCard *tag, const guint8 *password, const guint8 telegram[16])
{
  if (!admits (tag, password, WRITE_LOGIN) || (get_word (tag, LOCKS) & ID_WORDS) != 0)
    return FALSE;
  if (!tag->forgetful)
    set_telegram (tag, telegram);
  TB_SIM_CARD_STATE (tag, Em4305Power)->restarting = TRUE;
  return TRUE;
}

const guint8 *
tb_sim_em4305_read (TbSimCard *tag, const guint8 *password, guint word)
{
  if (word == PASSWORD || !admits (tag, password, word > UID ? READ_LOGIN : 0))
    return NULL;
  return tb_card_image_block (tag->image, word);
}

gboolean
tb_sim_em4305_write (TbSimCard *tag, const guint8 *password, guint word, const guint8 data[4])
{
  if (!admits (tag, password, WRITE_LOGIN) || (get_word (tag, LOCKS) >> word & 1) != 0)
    return FALSE;
  if (!tag->forgetful)
    tb_card_image_set_block (tag->image, word, data);
  return TRUE;
}

void
tb_sim_em4305_protect (TbSimCard *tag)
{
  set_word (tag, LOCKS, get_word (tag, LOCKS) | ID_WORDS);
}

/* An EM4305 that is not yet set to FDX-B: a reader of animal tags hears nothing from it. */
static TbSimCard *
create_silent (guint serial)
{
  TbSimCard *tag = tb_sim_card_new (tb_card_image_new (TB_CARD_FDXB, 0));

  for (guint word = 0; word < tag->image->n_blocks; word++)
    set_word (tag, word, 0);
  set_word (tag, CHIP, EM4305_CHIP);
  set_word (tag, UID, 0x614739AEU + serial);
  set_word (tag, CONFIG, CONFIG_EM4100);
  set_word (tag, LOCKS, 1U << UID);
  return tag;
}

TbSimCard *
tb_sim_animal_new (const TbFdxb *id, guint serial)
{
  TbSimCard *tag = create_silent (serial);
  guint8 telegram[16];

  tb_fdxb_to_telegram (id, telegram);
  set_telegram (tag, telegram);
  return tag;
}

/* The code also goes into the UID, so that no two models share one. */
static TbSimCard *
create (guint16 country, guint64 national, guint serial)
{
  TbFdxb id = { .country = country, .national = national + serial, .animal = 1 };

  return tb_sim_animal_new (&id, serial + ((country + 1U) << 20));
}

/* With serial 0, these two are the tags of the rw134's document and of the animal134's. */
static TbSimCard *
create_usual (guint serial)
{
  return create (123, 112233445566, serial);
}

static TbSimCard *
create_ear_tag (guint serial)
{
  return create (546, 81050664983, serial);
}

/* Every blank of a lot has the same number. */
static TbSimCard *
create_blank (guint serial)
{
  return tb_sim_animal_new (&(TbFdxb){ .country = 999, .animal = 1 }, serial + (1U << 30));
}

static TbSimCard *
create_fixed (guint serial)
{
  TbSimCard *tag = create (250, 268712345678, serial);

  tb_card_image_forget (tag->image, CHIP, 0, 4);
  return tag;
}

static TbSimCard *
create_guarded (guint serial)
{
  TbSimCard *tag = create (999, 4305, serial);

  set_word (tag, PASSWORD, 0x12345678);
  set_word (tag, CONFIG, CONFIG_FDXB | LOGINS);
  return tag;
}

static TbSimCard *
create_damaged (guint serial)
{
  TbSimCard *tag = create (982, 1088420, serial);

  *telegram_byte (tag, 3) ^= 0x01;
  tb_card_image_set_uid (tag->image, (const guint8 *) "", 0);
  return tag;
}

const TbSimModel tb_sim_animal_models[] = {
  { "fdxb", N_ ("Animal tag"), TB_CARD_FDXB, create_usual },
  { "fdxb-ear", N_ ("Ear tag"), TB_CARD_FDXB, create_ear_tag },
  { "fdxb-fixed", N_ ("Pet chip, read-only"), TB_CARD_FDXB, create_fixed },
  { "fdxb-blank", N_ ("Blank animal tag"), TB_CARD_FDXB, create_blank },
  { "fdxb-silent", N_ ("Blank animal tag that gives no ID"), TB_CARD_FDXB, create_silent },
  { "fdxb-password", N_ ("Animal tag with password 12345678"), TB_CARD_FDXB, create_guarded },
  { "fdxb-damaged", N_ ("Animal tag with a bad CRC"), TB_CARD_FDXB, create_damaged },
  { 0 },
};
