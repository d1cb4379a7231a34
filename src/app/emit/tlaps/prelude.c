#include "app/emit/tlaps/prelude.h"

#include "app/emit/tlaps/counting.h"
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

// `A \cap B # {}` gives a prover no member to reason about; `\E e \in A : e \in B` does.
static const Expr *with_witness(void *arena, const Expr *expr) {
  if ((expr->kind != EXPR_NE && expr->kind != EXPR_EQ) || expr->args[1]->kind != EXPR_SET ||
      expr->args[1]->count)
    return NULL;
  const Binder *binder = binder_new(arena, "e");
  const Expr *set = expr->args[0], *member = expr_bound(arena, binder);
  bool is_meet = set->kind == EXPR_CAP;
  const Expr *inhabited =
      expr_binding(arena, EXPR_EXISTS, binder, is_meet ? set->args[0] : NULL,
                   expr_binary(arena, EXPR_IN, member, is_meet ? set->args[1] : set));
  return expr->kind == EXPR_NE ? inhabited : expr_unary(arena, EXPR_NOT, inhabited);
}

// The same for an interval that a variable is a function on: its first number is a member.
static void add_interval_witnesses(Script *script, ExprList *facts) {
  Arena *arena = script->arena;
  const Result *result = script->module->result;
  const VariableList *variables = &result->composition->whole.system->variables;
  for (size_t i = 0; i < variables->count; i++) {
    const Type *type = typing_variable(result->typing, variables->items[i]);
    const Expr *domain = type->count == 1 ? type->alternatives->domain : NULL;
    domain = domain ? expr_expose(arena, restate(script->restater, domain)) : NULL;
    if (!domain || domain->kind != EXPR_RANGE)
      continue;
    const Expr *fact = expr_binary(arena, EXPR_IMPLIES, expr_new(arena, EXPR_LE, domain->args, 2),
                                   expr_binary(arena, EXPR_IN, domain->args[0], domain));
    expr_list_add(arena, facts, fact);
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

// Each fact follows from its own assumption; the others would distract the prover.
static const char *prove_facts(Script *script, const char *wish, const char *comment,
                               const ExprList *facts, const ExprList *rewritings) {
  const char *name =
      script_state_lemma(script, wish, comment, expr_junction(script->arena, EXPR_AND, facts));
  Reasons all = {0};
  script_cite(script, &all, script->module->assumed);
  vec_append(script->arena, &all.unfolded, &script->module->assumptions);
  vec_append(script->arena, &all.unfolded, facts);
  script_say(script, "%s", rewritings->count ? "\n" : "");
  for (size_t i = 0; i < rewritings->count; i++) {
    script_cite(script, &all, script_step(script, 1, i + 1));
    script_expr(script, rewritings->items[i]);
    script_by_definitions(script, 1, &(Reasons){0});
  }
  if (rewritings->count)
    script_step(script, 1, 0);
  script_by_definitions(script, 1, &all);
  return name;
}

// The assumptions on one family, or with NULL those on none. That it has a member is kept apart.
static void prove_assumptions_on(Script *script, const Constant *family, Reasons *use) {
  Arena *arena = script->arena;
  const ExprList *assumptions = &script->module->assumptions;
  ExprList facts = {0}, witnesses = {0}, rewritings = {0};
  for (size_t i = 0; i < assumptions->count; i++) {
    const Expr *exposed = expr_expose(arena, assumptions->items[i]);
    if (exposed->kind == EXPR_IS_FINITE_SET || family_in(script, exposed) != family)
      continue;
    const Expr *rewritten = expr_rewrite(arena, exposed, with_witness, arena);
    vec_push(arena, family && rewritten->kind == EXPR_EXISTS ? &witnesses : &facts, rewritten);
    if (exposed->kind == EXPR_FORALL && !expr_equal(exposed, rewritten))
      vec_push(arena, &rewritings, script_implication(script, exposed, rewritten));
  }
  if (!family)
    add_interval_witnesses(script, &facts);
  vec_append(arena, &use->unfolded, &facts);
  const char *subject = family ? family->name : "the constants";
  const char *lemma =
      facts.count
          ? prove_facts(script, family ? arena_printf(arena, "%s Facts", subject) : "Constants",
                        arena_printf(arena, "What is assumed of %s, with members named.", subject),
                        &facts, &rewritings)
          : NULL;
  if (family)
    vec_push(arena, &script->aids, (Aid){AID_CONSTANT, family, .lemma = lemma});
  else
    script_cite(script, use, lemma);
  if (!witnesses.count)
    return;
  lemma = prove_facts(script, arena_printf(arena, "%s Inhabited", subject),
                      arena_printf(arena, "%s has a member.", subject), &witnesses, &(ExprList){0});
  vec_push(arena, &script->aids, (Aid){AID_WITNESS, family, .lemma = lemma});
}

static void prove_fields(Script *script, Constructor *constructor) {
  const char *name = constructor->definition->name;
  Reasons reasons = {0};
  constructor->fields =
      script_state_lemma(script, arena_printf(script->arena, "%s Fields", name),
                         arena_printf(script->arena, "The fields of %s are its arguments.", name),
                         constructor_fields(script->arena, constructor));
  script_open(script, &reasons, constructor->definition);
  script_by_definitions(script, 0, &reasons);
}

void prelude_write(Script *script, const ExprList *uses) {
  const Scope *scope = script->module->result->scope;
  Values values = {script, script->arena, scope, {0}};
  Reasons use = {0};
  script_cite(script, &use, assume_values(&values));
  vec_append(script->arena, &use.unfolded, &values.facts);
  prove_assumptions_on(script, NULL, &use);
  for (size_t i = 0; i < scope->parameters.count; i++)
    if (scope->parameters.items[i].kind == PARAMETER_FAMILY)
      prove_assumptions_on(script, scope->parameters.items[i].constant, &use);
  for (size_t i = 0; i < script->constructors.all.count; i++)
    prove_fields(script, &script->constructors.all.items[i]);
  if (use.facts.count)
    script_use(script, &use);
  counting_prepare(script, uses);
  script->assumes_counting = script->counting != NULL;
}
