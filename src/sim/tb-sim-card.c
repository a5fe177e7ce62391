#include "sim/tb-sim-private.h"

static const TbSimModel *const catalogue[] = {
  tb_sim_hf_models,
  tb_sim_badge_models,
  tb_sim_animal_models,
  tb_sim_gen2_models,
};

TbSimCard *
tb_sim_card_new (TbCardImage *image)
{
  TbSimCard *card = g_atomic_rc_box_new0 (TbSimCard);

  card->image = image;
  return card;
}

TbSimCard *
tb_sim_card_ref (TbSimCard *card)
{
  return g_atomic_rc_box_acquire (card);
}

static void
clear (TbSimCard *card)
{
  tb_card_image_free (card->image);
  g_datalist_clear (&card->state);
  g_datalist_clear (&card->store);
}

void
tb_sim_card_unref (TbSimCard *card)
{
  g_atomic_rc_box_release_full (card, (GDestroyNotify) clear);
}

void *
tb_sim_slot (GData **slots, const char *name, gsize size)
{
  void *slot = g_datalist_get_data (slots, name);

  if (slot == NULL) {
    slot = g_malloc0 (size);
    g_datalist_set_data_full (slots, name, slot, g_free);
  }
  return slot;
}

void
tb_sim_card_power_off (TbSimCard *card)
{
  g_datalist_clear (&card->state);
}

GPtrArray *
tb_sim_models_for (const TbProtocol *protocol)
{
  const TbSimDevice *device = tb_sim_device_for (protocol);
  GPtrArray *models = g_ptr_array_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (catalogue); i++)
    for (const TbSimModel *model = catalogue[i]; model->id != NULL; model++)
      if (device->reads (model->type))
        g_ptr_array_add (models, (TbSimModel *) model);
  return models;
}

gboolean
tb_sim_reads (const TbProtocol *protocol, TbCardType type)
{
  return tb_sim_device_for (protocol)->reads (type);
}

const TbSimModel *
tb_sim_model_find (const char *id)
{
  for (gsize i = 0; i < G_N_ELEMENTS (catalogue); i++)
    for (const TbSimModel *model = catalogue[i]; model->id != NULL; model++)
      if (strcmp (model->id, id) == 0)
        return model;
  return NULL;
}

TbSimCard *
tb_sim_card_create (const char *model_id, guint serial)
{
  const TbSimModel *model = tb_sim_model_find (model_id);

  g_assert (model != NULL);
  return model->create (serial);
}
