#include "app/tabs/tb-first-tabs.h"

#include "core/tb-i18n.h"
#include "jobs/tb-scan.h"

typedef struct {
  TbPollFunc find;
  TbFoundFunc found;
  TbSighting sighting;
} Reading;

static gboolean
read_once (TbJob *job, gpointer data, GError **error)
{
  Reading *reading = data;

  return reading->find (job, &reading->sighting, error);
}

static void
on_read (TbPage *page, gpointer data, const GError *error)
{
  Reading *reading = data;

  if (error != NULL)
    return;
  if (reading->sighting.time == 0)
    reading->sighting.time = g_get_real_time ();
  reading->found (page, &reading->sighting);
}

void
tb_page_read_once (TbPage *page, TbPollFunc find, TbFoundFunc found)
{
  Reading *reading = g_new0 (Reading, 1);

  reading->find = find;
  reading->found = found;
  tb_page_run (page,
               &(TbTask){ .title = _ ("Looking for a card…"),
                          .run = read_once,
                          .finished = on_read,
                          .free_data = g_free },
               reading);
}

gboolean
tb_page_read_typed (TbPage *page, const char *text, TbFoundFunc found)
{
  TbSighting sighting;

  if (!tb_scan_parse_typed (text, &sighting, NULL))
    return FALSE;
  sighting.time = g_get_real_time ();
  found (page, &sighting);
  return TRUE;
}

static gboolean
start_auto_scan (TbJob *job, gpointer data, GError **error)
{
  return tb_scan_set_auto (job, TRUE, error);
}

void
tb_page_start_auto_scan (TbPage *page)
{
  tb_page_run (page, &(TbTask){ .run = start_auto_scan, .flags = TB_TASK_QUIET }, NULL);
}

gboolean
tb_sighting_is_badge (const TbSighting *sighting)
{
  return (sighting->type == TB_CARD_EM4100 || sighting->type == TB_CARD_EM4X00) &&
         sighting->id_size <= 5;
}
