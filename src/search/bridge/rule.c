// Building and comparing fluents and rules.
#include "search/bridge/rule.h"

#include "search/bridge/fluent_cases.h"

const Fluent *fluent_of_shape(FluentTable *table, const FluentShape *shape) {
  uint64_t key = hash_bytes(shape, sizeof *shape, 0);
  uint64_t known = 0;
  for (size_t at = 0; table_next(&table->by_shape, key, &at, &known);)
    if (memcmp(&((const Fluent *)(uintptr_t)known)->shape, shape, sizeof *shape) == 0)
      return (const Fluent *)(uintptr_t)known;
  Fluent *fluent = NEW(table->arena, Fluent);
  *fluent = (Fluent){*shape, table->by_shape.count, .variable = NEW(table->arena, Variable)};
  *fluent->variable =
      (Variable){.is_fluent = true, .fluent_arity = shape->arity + (fluent_stages(shape) > 1)};
  fluent->cases = fluent_cases(table->arena, table->alphabet, fluent);
  table_add(&table->by_shape, key, (uintptr_t)fluent);
  return fluent;
}

void fluent_declare(FluentTable *table, const Fluent *fluent) {
  Fluent *own = NEW(table->arena, Fluent);
  *own = (Fluent){fluent->shape, table->by_shape.count, fluent->variable, .is_declared = true,
                  .cases = fluent->cases};
  table_add(&table->by_shape, hash_bytes(&own->shape, sizeof own->shape, 0), (uintptr_t)own);
}

ActionSet fluent_actions(Arena *arena, const FluentShape *shape) {
  ActionSet actions = set_of(arena, shape->set.action);
  for (size_t i = 0; i < shape->reset_count; i++)
    actions = set_with(arena, actions, shape->resets[i].action);
  return actions;
}

size_t fluent_stages(const FluentShape *shape) {
  return shape->effect == EFFECT_RESUMED ? 3 : shape->effect == EFFECT_TWICE ? 2 : 1;
}

const char *fluent_stage_name(const FluentShape *shape, size_t stage) {
  static const char *const COUNTS[MAX_STAGES] = {"once", "twice"};
  static const char *const PHASES[MAX_STAGES] = {"begun", "interrupted", "resumed"};
  return shape->effect == EFFECT_TWICE ? COUNTS[stage] : PHASES[stage];
}

static const Feature *parameter_feature(const Alphabet *alphabet, const FluentShape *shape,
                                        size_t parameter) {
  return &alphabet->actions.items[shape->set.action].features[shape->set.features[parameter]];
}

size_t fluent_parameter_kind(const Alphabet *alphabet, const FluentShape *shape, size_t parameter) {
  return parameter_feature(alphabet, shape, parameter)->kind;
}

typedef struct {
  Arena *arena;
  const Alphabet *alphabet;
  const FluentShape *shape;
  TriggerList found;
} Matching;

// Matches exactly `wanted` of the parameters from `parameter` on, with features outside `used`.
static void match_from(Matching *matching, Trigger trigger, size_t parameter, size_t wanted,
                       uint64_t used) {
  if (parameter == matching->shape->arity) {
    if (wanted == 0)
      vec_push(matching->arena, &matching->found, trigger);
    return;
  }
  const AlphabetAction *entry = &matching->alphabet->actions.items[trigger.action];
  size_t kind = fluent_parameter_kind(matching->alphabet, matching->shape, parameter);
  for (size_t i = 0; wanted > 0 && i < entry->feature_count; i++) {
    trigger.features[parameter] = (uint8_t)i;
    if (entry->features[i].kind == kind && !(used >> i & 1U))
      match_from(matching, trigger, parameter + 1, wanted - 1, used | UINT64_C(1) << i);
  }
  trigger.features[parameter] = NO_FEATURE;
  match_from(matching, trigger, parameter + 1, wanted, used);
}

TriggerList fluent_triggers(Arena *arena, const Alphabet *alphabet, const FluentShape *shape,
                            size_t action) {
  Matching matching = {.arena = arena, .alphabet = alphabet, .shape = shape};
  for (size_t wanted = 0; wanted <= shape->arity; wanted++)
    match_from(&matching, (Trigger){.action = (uint32_t)action}, 0, wanted, 0);
  return matching.found;
}

bool trigger_matches_member(const Alphabet *alphabet, const Trigger *trigger, size_t arity) {
  const AlphabetAction *entry = &alphabet->actions.items[trigger->action];
  for (size_t i = 0; i < arity; i++)
    if (trigger->features[i] != NO_FEATURE && entry->features[trigger->features[i]].is_member)
      return true;
  return false;
}

size_t trigger_match_count(const Trigger *trigger, size_t arity) {
  size_t count = 0;
  for (size_t i = 0; i < arity; i++)
    count += trigger->features[i] != NO_FEATURE;
  return count;
}

bool trigger_covers(const Trigger *wide, const Trigger *narrow, size_t arity) {
  for (size_t i = 0; i < arity; i++)
    if (wide->features[i] != NO_FEATURE && wide->features[i] != narrow->features[i])
      return false;
  return wide->action == narrow->action;
}

size_t relation_arity(const Relation *relation) {
  if (relation->fluent)
    return relation->fluent->shape.arity - (size_t)(relation->kind == RELATION_QUORUM);
  return relation->kind == RELATION_EQUAL || relation->kind == RELATION_LESS ? 2 : 1;
}

size_t relation_argument_kind(const Alphabet *alphabet, const Relation *relation, size_t argument) {
  argument += relation->kind == RELATION_QUORUM && argument >= (size_t)relation->value;
  return relation->fluent ? fluent_parameter_kind(alphabet, &relation->fluent->shape, argument)
                          : relation->argument_kind;
}

// Premises come first, then the other fluents, then comparisons.
static size_t literal_rank(const Literal *literal, const Relation *relations) {
  return relations[literal->atom.predicate].fluent ? !literal->is_negated : 2;
}

Rule rule_of_clause(const Clause *clause, const Relation *relations) {
  Rule rule = {.clause.cost = clause->cost};
  for (size_t rank = 0; rank <= 2; rank++)
    for (size_t i = 0; i < clause->count; i++) {
      Literal literal = clause->literals[i];
      if (literal_rank(&literal, relations) != rank)
        continue;
      rule.relations[rule.clause.count] = relations[literal.atom.predicate];
      literal.atom.predicate = (uint32_t)rule.clause.count;
      rule.clause.literals[rule.clause.count++] = literal;
    }
  return rule;
}

// Gives the atom a further argument: the first slot of the kind outside `taken`, if there is one.
static bool add_fresh_argument(Atom *atom, size_t kind, SlotSet taken) {
  for (size_t i = 0; i < SLOTS_PER_KIND; i++) {
    Slot slot = slot_of(kind, i);
    if ((taken | atom->slots) & slot_bit(slot))
      continue;
    atom->args[atom->arity++] = slot;
    atom->slots |= slot_bit(slot);
    return true;
  }
  return false;
}

Rule rule_of_implication(const Alphabet *alphabet, const Fluent *premise,
                         const Fluent *conclusion) {
  Atom atom = {0};
  for (size_t i = 0; i < premise->shape.arity; i++)
    add_fresh_argument(&atom, fluent_parameter_kind(alphabet, &premise->shape, i), 0);
  Rule rule = {.clause = {.count = 2, .literals = {{atom, true}, {atom, false}}},
               .relations = {{.fluent = premise}, {.fluent = conclusion}}};
  rule.clause.literals[1].atom.predicate = 1;
  rule.clause.cost = 2 * COST_ATOM + COST_SLOT * atom.arity;
  return rule;
}

bool rule_is_implication(const Rule *rule) {
  const Literal *literals = rule->clause.literals;
  const Atom *atom = &literals[0].atom;
  return rule->clause.count == 2 && rule->relations[0].kind == RELATION_FLUENT &&
         rule->relations[1].kind == RELATION_FLUENT && literals[0].is_negated &&
         !literals[1].is_negated && slot_count(atom->slots) == atom->arity &&
         atom->arity == literals[1].atom.arity &&
         memcmp(atom->args, literals[1].atom.args, atom->arity) == 0;
}

Rule rule_of_prohibition(const Alphabet *alphabet, const Fluent *fluent) {
  Rule rule = rule_of_implication(alphabet, fluent, fluent);
  rule.clause.count = 1;
  rule.relations[1] = (Relation){0};
  return rule;
}

Rule rule_of_range(const Alphabet *alphabet, const Fluent *fluent) {
  Rule rule = rule_of_implication(alphabet, fluent, fluent);
  rule.relations[1] = (Relation){
      RELATION_IN_RANGE, .argument_kind = fluent_parameter_kind(alphabet, &fluent->shape, 0)};
  return rule;
}

Rule rule_within_ranges(const Alphabet *alphabet, const Rule *rule) {
  SlotSet loose = clause_slots(&rule->clause);
  for (size_t i = 0; i < rule->clause.count; i++)
    if (rule->clause.literals[i].is_negated && rule->relations[i].kind != RELATION_LESS)
      loose &= ~rule->clause.literals[i].atom.slots;
  Rule narrow = *rule;
  for (; loose && narrow.clause.count < MAX_LITERALS; loose &= loose - 1) {
    Slot slot = slot_first(loose);
    if (!alphabet->kinds.items[slot_kind(slot)].range)
      continue;
    size_t at = narrow.clause.count++;
    narrow.relations[at] = (Relation){RELATION_IN_RANGE, .argument_kind = slot_kind(slot)};
    narrow.clause.literals[at] = (Literal){{(uint32_t)at, 1, {slot}, slot_bit(slot)}, true};
  }
  return narrow;
}

ActionSet rule_actions(Arena *arena, const Rule *rule) {
  ActionSet actions = {0};
  for (size_t i = 0; i < rule->clause.count; i++)
    if (rule->relations[i].fluent)
      actions = set_union(arena, actions, fluent_actions(arena, &rule->relations[i].fluent->shape));
  return actions;
}

void fluent_list_add(Arena *arena, FluentList *fluents, const Fluent *fluent) {
  for (size_t i = 0; i < fluents->count; i++)
    if (fluents->items[i] == fluent)
      return;
  vec_push(arena, fluents, fluent);
}

void rule_fluents(Arena *arena, const Rule *rule, FluentList *fluents) {
  for (size_t i = 0; i < rule->clause.count; i++)
    if (rule->relations[i].fluent)
      fluent_list_add(arena, fluents, rule->relations[i].fluent);
}

static bool is_once(const FluentShape *shape) {
  return shape->effect == EFFECT_SINCE && shape->reset_count == 0;
}

// "Once, for some y" is the premise "once, for y" under \A y, if each step has a y.
static bool widen_premise(const Alphabet *alphabet, Rule *rule, size_t index, const Fluent *wider) {
  const FluentShape *narrow = &rule->relations[index].fluent->shape;
  const FluentShape *wide = &wider->shape;
  Literal *literal = &rule->clause.literals[index];
  if (!literal->is_negated || rule->relations[index].kind != RELATION_FLUENT || !is_once(narrow) ||
      !is_once(wide) || wide->set.action != narrow->set.action || wide->arity <= narrow->arity)
    return false;
  Atom atom = {.predicate = literal->atom.predicate};
  size_t kept = 0;
  for (size_t i = 0; i < wide->arity; i++) {
    const Feature *feature = parameter_feature(alphabet, wide, i);
    const Action *action = alphabet->actions.items[wide->set.action].action;
    const Type *type =
        typing_parameter(alphabet->typing, action->params.items[feature->param].binder);
    if (kept < narrow->arity && narrow->set.features[kept] == wide->set.features[i]) {
      atom.args[atom.arity++] = literal->atom.args[kept];
      atom.slots |= slot_bit(literal->atom.args[kept++]);
    } else if (!type_is_scalar(type) || !feature_is_plain(feature) ||
               !add_fresh_argument(&atom, feature->kind, clause_slots(&rule->clause))) {
      return false;
    }
  }
  if (kept < narrow->arity)
    return false;
  literal->atom = atom;
  rule->relations[index].fluent = wider;
  return true;
}

RuleList rules_share_fluents(Arena *arena, const Alphabet *alphabet, const RuleList *rules) {
  FluentList fluents = {0};
  for (size_t i = 0; i < rules->count; i++)
    rule_fluents(arena, rules->items[i], &fluents);
  RuleList shared = {0};
  for (size_t i = 0; i < rules->count; i++) {
    Rule rule = *rules->items[i];
    bool is_changed = false;
    for (size_t k = 0; k < rule.clause.count; k++)
      for (size_t f = 0; rule.relations[k].fluent && f < fluents.count; f++)
        is_changed |= widen_premise(alphabet, &rule, k, fluents.items[f]);
    vec_push(arena, &shared, is_changed ? arena_copy(arena, &rule, sizeof rule) : rules->items[i]);
  }
  return shared;
}

GoalList rules_as_goals(Arena *arena, const RuleList *rules) {
  GoalList goals = {0};
  for (size_t i = 0; i < rules->count; i++)
    vec_push(arena, &goals,
             (Goal){.rule = rules->items[i], .actions = rule_actions(arena, rules->items[i])});
  return goals;
}
