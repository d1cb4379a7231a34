// Cubes as the lemmas that people would write.
#include "search/cube/cube.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

// A quantifier, or with no binder a condition.
typedef struct {
  const Binder *binder;
  const Expr *expr;
  bool guards_next;   // a later quantifier's set is defined only under it
  bool is_conclusive; // it reads better negated, after the `=>`
} Item;
typedef VEC(Item) ItemList;

typedef struct {
  Arena *arena;
  Schema *schema;
  const Cube *cube;
  const Expr *keys[MAX_ROWS][MAX_KEYS];
  bool is_said[MAX_CUBE_LITERALS];
  ItemList items;
} Writer;

static const Relation *relation_at(const Cube *cube, size_t slot) {
  return slot < cube->slot_count ? cube->relations[slot] : cube->witness;
}

// What a quantifier or a premise has said already.
static bool is_known(const Writer *writer, const Expr *condition) {
  for (size_t i = 0; i < writer->items.count; i++) {
    const Item *item = &writer->items.items[i];
    if (item->binder ? condition->kind == EXPR_IN && condition->args[0]->kind == EXPR_BOUND &&
                           condition->args[0]->binder == item->binder &&
                           expr_equal(condition->args[1], item->expr)
                     : !item->is_conclusive && expr_equal(item->expr, condition))
      return true;
  }
  return false;
}

static void add_guards(const Writer *writer, const ExprList *conditions, const BinderList *params,
                       const Expr *const *args, ExprList *guards) {
  for (size_t i = 0; i < conditions->count; i++) {
    const Expr *guard =
        expr_substitute(writer->arena, conditions->items[i], params->items, args, params->count);
    if (!is_known(writer, guard) && !expr_list_has(guards, guard))
      vec_push(writer->arena, guards, guard);
  }
}

// That the arguments are a row of the attribute's owner.
static ExprList row_conditions(const Writer *writer, const Operand *operand) {
  Arena *arena = writer->arena;
  const Relation *owner = operand->attribute->owner;
  ExprList conditions = {0};
  for (size_t i = 0; owner && !operand->is_own && i < owner->arity; i++) {
    const Relation *level = relation_level(owner, i);
    vec_append(arena, &conditions, &level->entry_guards);
    if (!relation_covers(level, operand->args[i]->shape))
      vec_push(arena, &conditions,
               expr_binary(arena, EXPR_IN, expr_bound(arena, owner->keys.items[i]), level->domain));
    vec_append(arena, &conditions, &level->guards);
  }
  return conditions;
}

static const Expr *operand_expr(const Writer *writer, Reference reference, ExprList *guards) {
  const Operand *operand = reference.operand;
  const Attribute *attribute = operand->attribute;
  if (!attribute)
    return writer->keys[reference.slots[0]][operand->cell];
  const Expr *args[MAX_KEYS];
  for (size_t i = 0; i < attribute->params.count; i++)
    args[i] = operand_expr(
        writer, (Reference){operand->args[i], {reference.slots[operand->sides[i]]}}, guards);
  ExprList conditions = row_conditions(writer, operand);
  add_guards(writer, &conditions, &attribute->params, args, guards);
  add_guards(writer, &attribute->guards, &attribute->params, args, guards);
  return expr_substitute(writer->arena, attribute->expr, attribute->params.items, args,
                         attribute->params.count);
}

static const Expr *negated(Arena *arena, const Expr *formula) {
  static const ExprKind OPPOSITES[][2] = {
      {EXPR_LT, EXPR_GE}, {EXPR_GE, EXPR_LT}, {EXPR_GT, EXPR_LE}, {EXPR_LE, EXPR_GT}};
  for (size_t i = 0; i < COUNT_OF(OPPOSITES); i++)
    if (formula->kind == OPPOSITES[i][0])
      return expr_binary(arena, OPPOSITES[i][1], formula->args[0], formula->args[1]);
  return expr_negation(arena, formula);
}

static const Expr *among_names(const Writer *writer, const Operand *operand, const Expr *value,
                               Outcomes outcomes) {
  Arena *arena = writer->arena;
  ExprList names = {0};
  for (size_t i = 0; i < operand->literals.count; i++)
    if (outcomes >> i & 1U)
      vec_push(arena, &names, schema_literal(writer->schema, operand->literal_data.items[i]));
  if (names.count != 1)
    return expr_binary(arena, EXPR_IN, value, expr_new(arena, EXPR_SET, names.items, names.count));
  if (operand->shape->has_booleans && operand->literals.count == 2 && !operand->sorts)
    return outcomes & 2U ? value : negated(arena, value);
  return expr_binary(arena, EXPR_EQ, value, names.items[0]);
}

static const Expr *name_test(const Writer *writer, const Literal *literal, const Expr *value,
                             Outcomes outcomes) {
  const Operand *operand = literal->left.operand;
  Outcomes others = literal_possible(literal) & ~outcomes & ~OUTCOME_MISSING;
  bool is_shorter =
      !(others & OUTCOME_UNNAMED) && __builtin_popcountll(others) < __builtin_popcountll(outcomes);
  return outcomes & OUTCOME_UNNAMED || is_shorter
             ? negated(writer->arena, among_names(writer, operand, value, others))
             : among_names(writer, operand, value, outcomes);
}

static const Expr *order_test(const Writer *writer, const Literal *literal, const Expr *left,
                              const Expr *right, Outcomes outcomes) {
  static const ExprKind KINDS[] = {EXPR_EQ, EXPR_LT, EXPR_EQ, EXPR_LE, EXPR_GT, EXPR_NE, EXPR_GE};
  if (literal->offset)
    right = expr_binary(writer->arena, EXPR_ADD, right, literal->offset->attribute->expr);
  return expr_binary(writer->arena, KINDS[outcomes], left, right);
}

static const Expr *prefix_test(Arena *arena, const Expr *left, const Expr *right) {
  const Expr *length = expr_unary(arena, EXPR_LEN, left);
  const Expr *index = expr_bound(arena, binder_new(arena, "k"));
  const Expr *agree = expr_binary(arena, EXPR_EQ, expr_binary(arena, EXPR_APPLY, left, index),
                                  expr_binary(arena, EXPR_APPLY, right, index));
  return expr_binary(
      arena, EXPR_AND, expr_binary(arena, EXPR_LE, length, expr_unary(arena, EXPR_LEN, right)),
      expr_binding(arena, EXPR_FORALL, index->binder, expr_unary(arena, EXPR_DOMAIN, left), agree));
}

static const Expr *relation_test(Arena *arena, FeatureKind kind, const Expr *left,
                                 const Expr *right) {
  switch (kind) {
  case FEATURE_EQUAL: return expr_binary(arena, EXPR_EQ, left, right);
  case FEATURE_MEMBER: return expr_binary(arena, EXPR_IN, left, right);
  case FEATURE_SUBSET: return expr_binary(arena, EXPR_SUBSETEQ, left, right);
  case FEATURE_PREFIX: return prefix_test(arena, left, right);
  default:
    return expr_binary(arena, EXPR_EQ, expr_binary(arena, EXPR_CAP, left, right),
                       expr_nullary(arena, EXPR_SET));
  }
}

// The guards of the literal, and then that it turns out in one of these ways.
static ExprList literal_parts(const Writer *writer, const Literal *literal, Outcomes outcomes) {
  Arena *arena = writer->arena;
  ExprList parts = {0};
  const Expr *left = operand_expr(writer, literal->left, &parts);
  const Expr *right = literal->right.operand ? operand_expr(writer, literal->right, &parts) : left;
  if (!(literal_possible(literal) & ~outcomes & ~OUTCOME_MISSING))
    return parts;
  const Expr *test = literal->kind == FEATURE_NAME ? name_test(writer, literal, left, outcomes)
                     : literal->kind == FEATURE_ORDER
                         ? order_test(writer, literal, left, right, outcomes)
                         : relation_test(arena, literal->kind, left, right);
  if (literal->kind > FEATURE_ORDER && outcomes == OUTCOME_NO)
    test = negated(arena, test);
  vec_push(arena, &parts, test);
  return parts;
}

static void add_conditions(Writer *writer, const ExprList *conditions, bool guards_next) {
  for (size_t i = 0; i < conditions->count; i++)
    vec_push(writer->arena, &writer->items, (Item){NULL, conditions->items[i], guards_next, false});
}

static bool reads_negative(const Expr *test) {
  return test->kind == EXPR_NE || test->kind == EXPR_NOT || test->kind == EXPR_NOT_IN;
}

static void add_literal(Writer *writer, const Literal *literal) {
  Arena *arena = writer->arena;
  if (literal->outcomes & OUTCOME_MISSING) {
    ExprList parts = literal_parts(writer, literal, literal_possible(literal) & ~literal->outcomes);
    Item item = {NULL, negated(arena, expr_junction(arena, EXPR_AND, &parts)), false, true};
    vec_push(arena, &writer->items, item);
    return;
  }
  ExprList parts = literal_parts(writer, literal, literal->outcomes);
  add_conditions(writer, &parts, false);
  if (parts.count && literal_possible(literal) & ~literal->outcomes & ~OUTCOME_MISSING)
    vec_last(&writer->items).is_conclusive = reads_negative(vec_last(&parts));
}

static bool is_key(Reference reference, size_t slot, size_t position) {
  return !reference.operand->attribute && reference.slots[0] == slot &&
         reference.operand->cell == position;
}

// Finds an earlier value that a literal ties the key to, by equality or by membership.
static bool take_tie(Writer *writer, size_t slot, size_t position, FeatureKind kind,
                     Reference *other) {
  const Cube *cube = writer->cube;
  for (size_t i = 0; i < cube->count; i++) {
    const Literal *literal = &cube->literals[i];
    FeatureKind own =
        literal->kind == FEATURE_ORDER && !literal->offset ? FEATURE_EQUAL : literal->kind;
    if (writer->is_said[i] || own != kind || literal->outcomes != OUTCOME_YES)
      continue;
    bool is_left = is_key(literal->left, slot, position);
    *other = is_left ? literal->right : literal->left;
    if ((is_left || (kind == FEATURE_EQUAL && is_key(literal->right, slot, position))) &&
        literal_slots(&(Literal){.left = *other}) < 1U << slot &&
        !operand_is(other->operand, ATTRIBUTE_SPEC))
      return writer->is_said[i] = true;
  }
  return false;
}

static const Binder *new_binder(const Writer *writer, const char *name) {
  size_t uses = 0;
  for (size_t i = 0; i < writer->items.count; i++) {
    const Binder *binder = writer->items.items[i].binder;
    uses += binder && strncmp(binder->name, name, strlen(name)) == 0;
  }
  return binder_new(writer->arena,
                    uses ? arena_printf(writer->arena, "%s%zu", name, uses + 1) : name);
}

static void add_key(Writer *writer, size_t slot, const Relation *level) {
  Arena *arena = writer->arena;
  size_t position = level->arity - 1;
  const Expr **keys = writer->keys[slot];
  ExprList guards = {0};
  add_guards(writer, &level->entry_guards, &level->parent->keys, keys, &guards);
  const Expr *domain = expr_substitute(arena, level->domain, level->keys.items, keys, position);
  Reference other;
  if (take_tie(writer, slot, position, FEATURE_EQUAL, &other)) {
    keys[position] = operand_expr(writer, other, &guards);
    const Expr *in = expr_binary(arena, EXPR_IN, keys[position], domain);
    if (!relation_covers(level, other.operand->shape) && !is_known(writer, in))
      vec_push(arena, &guards, in);
    add_conditions(writer, &guards, true);
  } else {
    if (level->is_carrier && take_tie(writer, slot, position, FEATURE_MEMBER, &other)) {
      const Expr *set = operand_expr(writer, other, &guards);
      domain = relation_covers(level, other.operand->shape->member)
                   ? set
                   : expr_binary(arena, EXPR_CAP, set, domain);
    }
    add_conditions(writer, &guards, true);
    Item item = {new_binder(writer, level->keys.items[position]->name), domain, false, false};
    vec_push(arena, &writer->items, item);
    keys[position] = expr_bound(arena, item.binder);
  }
  guards = (ExprList){0};
  add_guards(writer, &level->guards, &level->keys, keys, &guards);
  add_conditions(writer, &guards, level != relation_at(writer->cube, slot));
}

static bool may_be_undefined(const Literal *literal) {
  return operand_is(literal->left.operand, ATTRIBUTE_SPEC) ||
         (literal->right.operand && operand_is(literal->right.operand, ATTRIBUTE_SPEC));
}

// What may be undefined waits for all else, which may be what guards it.
static void add_literals(Writer *writer, size_t first, size_t end, unsigned slots, bool is_last) {
  for (int pass = 0; pass <= is_last; pass++)
    for (size_t i = first; i < end; i++) {
      const Literal *literal = &writer->cube->literals[i];
      if (!writer->is_said[i] && !(literal_slots(literal) & ~slots) &&
          (pass || !may_be_undefined(literal))) {
        writer->is_said[i] = true;
        add_literal(writer, literal);
      }
    }
}

static void add_slot(Writer *writer, size_t slot) {
  const Relation *relation = relation_at(writer->cube, slot);
  for (size_t i = 0; i < relation->arity; i++)
    add_key(writer, slot, relation_level(relation, i));
}

// Moves each quantifier before the conditions that its set does not need.
static void hoist_quantifiers(ItemList *items) {
  for (size_t i = 0; i < items->count; i++)
    for (size_t at = i; items->items[at].binder && at && !items->items[at - 1].binder &&
                        !items->items[at - 1].guards_next;
         at--) {
      Item moved = items->items[at];
      items->items[at] = items->items[at - 1];
      items->items[at - 1] = moved;
    }
}

static size_t after_last_quantifier(const ItemList *items, size_t first, size_t end) {
  while (end > first && !items->items[end - 1].binder)
    end--;
  return end;
}

// Takes out the items from `first` on, and puts them around a body, which for EXISTS is NULL.
static const Expr *nest(Writer *writer, size_t first, ExprKind quantifier, const Expr *body) {
  Arena *arena = writer->arena;
  for (size_t end = writer->items.count; end > first;) {
    size_t start = after_last_quantifier(&writer->items, first, end);
    ExprList parts = {0};
    for (size_t i = start; i < end; i++)
      vec_push(arena, &parts, writer->items.items[i].expr);
    if (quantifier == EXPR_EXISTS) {
      if (body)
        vec_push(arena, &parts, body);
      body = expr_junction(arena, EXPR_AND, &parts);
    } else if (parts.count) {
      body = expr_binary(arena, EXPR_IMPLIES, expr_junction(arena, EXPR_AND, &parts), body);
    }
    if ((end = start) > first) {
      const Item *item = &writer->items.items[--end];
      body = expr_binding(arena, quantifier, item->binder, item->expr, body);
    }
  }
  writer->items.count = first;
  return body ? body : expr_boolean(arena, true);
}

// Takes out the conditions that go after the `=>`: those that read better there, or else the last.
static const Expr *take_conclusion(Writer *writer) {
  ItemList *items = &writer->items;
  size_t kept = after_last_quantifier(items, 0, items->count);
  ExprList alternatives = {0};
  for (size_t i = kept; i < items->count; i++) {
    Item item = items->items[i];
    if (item.is_conclusive || (i + 1 == items->count && !alternatives.count))
      vec_push(writer->arena, &alternatives, negated(writer->arena, item.expr));
    else
      items->items[kept++] = item;
  }
  items->count = kept;
  return expr_junction(writer->arena, EXPR_OR, &alternatives);
}

const Expr *cube_lemma(Arena *arena, Schema *schema, const Cube *cube, bool is_for_people) {
  Writer writer = {.arena = arena, .schema = schema, .cube = cube};
  for (size_t slot = 0; slot < cube->slot_count; slot++) {
    if (!is_for_people)
      add_literals(&writer, 0, cube->premise_count, (1U << slot) - 1, false);
    add_slot(&writer, slot);
  }
  add_literals(&writer, 0, cube->premise_count, UINT32_MAX, true);
  if (is_for_people)
    hoist_quantifiers(&writer.items);
  if (!cube->witness)
    return nest(&writer, 0, EXPR_FORALL, take_conclusion(&writer));
  size_t first = writer.items.count;
  add_slot(&writer, cube->slot_count);
  add_literals(&writer, cube->premise_count, cube->count, UINT32_MAX, true);
  return nest(&writer, 0, EXPR_FORALL, nest(&writer, first, EXPR_EXISTS, NULL));
}
