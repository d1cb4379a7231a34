// From the finite worlds to all sizes.
//
// The solver proves a true step at once, and seldom says that a false one is false. So a step that
// resists is first looked at in more worlds, and only then given more effort.
#include "infer/search.h"

enum {
  QUERY_WORK = 1500,
  FAILED_GLANCE_WORK = 30000,
  FAILED_EFFORT_WORK = 600000,
  RETRY_WORK = 3000000, // after a finite result, the search may spend this
  RETRY_FACTOR = 3,     // and this multiple of what it has spent
  REHEARSED_WORLDS = 4,
  REHEARSAL_WORK = 30000,
  NEAR_WORLDS = 6,
};

// The lowering here is apart from that of the atoms, so it has no axioms that the lemmas do not
// bring.
typedef struct Generaliser {
  Work work;
  Induction *induction;
  IndexList lemma_of;      // by conjecture; SIZE_MAX until it is lowered
  IndexList conjecture_of; // by lemma
} Generaliser;

static Generaliser *generaliser_new(Search *search) {
  Generaliser *general = NEW(search->arena, Generaliser);
  general->work = work_fork(search->work);
  arena_adopt(search->arena, general->work.arena);
  const Problem *problem = search->request->problem;
  LogicSystem *logic = lower_system(&general->work, search->request->typing, problem->system);
  if (!logic)
    return NULL;
  general->induction = induction_new(&general->work, logic);
  return induction_assume(general->induction, &problem->assumptions) ? general : NULL;
}

// SIZE_MAX if it cannot be lowered.
static size_t lemma_for(const Search *search, Generaliser *general, size_t conjecture) {
  Arena *arena = general->work.arena;
  while (general->lemma_of.count <= conjecture)
    vec_push(arena, &general->lemma_of, SIZE_MAX);
  if (general->lemma_of.items[conjecture] == SIZE_MAX &&
      induction_add(general->induction, conjecture_formula(search, conjecture))) {
    general->lemma_of.items[conjecture] = general->conjecture_of.count;
    vec_push(arena, &general->conjecture_of, conjecture);
  }
  return general->lemma_of.items[conjecture];
}

// Which conjectures a proof may start from, besides the supports and the ranges.
typedef enum {
  FROM_SUPPORTS,
  FROM_NEEDED,
  FROM_STANDING
} Premises;

static bool is_premise(const Search *search, const Preservation *preservation, size_t index,
                       Premises premises) {
  const Conjecture *conjecture = conjecture_at(search, index);
  if (conjecture->standing != STANDING || !conjecture_is_formula(conjecture))
    return false;
  return conjecture->origin == ORIGIN_RANGE || index_list_has(&preservation->supports, index) ||
         premises == FROM_STANDING || (premises == FROM_NEEDED && conjecture->is_needed);
}

static bool prove(Search *search, size_t index, size_t step, Premises premises, SmtEffort effort) {
  Generaliser *general = search->generaliser;
  const LogicSystem *logic = general->induction->logic;
  const Conjecture *conjecture = conjecture_at(search, index);
  Preservation *preservation = &conjecture->steps[step];
  Claim claim = {conjecture->origin == ORIGIN_SHAPE     ? CLAIM_SHAPE
                 : conjecture->origin == ORIGIN_DEFINED ? CLAIM_DEFINED
                                                        : CLAIM_LEMMA,
                 step_is_initial(search, step) ? &logic->init : &logic->actions.items[step], 0};
  if (claim.kind == CLAIM_LEMMA)
    claim.lemma = lemma_for(search, general, index);
  if (claim.lemma == SIZE_MAX)
    return false;
  IndexList from = {0}, used = {0};
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (is_premise(search, preservation, i, premises) && lemma_for(search, general, i) != SIZE_MAX)
      vec_push(general->work.arena, &from, lemma_for(search, general, i));
  if (induction_prove(general->induction, claim, &from, effort, &used) != SMT_VALID) {
    search->spent.proving += effort == SMT_EFFORT_GLANCE ? FAILED_GLANCE_WORK : FAILED_EFFORT_WORK;
    return false;
  }
  search->spent.proving += QUERY_WORK;
  *preservation = (Preservation){.passed = preservation->passed, .is_proved = true};
  for (size_t i = 0; i < used.count; i++)
    vec_push(search->arena, &preservation->supports, general->conjecture_of.items[used.items[i]]);
  conjectures_mark_needed(search);
  return true;
}

bool prove_from_supports(Search *search, size_t conjecture, size_t step) {
  return prove(search, conjecture, step, FROM_SUPPORTS, SMT_EFFORT_GLANCE);
}

// Whether some world has news for this step: a counterexample, or a sample that reopens it.
static bool fails_in_some_world(Search *search, size_t index, size_t step, size_t world_limit) {
  const Preservation *preservation = &conjecture_at(search, index)->steps[step];
  for (size_t i = 0; i < world_limit; i++) {
    World *world = i < search->worlds.count ? search->worlds.items[i] : world_open_next(search);
    if (search->is_over || !conjecture_at(search, index)->is_needed ||
        (search->searched & ~preservation->passed))
      return true;
    if (!world)
      break;
    world_ground_language(search, world, &(Clause){0});
    if (preservation->passed & world_bit(world) || world->table.is_partial)
      continue;
    size_t needed = conjectures_needed(search);
    Counterexample counterexample;
    if (step_check(search, world, index, step, &counterexample) == SAT_SATISFIABLE) {
      search->searched |= world_bit(world);
      block_forget_separator(search);
      block_counterexample(search, &counterexample);
      return true;
    }
    if (conjectures_needed(search) > needed)
      return true;
  }
  return false;
}

static bool uses_predicate(const Conjecture *conjecture, size_t predicate) {
  for (size_t i = 0; i < conjecture->clause.count; i++)
    if (conjecture->clause.literals[i].atom.predicate == predicate)
      return true;
  return false;
}

// The dearest predicate in the conjecture and its supports, unless all are plain; then SIZE_MAX.
static size_t suspect(const Search *search, size_t index, size_t step) {
  const IndexList *supports = &conjecture_at(search, index)->steps[step].supports;
  size_t dearest = SIZE_MAX;
  unsigned most = COST_ATOM + 1;
  for (size_t i = 0; i <= supports->count; i++) {
    const Clause *clause = &conjecture_at(search, i ? supports->items[i - 1] : index)->clause;
    for (size_t k = 0; k < clause->count; k++) {
      size_t predicate = clause->literals[k].atom.predicate;
      unsigned cost = search->language->predicates.items[predicate].cost;
      if (cost > most || (cost == most && dearest != SIZE_MAX && predicate > dearest)) {
        most = cost;
        dearest = predicate;
      }
    }
  }
  return dearest;
}

// A step may hold in every finite world for a reason that takes induction, or counting, to see. The
// result so far is kept, and the search goes on without the predicate that is most likely at fault.
static void give_up_on(Search *search, size_t index, size_t step) {
  search->last = (Counterexample){.conjecture = index, .step = step};
  if (budget_spent(search->work->budget))
    return;
  if (!search->fallback) {
    search->outcome = INFER_FINITE;
    Inference finite = search_conclusion(search);
    search->fallback = arena_copy(search->arena, &finite, sizeof finite);
    uint64_t allowance = RETRY_WORK + RETRY_FACTOR * search_spent(search);
    search->allowance = allowance < search->allowance ? allowance : search->allowance;
  }
  size_t predicate = suspect(search, index, step);
  if (predicate == SIZE_MAX) {
    search_end(search, INFER_UNKNOWN);
    return;
  }
  search->language->predicates.items[predicate].polarity = POLARITY_NONE;
  block_forget_separator(search);
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (uses_predicate(conjecture_at(search, i), predicate))
      conjecture_withdraw(search, i, REFUTED);
}

// False if the finite worlds have more to do first, or the search is over.
static bool settle(Search *search, size_t index, size_t step) {
  if (prove(search, index, step, FROM_SUPPORTS, SMT_EFFORT_GLANCE) ||
      prove(search, index, step, FROM_NEEDED, SMT_EFFORT_GLANCE))
    return true;
  if (fails_in_some_world(search, index, step, REHEARSED_WORLDS))
    return false;
  if (conjecture_at(search, index)->origin == ORIGIN_RANGE) {
    if (prove(search, index, step, FROM_STANDING, SMT_EFFORT_GLANCE))
      return true;
    conjecture_withdraw(search, index, REFUTED);
    return false;
  }
  if (prove(search, index, step, FROM_SUPPORTS, SMT_EFFORT_NORMAL))
    return true;
  if (fails_in_some_world(search, index, step, search->fallback ? NEAR_WORLDS : MAX_WORLDS))
    return false;
  if (prove(search, index, step, FROM_STANDING, SMT_EFFORT_GLANCE) ||
      prove(search, index, step, FROM_NEEDED, SMT_EFFORT_NORMAL))
    return true;
  give_up_on(search, index, step);
  return false;
}

// While a world costs less than one failed proof, it is better to look there first.
static bool fails_rehearsal(Search *search) {
  for (size_t i = 0; i < search->conjectures.count; i++)
    for (size_t step = 0; step < search->step_count; step++)
      if (search->language && search->spent.solving < REHEARSAL_WORK &&
          conjecture_at(search, i)->is_needed && !conjecture_at(search, i)->steps[step].is_proved &&
          fails_in_some_world(search, i, step, REHEARSED_WORLDS))
        return true;
  return false;
}

void prove_in_general(Search *search) {
  if (fails_rehearsal(search))
    return;
  if (!search->generaliser)
    search->generaliser = generaliser_new(search);
  if (!search->generaliser) {
    search_end(search, INFER_UNKNOWN);
    return;
  }
  bool was_done = true;
  for (size_t i = 0; i < search->conjectures.count; i++)
    for (size_t step = 0; step < search->step_count; step++) {
      const Conjecture *conjecture = conjecture_at(search, i);
      if (!conjecture->is_needed || conjecture->steps[step].is_proved)
        continue;
      if ((search->searched & ~conjecture->steps[step].passed) || !settle(search, i, step))
        return;
      was_done = false;
    }
  if (was_done)
    search_end(search, INFER_PROVED);
}
