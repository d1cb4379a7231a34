// Choosing the instances that a partial model breaks, over the oldest terms first.
#include "search/mbqi/instantiate.h"

#include "search/mbqi/partial_model.h"

enum {
  DEEPEST = 6,      // the generation of the latest terms that go into instances
  WORK_A_UNIT = 10, // steps in the partial model that take as long as a unit of Z3's work
  WORK_A_FACT = 1000
};

typedef struct {
  PartialModel *model;
  ModelTermList roots;
  Verdict enough; // a body with this verdict or a worse one is worth an instance
  size_t added;
} Refiner;

static ModelTerm *add_fact(Refiner *refiner, const ModelTerm *quantifier, const ModelTerm *value,
                           uint32_t generation) {
  PartialModel *model = refiner->model;
  Term body =
      instances_add(model->instances, (Pick){quantifier->term, value ? value->term : NO_TERM});
  refiner->added++;
  model->work += WORK_A_FACT;
  model->generation = generation;
  return partial_model_node(model, body);
}

// A Skolem constant needs no model, so those that the formula plainly calls for come at once.
static void skolemise(Refiner *refiner, ModelTerm *node, bool wanted) {
  TermKind kind = node->form->kind;
  if (!node->has_quantifier)
    return;
  if (kind == TERM_NOT)
    skolemise(refiner, node->args[0], !wanted);
  for (uint32_t i = 0; kind == (wanted ? TERM_AND : TERM_OR) && i < node->form->count; i++)
    skolemise(refiner, node->args[i], wanted);
  if (kind != (wanted ? TERM_EXISTS : TERM_FORALL) || node->skolemised)
    return;
  node->skolemised = add_fact(refiner, node, NULL, node->generation);
  skolemise(refiner, node->skolemised, wanted);
}

static bool has_instance(const Refiner *refiner, const ModelTerm *quantifier, int64_t value) {
  for (size_t i = 0; i < quantifier->values.count; i++)
    if (partial_model_solver_value(refiner->model, quantifier->values.items[i]) == value)
      return true;
  return false;
}

static void instantiate_within(Refiner *refiner, ModelTerm *node, bool wanted, uint32_t generation);

// Adds up to `most` instances of a universal claim that the partial model breaks.
static void instantiate(Refiner *refiner, ModelTerm *quantifier, uint32_t generation, size_t most) {
  PartialModel *model = refiner->model;
  bool wanted = quantifier->form->kind == TERM_FORALL;
  const CandidateList *candidates = partial_model_candidates(model, quantifier);
  for (size_t i = 0; most && i < candidates->count && !partial_model_is_spent(model); i++) {
    Candidate candidate = candidates->items[i];
    if (candidate.node->generation > model->depth ||
        has_instance(refiner, quantifier, candidate.value) ||
        partial_model_evaluate_at(model, quantifier, candidate.value, wanted) > refiner->enough)
      continue;
    uint32_t own =
        candidate.node->generation < generation ? generation : candidate.node->generation + 1;
    ModelTerm *body = add_fact(refiner, quantifier, candidate.node, own);
    vec_push(model->arena, &quantifier->bodies, body);
    vec_push(model->arena, &quantifier->values, candidate.node);
    instantiate_within(refiner, body, wanted, own);
    most--;
  }
}

// Goes on into the quantifiers of a new instance, which saves a round for each level.
static void instantiate_within(Refiner *refiner, ModelTerm *node, bool wanted,
                               uint32_t generation) {
  TermKind kind = node->form->kind;
  if (!node->has_quantifier ||
      partial_model_evaluate(refiner->model, node, wanted) > refiner->enough)
    return;
  if (kind == TERM_NOT)
    instantiate_within(refiner, node->args[0], !wanted, generation);
  for (uint32_t i = 0; (kind == TERM_AND || kind == TERM_OR) && i < node->form->count; i++)
    instantiate_within(refiner, node->args[i], wanted, generation);
  if (kind == (wanted ? TERM_FORALL : TERM_EXISTS))
    instantiate(refiner, node, generation, 1);
  else
    skolemise(refiner, node, wanted);
}

typedef enum {
  CLAIMS_FLAT = 1,           // with no further quantifier
  CLAIMS_NESTED = 2,         // with some, none of which needs a Skolem constant
  CLAIMS_SKOLEMISING = 4,    // whose instances may need one
  CLAIMS_EXTENSIONALITY = 8, // those of these that want one for any two values that differ
  CLAIMS_PLAIN = CLAIMS_FLAT | CLAIMS_NESTED,
} Claims;

typedef struct {
  Claims takes;
  uint32_t lead; // in generations
  Verdict enough;
} Sweep;

// Instances that surely fail come before those that may. Those that bring no new Skolem constant
// run a generation ahead. So what is plainly known of the newest constants, such as a member of two
// quorums, is told before they bring further ones. Extensionality brings the most and helps the
// least, so it comes last.
static const Sweep SWEEPS[] = {
    {CLAIMS_PLAIN, 1, VERDICT_FAILS},
    {CLAIMS_SKOLEMISING, 0, VERDICT_FAILS},
    {CLAIMS_PLAIN | CLAIMS_SKOLEMISING, 0, VERDICT_OPEN},
    {CLAIMS_FLAT, 1, VERDICT_OPEN},
    {CLAIMS_EXTENSIONALITY, 0, VERDICT_OPEN},
};

// `\A x : x = t \/ \E n : ...`, perhaps under further quantifiers.
static bool is_extensionality(const ModelTerm *claim) {
  if (claim->form->kind != TERM_FORALL)
    return false;
  const ModelTerm *var = claim->args[0], *body = claim->args[1];
  if (body->form->kind != TERM_OR)
    return is_extensionality(body);
  const ModelTerm *same = body->args[0];
  return body->form->count == 2 && same->form->kind == TERM_EQ &&
         (same->args[0] == var || same->args[1] == var);
}

static Claims class_of_claim(const ModelTerm *claim) {
  if (claim->needs_skolem[claim->form->kind == TERM_FORALL])
    return is_extensionality(claim) ? CLAIMS_EXTENSIONALITY : CLAIMS_SKOLEMISING;
  return claim->args[1]->has_quantifier ? CLAIMS_NESTED : CLAIMS_FLAT;
}

static void sweep(Refiner *refiner, const Sweep *kind, uint32_t depth) {
  PartialModel *model = refiner->model;
  partial_model_set_depth(model, depth + kind->lead);
  refiner->enough = kind->enough;
  for (size_t i = 0; i < model->universals.count; i++) {
    ModelTerm *claim = model->universals.items[i];
    if (kind->takes & class_of_claim(claim))
      instantiate(refiner, claim, claim->generation, SIZE_MAX);
  }
}

// Adds facts that the model breaks, over terms as old as possible. False if there are none.
static bool refine(Refiner *refiner) {
  PartialModel *model = refiner->model;
  refiner->added = 0;
  for (size_t i = 0; i < model->existentials.count; i++) {
    ModelTerm *claim = model->existentials.items[i];
    skolemise(refiner, claim, claim->form->kind == TERM_EXISTS);
  }
  for (uint32_t depth = 0; depth <= DEEPEST; depth++)
    for (size_t i = 0; i < COUNT_OF(SWEEPS); i++) {
      sweep(refiner, &SWEEPS[i], depth);
      if (refiner->added)
        return !partial_model_is_spent(model);
    }
  return false;
}

static ModelTermList roots_of(PartialModel *model, const SmtQuery *query) {
  TermList formulas = {0};
  vec_push(model->arena, &formulas, term_not(instances_terms(model->instances), query->goal));
  vec_append(model->arena, &formulas, &query->facts);
  vec_append(model->arena, &formulas, &query->premises);
  ModelTermList roots = {0};
  for (size_t i = 0; i < formulas.count; i++)
    vec_push(model->arena, &roots, partial_model_node(model, formulas.items[i]));
  return roots;
}

static void *begin(Arena *arena, Instances *instances, const SmtQuery *query, uint64_t work_limit) {
  Refiner *refiner = NEW(arena, Refiner);
  refiner->model = partial_model_new(arena, instances);
  refiner->model->work_limit = work_limit * WORK_A_UNIT;
  refiner->roots = roots_of(refiner->model, query);
  for (size_t i = 0; i < refiner->roots.count; i++)
    skolemise(refiner, refiner->roots.items[i], true);
  return refiner;
}

static bool refine_model(void *state, uint64_t solver_work) {
  Refiner *refiner = state;
  refiner->model->work += solver_work * WORK_A_UNIT;
  partial_model_read(refiner->model, &refiner->roots);
  return refine(refiner);
}

const InstancePicker MBQI_PICKER = {begin, refine_model};
