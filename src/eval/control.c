// Logic, quantifiers, branches and calls, and the TLC module's operators for output.
#include "eval/node.h"

void node_mismatch(Machine *machine, const Node *node, Value found, const char *wanted) {
  machine_fail(machine, FAILURE_UNDEFINED, node->span,
               "this must be %s, but it is %s; guard it, or correct the value", wanted,
               machine_show(machine, found));
}

static Value run_fault(Machine *machine, Node *node) {
  machine_fail(machine, FAILURE_UNDEFINED, node->span, "%s", node->text);
}

static Value run_unset_variable(Machine *machine, Node *node) {
  machine_fail(machine, FAILURE_UNDEFINED, node->span,
               "`%s` is read before this step gives it a value; put the conjunct that sets it, "
               "with `=` or `\\in`, first",
               node->text);
}

// A bound name lacks a value only if it is a parameter whose argument failed.
static Value run_failed_argument(Machine *machine, Node *node) {
  machine->failure = *node->routine->deferred[node->cell - node->routine->slots];
  machine_fail_again(machine);
}

static Value run_and(Machine *machine, Node *node) {
  for (size_t i = 0; i < node->count; i++)
    if (!node_test(machine, node->args[i]))
      return VALUE_FALSE;
  return VALUE_TRUE;
}

static Value run_or(Machine *machine, Node *node) {
  for (size_t i = 0; i < node->count; i++)
    if (node_test(machine, node->args[i]))
      return VALUE_TRUE;
  return VALUE_FALSE;
}

static Value run_not(Machine *machine, Node *node) {
  return value_boolean(!node_test(machine, node->args[0]));
}

static Value run_implies(Machine *machine, Node *node) {
  return value_boolean(!node_test(machine, node->args[0]) || node_test(machine, node->args[1]));
}

static Value run_equiv(Machine *machine, Node *node) {
  bool left = node_test(machine, node->args[0]);
  return value_boolean(left == node_test(machine, node->args[1]));
}

static inline bool are_equal(Machine *machine, Node *node) {
  Value left = node_run(machine, node->args[0]), right = node_run(machine, node->args[1]);
  if (left == right)
    return true;
  ValueKind left_kind = value_kind(left), right_kind = value_kind(right);
  if (left_kind != right_kind && machine->is_strict && left_kind != KIND_MODEL_VALUE &&
      right_kind != KIND_MODEL_VALUE)
    machine_fail(machine, FAILURE_UNDEFINED, node->span,
                 "TLA+ does not say whether %s equals %s; use a model value for the special case",
                 machine_show(machine, left), machine_show(machine, right));
  return false;
}

static Value run_equal(Machine *machine, Node *node) {
  return value_boolean(are_equal(machine, node));
}

static Value run_unequal(Machine *machine, Node *node) {
  return value_boolean(!are_equal(machine, node));
}

Node *control_branch(Machine *machine, Node *node) {
  for (size_t i = 0; i + 1 < node->count; i += 2)
    if (node_test(machine, node->args[i]))
      return node->args[i + 1];
  if (node->count % 2 == 0)
    machine_fail(machine, FAILURE_UNDEFINED, node->span,
                 "no arm of this CASE applies; add the missing arm, or OTHER");
  return node->args[node->count - 1];
}

static Value run_branch(Machine *machine, Node *node) {
  return node_run(machine, control_branch(machine, node));
}

// The first member for which the body is `wanted`, or NO_VALUE.
static inline Value find_witness(Machine *machine, Node *node, bool wanted) {
  Members members = node_members(machine, node->args[0]);
  Value witness = NO_VALUE;
  Saved saved;
  machine_save(machine, &saved, node->slot);
  for (uint64_t i = 0; i < members.count; i++) {
    machine_tick(machine);
    Value member = *node->slot = members_at(&members, i);
    if (node_test(machine, node->args[1]) == wanted) {
      witness = member;
      break;
    }
  }
  machine_restore(machine, &saved);
  return witness;
}

// How far to list a quantifier's infinite set: well past every number that its body can see, or
// else \A m \in Nat : \E n \in Nat : n > m would be false under any window.
static int64_t stretched_window(const Machine *machine, const Node *node) {
  int64_t largest = node->largest_literal;
  for (size_t i = 0; i < node->read_count; i++) {
    Value read = *node->reads[i];
    if ((read & 1) && node->reads[i] != &machine->window && llabs(value_number(read)) > largest)
      largest = llabs(value_number(read));
  }
  int64_t reach = machine->options.window + 2 * (largest < MAX_MEMBERS ? largest : MAX_MEMBERS);
  return node->multiplies && reach < MAX_MEMBERS ? reach * reach : reach;
}

typedef struct {
  Node *node;
  Value result;
} Attempt;

static void attempt(Machine *machine, void *context) {
  Attempt *job = context;
  job->result = node_run(machine, job->node);
}

static void attempt_test(Machine *machine, void *context) {
  Attempt *job = context;
  job->result = value_boolean(node_test(machine, job->node));
}

static const Object *list_stretched(Machine *machine, Node *node) {
  Saved saved;
  machine_save(machine, &saved, &machine->window);
  machine->window = value_integer(stretched_window(machine, node));
  Attempt listing = {node->args[0], NO_VALUE};
  bool is_listed = machine_try(machine, attempt, &listing);
  machine_restore(machine, &saved);
  if (!is_listed && machine->failure.kind != FAILURE_BEYOND_WINDOW)
    machine_fail_again(machine);
  return is_listed && value_is(listing.result, KIND_SET) ? value_object(listing.result)
                                                         : node_set(machine, node->args[0]);
}

// Members that read a function where the window has cut it are passed over.
static bool has_witness_past_window(Machine *machine, Node *node, bool wanted) {
  const Object *set = list_stretched(machine, node);
  bool found = false;
  Saved saved;
  machine_save(machine, &saved, node->slot);
  for (size_t i = 0; !found && i < set->count; i++) {
    machine_tick(machine);
    *node->slot = set->items[i];
    Attempt body = {node->args[1], NO_VALUE};
    found =
        machine_try_in_window(machine, attempt_test, &body) && body.result == value_boolean(wanted);
  }
  machine_restore(machine, &saved);
  return found;
}

static inline bool has_witness(Machine *machine, Node *node, bool wanted) {
  if (machine->is_careful && node->args[0]->is_infinite)
    return has_witness_past_window(machine, node, wanted);
  return find_witness(machine, node, wanted) != NO_VALUE;
}

static Value run_forall(Machine *machine, Node *node) {
  return value_boolean(!has_witness(machine, node, false));
}

static Value run_exists(Machine *machine, Node *node) {
  return value_boolean(has_witness(machine, node, true));
}

static Value run_choose(Machine *machine, Node *node) {
  Value witness = find_witness(machine, node, true);
  if (witness)
    return witness;
  bool is_cut = machine->options.window && node->args[0]->is_infinite;
  machine_fail(machine, is_cut ? FAILURE_BEYOND_WINDOW : FAILURE_UNDEFINED, node->span,
               "no member of %s meets the condition of this CHOOSE; guard it with \\E",
               machine_show(machine, node_run(machine, node->args[0])));
}

// TLA+ passes arguments by name, so one that has no value is an error only where it is used.
static Value argument_value(Machine *machine, Node *call, size_t index) {
  Attempt argument = {call->args[index], *call->args[index]->cell};
  if (argument.result || machine_try(machine, attempt, &argument))
    return argument.result;
  if (machine->failure.kind >= FAILURE_LIMIT)
    machine_fail_again(machine);
  Failure **deferred = &call->routine->deferred[index];
  if (!*deferred)
    *deferred = NEW(machine->arena, Failure);
  **deferred = machine->failure;
  return NO_VALUE;
}

static Value bind_from(Machine *machine, Node *call, size_t index, CallBody *inside,
                       const void *context) {
  if (index == call->count)
    return inside(machine, call->routine->body, context);
  Saved saved;
  machine_save(machine, &saved, &call->routine->slots[call->count - 1 - index]);
  *saved.slot = machine->stack.items[--machine->stack.count];
  Value result = bind_from(machine, call, index + 1, inside, context);
  machine_restore(machine, &saved);
  return result;
}

Value control_call(Machine *machine, Node *call, CallBody *inside, const void *context) {
  if (++machine->call_depth > MAX_CALL_DEPTH)
    machine_fail(machine, FAILURE_LIMIT, call->span,
                 "the recursion of `%s` is over %d calls deep, which is the limit; check that it "
                 "reaches its base case",
                 call->routine->name, MAX_CALL_DEPTH);
  machine_check_stack(machine, call->span);
  machine_tick(machine);
  for (size_t i = 0; i < call->count; i++)
    machine_push(machine, i < call->routine->arity ? argument_value(machine, call, i)
                                                   : node_run(machine, call->args[i]));
  Value result = bind_from(machine, call, 0, inside, context);
  machine->call_depth--;
  return result;
}

static Value run_body(Machine *machine, Node *body, const void *context) {
  (void)context;
  return node_run(machine, body);
}

static Value run_call(Machine *machine, Node *node) {
  return control_call(machine, node, run_body, NULL);
}

static Value run_epoch(Machine *machine, Node *node) {
  (void)node;
  // Tagged like a Boolean, so that nothing takes it for a number of the spec's.
  return (Value)++machine->last_epoch << 3 | VALUE_FALSE;
}

static Value run_assert(Machine *machine, Node *node) {
  if (!node_test(machine, node->args[0]))
    machine_fail(machine, FAILURE_UNDEFINED, node->span, "this Assert fails: %s",
                 machine_show(machine, node_run(machine, node->args[1])));
  return VALUE_TRUE;
}

static Value run_to_string(Machine *machine, Node *node) {
  Value value = node_run(machine, node->args[0]);
  if (value_is_object(value))
    machine_admit(machine, node->span, value_object(value)->weight, 1);
  Arena *scratch = arena_new();
  Value text =
      value_atom(machine, KIND_STRING, datum_text(scratch, value_to_datum(scratch, value)));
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
