// The value of each form of expression.
#include "search/blast/memo.h"

Blasted *blast_value_if(Blaster *blaster, Wire condition, Closure closure) {
  if (condition == WIRE_FALSE)
    return blaster->nothing;
  if (condition == WIRE_TRUE)
    return blast_value(blaster, closure);
  Wire outer = blaster->undefined;
  blaster->undefined = WIRE_FALSE;
  vec_push(blaster->lasting, &blaster->path, condition);
  Blasted *value = blast_value(blaster, closure);
  blaster->path.count--;
  blaster->undefined = blast_or(blaster, outer, blast_and(blaster, condition, blaster->undefined));
  return value;
}

Blasted *blast_value_next(Blaster *blaster, Closure closure) {
  Blasted **now = blaster->now;
  blaster->now = blaster->next;
  Blasted *value = blast_value(blaster, closure);
  blaster->now = now;
  return value;
}

EntryList blast_members(Blaster *blaster, Closure set) {
  return blasted_members(blaster, set.expr ? blast_value(blaster, set)
                                           : blast_beyond_if(blaster, WIRE_TRUE));
}

static Blasted **values_of_parts(Blaster *blaster, Closure whole) {
  Blasted **values = NEW_ARRAY(blaster->arena, Blasted *, whole.expr->count);
  for (size_t i = 0; i < whole.expr->count; i++)
    values[i] = blast_value(blaster, closure_part(whole, i));
  return values;
}

static Blasted *choice(Blaster *blaster, Closure closure) {
  Wire *guards;
  Closure *arms;
  size_t count = blast_arms(blaster, closure, &guards, &arms);
  Blasted **values = NEW_ARRAY(blaster->arena, Blasted *, count);
  for (size_t i = 0; i < count; i++)
    values[i] = blast_value_if(blaster, guards[i], arms[i]);
  return blasted_select(blaster, guards, values, count);
}

// FILTER, MAP and FUNCTION.
static Blasted *comprehension(Blaster *blaster, Closure closure) {
  ExprKind kind = closure.expr->kind;
  EntryList members = blast_members(blaster, closure_part(closure, 0)), results = {0};
  for (size_t i = 0; i < members.count; i++) {
    Entry entry = members.items[i];
    Closure body = blast_body(blaster, closure, entry.key);
    if (kind == EXPR_FILTER)
      entry.in = blast_and(blaster, entry.in, blast_test_if(blaster, entry.in, body));
    else
      *(kind == EXPR_MAP ? &entry.key : &entry.value) = blast_value_if(blaster, entry.in, body);
    vec_push(blaster->arena, &results, entry);
  }
  return kind == EXPR_FUNCTION ? blasted_function(blaster, results) : blasted_set(blaster, results);
}

// The first member that will do.
static Blasted *chosen(Blaster *blaster, Closure closure) {
  EntryList members = blast_members(blaster, closure_part(closure, 0));
  Wire *guards = NEW_ARRAY(blaster->arena, Wire, members.count), none = WIRE_TRUE;
  Blasted **values = NEW_ARRAY(blaster->arena, Blasted *, members.count);
  size_t count = 0;
  for (; count < members.count && none != WIRE_FALSE; count++) {
    Entry entry = members.items[count];
    Wire fits =
        blast_and(blaster, entry.in,
                  blast_test_if(blaster, entry.in, blast_body(blaster, closure, entry.key)));
    guards[count] = blast_and(blaster, none, fits);
    values[count] = entry.key;
    none = blast_and(blaster, none, wire_not(fits));
  }
  blast_undefined_if(blaster, none);
  return blasted_select(blaster, guards, values, count);
}

static Blasted *binding_value(Blaster *blaster, Closure closure) {
  Memo memo = memo_begin(blaster, closure);
  if (memo.known)
    return memo.known->value;
  Blasted *value = closure.expr->kind == EXPR_CHOOSE ? chosen(blaster, closure)
                                                     : comprehension(blaster, closure);
  memo_end(blaster, &memo, (Remembered){.value = value});
  return value;
}

static Blasted *excepted(Blaster *blaster, Closure closure) {
  Blasted *function = blast_value(blaster, closure_part(closure, 0));
  Blasted *key = blast_value(blaster, closure_part(closure, 1));
  Wire has;
  Blasted *old = blasted_lookup(blaster, function, key, &has);
  return blasted_update(blaster, function, key,
                        blast_value_if(blaster, has, blast_body(blaster, closure, old)));
}

// CAP and SET_MINUS only test their second set.
static Blasted *part_of_set(Blaster *blaster, Closure closure) {
  EntryList members = blast_members(blaster, closure_part(closure, 0)), kept = {0};
  for (size_t i = 0; i < members.count; i++) {
    Entry entry = members.items[i];
    Wire in = blast_contains(blaster, closure_part(closure, 1), entry.key);
    entry.in = blast_and(blaster, entry.in, closure.expr->kind == EXPR_CAP ? in : wire_not(in));
    vec_push(blaster->arena, &kept, entry);
  }
  return blasted_set(blaster, kept);
}

static Blasted *union_of(Blaster *blaster, EntryList sets) {
  EntryList all = {0};
  for (size_t i = 0; i < sets.count; i++) {
    Entry set = sets.items[i];
    blast_undefined_if(blaster, blast_and(blaster, set.in, wire_not(set.key->is_set)));
    for (size_t k = 0; k < set.key->members.count; k++) {
      Entry member = set.key->members.items[k];
      member.in = blast_and(blaster, set.in, member.in);
      vec_push(blaster->arena, &all, member);
    }
  }
  return blasted_set(blaster, all);
}

static EntryList as_members(Blaster *blaster, Blasted **values, size_t count) {
  EntryList members = {0};
  for (size_t i = 0; i < count; i++)
    vec_push(blaster->arena, &members, (Entry){WIRE_TRUE, values[i], NULL});
  return members;
}

static EntryList as_pairs(Blaster *blaster, Blasted **values, size_t count) {
  EntryList entries = {0};
  for (size_t i = 0; i + 1 < count; i += 2)
    vec_push(blaster->arena, &entries, (Entry){WIRE_TRUE, values[i], values[i + 1]});
  return entries;
}

static Blasted *function_set(Blaster *blaster, Blasted *domain, Blasted *range) {
  EntryList keys = blasted_members(blaster, domain), factors = {0};
  for (size_t i = 0; i < keys.count; i++)
    vec_push(blaster->arena, &factors, (Entry){keys.items[i].in, keys.items[i].key, range});
  return blasted_product(blaster, factors);
}

static Blasted *selected_items(Blaster *blaster, Closure closure) {
  EntryList items = blasted_items(blaster, blast_value(blaster, closure_part(closure, 0)));
  for (size_t i = 0; i < items.count; i++) {
    Entry *item = &items.items[i];
    Closure test = blast_applied(blaster, closure_part(closure, 1), &item->value);
    item->in = blast_and(blaster, item->in, blast_test_if(blaster, item->in, test));
  }
  return blasted_compact(blaster, items);
}

static Blasted *tail_of(Blaster *blaster, Blasted *sequence) {
  EntryList items = blasted_items(blaster, sequence), rest = {0};
  blast_undefined_if(blaster, items.count ? wire_not(items.items[0].in) : WIRE_TRUE);
  for (size_t i = 1; i < items.count; i++)
    vec_push(blaster->arena, &rest,
             (Entry){items.items[i].in, items.items[i - 1].key, items.items[i].value});
  return blasted_function(blaster, rest);
}

// An operator that only the evaluator knows, on constant arguments.
static Blasted *by_evaluator(Blaster *blaster, const Expr *expr, Blasted **args) {
  Value *values = NEW_ARRAY(blaster->arena, Value, expr->count);
  for (size_t i = 0; i < expr->count; i++)
    if (!(values[i] = args[i]->constant))
      return blast_beyond_if(blaster, WIRE_TRUE);
  Program *program = table_get_pointer(&blaster->programs, expr);
  if (!program) {
    BinderList params = {0};
    Expr *open = expr_new(blaster->lasting, expr->kind, expr->args, expr->count);
    open->datum = expr->datum;
    for (size_t i = 0; i < expr->count; i++) {
      vec_push(blaster->lasting, &params, binder_new(blaster->lasting, "argument"));
      open->args[i] = expr_bound(blaster->lasting, params.items[i]);
    }
    program = interpreter_compile(blaster->interpreter, NULL, open, &params);
    table_set_pointer(&blaster->programs, expr, program);
  }
  Value result = interpreter_run(blaster->interpreter, program, NULL, values);
  return value_is_present(result) ? blasted_constant(blaster, result)
                                  : blast_beyond_if(blaster, WIRE_TRUE);
}

// The window may end before the integers that a state can hold.
static Blasted *with_world_integers(Blaster *blaster, const Blasted *window, ExprKind set) {
  EntryList members = {0};
  vec_append(blaster->arena, &members, &window->members);
  for (size_t i = 0; blaster->integers && i < blaster->integers->count; i++) {
    Entry member = {WIRE_TRUE, blasted_constant(blaster, blaster->integers->items[i]), NULL};
    if (set == EXPR_INT || value_number(blaster->integers->items[i]) >= 0)
      vec_push(blaster->arena, &members, member);
  }
  return blasted_set(blaster, members);
}

static Blasted *sequence_operation(Blaster *blaster, const Expr *expr, Blasted **args) {
  switch (expr->kind) {
  case EXPR_LEN: return blasted_length(blaster, args[0]);
  case EXPR_HEAD: return blasted_apply(blaster, args[0], blasted_integer(blaster, 1));
  case EXPR_TAIL: return tail_of(blaster, args[0]);
  case EXPR_APPEND: return blasted_concat(blaster, args[0], blasted_tuple(blaster, args + 1, 1));
  case EXPR_CONCAT: return blasted_concat(blaster, args[0], args[1]);
  case EXPR_SUB_SEQ: return blasted_subsequence(blaster, args[0], args[1], args[2]);
  default: return by_evaluator(blaster, expr, args);
  }
}

// An operator that needs the values of all its arguments.
static Blasted *operation(Blaster *blaster, const Expr *expr, Blasted **args) {
  size_t count = expr->count;
  switch (expr->kind) {
  case EXPR_SET: return blasted_set(blaster, as_members(blaster, args, count));
  case EXPR_CUP: return union_of(blaster, as_members(blaster, args, count));
  case EXPR_UNION: return union_of(blaster, blasted_members(blaster, args[0]));
  case EXPR_POWERSET: return blasted_powerset(blaster, args[0]);
  case EXPR_CARDINALITY: return blasted_cardinality(blaster, args[0]);
  case EXPR_RANGE: return blasted_range(blaster, args[0], args[1]);
  case EXPR_PRODUCT: return blasted_product(blaster, blasted_tuple(blaster, args, count)->entries);
  case EXPR_RECORD_SET: return blasted_product(blaster, as_pairs(blaster, args, count));
  case EXPR_FUNCTION_SET: return function_set(blaster, args[0], args[1]);
  case EXPR_TUPLE: return blasted_tuple(blaster, args, count);
  case EXPR_RECORD:
  case EXPR_MAPS_TO: return blasted_function(blaster, as_pairs(blaster, args, count));
  case EXPR_MERGE: return blasted_merge(blaster, args[0], args[1]);
  case EXPR_NAT:
  case EXPR_INT: return with_world_integers(blaster, by_evaluator(blaster, expr, args), expr->kind);
  case EXPR_DOMAIN: return blasted_domain(blaster, args[0]);
  case EXPR_ADD:
  case EXPR_SUBTRACT:
  case EXPR_MULTIPLY:
  case EXPR_DIVIDE:
  case EXPR_MODULO:
  case EXPR_POWER: return blasted_arithmetic(blaster, expr->kind, args[0], args[1]);
  case EXPR_NEGATE:
    return blasted_arithmetic(blaster, EXPR_SUBTRACT, blasted_integer(blaster, 0), args[0]);
  default: return sequence_operation(blaster, expr, args);
  }
}

static Blasted *random_element(Blaster *blaster, Closure closure) {
  Wire is_member;
  Blasted *member = blast_any_member(blaster, closure_part(closure, 0), &is_member);
  blast_beyond_if(blaster, wire_not(is_member));
  return member;
}

Blasted *blast_value(Blaster *blaster, Closure closure) {
  const Expr *expr = closure.expr;
  blast_spend(blaster, 1);
  switch (expr->kind) {
  case EXPR_DATUM:
  case EXPR_CONSTANT:
  case EXPR_VARIABLE:
  case EXPR_BOUND:
  case EXPR_CALL:
  case EXPR_LET: return blast_name(blaster, closure);
  case EXPR_APPLY:
    return blast_application(blaster, closure_part(closure, 0),
                             blast_value(blaster, closure_part(closure, 1)));
  case EXPR_PRIME: return blast_value_next(blaster, closure_part(closure, 0));
  case EXPR_IF:
  case EXPR_CASE: return choice(blaster, closure);
  case EXPR_FILTER:
  case EXPR_MAP:
  case EXPR_FUNCTION:
  case EXPR_CHOOSE: return binding_value(blaster, closure);
  case EXPR_EXCEPT: return excepted(blaster, closure);
  case EXPR_CAP:
  case EXPR_SET_MINUS: return part_of_set(blaster, closure);
  case EXPR_SELECT_SEQ: return selected_items(blaster, closure);
  case EXPR_PRINT: return blast_value(blaster, closure_part(closure, 1));
  case EXPR_RANDOM_ELEMENT: return random_element(blaster, closure);
  case EXPR_LAMBDA: return blast_beyond_if(blaster, WIRE_TRUE);
  default: break;
  }
  if (is_connective(expr->kind))
    return blasted_boolean(blaster, blast_test_if(blaster, WIRE_TRUE, closure));
  return operation(blaster, expr, values_of_parts(blaster, closure));
}
