#include "search/mbqi/instantiate.h"

#include "search/mbqi/partial_model.h"

enum {
  DEEPEST = 6,      // the generation of the latest terms that go into instances
  WORK_A_UNIT = 10, // steps in the picture that take as long as a unit of Z3's work
  WORK_A_FACT = 1000
};

typedef struct {
  Picture *picture;
  NodeList roots;
  Verdict enough; // a body with this verdict or a worse one is worth an instance
  size_t added;
} Refiner;

static Node *add_fact(Refiner *refiner, const Node *quantifier, const Node *value,
                      uint32_t generation) {
  Picture *picture = refiner->picture;
  Term body =
      instances_add(picture->instances, (Pick){quantifier->term, value ? value->term : NO_TERM});
  refiner->added++;
  picture->work += WORK_A_FACT;
  picture->generation = generation;
  return picture_node(picture, body);
}

// A witness needs no model, so those that the formula plainly calls for come at once.
static void add_witnesses(Refiner *refiner, Node *node, bool wanted) {
  TermKind kind = node->form->kind;
  if (!node->has_quantifier)
    return;
  if (kind == TERM_NOT)
    add_witnesses(refiner, node->args[0], !wanted);
  for (uint32_t i = 0; kind == (wanted ? TERM_AND : TERM_OR) && i < node->form->count; i++)
    add_witnesses(refiner, node->args[i], wanted);
  if (kind != (wanted ? TERM_EXISTS : TERM_FORALL) || node->witnessed)
    return;
  node->witnessed = add_fact(refiner, node, NULL, node->generation);
  add_witnesses(refiner, node->witnessed, wanted);
}

static bool has_instance(const Refiner *refiner, const Node *quantifier, int64_t value) {
  for (size_t i = 0; i < quantifier->values.count; i++)
    if (picture_model_value(refiner->picture, quantifier->values.items[i]) == value)
      return true;
  return false;
}

static void mend(Refiner *refiner, Node *node, bool wanted, uint32_t generation);

// Adds up to `most` instances of a universal claim that the picture breaks.
static void instantiate(Refiner *refiner, Node *quantifier, uint32_t generation, size_t most) {
  Picture *picture = refiner->picture;
  bool wanted = quantifier->form->kind == TERM_FORALL;
  const CandidateList *candidates = picture_candidates(picture, quantifier);
  for (size_t i = 0; most && i < candidates->count && !picture_is_spent(picture); i++) {
    Candidate candidate = candidates->items[i];
    if (candidate.node->generation > picture->depth ||
        has_instance(refiner, quantifier, candidate.value) ||
        picture_judge_at(picture, quantifier, candidate.value, wanted) > refiner->enough)
      continue;
    uint32_t own =
        candidate.node->generation < generation ? generation : candidate.node->generation + 1;
    Node *body = add_fact(refiner, quantifier, candidate.node, own);
    vec_push(picture->arena, &quantifier->bodies, body);
    vec_push(picture->arena, &quantifier->values, candidate.node);
    mend(refiner, body, wanted, own);
    most--;
  }
}

// Goes on into the quantifiers of a new instance, which saves a round for each level.
static void mend(Refiner *refiner, Node *node, bool wanted, uint32_t generation) {
  TermKind kind = node->form->kind;
  if (!node->has_quantifier || picture_judge(refiner->picture, node, wanted) > refiner->enough)
    return;
  if (kind == TERM_NOT)
    mend(refiner, node->args[0], !wanted, generation);
  for (uint32_t i = 0; (kind == TERM_AND || kind == TERM_OR) && i < node->form->count; i++)
    mend(refiner, node->args[i], wanted, generation);
  if (kind == (wanted ? TERM_FORALL : TERM_EXISTS))
    instantiate(refiner, node, generation, 1);
  else
    add_witnesses(refiner, node, wanted);
}

typedef enum {
  CLAIMS_FLAT = 1,     // with no further quantifier
  CLAIMS_NESTED = 2,   // with some, none of which needs a witness
  CLAIMS_CREATIVE = 4, // whose instances may need a witness
  CLAIMS_APART = 8,    // those of these that want a witness for any two values that differ
  CLAIMS_PLAIN = CLAIMS_FLAT | CLAIMS_NESTED,
} Claims;

typedef struct {
  Claims takes;
  uint32_t lead; // in generations
  Verdict enough;
} Sweep;

// Instances that surely fail come before those that may. Those that bring no new witness, and so
// cannot breed, run a generation ahead. What is plainly known of the newest witnesses, such as
// a member of two quorums, is told before they breed in turn. Extensionality breeds the most and
// helps the least, so it comes last.
static const Sweep SWEEPS[] = {
    {CLAIMS_PLAIN, 1, VERDICT_FAILS},
    {CLAIMS_CREATIVE, 0, VERDICT_FAILS},
    {CLAIMS_PLAIN | CLAIMS_CREATIVE, 0, VERDICT_OPEN},
    {CLAIMS_FLAT, 1, VERDICT_OPEN},
    {CLAIMS_APART, 0, VERDICT_OPEN},
};

// `\A x : x = t \/ \E n : ...`, perhaps under further quantifiers.
static bool tells_apart(const Node *claim) {
  if (claim->form->kind != TERM_FORALL)
    return false;
  const Node *var = claim->args[0], *body = claim->args[1];
  if (body->form->kind != TERM_OR)
    return tells_apart(body);
  const Node *same = body->args[0];
  return body->form->count == 2 && same->form->kind == TERM_EQ &&
         (same->args[0] == var || same->args[1] == var);
}

static Claims class_of_claim(const Node *claim) {
  if (claim->needs_witness[claim->form->kind == TERM_FORALL])
    return tells_apart(claim) ? CLAIMS_APART : CLAIMS_CREATIVE;
  return claim->args[1]->has_quantifier ? CLAIMS_NESTED : CLAIMS_FLAT;
}

static void sweep(Refiner *refiner, const Sweep *kind, uint32_t depth) {
  Picture *picture = refiner->picture;
  picture_set_depth(picture, depth + kind->lead);
  refiner->enough = kind->enough;
  for (size_t i = 0; i < picture->universals.count; i++) {
    Node *claim = picture->universals.items[i];
    if (kind->takes & class_of_claim(claim))
      instantiate(refiner, claim, claim->generation, SIZE_MAX);
  }
}

// Adds facts that the model breaks, over terms as old as possible. False if there are none.
static bool refine(Refiner *refiner) {
  Picture *picture = refiner->picture;
  refiner->added = 0;
  for (size_t i = 0; i < picture->existentials.count; i++) {
    Node *claim = picture->existentials.items[i];
    add_witnesses(refiner, claim, claim->form->kind == TERM_EXISTS);
  }
  for (uint32_t depth = 0; depth <= DEEPEST; depth++)
    for (size_t i = 0; i < COUNT_OF(SWEEPS); i++) {
      sweep(refiner, &SWEEPS[i], depth);
      if (refiner->added)
        return !picture_is_spent(picture);
    }
  return false;
}

static NodeList roots_of(Picture *picture, const SmtQuery *query) {
  TermList formulas = {0};
  vec_push(picture->arena, &formulas, term_not(instances_terms(picture->instances), query->goal));
  vec_append(picture->arena, &formulas, &query->facts);
  vec_append(picture->arena, &formulas, &query->premises);
  NodeList roots = {0};
  for (size_t i = 0; i < formulas.count; i++)
    vec_push(picture->arena, &roots, picture_node(picture, formulas.items[i]));
  return roots;
}

static void *begin(Arena *arena, Instances *instances, const SmtQuery *query, uint64_t work_limit) {
  Refiner *refiner = NEW(arena, Refiner);
  refiner->picture = picture_new(arena, instances);
  refiner->picture->work_limit = work_limit * WORK_A_UNIT;
  refiner->roots = roots_of(refiner->picture, query);
  for (size_t i = 0; i < refiner->roots.count; i++)
    add_witnesses(refiner, refiner->roots.items[i], true);
  return refiner;
}

static bool refine_model(void *state, uint64_t solver_work) {
  Refiner *refiner = state;
  refiner->picture->work += solver_work * WORK_A_UNIT;
  picture_take(refiner->picture, &refiner->roots);
  return refine(refiner);
}

const InstancePicker MBQI_PICKER = {begin, refine_model};
