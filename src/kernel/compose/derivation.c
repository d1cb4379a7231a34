// The derivation: which of the paper's rules joins each contract to those before it.
#include <assert.h>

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

// A long list is shown by its ends, or the derivation would grow with the square of its steps.
static void add_list(Text *text, const StringList *names, const char *separator) {
  enum {
    LONGEST = 12,
    SHOWN = 2 // at each end
  };
  for (size_t i = 0; i < names->count; i++) {
    bool is_shown = names->count <= LONGEST || i < SHOWN || i + SHOWN >= names->count;
    if (is_shown || i == SHOWN)
      text_printf(text, "%s%s", i ? separator : "", is_shown ? names->items[i] : "...");
  }
}

static const char *conjunction(Arena *arena, const StringList *names) {
  Text text = {.arena = arena};
  text_add_joined(&text, names, " /\\ ");
  return names->count ? text_string(&text) : "TRUE";
}

static const char *judgement_text(Arena *arena, const Judgement *judgement) {
  Text text = {.arena = arena};
  add_list(&text, &judgement->invariants, " /\\ ");
  text_printf(&text, "%s|- <%s> ", text.length ? " " : "",
              conjunction(arena, &judgement->assumptions));
  add_list(&text, &judgement->components, " || ");
  text_add(&text, judgement->guarantees.count ? " <" : " <TRUE");
  add_list(&text, &judgement->guarantees, " /\\ ");
  text_add(&text, ">");
  return text_string(&text);
}

static Judgement contract_judgement(const Deriver *deriver, const Contract *contract) {
  Arena *arena = deriver->arena;
  const Component *components = deriver->composition->components.items;
  Judgement judgement = {0};
  add_name(arena, &judgement.invariants, arena_printf(arena, "I(%s)", contract->problem.name));
  judgement.assumptions = contract_assumption_names(arena, contract);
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
      is_needed = is_needed || index_list_has(&contracts->items[later].leans_on, i) ||
                  index_list_has(&contracts->items[later].leans_on_earlier, i);
    if (is_needed)
      add_formulas(deriver->arena, &names, &contracts->items[i].problem.guarantees);
  }
  return names;
}

// Whether the contract assumes EARLIER what one after `last` guarantees.
static bool waits_beyond(const Contract *contract, size_t last) {
  for (size_t i = 0; i < contract->leans_on_earlier.count; i++)
    if (contract->leans_on_earlier.items[i] > last)
      return true;
  return false;
}

// What the contracts up to `last` still assume between them.
static StringList assumptions_open(const Deriver *deriver, size_t last) {
  StringList names = {0};
  for (size_t i = 0; i <= last; i++) {
    const Contract *contract = &deriver->composition->contracts.items[i];
    StringList assumed = contract_assumption_names(deriver->arena, contract);
    for (size_t j = contract->problem.assumptions.count; j < assumed.count; j++)
      if (waits_beyond(contract, last))
        add_name(deriver->arena, &names, assumed.items[j]);
  }
  return names;
}

// Whether joining the contract discharges an EARLIER assumption, its own or another's.
static bool closes_cycle(const ContractList *contracts, size_t index) {
  for (size_t i = 0; i <= index; i++) {
    const Contract *contract = &contracts->items[i];
    if (contract->earlier.count && !waits_beyond(contract, index) &&
        (i == index || waits_beyond(contract, index - 1)))
      return true;
  }
  return false;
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

static void add_fluents(Arena *arena, Judgement *known, const Judgement *assumer) {
  add_name(arena, &known->components, fluents_name(arena, assumer));
  add_name(arena, &known->auxiliaries, fluents_name(arena, assumer));
}

// Extends `known` by `next`, which stands for `problem`. The result has the assumptions and
// guarantees of `kept`.
static void join(const Deriver *deriver, Judgement *known, const Judgement *next,
                 const Problem *problem, Judgement kept, bool is_circular) {
  Arena *arena = deriver->arena;
  StringList premises = {0};
  vec_push(arena, &premises, judgement_text(arena, known));
  vec_push(arena, &premises, judgement_text(arena, next));
  const char *rule = is_circular ? "circular-comp" : rule_for(arena, known, next, problem);
  if (mentions(arena, &problem->assumptions, true))
    add_fluents(arena, known, next);
  add_names(arena, &known->invariants, &next->invariants);
  add_names(arena, &known->components, &next->components);
  add_names(arena, &known->auxiliaries, &next->auxiliaries);
  known->assumptions = kept.assumptions;
  known->guarantees = kept.guarantees;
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
      join(deriver, known, &(Judgement){.components = {&name, 1, 1}}, &(Problem){0}, *known, false);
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
    if (strcmp(safe_rule(joining), "aux-comp") == 0 ||
        strcmp(known->auxiliaries.items[i], fluents_name(arena, last)) != 0)
      vec_push(arena, &premises, arena_printf(arena, "Aux %s", known->auxiliaries.items[i]));
  add_step(deriver, safe_rule(joining), premises, &safe);
}

void contracts_derive(Arena *arena, Composition *composition, const IndexList *covering) {
  assert(composition->contracts.count && !composition->contracts.items[0].leans_on.count);
  Deriver deriver = {arena, composition, covering};
  Judgement known = contract_judgement(&deriver, &composition->contracts.items[0]), next = {0};
  if (mentions(arena, &composition->contracts.items[0].earlier, true))
    add_fluents(arena, &known, &known);
  join_uncontracted(&deriver, &known);
  for (size_t i = 1; i < composition->contracts.count; i++) {
    const Contract *contract = &composition->contracts.items[i];
    next = contract_judgement(&deriver, contract);
    Problem problem = {.guarantees = contract->problem.guarantees};
    vec_append(arena, &problem.assumptions, &contract->problem.assumptions);
    vec_append(arena, &problem.assumptions, &contract->earlier);
    Judgement kept = {.assumptions = assumptions_open(&deriver, i),
                      .guarantees = guarantees_needed(&deriver, i)};
    join(&deriver, &known, &next, &problem, kept, closes_cycle(&composition->contracts, i));
  }
  if (known.auxiliaries.count)
    conclude(&deriver, &known, &next);
}
