#include "app/emit/tlaps/pointwise.h"

#include "app/emit/tlaps/constructors.h"
#include "base/table.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

static bool is_sequence(const Type *type) {
  return type->count == 1 && type->alternatives->kind == TYPE_SEQUENCE;
}

bool pointwise_applies(const Type *type) {
  return is_sequence(type) ||
         (type->count == 1 && type->alternatives->kind == TYPE_FUNCTION &&
          type->alternatives->domain && !type->alternatives->domain_is_interval);
}

static const Expr *indexes(Arena *arena, const Expr *sequence) {
  return expr_binary(arena, EXPR_RANGE, expr_integer(arena, 1),
                     expr_unary(arena, EXPR_LEN, sequence));
}

static const Expr *keys_of(Arena *arena, const Expr *value, const Type *type) {
  return is_sequence(type) ? indexes(arena, value) : type->alternatives->domain;
}

bool pointwise_has_fields(const Type *type) {
  for (size_t i = 0; i < type->count; i++) {
    const Alternative *alternative = &type->alternatives[i];
    if ((alternative->kind == TYPE_RECORD && alternative->field_count) ||
        (alternative->kind == TYPE_SET && pointwise_has_fields(alternative->key)))
      return true;
  }
  return false;
}

static const Expr *shape_as_member(Arena *arena, const Typing *typing, const Expr *value,
                                   const Type *type) {
  const Expr *set = type_set(arena, typing, type);
  return set ? expr_binary(arena, EXPR_IN, value, set) : expr_boolean(arena, true);
}

// A record equals the record of its own fields, which no prover thinks of.
static const Expr *shape_by_fields(Arena *arena, const Typing *typing, const Expr *value,
                                   const Alternative *alternative) {
  const Type *type = type_single(arena, *alternative);
  if (!pointwise_has_fields(type))
    return pointwise_shape(arena, typing, value, type);
  if (alternative->kind == TYPE_SET) {
    const Binder *member = binder_new(arena, "m");
    return expr_binding(
        arena, EXPR_FORALL, member, value,
        pointwise_shape(arena, typing, expr_bound(arena, member), alternative->key));
  }
  ExprList fields = {0}, facts = {0};
  for (size_t i = 0; i < alternative->field_count; i++) {
    vec_push(arena, &fields,
             expr_binary(arena, EXPR_APPLY, value, expr_datum(arena, alternative->names[i])));
    const Type *field = alternative->fields[i];
    if (!pointwise_has_fields(field))
      vec_push(arena, &facts, shape_as_member(arena, typing, fields.items[i], field));
    if (pointwise_has_fields(field) || pointwise_applies(field))
      vec_push(arena, &facts, pointwise_shape(arena, typing, fields.items[i], field));
  }
  vec_push(arena, &facts,
           expr_binary(arena, EXPR_EQ, value, record_of(arena, alternative->names, &fields)));
  return expr_junction(arena, EXPR_AND, &facts);
}

const Expr *pointwise_shape(Arena *arena, const Typing *typing, const Expr *value,
                            const Type *type) {
  if (pointwise_has_fields(type)) {
    ExprList cases = {0};
    for (size_t i = 0; i < type->count; i++)
      vec_push(arena, &cases, shape_by_fields(arena, typing, value, &type->alternatives[i]));
    return expr_junction(arena, EXPR_OR, &cases);
  }
  if (!pointwise_applies(type))
    return shape_as_member(arena, typing, value, type);
  const Binder *key = binder_new(arena, is_sequence(type) ? "i" : "k");
  const Expr *entry = expr_binary(arena, EXPR_APPLY, value, expr_bound(arena, key));
  const Type *inner = type->alternatives->value;
  const Expr *fact = pointwise_shape(arena, typing, entry, inner);
  const Expr *entries = expr_binding(arena, EXPR_FORALL, key, keys_of(arena, value, type), fact);
  if (!is_sequence(type))
    return entries;
  const Expr *length = expr_unary(arena, EXPR_LEN, value);
  const Expr *facts[] = {
      expr_binary(arena, EXPR_IN, length, expr_nullary(arena, EXPR_NAT)),
      expr_binary(arena, EXPR_EQ, expr_unary(arena, EXPR_DOMAIN, value), indexes(arena, value)),
      expr_binary(arena, EXPR_IMPLIES, expr_binary(arena, EXPR_EQ, length, expr_integer(arena, 0)),
                  expr_binary(arena, EXPR_EQ, value, expr_nullary(arena, EXPR_TUPLE))),
      entries};
  return expr_new(arena, EXPR_AND, facts, COUNT_OF(facts));
}

static const Expr *plus(Arena *arena, const Expr *number, int64_t offset) {
  return expr_binary(arena, offset < 0 ? EXPR_SUBTRACT : EXPR_ADD, number,
                     expr_integer(arena, llabs(offset)));
}

static bool is_prefix(const Expr *sequence) {
  return sequence->kind == EXPR_SUB_SEQ && sequence->args[1]->kind == EXPR_DATUM &&
         sequence->args[1]->datum->number == 1;
}

static const Expr *choose(Arena *arena, const Expr *condition, const Expr *then,
                          const Expr *otherwise) {
  return expr_equal(then, otherwise) ? then : expr_if(arena, condition, then, otherwise);
}

static const Expr *length_of(Arena *arena, const Expr *sequence) {
  const Expr *exposed = expr_expose(arena, sequence), *const *parts = exposed->args;
  const Expr *zero = expr_integer(arena, 0);
  if (is_prefix(exposed))
    return expr_if(arena, expr_binary(arena, EXPR_GT, parts[2], zero), parts[2], zero);
  switch (exposed->kind) {
  case EXPR_IF:
    return choose(arena, parts[0], length_of(arena, parts[1]), length_of(arena, parts[2]));
  case EXPR_TUPLE: return expr_integer(arena, (int64_t)exposed->count);
  case EXPR_APPEND: return plus(arena, length_of(arena, parts[0]), 1);
  case EXPR_CONCAT:
    return expr_binary(arena, EXPR_ADD, length_of(arena, parts[0]), length_of(arena, parts[1]));
  case EXPR_TAIL: return plus(arena, length_of(arena, parts[0]), -1);
  case EXPR_EXCEPT: return length_of(arena, parts[0]);
  default: return expr_unary(arena, EXPR_LEN, sequence);
  }
}

// For a key in the domain.
static const Expr *entry_of(Arena *arena, const Expr *function, const Expr *key) {
  const Expr *exposed = expr_expose(arena, function), *const *parts = exposed->args;
  if (is_prefix(exposed))
    return entry_of(arena, parts[0], key);
  switch (exposed->kind) {
  case EXPR_IF:
    return choose(arena, parts[0], entry_of(arena, parts[1], key), entry_of(arena, parts[2], key));
  case EXPR_FUNCTION: return expr_substitute(arena, parts[1], &exposed->binder, &key, 1);
  case EXPR_EXCEPT: {
    const Expr *old = entry_of(arena, parts[0], key);
    return expr_if(arena, expr_binary(arena, EXPR_EQ, key, parts[1]),
                   expr_substitute(arena, parts[2], &exposed->binder, &old, 1), old);
  }
  case EXPR_APPEND:
    return expr_if(arena, expr_binary(arena, EXPR_LE, key, length_of(arena, parts[0])),
                   entry_of(arena, parts[0], key), parts[1]);
  case EXPR_CONCAT: {
    const Expr *length = length_of(arena, parts[0]);
    return expr_if(arena, expr_binary(arena, EXPR_LE, key, length), entry_of(arena, parts[0], key),
                   entry_of(arena, parts[1], expr_binary(arena, EXPR_SUBTRACT, key, length)));
  }
  case EXPR_TUPLE:
    return exposed->count == 1 ? parts[0] : expr_binary(arena, EXPR_APPLY, function, key);
  case EXPR_TAIL: return entry_of(arena, parts[0], plus(arena, key, 1));
  default: return expr_binary(arena, EXPR_APPLY, function, key);
  }
}

const Expr *pointwise_equation(Arena *arena, const Expr *left, const Expr *right,
                               const Type *type) {
  if (!pointwise_applies(type))
    return expr_binary(arena, EXPR_EQ, left, right);
  const Binder *binder = binder_new(arena, is_sequence(type) ? "i" : "k");
  const Expr *key = expr_bound(arena, binder);
  const Expr *entries =
      expr_binding(arena, EXPR_FORALL, binder, keys_of(arena, left, type),
                   pointwise_equation(arena, expr_binary(arena, EXPR_APPLY, left, key),
                                      entry_of(arena, right, key), type->alternatives->value));
  if (!is_sequence(type))
    return entries;
  const Expr *length = length_of(arena, right);
  const Expr *lengths = expr_binary(arena, EXPR_EQ, expr_unary(arena, EXPR_LEN, left), length);
  bool is_empty = length->kind == EXPR_DATUM && !length->datum->number;
  return is_empty ? lengths : expr_binary(arena, EXPR_AND, lengths, entries);
}

typedef struct {
  Arena *arena;
  const Binder *key;
  const BinderList *outer; // what a singled-out key may mention
  const Expr *found;
} KeySearch;

static bool find_key(void *context, const Expr *expr) {
  KeySearch *search = context;
  if (search->found || expr->kind != EXPR_EQ || expr->args[0]->kind != EXPR_BOUND ||
      expr->args[0]->binder != search->key)
    return !search->found;
  BinderList used = {0};
  expr_free_binders(search->arena, expr->args[1], &used);
  for (size_t i = 0; i < used.count; i++)
    if (!binder_list_has(search->outer, used.items[i]))
      return true;
  search->found = expr->args[1];
  return false;
}

static const Expr *instantiate(Arena *arena, const Expr *fact, const BinderList *outer) {
  if (fact->kind == EXPR_AND) {
    const Expr *entries = instantiate(arena, fact->args[1], outer);
    return entries ? expr_binary(arena, EXPR_AND, fact->args[0], entries) : fact->args[0];
  }
  if (fact->kind != EXPR_FORALL)
    return fact;
  const Expr *keys = fact->args[0];
  KeySearch search = {arena, fact->binder, outer, NULL};
  expr_visit(fact->args[1], find_key, &search);
  if (!search.found && keys->kind == EXPR_RANGE && keys->args[1]->kind == EXPR_LEN)
    search.found = keys->args[1];
  if (!search.found)
    return NULL;
  const Expr *inner = instantiate(
      arena, expr_substitute(arena, fact->args[1], &fact->binder, &search.found, 1), outer);
  return inner ? expr_binary(arena, EXPR_IMPLIES, expr_binary(arena, EXPR_IN, search.found, keys),
                             inner)
               : NULL;
}

static const Expr *take_obvious_branch(void *arena, const Expr *expr) {
  if (expr->kind != EXPR_IF)
    return NULL;
  ExprList tests = {0};
  expr_conjuncts(arena, expr->args[0], &tests);
  for (size_t i = 0; i < tests.count; i++)
    if (tests.items[i]->kind != EXPR_EQ ||
        !expr_equal(tests.items[i]->args[0], tests.items[i]->args[1]))
      return NULL;
  return expr_rewrite(arena, expr->args[1], take_obvious_branch, arena);
}

const Expr *pointwise_instance(Arena *arena, const Expr *equation) {
  BinderList outer = {0};
  expr_free_binders(arena, equation, &outer);
  const Expr *instance = instantiate(arena, equation, &outer);
  return instance ? expr_rewrite(arena, instance, take_obvious_branch, arena) : NULL;
}

typedef struct {
  const Variable *variable;
  const Type *type;
  bool reads_whole;
  Table keys_read; // a recursion may lead from a key back to the same key
} Reading;

// The type of `variable[a][b]...`, as long as that is a function, a sequence or an entry of one.
static const Type *type_of_path(const Reading *reading, const Expr *expr) {
  if (expr->kind == EXPR_PRIME)
    return type_of_path(reading, expr->args[0]);
  if (expr->kind == EXPR_VARIABLE)
    return expr->variable == reading->variable ? reading->type : NULL;
  const Type *outer = expr->kind == EXPR_APPLY ? type_of_path(reading, expr->args[0]) : NULL;
  return outer && pointwise_applies(outer) ? outer->alternatives->value : NULL;
}

static bool reads_as_sequence(const Expr *expr) {
  bool compares = expr->kind == EXPR_EQ || expr->kind == EXPR_NE;
  return expr->kind == EXPR_LEN || expr->kind == EXPR_DOMAIN || expr->kind == EXPR_HEAD ||
         (compares && expr->args[1]->kind == EXPR_TUPLE && !expr->args[1]->count);
}

static bool read_part(void *context, const Expr *expr) {
  Reading *reading = context;
  const Expr *path = reads_as_sequence(expr) ? expr->args[0] : expr;
  const Type *type = type_of_path(reading, path);
  if (!type)
    return true;
  reading->reads_whole |=
      expr->kind == EXPR_HEAD && is_sequence(type) && pointwise_applies(type->alternatives->value);
  reading->reads_whole |= path == expr ? pointwise_applies(type) : !is_sequence(type);
  for (; path->count; path = path->args[0]) {
    if (path->kind != EXPR_APPLY || table_get_pointer(&reading->keys_read, path))
      continue;
    table_set_pointer(&reading->keys_read, path, path);
    expr_visit(path->args[1], read_part, reading);
  }
  return false;
}

bool pointwise_suffices(Arena *arena, const ExprList *formulas, const Variable *variable,
                        const Type *type) {
  Reading reading = {.variable = variable, .type = type, .reads_whole = !pointwise_applies(type)};
  for (size_t i = 0; i < formulas->count && !reading.reads_whole; i++)
    expr_visit(expr_inline(arena, formulas->items[i]), read_part, &reading);
  table_free(&reading.keys_read);
  return !reading.reads_whole;
}
