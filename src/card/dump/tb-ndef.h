/* NDEF messages: reading their records, and composing the common ones. */
#pragma once

#include "core/tb-error.h"

typedef enum {
  TB_NDEF_EMPTY,
  TB_NDEF_URI,
  TB_NDEF_TEXT,
  TB_NDEF_POSTER,
  TB_NDEF_ACTION, /* inside a smart poster */
  TB_NDEF_WIFI,
  TB_NDEF_VCARD,
  TB_NDEF_MIME,
  TB_NDEF_EXTERNAL,
  TB_NDEF_UNKNOWN,
} TbNdefKind;

typedef enum {
  TB_TNF_EMPTY,
  TB_TNF_WELL_KNOWN,
  TB_TNF_MIME,
  TB_TNF_ABSOLUTE_URI,
  TB_TNF_EXTERNAL,
  TB_TNF_UNKNOWN,
  TB_TNF_UNCHANGED,
} TbTnf;

/* The bits of a record's first byte, above its TbTnf. */
enum {
  TB_NDEF_HAS_ID = 0x08,
  TB_NDEF_SHORT = 0x10,
  TB_NDEF_CHUNKED = 0x20,
  TB_NDEF_LAST = 0x40,
  TB_NDEF_FIRST = 0x80,
};

/* Wi-Fi Simple Configuration's media type and attributes. */
#define TB_NDEF_WIFI_TYPE "application/vnd.wfa.wsc"
enum {
  TB_WSC_AUTHENTICATION = 0x1003,
  TB_WSC_CREDENTIAL = 0x100E,
  TB_WSC_ENCRYPTION = 0x100F,
  TB_WSC_MAC = 0x1020,
  TB_WSC_INDEX = 0x1026,
  TB_WSC_KEY = 0x1027,
  TB_WSC_SSID = 0x1045,
};

/* What the first byte of a URI record stands for; NULL ends the list. */
extern const char *const tb_ndef_uri_prefixes[];

/* Every string is valid UTF-8. */
typedef struct {
  TbNdefKind kind;
  TbTnf tnf;
  GByteArray *type, *id, *payload;    /* chunks are joined */
  char *type_text;                    /* the type as text, or in hex where it is not text */
  char *value;                        /* the URI, text or network name; else text or hex payload */
  char *language;                     /* text */
  gboolean utf16;                     /* text */
  char *key;                          /* Wi-Fi */
  guint16 authentication, encryption; /* Wi-Fi */
  GPtrArray *records;                 /* a smart poster's own */
} TbNdefRecord;

/* The TbNdefRecord of a bare message, without its TLV. */
GPtrArray *tb_ndef_parse (const guint8 *bytes, gsize size, GError **error);

/* The `type` of JSON output, and the translated name. */
const char *tb_ndef_kind_id (TbNdefKind kind);
const char *tb_ndef_kind_name (TbNdefKind kind);
/* The record's content for people, on one or more lines, with control characters made visible. */
char *tb_ndef_describe (const TbNdefRecord *record);

/* Each adds a record to the end of `message`, which starts empty. */
gboolean tb_ndef_add_uri (GByteArray *message, const char *uri, GError **error);
gboolean tb_ndef_add_text (GByteArray *message, const char *text, const char *language,
                           GError **error);
/* WPA2-Personal, or an open network where `key` is NULL or empty. */
gboolean tb_ndef_add_wifi (GByteArray *message, const char *ssid, const char *key, GError **error);

/* All but the name may be NULL or empty. */
typedef struct {
  const char *name, *organisation, *phone, *email, *url;
} TbContact;

gboolean tb_ndef_add_vcard (GByteArray *message, const TbContact *contact, GError **error);
