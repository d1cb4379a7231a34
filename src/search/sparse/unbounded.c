#include "search/sparse/unbounded.h"

#include "kernel/model/rewrite.h"
#include "search/sparse/conclusion.h"
#include "search/sparse/consecution.h"
#include "search/sparse/direct.h"
#include "search/sparse/guess.h"
#include "search/sparse/log.h"
#include "search/sparse/overrun.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/prover.h"
#include "search/sparse/slicing.h"
#include "search/sparse/world.h"

typedef enum {
  BY_PROOF,
  BY_PROOF_ON_RECORD, // only where such effort has been paying
  BY_WORLDS,
  BY_HARD_WORLDS, // those in which the SAT solver gave up
  BY_OVERRUN,
  BY_SLICING,
  BY_IMPLICATION,
  BY_DIRECT_PROOF,
  BY_NOT_COUNTING,
  BY_WIDER_SUPPORT,
  BY_OTHER_LEMMAS,
} Means;

// One round of attempts at a step.
typedef struct {
  Means means;
  size_t worlds;
  Premises premises;
  SmtEffort effort;
  int least_record;
  Depth deepest;
} Round;

static const Round ROUNDS[] = {
    {BY_PROOF, .premises = FROM_SUPPORTS, .effort = SMT_EFFORT_GLANCE},
    {.means = BY_SLICING},
    {BY_PROOF_ON_RECORD, .premises = FROM_SUPPORTS, .effort = SMT_EFFORT_CASES, .least_record = 1},
    {BY_DIRECT_PROOF, .deepest = DEPTH_USUAL},
    {BY_WORLDS, .worlds = 4},
    {BY_DIRECT_PROOF, .deepest = DEPTH_PLAIN},
    {BY_PROOF_ON_RECORD, .premises = FROM_SUPPORTS, .effort = SMT_EFFORT_CASES, .least_record = 0},
    {BY_PROOF, .premises = FROM_NEEDED, .effort = SMT_EFFORT_GLANCE},
    {BY_PROOF, .premises = FROM_UNIVERSAL, .effort = SMT_EFFORT_GLANCE},
    {.means = BY_NOT_COUNTING},
    {.means = BY_OVERRUN},
    {.means = BY_IMPLICATION},
    {.means = BY_WIDER_SUPPORT},
    {BY_WORLDS, .worlds = 9},
    {BY_PROOF, .premises = FROM_STANDING, .effort = SMT_EFFORT_GLANCE},
    {BY_WORLDS, .worlds = MAX_WORLDS},
    {BY_PROOF_ON_RECORD, .premises = FROM_SUPPORTS, .effort = SMT_EFFORT_NORMAL,
     .least_record = -1},
    {.means = BY_OTHER_LEMMAS},
    {BY_PROOF, .premises = FROM_NEEDED, .effort = SMT_EFFORT_NORMAL},
    {BY_HARD_WORLDS, .worlds = MAX_WORLDS},
    {BY_PROOF, .premises = FROM_SUPPORTS, .effort = SMT_EFFORT_NORMAL},
    {BY_PROOF, .premises = FROM_STANDING, .effort = SMT_EFFORT_NORMAL},
};

enum {
  QUICK_ROUNDS = 18,
  MOST_DEFEATS = 3,
  CREDIT_OF_SLOW = 1,
  MOST_UNDECIDED = 2,  // worlds too hard for the SAT solver, which suggests that the step is true
  WORLDS_SEARCHED = 4, // a CTI in one of these makes it a place to check every step
  SIZE_OF_PLAIN_OPERATOR = 12,
  LARGEST_OPERATOR = 1000,
};

// Returns whether that changed the proof.
static bool look_in_worlds(Search *search, StepName name, size_t count, bool is_patient) {
  Preservation *preservation = preservation_of(search, name);
  if (is_patient) {
    preservation->passed &= ~preservation->undecided | search->searched;
    preservation->undecided = 0;
  }
  for (size_t i = 0; i < count && i < world_count() && !search_must_stop(search); i++) {
    WorldSet bit = (WorldSet)1 << i;
    if (__builtin_popcount(preservation->undecided) >= MOST_UNDECIDED)
      break;
    World *world = preservation->passed & bit ? NULL : world_at(search, i);
    if (world && consecution_settle(search, world, name, is_patient)) {
      search->searched |=
          i < WORLDS_SEARCHED && conjecture_at(search, name.conjecture)->expr ? bit : 0;
      return true;
    }
  }
  return false;
}

// The largest expression of the spec that the lemma has as an attribute, or NULL.
static Attribute *operator_of(const Search *search, const Conjecture *conjecture) {
  const Attribute *largest = NULL;
  for (size_t i = 0; conjecture->cube && i < 2 * conjecture->cube->count; i++) {
    const Literal *literal = &conjecture->cube->literals[i / 2];
    const Operand *operand = i % 2 ? literal->right.operand : literal->left.operand;
    if (operand && operand_is(operand, ATTRIBUTE_SPEC) &&
        (!largest || expr_inlined_size(operand->attribute->expr, LARGEST_OPERATOR) >
                         expr_inlined_size(largest->expr, LARGEST_OPERATOR)))
      largest = operand->attribute;
  }
  return largest ? search->schema->attributes.items[largest->number] : NULL;
}

// An operator of the spec may hide any amount of mathematics.
static size_t difficulty_of(const Search *search, const Conjecture *conjecture) {
  const Attribute *attribute = operator_of(search, conjecture);
  return conjecture->cost +
         (attribute ? expr_inlined_size(attribute->expr, LARGEST_OPERATOR) / 2 : 0);
}

// Its variants would fare no better, so a large operator goes with it.
static void set_aside(Search *search, size_t suspect) {
  Attribute *attribute = operator_of(search, conjecture_at(search, suspect));
  if (attribute && expr_inlined_size(attribute->expr, LARGEST_OPERATOR) <= SIZE_OF_PLAIN_OPERATOR)
    attribute = NULL;
  if (attribute)
    attribute->is_banned = true;
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (!conjecture_at(search, i)->is_hard &&
        (i == suspect || (attribute && operator_of(search, conjecture_at(search, i)) == attribute)))
      graph_set_aside(search, i);
}

// The hardest of the conjecture and its supports that the proof could do without. Where the step is
// false and not just hard, the supports are not to blame.
static size_t suspect_of(const Search *search, StepName name) {
  const IndexList *supports = &preservation_of(search, name)->supports;
  size_t suspect = NO_CONJECTURE;
  if (preservation_of(search, name)->lacks_support &&
      !conjecture_is_required(conjecture_at(search, name.conjecture)))
    return name.conjecture;
  for (size_t i = 0; i <= supports->count; i++) {
    size_t index = i ? supports->items[i - 1] : name.conjecture;
    const Conjecture *conjecture = conjecture_at(search, index);
    if (!conjecture_is_required(conjecture) &&
        (suspect == NO_CONJECTURE ||
         difficulty_of(search, conjecture) > difficulty_of(search, conjecture_at(search, suspect))))
      suspect = index;
  }
  return suspect;
}

// A support may be just wide enough for the worlds. So once, the step seeks others for the dear one
// that it called for last. Returns whether there is such a one.
static bool seeks_wider_support(Search *search, StepName name) {
  Conjecture *own = conjecture_at(search, name.conjecture);
  const IndexList *supports = &preservation_of(search, name)->supports;
  size_t last = 0;
  for (size_t i = 0; i < supports->count && !own->has_changed_support; i++) {
    const Conjecture *support = conjecture_at(search, supports->items[i]);
    if (support->cube && support->cost > TUNED(&search->work, CREDIBLE_COST) && !support->is_hard &&
        supports->items[i] > last)
      last = supports->items[i];
  }
  if (!last)
    return false;
  own->has_changed_support = true;
  log_step(search, LOG_PROOF, name, "tries to do without", last);
  graph_set_aside(search, last);
  return true;
}

// A law that counts rules out most states, so it may have been taken for no good reason. If there
// is one, it will be taken again.
static bool sets_law_aside(Search *search, StepName name) {
  const Conjecture *own = conjecture_at(search, name.conjecture);
  if (!own->is_count || own->is_hard)
    return false;
  log_step(search, LOG_PROOF, name, "tries to do without", NO_CONJECTURE);
  graph_set_aside(search, name.conjecture);
  return true;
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
  log_step(search, LOG_PROOF, name, "withstood every round", suspect);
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
      bool is_urgent = rounds && rounds < QUICK_ROUNDS;
      size_t urgency = is_urgent ? 2 * COUNT_OF(ROUNDS) : 1 + COUNT_OF(ROUNDS) - rounds;
      if (!preservation->is_proved && urgency >= best) {
        best = urgency;
        *name = (StepName){i, step};
      }
    }
  return best > 0;
}

// Returns whether it changed the proof.
static bool run_round(Search *search, StepName name, const Round *round) {
  if (round->means == BY_WORLDS || round->means == BY_HARD_WORLDS)
    return look_in_worlds(search, name, round->worlds, round->means == BY_HARD_WORLDS);
  if (round->means == BY_PROOF_ON_RECORD &&
      search->normal_record + (preservation_of(search, name)->is_slow ? CREDIT_OF_SLOW : 0) <
          round->least_record)
    return false;
  if (round->means == BY_OVERRUN) {
    overrun_insist(search);
    guess_bounds(search);
    return false;
  }
  if (round->means == BY_SLICING)
    return !conjecture_at(search, name.conjecture)->expr && slice_completes_proof(search);
  if (round->means == BY_IMPLICATION)
    return conjecture_at(search, name.conjecture)->origin == ORIGIN_GOAL &&
           (goal_prove_implied(search, name.conjecture) || guess_parts_of(search, name.conjecture));
  if (round->means == BY_DIRECT_PROOF)
    return (preservation_of(search, name)->is_invalid &&
            look_in_worlds(search, name, WORLDS_SEARCHED, false)) ||
           direct_proof_found(search, name, round->deepest);
  if (round->means == BY_NOT_COUNTING)
    return sets_law_aside(search, name);
  if (round->means == BY_WIDER_SUPPORT)
    return seeks_wider_support(search, name);
  if (round->means == BY_OTHER_LEMMAS) {
    // When the step defeats one lemma after another, it is the solver that needs more.
    if (!preservation_of(search, name)->is_invalid &&
        ++search->defeats[name.step] % MOST_DEFEATS == 0)
      return false;
    size_t suspect = suspect_of(search, name);
    log_step(search, LOG_PROOF, name, "tries other lemmas", suspect);
    if (suspect != NO_CONJECTURE)
      set_aside(search, suspect);
    return false;
  }
  if (round->effort != SMT_EFFORT_GLANCE && preservation_of(search, name)->is_invalid)
    return false;
  return step_prove(search, name, round->premises, round->effort) == SMT_VALID;
}

void unbounded_advance(Search *search) {
  StepName name;
  if (!find_unproved(search, &name)) {
    search_finish(search, INFER_PROVED);
    return;
  }
  if (!step_prover_accepts(search, name.conjecture)) {
    set_aside(search, name.conjecture);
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
