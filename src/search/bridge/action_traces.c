// Playing fluents on tapes, and making a tape of a trace.
#include "search/bridge/action_traces.h"

#include "kernel/eval/eval.h"

enum {
  WIDEST_EXTENT = 48
};

static const Datum *evaluate_in(const Work *work, const Alphabet *alphabet,
                                const Instance *instance, const Expr *expr) {
  Evaluator *evaluator = evaluator_new(work, typing_scope(alphabet->typing)->model,
                                       &(EvalOptions){.instance = instance, .window = 1});
  return evaluator ? evaluate_constant(evaluator, expr) : NULL;
}

static const bool *range_members(const Work *work, const Alphabet *alphabet,
                                 const Instance *instance, const Expr *range, Extent extent) {
  Arena *arena = work->arena;
  const Binder *member = binder_new(arena, "n");
  const Expr *all = expr_binary(arena, EXPR_RANGE, expr_integer(arena, extent.low),
                                expr_integer(arena, extent.high));
  const Expr *test = expr_binary(arena, EXPR_IN, expr_bound(arena, member), range);
  const Datum *inside =
      evaluate_in(work, alphabet, instance, expr_binding(arena, EXPR_FILTER, member, all, test));
  bool *members = NEW_ARRAY(arena, bool, extent_size(extent));
  for (size_t i = 0; inside && i < inside->count; i++)
    members[inside->items[i]->number - extent.low] = true;
  return members;
}

static void clear_letter(Arena *arena, Tape *tape, size_t index) {
  const Letter *letter = &tape->alphabet->letters.items[index];
  tape->occurs[index] = NEW_ARRAY(arena, uint64_t, tape->words);
  for (size_t i = 0; i < letter->feature_count; i++)
    tape->has[index][i] = NEW_ARRAY(
        arena, uint64_t, tape->words * extent_size(tape->extents[letter->features[i].kind]));
}

Tape *tape_new(const Work *work, const Alphabet *alphabet, const Instance *instance,
               const Extent *extents, size_t width, size_t length) {
  Arena *arena = work->arena;
  Tape *tape = NEW(arena, Tape);
  for (size_t kind = 0; kind < alphabet->kinds.count; kind++)
    if (alphabet->kinds.items[kind].range)
      tape->in_range[kind] =
          range_members(work, alphabet, instance, alphabet->kinds.items[kind].range, extents[kind]);
  tape->alphabet = alphabet;
  memcpy(tape->extents, extents, sizeof tape->extents);
  tape->width = width;
  tape->words = vector_words(64 * width * (length + 1));
  for (size_t letter = 0; letter < alphabet->letters.count; letter++)
    clear_letter(arena, tape, letter);
  return tape;
}

// Traces

// The values of a kind other than the integers, in the order of their numbers.
static DatumList kind_values(const Work *work, const Alphabet *alphabet, size_t kind,
                             const Instance *instance) {
  const ArgumentKind *known = &alphabet->kinds.items[kind];
  DatumList values = {0};
  if (argument_kind_type(alphabet, kind) == TYPE_LITERAL) {
    for (size_t i = 0; i < known->type->count; i++)
      vec_push(work->arena, &values, known->type->alternatives[i].literal);
    return values;
  }
  const Datum *set = evaluate_in(work, alphabet, instance, known->set);
  for (size_t i = 0; set && i < set->count; i++)
    vec_push(work->arena, &values, set->items[i]);
  return values;
}

typedef struct {
  size_t position, letter, feature;
  int64_t number;
} Mark;

typedef struct {
  Arena *arena;
  const Alphabet *alphabet;
  DatumList values[MAX_KINDS];
  Extent extents[MAX_KINDS];
  VEC(Mark) marks;
} Reading;

static void read_value(Reading *reading, Mark mark, size_t kind, const Datum *value) {
  if (argument_kind_type(reading->alphabet, kind) == TYPE_INTEGER && value->kind == DATUM_INTEGER) {
    Extent *extent = &reading->extents[kind];
    mark.number = value->number;
    extent->low = mark.number < extent->low ? mark.number : extent->low;
    extent->high = mark.number > extent->high ? mark.number : extent->high;
    vec_push(reading->arena, &reading->marks, mark);
  }
  for (size_t i = 0; i < reading->values[kind].count; i++) {
    mark.number = (int64_t)i;
    if (datum_compare(reading->values[kind].items[i], value) == 0)
      vec_push(reading->arena, &reading->marks, mark);
  }
}

static void read_step(Reading *reading, const TraceStep *step, size_t position) {
  size_t index = alphabet_find(reading->alphabet, step->action);
  const Letter *letter = &reading->alphabet->letters.items[index];
  vec_push(reading->arena, &reading->marks, (Mark){position, index, NO_FEATURE, 0});
  for (size_t i = 0; i < letter->feature_count; i++) {
    const Feature *feature = &letter->features[i];
    DatumList values =
        feature_values(reading->arena, feature, step->arguments.items[feature->param]);
    for (size_t k = 0; k < values.count; k++)
      read_value(reading, (Mark){position, index, i, 0}, feature->kind, values.items[k]);
  }
}

static void set_mark(Tape *tape, Mark mark) {
  uint64_t *column = tape->occurs[mark.letter];
  if (mark.feature != NO_FEATURE) {
    size_t kind = tape->alphabet->letters.items[mark.letter].features[mark.feature].kind;
    size_t value = (size_t)(mark.number - tape->extents[kind].low);
    column = tape->has[mark.letter][mark.feature] + value * tape->words;
  }
  column[mark.position] = UINT64_MAX;
}

const Tape *tape_of_trace(const Work *work, const Alphabet *alphabet, const Trace *trace) {
  Reading reading = {.arena = work->arena, .alphabet = alphabet};
  for (size_t kind = 0; kind < alphabet->kinds.count; kind++) {
    if (argument_kind_type(alphabet, kind) == TYPE_INTEGER)
      continue;
    reading.values[kind] = kind_values(work, alphabet, kind, trace->instance);
    reading.extents[kind].high = (int64_t)reading.values[kind].count - 1;
  }
  for (size_t position = 1; position < trace->steps.count; position++)
    read_step(&reading, &trace->steps.items[position], position);
  for (size_t kind = 0; kind < alphabet->kinds.count; kind++)
    if (reading.extents[kind].high > WIDEST_EXTENT || reading.extents[kind].low < -WIDEST_EXTENT)
      return NULL;
  Tape *tape = tape_new(work, alphabet, trace->instance, reading.extents, 1, trace->steps.count);
  for (size_t i = 0; i < reading.marks.count; i++)
    set_mark(tape, reading.marks.items[i]);
  return tape;
}

const Tape *tape_without(Arena *arena, const Tape *tape, size_t letter) {
  Tape *copy = arena_copy(arena, tape, sizeof *tape);
  clear_letter(arena, copy, letter);
  return copy;
}

bool tape_moves_at(const Tape *tape, LetterSet letters, size_t position) {
  for (size_t i = 0; i < tape->alphabet->letters.count; i++)
    if (set_has(letters, i) && (tape->occurs[i][position * tape->width] & 1U))
      return true;
  return false;
}

// Columns

// Adds to `column` the steps that match, for these values of the fluent's parameters.
static void add_matches(const Tape *tape, const Trigger *trigger, const size_t *values,
                        size_t arity, uint64_t *restrict column) {
  const uint64_t *parts[MAX_FLUENT_ARITY];
  for (size_t i = 0; i < MAX_FLUENT_ARITY; i++)
    parts[i] = i < arity && trigger->features[i] != NO_FEATURE
                   ? tape->has[trigger->letter][trigger->features[i]] + values[i] * tape->words
                   : tape->occurs[trigger->letter];
  for (size_t word = 0; word < tape->words; word++)
    column[word] |= parts[0][word] & parts[1][word] & parts[2][word];
}

static void play_fluent(const Tape *tape, const FluentShape *shape, const size_t *values,
                        uint64_t *resets, uint64_t *column) {
  memset(resets, 0, tape->words * sizeof *resets);
  for (size_t i = 0; i < shape->reset_count; i++)
    add_matches(tape, &shape->resets[i], values, shape->arity, resets);
  add_matches(tape, &shape->set, values, shape->arity, column);
  uint64_t flips = shape->effect == EFFECT_SINCE ? 0 : UINT64_MAX;
  uint64_t reset_value = shape->effect == EFFECT_PENDING ? UINT64_MAX : 0;
  for (size_t word = tape->width; word < tape->words; word++) {
    uint64_t before = column[word - tape->width];
    uint64_t unless_set = (before & ~resets[word]) | (reset_value & resets[word]);
    column[word] = (column[word] & ~(before & flips)) | (~column[word] & unless_set);
  }
}

// Returns how many tuples of arguments the relation has, and the one with this number.
static size_t tuple_at(const Tape *tape, const Relation *relation, size_t number, size_t *values) {
  size_t count = 1;
  for (size_t i = relation_arity(relation); i-- > 0;) {
    size_t size = extent_size(tape->extents[relation_argument_kind(tape->alphabet, relation, i)]);
    values[i] = size ? number / count % size : 0;
    count *= size;
    if (count == 0)
      break;
  }
  return count;
}

static size_t tuple_count(const Tape *tape, const Relation *relation) {
  size_t values[MAX_FLUENT_ARITY];
  return tuple_at(tape, relation, 0, values);
}

static bool comparison_holds(const Tape *tape, const Relation *relation, const size_t *values) {
  if (relation->kind == RELATION_IN_RANGE)
    return tape->in_range[relation->argument_kind][values[0]];
  if (relation->kind == RELATION_VALUE)
    return tape->extents[relation->argument_kind].low + (int64_t)values[0] == relation->value;
  return relation->kind == RELATION_EQUAL ? values[0] == values[1] : values[0] < values[1];
}

// There is no circuit here: a column's wire only stands for its number.
static void add_relation(const Tape *tape, const Relation *relation, AtomTable *table,
                         uint64_t *bits, uint64_t *scratch) {
  WireList wires = {0};
  size_t column = table->wires.count;
  for (size_t number = 0, count = tuple_count(tape, relation); number < count; number++) {
    size_t values[MAX_FLUENT_ARITY] = {0};
    tuple_at(tape, relation, number, values);
    if (relation->fluent) {
      play_fluent(tape, &relation->fluent->shape, values, scratch, bits + column * tape->words);
      vec_push(NULL, &wires, wire_of_node(column++));
    } else {
      vec_push(NULL, &wires, comparison_holds(tape, relation, values) ? WIRE_TRUE : WIRE_FALSE);
    }
  }
  atom_table_add(table, wires.items, wires.count);
  vec_free(&wires);
}

const Columns *tape_columns(Arena *arena, const Tape *tape, const Relation *relations,
                            size_t count) {
  AtomTable *table = NEW(arena, AtomTable);
  *table = atom_table_new(arena);
  for (size_t kind = 0; kind < tape->alphabet->kinds.count; kind++)
    table->sizes[kind] = extent_size(tape->extents[kind]);
  Columns *columns = NEW(arena, Columns);
  *columns = (Columns){.table = table,
                       .sample_count = 64 * tape->words,
                       .words = tape->words,
                       .stride = tape->words,
                       .count = 1};
  for (size_t i = 0; i < count; i++)
    columns->count += relations[i].fluent ? tuple_count(tape, &relations[i]) : 0;
  columns->bits = NEW_ARRAY(arena, uint64_t, columns->count * tape->words);
  uint64_t *scratch = NEW_ARRAY(arena, uint64_t, tape->words);
  for (size_t i = 0; i < count; i++)
    add_relation(tape, &relations[i], table, columns->bits, scratch);
  return columns;
}

Valuation tape_valuation(Arena *arena, const Tape *tape, const Columns *columns, size_t position) {
  bool *values = NEW_ARRAY(arena, bool, columns->count);
  for (size_t column = 0; column < columns->count; column++)
    values[column] = entry_in_sample(columns, (Entry)(2 * column), 64 * tape->width * position);
  return (Valuation){columns->table, values};
}

size_t tape_first_break(const Tape *tape, const Rule *rule) {
  Arena *scratch = arena_new();
  const Columns *columns = tape_columns(scratch, tape, rule->relations, rule->clause.count);
  size_t position = 0;
  while (position < tape_length(tape) &&
         clause_holds_in(&rule->clause, tape_valuation(scratch, tape, columns, position)))
    position++;
  arena_free(scratch);
  return position < tape_length(tape) ? position : NO_POSITION;
}

bool tape_breaks(const Tape *tape, const Rule *rule) {
  Arena *scratch = arena_new();
  Kernels kernels = kernels_for(vector_unit_best());
  Refutation refutation;
  uint64_t work = 0;
  bool breaks = columns_refute(tape_columns(scratch, tape, rule->relations, rule->clause.count),
                               &kernels, &rule->clause, 0, &refutation, &work);
  arena_free(scratch);
  return breaks;
}

bool tapes_break(const TapeList *tapes, const Rule *rule) {
  for (size_t i = 0; i < tapes->count; i++)
    if (tape_breaks(tapes->items[i], rule))
      return true;
  return false;
}
