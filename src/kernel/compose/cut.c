#include "kernel/compose/cut.h"

#include <assert.h>

#include "kernel/compose/join.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

Owners owners_new(Arena *arena, size_t count) {
  return (Owners){{.arena = arena}, count, .variables = NEW_ARRAY(arena, VariableList, count)};
}

void owners_set(Owners *owners, const Variable *variable, size_t owner) {
  assert(owner < owners->count && owner_of_variable(owners, variable) == OWNER_NONE);
  table_set(&owners->of_variable, (uintptr_t)variable, owner);
  vec_push(owners->of_variable.arena, &owners->variables[owner], variable);
}

void owners_set_partings(Owners *owners, const PartingList *partings) {
  for (size_t i = 0; i < partings->count; i++) {
    const Parting *parting = &partings->items[i];
    if (parting->portions.count == 1) {
      owners_set(owners, parting->variable, parting->portions.items[0].owner);
      continue;
    }
    vec_push(owners->of_variable.arena, &owners->partings, *parting);
    table_set(&owners->of_variable, (uintptr_t)parting->variable, OWNER_SEVERAL);
    for (size_t j = 0; j < parting->portions.count; j++)
      owners_set(owners, parting->portions.items[j].stand_in, parting->portions.items[j].owner);
  }
}

size_t owner_of_variable(const Owners *owners, const Variable *variable) {
  uint64_t owner = 0;
  return table_get(&owners->of_variable, (uintptr_t)variable, &owner) ? owner : OWNER_NONE;
}

static size_t common_owner(size_t left, size_t right) {
  if (left == OWNER_NONE || left == right)
    return right;
  return right == OWNER_NONE ? left : OWNER_SEVERAL;
}

typedef struct {
  const Owners *owners;
  size_t owner;
} OwnerSearch;

static bool note_owner(void *context, const Expr *expr) {
  OwnerSearch *search = context;
  if (expr->kind == EXPR_VARIABLE)
    search->owner = common_owner(search->owner, owner_of_variable(search->owners, expr->variable));
  return search->owner != OWNER_SEVERAL;
}

size_t owner_of_expr(const Owners *owners, const Expr *expr) {
  OwnerSearch search = {owners, OWNER_NONE};
  expr_visit(expr, note_owner, &search);
  return search.owner;
}

Span crossing_span(const Crossing *crossing) {
  bool is_call = crossing->conjunct && crossing->conjunct->kind == EXPR_CALL;
  return is_call ? crossing->conjunct->span : crossing->part->span;
}

static bool tuple_variables(Arena *arena, const Expr *expr, VariableList *variables) {
  expr = expr_expose(arena, expr);
  if (expr->kind == EXPR_VARIABLE) {
    vec_push(arena, variables, expr->variable);
    return true;
  }
  bool is_plain = expr->kind == EXPR_TUPLE;
  for (size_t i = 0; is_plain && i < expr->count; i++)
    is_plain = tuple_variables(arena, expr->args[i], variables);
  return is_plain;
}

// Appends the variables that the formula keeps, if it does nothing else.
static bool cut_frame(Arena *arena, const Expr *formula, VariableList *kept) {
  if (formula->kind == EXPR_UNCHANGED)
    return tuple_variables(arena, formula->args[0], kept);
  return lift_is_kept(formula) && tuple_variables(arena, formula->args[1], kept);
}

static void flush_kept(Arena *arena, VariableList *kept, ExprList *conjuncts) {
  if (kept->count)
    vec_push(arena, conjuncts, join_unchanged(arena, kept));
  kept->count = 0;
}

const Expr *cut_select(Arena *arena, const PieceList *pieces, const bool *chosen) {
  ExprList conjuncts = {0};
  VariableList kept = {0};
  for (size_t i = 0; i < pieces->count; i++) {
    const Piece *piece = &pieces->items[i];
    assert(piece->owner != OWNER_SEVERAL && !piece->expr != !piece->kept);
    if (piece->owner != OWNER_NONE && !chosen[piece->owner])
      continue;
    if (piece->kept) {
      vec_push(arena, &kept, piece->kept);
      continue;
    }
    flush_kept(arena, &kept, &conjuncts);
    vec_push(arena, &conjuncts, piece->expr);
  }
  flush_kept(arena, &kept, &conjuncts);
  return expr_junction(arena, EXPR_AND, &conjuncts);
}

typedef struct {
  Arena *arena;
  const Owners *owners;
  const Expr *blamed;
} Cutter;

static bool cut(Cutter *cutter, const Expr *formula, PieceList *pieces);

static bool blame(Cutter *cutter, const Expr *part) {
  cutter->blamed = part;
  return false;
}

static const bool *only(const Cutter *cutter, size_t owner) {
  bool *chosen = NEW_ARRAY(cutter->arena, bool, cutter->owners->count);
  if (owner != OWNER_NONE)
    chosen[owner] = true;
  return chosen;
}

// A compound is a formula that holds further formulas, its branches, under conditions or a set.
typedef struct {
  const Expr *expr;
  PieceList *branches; // beside its arguments; the other arguments have no pieces
} Compound;

static bool is_branch(const Expr *expr, size_t position) {
  switch (expr->kind) {
  case EXPR_OR: return true;
  case EXPR_CASE: return position % 2 == 1 || position + 1 == expr->count;
  case EXPR_IF:
  case EXPR_IMPLIES:
  case EXPR_FORALL:
  case EXPR_EXISTS: return position > 0;
  default: return false;
  }
}

// Whether it implies one of its branches.
static bool takes_a_branch(const Expr *expr) {
  return expr->kind != EXPR_FORALL && expr->kind != EXPR_IMPLIES;
}

// Whether it distributes over the conjunctions in its branches.
static bool distributes(const Expr *expr) {
  return expr->kind != EXPR_OR && expr->kind != EXPR_EXISTS;
}

static bool has_piece(const PieceList *pieces, const Piece *piece) {
  for (size_t i = 0; i < pieces->count; i++) {
    const Piece *other = &pieces->items[i];
    if (piece->kept ? other->kept == piece->kept
                    : other->expr && expr_equal(other->expr, piece->expr))
      return true;
  }
  return false;
}

static bool is_in_every_branch(const Compound *compound, const Piece *piece) {
  const Expr *expr = compound->expr;
  if (!takes_a_branch(expr) ||
      (expr->binder && piece->expr && expr_mentions_binder(piece->expr, expr->binder)))
    return false;
  for (size_t i = 0; i < expr->count; i++)
    if (is_branch(expr, i) && !has_piece(&compound->branches[i], piece))
      return false;
  return true;
}

// Whether what is said of this owner depends on the branch taken.
static bool varies(const Compound *compound, size_t owner) {
  for (size_t i = 0; i < compound->expr->count; i++)
    for (size_t j = 0; j < compound->branches[i].count; j++) {
      const Piece *piece = &compound->branches[i].items[j];
      if (piece->owner == owner && !is_in_every_branch(compound, piece))
        return true;
    }
  return false;
}

// Adds the compound with only this owner's pieces, and those of no owner, in its branches.
static void add_projection(Cutter *cutter, const Compound *compound, size_t owner,
                           PieceList *pieces) {
  const Expr *expr = compound->expr;
  Expr *projection = expr_new(cutter->arena, expr->kind, expr->args, expr->count);
  projection->span = expr->span;
  projection->binder = expr->binder;
  for (size_t i = 0; i < expr->count; i++)
    if (is_branch(expr, i))
      projection->args[i] = cut_select(cutter->arena, &compound->branches[i], only(cutter, owner));
  vec_push(cutter->arena, pieces, (Piece){owner, projection, NULL});
}

// Adds a projection for each owner `inside`; the pieces of the others are the same in every branch.
static void add_compound(Cutter *cutter, const Compound *compound, const bool *inside,
                         PieceList *pieces) {
  const Expr *expr = compound->expr;
  size_t before = pieces->count;
  bool is_decided_by_all = distributes(expr);
  for (size_t i = 0; i < expr->count; i++)
    if (!is_branch(expr, i) && owner_of_expr(cutter->owners, expr->args[i]) != OWNER_NONE)
      is_decided_by_all = false;
  for (size_t owner = 0; owner < cutter->owners->count; owner++)
    if (inside[owner])
      add_projection(cutter, compound, owner, pieces);
  if (pieces->count == before || (is_decided_by_all && varies(compound, OWNER_NONE)))
    add_projection(cutter, compound, OWNER_NONE, pieces);
  const PieceList *last = &compound->branches[expr->count - 1];
  for (size_t i = 0; i < last->count; i++) {
    const Piece *piece = &last->items[i];
    if (piece->owner == OWNER_NONE ? is_in_every_branch(compound, piece) : !inside[piece->owner])
      vec_push(cutter->arena, pieces, *piece);
  }
}

static bool cut_compound(Cutter *cutter, const Expr *expr, PieceList *pieces) {
  Compound compound = {expr, NEW_ARRAY(cutter->arena, PieceList, expr->count)};
  size_t decider = OWNER_NONE;
  for (size_t i = 0; i < expr->count; i++)
    if (!is_branch(expr, i))
      decider = common_owner(decider, owner_of_expr(cutter->owners, expr->args[i]));
    else if (!cut(cutter, expr->args[i], &compound.branches[i]))
      return false;
  bool *inside = NEW_ARRAY(cutter->arena, bool, cutter->owners->count);
  size_t involved = decider;
  for (size_t owner = 0; owner < cutter->owners->count; owner++) {
    inside[owner] = owner == decider || varies(&compound, owner);
    if (inside[owner])
      involved = common_owner(involved, owner);
  }
  if (involved == OWNER_SEVERAL && (decider != OWNER_NONE || !distributes(expr)))
    return blame(cutter, expr);
  add_compound(cutter, &compound, inside, pieces);
  return true;
}

// The same formula with its negation one step further in, where that gives conjuncts; else NULL.
static const Expr *push_negation(Arena *arena, const Expr *negation) {
  const Expr *operand = expr_expose(arena, negation->args[0]);
  ExprList conjuncts = {0};
  switch (operand->kind) {
  case EXPR_NOT: return operand->args[0];
  case EXPR_EXISTS:
    return expr_binding(arena, EXPR_FORALL, operand->binder, operand->args[0],
                        expr_unary(arena, EXPR_NOT, operand->args[1]));
  case EXPR_IMPLIES:
    return expr_binary(arena, EXPR_AND, operand->args[0],
                       expr_unary(arena, EXPR_NOT, operand->args[1]));
  case EXPR_OR:
    for (size_t i = 0; i < operand->count; i++)
      vec_push(arena, &conjuncts, expr_unary(arena, EXPR_NOT, operand->args[i]));
    return expr_junction(arena, EXPR_AND, &conjuncts);
  default: return NULL;
  }
}

static bool cut_crossing(Cutter *cutter, const Expr *expr, PieceList *pieces) {
  if (expr->count && is_branch(expr, expr->count - 1))
    return cut_compound(cutter, expr, pieces);
  const Expr *pushed = expr->kind == EXPR_NOT ? push_negation(cutter->arena, expr) : NULL;
  return pushed ? cut(cutter, pushed, pieces) : blame(cutter, expr);
}

static bool cut(Cutter *cutter, const Expr *formula, PieceList *pieces) {
  Arena *arena = cutter->arena;
  const Expr *expr = expr_expose(arena, formula);
  if (expr->kind == EXPR_AND) {
    for (size_t i = 0; i < expr->count; i++)
      if (!cut(cutter, expr->args[i], pieces))
        return false;
    return true;
  }
  VariableList kept = {0};
  if (cut_frame(arena, expr, &kept)) {
    for (size_t i = 0; i < kept.count; i++)
      vec_push(arena, pieces,
               (Piece){owner_of_variable(cutter->owners, kept.items[i]), NULL, kept.items[i]});
    return true;
  }
  size_t owner = owner_of_expr(cutter->owners, expr);
  if (owner == OWNER_SEVERAL)
    return cut_crossing(cutter, expr, pieces);
  // An \A of one owner may still hold conjuncts for everyone.
  PieceList inner = {0};
  if (expr->kind == EXPR_FORALL && cut_compound(cutter, expr, &inner) && inner.count > 1)
    vec_append(arena, pieces, &inner);
  else if (!expr_is_boolean(expr, true))
    vec_push(
        arena, pieces,
        (Piece){owner, owner_of_expr(cutter->owners, formula) == owner ? formula : expr, NULL});
  return true;
}

static bool cut_either(Cutter *cutter, const Expr *first, const Expr *second, PieceList *pieces) {
  size_t before = pieces->count;
  if (cut(cutter, first, pieces))
    return true;
  pieces->count = before;
  return cut(cutter, second, pieces);
}

// Names the first `value_count` lifted values in the conjunct. That inlines it, so one that uses
// none of them stays as written if it can.
static bool cut_conjunct(Cutter *cutter, const LiftedAction *action, size_t value_count,
                         const Expr *conjunct, PieceList *pieces) {
  const Expr *replaced = lift_replace(cutter->arena, action, value_count, conjunct);
  for (size_t i = 0; i < value_count; i++)
    if (!action->lifted.items[i].is_choice &&
        expr_mentions_binder(replaced, action->lifted.items[i].binder))
      return cut(cutter, replaced, pieces);
  return cut_either(cutter, conjunct, replaced, pieces);
}

static bool cut_body(Cutter *cutter, const LiftedAction *action, PieceList *pieces,
                     Crossing *crossing) {
  ExprList conjuncts = {0};
  expr_conjuncts(cutter->arena, action->action.body, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++)
    if (!cut_conjunct(cutter, action, action->lifted.count, conjuncts.items[i], pieces)) {
      *crossing = (Crossing){conjuncts.items[i], cutter->blamed};
      return false;
    }
  return true;
}

bool cut_formula(Arena *arena, const Owners *owners, const Expr *formula, PieceList *pieces,
                 Crossing *crossing) {
  return cut_body(&(Cutter){arena, owners, NULL}, &(LiftedAction){.action.body = formula}, pieces,
                  crossing);
}

// The domain of a lifted parameter for its owner, who knows only some of its guards.
static Piece lifted_bound(Cutter *cutter, const LiftedAction *action, size_t index) {
  const LiftedParam *param = &action->lifted.items[index];
  const Expr *source = param->source;
  if (owner_of_expr(cutter->owners, source) == OWNER_SEVERAL)
    source = lift_replace(cutter->arena, action, index, source);
  size_t owner = owner_of_expr(cutter->owners, source);
  if (owner == OWNER_SEVERAL)
    return (Piece){owner, source, NULL};
  ExprList known = {0};
  for (size_t i = 0; i < param->guards.count; i++) {
    PieceList pieces = {0};
    if (cut_conjunct(cutter, action, index, param->guards.items[i], &pieces))
      expr_conjuncts(cutter->arena, cut_select(cutter->arena, &pieces, only(cutter, owner)),
                     &known);
  }
  return (Piece){owner, lift_domain(cutter->arena, param, source, &known), NULL};
}

bool cut_action(Arena *arena, const Owners *owners, const LiftedAction *action, CutAction *cut,
                Crossing *crossing) {
  Cutter cutter = {arena, owners, NULL};
  *cut = (CutAction){.lifted = action};
  assert(action->lifted.count <= action->action.params.count);
  size_t first_lifted = action->action.params.count - action->lifted.count;
  for (size_t i = 0; i < action->action.params.count; i++) {
    const Expr *domain = action->action.params.items[i].domain;
    Piece bound = i < first_lifted ? (Piece){owner_of_expr(owners, domain), domain, NULL}
                                   : lifted_bound(&cutter, action, i - first_lifted);
    if (bound.owner == OWNER_SEVERAL) {
      *crossing = (Crossing){NULL, bound.expr};
      return false;
    }
    vec_push(arena, &cut->bounds, bound);
  }
  return cut_body(&cutter, action, &cut->pieces, crossing);
}

bool cut_involves(const CutAction *cut, const Owners *owners, size_t owner) {
  assert(owner < owners->count);
  const VariableList *variables = &owners->variables[owner];
  for (size_t i = 0; i < cut->bounds.count; i++)
    if (cut->bounds.items[i].owner == owner)
      return true;
  for (size_t i = 0; i < cut->pieces.count; i++)
    if (cut->pieces.items[i].owner == owner && !cut->pieces.items[i].kept)
      return true;
  // A variable that the action does not mention may change freely.
  for (size_t i = 0; i < variables->count; i++)
    if (!has_piece(&cut->pieces, &(Piece){owner, NULL, variables->items[i]}))
      return true;
  return false;
}

Action cut_select_action(Arena *arena, const CutAction *cut, const bool *chosen) {
  const Action *whole = &cut->lifted->action;
  Action action = {whole->name, whole->span, .body = cut_select(arena, &cut->pieces, chosen)};
  for (size_t i = 0; i < cut->bounds.count; i++) {
    const Piece *bound = &cut->bounds.items[i];
    bool is_known = bound->owner == OWNER_NONE || chosen[bound->owner];
    vec_push(arena, &action.params,
             (ActionParam){whole->params.items[i].binder, is_known ? bound->expr : NULL});
  }
  return action;
}
