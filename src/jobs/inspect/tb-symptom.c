#include "jobs/inspect/tb-symptom.h"

#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#define STX 0x02
#define ETX 0x03

/* Readers that send text put STX, ETX, line ends and up to two check bytes around each ID. */
static gboolean
is_text (const guint8 *bytes, gsize size)
{
  gsize letters = 0, foreign = 0;

  for (gsize i = 0; i < size; i++) {
    letters += g_ascii_isalnum (bytes[i]);
    foreign += !g_ascii_isprint (bytes[i]) && !g_ascii_isspace (bytes[i]) && bytes[i] != STX &&
               bytes[i] != ETX;
  }
  return letters >= 6 && letters * 2 > size && foreign * 10 < size;
}

void
tb_symptom_add (TbSymptom *symptom, guint baud, const guint8 *bytes, gsize size, gboolean echoed)
{
  TbSeen seen = echoed ? TB_SEEN_ECHO : TB_SEEN_SILENCE;

  if (size > 0)
    seen = is_text (bytes, size) ? TB_SEEN_TEXT : TB_SEEN_GARBAGE;
  if (seen <= symptom->seen)
    return;
  *symptom = (TbSymptom){ seen, baud, MIN (size, sizeof symptom->sample), { 0 } };
  if (size > 0)
    memcpy (symptom->sample, bytes, symptom->size);
}

static char *
first_line (const TbSymptom *symptom)
{
  GString *text = g_string_new (NULL);

  for (gsize i = 0; i < symptom->size; i++) {
    if (g_ascii_isprint (symptom->sample[i]))
      g_string_append_c (text, (char) symptom->sample[i]);
    else if (text->len > 0)
      break;
  }
  return g_string_free (text, FALSE);
}

void
tb_symptom_to_error (const TbSymptom *symptom, GError **error)
{
  g_autofree char *hex = tb_hex_spaced (symptom->sample, MIN (symptom->size, 8));
  g_autofree char *text = first_line (symptom);

  switch (symptom->seen) {
  case TB_SEEN_SILENCE:
    tb_fail (error, TB_ERROR_TIMEOUT,
             _ ("No reader answered, and the port was silent; check the port, power, cable and "
                "address, or hold a tag on a reader that only pushes."));
    break;
  case TB_SEEN_ECHO:
    tb_fail (error, TB_ERROR_TIMEOUT,
             _ ("No reader answered, and the port only echoed what was sent; check for joined TX "
                "and RX wires, or on RS485 the A and B wires and the address."));
    break;
  case TB_SEEN_GARBAGE:
    tb_fail (error, TB_ERROR_TIMEOUT,
             _ ("No reader answered, and only garbage arrived (%s at %u baud); check that TTL "
                "and RS232 levels are not mixed, or give the rate and present a tag again."),
             hex, symptom->baud);
    break;
  case TB_SEEN_TEXT:
    tb_fail (error, TB_ERROR_TIMEOUT,
             _ ("The device sends text (“%s” at %u baud), so it is another kind of reader; use a "
                "serial terminal, or choose another port."),
             text, symptom->baud);
    break;
  }
}
