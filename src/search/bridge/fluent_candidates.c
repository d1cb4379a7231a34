// Candidate fluents as predicates of the clause search that inference uses for lemmas.
#include "search/bridge/fluent_candidates.h"

#include "search/separate/separator.h"

enum {
  // Beyond the cost of a comparison, which is the plainest way to say a thing.
  COST_ONCE = 1,
  COST_LAST = 2,
  COST_SINCE = 3,
  COST_MEMBER = 3, // on top of those
  COST_VALUE = 1,
  SHORT_RULE_COST = 18,
  LONG_RULE_COST = 28,
  SINCE_ARITY = 2,
  SLOTS_OF_CARRIER = 3,
  SLOTS_OF_OTHER = 2,
  ATOM_LIMIT = 2000,
  COLUMN_LIMIT = 5000,
  TUPLE_LIMIT = 256,    // of one fluent
  WORK_LIMIT = 1500000, // for one trace, in microseconds
};

struct Repertoire {
  Arena *arena;
  FluentTable *fluents;
  const Alphabet *alphabet;
  LetterSet letters;
  const TapeList *tapes;
  VEC(Relation) relations;
  PredicateList predicates; // beside the relations
  size_t column_count;
  size_t slot_counts[MAX_KINDS];
  Evidence evidence; // beside the first tapes
  Vocabulary vocabulary;
  Separator *separator;
};

ShapeList repertoire_projections(Arena *arena, const Alphabet *alphabet, LetterSet letters) {
  ShapeList shapes = {0};
  for (; letters; letters &= letters - 1) {
    size_t letter = set_first(letters);
    for (uint64_t chosen = 0; chosen < set_of(alphabet->letters.items[letter].feature_count);
         chosen++) {
      if (set_size(chosen) > MAX_FLUENT_ARITY)
        continue;
      FluentShape shape = {.set.letter = (uint8_t)letter};
      for (uint64_t rest = chosen; rest; rest &= rest - 1)
        shape.set.features[shape.arity++] = (uint8_t)set_first(rest);
      vec_push(arena, &shapes, shape);
    }
  }
  return shapes;
}

static void add_relation(Repertoire *repertoire, Relation relation, unsigned extra_cost) {
  Predicate predicate = {.arity = relation_arity(&relation),
                         .cost = COST_ATOM + extra_cost,
                         .polarity = POLARITY_BOTH};
  // As a premise, a value becomes an argument of the fluents, which reads best.
  if (relation.kind == RELATION_VALUE &&
      argument_kind_type(repertoire->alphabet, relation.argument_kind) == TYPE_BOOLEAN)
    predicate.polarity = POLARITY_NEGATIVE;
  if (relation.kind == RELATION_IN_RANGE)
    predicate.polarity = POLARITY_NEGATIVE;
  for (size_t i = 0; i < predicate.arity; i++) {
    size_t kind = relation_argument_kind(repertoire->alphabet, &relation, i);
    predicate.kinds[i] = (uint8_t)kind;
    repertoire->slot_counts[kind] = argument_kind_type(repertoire->alphabet, kind) == TYPE_CARRIER
                                        ? SLOTS_OF_CARRIER
                                        : SLOTS_OF_OTHER;
  }
  vec_push(repertoire->arena, &repertoire->relations, relation);
  vec_push(repertoire->arena, &repertoire->predicates, predicate);
}

static void add_fluent(Repertoire *repertoire, const FluentShape *shape, unsigned extra_cost) {
  size_t tuples = 1;
  for (size_t i = 0; i < shape->arity; i++)
    tuples *= extent_size(repertoire->tapes->items[0]
                              ->extents[fluent_parameter_kind(repertoire->alphabet, shape, i)]);
  if (tuples > TUPLE_LIMIT || repertoire->column_count + tuples > COLUMN_LIMIT)
    return;
  repertoire->column_count += tuples;
  if (trigger_matches_member(repertoire->alphabet, &shape->set, shape->arity))
    extra_cost += COST_MEMBER;
  add_relation(repertoire, (Relation){.fluent = fluent_of_shape(repertoire->fluents, shape)},
               extra_cost);
}

// The latest step of an action, overall or for some of its arguments.
static void add_lasts(Repertoire *repertoire, FluentShape shape) {
  TriggerList resets =
      fluent_triggers(repertoire->arena, repertoire->alphabet, &shape, shape.set.letter);
  shape.reset_count = 1;
  for (size_t i = 0; i < resets.count; i++) {
    shape.resets[0] = resets.items[i];
    if (trigger_match_count(&resets.items[i], shape.arity) < shape.arity &&
        trigger_covers(&resets.items[i], &shape.set, shape.arity))
      add_fluent(repertoire, &shape, COST_LAST);
  }
}

static void add_sinces(Repertoire *repertoire, FluentShape shape, size_t other) {
  TriggerList resets = fluent_triggers(repertoire->arena, repertoire->alphabet, &shape, other);
  shape.reset_count = 1;
  for (size_t i = 0; i < resets.count; i++) {
    shape.resets[0] = resets.items[i];
    if (!trigger_matches_member(repertoire->alphabet, &resets.items[i], shape.arity))
      add_fluent(repertoire, &shape, COST_SINCE);
  }
}

// The plainest come first, because the repertoire may fill up.
static void add_fluents(Repertoire *repertoire, RepertoireLevel level) {
  ShapeList shapes =
      repertoire_projections(repertoire->arena, repertoire->alphabet, repertoire->letters);
  for (size_t i = 0; i < shapes.count; i++)
    add_fluent(repertoire, &shapes.items[i], COST_ONCE);
  if (level == REPERTOIRE_ONCE)
    return;
  for (size_t i = 0; i < shapes.count; i++)
    if (!trigger_matches_member(repertoire->alphabet, &shapes.items[i].set, shapes.items[i].arity))
      add_lasts(repertoire, shapes.items[i]);
  for (size_t arity = 0; arity <= SINCE_ARITY; arity++)
    for (size_t i = 0; i < shapes.count; i++) {
      const FluentShape *shape = &shapes.items[i];
      if (shape->arity != arity || trigger_matches_member(repertoire->alphabet, &shape->set, arity))
        continue;
      for (size_t other = 0; other < repertoire->alphabet->letters.count; other++)
        if (set_has(repertoire->letters, other) && other != shape->set.letter)
          add_sinces(repertoire, *shape, other);
    }
}

static void add_comparisons(Repertoire *repertoire, size_t kind) {
  TypeKind type = argument_kind_type(repertoire->alphabet, kind);
  add_relation(repertoire, (Relation){RELATION_EQUAL, .argument_kind = kind}, 0);
  if (type == TYPE_INTEGER)
    add_relation(repertoire, (Relation){RELATION_LESS, .argument_kind = kind}, 0);
  if (repertoire->alphabet->kinds.items[kind].range)
    add_relation(repertoire, (Relation){RELATION_IN_RANGE, .argument_kind = kind}, 0);
  size_t values = type == TYPE_CARRIER ? 0 : repertoire->alphabet->kinds.items[kind].type->count;
  values += type == TYPE_BOOLEAN;
  for (size_t value = 0; value < values; value++)
    add_relation(repertoire,
                 (Relation){RELATION_VALUE, .argument_kind = kind, .value = (int64_t)value},
                 COST_VALUE);
}

static void update_evidence(Repertoire *repertoire) {
  while (repertoire->evidence.count < repertoire->tapes->count)
    vec_push(repertoire->arena, &repertoire->evidence,
             tape_columns(repertoire->arena, repertoire->tapes->items[repertoire->evidence.count],
                          repertoire->relations.items, repertoire->relations.count));
}

Repertoire *repertoire_new(const Work *work, FluentTable *fluents, LetterSet letters,
                           RepertoireLevel level, const TapeList *evidence) {
  Repertoire *repertoire = NEW(work->arena, Repertoire);
  *repertoire = (Repertoire){.arena = work->arena,
                             .fluents = fluents,
                             .alphabet = fluents->alphabet,
                             .letters = letters,
                             .tapes = evidence};
  add_fluents(repertoire, level);
  for (size_t kind = 0; kind < MAX_KINDS; kind++)
    if (repertoire->slot_counts[kind])
      add_comparisons(repertoire, kind);
  update_evidence(repertoire);
  repertoire->vocabulary =
      vocabulary_new(work->arena, &repertoire->predicates, repertoire->slot_counts,
                     &repertoire->evidence.items[0]->table, 1, ATOM_LIMIT);
  repertoire->separator = separator_new(work->arena, &repertoire->vocabulary, vector_unit_best(),
                                        work->jobs, work->budget);
  return repertoire;
}

// A search for a rule that is false in a bad trace.
typedef struct {
  const Tape *bad;
  const Columns *columns;
  Positions positions;
  uint64_t work_end;
} Separation;

static bool separate_earliest(Repertoire *repertoire, const Separation *separation, unsigned least,
                              unsigned most, Rule *rule) {
  Arena *scratch = arena_new();
  Clause clause;
  bool found = false;
  for (size_t position = separation->positions.first;
       position < separation->positions.end && !found; position++) {
    uint64_t spent = separator_work(repertoire->separator);
    if (spent >= separation->work_end ||
        !tape_moves_at(separation->bad, repertoire->letters, position))
      continue;
    separator_limit(repertoire->separator, separation->work_end - spent);
    Valuation state = tape_valuation(scratch, separation->bad, separation->columns, position);
    found = separator_find(repertoire->separator, &repertoire->evidence, state,
                           (CostRange){least, most}, &clause);
  }
  if (found)
    *rule = rule_of_clause(&clause, repertoire->relations.items);
  arena_free(scratch);
  return found;
}

bool repertoire_separate(Repertoire *repertoire, const Tape *bad, Positions positions,
                         bool may_be_long, Rule *rule) {
  update_evidence(repertoire);
  Arena *scratch = arena_new();
  if (positions.end == NO_POSITION)
    positions.end = tape_length(bad);
  Separation separation = {
      bad, tape_columns(scratch, bad, repertoire->relations.items, repertoire->relations.count),
      positions, separator_work(repertoire->separator) + WORK_LIMIT};
  bool found = separate_earliest(repertoire, &separation, COST_ATOM, SHORT_RULE_COST, rule);
  unsigned step = COST_ATOM + COST_ONCE;
  for (unsigned tried = SHORT_RULE_COST; may_be_long && !found && tried < LONG_RULE_COST;
       tried += step)
    found = separate_earliest(repertoire, &separation, tried + 1, tried + step, rule);
  arena_free(scratch);
  return found;
}

uint64_t repertoire_work(const Repertoire *repertoire) {
  return separator_work(repertoire->separator);
}
