#include "app/tb-bench.h"

#include "app/tb-page-private.h"
#include "app/widgets/tb-dialogs.h"
#include "core/tb-i18n.h"

/* The reader in use, where it will do; else the first that will. */
static const TbProtocol *
reader_for (TbConnection *connection, TbCardType type)
{
  const TbProtocol *present = tb_connection_get_protocol (connection);

  if (present != NULL && tb_sim_reads (present, type))
    return present;
  for (const TbProtocol *const *protocol = tb_protocols; *protocol != NULL; protocol++)
    if (tb_sim_reads (*protocol, type))
      return *protocol;
  return NULL;
}

static void
put (GtkWidget *owner, gboolean yes, gpointer user_data)
{
  const TbCardImage *image = user_data;
  TbPage *page = TB_PAGE (owner);

  if (!yes)
    return;

  TbConnection *connection = tb_tabs_get_connection (tb_page_get_tabs (page));
  const TbProtocol *protocol = reader_for (connection, image->type);
  TbSim *sim = tb_connection_get_bench (connection, protocol);
  g_autoptr (TbSimCard) card = tb_sim_card_new (tb_card_image_copy (image));

  tb_sim_take_all (sim);
  tb_sim_put (sim, card);
  if (tb_connection_get_demo (connection) != sim || tb_connection_get_session (connection) == NULL)
    tb_connection_open_demo (connection, protocol);
  tb_page_say (page, TB_TONE_GOOD, _ ("A copy of this card now lies on the demo bench."));
  gtk_widget_activate_action (owner, "win.refresh-tray", NULL);
}

void
tb_bench_put (TbConnection *connection, TbPage *page, const TbCardImage *image)
{
  TbCardImage *copy = tb_card_image_copy (image);

  if (reader_for (connection, image->type) == NULL) {
    tb_page_say (page, TB_TONE_ERROR, _ ("The demo bench cannot simulate this kind of card."));
  } else if (tb_connection_get_session (connection) == NULL ||
             tb_connection_is_simulated (connection)) {
    put (GTK_WIDGET (page), TRUE, copy);
  } else {
    GtkWindow *dialog =
        tb_confirm (GTK_WIDGET (page), _ ("Switch to the demo bench?"),
                    _ ("The real reader will be disconnected."), _ ("_Switch"), put, copy);

    g_object_set_data_full (G_OBJECT (dialog), "tb-image", g_steal_pointer (&copy),
                            (GDestroyNotify) tb_card_image_free);
  }
  g_clear_pointer (&copy, tb_card_image_free);
}
