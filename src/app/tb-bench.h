/* Putting a card's image on the demo bench. */
#pragma once

#include "app/tb-connection.h"
#include "app/tb-page.h"

/* As tb_page_put_on_bench(); `page` asks and reports. */
void tb_bench_put (TbConnection *connection, TbPage *page, const TbCardImage *image);
