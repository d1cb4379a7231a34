// Names, ON rules and formulas, made for people to read.
#include "search/bridge/to_plan.h"

#include <ctype.h>

#include "search/bridge/quorums.h"

// Names

static bool is_taken(const Namer *namer, const char *name) {
  const Plan *plan = namer->plan;
  bool taken = model_has_name(namer->model, name) || string_list_has(&namer->taken, name);
  for (size_t i = 0; i < plan->fluents.count; i++)
    taken |= strcmp(plan->fluents.items[i].variable->name, name) == 0;
  for (size_t i = 0; i < plan->definitions.count; i++)
    taken |= strcmp(plan->definitions.items[i]->name, name) == 0;
  for (size_t i = 0; i < plan->components.count; i++)
    taken |= strcmp(plan->components.items[i].name, name) == 0;
  return taken;
}

static const char *numbered(Arena *arena, const char *name, size_t number) {
  bool ends_in_digit = isdigit((unsigned char)name[strlen(name) - 1]);
  return arena_printf(arena, "%s%s%zu", name, ends_in_digit ? "_" : "", number);
}

const char *namer_take(Namer *namer, const char *wanted) {
  const char *name = wanted;
  for (size_t number = 2; is_taken(namer, name); number++)
    name = numbered(namer->arena, wanted, number);
  vec_push(namer->arena, &namer->taken, name);
  return name;
}

// Appends a name in camel case; at the start of the text, its leading capitals become small.
static void add_word(Text *text, const char *word) {
  bool is_leading = text->length == 0;
  bool starts_part = !is_leading;
  for (const char *at = word; *at; at++) {
    unsigned char byte = (unsigned char)*at;
    is_leading &= isupper(byte) && (at == word || !islower((unsigned char)at[1]));
    if (isalnum(byte))
      text_add_char(text, (char)(is_leading ? tolower(byte) : starts_part ? toupper(byte) : byte));
    starts_part = !isalnum(byte);
  }
}

static const char *action_name(const Alphabet *alphabet, const Trigger *trigger) {
  return alphabet->actions.items[trigger->action].action->name;
}

static const Feature *feature_at(const Alphabet *alphabet, const Trigger *trigger, size_t index) {
  return &alphabet->actions.items[trigger->action].features[trigger->features[index]];
}

static Text plain_name(Arena *arena, const Alphabet *alphabet, const FluentShape *shape) {
  Text name = {.arena = arena};
  const Trigger *first = shape->resets;
  if (shape->effect != EFFECT_SINCE) {
    if (!shape->reset_count)
      text_add(&name, "did");
    add_word(&name, action_name(alphabet, &shape->set));
    if (shape->reset_count) {
      text_add(&name, shape->effect == EFFECT_TWICE ? "Without" : "Until");
      add_word(&name, action_name(alphabet, first));
    }
    return name;
  }
  bool follows_other = shape->reset_count && first->action != shape->set.action;
  if (shape->reset_count == 0)
    text_add(&name, "once");
  else if (!follows_other && first[shape->reset_count - 1].action == shape->set.action)
    text_add(&name, "last");
  else if (!follows_other)
    text_add(&name, trigger_match_count(first, shape->arity) ? "current" : "latest");
  add_word(&name, action_name(alphabet, &shape->set));
  if (follows_other) {
    text_add(&name, "Since");
    add_word(&name, action_name(alphabet, first));
  }
  return name;
}

// Of those that would share a name, the one with the most parameters keeps it.
void to_plan_name_fluents(Namer *namer, const Alphabet *alphabet, const FluentList *fluents) {
  for (size_t arity = MAX_FLUENT_ARITY + 1; arity-- > 0;)
    for (size_t i = 0; i < fluents->count; i++) {
      const FluentShape *shape = &fluents->items[i]->shape;
      if (shape->arity != arity)
        continue;
      Text name = plain_name(namer->arena, alphabet, shape);
      if (is_taken(namer, text_string(&name))) {
        text_add(&name, arity ? "By" : "AtAll");
        for (size_t k = 0; k < arity; k++)
          add_word(&name, feature_at(alphabet, &shape->set, k)->name);
      }
      fluents->items[i]->variable->name = namer_take(namer, text_string(&name));
    }
}

// Fluents

typedef struct {
  Arena *arena;
  const Alphabet *alphabet;
  const FluentShape *shape;
  const Expr *params[MAX_FLUENT_ARITY + 1]; // then the stage, if it has several
  PlanFluent written;
} Writer;

static const Expr *fluent_read(Arena *arena, const Variable *variable, const Expr *const *args) {
  const Expr *read = expr_variable(arena, variable);
  for (size_t i = 0; i < variable->fluent_arity; i++)
    read = expr_binary(arena, EXPR_APPLY, read, args[i]);
  return read;
}

static FluentRule rule_for_any_arguments(const Writer *writer, size_t index) {
  const Action *action = writer->alphabet->actions.items[index].action;
  FluentRule rule = {.action.name = action->name};
  for (size_t i = 0; i < action->params.count; i++)
    vec_push(writer->arena, &rule.pattern, (PatternItem){0});
  return rule;
}

static bool fits_pattern(const Writer *writer, const Trigger *trigger) {
  ActionSet params = {0};
  for (size_t i = 0; i < writer->shape->arity; i++) {
    if (trigger->features[i] == NO_FEATURE)
      continue;
    const Feature *feature = feature_at(writer->alphabet, trigger, i);
    if (!feature_is_plain(feature) || set_has(params, feature->param))
      return false;
    params = set_with(writer->arena, params, feature->param);
  }
  return true;
}

static const Expr *own_value(const Writer *writer) {
  return fluent_read(writer->arena, writer->written.variable, writer->params);
}

static const Expr *stage_name(Arena *arena, const FluentShape *shape, size_t stage) {
  return expr_string(arena, fluent_stage_name(shape, stage));
}

static const Expr *is_stage(const Writer *writer, size_t stage) {
  return expr_binary(writer->arena, EXPR_EQ, writer->params[writer->shape->arity],
                     stage_name(writer->arena, writer->shape, stage));
}

static const Expr *has_reached(const Writer *writer, size_t stage) {
  const Expr *args[MAX_FLUENT_ARITY + 1];
  memcpy(args, writer->params, sizeof args);
  args[writer->shape->arity] = stage_name(writer->arena, writer->shape, stage);
  return fluent_read(writer->arena, writer->written.variable, args);
}

static const Expr *value_after(const Writer *writer, bool is_set) {
  Arena *arena = writer->arena;
  if (writer->shape->effect == EFFECT_TWICE && is_set)
    return expr_binary(arena, EXPR_OR, is_stage(writer, 0), has_reached(writer, 0));
  if (writer->shape->effect != EFFECT_RESUMED)
    return expr_boolean(arena, is_set);
  size_t next = is_set ? 2 : 1;
  ExprList ways = {0};
  vec_push(arena, &ways, own_value(writer));
  if (is_set)
    vec_push(arena, &ways, is_stage(writer, 0));
  vec_push(arena, &ways,
           expr_binary(arena, EXPR_AND, is_stage(writer, next), has_reached(writer, next - 1)));
  return expr_junction(arena, EXPR_OR, &ways);
}

static void write_pattern(Writer *writer, const Trigger *trigger, bool is_set) {
  FluentRule rule = rule_for_any_arguments(writer, trigger->action);
  for (size_t i = 0; i < writer->shape->arity; i++)
    if (trigger->features[i] != NO_FEATURE)
      rule.pattern.items[feature_at(writer->alphabet, trigger, i)->param].equals =
          writer->params[i];
  rule.value = value_after(writer, is_set);
  vec_push(writer->arena, &writer->written.rules, rule);
}

// Binds the arguments that it reads in the rule's pattern.
static const Expr *trigger_condition(const Writer *writer, const Trigger *trigger,
                                     FluentRule *rule) {
  Arena *arena = writer->arena;
  const Action *action = writer->alphabet->actions.items[trigger->action].action;
  ExprList tests = {0};
  for (size_t i = 0; i < writer->shape->arity; i++) {
    if (trigger->features[i] == NO_FEATURE)
      continue;
    const Feature *feature = feature_at(writer->alphabet, trigger, i);
    PatternItem *item = &rule->pattern.items[feature->param];
    if (!item->binds)
      item->binds = binder_new(arena, action->params.items[feature->param].binder->name);
    vec_push(arena, &tests,
             feature_formula(arena, feature, expr_bound(arena, item->binds), writer->params[i]));
  }
  return expr_junction(arena, EXPR_AND, &tests);
}

static const Expr *value_unless(Arena *arena, const Expr *value, const Expr *condition,
                                const Expr *then) {
  if (expr_is_boolean(then, true))
    return expr_binary(arena, EXPR_OR, value, condition);
  if (expr_is_boolean(then, false))
    return expr_binary(arena, EXPR_AND, value, expr_negation(arena, condition));
  return expr_if(arena, condition, then, value);
}

// One rule whose value says it all, for triggers that no pattern can express.
static void write_formula(Writer *writer, const TriggerList *triggers, bool first_sets) {
  Arena *arena = writer->arena;
  FluentRule rule = rule_for_any_arguments(writer, triggers->items[0].action);
  rule.value = own_value(writer);
  for (size_t i = triggers->count; i-- > 0;)
    rule.value =
        value_unless(arena, rule.value, trigger_condition(writer, &triggers->items[i], &rule),
                     value_after(writer, first_sets && i == 0));
  vec_push(arena, &writer->written.rules, rule);
}

static void write_action(Writer *writer, size_t action) {
  const FluentShape *shape = writer->shape;
  bool sets = shape->set.action == action;
  TriggerList triggers = {0};
  if (sets)
    vec_push(writer->arena, &triggers, shape->set);
  for (size_t i = 0; i < shape->reset_count; i++)
    if (shape->resets[i].action == action)
      vec_push(writer->arena, &triggers, shape->resets[i]);
  for (size_t i = 0; i < triggers.count; i++)
    if (!fits_pattern(writer, &triggers.items[i])) {
      write_formula(writer, &triggers, sets);
      return;
    }
  for (size_t i = 0; i < triggers.count; i++)
    write_pattern(writer, &triggers.items[i], sets && i == 0);
}

static void add_stage_parameter(Writer *writer) {
  Arena *arena = writer->arena;
  const FluentShape *shape = writer->shape;
  ExprList names = {0};
  for (size_t stage = 0; stage < fluent_stages(shape); stage++)
    vec_push(arena, &names, stage_name(arena, shape, stage));
  const Binder *binder = binder_new(arena, shape->effect == EFFECT_TWICE ? "times" : "stage");
  writer->params[shape->arity] = expr_bound(arena, binder);
  vec_push(arena, &writer->written.params,
           (ActionParam){binder, expr_new(arena, EXPR_SET, names.items, names.count)});
}

PlanFluent to_plan_fluent(Arena *arena, const Alphabet *alphabet, const Fluent *fluent) {
  const FluentShape *shape = &fluent->shape;
  Writer writer = {arena, alphabet, shape, .written.variable = fluent->variable};
  for (size_t i = 0; i < shape->arity; i++) {
    const Feature *feature = feature_at(alphabet, &shape->set, i);
    const Binder *binder = binder_new(arena, feature->name);
    writer.params[i] = expr_bound(arena, binder);
    vec_push(arena, &writer.written.params,
             (ActionParam){binder, alphabet->kinds.items[feature->kind].set});
  }
  if (fluent_stages(shape) > 1)
    add_stage_parameter(&writer);
  write_action(&writer, shape->set.action);
  ActionSet others = set_without(arena, fluent_actions(arena, shape), shape->set.action);
  for (size_t i = 0; i < others.count; i++)
    write_action(&writer, others.items[i]);
  return writer.written;
}

// Rules

typedef struct {
  Arena *arena;
  const Alphabet *alphabet;
  const Rule *rule;
  SlotSet bound;
  VEC(Slot) order;                 // of those
  const Expr *meanings[MAX_SLOTS]; // a bound variable, or the one value that matters
  SlotSet ranged;                  // quantified over the range of their kind
} Sentence;

typedef struct {
  ExprList formulas;
  SlotSet slots;
} Side;

// After the others of its kind, so that they share one `\in`.
static void place_slot(Sentence *sentence, Slot slot) {
  size_t place = sentence->order.count;
  for (size_t i = 0; i < sentence->order.count; i++)
    if (slot_kind(sentence->order.items[i]) == slot_kind(slot))
      place = i + 1;
  vec_push(sentence->arena, &sentence->order, slot);
  Slot *order = sentence->order.items;
  memmove(&order[place + 1], &order[place], sentence->order.count - 1 - place);
  order[place] = slot;
}

// Bound variables are numbered as the literals first use them.
static void name_slots(Sentence *sentence) {
  const Clause *clause = &sentence->rule->clause;
  size_t numbers[MAX_KINDS] = {0};
  for (size_t i = 0; i < clause->count; i++)
    for (size_t k = 0; k < clause->literals[i].atom.arity; k++) {
      Slot slot = clause->literals[i].atom.args[k];
      size_t kind = slot_kind(slot);
      if (sentence->meanings[slot])
        continue;
      const char *name = sentence->alphabet->kinds.items[kind].name;
      if (slot_count(sentence->bound >> slot_of(kind, 0) & (slot_bit(SLOTS_PER_KIND) - 1)) > 1)
        name = numbered(sentence->arena, name, ++numbers[kind]);
      sentence->meanings[slot] = expr_bound(sentence->arena, binder_new(sentence->arena, name));
      place_slot(sentence, slot);
    }
}

static const Expr *value_expr(const Sentence *sentence, const Relation *relation) {
  const Type *type = sentence->alphabet->kinds.items[relation->argument_kind].type;
  if (type->alternatives[0].kind == TYPE_INTEGER)
    return expr_integer(sentence->arena, relation->value);
  if (type->alternatives[0].kind == TYPE_BOOLEAN)
    return expr_boolean(sentence->arena, relation->value != 0);
  // A model value must be written as its constant, and the type's own set knows which that is.
  const Expr *set = type_set(sentence->arena, sentence->alphabet->typing,
                             type_single(sentence->arena, type->alternatives[relation->value]));
  return set->kind == EXPR_SET
             ? set->args[0]
             : expr_datum(sentence->arena, type->alternatives[relation->value].literal);
}

static bool comes_before(const Sentence *sentence, Slot first, Slot second) {
  for (size_t i = 0; i < sentence->order.count && sentence->order.items[i] != second; i++)
    if (sentence->order.items[i] == first)
      return true;
  return false;
}

// `args` has room for the counted parameter or the stage.
static const Expr *fluent_atom(const Sentence *sentence, const Relation *relation,
                               const Expr **args) {
  Arena *arena = sentence->arena;
  const FluentShape *shape = &relation->fluent->shape;
  if (fluent_stages(shape) > 1)
    args[shape->arity] = stage_name(arena, shape, fluent_stages(shape) - 1);
  if (relation->kind == RELATION_FLUENT)
    return fluent_read(arena, relation->fluent->variable, args);
  size_t counted = (size_t)relation->value;
  const ArgumentKind *kind =
      &sentence->alphabet->kinds.items[fluent_parameter_kind(sentence->alphabet, shape, counted)];
  for (size_t i = shape->arity - 1U; i > counted; i--)
    args[i] = args[i - 1];
  args[counted] = expr_bound(arena, binder_new(arena, "member"));
  return quorums_test(arena, kind,
                      expr_binding(arena, EXPR_FILTER, args[counted]->binder, kind->set,
                                   fluent_read(arena, relation->fluent->variable, args)));
}

static const Expr *atom_expr(const Sentence *sentence, size_t index, bool is_negated) {
  Arena *arena = sentence->arena;
  const Atom *atom = &sentence->rule->clause.literals[index].atom;
  const Relation *relation = &sentence->rule->relations[index];
  const Expr *args[MAX_ARITY] = {0};
  for (size_t i = 0; i < atom->arity; i++)
    args[i] = sentence->meanings[atom->args[i]];
  if (relation->kind == RELATION_IN_RANGE)
    return expr_binary(arena, EXPR_IN, args[0],
                       sentence->alphabet->kinds.items[relation->argument_kind].range);
  if (relation->kind == RELATION_LESS)
    return is_negated ? expr_binary(arena, EXPR_LE, args[1], args[0])
                      : expr_binary(arena, EXPR_LT, args[0], args[1]);
  if (relation->kind == RELATION_VALUE)
    args[1] = value_expr(sentence, relation);
  if (relation->kind == RELATION_EQUAL && comes_before(sentence, atom->args[1], atom->args[0]))
    return expr_binary(arena, is_negated ? EXPR_NE : EXPR_EQ, args[1], args[0]);
  const Expr *formula = relation->fluent ? fluent_atom(sentence, relation, args)
                                         : expr_binary(arena, EXPR_EQ, args[0], args[1]);
  return is_negated ? expr_negation(arena, formula) : formula;
}

static const Expr *quantify(const Sentence *sentence, ExprKind kind, SlotSet slots,
                            const Expr *body) {
  for (size_t i = sentence->order.count; i-- > 0;) {
    Slot slot = sentence->order.items[i];
    const ArgumentKind *known = &sentence->alphabet->kinds.items[slot_kind(slot)];
    if (slots & slot_bit(slot))
      body = expr_binding(sentence->arena, kind, sentence->meanings[slot]->binder,
                          sentence->ranged & slot_bit(slot) ? known->range : known->set, body);
  }
  return body;
}

static bool is_premise(const Rule *rule, size_t index) {
  return rule->clause.literals[index].is_negated && rule->relations[index].kind != RELATION_LESS;
}

// A premise `x \in Range`, where x has no given value and some fluent reads it.
static bool only_gives_bound(const Rule *rule, size_t index) {
  SlotSet read = 0;
  SlotSet given = 0;
  for (size_t i = 0; i < rule->clause.count; i++) {
    read |= rule->relations[i].fluent ? rule->clause.literals[i].atom.slots : 0;
    given |= rule->relations[i].kind == RELATION_VALUE ? rule->clause.literals[i].atom.slots : 0;
  }
  return rule->relations[index].kind == RELATION_IN_RANGE && is_premise(rule, index) &&
         (rule->clause.literals[index].atom.slots & read & ~given);
}

// Puts the value of each premise `x = value` in the place of x, and each range in its quantifier.
// Returns the other literals.
static IndexList substitute_values(Sentence *sentence) {
  const Rule *rule = sentence->rule;
  IndexList others = {0};
  for (size_t i = 0; i < rule->clause.count; i++) {
    const Atom *atom = &rule->clause.literals[i].atom;
    if (rule->relations[i].kind == RELATION_VALUE && is_premise(rule, i) &&
        (sentence->bound & atom->slots)) {
      sentence->meanings[atom->args[0]] = value_expr(sentence, &rule->relations[i]);
      sentence->bound &= ~atom->slots;
    } else if (only_gives_bound(rule, i)) {
      sentence->ranged |= atom->slots;
    } else {
      vec_push(sentence->arena, &others, i);
    }
  }
  return others;
}

const Expr *to_plan_rule(Arena *arena, const Alphabet *alphabet, const Rule *rule) {
  Sentence sentence = {arena, alphabet, rule, .bound = clause_slots(&rule->clause)};
  IndexList literals = substitute_values(&sentence);
  name_slots(&sentence);
  Side premises = {0};
  Side conclusions = {0};
  for (size_t at = 0; at < literals.count; at++) {
    size_t i = literals.items[at];
    const Literal *literal = &rule->clause.literals[i];
    bool must_conclude = at + 1 == literals.count && !conclusions.formulas.count;
    Side *side = is_premise(rule, i) && !must_conclude ? &premises : &conclusions;
    vec_push(arena, &side->formulas,
             atom_expr(&sentence, i, side == &conclusions && literal->is_negated));
    side->slots |= literal->atom.slots & sentence.bound;
  }
  const Expr *formula = quantify(&sentence, EXPR_FORALL, conclusions.slots & ~premises.slots,
                                 expr_junction(arena, EXPR_OR, &conclusions.formulas));
  if (!premises.formulas.count)
    return formula;
  const Expr *premise = expr_junction(arena, EXPR_AND, &premises.formulas);
  if (premises.slots & conclusions.slots)
    return quantify(&sentence, EXPR_FORALL, premises.slots,
                    expr_binary(arena, EXPR_IMPLIES, premise, formula));
  return expr_binary(arena, EXPR_IMPLIES, quantify(&sentence, EXPR_EXISTS, premises.slots, premise),
                     formula);
}
