// What makes a recursion end: a finite set that shrinks, sequences that do, or a counter.
#include "kernel/encode/difference_bounds.h"
#include "kernel/encode/layout.h"
#include "kernel/encode/recursion/analysis.h"
#include "kernel/encode/recursion/generic.h"
#include "kernel/model/inspect.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"

bool call_of(const Expr *expr, Call *call) {
  bool is_applied = expr->kind == EXPR_APPLY;
  const Expr *name = is_applied ? expr->args[0] : expr;
  if (name->kind != EXPR_CALL || !name->definition->is_recursive ||
      is_applied != (name->count == 0))
    return false;
  const Definition *definition = name->definition;
  const Expr *body = definition->body;
  if (is_applied && body->kind != EXPR_FUNCTION)
    return false;
  *call = is_applied
              ? (Call){definition, &body->binder, expr->args + 1, 1, body->args[1], body->args[0]}
              : (Call){definition, definition->params.items, name->args, name->count, body, NULL};
  return true;
}

typedef struct {
  const Definition *definition;
  size_t index;
  Arena *arena;
  ExprList args;
} Passed;

static bool note_argument(void *context, const Expr *expr) {
  Passed *passed = context;
  Call call;
  if (call_of(expr, &call) && call.definition == passed->definition)
    vec_push(passed->arena, &passed->args, call.args[passed->index]);
  return true;
}

static const Expr *without_lets(const Expr *expr) {
  while (expr->kind == EXPR_LET || (expr->kind == EXPR_CALL && !expr->count &&
                                    expr->definition->is_local && !expr->definition->is_recursive))
    expr = expr->kind == EXPR_LET ? expr->args[0] : expr->definition->body;
  return expr;
}

static bool names(const Expr *expr, const Binder *binder) {
  expr = without_lets(expr);
  return expr_is_name(expr, binder) && !expr->count;
}

// A proof rests on this for ROLE_FIXED only. Each call checks the others anew.
bool call_suits(Arena *arena, const Call *call, size_t index, Role role) {
  Passed passed = {call->definition, index, arena, {0}};
  const Binder *param = call->params[index];
  expr_visit(call->body, note_argument, &passed);
  for (size_t i = 0; i < passed.args.count; i++) {
    const Expr *arg = without_lets(passed.args.items[i]);
    bool is_same = names(arg, param);
    bool is_cut = role == ROLE_SET ? arg->kind == EXPR_SET_MINUS
                                   : arg->kind == EXPR_TAIL || arg->kind == EXPR_SUB_SEQ;
    is_cut = is_cut && names(arg->args[0], param);
    if (role == ROLE_FIXED     ? !is_same
        : role == ROLE_COUNTER ? is_same
                               : !is_cut && !(role == ROLE_SUFFIX && is_same))
      return false;
  }
  return true;
}

// In the counter's direction.
static Term comes_by(const Recursion *recursion, Term earlier, Term later) {
  TermStore *terms = recursion->lowering->terms;
  return recursion->direction > 0 ? term_le(terms, earlier, later) : term_le(terms, later, earlier);
}

static Stage *add_stage(Recursion *recursion, Truth guard, const Sym *measure, bool is_final) {
  Arena *arena = recursion->lowering->arena;
  Stage stage = {.iterations.guard = guard,
                 .measures = NEW_ARRAY(arena, const Sym *, recursion->call.count),
                 .is_final = is_final};
  stage.measures[recursion->measure] = measure;
  vec_push(arena, &recursion->stages, stage);
  return &vec_last(&recursion->stages);
}

static void add_index(Recursion *recursion, Stage *stage, Term index) {
  Lowering *lowering = recursion->lowering;
  stage->iterations.shape =
      type_integer(lowering, integers_class(lowering, lowering_sort_of(lowering, index)), NO_LEAST)
          ->alternatives;
  vec_push(lowering->arena, &stage->iterations.vars, index);
}

static Term fresh_index(Lowering *lowering) {
  return term_fresh_var(lowering->terms, signature_integer_sort(lowering, "Int"));
}

// Counters

static Term initial_counter(const Recursion *recursion) {
  return recursion->arguments[recursion->measure].initial->term;
}

static Stage *add_counter_stage(Recursion *recursion, Term guard) {
  Lowering *lowering = recursion->lowering;
  guard = term_and(lowering->terms,
                   comes_by(recursion, initial_counter(recursion), recursion->counter), guard);
  Stage *stage =
      add_stage(recursion, truth_exactly(guard), sym_integer(lowering, recursion->counter), false);
  add_index(recursion, stage, recursion->counter);
  return stage;
}

// Whether the term means something outside the body. Variables are numbered as they are made.
static bool is_outer(const Recursion *recursion, Term term) {
  size_t count;
  uint64_t unused;
  const Term *vars = term_free_vars(recursion->lowering->terms, term, &count);
  for (size_t i = 0; i < count; i++)
    if (vars[i] >= recursion->counter ||
        table_get(&recursion->lowering->skolems.bound, vars[i], &unused))
      return false;
  return !generics_occur(recursion->generics, term);
}

// Reads a limit off a fact that compares the counter, plus a number, with an outer term.
static bool read_limit(Recursion *recursion, Term fact) {
  Lowering *lowering = recursion->lowering;
  const TermNode *node = term_node(lowering->terms, fact);
  bool is_denied = node->kind == TERM_NOT;
  node = is_denied ? term_node(lowering->terms, node->args[0]) : node;
  for (size_t side = 0; bounds_compare(lowering, node) && side < 2; side++) {
    const TermNode *own = term_node(lowering->terms, node->args[side]);
    int64_t shift = 0;
    bool is_counter = node->args[side] == recursion->counter ||
                      (own->kind == TERM_ADD && own->args[0] == recursion->counter &&
                       lowering_is_number(lowering, own->args[1], &shift) && shift > INT32_MIN &&
                       shift < INT32_MAX);
    bool is_ahead = node->kind == TERM_EQ
                        ? is_denied
                        : ((side == 0) != is_denied) == (recursion->direction > 0);
    if (!is_counter || !is_ahead || !is_outer(recursion, node->args[!side]))
      continue;
    recursion->limit = lowering_plus(recursion->lowering, node->args[!side],
                                     -shift - (is_denied ? recursion->direction : 0));
    recursion->is_tight = node->kind == TERM_EQ;
    return true;
  }
  return false;
}

// Also in a junction, as where the test may be undefined.
static bool read_limit_within(Recursion *recursion, Term fact, size_t depth) {
  TermList parts = {0};
  term_split(recursion->lowering->terms, depth % 2 ? TERM_OR : TERM_AND, fact, &parts);
  bool is_found = false;
  for (size_t i = 0; i < parts.count && !is_found; i++)
    is_found = read_limit(recursion, parts.items[i]) ||
               (depth > 0 && read_limit_within(recursion, parts.items[i], depth - 1));
  vec_free(&parts);
  return is_found;
}

// The limit is a guess: each call is checked against it.
bool measure_find_limit(Recursion *recursion, bool may_guess) {
  Lowering *lowering = recursion->lowering;
  const Fact *before = lowering->path.facts;
  const Sym **initials = NEW_ARRAY(lowering->arena, const Sym *, recursion->call.count);
  for (size_t i = 0; i < recursion->call.count; i++)
    initials[i] = recursion->arguments[i].initial;
  recursion->counter = fresh_index(lowering);
  recursion->hypothesis = HYPOTHESIS_PROBE;
  recursion->stages.count = 0;
  Stage *stage = add_stage(recursion, TRUTH_TRUE, sym_integer(lowering, recursion->counter), false);
  hypothesis_lower(recursion, stage, initials);
  sym_type(lowering, stage->value); // so that the calls in lazy values are made
  lowering->path.facts = before;
  if (!recursion->probed_counter)
    return false;
  const TermNode *next = term_node(lowering->terms, recursion->probed_counter);
  int64_t step;
  recursion->direction =
      next->kind == TERM_ADD && lowering_is_number(lowering, next->args[1], &step) && step > 0 ? 1
                                                                                               : -1;
  bool is_found = false; // the outermost test is the one that ends the recursion
  for (const Fact *fact = recursion->probed_facts; fact && fact != stage->facts;
       fact = fact->parent)
    is_found |= read_limit_within(recursion, fact->term, 3);
  if (is_found)
    return true;
  recursion->limit = lowering_number(lowering, 1);
  recursion->is_tight = true;
  return may_guess && recursion->direction < 0;
}

static void add_counter_loop(Recursion *recursion, Fold *order) {
  Lowering *lowering = recursion->lowering;
  *order = (Fold){.direction = recursion->direction,
                  .first = initial_counter(recursion),
                  .last = recursion->limit};
  add_counter_stage(recursion, comes_by(recursion, recursion->counter, order->last));
  Term runs = path_simplify(lowering, comes_by(recursion, order->first, order->last));
  Term past =
      term_ite(lowering->terms, runs,
               lowering_plus(recursion->lowering, order->last, order->direction), order->first);
  add_stage(recursion, TRUTH_TRUE, sym_integer(lowering, past), true);
}

static Term is_not_past(const Recursion *recursion, Term counter) {
  return recursion->is_tight
             ? comes_by(recursion, counter,
                        lowering_plus(recursion->lowering, recursion->limit, recursion->direction))
             : TERM_TRUE;
}

static bool is_fraction(const Recursion *recursion, Term next) {
  Lowering *lowering = recursion->lowering;
  const TermNode *node = term_node(lowering->terms, next);
  int64_t divisor;
  return recursion->direction < 0 && node->kind == TERM_DIV &&
         node->args[0] == recursion->counter &&
         lowering_is_number(lowering, node->args[1], &divisor) && divisor > 1 &&
         bounds_follow(lowering, lowering_number(lowering, 1), 0, recursion->counter);
}

static Term counter_falls(Recursion *recursion, Term next) {
  TermStore *terms = recursion->lowering->terms;
  if (recursion->hypothesis < HYPOTHESIS_SEPARATE) {
    recursion->is_unfit |=
        next != lowering_plus(recursion->lowering, recursion->counter, recursion->direction);
    return TERM_TRUE;
  }
  Term moves_on =
      is_fraction(recursion, next)
          ? TERM_TRUE
          : path_simplify(recursion->lowering,
                          term_not(terms, comes_by(recursion, next, recursion->counter)));
  recursion->may_diverge |= moves_on != TERM_TRUE;
  Term all[] = {moves_on, comes_by(recursion, recursion->counter, recursion->limit),
                is_not_past(recursion, next)};
  return term_and_all(terms, all, COUNT_OF(all));
}

// Sets

static bool add_set_stages(Recursion *recursion) {
  Lowering *lowering = recursion->lowering;
  TermStore *terms = lowering->terms;
  const Sym *set = recursion->arguments[recursion->measure].initial;
  const Type *type = symset_member_type(lowering, set, true);
  if (type_is_any(type) || !symset_is_finite(lowering, set))
    return false;
  const Type *sorted = box_shared(lowering, key_with_sorts(lowering, type, "Int"));
  recursion->covered = key_covers(lowering, sorted, set);
  int *pick = NEW(lowering->arena, int);
  for (size_t i = 0; i < type->count; i++) {
    TermList vars = key_fresh_vars(lowering, &sorted->alternatives[i]);
    const Sym *one = sym_new(lowering, *key_value(lowering, &sorted->alternatives[i], vars.items));
    size_t since = lowering->status.loosenings;
    Truth has = symset_has(lowering, set, one);
    if (lowering->status.loosenings == since) {
      recursion->covered =
          term_and(terms, recursion->covered,
                   terms_quantify(lowering, TERM_FORALL, &vars, truth_is_settled(lowering, has)));
      has = truth_exactly(has.surely);
    }
    const Sym *parts[] = {symset_listed(lowering, &one, 1), set};
    Stage *stage = add_stage(
        recursion, has,
        sym_new(lowering, (Sym){.kind = SYM_BETWEEN, .parts = parts, .count = 2, .pick = pick}),
        false);
    stage->iterations.shape = &type->alternatives[i];
    stage->iterations.vars = vars;
  }
  add_stage(recursion, TRUTH_TRUE, symset_listed(lowering, NULL, 0), true);
  return true;
}

static Term set_falls(Recursion *recursion, const Sym *rest, const Sym *next) {
  const Sym *taken = next->kind == SYM_MINUS && next->parts[0] == rest ? next->parts[1] : NULL;
  const Sym *member =
      taken && taken->kind == SYM_LISTED && taken->count == 1 ? taken->parts[0] : NULL;
  // A loop takes out the member that it picks, so that it runs in one order.
  bool is_loop = recursion->hypothesis < HYPOTHESIS_SEPARATE;
  if (member == rest->parts[0]->parts[0] ? is_loop && !*rest->pick
                                         : is_loop || !member || member->drawn_from != rest)
    recursion->is_unfit = true;
  return TERM_TRUE;
}

// Sequences

// The sequence from the item `head` on.
static const Sym *suffix_of(const Recursion *recursion, const Sym *sequence, Term head) {
  Term offset = lowering_plus(recursion->lowering, head, -1);
  Term length = term_arithmetic(recursion->lowering->terms, TERM_SUB, sequence->length, offset);
  return symfun_new(
      recursion->lowering,
      (Sym){.kind = SYM_SLICE, .parts = &sequence, .count = 1, .term = offset, .length = length});
}

static void add_suffix(Recursion *recursion, Stage *stage, size_t index, int64_t shortest) {
  Lowering *lowering = recursion->lowering;
  TermStore *terms = lowering->terms;
  const Sym *sequence = recursion->arguments[index].initial;
  Term head = fresh_index(lowering), length = sequence->length;
  const Sym *suffix = stage->measures[index] = suffix_of(recursion, sequence, head);
  add_index(recursion, stage, head);
  Term all[] = {stage->iterations.guard.surely, term_le(terms, lowering_number(lowering, 1), head),
                term_le(terms, head, lowering_plus(recursion->lowering, length, 1 - shortest)),
                term_le(terms, lowering_number(lowering, shortest), suffix->length)};
  stage->iterations.guard = truth_exactly(term_and_all(terms, all, COUNT_OF(all)));
}

static bool add_suffix_loop(Recursion *recursion, Fold *order) {
  Lowering *lowering = recursion->lowering;
  for (size_t i = recursion->measure + 1; i < recursion->call.count; i++)
    if (recursion->arguments[i].role == ROLE_SUFFIX)
      return false;
  *order = (Fold){.direction = 1,
                  .first = lowering_number(lowering, 1),
                  .last = recursion->arguments[recursion->measure].initial->length};
  add_suffix(recursion, add_stage(recursion, TRUTH_TRUE, NULL, false), recursion->measure, 1);
  add_stage(recursion, TRUTH_TRUE, symfun_record(lowering, NULL, NULL, 0), true);
  return true;
}

static Term suffix_falls(Recursion *recursion, const Sym *suffix, const Sym *next) {
  TermStore *terms = recursion->lowering->terms;
  Term one = lowering_number(recursion->lowering, 1);
  if (next->kind != SYM_SLICE || next->parts[0] != suffix || next->term != one) {
    recursion->is_unfit = true;
    return TERM_FALSE;
  }
  return term_and(
      terms, term_le(terms, one, suffix->length),
      term_eq(terms, next->length, lowering_plus(recursion->lowering, suffix->length, -1)));
}

// Any measure

static Role start_stages(Recursion *recursion) {
  recursion->stages.count = 0;
  recursion->covered = TERM_TRUE;
  return recursion->arguments[recursion->measure].role;
}

bool measure_loop_stages(Recursion *recursion, Fold *order) {
  *order = (Fold){0};
  switch (start_stages(recursion)) {
  case ROLE_SET: return add_set_stages(recursion);
  case ROLE_SUFFIX: return add_suffix_loop(recursion, order);
  default: add_counter_loop(recursion, order); return true;
  }
}

bool measure_all_stages(Recursion *recursion) {
  Role role = start_stages(recursion);
  if (role == ROLE_SET)
    return add_set_stages(recursion);
  if (role == ROLE_COUNTER) {
    add_counter_stage(recursion, is_not_past(recursion, recursion->counter));
    recursion->covered = is_not_past(recursion, initial_counter(recursion));
    return true;
  }
  Stage *stage = add_stage(recursion, TRUTH_TRUE, NULL, false);
  for (size_t i = 0; i < recursion->call.count; i++)
    if (recursion->arguments[i].role == ROLE_SUFFIX)
      add_suffix(recursion, stage, i, 0);
  return true;
}

Term measure_falls(Recursion *recursion, size_t index, const Sym *value, bool *has_fallen) {
  const Sym *current = recursion->stage->measures[index];
  Role role = recursion->arguments[index].role;
  if (role == ROLE_SUFFIX && value == current)
    return TERM_TRUE;
  *has_fallen = true;
  if (role == ROLE_COUNTER)
    return value->kind == SYM_INTEGER ? counter_falls(recursion, value->term) : TERM_FALSE;
  return role == ROLE_SET ? set_falls(recursion, current, value)
                          : suffix_falls(recursion, current, value);
}
