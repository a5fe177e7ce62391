/* Programming one tag with a number that the user has chosen. */
#include "core/tb-i18n.h"
#include "jobs/animal/tb-animal-attempt.h"

static gboolean
confirm_overwriting (TbAttempt *attempt, GError **error)
{
  TbAnimalId id = tb_animal_id_of (&attempt->before.tag);
  g_autoptr (TbAnimal) animal = NULL;
  g_autofree char *summary = NULL, *name = NULL, *consequence = NULL;

  if (attempt->before.heard && !tb_register_find (attempt->programmer->reg, id, &animal, error))
    return FALSE;
  if (animal == NULL)
    return TRUE;
  summary = tb_animal_summary (animal);
  name = g_strjoin (" · ", tb_animal_id_text (id).text, *summary != '\0' ? summary : NULL, NULL);
  consequence = g_strdup_printf (
      _ ("This tag is in the register as %s. With a new number, it will no longer find that animal."),
      name);
  return tb_job_confirm (attempt->job, _ ("Overwrite a registered tag?"), consequence, error);
}

static gboolean
confirm_number (TbAttempt *attempt, GError **error)
{
  const TbNumber *number = &attempt->earlier;
  g_autofree char *consequence = NULL;

  if (number->state == TB_NUMBER_DOUBT)
    return tb_fail (error, TB_ERROR_INVALID,
                    _ ("An earlier write of %s is in doubt, so no other tag may get it. Choose "
                       "another number."),
                    tb_animal_id_text (number->id).text);
  if ((number->state == TB_NUMBER_FREE && !number->enrolled) ||
      (!number->enrolled && number->chip != TB_CHIP_UNKNOWN &&
       number->chip == attempt->before.chip))
    return TRUE;
  consequence = g_strdup_printf (
      _ ("%s has been used before. If its tag still exists, two tags will have the same number."),
      tb_animal_id_text (number->id).text);
  return tb_job_confirm (attempt->job, _ ("Use this number again?"), consequence, error);
}

/* Another program may have taken the number while the user was being asked. */
static gboolean
reserve_confirmed (TbAttempt *attempt, GError **error)
{
  TbRegister *reg = attempt->programmer->reg;
  const TbNumber *earlier = &attempt->earlier;
  gboolean same;
  TbNumber now;

  tb_register_begin (reg);
  tb_register_get_number (reg, earlier->id, &now, NULL);
  same =
      now.state == earlier->state && now.time == earlier->time && now.enrolled == earlier->enrolled;
  if (same)
    tb_attempt_reserve (attempt, NULL);
  return tb_register_commit (reg, error) &&
         (same || tb_fail (error, TB_ERROR_INVALID,
                           _ ("Another program has just used %s. Choose another number."),
                           tb_animal_id_text (earlier->id).text));
}

TbTagEvent *
tb_animal_write (TbJob *job, TbProgrammer *programmer, TbAnimalId id, GError **error)
{
  TbAttempt attempt = { .job = job, .programmer = programmer };

  if (!tb_animal_check_writable (id, error) ||
      !tb_programmer_check_reader (job, programmer, error) ||
      !tb_animal_look (job, &programmer->access, &attempt.before, error) ||
      !tb_register_get_number (programmer->reg, id, &attempt.earlier, error))
    return NULL;
  if (tb_tag_look_holds (&attempt.before, id))
    return tb_programmer_record (programmer, id, NULL, error);
  /* The other reader cannot tell a blank that gives no ID from no tag, and has to try. */
  if (tb_animal_has_blocks (job) && tb_tag_look_is_empty (&attempt.before)) {
    TbFdxb late;

    if (tb_animal_read (job, TB_READ_TELEGRAM, &late, error))
      tb_animal_fail_changed (error);
    return NULL;
  }
  if (!confirm_number (&attempt, error) || !confirm_overwriting (&attempt, error) ||
      !reserve_confirmed (&attempt, error) || !tb_attempt_send (&attempt, error))
    return NULL;
  return tb_programmer_record (programmer, id, NULL, error);
}
