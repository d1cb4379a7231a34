// Candidate fluents as predicates of the clause search that inference uses for lemmas.
#include "search/bridge/fluent_candidates.h"

#include "base/parameters.h"
#include "search/separate/separator.h"

// The cost of an atom beyond that of a comparison, which is the plainest way to say a thing.
#define EXTRA_COST(candidates, kind) ((unsigned)TUNED((candidates)->work, FLUENT_COST_##kind))

struct FluentCandidates {
  const Work *work;
  EffortLimit *limit;
  Arena *arena;
  FluentTable *fluents;
  const Alphabet *alphabet;
  Topics topics;
  const TracesList *batches;
  VEC(Relation) relations;
  PredicateList predicates; // beside the relations
  size_t column_count;
  size_t slot_counts[MAX_KINDS];
  Evidence evidence; // beside the first batches
  Vocabulary vocabulary;
  Separator *separator;
};

ShapeList candidates_projections(Arena *arena, const Alphabet *alphabet, Topics topics) {
  ShapeList shapes = {0};
  for (size_t i = 0; i < topics.actions.count; i++) {
    size_t action = topics.actions.items[i];
    for (unsigned chosen = 0; chosen < 1U << alphabet->actions.items[action].feature_count;
         chosen++) {
      if (__builtin_popcount(chosen) > MAX_FLUENT_ARITY ||
          (topics.left_out && chosen & topics.left_out[action]))
        continue;
      FluentShape shape = {.set.action = (uint32_t)action};
      for (unsigned rest = chosen; rest; rest &= rest - 1)
        shape.set.features[shape.arity++] = (uint8_t)__builtin_ctz(rest);
      vec_push(arena, &shapes, shape);
    }
  }
  return shapes;
}

static void add_relation(FluentCandidates *candidates, Relation relation, unsigned extra_cost) {
  Predicate predicate = {.arity = relation_arity(&relation),
                         .cost = COST_ATOM + extra_cost,
                         .polarity = POLARITY_BOTH};
  // As a premise, a value becomes an argument of the fluents, which reads best.
  if (relation.kind == RELATION_VALUE &&
      argument_kind_type(candidates->alphabet, relation.argument_kind) == TYPE_BOOLEAN)
    predicate.polarity = POLARITY_NEGATIVE;
  if (relation.kind == RELATION_QUORUM)
    predicate.polarity = POLARITY_POSITIVE;
  if (relation.kind == RELATION_IN_RANGE)
    predicate.polarity = POLARITY_NEGATIVE;
  for (size_t i = 0; i < predicate.arity; i++) {
    size_t kind = relation_argument_kind(candidates->alphabet, &relation, i);
    predicate.kinds[i] = (uint8_t)kind;
    candidates->slot_counts[kind] = argument_kind_type(candidates->alphabet, kind) == TYPE_CARRIER
                                        ? TUNED_COUNT(candidates->work, CLAUSE_NODE_VARIABLES)
                                        : TUNED_COUNT(candidates->work, CLAUSE_OTHER_VARIABLES);
  }
  vec_push(candidates->arena, &candidates->relations, relation);
  vec_push(candidates->arena, &candidates->predicates, predicate);
}

static void add_fluent(FluentCandidates *candidates, const FluentShape *shape,
                       unsigned extra_cost) {
  size_t tuples = 1;
  for (size_t i = 0; i < shape->arity; i++)
    tuples *= extent_size(candidates->batches->items[0]
                              ->extents[fluent_parameter_kind(candidates->alphabet, shape, i)]);
  if (tuples > TUNED_COUNT(candidates->work, FLUENT_TUPLES) ||
      candidates->column_count + tuples > TUNED_COUNT(candidates->work, FLUENT_COLUMNS))
    return;
  candidates->column_count += tuples;
  if (trigger_matches_member(candidates->alphabet, &shape->set, shape->arity))
    extra_cost += EXTRA_COST(candidates, MEMBER);
  add_relation(candidates, (Relation){.fluent = fluent_of_shape(candidates->fluents, shape)},
               extra_cost);
}

// The latest step of an action, overall or for some of its arguments.
static void add_lasts(FluentCandidates *candidates, FluentShape shape) {
  TriggerList resets =
      fluent_triggers(candidates->arena, candidates->alphabet, &shape, shape.set.action);
  shape.reset_count = 1;
  for (size_t i = 0; i < resets.count; i++) {
    shape.resets[0] = resets.items[i];
    if (trigger_match_count(&resets.items[i], shape.arity) < shape.arity &&
        trigger_covers(&resets.items[i], &shape.set, shape.arity))
      add_fluent(candidates, &shape, EXTRA_COST(candidates, LAST));
  }
}

static void add_sinces(FluentCandidates *candidates, FluentShape shape, size_t other) {
  TriggerList resets = fluent_triggers(candidates->arena, candidates->alphabet, &shape, other);
  shape.reset_count = 1;
  for (size_t i = 0; i < resets.count; i++) {
    shape.resets[0] = resets.items[i];
    if (!trigger_matches_member(candidates->alphabet, &resets.items[i], shape.arity))
      add_fluent(candidates, &shape, EXTRA_COST(candidates, SINCE));
  }
}

// "A quorum has done this", for each parameter of the fluents so far whose kind has quorums.
static void add_quorums(FluentCandidates *candidates) {
  const Alphabet *alphabet = candidates->alphabet;
  for (size_t i = 0, count = candidates->relations.count; i < count; i++) {
    const Fluent *fluent = candidates->relations.items[i].fluent;
    const FluentShape *shape = &fluent->shape;
    for (size_t k = 0;
         k < shape->arity && !trigger_matches_member(alphabet, &shape->set, shape->arity); k++)
      if (alphabet->kinds.items[fluent_parameter_kind(alphabet, shape, k)].quorum_test)
        add_relation(candidates, (Relation){RELATION_QUORUM, fluent, .value = (int64_t)k},
                     EXTRA_COST(candidates, QUORUM));
  }
}

// The plainest come first, because there is a limit on their number.
static void add_fluents(FluentCandidates *candidates, FluentLevel level) {
  ShapeList shapes =
      candidates_projections(candidates->arena, candidates->alphabet, candidates->topics);
  for (size_t i = 0; i < shapes.count; i++)
    add_fluent(candidates, &shapes.items[i], EXTRA_COST(candidates, ONCE));
  if (level == FLUENTS_ONCE)
    return;
  add_quorums(candidates);
  for (size_t i = 0; i < shapes.count; i++)
    if (!trigger_matches_member(candidates->alphabet, &shapes.items[i].set, shapes.items[i].arity))
      add_lasts(candidates, shapes.items[i]);
  for (size_t arity = 0; arity <= TUNED_COUNT(candidates->work, FLUENT_SINCE_ARITY); arity++)
    for (size_t i = 0; i < shapes.count; i++) {
      const FluentShape *shape = &shapes.items[i];
      if (shape->arity != arity || trigger_matches_member(candidates->alphabet, &shape->set, arity))
        continue;
      for (size_t k = 0; k < candidates->topics.actions.count; k++)
        if (candidates->topics.actions.items[k] != shape->set.action)
          add_sinces(candidates, *shape, candidates->topics.actions.items[k]);
    }
}

static void add_comparisons(FluentCandidates *candidates, size_t kind) {
  TypeKind type = argument_kind_type(candidates->alphabet, kind);
  add_relation(candidates, (Relation){RELATION_EQUAL, .argument_kind = kind}, 0);
  if (type == TYPE_INTEGER)
    add_relation(candidates, (Relation){RELATION_LESS, .argument_kind = kind}, 0);
  if (candidates->alphabet->kinds.items[kind].range)
    add_relation(candidates, (Relation){RELATION_IN_RANGE, .argument_kind = kind}, 0);
  size_t values = type == TYPE_CARRIER ? 0 : candidates->alphabet->kinds.items[kind].type->count;
  values += type == TYPE_BOOLEAN;
  for (size_t value = 0; value < values; value++)
    add_relation(candidates,
                 (Relation){RELATION_VALUE, .argument_kind = kind, .value = (int64_t)value},
                 EXTRA_COST(candidates, VALUE));
}

static void update_evidence(FluentCandidates *candidates) {
  while (candidates->evidence.count < candidates->batches->count)
    vec_push(candidates->arena, &candidates->evidence,
             traces_columns(candidates->arena,
                            candidates->batches->items[candidates->evidence.count],
                            candidates->relations.items, candidates->relations.count));
}

FluentCandidates *candidates_new(const Work *work, EffortLimit *limit, FluentTable *fluents,
                                 Topics topics, FluentLevel level, const TracesList *evidence) {
  FluentCandidates *candidates = NEW(work->arena, FluentCandidates);
  *candidates = (FluentCandidates){.work = work,
                                   .limit = limit,
                                   .arena = work->arena,
                                   .fluents = fluents,
                                   .alphabet = fluents->alphabet,
                                   .topics = topics,
                                   .batches = evidence};
  add_fluents(candidates, level);
  for (size_t kind = 0; kind < MAX_KINDS; kind++)
    if (candidates->slot_counts[kind])
      add_comparisons(candidates, kind);
  update_evidence(candidates);
  candidates->vocabulary =
      vocabulary_new(work->arena, &candidates->predicates, candidates->slot_counts,
                     &candidates->evidence.items[0]->table, 1, TUNED_COUNT(work, CLAUSE_ATOMS));
  candidates->separator = separator_new(work->arena, &candidates->vocabulary, vector_unit_best(),
                                        work->jobs, work->budget);
  return candidates;
}

// A search for a rule that is false in a bad trace.
typedef struct {
  const ActionTraces *bad;
  const Columns *columns;
  Positions positions;
  uint64_t work_end;
} Separation;

static bool separate_earliest(FluentCandidates *candidates, const Separation *separation,
                              unsigned least, unsigned most, Rule *rule) {
  Arena *scratch = arena_new();
  Clause clause;
  bool found = false;
  for (size_t position = separation->positions.first;
       position < separation->positions.end && !found; position++) {
    uint64_t spent = separator_work(candidates->separator);
    if (spent >= separation->work_end ||
        !traces_step_at(separation->bad, candidates->topics.actions, position))
      continue;
    separator_limit(candidates->separator, separation->work_end - spent);
    Valuation state = traces_valuation(scratch, separation->bad, separation->columns, position);
    found = separator_find(candidates->separator, &candidates->evidence, state,
                           (CostRange){least, most}, &clause);
  }
  if (found)
    *rule = rule_of_clause(&clause, candidates->relations.items);
  arena_free(scratch);
  return found;
}

bool candidates_separate(FluentCandidates *candidates, const ActionTraces *bad, Positions positions,
                         bool may_be_long, Rule *rule) {
  update_evidence(candidates);
  Arena *scratch = arena_new();
  if (positions.end == NO_POSITION)
    positions.end = traces_length(bad);
  const Work *work = candidates->work;
  uint64_t before = separator_work(candidates->separator);
  Separation separation = {
      bad, traces_columns(scratch, bad, candidates->relations.items, candidates->relations.count),
      positions, before + effort_worth(TUNED(work, CLAUSE_EFFORT), 1 / EFFORT_A_STEP)};
  unsigned tried = (unsigned)TUNED(work, CLAUSE_SHORT_COST);
  bool found = separate_earliest(candidates, &separation, COST_ATOM, tried, rule);
  unsigned step = COST_ATOM + EXTRA_COST(candidates, ONCE);
  for (; may_be_long && !found && tried < TUNED_COUNT(work, CLAUSE_LONG_COST); tried += step)
    found = separate_earliest(candidates, &separation, tried + 1, tried + step, rule);
  effort_charge_steps(candidates->limit, separator_work(candidates->separator) - before);
  arena_free(scratch);
  return found;
}
