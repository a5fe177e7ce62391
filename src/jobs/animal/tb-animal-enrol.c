#include "jobs/animal/tb-animal-enrol.h"

#include "core/tb-i18n.h"
#include "jobs/animal/tb-animal-watch.h"

struct _TbEnroller {
  GMutex lock; /* never held while waiting for the disk */
  char *session;
  TbAnimal *details[TB_N_DETAILS];
  gboolean counting;
};

TbEnroller *
tb_enroller_new (void)
{
  TbEnroller *enroller = g_atomic_rc_box_new0 (TbEnroller);

  g_mutex_init (&enroller->lock);
  for (TbDetails which = 0; which < TB_N_DETAILS; which++)
    enroller->details[which] = tb_animal_new (TB_ANIMAL_NONE);
  tb_enroller_set_session (enroller, NULL);
  return enroller;
}

TbEnroller *
tb_enroller_ref (TbEnroller *enroller)
{
  return g_atomic_rc_box_acquire (enroller);
}

static void
clear (TbEnroller *enroller)
{
  g_mutex_clear (&enroller->lock);
  g_free (enroller->session);
  for (TbDetails which = 0; which < TB_N_DETAILS; which++)
    tb_animal_free (enroller->details[which]);
}

void
tb_enroller_unref (TbEnroller *enroller)
{
  g_atomic_rc_box_release_full (enroller, (GDestroyNotify) clear);
}

void
tb_enroller_set_session (TbEnroller *enroller, const char *name)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&enroller->lock);

  g_free (enroller->session);
  enroller->session = tb_animal_clean_text (name);
  if (enroller->session == NULL)
    enroller->session = g_date_time_format (now, "%Y-%m-%d");
}

char *
tb_enroller_dup_session (TbEnroller *enroller)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&enroller->lock);

  return g_strdup (enroller->session);
}

gboolean
tb_enroller_set (TbEnroller *enroller, TbDetails which, TbAnimalField field, const char *typed,
                 GError **error)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&enroller->lock);

  tb_animal_set (enroller->details[which], field, NULL);
  return tb_animal_set_typed (enroller->details[which], field, typed, TB_DATES_UNKNOWN, error);
}

char *
tb_enroller_dup (TbEnroller *enroller, TbDetails which, TbAnimalField field)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&enroller->lock);

  return g_strdup (enroller->details[which]->fields[field]);
}

void
tb_enroller_set_counting (TbEnroller *enroller, gboolean counting)
{
  g_atomic_int_set (&enroller->counting, counting);
}

/* Returns the next animal's details, as they were when taken. */
static TbAnimal *
fill (TbEnroller *enroller, TbAnimal *animal)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&enroller->lock);

  tb_animal_fill (animal, enroller->details[TB_DETAILS_NEXT]);
  tb_animal_fill (animal, enroller->details[TB_DETAILS_DEFAULT]);
  return tb_animal_copy (enroller->details[TB_DETAILS_NEXT]);
}

/* What has been typed since stays. */
static void
use_up (TbEnroller *enroller, const TbAnimal *used, const char *next_visual_id)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&enroller->lock);
  TbAnimal *next = enroller->details[TB_DETAILS_NEXT];

  for (TbAnimalField field = 0; field < TB_ANIMAL_N_FIELDS; field++)
    if (g_strcmp0 (next->fields[field], used->fields[field]) == 0)
      tb_animal_set (next, field, field == TB_ANIMAL_VISUAL_ID ? next_visual_id : NULL);
}

static char *
count_up (TbRegister *reg, const char *visual_id)
{
  char *next = tb_visual_id_next (visual_id);

  while (next != NULL && !tb_register_lacks_visual_id (reg, next)) {
    g_autofree char *taken = next;

    next = tb_visual_id_next (taken);
  }
  return next;
}

static void
settle_number (TbRegister *reg, TbAnimalId id)
{
  TbNumber number;

  if (tb_register_get_number (reg, id, &number, NULL) && number.state == TB_NUMBER_DOUBT) {
    number.state = TB_NUMBER_WRITTEN;
    tb_register_put_number (reg, &number, NULL);
  }
}

/* Ends the transaction. */
static TbTagEvent *
add (TbEnroller *enroller, TbRegister *reg, const TbVisit *visit, const TbAnimal *listed,
     GError **error)
{
  g_autoptr (TbAnimal) animal =
      listed != NULL ? tb_animal_copy (listed) : tb_animal_new (visit->tag);
  g_autoptr (TbAnimal) used = fill (enroller, animal);
  const char *visual_id = animal->fields[TB_ANIMAL_VISUAL_ID];
  const char *typed = used->fields[TB_ANIMAL_VISUAL_ID];
  g_autofree char *next = NULL, *remark = NULL;

  g_free (animal->session);
  animal->session = g_strdup (visit->session);
  animal->enrolled = visit->time;
  g_array_set_size (animal->tags, 0);
  tb_animal_add_visit (animal, visit);
  if (visual_id != NULL && !tb_register_lacks_visual_id (reg, visual_id))
    remark = g_strdup_printf (_ ("Another animal also has the visual ID %s."), visual_id);
  tb_register_add (reg, animal, NULL);
  if (g_strcmp0 (typed, visual_id) != 0)
    next = g_strdup (typed);
  else if (typed != NULL && g_atomic_int_get (&enroller->counting))
    next = count_up (reg, typed);
  if (!tb_register_commit (reg, error))
    return NULL;
  use_up (enroller, used, next);
  return tb_tag_event_new (TB_TAG_NEW, visit->tag, g_steal_pointer (&animal), remark);
}

TbTagEvent *
tb_enroller_save (TbEnroller *enroller, TbRegister *reg, TbAnimalId id, TbVisitKind kind,
                  const TbAnimal *listed, GError **error)
{
  g_autofree char *session = tb_enroller_dup_session (enroller);
  g_autoptr (TbAnimal) known = NULL;
  TbVisit visit = { g_get_real_time (), id, kind, session };

  tb_register_begin (reg);
  settle_number (reg, id);
  tb_register_find (reg, id, &known, NULL);
  if (known == NULL)
    return add (enroller, reg, &visit, listed, error);
  visit.kind = kind == TB_VISIT_ENROLLED ? TB_VISIT_SEEN : kind;
  tb_register_add_visit (reg, &visit, NULL);
  if (!tb_register_commit (reg, error))
    return NULL;
  return tb_tag_event_new (TB_TAG_KNOWN, id, g_steal_pointer (&known), NULL);
}

gboolean
tb_enroller_start (TbEnroller *enroller, TbRegister *reg, GError **error)
{
  g_autofree char *session = tb_enroller_dup_session (enroller);

  return tb_register_start_session (reg, session, error);
}

gboolean
tb_animal_enrol (TbJob *job, TbRegister *reg, TbEnroller *enroller, const TbTagRun *run,
                 GError **error)
{
  TbTagWatch watch;

  if (!tb_tag_watch_init (&watch, job, run, error) || !tb_enroller_start (enroller, reg, error))
    return FALSE;
  for (guint done = 0; run->count == 0 || done < run->count; done++) {
    g_autoptr (GError) failure = NULL;
    TbWatchResult result = tb_tag_watch_next (&watch, error);
    TbAnimalId id = tb_animal_id_of (&watch.current.tag);
    TbTagEvent *event;

    if (result != TB_WATCH_ARRIVED)
      return result == TB_WATCH_TIME_UP && tb_tag_watch_judge (&watch, done, error);
    event = tb_enroller_save (enroller, reg, id, TB_VISIT_ENROLLED, NULL, &failure);
    if (event == NULL)
      return tb_fail (error, TB_ERROR_STORAGE, _ ("%s was not saved. %s"),
                      tb_animal_id_text (id).text, failure->message);
    if (event->remark == NULL && watch.current.tag.detail >= TB_FDXB_HAS_FLAGS &&
        !watch.current.tag.animal)
      event->remark = g_strdup (_ ("This tag is not marked as an animal’s."));
    tb_tag_run_tell (run, job, event);
  }
  return TRUE;
}
