/* Finds out which part of the window opens a file. */
#pragma once

#include "app/tb-page.h"

/* `callback` gets a new reference to `owner` as its user data. */
void tb_file_route_async (gpointer owner, const char *path, GAsyncReadyCallback callback);
/* `path` is borrowed from `result`, and `tab` is NULL for the frame log. */
gboolean tb_file_route_finish (GAsyncResult *result, const char **path, const TbPageClass **tab,
                               GError **error);
