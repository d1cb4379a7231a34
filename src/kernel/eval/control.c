// Logic, quantifiers, branches and calls, and the TLC module's operators for output.
#include <stdio.h>

#include "kernel/eval/node.h"

void node_mismatch(Engine *engine, const Node *node, Value found, const char *wanted) {
  engine_fail(engine, FAILURE_UNDEFINED, node->span,
              "this must be %s, but it is %s; guard it, or correct the value", wanted,
              engine_show(engine, found));
}

static Value run_fault(Engine *engine, Node *node) {
  engine_fail(engine, FAILURE_UNDEFINED, node->span, "%s", node->text);
}

static Value run_unset_variable(Engine *engine, Node *node) {
  engine_fail(engine, FAILURE_UNDEFINED, node->span,
              "`%s` is read before this step gives it a value; put the conjunct that sets it, "
              "with `=` or `\\in`, first",
              node->text);
}

// A bound name lacks a value only if it is a parameter whose argument failed.
static Value run_failed_argument(Engine *engine, Node *node) {
  engine->failure = *node->routine->deferred[node->cell - node->routine->slots];
  engine_fail_again(engine);
}

static Value run_and(Engine *engine, Node *node) {
  for (size_t i = 0; i < node->count; i++)
    if (!node_test(engine, node->args[i]))
      return VALUE_FALSE;
  return VALUE_TRUE;
}

static Value run_or(Engine *engine, Node *node) {
  for (size_t i = 0; i < node->count; i++)
    if (node_test(engine, node->args[i]))
      return VALUE_TRUE;
  return VALUE_FALSE;
}

static Value run_not(Engine *engine, Node *node) {
  return value_boolean(!node_test(engine, node->args[0]));
}

static Value run_implies(Engine *engine, Node *node) {
  return value_boolean(!node_test(engine, node->args[0]) || node_test(engine, node->args[1]));
}

static Value run_equiv(Engine *engine, Node *node) {
  bool left = node_test(engine, node->args[0]);
  return value_boolean(left == node_test(engine, node->args[1]));
}

static inline bool are_equal(Engine *engine, Node *node) {
  Value left = node_run(engine, node->args[0]), right = node_run(engine, node->args[1]);
  if (left == right)
    return true;
  ValueKind left_kind = value_kind(left), right_kind = value_kind(right);
  if (left_kind != right_kind && engine->is_strict && left_kind != KIND_MODEL_VALUE &&
      right_kind != KIND_MODEL_VALUE)
    engine_fail(engine, FAILURE_UNDEFINED, node->span,
                "TLA+ does not say whether %s equals %s; use a model value for the special case",
                engine_show(engine, left), engine_show(engine, right));
  return false;
}

static Value run_equal(Engine *engine, Node *node) {
  return value_boolean(are_equal(engine, node));
}

static Value run_unequal(Engine *engine, Node *node) {
  return value_boolean(!are_equal(engine, node));
}

Node *control_branch(Engine *engine, Node *node) {
  for (size_t i = 0; i + 1 < node->count; i += 2)
    if (node_test(engine, node->args[i]))
      return node->args[i + 1];
  if (node->count % 2 == 0)
    engine_fail(engine, FAILURE_UNDEFINED, node->span,
                "no arm of this CASE applies; add the missing arm, or OTHER");
  return node->args[node->count - 1];
}

static Value run_branch(Engine *engine, Node *node) {
  return node_run(engine, control_branch(engine, node));
}

// The first member for which the body is `wanted`, or NO_VALUE.
static inline Value find_witness(Engine *engine, Node *node, bool wanted) {
  Members members = node_candidates(engine, node->args[0]);
  Value witness = NO_VALUE;
  Saved saved;
  engine_save(engine, &saved, node->slot);
  for (uint64_t i = 0; i < members.count; i++) {
    engine_tick(engine);
    Value member = *node->slot = members_at(&members, i);
    if (member && node_test(engine, node->args[1]) == wanted) {
      witness = member;
      break;
    }
  }
  engine_restore(engine, &saved);
  return witness;
}

// How far to list a quantifier's infinite set: well past every number that its body can see, or
// else \A m \in Nat : \E n \in Nat : n > m would be false under any window.
static int64_t stretched_window(const Engine *engine, const Node *node) {
  int64_t largest = node->largest_literal;
  for (size_t i = 0; i < node->read_count; i++) {
    Value read = *node->reads[i];
    if ((read & 1) && node->reads[i] != &engine->window && llabs(value_number(read)) > largest)
      largest = llabs(value_number(read));
  }
  int64_t reach =
      value_number(engine->window) + 2 * (largest < MAX_MEMBERS ? largest : MAX_MEMBERS);
  return node->multiplies && reach < MAX_MEMBERS ? reach * reach : reach;
}

typedef struct {
  Node *node;
  Value result;
} Attempt;

static void attempt(Engine *engine, void *context) {
  Attempt *job = context;
  job->result = node_run(engine, job->node);
}

bool node_try(Engine *engine, Node *node, Value *value) {
  Attempt job = {node, NO_VALUE};
  bool has_value = engine_try(engine, attempt, &job);
  *value = job.result;
  return has_value;
}

static void attempt_test(Engine *engine, void *context) {
  Attempt *job = context;
  job->result = value_boolean(node_test(engine, job->node));
}

static const Object *list_stretched(Engine *engine, Node *node) {
  Saved saved;
  engine_save(engine, &saved, &engine->window);
  engine->window = value_integer(stretched_window(engine, node));
  Attempt listing = {node->args[0], NO_VALUE};
  bool is_listed = engine_try(engine, attempt, &listing);
  engine_restore(engine, &saved);
  if (!is_listed && engine->failure.kind != FAILURE_BEYOND_WINDOW)
    engine_fail_again(engine);
  return is_listed && value_is(listing.result, KIND_SET) ? value_object(listing.result)
                                                         : node_set(engine, node->args[0]);
}

// The window for a quantifier's body, well past the numbers inside a sequence or other compound
// member. An integer member needs none, since stretched_window sees it.
static Value window_past(Value window, Value member) {
  int64_t magnitude = 0;
  while (value_kind(member) >= KIND_SET && magnitude < MAX_MEMBERS &&
         value_reaches(member, magnitude + 1))
    magnitude++;
  return value_integer(value_number(window) + 2 * magnitude);
}

// Members that read a function where the window has cut it are passed over.
static bool has_witness_past_window(Engine *engine, Node *node, bool wanted) {
  const Object *set = list_stretched(engine, node);
  bool found = false;
  Saved saved, window;
  engine_save(engine, &saved, node->slot);
  engine_save(engine, &window, &engine->window);
  for (size_t i = 0; !found && i < set->count; i++) {
    engine_tick(engine);
    *node->slot = set->items[i];
    engine->window = window_past(window.value, set->items[i]);
    Attempt body = {node->args[1], NO_VALUE};
    found =
        engine_try_in_window(engine, attempt_test, &body) && body.result == value_boolean(wanted);
  }
  engine_restore(engine, &window);
  engine_restore(engine, &saved);
  return found;
}

// A variable keeps only the part of an infinite set of sequences that the window shows.
static void refuse_if_stored_cut(Engine *engine, Node *node) {
  Node *domain = node->args[0];
  if (!domain->reads_state || domain->is_lazy)
    return;
  const Object *set = node_set(engine, domain);
  Value last = set->count ? set->items[set->count - 1] : VALUE_FALSE;
  if (value_is_sequence(last) && value_object(last)->count >= engine->options.window)
    engine_fail(engine, FAILURE_BEYOND_WINDOW, node->span,
                "cannot search a set that may be infinite; use a finite set here");
}

static inline bool has_witness(Engine *engine, Node *node, bool wanted) {
  if (engine->is_careful && node->args[0]->is_infinite)
    return has_witness_past_window(engine, node, wanted);
  if (find_witness(engine, node, wanted))
    return true;
  if (engine->is_careful && engine->has_cut)
    refuse_if_stored_cut(engine, node);
  return false;
}

static Value run_forall(Engine *engine, Node *node) {
  return value_boolean(!has_witness(engine, node, false));
}

static Value run_exists(Engine *engine, Node *node) {
  return value_boolean(has_witness(engine, node, true));
}

static Value run_choose(Engine *engine, Node *node) {
  const Object *set = node->picks_last ? node_set(engine, node->args[0]) : NULL;
  if (set && set->count)
    return set->items[set->count - 1];
  Value witness = find_witness(engine, node, true);
  if (witness)
    return witness;
  bool is_cut = engine->options.window && node->args[0]->is_infinite;
  engine_fail(engine, is_cut ? FAILURE_BEYOND_WINDOW : FAILURE_UNDEFINED, node->span,
              "no member of %s meets the condition of this CHOOSE; guard it with \\E",
              engine_show(engine, node_run(engine, node->args[0])));
}

// TLA+ passes arguments by name, so one that has no value is an error only where it is used.
static Value argument_value(Engine *engine, Node *call, size_t index) {
  Attempt argument = {call->args[index], *call->args[index]->cell};
  if (argument.result || engine_try(engine, attempt, &argument))
    return argument.result;
  if (engine->failure.kind >= FAILURE_LIMIT)
    engine_fail_again(engine);
  Failure **deferred = &call->routine->deferred[index];
  if (!*deferred)
    *deferred = NEW(engine->arena, Failure);
  **deferred = engine->failure;
  return NO_VALUE;
}

static Value bind_from(Engine *engine, Node *call, size_t index, CallBody *inside,
                       const void *context) {
  if (index == call->count)
    return inside(engine, call->routine->body, context);
  Saved saved;
  engine_save(engine, &saved, &call->routine->slots[call->count - 1 - index]);
  *saved.slot = engine->stack.items[--engine->stack.count];
  Value result = bind_from(engine, call, index + 1, inside, context);
  engine_restore(engine, &saved);
  return result;
}

Value control_call(Engine *engine, Node *call, CallBody *inside, const void *context) {
  if (++engine->call_depth > MAX_CALL_DEPTH)
    engine_fail(engine, FAILURE_LIMIT, call->span,
                "the recursion of `%s` is over %d calls deep, which is the limit; check that it "
                "reaches its base case",
                call->routine->name, MAX_CALL_DEPTH);
  engine_check_stack(engine, call->span);
  engine_tick(engine);
  for (size_t i = 0; i < call->count; i++)
    engine_push(engine, i < call->routine->arity ? argument_value(engine, call, i)
                                                 : node_run(engine, call->args[i]));
  Value result = bind_from(engine, call, 0, inside, context);
  engine->call_depth--;
  return result;
}

static Value run_body(Engine *engine, Node *body, const void *context) {
  (void)context;
  return node_run(engine, body);
}

static Value run_call(Engine *engine, Node *node) {
  return control_call(engine, node, run_body, NULL);
}

static Value run_epoch(Engine *engine, Node *node) {
  (void)node;
  // Tagged like a Boolean, so that nothing takes it for a number of the spec's.
  return (Value)++engine->last_epoch << 3 | VALUE_FALSE;
}

static Value run_assert(Engine *engine, Node *node) {
  if (node_test(engine, node->args[0]))
    return VALUE_TRUE;
  Value message = node_run(engine, node->args[1]);
  engine->at_assertion.count = 0;
  for (size_t i = 0; i < engine->assigned.count; i++) {
    Value *slot = engine->assigned.items[i];
    vec_push(engine->arena, &engine->at_assertion, (Saved){slot, .value = *slot});
  }
  engine_fail(engine, FAILURE_ASSERTION, node->span, "this Assert fails: %s",
              engine_show(engine, message));
}

static Value run_to_string(Engine *engine, Node *node) {
  Node *shown = node_bare(node->args[0]);
  if (shown->kind == EXPR_RANGE) { // TLC writes an interval as one
    char bounds[48];
    long long low = node_number(engine, shown->args[0]), high = node_number(engine, shown->args[1]);
    snprintf(bounds, sizeof bounds, "%lld..%lld", low, high);
    return value_atom(engine, KIND_STRING, low <= high ? bounds : "{}");
  }
  Value value = node_run(engine, node->args[0]);
  engine_admit_written(engine, node->span, value);
  Arena *scratch = arena_new();
  Value text = value_atom(engine, KIND_STRING, value_text(scratch, value));
  arena_free(scratch);
  return text;
}

Runner *control_runner(ExprKind kind) {
  static Runner *const runners[EXPR_OPAQUE + 1] = {
      [NODE_FAULT] = run_fault,
      [EXPR_VARIABLE] = run_unset_variable,
      [EXPR_BOUND] = run_failed_argument,
      [EXPR_AND] = run_and,
      [EXPR_OR] = run_or,
      [EXPR_NOT] = run_not,
      [EXPR_IMPLIES] = run_implies,
      [EXPR_EQUIV] = run_equiv,
      [EXPR_EQ] = run_equal,
      [EXPR_NE] = run_unequal,
      [EXPR_IF] = run_branch,
      [EXPR_CASE] = run_branch,
      [EXPR_FORALL] = run_forall,
      [EXPR_EXISTS] = run_exists,
      [EXPR_CHOOSE] = run_choose,
      [EXPR_CALL] = run_call,
      [NODE_EPOCH] = run_epoch,
      [EXPR_ASSERT] = run_assert,
      [EXPR_TO_STRING] = run_to_string,
  };
  return runners[kind];
}
