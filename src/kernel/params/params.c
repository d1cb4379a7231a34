// Sorts the constants into those that a proof ranges over and those that keep their value.
#include "kernel/eval/eval.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/params/params_parts.h"

enum {
  WINDOW = 4 // how far an infinite set is listed
};

typedef struct {
  const Work *work;
  Scope *scope;
  bool *is_used; // by constant
  bool *is_held; // by constant: it keeps its value for another constant's sake
  bool widens;
} Generaliser;

bool datum_list_has(const DatumList *list, const Datum *datum) {
  for (size_t i = 0; i < list->count; i++)
    if (datum_compare(list->items[i], datum) == 0)
      return true;
  return false;
}

static size_t shared_count(const Datum *left, const Datum *right) {
  size_t count = 0;
  for (size_t i = 0; i < left->count; i++)
    count += datum_has(right, left->items[i]);
  return count;
}

bool datum_is_subset(const Datum *part, const Datum *whole) {
  return part->kind == DATUM_SET && shared_count(part, whole) == part->count;
}

bool datum_sets_meet(const Datum *left, const Datum *right) {
  return shared_count(left, right) > 0;
}

bool datum_is_family_of(const Datum *family, const Datum *set) {
  for (size_t i = 0; i < family->count; i++)
    if (!datum_is_subset(family->items[i], set))
      return false;
  return true;
}

void datum_atoms(Arena *arena, const Datum *datum, DatumList *atoms) {
  if (datum_is_atom(datum) && !datum_list_has(atoms, datum))
    vec_push(arena, atoms, datum);
  for (size_t i = 0; datum->kind >= DATUM_SET && i < datum->count; i++) {
    datum_atoms(arena, datum->items[i], atoms);
    if (datum->kind == DATUM_FUNCTION)
      datum_atoms(arena, datum->values[i], atoms);
  }
}

static bool is_integer(const Datum *datum) {
  return datum->kind == DATUM_INTEGER;
}

static bool is_set_of(const Datum *datum, bool (*test)(const Datum *)) {
  for (size_t i = 0; datum->kind == DATUM_SET && i < datum->count; i++)
    if (!test(datum->items[i]))
      return false;
  return datum->kind == DATUM_SET;
}

static bool is_set_of_atoms(const Datum *datum) {
  return is_set_of(datum, datum_is_atom);
}

static bool holds_integer(const Datum *datum) {
  for (size_t i = 0; datum->kind >= DATUM_SET && i < datum->count; i++)
    if (holds_integer(datum->items[i]) ||
        (datum->kind == DATUM_FUNCTION && holds_integer(datum->values[i])))
      return true;
  return is_integer(datum);
}

// Whether the value is all that such a constant can mean, so that keeping it loses nothing.
static bool stands_alone(const Datum *value) {
  return value->kind == DATUM_BOOLEAN || datum_is_atom(value) ||
         (value->kind == DATUM_SET && !value->count);
}

// The kind that a value suggests, before the other constants are looked at.
static ParameterKind suggested_kind(const Datum *value) {
  if (datum_is_atom(value))
    return PARAMETER_MEMBER;
  if (stands_alone(value))
    return PARAMETER_FIXED;
  if (is_integer(value))
    return PARAMETER_INTEGER;
  if (is_set_of(value, is_integer))
    return PARAMETER_INTEGER_SET;
  if (is_set_of_atoms(value))
    return PARAMETER_SUBSET;
  return is_set_of(value, is_set_of_atoms) ? PARAMETER_FAMILY : PARAMETER_FIXED;
}

bool parameter_varies(const Scope *scope, const Parameter *parameter) {
  if (parameter->kind == PARAMETER_CARRIER)
    return !scope->carriers.items[parameter->carrier].is_fixed;
  return parameter->kind != PARAMETER_UNUSED && parameter->kind != PARAMETER_FIXED;
}

bool parameter_is_definite_member(const Parameter *parameter) {
  return parameter->kind == PARAMETER_MEMBER &&
         (parameter->is_pinned || parameter->value->kind == DATUM_STRING);
}

ExprList scope_stated(Arena *arena, const Model *model) {
  ExprList conjuncts = {0};
  for (size_t i = 0; i < model->assumes.count; i++)
    expr_conjuncts(arena, model->assumes.items[i].expr, &conjuncts);
  return conjuncts;
}

bool scope_holds(const Work *work, const Model *model, const Instance *instance,
                 const Expr *formula) {
  Work attempt = work_fork(work);
  Evaluator *evaluator = evaluator_new(&attempt, model, &(EvalOptions){instance, WINDOW});
  const Datum *result = evaluator ? evaluate_constant(evaluator, formula) : NULL;
  bool holds = result && result->kind == DATUM_BOOLEAN && result->number;
  arena_free(attempt.arena);
  return holds;
}

static bool check_narrowing(const Work *work, const Scope *scope, Narrowing narrowing) {
  const Expr *inside =
      expr_binary(work->arena, EXPR_SUBSETEQ, narrowing.stand_in, narrowing.original);
  if (scope_holds(work, scope->model, scope->configured, inside))
    return true;
  return !budget_spent(work->budget) &&
         report_error(work->diagnostics, FAULT_UNSUPPORTED, narrowing.span,
                      "a proof ignores this override, but it may add values to the infinite set "
                      "that it replaces; make it a subset, or change the spec itself");
}

static bool check_narrowings(const Work *work, const Scope *scope) {
  const Model *model = scope->model;
  for (size_t i = 0; i < model->narrowings.count; i++)
    if (!check_narrowing(work, scope, model->narrowings.items[i]))
      return false;
  Arena *arena = work->arena;
  const Expr *items[] = {expr_integer(arena, 0), expr_integer(arena, 1)};
  for (size_t count = 0; model->narrowed_seq && count <= COUNT_OF(items); count++) {
    const Expr *sample = expr_new(arena, EXPR_SET, items, count);
    Narrowing narrowing = {model->narrowed_seq->span, expr_unary(arena, EXPR_SEQ, sample),
                           expr_call(arena, model->narrowed_seq, &sample)};
    if (!check_narrowing(work, scope, narrowing))
      return false;
  }
  return true;
}

static bool check_pins(const Work *work, const Model *model, const StringList *pins) {
  StringList names = {0};
  for (size_t i = 0; i < model->constants.count; i++)
    vec_push(work->arena, &names, model->constants.items[i]->name);
  for (size_t i = 0; pins && i < pins->count; i++) {
    if (string_list_has(&names, pins->items[i]))
      continue;
    Text known = {.arena = work->arena};
    text_add(&known, names.count ? "its constants are " : "it has none");
    text_add_joined(&known, &names, ", ");
    return report_error(work->diagnostics, FAULT_USAGE, (Span){0},
                        "--pin %s: that is not a constant of %s; %s", pins->items[i], model->name,
                        text_string(&known));
  }
  return true;
}

static bool note_names(void *context, const Expr *expr) {
  Generaliser *generaliser = context;
  if (expr->kind == EXPR_CONSTANT)
    generaliser->is_used[expr->constant->index] = true;
  if (expr->kind == EXPR_DATUM)
    datum_atoms(generaliser->work->arena, expr->datum, &generaliser->scope->literals);
  return true;
}

// An ASSUME matters if it speaks of a constant in use, and brings in none that would be frozen.
static bool stated_matters(const Generaliser *generaliser, const Expr *stated) {
  ConstantList constants = {0};
  expr_constants(generaliser->work->arena, stated, &constants);
  bool matters = false;
  for (size_t i = 0; i < constants.count; i++) {
    size_t index = constants.items[i]->index;
    const Datum *value = generaliser->scope->parameters.items[index].value;
    if (generaliser->is_used[index])
      matters = true;
    else if (!value || (suggested_kind(value) == PARAMETER_FIXED && !stands_alone(value)))
      return false;
  }
  return matters;
}

// A family ranges over the subsets of a constant, which the spec itself need not mention.
static void use_ground_set(Generaliser *generaliser, const Datum *family) {
  const Scope *scope = generaliser->scope;
  size_t found = SIZE_MAX;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Datum *value = scope->parameters.items[i].value;
    if (value && is_set_of_atoms(value) && datum_is_family_of(family, value) &&
        (found == SIZE_MAX || generaliser->is_used[i]))
      found = i;
  }
  if (found != SIZE_MAX)
    generaliser->is_used[found] = true;
}

// So does a structure over the sets, and the lone model values, that it is made of.
static void use_parts(Generaliser *generaliser, const Datum *structure) {
  const Scope *scope = generaliser->scope;
  DatumList atoms = {0};
  datum_atoms(generaliser->work->arena, structure, &atoms);
  for (size_t a = 0; a < atoms.count; a++) {
    size_t found = SIZE_MAX;
    for (size_t i = 0; i < scope->parameters.count; i++) {
      const Datum *value = scope->parameters.items[i].value;
      bool has_it = value && (is_set_of_atoms(value) ? datum_has(value, atoms.items[a])
                                                     : datum_compare(value, atoms.items[a]) == 0);
      if (has_it && (found == SIZE_MAX || generaliser->is_used[i]))
        found = i;
    }
    if (found != SIZE_MAX)
      generaliser->is_used[found] = true;
  }
}

static void find_uses(Generaliser *generaliser, const ExprList *uses) {
  Arena *arena = generaliser->work->arena;
  const Scope *scope = generaliser->scope;
  expr_visit(expr_junction(arena, EXPR_AND, uses), note_names, generaliser);
  ExprList stated = scope_stated(arena, scope->model);
  for (bool grew = true; grew;) {
    grew = false;
    for (size_t i = 0; i < scope->parameters.count; i++) {
      const Datum *value = scope->parameters.items[i].value;
      if (generaliser->is_used[i] && value && suggested_kind(value) == PARAMETER_FAMILY)
        use_ground_set(generaliser, value);
      if (generaliser->widens && generaliser->is_used[i] && value && value->kind >= DATUM_SET)
        use_parts(generaliser, value);
    }
    for (size_t i = 0; i < stated.count; i++)
      if (stated.items[i] && stated_matters(generaliser, stated.items[i])) {
        expr_visit(stated.items[i], note_names, generaliser);
        stated.items[i] = NULL;
        grew = true;
      }
  }
}

static bool suggest_kinds(Generaliser *generaliser) {
  Scope *scope = generaliser->scope;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    Parameter *parameter = &scope->parameters.items[i];
    if (!generaliser->is_used[i])
      continue;
    if (!parameter->value)
      return report_error(generaliser->work->diagnostics, FAULT_UNSUPPORTED,
                          parameter->constant->span, "a proof needs a finite value for %s",
                          parameter->constant->name);
    parameter->kind = suggested_kind(parameter->value);
  }
  return true;
}

// The set constants that overlap the first one, directly or through others.
static IndexList overlapping_sets(Arena *arena, const Scope *scope, size_t first, bool *is_taken) {
  IndexList group = {0};
  vec_push(arena, &group, first);
  is_taken[first] = true;
  for (size_t at = 0; at < group.count; at++)
    for (size_t i = 0; i < scope->parameters.count; i++) {
      const Parameter *other = &scope->parameters.items[i];
      if (is_taken[i] || other->kind != PARAMETER_SUBSET ||
          !datum_sets_meet(other->value, scope->parameters.items[group.items[at]].value))
        continue;
      is_taken[i] = true;
      vec_push(arena, &group, i);
    }
  return group;
}

static bool names_string(const Scope *scope, const Datum *set) {
  for (size_t i = 0; i < set->count; i++)
    if (set->items[i]->kind == DATUM_STRING && datum_list_has(&scope->literals, set->items[i]))
      return true;
  return false;
}

static void add_carrier(Arena *arena, Scope *scope, const IndexList *group) {
  DatumList members = {0};
  Carrier carrier = {0};
  for (size_t i = 0; i < group->count; i++) {
    Parameter *parameter = &scope->parameters.items[group->items[i]];
    const Expr *set = expr_constant(arena, parameter->constant);
    const char *name = parameter->constant->name;
    parameter->carrier = scope->carriers.count;
    datum_atoms(arena, parameter->value, &members);
    carrier.set = i ? expr_binary(arena, EXPR_CUP, carrier.set, set) : set;
    carrier.name = i ? arena_printf(arena, "%sOr%s", carrier.name, name) : name;
  }
  carrier.members = datum_set(arena, members.items, members.count);
  for (size_t i = 0; i < group->count; i++) {
    Parameter *parameter = &scope->parameters.items[group->items[i]];
    if (parameter->value->count == members.count) {
      parameter->kind = PARAMETER_CARRIER;
      carrier.name = parameter->constant->name;
      carrier.set = expr_constant(arena, parameter->constant);
      break;
    }
  }
  vec_push(arena, &scope->carriers, carrier);
}

// Sets of strings that the spec names are plain values, and so is all that overlaps them.
static void find_carriers(Arena *arena, Scope *scope) {
  bool *is_taken = NEW_ARRAY(arena, bool, scope->parameters.count);
  for (size_t i = 0; i < scope->parameters.count; i++) {
    if (is_taken[i] || scope->parameters.items[i].kind != PARAMETER_SUBSET)
      continue;
    IndexList group = overlapping_sets(arena, scope, i, is_taken);
    bool is_named = false;
    for (size_t j = 0; j < group.count; j++)
      is_named |= names_string(scope, scope->parameters.items[group.items[j]].value);
    for (size_t j = 0; is_named && j < group.count; j++)
      scope->parameters.items[group.items[j]].kind = PARAMETER_FIXED;
    if (!is_named)
      add_carrier(arena, scope, &group);
  }
}

static void place_in_carrier(const Scope *scope, Parameter *parameter) {
  const Datum *value = parameter->value;
  bool is_member = parameter->kind == PARAMETER_MEMBER;
  bool is_blank = !is_member && value->count == 1 && !value->items[0]->count;
  for (size_t i = 0; !is_blank && i < scope->carriers.count; i++) {
    const Datum *members = scope->carriers.items[i].members;
    if (is_member ? datum_has(members, value) : datum_is_family_of(value, members)) {
      parameter->carrier = i;
      return;
    }
  }
  parameter->kind = PARAMETER_FIXED;
}

static void keep_value(Scope *scope, Parameter *parameter) {
  if (parameter->kind == PARAMETER_CARRIER)
    scope->carriers.items[parameter->carrier].is_fixed = true;
  else if (parameter->kind != PARAMETER_UNUSED)
    parameter->kind = PARAMETER_FIXED;
}

// A table or graph over integers fits only the numbers that it was configured with.
static void hold_integers(Generaliser *generaliser, const Parameter *fixed) {
  Scope *scope = generaliser->scope;
  ConstantList sources = {0};
  if (fixed->constant->value)
    expr_constants(generaliser->work->arena, fixed->constant->value, &sources);
  for (size_t i = 0; i < scope->parameters.count; i++) {
    Parameter *other = &scope->parameters.items[i];
    bool is_tied = !fixed->is_pinned;
    for (size_t j = 0; j < sources.count; j++)
      is_tied |= sources.items[j] == other->constant;
    if (is_tied && (other->kind == PARAMETER_INTEGER || other->kind == PARAMETER_INTEGER_SET)) {
      keep_value(scope, other);
      generaliser->is_held[i] = true;
    }
  }
}

static void fix_named_carriers(Generaliser *generaliser) {
  Arena *arena = generaliser->work->arena;
  Scope *scope = generaliser->scope;
  const Datum *in_spec = datum_set(arena, scope->literals.items, scope->literals.count);
  for (size_t i = 0; i < scope->parameters.count; i++)
    if (scope->parameters.items[i].kind == PARAMETER_FIXED)
      datum_atoms(arena, scope->parameters.items[i].value, &scope->literals);
  const Datum *named = datum_set(arena, scope->literals.items, scope->literals.count);
  for (size_t i = 0; i < scope->carriers.count; i++)
    scope->carriers.items[i].is_fixed |= datum_sets_meet(scope->carriers.items[i].members, named);
  for (size_t i = 0; i < scope->parameters.count; i++) {
    Parameter *parameter = &scope->parameters.items[i];
    bool is_set = parameter->kind == PARAMETER_CARRIER || parameter->kind == PARAMETER_SUBSET;
    if (!is_set || !scope->carriers.items[parameter->carrier].is_fixed)
      continue;
    const Carrier *carrier = &scope->carriers.items[parameter->carrier];
    generaliser->is_held[i] = !datum_sets_meet(carrier->members, in_spec);
    if (carrier->set->kind != EXPR_CONSTANT)
      keep_value(scope, parameter);
  }
}

// Members are alike only while nothing names them.
static void fix_definite_members(Scope *scope) {
  for (size_t i = 0; i < scope->parameters.count; i++) {
    Parameter *parameter = &scope->parameters.items[i];
    if (parameter_is_definite_member(parameter) &&
        scope->carriers.items[parameter->carrier].is_fixed)
      keep_value(scope, parameter);
  }
}

// A constant that is held for another's sake is not frozen itself: that other is, or is pinned.
static void find_frozen(const Generaliser *generaliser) {
  Scope *scope = generaliser->scope;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    if (generaliser->is_used[i] && !parameter->is_pinned && !generaliser->is_held[i] &&
        !parameter_varies(scope, parameter) && !stands_alone(parameter->value))
      vec_push(generaliser->work->arena, &scope->frozen, parameter->constant);
  }
}

// A set of named strings is an enumeration, and has no other values to take.
static void find_structures(Arena *arena, Scope *scope) {
  for (size_t i = 0; i < scope->parameters.count; i++) {
    Parameter *parameter = &scope->parameters.items[i];
    if (parameter->kind != PARAMETER_FIXED || parameter->is_pinned ||
        stands_alone(parameter->value) || is_set_of_atoms(parameter->value))
      continue;
    parameter->range = scope_range_of(arena, scope, parameter->value);
    if (parameter->range)
      parameter->kind = PARAMETER_STRUCTURE;
  }
}

static bool note_literals(void *context, const Expr *expr) {
  return expr->kind != EXPR_DATUM || note_names(context, expr);
}

static void settle_kinds(Generaliser *generaliser) {
  Scope *scope = generaliser->scope;
  find_carriers(generaliser->work->arena, scope);
  for (size_t i = 0; i < scope->parameters.count; i++) {
    Parameter *parameter = &scope->parameters.items[i];
    if (parameter->kind == PARAMETER_MEMBER || parameter->kind == PARAMETER_FAMILY)
      place_in_carrier(scope, parameter);
    if (parameter->is_pinned && parameter->kind != PARAMETER_MEMBER)
      keep_value(scope, parameter);
  }
  if (generaliser->widens)
    find_structures(generaliser->work->arena, scope);
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    if (parameter->range)
      expr_visit(parameter->range, note_literals, generaliser);
    if (parameter->kind == PARAMETER_FIXED && holds_integer(parameter->value) &&
        suggested_kind(parameter->value) == PARAMETER_FIXED)
      hold_integers(generaliser, parameter);
  }
  fix_named_carriers(generaliser);
  fix_definite_members(scope);
  find_frozen(generaliser);
}

// Completes a scope that has its model, its uses, and its parameters' values and pins.
static const Scope *generalise(const Work *work, Scope *scope, bool widens) {
  size_t count = scope->parameters.count;
  Generaliser generaliser = {work, scope, NEW_ARRAY(work->arena, bool, count),
                             NEW_ARRAY(work->arena, bool, count), widens};
  find_uses(&generaliser, &scope->uses);
  if (!suggest_kinds(&generaliser))
    return NULL;
  settle_kinds(&generaliser);
  scope_list_assumptions(work, scope);
  return scope;
}

const Scope *scope_generalise(const Work *work, const Model *model, const ExprList *uses,
                              const StringList *pins) {
  Arena *arena = work->arena;
  Scope *scope = NEW(arena, Scope);
  scope->model = model;
  vec_append(arena, &scope->uses, uses);
  if (!check_pins(work, model, pins))
    return NULL;
  scope->configured = instance_configured(work, model);
  if (!scope->configured || !check_narrowings(work, scope) || budget_spent(work->budget))
    return NULL;
  for (size_t i = 0; i < model->constants.count; i++)
    vec_push(
        arena, &scope->parameters,
        (Parameter){.constant = model->constants.items[i],
                    .value = scope->configured->values.items[i],
                    .is_pinned = pins && string_list_has(pins, model->constants.items[i]->name)});
  return generalise(work, scope, false);
}

const Scope *scope_widen(const Work *work, const Scope *scope) {
  if (!scope->frozen.count)
    return NULL;
  Scope *wide = NEW(work->arena, Scope);
  *wide = (Scope){.model = scope->model, .configured = scope->configured, .uses = scope->uses};
  for (const Parameter *old = scope->parameters.items;
       old < scope->parameters.items + scope->parameters.count; old++)
    vec_push(
        work->arena, &wide->parameters,
        (Parameter){.constant = old->constant, .value = old->value, .is_pinned = old->is_pinned});
  return generalise(work, wide, true) && !wide->frozen.count ? wide : NULL;
}
