// From the bounded worlds to all sizes.
//
// The solver proves a true step at once, and seldom says that a false one is false. So a step that
// resists is first looked at in more worlds, and only then given more effort.
#include "search/sparse/search.h"

typedef enum {
  BY_PROOF,
  BY_WORLDS,
  BY_OTHER_LEMMAS,
} Means;

// One round of attempts at a step.
typedef struct {
  Means means;
  size_t worlds;
  Premises premises;
  SmtEffort effort;
} Round;

static const Round ROUNDS[] = {
    {BY_PROOF, 0, FROM_SUPPORTS, SMT_EFFORT_GLANCE},
    {BY_WORLDS, .worlds = 3},
    {BY_PROOF, 0, FROM_NEEDED, SMT_EFFORT_GLANCE},
    {BY_WORLDS, .worlds = 7},
    {BY_PROOF, 0, FROM_STANDING, SMT_EFFORT_GLANCE},
    {BY_WORLDS, .worlds = MAX_WORLDS},
    {.means = BY_OTHER_LEMMAS},
    {BY_PROOF, 0, FROM_SUPPORTS, SMT_EFFORT_NORMAL},
    {BY_PROOF, 0, FROM_NEEDED, SMT_EFFORT_NORMAL},
    {BY_PROOF, 0, FROM_STANDING, SMT_EFFORT_NORMAL},
};

enum {
  QUICK_ROUNDS = 7,
  DIFFICULTY_OF_OPERATOR = 6,
  WORLDS_SEARCHED = 3, // a CTI in one of these makes it a place to check every step
};

static bool worlds_have_news(Search *search, StepName name, size_t count) {
  for (size_t i = 0; i < count && i < world_count() && !search_must_stop(search); i++) {
    WorldSet bit = (WorldSet)1 << i;
    World *world = preservation_of(search, name)->passed & bit ? NULL : world_at(search, i);
    if (world && consecution_settle(search, world, name)) {
      search->searched |=
          i < WORLDS_SEARCHED && conjecture_at(search, name.conjecture)->expr ? bit : 0;
      return true;
    }
  }
  return false;
}

static void ban_operators(const Cube *cube) {
  for (size_t i = 0; cube && i < cube->count; i++)
    for (size_t side = 0; side < 2; side++) {
      const Operand *operand =
          side ? cube->literals[i].right.operand : cube->literals[i].left.operand;
      if (operand && operand_is(operand, ATTRIBUTE_SPEC))
        ((Attribute *)operand->attribute)->is_banned = true;
    }
}

// An operator of the spec may hide any amount of mathematics.
static size_t difficulty_of(const Conjecture *conjecture) {
  size_t difficulty = conjecture->cost;
  for (size_t i = 0; conjecture->cube && i < 2 * conjecture->cube->count; i++) {
    const Literal *literal = &conjecture->cube->literals[i / 2];
    const Operand *operand = i % 2 ? literal->right.operand : literal->left.operand;
    difficulty += operand && operand_is(operand, ATTRIBUTE_SPEC) ? DIFFICULTY_OF_OPERATOR : 0;
  }
  return difficulty;
}

// The hardest of the conjecture and its supports that the proof could do without.
static size_t suspect_of(const Search *search, StepName name) {
  const IndexList *supports = &preservation_of(search, name)->supports;
  size_t suspect = NO_CONJECTURE;
  for (size_t i = 0; i <= supports->count; i++) {
    size_t index = i ? supports->items[i - 1] : name.conjecture;
    const Conjecture *conjecture = conjecture_at(search, index);
    if (!conjecture_is_required(conjecture) &&
        (suspect == NO_CONJECTURE ||
         difficulty_of(conjecture) > difficulty_of(conjecture_at(search, suspect))))
      suspect = index;
  }
  return suspect;
}

// A step may hold in every bounded world for a reason that takes induction, or counting, to see.
// The result so far is kept, and the search goes on without the lemma that is most likely at fault.
static void give_up_on(Search *search, StepName name) {
  conclusion_note_open(search, name, NULL);
  if (!search->fallback) {
    Inference finite = conclusion_of(search, INFER_FINITE);
    search->fallback = arena_copy(search->work.arena, &finite, sizeof finite);
  }
  search_note_setback(search);
  size_t suspect = suspect_of(search, name);
  log_step(search, name, "withstood every round", suspect);
  if (suspect != NO_CONJECTURE)
    graph_withdraw(search, suspect, REFUTED);
  else if (preservation_of(search, name)->is_invalid ||
           step_prove(search, name, FROM_NEEDED, SMT_EFFORT_THOROUGH) != SMT_VALID)
    search_finish(search, INFER_UNKNOWN);
}

// The step that has had the most rounds, so that a failure is followed up at once; among those,
// the latest conjecture, whose failure would spare the others their proofs.
static bool find_unproved(const Search *search, StepName *name) {
  size_t best = 0;
  for (size_t i = 0; i < search->conjectures.count; i++)
    for (size_t step = 0; step < search->step_count && conjecture_at(search, i)->is_needed;
         step++) {
      const Preservation *preservation = &conjecture_at(search, i)->steps[step];
      size_t rounds = preservation->rounds;
      size_t urgency =
          rounds && rounds < QUICK_ROUNDS ? 2 * COUNT_OF(ROUNDS) : 1 + COUNT_OF(ROUNDS) - rounds;
      if (!preservation->is_proved && urgency >= best) {
        best = urgency;
        *name = (StepName){i, step};
      }
    }
  return best > 0;
}

// Returns whether it changed the proof.
static bool run_round(Search *search, StepName name, const Round *round) {
  if (round->means == BY_WORLDS)
    return worlds_have_news(search, name, round->worlds);
  if (round->means == BY_OTHER_LEMMAS) {
    size_t suspect = suspect_of(search, name);
    log_step(search, name, "tries other lemmas", suspect);
    if (suspect != NO_CONJECTURE && !conjecture_at(search, suspect)->is_hard)
      graph_set_aside(search, suspect);
    return false;
  }
  if (round->effort != SMT_EFFORT_GLANCE && preservation_of(search, name)->is_invalid)
    return false;
  SmtAnswer answer = step_prove(search, name, round->premises, round->effort);
  preservation_of(search, name)->is_invalid = answer == SMT_INVALID;
  return answer == SMT_VALID;
}

void unbounded_advance(Search *search) {
  StepName name;
  if (!find_unproved(search, &name)) {
    search_finish(search, INFER_PROVED);
    return;
  }
  if (!step_prover_accepts(search, name.conjecture)) {
    ban_operators(conjecture_at(search, name.conjecture)->cube);
    log_conjecture(search, LOG_PROOF, "cannot encode", name.conjecture);
    graph_withdraw(search, name.conjecture, REFUTED);
    return;
  }
  size_t number = preservation_of(search, name)->rounds;
  if (number == COUNT_OF(ROUNDS)) {
    give_up_on(search, name);
    return;
  }
  if (!run_round(search, name, &ROUNDS[number]))
    preservation_of(search, name)->rounds++;
}
