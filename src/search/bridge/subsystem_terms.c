#include "search/bridge/subsystem_terms.h"

#include "search/bridge/quorums.h"

size_t terms_action_of(const Subsystem *subsystem, const Transition *step) {
  return alphabet_find(subsystem->alphabet, step->action->name);
}

SortId terms_sort(const Subsystem *subsystem, size_t kind) {
  return logic_sort(subsystem->logic, subsystem->alphabet->kinds.items[kind].type);
}

// A feature that cannot be lowered never matches here. Inference then refuses any rule that uses
// it.
FeatureTerm terms_feature(Subsystem *subsystem, const Transition *step, size_t index) {
  size_t action = terms_action_of(subsystem, step);
  FeatureTerm *known = &subsystem->features[action * MAX_FEATURES + index];
  if (known->var != NO_TERM)
    return *known;
  Arena *arena = subsystem->work->arena;
  const Feature *feature = &subsystem->alphabet->actions.items[action].features[index];
  Term in_domain = NO_TERM;
  OpenName name = logic_variable(subsystem->logic, binder_new(arena, feature->name),
                                 subsystem->alphabet->kinds.items[feature->kind].type, &in_domain);
  const Expr *argument = expr_bound(arena, step->action->params.items[feature->param].binder);
  const Expr *formula = feature_formula(arena, feature, argument, expr_bound(arena, name.binder));
  Truth truth;
  bool is_lowered =
      lower_open_step_formula(subsystem->logic, step, formula, &(OpenNameList){&name, 1, 1},
                              &(Diagnostics){.arena = arena}, &truth);
  *known = (FeatureTerm){name.var, is_lowered ? truth.surely : TERM_FALSE};
  return *known;
}

SymbolId terms_fluent_symbol(Subsystem *subsystem, const Fluent *fluent, size_t stage) {
  uint64_t key = fluent->number * MAX_STAGES + stage;
  uint64_t symbol = 0;
  if (table_get(&subsystem->symbol_of_fluent, key, &symbol))
    return (SymbolId)symbol;
  SortId sorts[MAX_FLUENT_ARITY];
  for (size_t i = 0; i < fluent->shape.arity; i++)
    sorts[i] = terms_sort(subsystem, fluent_parameter_kind(subsystem->alphabet, &fluent->shape, i));
  symbol = symbol_add(subsystem->logic->terms, "fluent", SYMBOL_STATE, sorts, fluent->shape.arity,
                      SORT_BOOL);
  table_set(&subsystem->symbol_of_fluent, key, symbol);
  return (SymbolId)symbol;
}

// Its last stage.
static Term fluent_term(Subsystem *subsystem, const Fluent *fluent, const Term *args) {
  return term_apply(subsystem->logic->terms,
                    terms_fluent_symbol(subsystem, fluent, fluent_stages(&fluent->shape) - 1),
                    args);
}

static Term case_term(Subsystem *subsystem, const Transition *step, const Fluent *fluent,
                      const FluentCase *fluent_case, const Term *formals) {
  TermStore *terms = subsystem->logic->terms;
  Term applies = TERM_TRUE;
  for (size_t i = 0; i < fluent_case->tests.count; i++) {
    FluentTest test = fluent_case->tests.items[i];
    Term holds = NO_TERM;
    if (test.feature == NO_FEATURE) {
      holds = term_apply(terms, terms_fluent_symbol(subsystem, fluent, test.position), formals);
    } else {
      FeatureTerm feature = terms_feature(subsystem, step, test.feature);
      holds = term_substitute(terms, feature.formula, &feature.var, &formals[test.position], 1);
    }
    applies = term_and(terms, applies, test.holds ? holds : term_not(terms, holds));
  }
  return applies;
}

Term terms_fluent_update(Subsystem *subsystem, const Transition *step, const Fluent *fluent,
                         size_t stage) {
  if (!step->action)
    return TERM_FALSE;
  TermStore *terms = subsystem->logic->terms;
  SymbolId id = terms_fluent_symbol(subsystem, fluent, stage);
  const Term *formals = symbol_get(terms, id)->formals;
  Term value = term_apply(terms, id, formals);
  for (size_t i = 0; i < fluent->cases.count; i++) {
    const FluentCase *fluent_case = &fluent->cases.items[i];
    if (fluent_case->stage == stage && fluent_case->action == terms_action_of(subsystem, step))
      value = term_ite(terms, case_term(subsystem, step, fluent, fluent_case, formals),
                       fluent_case->value ? TERM_TRUE : TERM_FALSE, value);
  }
  return value;
}

// "So many distinct members have it", with the number that a quorum has on this instance.
static Term quorum_term(Subsystem *subsystem, const Instance *instance, const Relation *relation,
                        const Term *others) {
  TermStore *terms = subsystem->logic->terms;
  size_t counted = (size_t)relation->value;
  size_t kind = fluent_parameter_kind(subsystem->alphabet, &relation->fluent->shape, counted);
  Term args[MAX_FLUENT_ARITY] = {0};
  for (size_t i = 0; i < relation_arity(relation); i++)
    args[i + (i >= counted)] = others[i];
  size_t size = quorums_size(subsystem->work, subsystem->alphabet, kind, instance);
  Term members[MOST_QUORUM_MEMBERS];
  Term all = size ? TERM_TRUE : TERM_FALSE;
  for (size_t i = 0; i < size; i++) {
    args[counted] = members[i] = term_fresh_var(terms, terms_sort(subsystem, kind));
    all = term_and(terms, all, fluent_term(subsystem, relation->fluent, args));
    for (size_t k = 0; k < i; k++)
      all = term_and(terms, all, term_not(terms, term_eq(terms, members[k], members[i])));
  }
  for (size_t i = size; i-- > 0;)
    all = term_exists(terms, members[i], all);
  return all;
}

static Term range_term(Subsystem *subsystem, size_t kind, Term value) {
  const ArgumentKind *known = &subsystem->alphabet->kinds.items[kind];
  Term in_range = NO_TERM;
  OpenName name = logic_variable(subsystem->logic, binder_new(subsystem->work->arena, known->name),
                                 known->type, &in_range);
  return term_substitute(subsystem->logic->terms, in_range, &name.var, &value, 1);
}

static Term relation_term(Subsystem *subsystem, const Instance *instance, const Relation *relation,
                          const Term *args) {
  TermStore *terms = subsystem->logic->terms;
  switch (relation->kind) {
  case RELATION_FLUENT: return fluent_term(subsystem, relation->fluent, args);
  case RELATION_QUORUM: return quorum_term(subsystem, instance, relation, args);
  case RELATION_EQUAL: return term_eq(terms, args[0], args[1]);
  case RELATION_IN_RANGE: return range_term(subsystem, relation->argument_kind, args[0]);
  case RELATION_LESS: return term_lt(terms, args[0], args[1]);
  default:
    return term_eq(
        terms, args[0],
        term_literal(terms, terms_sort(subsystem, relation->argument_kind), relation->value));
  }
}

Term terms_rule(Subsystem *subsystem, const Instance *instance, const Rule *rule) {
  TermStore *terms = subsystem->logic->terms;
  Term vars[MAX_SLOTS] = {0};
  SlotSet slots = clause_slots(&rule->clause);
  for (SlotSet rest = slots; rest; rest &= rest - 1)
    vars[slot_first(rest)] =
        term_fresh_var(terms, terms_sort(subsystem, slot_kind(slot_first(rest))));
  Term formula = TERM_FALSE;
  for (size_t i = 0; i < rule->clause.count; i++) {
    const Literal *literal = &rule->clause.literals[i];
    Term args[MAX_ARITY] = {0};
    for (size_t k = 0; k < literal->atom.arity; k++)
      args[k] = vars[literal->atom.args[k]];
    Term atom = relation_term(subsystem, instance, &rule->relations[i], args);
    formula = term_or(terms, formula, literal->is_negated ? term_not(terms, atom) : atom);
  }
  for (SlotSet rest = slots; rest; rest &= rest - 1)
    formula = term_forall(terms, vars[slot_first(rest)], formula);
  return formula;
}

Term terms_goal(Subsystem *subsystem, const Instance *instance, const Goal *goal) {
  if (goal->rule)
    return terms_rule(subsystem, instance, goal->rule);
  Truth truth;
  bool is_lowered =
      lower_formula(subsystem->logic, goal->formula.expr, subsystem->work->diagnostics, &truth);
  return is_lowered ? truth.possibly : TERM_TRUE;
}

Term terms_agreement(Subsystem *subsystem, const Fluent *fluent, const Binder *key,
                     const Expr *test) {
  TermStore *terms = subsystem->logic->terms;
  size_t arity = fluent->shape.arity;
  OpenName name = {0};
  Term in_domain = TERM_TRUE;
  if (arity) {
    size_t kind = fluent_parameter_kind(subsystem->alphabet, &fluent->shape, 0);
    name = logic_variable(subsystem->logic, key, subsystem->alphabet->kinds.items[kind].type,
                          &in_domain);
  }
  Truth truth;
  if (!lower_open_formula(subsystem->logic, test, &(OpenNameList){&name, arity, 1},
                          &(Diagnostics){.arena = subsystem->work->arena}, &truth))
    return TERM_FALSE;
  Term value = fluent_term(subsystem, fluent, &name.var);
  Term agrees = term_implies(terms, in_domain,
                             term_ite(terms, value, truth.surely, term_not(terms, truth.possibly)));
  return arity ? term_forall(terms, name.var, agrees) : agrees;
}
