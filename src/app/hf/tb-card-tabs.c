/* The four tabs for memory cards. They differ only in their family, tools and single steps. */
#include "app/hf/tb-card-tool.h"
#include "app/hf/tb-hf-tabs.h"
#include "app/memory/tb-card-files.h"
#include "core/tb-i18n.h"

typedef struct {
  const char *name, *title, *icon_name, *cards;
  TbCardFamily family;
  const TbStepGroup *steps;
  GType (*tools[TB_CARD_TOOLS_MAX]) (void);
} Tab;

static void
describe_class (TbCardPageClass *class, const Tab *tab)
{
  class->parent_class.name = tab->name;
  class->parent_class.title = tab->title;
  class->parent_class.icon_name = tab->icon_name;
  class->parent_class.families = TB_FAMILY_BIT (tab->family);
  class->family = tab->family;
  class->cards = tab->cards;
  class->steps = tab->steps;
  for (guint i = 0; i < TB_CARD_TOOLS_MAX && tab->tools[i] != NULL; i++)
    class->tools[i] = tab->tools[i]();
}

#define DEFINE_TAB(Name, prefix, tab)                                                              \
  typedef TbCardPage Name;                                                                         \
  typedef TbCardPageClass Name##Class;                                                             \
  G_DEFINE_FINAL_TYPE (Name, prefix, TB_TYPE_CARD_PAGE)                                            \
  static int prefix##_rate_file (const char *path, GBytes *head)                                   \
  {                                                                                                \
    return tb_card_files_rate (path, (tab).family);                                                \
  }                                                                                                \
  static void prefix##_class_init (TbCardPageClass *class)                                         \
  {                                                                                                \
    describe_class (class, &(tab));                                                                \
    class->parent_class.rate_file = prefix##_rate_file;                                            \
  }                                                                                                \
  static void prefix##_init (TbCardPage *page)                                                     \
  {                                                                                                \
  }

static const Tab m1 = {
  .name = "m1",
  .title = N_ ("M1"),
  .icon_name = "tb-card-symbolic",
  .cards = N_ ("MIFARE Classic: S50 and S70"),
  .family = TB_FAMILY_CLASSIC,
  .steps = tb_steps_classic,
  .tools = { tb_key_tool_get_type, tb_wallet_tool_get_type, tb_access_tool_get_type },
};

static const Tab ntag = {
  .name = "ntag",
  .title = N_ ("NTAG"),
  .icon_name = "tb-tag-symbolic",
  .cards = N_ ("NTAG and Ultralight"),
  .family = TB_FAMILY_NTAG,
  .steps = tb_steps_ntag,
  .tools = { tb_password_tool_get_type, tb_chip_tool_get_type },
};

static const Tab icode = {
  .name = "icode",
  .title = N_ ("ICODE2"),
  .icon_name = "tb-coil-symbolic",
  .cards = N_ ("ICODE2 and Other ISO 15693 Tags"),
  .family = TB_FAMILY_ICODE,
  .steps = tb_steps_icode,
  .tools = { tb_icode_tool_get_type },
};

static const Tab sri = {
  .name = "sri",
  .title = N_ ("SRI512"),
  .icon_name = "tb-ticket-symbolic",
  .cards = N_ ("SRI512 and Other ISO 14443B Cards"),
  .family = TB_FAMILY_SRI,
  .steps = tb_steps_sri,
  .tools = { tb_counter_tool_get_type, tb_field_tool_get_type, tb_type_b_tool_get_type },
};

DEFINE_TAB (TbM1Page, tb_m1_page, m1)
DEFINE_TAB (TbNtagPage, tb_ntag_page, ntag)
DEFINE_TAB (TbIcodePage, tb_icode_page, icode)
DEFINE_TAB (TbSriPage, tb_sri_page, sri)
