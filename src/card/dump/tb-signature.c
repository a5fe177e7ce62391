#include "card/dump/tb-signature.h"

#include "core/tb-bytes.h"
#include "core/tb-hex.h"
#include "core/tb-i18n.h"

#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/evp.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EVP_PKEY, EVP_PKEY_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (EVP_PKEY_CTX, EVP_PKEY_CTX_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (ECDSA_SIG, ECDSA_SIG_free)

#define NUMBER_SIZE (TB_SIGNATURE_SIZE / 2)
#define POINT_SIZE (1 + 2 * NUMBER_SIZE)
#define DER_MAX (TB_SIGNATURE_SIZE + 8)

typedef struct {
  const char *name, *point;
  TbCardType first_type, last_type;
  gsize uid_size;
  gboolean air_order; /* the UID is signed low byte first */
} PublicKey;

static const PublicKey keys[] = {
  { "NTAG21x", "04494E1A386D3D3CFE3DC10E5DE68A499B1C202DB5B132393E89ED19FE5BE8BC61",
    TB_CARD_NTAG213, TB_CARD_NTAG216, 7, FALSE },
  { "Ultralight EV1", "0490933BDCD6E99B4E255E3DA55389A827564E11718E017292FAF23226A96614B8",
    TB_CARD_ULTRALIGHT, TB_CARD_ULTRALIGHT, 7, FALSE },
  { "ICODE SLIX2", "048878A2A2D3EEC336B4F261A082BD71F9BE11C4E2E896648B32EFA59CEA6E59F0",
    TB_CARD_ICODE, TB_CARD_ICODE, 8, TRUE },
};

static EVP_PKEY *
load_key (const PublicKey *key)
{
  g_autoptr (EVP_PKEY_CTX) context = EVP_PKEY_CTX_new_from_name (NULL, "EC", NULL);
  char curve[] = "secp128r1";
  guint8 point[POINT_SIZE];
  OSSL_PARAM parameters[] = {
    OSSL_PARAM_utf8_string (OSSL_PKEY_PARAM_GROUP_NAME, curve, sizeof curve - 1),
    OSSL_PARAM_octet_string (OSSL_PKEY_PARAM_PUB_KEY, point, sizeof point),
    OSSL_PARAM_END,
  };
  EVP_PKEY *loaded = NULL;

  if (!tb_hex_parse_exact (key->point, point, sizeof point, key->name, NULL) || context == NULL ||
      EVP_PKEY_fromdata_init (context) != 1 ||
      EVP_PKEY_fromdata (context, &loaded, EVP_PKEY_PUBLIC_KEY, parameters) != 1)
    g_warning ("This build of OpenSSL lacks the curve %s, so no signature will verify", curve);
  return loaded;
}

static gsize
encode_der (const guint8 *signature, guint8 der[DER_MAX])
{
  g_autoptr (ECDSA_SIG) pair = ECDSA_SIG_new ();

  ECDSA_SIG_set0 (pair, BN_bin2bn (signature, NUMBER_SIZE, NULL),
                  BN_bin2bn (signature + NUMBER_SIZE, NUMBER_SIZE, NULL));

  int size = i2d_ECDSA_SIG (pair, &der);

  return MAX (size, 0);
}

static gboolean
verifies (const PublicKey *key, const guint8 *uid, gsize uid_size, const guint8 *signature)
{
  guint8 digest[8], der[DER_MAX];

  if (uid_size != key->uid_size)
    return FALSE;
  if (key->air_order)
    tb_copy_reversed (digest, uid, uid_size);
  else
    memcpy (digest, uid, uid_size);

  g_autoptr (EVP_PKEY) loaded = load_key (key);
  g_autoptr (EVP_PKEY_CTX) context = loaded != NULL ? EVP_PKEY_CTX_new (loaded, NULL) : NULL;
  gsize der_size = encode_der (signature, der);
  gboolean good = context != NULL && EVP_PKEY_verify_init (context) == 1 &&
                  EVP_PKEY_verify (context, der, der_size, digest, uid_size) == 1;

  ERR_clear_error ();
  return good;
}

const char *
tb_signature_verify (const guint8 *uid, gsize uid_size, const guint8 signature[TB_SIGNATURE_SIZE])
{
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    if (verifies (&keys[i], uid, uid_size, signature))
      return keys[i].name;
  return NULL;
}

const char *
tb_signature_verify_image (const TbCardImage *image)
{
  for (gsize i = 0; i < G_N_ELEMENTS (keys) && image->has_signature; i++)
    if (image->type >= keys[i].first_type && image->type <= keys[i].last_type &&
        verifies (&keys[i], image->uid, image->uid_size, image->signature))
      return keys[i].name;
  return NULL;
}

char *
tb_signature_describe (const char *key_name)
{
  if (key_name != NULL)
    return g_strdup_printf (_ ("NXP signed this UID with its %s key."), key_name);
  return g_strdup (_ ("The signature does not verify with NXP’s published keys; the chip may not "
                      "be an original."));
}
