// Playing fluents on sequences of actions, and making such a sequence of a trace.
#include "search/bridge/action_traces.h"

#include "base/parameters.h"
#include "search/bridge/quorums.h"

static const bool *range_members(const Work *work, const Alphabet *alphabet,
                                 const Instance *instance, const Expr *range, Extent extent) {
  Arena *arena = work->arena;
  const Binder *member = binder_new(arena, "n");
  const Expr *all = expr_binary(arena, EXPR_RANGE, expr_integer(arena, extent.low),
                                expr_integer(arena, extent.high));
  const Expr *test = expr_binary(arena, EXPR_IN, expr_bound(arena, member), range);
  const Datum *inside = alphabet_evaluate(work, alphabet, instance,
                                          expr_binding(arena, EXPR_FILTER, member, all, test));
  bool *members = NEW_ARRAY(arena, bool, extent_size(extent));
  for (size_t i = 0; inside && i < inside->count; i++)
    members[inside->items[i]->number - extent.low] = true;
  return members;
}

static void add_columns(Arena *arena, ActionTraces *traces, size_t action) {
  const AlphabetAction *entry = &traces->alphabet->actions.items[action];
  traces->actions[action].occurs = NEW_ARRAY(arena, uint64_t, traces->words);
  for (size_t i = 0; i < entry->feature_count; i++)
    traces->actions[action].has[i] = NEW_ARRAY(
        arena, uint64_t, traces->words * extent_size(traces->extents[entry->features[i].kind]));
}

ActionTraces *traces_new(const Work *work, const Alphabet *alphabet, const Instance *instance,
                         const Extent *extents, ActionSet actions, size_t width, size_t length) {
  Arena *arena = work->arena;
  ActionTraces *traces = NEW(arena, ActionTraces);
  for (size_t kind = 0; kind < alphabet->kinds.count; kind++) {
    const Expr *range = alphabet->kinds.items[kind].range;
    if (range)
      traces->in_range[kind] = range_members(work, alphabet, instance, range, extents[kind]);
    traces->quorum_sizes[kind] = quorums_size(work, alphabet, kind, instance);
  }
  traces->alphabet = alphabet;
  memcpy(traces->extents, extents, sizeof traces->extents);
  traces->width = width;
  traces->words = vector_words(64 * width * (length + 1));
  traces->actions = NEW_ARRAY(arena, ActionColumns, alphabet->actions.count);
  for (size_t i = 0; i < actions.count; i++)
    add_columns(arena, traces, actions.items[i]);
  return traces;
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
  const Datum *set = alphabet_evaluate(work, alphabet, instance, known->set);
  for (size_t i = 0; set && i < set->count; i++)
    vec_push(work->arena, &values, set->items[i]);
  return values;
}

typedef struct {
  size_t position, action, feature;
  int64_t number;
} Mark;

typedef struct {
  Arena *arena;
  const Alphabet *alphabet;
  DatumList values[MAX_KINDS];
  Extent extents[MAX_KINDS];
  VEC(Mark) marks;
  ActionSet actions;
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
  reading->actions = set_with(reading->arena, reading->actions, index);
  const AlphabetAction *entry = &reading->alphabet->actions.items[index];
  vec_push(reading->arena, &reading->marks, (Mark){position, index, NO_FEATURE, 0});
  for (size_t i = 0; i < entry->feature_count; i++) {
    const Feature *feature = &entry->features[i];
    DatumList values =
        feature_values(reading->arena, feature, step->arguments.items[feature->param]);
    for (size_t k = 0; k < values.count; k++)
      read_value(reading, (Mark){position, index, i, 0}, feature->kind, values.items[k]);
  }
}

static void set_mark(ActionTraces *traces, Mark mark) {
  uint64_t *column = traces->actions[mark.action].occurs;
  if (mark.feature != NO_FEATURE) {
    size_t kind = traces->alphabet->actions.items[mark.action].features[mark.feature].kind;
    size_t value = (size_t)(mark.number - traces->extents[kind].low);
    column = traces->actions[mark.action].has[mark.feature] + value * traces->words;
  }
  column[mark.position] = UINT64_MAX;
}

const ActionTraces *traces_of_trace(const Work *work, const Alphabet *alphabet,
                                    const Trace *trace) {
  Reading reading = {.arena = work->arena, .alphabet = alphabet};
  for (size_t kind = 0; kind < alphabet->kinds.count; kind++) {
    if (argument_kind_type(alphabet, kind) == TYPE_INTEGER)
      continue;
    reading.values[kind] = kind_values(work, alphabet, kind, trace->instance);
    reading.extents[kind].high = (int64_t)reading.values[kind].count - 1;
  }
  for (size_t position = 1; position < trace->steps.count; position++)
    read_step(&reading, &trace->steps.items[position], position);
  int64_t largest = (int64_t)TUNED(work, BRIDGE_TRACE_INTEGER);
  for (size_t kind = 0; kind < alphabet->kinds.count; kind++)
    if (reading.extents[kind].high > largest || reading.extents[kind].low < -largest)
      return NULL;
  ActionTraces *traces = traces_new(work, alphabet, trace->instance, reading.extents,
                                    reading.actions, 1, trace->steps.count);
  for (size_t i = 0; i < reading.marks.count; i++)
    set_mark(traces, reading.marks.items[i]);
  return traces;
}

const ActionTraces *traces_without(Arena *arena, const ActionTraces *traces, size_t action) {
  ActionTraces *copy = arena_copy(arena, traces, sizeof *traces);
  copy->actions =
      arena_copy(arena, traces->actions, traces->alphabet->actions.count * sizeof(ActionColumns));
  copy->actions[action] = (ActionColumns){0};
  return copy;
}

bool traces_step_at(const ActionTraces *traces, ActionSet actions, size_t position) {
  for (size_t i = 0; i < actions.count; i++) {
    const uint64_t *occurs = traces->actions[actions.items[i]].occurs;
    if (occurs && (occurs[position * traces->width] & 1U))
      return true;
  }
  return false;
}

// Columns

// Columns to work in.
typedef struct {
  uint64_t *matches, *cleared, *member, *all;
  uint64_t *stages[MAX_STAGES];
} Scratch;

static Scratch scratch_new(Arena *arena, size_t words) {
  uint64_t *columns = NEW_ARRAY(arena, uint64_t, (4 + MAX_STAGES) * words);
  Scratch scratch = {columns, columns + words, columns + 2 * words, .all = columns + 3 * words};
  for (size_t stage = 0; stage < MAX_STAGES; stage++)
    scratch.stages[stage] = columns + (4 + stage) * words;
  return scratch;
}

static void keep_where(uint64_t *restrict column, const uint64_t *restrict test, bool holds,
                       size_t words) {
  uint64_t flip = holds ? 0 : UINT64_MAX;
  for (size_t word = 0; word < words; word++)
    column[word] &= test[word] ^ flip;
}

static void add_column(uint64_t *restrict column, const uint64_t *restrict more, size_t words) {
  for (size_t word = 0; word < words; word++)
    column[word] |= more[word];
}

// The steps to which the case applies, for these values of the fluent's parameters.
static void match_case(const ActionTraces *traces, const FluentCase *fluent_case,
                       const size_t *values, const Scratch *scratch) {
  const ActionColumns *action = &traces->actions[fluent_case->action];
  size_t words = traces->words;
  memcpy(scratch->matches, action->occurs, words * sizeof(uint64_t));
  for (size_t i = 0; i < fluent_case->tests.count; i++) {
    FluentTest test = fluent_case->tests.items[i];
    if (test.feature == NO_FEATURE)
      keep_where(scratch->matches + traces->width, scratch->stages[test.position], test.holds,
                 words - traces->width);
    else
      keep_where(scratch->matches, action->has[test.feature] + values[test.position] * words,
                 test.holds, words);
  }
}

// Each stage depends only on those before it. `column` gets the last.
static void play_fluent(const ActionTraces *traces, const Fluent *fluent, const size_t *values,
                        const Scratch *scratch, uint64_t *column) {
  size_t words = traces->words;
  for (size_t stage = 0, count = fluent_stages(&fluent->shape); stage < count; stage++) {
    uint64_t *holds = stage + 1 == count ? column : scratch->stages[stage];
    memset(holds, 0, words * sizeof(uint64_t));
    memset(scratch->cleared, 0, words * sizeof(uint64_t));
    for (size_t i = 0; i < fluent->cases.count; i++) {
      const FluentCase *fluent_case = &fluent->cases.items[i];
      if (fluent_case->stage != stage || !traces->actions[fluent_case->action].occurs)
        continue;
      match_case(traces, fluent_case, values, scratch);
      add_column(fluent_case->value ? holds : scratch->cleared, scratch->matches, words);
    }
    for (size_t word = traces->width; word < words; word++)
      holds[word] |= holds[word - traces->width] & ~scratch->cleared[word];
  }
}

static void play_quorum(const ActionTraces *traces, const Relation *relation, const size_t *others,
                        const Scratch *scratch, uint64_t *column) {
  size_t counted = (size_t)relation->value;
  size_t values[MAX_FLUENT_ARITY] = {0};
  for (size_t i = 0; i < relation_arity(relation); i++)
    values[i + (i >= counted)] = others[i];
  size_t kind = fluent_parameter_kind(traces->alphabet, &relation->fluent->shape, counted);
  size_t size = traces->quorum_sizes[kind];
  for (unsigned quorum = 1; size && quorum < 1U << extent_size(traces->extents[kind]); quorum++) {
    if ((size_t)__builtin_popcount(quorum) != size)
      continue;
    memset(scratch->all, UINT8_MAX, traces->words * sizeof(uint64_t));
    for (unsigned rest = quorum; rest; rest &= rest - 1) {
      values[counted] = (size_t)__builtin_ctz(rest);
      play_fluent(traces, relation->fluent, values, scratch, scratch->member);
      keep_where(scratch->all, scratch->member, true, traces->words);
    }
    add_column(column, scratch->all, traces->words);
  }
}

// Returns how many tuples of arguments the relation has, and the one with this number.
static size_t tuple_at(const ActionTraces *traces, const Relation *relation, size_t number,
                       size_t *values) {
  size_t count = 1;
  for (size_t i = relation_arity(relation); i-- > 0;) {
    size_t size =
        extent_size(traces->extents[relation_argument_kind(traces->alphabet, relation, i)]);
    values[i] = size ? number / count % size : 0;
    count *= size;
    if (count == 0)
      break;
  }
  return count;
}

static size_t tuple_count(const ActionTraces *traces, const Relation *relation) {
  size_t values[MAX_FLUENT_ARITY];
  return tuple_at(traces, relation, 0, values);
}

static bool comparison_holds(const ActionTraces *traces, const Relation *relation,
                             const size_t *values) {
  if (relation->kind == RELATION_IN_RANGE)
    return traces->in_range[relation->argument_kind][values[0]];
  if (relation->kind == RELATION_VALUE)
    return traces->extents[relation->argument_kind].low + (int64_t)values[0] == relation->value;
  return relation->kind == RELATION_EQUAL ? values[0] == values[1] : values[0] < values[1];
}

// There is no circuit here: a column's wire only stands for its number.
static void add_relation(const ActionTraces *traces, const Relation *relation, AtomTable *table,
                         uint64_t *bits, const Scratch *scratch) {
  WireList wires = {0};
  size_t column = table->wires.count;
  for (size_t number = 0, count = tuple_count(traces, relation); number < count; number++) {
    size_t values[MAX_FLUENT_ARITY] = {0};
    tuple_at(traces, relation, number, values);
    if (relation->fluent) {
      uint64_t *holds = bits + column * traces->words;
      if (relation->kind == RELATION_QUORUM)
        play_quorum(traces, relation, values, scratch, holds);
      else
        play_fluent(traces, relation->fluent, values, scratch, holds);
      vec_push(NULL, &wires, wire_of_node(column++));
    } else {
      vec_push(NULL, &wires, comparison_holds(traces, relation, values) ? WIRE_TRUE : WIRE_FALSE);
    }
  }
  atom_table_add(table, wires.items, wires.count);
  vec_free(&wires);
}

const Columns *traces_columns(Arena *arena, const ActionTraces *traces, const Relation *relations,
                              size_t count) {
  AtomTable *table = NEW(arena, AtomTable);
  *table = atom_table_new(arena);
  for (size_t kind = 0; kind < traces->alphabet->kinds.count; kind++)
    table->sizes[kind] = extent_size(traces->extents[kind]);
  Columns *columns = NEW(arena, Columns);
  *columns = (Columns){.table = table,
                       .sample_count = 64 * traces->words,
                       .words = traces->words,
                       .stride = traces->words,
                       .count = 1};
  for (size_t i = 0; i < count; i++)
    columns->count += relations[i].fluent ? tuple_count(traces, &relations[i]) : 0;
  columns->bits = NEW_ARRAY(arena, uint64_t, columns->count * traces->words);
  Scratch scratch = scratch_new(arena, traces->words);
  for (size_t i = 0; i < count; i++)
    add_relation(traces, &relations[i], table, columns->bits, &scratch);
  return columns;
}

Valuation traces_valuation(Arena *arena, const ActionTraces *traces, const Columns *columns,
                           size_t position) {
  bool *values = NEW_ARRAY(arena, bool, columns->count);
  for (size_t column = 0; column < columns->count; column++)
    values[column] = entry_in_sample(columns, (Entry)(2 * column), 64 * traces->width * position);
  return (Valuation){columns->table, values};
}

size_t traces_first_break(const ActionTraces *traces, const Rule *rule) {
  Arena *scratch = arena_new();
  const Columns *columns = traces_columns(scratch, traces, rule->relations, rule->clause.count);
  size_t position = 0;
  while (position < traces_length(traces) &&
         clause_holds_in(&rule->clause, traces_valuation(scratch, traces, columns, position)))
    position++;
  arena_free(scratch);
  return position < traces_length(traces) ? position : NO_POSITION;
}

bool traces_break(const ActionTraces *traces, const Rule *rule) {
  Arena *scratch = arena_new();
  Kernels kernels = kernels_for(vector_unit_best());
  Refutation refutation;
  uint64_t work = 0;
  bool breaks = columns_refute(traces_columns(scratch, traces, rule->relations, rule->clause.count),
                               &kernels, &rule->clause, 0, &refutation, &work);
  arena_free(scratch);
  return breaks;
}

bool traces_list_breaks(const TracesList *batches, const Rule *rule) {
  for (size_t i = 0; i < batches->count; i++)
    if (traces_break(batches->items[i], rule))
      return true;
  return false;
}
