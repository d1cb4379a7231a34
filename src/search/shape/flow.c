#include "search/shape/flow.h"

#include "base/table.h"
#include "search/shape/connective.h"

enum {
  MOST_STEPS = 200000
};

typedef struct {
  const Datum *name;
  Place *place;
} Field;

// Once a function is read at a key that is not written out, its fields are all its `value`.
struct Place {
  Place *parent;
  Place *member, *key, *value;
  VEC(Field) fields;
};

struct Flow {
  Arena *arena;
  const Scope *scope;
  Table places;    // by variable, constant or binder; by definition while it is being followed
  Table operators; // the LAMBDA that a parameter stands for
  size_t steps;
};

Place *place_root(Place *place) {
  while (place->parent)
    place = place->parent;
  return place;
}

static Place *part_at(Flow *flow, Place **part) {
  if (!*part)
    *part = NEW(flow->arena, Place);
  return *part;
}

Place *place_member(Flow *flow, Place *set) {
  return part_at(flow, &place_root(set)->member);
}

Place *place_key(Flow *flow, Place *function) {
  return part_at(flow, &place_root(function)->key);
}

Place *place_value(Flow *flow, Place *function) {
  Place *root = place_root(function), *value = part_at(flow, &root->value);
  const Field *fields = root->fields.items;
  size_t count = root->fields.count;
  root->fields.count = 0;
  for (size_t i = 0; i < count; i++)
    places_join(flow, value, fields[i].place);
  return value;
}

static Place **field_at(Flow *flow, Place *record, const Datum *name) {
  record = place_root(record);
  if (record->value)
    return &record->value;
  for (size_t i = 0; i < record->fields.count; i++)
    if (datum_compare(record->fields.items[i].name, name) == 0)
      return &record->fields.items[i].place;
  vec_push(flow->arena, &record->fields, ((Field){name, NULL}));
  return &vec_last(&record->fields).place;
}

Place *place_field(Flow *flow, Place *record, const Datum *name) {
  return part_at(flow, field_at(flow, record, name));
}

// No part is made here, so it ends even where a place is a part of itself.
static void join_part(Flow *flow, Place **ours, Place *theirs) {
  if (*ours && theirs)
    places_join(flow, *ours, theirs);
  else if (theirs)
    *ours = theirs;
}

Place *places_join(Flow *flow, Place *left, Place *right) {
  left = place_root(left);
  right = place_root(right);
  if (left == right)
    return left;
  right->parent = left;
  join_part(flow, &place_root(left)->member, right->member);
  join_part(flow, &place_root(left)->key, right->key);
  join_part(flow, &place_root(left)->value, right->value);
  if (place_root(left)->value)
    place_value(flow, left);
  for (size_t i = 0; i < right->fields.count; i++)
    join_part(flow, field_at(flow, left, right->fields.items[i].name),
              right->fields.items[i].place);
  return left;
}

Place *flow_place(Flow *flow, const void *name) {
  Place *place = table_get_pointer(&flow->places, name);
  if (!place)
    table_set_pointer(&flow->places, name, place = NEW(flow->arena, Place));
  return place;
}

static Place *follow(Flow *flow, const Expr *expr);

// One number, or one set of them, often bounds things that have nothing else in common.
static Place *of_constant(Flow *flow, const Constant *constant) {
  ParameterKind kind = flow->scope->parameters.items[constant->index].kind;
  return kind == PARAMETER_INTEGER || kind == PARAMETER_INTEGER_SET ? NEW(flow->arena, Place)
                                                                    : flow_place(flow, constant);
}

static const Definition *operator_of(Flow *flow, const Expr *call) {
  return call->kind == EXPR_BOUND ? table_get_pointer(&flow->operators, call->binder)
                                  : call->definition;
}

// A recursive call shares the places of the one under way.
static Place *of_call(Flow *flow, const Expr *call) {
  const Definition *definition = operator_of(flow, call);
  Place **args = NEW_ARRAY(flow->arena, Place *, call->count);
  for (size_t i = 0; i < call->count; i++)
    args[i] = follow(flow, call->args[i]);
  Place *result =
      definition ? table_get_pointer(&flow->places, definition) : NEW(flow->arena, Place);
  for (size_t i = 0; i < call->count && definition; i++) {
    const Binder *param = definition->params.items[i];
    if (result)
      places_join(flow, flow_place(flow, param), args[i]);
    else if (call->args[i]->kind == EXPR_LAMBDA)
      table_set_pointer(&flow->operators, param, call->args[i]->definition);
    else
      table_set_pointer(&flow->places, param, args[i]);
  }
  if (result)
    return result;
  table_set_pointer(&flow->places, definition, result = NEW(flow->arena, Place));
  places_join(flow, result, follow(flow, definition->body));
  table_set_pointer(&flow->places, definition, NULL);
  return result;
}

static Place *of_binding(Flow *flow, const Expr *expr) {
  Place *set = expr->args[0] ? follow(flow, expr->args[0]) : NEW(flow->arena, Place);
  Place *member = place_member(flow, set), *made = NEW(flow->arena, Place);
  table_set_pointer(&flow->places, expr->binder, member);
  Place *body = follow(flow, expr->args[1]);
  made->member = expr->kind == EXPR_MAP ? body : NULL;
  if (expr->kind == EXPR_FUNCTION)
    *made = (Place){.key = member, .value = body};
  return expr->kind == EXPR_FILTER ? set : expr->kind == EXPR_CHOOSE ? member : made;
}

static Place *read_at(Flow *flow, Place *function, const Expr *key) {
  if (key->kind == EXPR_DATUM)
    return place_field(flow, function, key->datum);
  places_join(flow, follow(flow, key), place_key(flow, function));
  return place_value(flow, function);
}

static Place *of_update(Flow *flow, const Expr *expr) {
  Place *function = follow(flow, expr->args[0]), *old = read_at(flow, function, expr->args[1]);
  table_set_pointer(&flow->places, expr->binder, old);
  places_join(flow, old, follow(flow, expr->args[2]));
  return function;
}

// Records, tuples, and the sets of all of them.
static Place *of_fields(Flow *flow, const Expr *expr) {
  bool is_named = expr->kind == EXPR_RECORD || expr->kind == EXPR_RECORD_SET;
  bool is_set = expr->kind == EXPR_RECORD_SET || expr->kind == EXPR_PRODUCT;
  Place *made = NEW(flow->arena, Place), *record = is_set ? place_member(flow, made) : made;
  for (size_t i = is_named; i < expr->count; i += 1 + is_named) {
    Place *part = follow(flow, expr->args[i]);
    const Datum *name =
        is_named ? expr->args[i - 1]->datum : datum_integer(flow->arena, (int64_t)i + 1);
    places_join(flow, place_field(flow, record, name), is_set ? place_member(flow, part) : part);
  }
  return made;
}

static void join_all(Flow *flow, Place *into, Place **args, size_t count) {
  for (size_t i = 0; i < count; i++)
    places_join(flow, into, args[i]);
}

static Place *of_sequence_operator(Flow *flow, ExprKind kind, Place **args, size_t count) {
  Place *item = place_value(flow, args[0]), *position = place_key(flow, args[0]);
  join_all(flow,
           kind == EXPR_APPEND    ? item
           : kind == EXPR_SUB_SEQ ? position
                                  : args[0],
           args + 1, count - 1);
  return kind == EXPR_LEN ? position : kind == EXPR_HEAD ? item : args[0];
}

// An operator that is not listed joins its arguments and its result.
static Place *of_operator(Flow *flow, const Expr *expr) {
  Place **args = NEW_ARRAY(flow->arena, Place *, expr->count), *made = NEW(flow->arena, Place);
  for (size_t i = 0; i < expr->count; i++)
    args[i] = follow(flow, expr->args[i]);
  switch (expr->kind) {
  case EXPR_IN:
  case EXPR_NOT_IN: places_join(flow, args[0], place_member(flow, args[1])); break;
  case EXPR_SET:
  case EXPR_RANGE:
  case EXPR_POWERSET: join_all(flow, place_member(flow, made), args, expr->count); break;
  case EXPR_UNION:
  case EXPR_RANDOM_ELEMENT: return place_member(flow, args[0]);
  case EXPR_DOMAIN: made->member = place_key(flow, args[0]); break;
  case EXPR_MAPS_TO: *made = (Place){.key = args[0], .value = args[1]}; break;
  case EXPR_FUNCTION_SET:
    *place_member(flow, made) =
        (Place){.key = place_member(flow, args[0]), .value = place_member(flow, args[1])};
    break;
  case EXPR_SEQ: place_member(flow, made)->value = place_member(flow, args[0]); break;
  case EXPR_LEN:
  case EXPR_HEAD:
  case EXPR_TAIL:
  case EXPR_APPEND:
  case EXPR_CONCAT:
  case EXPR_SUB_SEQ: return of_sequence_operator(flow, expr->kind, args, expr->count);
  case EXPR_CARDINALITY: break;
  default:
    if (is_comparison(expr->kind))
      places_join(flow, args[0], args[1]);
    else if (!is_connective(expr->kind))
      join_all(flow, made, args, expr->count);
  }
  return made;
}

static Place *of_cases(Flow *flow, const Expr *expr) {
  Place *made = NEW(flow->arena, Place);
  for (size_t i = 0; i < expr->count; i++) {
    Place *part = follow(flow, expr->args[i]);
    if (expr->kind == EXPR_IF ? i > 0 : i % 2 || i + 1 == expr->count)
      places_join(flow, made, part);
  }
  return made;
}

// The operator that SelectSeq or SortSeq applies to the items.
static Place *of_selection(Flow *flow, const Expr *expr) {
  Place *sequence = follow(flow, expr->args[0]);
  const Definition *test = expr->args[1]->definition;
  for (size_t i = 0; i < test->params.count; i++)
    table_set_pointer(&flow->places, test->params.items[i], place_value(flow, sequence));
  follow(flow, test->body);
  return sequence;
}

static Place *follow(Flow *flow, const Expr *expr) {
  if (++flow->steps > MOST_STEPS)
    return NEW(flow->arena, Place);
  switch (expr->kind) {
  case EXPR_VARIABLE: return flow_place(flow, expr->variable);
  case EXPR_CONSTANT: return of_constant(flow, expr->constant);
  case EXPR_BOUND: return expr->count ? of_call(flow, expr) : flow_place(flow, expr->binder);
  case EXPR_CALL: return of_call(flow, expr);
  case EXPR_APPLY: return read_at(flow, follow(flow, expr->args[0]), expr->args[1]);
  case EXPR_EXCEPT: return of_update(flow, expr);
  case EXPR_IF:
  case EXPR_CASE: return of_cases(flow, expr);
  case EXPR_SELECT_SEQ:
  case EXPR_SORT_SEQ: return of_selection(flow, expr);
  case EXPR_RECORD:
  case EXPR_RECORD_SET:
  case EXPR_TUPLE:
  case EXPR_PRODUCT: return of_fields(flow, expr);
  default: return expr->binder ? of_binding(flow, expr) : of_operator(flow, expr);
  }
}

static void follow_action(Flow *flow, const Action *action) {
  for (size_t i = 0; i < action->params.count; i++) {
    const ActionParam *param = &action->params.items[i];
    if (param->domain)
      places_join(flow, flow_place(flow, param->binder),
                  place_member(flow, follow(flow, param->domain)));
  }
  follow(flow, action->body);
}

Flow *flow_of(Arena *arena, const Scope *scope, const System *system, const ExprList *formulas) {
  Flow *flow = NEW(arena, Flow);
  *flow = (Flow){arena, scope, .places = {.arena = arena}, .operators = {.arena = arena}};
  follow(flow, system->init);
  for (size_t i = 0; i < system->actions.count; i++)
    follow_action(flow, &system->actions.items[i]);
  for (size_t i = 0; i < formulas->count; i++)
    follow(flow, formulas->items[i]);
  return flow->steps > MOST_STEPS ? NULL : flow;
}
