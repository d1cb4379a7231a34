// The derivation: which of the paper's rules joins each contract to those before it.
#include "kernel/compose/contract.h"
#include "kernel/model/inspect.h"

// I |- <A> C <G>, each part as a list of names.
typedef struct {
  StringList invariants, assumptions, components, guarantees;
  StringList auxiliaries; // those of the components that are not part of the system
} Judgement;

typedef struct {
  Arena *arena;
  Composition *composition;
  const IndexList *covering;
} Deriver;

static void add_name(Arena *arena, StringList *names, const char *name) {
  if (!string_list_has(names, name))
    vec_push(arena, names, name);
}

static void add_names(Arena *arena, StringList *names, const StringList *more) {
  for (size_t i = 0; i < more->count; i++)
    add_name(arena, names, more->items[i]);
}

static void add_formulas(Arena *arena, StringList *names, const FormulaList *formulas) {
  for (size_t i = 0; i < formulas->count; i++)
    add_name(arena, names, formulas->items[i].name);
}

static const char *conjunction(Arena *arena, const StringList *names) {
  Text text = {.arena = arena};
  text_add_joined(&text, names, " /\\ ");
  return names->count ? text_string(&text) : "TRUE";
}

static const char *judgement_text(Arena *arena, const Judgement *judgement) {
  Text text = {.arena = arena};
  text_add_joined(&text, &judgement->invariants, " /\\ ");
  text_printf(&text, "%s|- <%s> ", text.length ? " " : "",
              conjunction(arena, &judgement->assumptions));
  text_add_joined(&text, &judgement->components, " || ");
  text_printf(&text, " <%s>", conjunction(arena, &judgement->guarantees));
  return text_string(&text);
}

static Judgement contract_judgement(const Deriver *deriver, const Contract *contract) {
  Arena *arena = deriver->arena;
  const Component *components = deriver->composition->components.items;
  Judgement judgement = {0};
  add_name(arena, &judgement.invariants, arena_printf(arena, "I(%s)", contract->problem.name));
  add_formulas(arena, &judgement.assumptions, &contract->problem.assumptions);
  add_formulas(arena, &judgement.guarantees, &contract->problem.guarantees);
  for (size_t i = 0; i < contract->components.count; i++)
    add_name(arena, &judgement.components, components[contract->components.items[i]].name);
  for (size_t i = 0; i < contract->bridges.count; i++)
    add_name(arena, &judgement.auxiliaries, components[contract->bridges.items[i]].name);
  add_names(arena, &judgement.components, &judgement.auxiliaries);
  return judgement;
}

static bool mentions(Arena *arena, const FormulaList *formulas, bool fluents) {
  VariableList variables = {0};
  for (size_t i = 0; i < formulas->count; i++)
    expr_variables(arena, formulas->items[i].expr, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (variables.items[i]->is_fluent == fluents)
      return true;
  return false;
}

// The guarantees of the contracts up to `last` that a later contract or a property still needs.
static StringList guarantees_needed(const Deriver *deriver, size_t last) {
  const ContractList *contracts = &deriver->composition->contracts;
  StringList names = {0};
  for (size_t i = 0; i <= last; i++) {
    bool is_needed = index_list_has(deriver->covering, i);
    for (size_t later = last + 1; later < contracts->count; later++)
      is_needed = is_needed || index_list_has(&contracts->items[later].leans_on, i);
    if (is_needed)
      add_formulas(deriver->arena, &names, &contracts->items[i].problem.guarantees);
  }
  return names;
}

static void add_step(const Deriver *deriver, const char *rule, StringList premises,
                     const Judgement *conclusion) {
  vec_push(deriver->arena, &deriver->composition->derivation,
           (DerivationStep){rule, premises, judgement_text(deriver->arena, conclusion)});
}

static const char *rule_for(Arena *arena, const Judgement *known, const Judgement *next,
                            const Problem *problem) {
  if (mentions(arena, &problem->assumptions, true))
    return mentions(arena, &problem->guarantees, false) ? "hybrid-comp" : "sfl-comp";
  for (size_t i = 0; i < next->components.count; i++)
    if (string_list_has(&known->components, next->components.items[i]))
      return "bridge-comp";
  return "naive-comp";
}

// The paper's B(A), for the judgement's assumption A.
static const char *fluents_name(Arena *arena, const Judgement *judgement) {
  return arena_printf(arena, "B(%s)", conjunction(arena, &judgement->assumptions));
}

// Extends `known` by `next`, which stands for `problem`, and keeps `guarantees`.
static void join(const Deriver *deriver, Judgement *known, const Judgement *next,
                 const Problem *problem, StringList guarantees) {
  Arena *arena = deriver->arena;
  StringList premises = {0};
  vec_push(arena, &premises, judgement_text(arena, known));
  vec_push(arena, &premises, judgement_text(arena, next));
  const char *rule = rule_for(arena, known, next, problem);
  if (mentions(arena, &problem->assumptions, true)) {
    const char *fluents = fluents_name(arena, next);
    add_name(arena, &known->components, fluents);
    add_name(arena, &known->auxiliaries, fluents);
  }
  add_names(arena, &known->invariants, &next->invariants);
  add_names(arena, &known->components, &next->components);
  add_names(arena, &known->auxiliaries, &next->auxiliaries);
  known->guarantees = guarantees;
  add_step(deriver, rule, premises, known);
}

static bool has_contract(const Composition *composition, size_t component) {
  for (size_t i = 0; i < composition->contracts.count; i++)
    if (index_list_has(&composition->contracts.items[i].components, component))
      return true;
  return false;
}

// A component without a contract promises nothing, and takes no behaviour's promise away.
static void join_uncontracted(const Deriver *deriver, Judgement *known) {
  const ComponentList *components = &deriver->composition->components;
  for (size_t i = 0; i < components->count; i++) {
    const char *name = components->items[i].name;
    if (!components->items[i].declaration->is_bridge && !has_contract(deriver->composition, i))
      join(deriver, known, &(Judgement){.components = {&name, 1, 1}}, &(Problem){0},
           known->guarantees);
  }
}

// The rule with the premises of `joining`, whose conclusion lacks the bridge between them.
static const char *safe_rule(const DerivationStep *joining) {
  if (joining && strcmp(joining->rule, "sfl-comp") == 0)
    return "sfl-safe";
  return joining && strcmp(joining->rule, "hybrid-comp") == 0 ? "hybrid-safe" : "aux-comp";
}

// The last step drops the auxiliary components, and with them the invariant that speaks of them.
// It has the premises of the last join, and `Aux B` for each B that its rule does not itself drop.
static void conclude(const Deriver *deriver, const Judgement *known, const Judgement *last) {
  Arena *arena = deriver->arena;
  const Composition *composition = deriver->composition;
  Judgement safe = {0};
  add_formulas(arena, &safe.guarantees, &composition->whole.guarantees);
  for (size_t i = 0; i < known->components.count; i++)
    if (!string_list_has(&known->auxiliaries, known->components.items[i]))
      vec_push(arena, &safe.components, known->components.items[i]);
  const DerivationStep *joining =
      composition->derivation.count ? &vec_last(&composition->derivation) : NULL;
  StringList premises = {0};
  if (joining)
    vec_append(arena, &premises, &joining->premises);
  else
    vec_push(arena, &premises, judgement_text(arena, known));
  for (size_t i = 0; i < known->auxiliaries.count; i++)
    if (strcmp(known->auxiliaries.items[i], fluents_name(arena, last)) != 0)
      vec_push(arena, &premises, arena_printf(arena, "Aux %s", known->auxiliaries.items[i]));
  add_step(deriver, safe_rule(joining), premises, &safe);
}

void contracts_derive(Arena *arena, Composition *composition, const IndexList *covering) {
  Deriver deriver = {arena, composition, covering};
  Judgement known = contract_judgement(&deriver, &composition->contracts.items[0]), next = {0};
  join_uncontracted(&deriver, &known);
  for (size_t i = 1; i < composition->contracts.count; i++) {
    const Contract *contract = &composition->contracts.items[i];
    next = contract_judgement(&deriver, contract);
    join(&deriver, &known, &next, &contract->problem, guarantees_needed(&deriver, i));
  }
  if (known.auxiliaries.count)
    conclude(&deriver, &known, &next);
}
