#include "jobs/animal/tb-animal-numbers.h"

#include "core/tb-i18n.h"

#define TEST_CODE 999

gboolean
tb_animal_check_writable (TbAnimalId id, GError **error)
{
  return tb_animal_id_to_tag (id).country <= TEST_CODE ||
         tb_fail (error, TB_ERROR_INVALID,
                  _ ("%s is out of range: a code above 999 does not fit the 15 digits."),
                  tb_animal_id_text (id).text);
}

gboolean
tb_animal_parse_to_write (const char *text, TbAnimalId *id, GError **error)
{
  return tb_animal_id_parse (text, TB_SPELLING_WHOLE, id, error) &&
         tb_animal_check_writable (*id, error);
}

const char *
tb_animal_issue_warning (TbAnimalId id)
{
  return tb_animal_id_to_tag (id).country == TEST_CODE
             ? NULL
             : _ ("Numbers with a country’s or a maker’s code must be your own to issue. For "
                  "trials, use the code 999.");
}

gboolean
tb_numbers_check (const TbNumbers *numbers, guint count, GError **error)
{
  TbAnimalId end, last;

  for (guint i = 0; numbers->list != NULL && i < numbers->list->len; i++)
    if (!tb_animal_check_writable (((const TbAnimal *) numbers->list->pdata[i])->id, error))
      return FALSE;
  if (numbers->list != NULL)
    return count <= numbers->list->len ||
           tb_fail (error, TB_ERROR_INVALID, _ ("The list has too few numbers for %u tags."),
                    count);
  end = tb_animal_id_last (numbers->first);
  last = numbers->last != TB_ANIMAL_NONE ? numbers->last : end;
  if (last < numbers->first || last > end)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("The last number must have the same code as the first, and not be lower."));
  if (count > last - numbers->first + 1)
    return tb_fail (error, TB_ERROR_INVALID, _ ("A run of %u tags would go out of range, past %s."),
                    count, tb_animal_id_text (last).text);
  return tb_animal_check_writable (numbers->first, error);
}
