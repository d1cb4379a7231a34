#include "app/emit/tlaps/prelude.h"

#include "app/emit/tlaps/nesting.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/params/params_parts.h"
#include "kernel/types/type.h"

typedef struct {
  Script *script;
  Arena *arena;
  const Scope *scope;
  ExprList facts;
} Values;

static void add_fact(Values *values, const Expr *fact) {
  expr_list_add(values->arena, &values->facts, restate(values->script->restater, fact));
}

static bool is_model_value(const Alternative *alternative) {
  return alternative->kind == TYPE_LITERAL && alternative->literal->kind == DATUM_MODEL_VALUE;
}

static bool is_opaque(const Values *values, const Alternative *alternative) {
  return is_model_value(alternative) ||
         (alternative->kind == TYPE_CARRIER &&
          !values->scope->carriers.items[alternative->index].is_fixed);
}

static void separate(Values *values, const Alternative *opaque, const Alternative *other) {
  Arena *arena = values->arena;
  const Typing *typing = values->script->module->result->typing;
  const Expr *set = type_set(arena, typing, type_single(arena, *other));
  if (!set)
    return;
  if (is_model_value(opaque)) {
    add_fact(values, expr_binary(arena, EXPR_NOT_IN, expr_datum(arena, opaque->literal), set));
    return;
  }
  const Binder *member = binder_new(arena, "e");
  add_fact(values, expr_binding(arena, EXPR_FORALL, member,
                                values->scope->carriers.items[opaque->index].set,
                                expr_binary(arena, EXPR_NOT_IN, expr_bound(arena, member), set)));
}

// The listed assumptions keep model values apart; this keeps them apart from the other values that
// can stand in the same place.
static void separate_alternatives(Values *values, const Type *type) {
  for (size_t i = 0; type && i < type->count; i++) {
    const Alternative *alternative = &type->alternatives[i];
    for (size_t k = 0; is_opaque(values, alternative) && k < type->count; k++) {
      const Alternative *other = &type->alternatives[k];
      if (!is_model_value(other) && other->kind != TYPE_CARRIER)
        separate(values, alternative, other);
    }
    separate_alternatives(values, alternative->key);
    separate_alternatives(values, alternative->value);
    for (size_t k = 0; k < alternative->field_count; k++)
      separate_alternatives(values, alternative->fields[k]);
  }
}

static bool has_model_value(const Datum *datum) {
  bool has = datum->kind == DATUM_MODEL_VALUE;
  for (size_t i = 0; i < datum->count; i++)
    has |= has_model_value(datum->items[i]) || (datum->values && has_model_value(datum->values[i]));
  return has;
}

static void fix_constants(Values *values) {
  Arena *arena = values->arena;
  for (size_t i = 0; i < values->scope->parameters.count; i++) {
    const Parameter *parameter = &values->scope->parameters.items[i];
    bool is_fixed =
        parameter->kind != PARAMETER_UNUSED && !parameter_varies(values->scope, parameter);
    if (is_fixed && has_model_value(parameter->value) &&
        (parameter->value->count || parameter->kind != PARAMETER_FIXED))
      add_fact(values, expr_binary(arena, EXPR_EQ, expr_constant(arena, parameter->constant),
                                   expr_datum(arena, parameter->value)));
  }
}

static void separate_named_values(Values *values) {
  Arena *arena = values->arena;
  const Restater *restater = values->script->restater;
  DatumList earlier = {0};
  for (size_t i = 0; i < values->scope->parameters.count; i++) {
    const Parameter *parameter = &values->scope->parameters.items[i];
    if (parameter->kind == PARAMETER_FIXED && parameter->value->kind == DATUM_MODEL_VALUE)
      vec_push(arena, &earlier, parameter->value);
  }
  for (size_t i = 0; i < restater->values.count; i++) {
    const Datum *value = restater->values.items[i]->value;
    if (earlier.count)
      add_fact(values,
               expr_binary(arena, EXPR_NOT_IN, expr_datum(arena, value),
                           expr_datum(arena, datum_set(arena, earlier.items, earlier.count))));
    for (size_t k = 0; k < values->scope->carriers.count; k++) {
      const Carrier *carrier = &values->scope->carriers.items[k];
      if (datum_find(carrier->members, value) == carrier->members->count)
        add_fact(values, expr_binary(arena, EXPR_NOT_IN, expr_datum(arena, value), carrier->set));
    }
    vec_push(arena, &earlier, value);
  }
}

static const char *assume_values(Values *values) {
  Script *script = values->script;
  const Result *result = script->module->result;
  const VariableList *variables = &result->composition->whole.system->variables;
  if (script->restater->fresh)
    restate(script->restater, script->restater->fresh->body);
  fix_constants(values);
  for (size_t i = 0; i < variables->count; i++)
    separate_alternatives(values, typing_variable(result->typing, variables->items[i]));
  separate_named_values(values);
  if (!values->facts.count)
    return NULL;
  const char *name = names_fresh(script->restater->names, "ModelValues");
  text_printf(&script->text, "\n\\* What the .cfg says by giving model values.\nASSUME %s ==\n  ",
              name);
  script_expr(script, expr_junction(values->arena, EXPR_AND, &values->facts));
  text_add(&script->text, "\n");
  return name;
}

// An interval that a variable is a function on has its first number as a member.
static void add_interval_witnesses(Script *script, ExprList *facts) {
  Arena *arena = script->arena;
  const Result *result = script->module->result;
  const VariableList *variables = &result->composition->whole.system->variables;
  for (size_t i = 0; i < variables->count; i++) {
    const Type *type = typing_variable(result->typing, variables->items[i]);
    const Expr *domain = type->count == 1 ? type->alternatives->domain : NULL;
    domain = domain ? expr_expose(arena, domain) : NULL;
    if (!domain || domain->kind != EXPR_RANGE)
      continue;
    const Expr *fact = expr_binary(arena, EXPR_IMPLIES, expr_new(arena, EXPR_LE, domain->args, 2),
                                   expr_binary(arena, EXPR_IN, domain->args[0], domain));
    expr_list_add(arena, facts, flatten(script->flattener, FLAT_GUARD, fact));
  }
}

// A family of sets that the formula speaks of, or NULL.
static const Constant *family_in(const Script *script, const Expr *formula) {
  const Scope *scope = script->module->result->scope;
  ConstantList constants = {0};
  expr_constants(script->arena, formula, &constants);
  for (size_t i = 0; i < scope->parameters.count; i++)
    for (size_t k = 0; k < constants.count; k++)
      if (scope->parameters.items[i].kind == PARAMETER_FAMILY &&
          scope->parameters.items[i].constant == constants.items[k])
        return constants.items[k];
  return NULL;
}

// Facts on the constants in flat form, and the assumptions that they come from.
typedef struct {
  ExprList facts;
  ExprList nested; // those with several quantifiers, in the form that gives the flat one
  Reasons source;
} Granted;

static void grant(Script *script, Granted *granted, const char *name, const Expr *assumption) {
  const Expr *flat = flatten(script->flattener, FLAT_GUARD, assumption);
  vec_push(script->arena, &granted->facts, flat);
  if (assumption->kind == EXPR_FORALL && assumption->args[1]->kind == EXPR_FORALL)
    vec_push(script->arena, &granted->nested, nest_quantifiers(script->arena, assumption));
  script_cite(script, &granted->source, name);
  script_unfold(script, &granted->source, assumption);
}

// NULL if there are no facts.
static const char *prove_facts(Script *script, const char *wish, const char *comment,
                               Granted *granted) {
  if (!granted->facts.count)
    return NULL;
  const Expr *all =
      restate(script->restater, flat_junction(script->arena, EXPR_AND, &granted->facts));
  const char *name = script_state_lemma(script, wish, comment, all);
  script_unfold(script, &granted->source, all);
  if (granted->nested.count) {
    script_say(script, "\n");
    script_unnamed_step(script, 1);
    script_show(script, expr_junction(script->arena, EXPR_AND, &granted->nested));
    script_by_definitions(script, 1, &granted->source);
    script_step(script, 1, 0);
  }
  script_by_definitions(script, 1, &granted->source);
  return name;
}

// Whether every step may have it: it leads a prover to no new member of a family, or of one's set.
static bool is_harmless(const Script *script, const Expr *assumption) {
  return !family_in(script, assumption) || assumption->kind == EXPR_SUBSETEQ;
}

// `\A Q1, Q2 \in F : \E e \in Q1 : e \in Q2`
static bool says_members_meet(const Expr *flat) {
  const Expr *inner = flat->kind == EXPR_FORALL ? flat->args[1] : flat;
  return inner->kind == EXPR_FORALL && flat->args[0] && inner->args[0] &&
         expr_equal(flat->args[0], inner->args[0]) && inner->args[1]->kind == EXPR_EXISTS &&
         inner->args[1]->args[1]->kind == EXPR_IN;
}

static void prove_family(Script *script, const Constant *family) {
  Arena *arena = script->arena;
  const Inductive *module = script->module;
  Granted meeting = {0}, inhabited = {0};
  for (size_t i = 0; i < module->assumptions.count; i++) {
    const Expr *assumption = expr_expose(arena, module->assumptions.items[i]);
    if (assumption->kind != EXPR_IS_FINITE_SET && !is_harmless(script, assumption) &&
        family_in(script, assumption) == family)
      grant(script, assumption->kind == EXPR_NE ? &inhabited : &meeting, module->assumed,
            assumption);
  }
  FamilyLemmas lemmas = {.constant = family};
  for (size_t i = 0; i < meeting.facts.count; i++)
    lemmas.meets_itself |= says_members_meet(meeting.facts.items[i]);
  lemmas.meeting = prove_facts(
      script, arena_printf(arena, "%s Facts", family->name),
      arena_printf(arena, "What is assumed of %s, with members named.", family->name), &meeting);
  lemmas.inhabited = prove_facts(script, arena_printf(arena, "%s Inhabited", family->name),
                                 arena_printf(arena, "%s has a member.", family->name), &inhabited);
  vec_push(arena, &script->families, lemmas);
}

static const char *prove_constants(Script *script) {
  const Inductive *module = script->module;
  Values values = {script, script->arena, module->result->scope, {0}};
  const char *model_values = assume_values(&values);
  Granted granted = {0};
  for (size_t i = 0; i < values.facts.count; i++)
    grant(script, &granted, model_values, values.facts.items[i]);
  for (size_t i = 0; i < module->assumptions.count; i++) {
    const Expr *assumption = expr_expose(script->arena, module->assumptions.items[i]);
    script_unfold(script, &granted.source, module->assumptions.items[i]);
    if (assumption->kind != EXPR_IS_FINITE_SET && is_harmless(script, assumption))
      grant(script, &granted, module->assumed, assumption);
  }
  add_interval_witnesses(script, &granted.facts);
  return prove_facts(script, "Constants", "What is assumed of the constants, with members named.",
                     &granted);
}

void prelude_write(Script *script, Reasons *use) {
  Arena *arena = script->arena;
  const Scope *scope = script->module->result->scope;
  script_cite(script, use, prove_constants(script));
  for (size_t i = 0; i < scope->parameters.count; i++)
    if (scope->parameters.items[i].kind == PARAMETER_FAMILY)
      prove_family(script, scope->parameters.items[i].constant);
  Granted fields = {0}, remainders = {0};
  for (size_t i = 0; i < script->constructors.all.count; i++)
    vec_push(arena, &fields.facts, constructor_fields(arena, &script->constructors.all.items[i]));
  script_cite(
      script, use,
      prove_facts(script, "Fields", "The fields of a record are what it was made of.", &fields));
  if (script->constructors.remainder)
    vec_push(arena, &remainders.facts, constructors_remainders(&script->constructors));
  script_cite(script, use,
              prove_facts(script, "Remainders", "The remainders of small numbers.", &remainders));
}
