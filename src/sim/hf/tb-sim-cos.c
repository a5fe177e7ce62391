/* A small card operating system: a master file, two binary files, and two DES keys. File 0005 is
 * open to all; file 0006, and erasing, need external authentication. */
#include "sim/hf/tb-sim-hf.h"

#include "card/hf/tb-apdu.h"
#include "core/tb-bytes.h"

#include <openssl/evp.h>

#define MASTER_FILE 0x3F00
#define MASTER_NAME "1PAY.SYS.DDF01"
#define FIRST_FILE 5
#define N_FILES 2
#define TRIES 3
#define DES_BLOCK 8

static const char master_fci[] = "\x6F\x15\x84\x0E" MASTER_NAME "\xA5\x03\x88\x01\x01";

static const struct {
  gsize size;
  guint8 bytes[16];
} keys[] = {
  { 8, { 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF } },
  { 16,
    { 0x00, 0x11, 0x22, 0x33, 0x44, 0x55, 0x66, 0x77, 0x88, 0x99, 0xAA, 0xBB, 0xCC, 0xDD, 0xEE,
      0xFF } },
};

typedef struct {
  guint8 files[N_FILES][TB_SIM_COS_FILE_SIZE];
  guint failures[G_N_ELEMENTS (keys)];
} CosMemory;

typedef struct {
  guint file; /* 0 for none */
  gboolean authenticated, has_challenge, fci_waits;
  guint8 challenge[DES_BLOCK];
} CosSession;

typedef struct {
  TbSimCard *card;
  CosSession *session;
  GRand *rand;
  guint8 p1, p2;
  const guint8 *data;
  gsize size, expected; /* Lc and Le */
  GByteArray *answer;
} Call;

guint8 *
tb_sim_cos_file (TbSimCard *card, guint index)
{
  return TB_SIM_CARD_STORE (card, CosMemory)->files[index];
}

void
tb_sim_cos_start (TbSimCard *card)
{
  *TB_SIM_CARD_STATE (card, CosSession) = (CosSession){ 0 };
}

/* Triple DES with two equal halves is single DES. */
static void
encipher (const guint8 *key, gsize size, const guint8 *plain, guint8 *cipher)
{
  EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new ();
  guint8 both[2 * DES_BLOCK];
  int length;

  memcpy (both, key, DES_BLOCK);
  memcpy (both + DES_BLOCK, key + size - DES_BLOCK, DES_BLOCK);
  if (!EVP_EncryptInit_ex (context, EVP_des_ede_ecb (), NULL, both, NULL) ||
      !EVP_EncryptUpdate (context, cipher, &length, plain, DES_BLOCK))
    g_error ("OpenSSL has no triple DES");
  EVP_CIPHER_CTX_free (context);
}

static guint16
give_fci (const Call *call)
{
  g_byte_array_append (call->answer, (const guint8 *) master_fci, sizeof master_fci - 1);
  return TB_SW_OK;
}

/* Selecting by name leaves its answer for GET RESPONSE, as contact cards do. */
static guint16
select_file (const Call *call)
{
  guint id = call->size == 2 ? tb_get_be (call->data, 2) : MASTER_FILE;

  if (call->p1 == 4) {
    if (call->size != strlen (MASTER_NAME) || memcmp (call->data, MASTER_NAME, call->size) != 0)
      return 0x6A82;
    *call->session = (CosSession){ .fci_waits = TRUE };
    return 0x6100 | (sizeof master_fci - 1);
  }
  if (call->size != 0 && call->size != 2)
    return 0x6700;
  if (id == MASTER_FILE) {
    call->session->file = 0;
    return give_fci (call);
  }
  if (id < FIRST_FILE || id >= FIRST_FILE + N_FILES)
    return 0x6A82;
  call->session->file = id;
  return TB_SW_OK;
}

static guint16
get_response (const Call *call)
{
  if (!call->session->fci_waits)
    return 0x6985;
  if (call->expected != sizeof master_fci - 1)
    return 0x6C00 | (sizeof master_fci - 1);
  call->session->fci_waits = FALSE;
  return give_fci (call);
}

/* The bytes at the offset that P1 and P2 give, in the selected file or in one that P1 names. */
static guint16
find_bytes (const Call *call, guint8 **bytes, gsize *left)
{
  guint file = call->p1 & 0x80 ? call->p1 & 0x1FU : call->session->file;
  guint offset = call->p1 & 0x80 ? call->p2 : call->p1 << 8 | call->p2;

  if (file == 0)
    return 0x6986;
  if (file < FIRST_FILE || file >= FIRST_FILE + N_FILES)
    return 0x6A82;
  if (file != FIRST_FILE && !call->session->authenticated)
    return 0x6982;
  if (offset >= TB_SIM_COS_FILE_SIZE)
    return 0x6B00;
  *bytes = tb_sim_cos_file (call->card, file - FIRST_FILE) + offset;
  *left = TB_SIM_COS_FILE_SIZE - offset;
  return TB_SW_OK;
}

static guint16
read_binary (const Call *call)
{
  guint8 *bytes = NULL;
  gsize left = 0;
  guint16 sw = find_bytes (call, &bytes, &left);

  if (sw != TB_SW_OK)
    return sw;
  if (call->expected == 0 || call->expected > left)
    return 0x6C00 | left;
  g_byte_array_append (call->answer, bytes, call->expected);
  return TB_SW_OK;
}

static guint16
update_binary (const Call *call)
{
  guint8 *bytes = NULL;
  gsize left = 0;
  guint16 sw = find_bytes (call, &bytes, &left);

  if (sw != TB_SW_OK)
    return sw;
  if (call->size == 0 || call->size > left)
    return 0x6700;
  if (!call->card->forgetful)
    memcpy (bytes, call->data, call->size);
  return TB_SW_OK;
}

static guint16
erase (const Call *call)
{
  if (!call->session->authenticated)
    return 0x6982;
  for (guint i = 0; i < N_FILES && !call->card->forgetful; i++)
    memset (tb_sim_cos_file (call->card, i), 0, TB_SIM_COS_FILE_SIZE);
  return TB_SW_OK;
}

/* A challenge of four bytes is padded with zeros. */
static guint16
get_challenge (const Call *call)
{
  if (call->expected != 4 && call->expected != DES_BLOCK)
    return 0x6700;
  for (gsize i = 0; i < DES_BLOCK; i++)
    call->session->challenge[i] = i < call->expected ? g_rand_int (call->rand) : 0;
  call->session->has_challenge = TRUE;
  g_byte_array_append (call->answer, call->session->challenge, call->expected);
  return TB_SW_OK;
}

static guint16
external_authenticate (const Call *call)
{
  gboolean challenged = call->session->has_challenge;
  guint8 expected[2 * DES_BLOCK];

  call->session->has_challenge = FALSE;
  if (call->size != DES_BLOCK)
    return 0x6700;
  if (call->p2 >= G_N_ELEMENTS (keys))
    return 0x6A88;
  guint *failures = &TB_SIM_CARD_STORE (call->card, CosMemory)->failures[call->p2];

  if (*failures == TRIES)
    return 0x6983;
  if (!challenged)
    return 0x6984;
  encipher (keys[call->p2].bytes, keys[call->p2].size, call->session->challenge, expected);
  call->session->authenticated = memcmp (expected, call->data, DES_BLOCK) == 0;
  *failures = call->session->authenticated ? 0 : *failures + 1;
  return call->session->authenticated ? TB_SW_OK : 0x63C0 | (TRIES - *failures);
}

guint16
tb_sim_cos_run (TbSimCard *card, GRand *rand, const guint8 *apdu, gsize size, GByteArray *answer)
{
  static const struct {
    guint8 code;
    guint16 (*run) (const Call *call);
  } instructions[] = {
    { 0x0E, erase },         { 0x82, external_authenticate }, { 0x84, get_challenge },
    { 0xA4, select_file },   { 0xB0, read_binary },           { 0xC0, get_response },
    { 0xD6, update_binary },
  };

  if (!tb_apdu_check (apdu, size, NULL))
    return 0x6700;
  Call call = { .card = card,
                .session = TB_SIM_CARD_STATE (card, CosSession),
                .rand = rand,
                .p1 = apdu[2],
                .p2 = apdu[3],
                .data = size > 5 ? apdu + 5 : apdu,
                .size = size > 5 ? apdu[4] : 0,
                .expected = size == 5 ? apdu[4] : 0,
                .answer = answer };

  if (apdu[0] != 0x00 && apdu[0] != 0x80)
    return 0x6E00;
  for (gsize i = 0; i < G_N_ELEMENTS (instructions); i++)
    if (instructions[i].code == apdu[1])
      return instructions[i].run (&call);
  return 0x6D00;
}

guint16
tb_sim_cos_authenticate (TbSimCard *card, GRand *rand, guint8 id, const guint8 *key, gsize size)
{
  static const guint8 challenge[] = { 0x00, 0x84, 0x00, 0x00, DES_BLOCK };
  guint8 proof[5 + 2 * DES_BLOCK] = { 0x00, 0x82, 0x00, id, DES_BLOCK };
  g_autoptr (GByteArray) answer = g_byte_array_new ();

  tb_sim_cos_run (card, rand, challenge, sizeof challenge, answer);
  encipher (key, size, answer->data, proof + 5);
  return tb_sim_cos_run (card, rand, proof, 5 + DES_BLOCK, answer);
}
