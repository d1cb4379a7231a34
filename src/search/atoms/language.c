// Building a language, level by level.
#include "search/atoms/language.h"

#include <ctype.h>
#include <string.h>

#include "base/parameters.h"
#include "kernel/model/inspect.h"
#include "search/atoms/phrase.h"

// From this level on, the definitions that neither the system nor the goal uses are mined too.
enum {
  LEVEL_OF_ALL_DEFINITIONS = 3,
};

// Grounding a part of a predicate takes a step for each choice of values for its free variables.
enum {
  MOST_FREE_VARIABLES = 8
};

static bool is_too_wide(const TermStore *terms, Term term, Table *seen) {
  const TermNode *node = term_node(terms, term);
  uint64_t unused;
  if (table_get(seen, term, &unused))
    return false;
  table_set(seen, term, 0);
  size_t free_count = 0;
  if (term_is_quantifier(node))
    term_free_vars(terms, node->args[1], &free_count);
  bool is_wide = free_count > MOST_FREE_VARIABLES;
  for (size_t i = 0; i < node->count && !is_wide; i++)
    is_wide = is_too_wide(terms, node->args[i], seen);
  return is_wide;
}

static bool is_groundable(const Language *language, Truth truth) {
  Table seen = {0};
  bool is_wide = is_too_wide(language->logic->terms, truth.surely, &seen) ||
                 is_too_wide(language->logic->terms, truth.possibly, &seen);
  table_free(&seen);
  return !is_wide;
}

static bool lower_phrase(Language *language, const Phrase *formula, Predicate *predicate,
                         PredicateEncoding *encoding) {
  OpenName params[MAX_ARITY];
  if (slot_count(formula->slots) > MAX_ARITY)
    return false;
  predicate->body = phrase_formula(language->arena, formula);
  for (SlotSet rest = formula->slots; rest; rest &= rest - 1) {
    Slot slot = slot_first(rest);
    size_t i = predicate->arity++;
    params[i] = language->kinds.items[slot_kind(slot)].slots[slot % SLOTS_PER_KIND];
    predicate->kinds[i] = (uint8_t)slot_kind(slot);
    predicate->params[i] = params[i].binder;
    encoding->vars[i] = params[i].var;
    predicate->loose |= (unsigned)slot_is_loose(language, predicate->body, slot) << i;
  }

  OpenNameList names = {params, predicate->arity, predicate->arity};
  return lower_open_formula(language->logic, predicate->body, &names,
                            &(Diagnostics){.arena = language->arena}, &encoding->truth);
}

static bool uses_parameters(const Language *language, const Predicate *predicate,
                            const PredicateEncoding *encoding) {
  Term term = encoding->truth.surely;
  for (size_t i = 0; i < predicate->arity; i++)
    if (!term_mentions_var(language->logic->terms, term, encoding->vars[i]))
      return false;
  return term != TERM_TRUE && term != TERM_FALSE;
}

bool phrase_uses_its_slots(Language *language, const Phrase *formula) {
  Predicate predicate = {0};
  PredicateEncoding encoding = {0};
  return lower_phrase(language, formula, &predicate, &encoding) &&
         uses_parameters(language, &predicate, &encoding);
}

bool language_add(Language *language, const Phrase *formula, Polarity polarity) {
  Predicate predicate = {.cost = COST_ATOM + formula->cost, .polarity = polarity};
  PredicateEncoding encoding = {.may_be_undefined = formula->may_be_undefined};
  if (!lower_phrase(language, formula, &predicate, &encoding) ||
      !uses_parameters(language, &predicate, &encoding) || !is_groundable(language, encoding.truth))
    return false;
  uint64_t known;
  if (table_get(&language->store->predicate_of_term, encoding.truth.surely, &known)) {
    const Predicate *earlier = &language->predicates.items[known];
    if (earlier->cost <= predicate.cost && (earlier->polarity & polarity) == polarity)
      return false;
  }
  table_set(&language->store->predicate_of_term, encoding.truth.surely, language->predicates.count);
  vec_push(language->arena, &language->predicates, predicate);
  vec_push(language->arena, &language->encodings, encoding);
  return true;
}

// Of equal atoms the first one stays, so the spec's own operators go before all others.
typedef enum {
  RANK_CALL,
  RANK_READ,
  RANK_MINED
} Rank;

static void add_formulas(Language *language, Rank rank) {
  PhraseStore *store = language->store;
  for (size_t i = 0; i < store->formulas.count && !budget_spent(language->work->budget); i++) {
    const Phrase *formula = &store->formulas.items[i];
    Rank own = formula->expr->kind == EXPR_CALL ? RANK_CALL
               : formula->may_be_undefined      ? RANK_MINED
                                                : RANK_READ;
    if (formula->level == language->level && own == rank &&
        language_add(language, formula, POLARITY_BOTH))
      vec_push(language->arena, &store->plain, *formula);
  }
}

static void add_level(Language *language) {
  add_formulas(language, RANK_CALL);
  add_formulas(language, RANK_READ);
  add_comparisons(language);
  add_formulas(language, RANK_MINED);
  add_applications(language);
  add_compounds(language);
}

static const char *without_digits(Arena *arena, const char *name) {
  size_t length = strlen(name);
  while (length > 1 && isdigit((unsigned char)name[length - 1]))
    length--;
  return arena_strndup(arena, name, length);
}

static bool is_name_taken(const Language *language, const char *name) {
  for (size_t i = 0; i < language->kinds.count; i++) {
    const Kind *kind = &language->kinds.items[i];
    if ((kind->name && !strcmp(kind->name, name)) ||
        (kind->inner_name && !strcmp(kind->inner_name, name)))
      return true;
  }
  const Model *model = typing_scope(language->logic->typing)->model;
  return model_has_name(model, name) ||
         model_has_name(model, arena_printf(language->arena, "%s1", name));
}

// The name that the spec binds most often to this kind, among those still free; or else its
// first name again, or a letter.
static const char *free_name(const Language *language, size_t kind) {
  const char *best = NULL;
  size_t most = 0;
  for (size_t i = 0; i < language->store->names.count; i++) {
    const NameUse *use = &language->store->names.items[i];
    const char *name = without_digits(language->arena, use->name);
    if (use->kind == kind && use->uses > most && is_identifier(name) && name[0] != '_' &&
        !is_name_taken(language, name)) {
      best = name;
      most = use->uses;
    }
  }
  if (!best && language->kinds.items[kind].name)
    return language->kinds.items[kind].name;
  TypeKind type = language->kinds.items[kind].type->alternatives->kind;
  const char *letters = type == TYPE_INTEGER ? "ijkmn" : type == TYPE_FAMILY ? "QRST" : "xyzuvw";
  for (; !best && *letters; letters++) {
    const char *letter = arena_strndup(language->arena, letters, 1);
    if (!is_name_taken(language, letter) || !letters[1])
      best = letter;
  }
  return best;
}

static void name_kinds(Language *language) {
  Kind *kinds = language->kinds.items;
  for (size_t i = 0; i < language->kinds.count; i++)
    if (!kinds[i].name)
      kinds[i].name = free_name(language, i);
  for (size_t i = 0; i < language->kinds.count; i++)
    if (!kinds[i].inner_name)
      kinds[i].inner_name = free_name(language, i);
}

// So far, the store holds only the reads of the variables.
static void count_keys(Language *language) {
  const PhraseList *lists[] = {&language->store->formulas, &language->store->scalars};
  for (size_t list = 0; list < COUNT_OF(lists); list++)
    for (size_t i = 0; i < lists[list]->count; i++)
      for (size_t kind = 0; kind < language->kinds.count; kind++) {
        const Phrase *read = &lists[list]->items[i];
        size_t count = read->reads_state ? slot_count(read->slots & kind_slots(kind)) : 0;
        if (count > language->kinds.items[kind].key_count)
          language->kinds.items[kind].key_count = count;
      }
}

static void gather_parameters(Language *language) {
  Arena *arena = language->arena;
  const Typing *typing = language->logic->typing;
  const Scope *scope = typing_scope(typing);
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    Phrase constant = {.expr = expr_constant(arena, parameter->constant)};
    if (parameter->kind == PARAMETER_MEMBER || parameter->kind == PARAMETER_SUBSET ||
        parameter->kind == PARAMETER_INTEGER) {
      constant.type = logic_type_of(language->logic, constant.expr, &(OpenNameList){0});
      gather_reads(language, constant);
    }
  }
  for (size_t i = 0; i < typing_family_count(typing); i++) {
    const Family *family = typing_family(typing, i);
    const Type *member = type_single(arena, (Alternative){TYPE_CARRIER, .index = family->carrier});
    if (family->kind != FAMILY_SUBSETS)
      phrases_add(arena, &language->store->quorums, (Phrase){family->set, .type = member});
  }
}

// Each family that indexes the state needs its membership relation.
static void gather_families(Language *language) {
  for (size_t i = 0; i < language->kinds.count; i++) {
    Phrase quorum = {.type = language->kinds.items[i].type};
    if (quorum.type->alternatives->kind != TYPE_FAMILY)
      continue;
    quorum.expr = take_slot(language, i, &quorum.slots);
    gather_reads(language, quorum);
  }
}

Language *language_new(const Work *work, LogicSystem *logic, const ExprList *formulas,
                       const ExprList *hints) {
  Arena *arena = work->arena;
  Language *language = NEW(arena, Language);
  *language =
      (Language){.work = work, .arena = arena, .logic = logic, .store = NEW(arena, PhraseStore)};
  *language->store =
      (PhraseStore){.mined = {.arena = arena}, .predicate_of_term = {.arena = arena}};
  const System *system = logic->system;
  for (size_t i = 0; i < system->variables.count; i++) {
    const Variable *variable = system->variables.items[i];
    gather_reads(language,
                 (Phrase){expr_variable(arena, variable),
                          .type = typing_variable(logic->typing, variable), .reads_state = true});
  }
  count_keys(language);
  gather_parameters(language);
  for (size_t i = 0; i < hints->count; i++)
    mine_hint(language, hints->items[i]);
  for (size_t i = 0; i < system->actions.count; i++)
    mine_action(language, &system->actions.items[i]);
  mine_formula(language, system->init, LAST_LEVEL + 1);
  for (size_t i = 0; i < formulas->count; i++)
    mine_formula(language, formulas->items[i], 0);
  gather_families(language);
  name_kinds(language);
  add_level(language);
  return language;
}

static bool reads_only_our_variables(const Language *language, const Definition *definition) {
  VariableList read = {0};
  expr_variables(language->arena, definition->body, &read);
  for (size_t i = 0; i < read.count; i++)
    if (!variable_list_has(&language->logic->system->variables, read.items[i]))
      return false;
  return true;
}

void language_widen(Language *language) {
  language->level++;
  const DefinitionList *definitions = &typing_scope(language->logic->typing)->model->definitions;
  bool takes_all =
      language->level == LEVEL_OF_ALL_DEFINITIONS && TUNED(language->work, UNUSED_DEFINITIONS) > 0;
  for (size_t i = 0; i < definitions->count && takes_all; i++)
    if (reads_only_our_variables(language, definitions->items[i]))
      mine_operator(language, definitions->items[i], language->level);
  name_kinds(language);
  add_level(language);
}
