/* Streams one XML file of a workbook through callbacks. Names come without their prefixes. */
#pragma once

#include "core/tb-error.h"

#include <gsf/gsf.h>

typedef struct _TbXmlPart TbXmlPart;

typedef struct {
  void (*start) (TbXmlPart *part, const char *name, gpointer user_data);
  void (*end) (const char *name, gpointer user_data);              /* nullable */
  void (*text) (const char *text, gsize size, gpointer user_data); /* nullable */
} TbXmlHandlers;

/* Fails where `path` is missing from the archive, or unpacks to more than any real workbook. */
TbXmlPart *tb_xml_part_open (GsfInfile *zip, const char *path, const TbXmlHandlers *handlers,
                             gpointer user_data, GError **error);
void tb_xml_part_free (TbXmlPart *part);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TbXmlPart, tb_xml_part_free)

/* Parses some more. FALSE at the end, and FALSE with `error` set on failure. */
gboolean tb_xml_part_feed (TbXmlPart *part, GError **error);
double tb_xml_part_get_fraction (TbXmlPart *part);

/* Opens `path` and parses all of it. */
gboolean tb_xml_part_read (GsfInfile *zip, const char *path, const TbXmlHandlers *handlers,
                           gpointer user_data, GError **error);

/* During `start`: an attribute's value, valid until the next call; "" where there is none. */
const char *tb_xml_part_get (TbXmlPart *part, const char *attribute);

gboolean tb_xml_fail_damaged (GError **error);
gboolean tb_xml_fail_too_large (GError **error);
