#include "app/emit/tlaps/counting.h"

#include "app/emit/tla/module_text.h"
#include "app/emit/tlaps/counting_patterns.h"
#include "app/emit/tlaps/threshold.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/types/type.h"

typedef struct {
  Script *script;
  const Expr *carrier;
  SizeFactList basis;     // the facts that the others are proved from
  const char *words[128]; // by the letter after `$`
} Filling;

static const char *fill(const Filling *filling, const char *pattern) {
  Text text = {.arena = filling->script->arena};
  for (; *pattern; pattern++) {
    if (*pattern == '$')
      text_add(&text, filling->words[(unsigned char)*++pattern]);
    else
      text_add_char(&text, *pattern);
  }
  return text_string(&text);
}

static SizeFact *add_fact(const Filling *filling, const CountingPattern *pattern) {
  Script *script = filling->script;
  Arena *arena = script->arena;
  Names *names = script->restater->names;
  SizeFact *fact = NEW(arena, SizeFact);
  fact->name =
      names_fresh(names, arena_printf(arena, "%s %s", filling->words['T'], pattern->title));
  fact->lemma = names_fresh(names, arena_printf(arena, "%s Holds", fact->name));
  fact->comment = fill(filling, pattern->comment);
  const char *text = fill(filling, pattern->text), *steps = strstr(text, "\n<1>");
  fact->proof = steps ? steps : strstr(text, "\n  BY ");
  fact->statement = arena_strndup(arena, text, (size_t)(fact->proof - text));
  fact->basis = filling->basis;
  vec_push(arena, &script->sizes, fact);
  return fact;
}

static const SizeFact *add_basic_fact(Filling *filling, char letter,
                                      const CountingPattern *pattern) {
  SizeFact *fact = add_fact(filling, pattern);
  filling->basis.capacity = 0;
  vec_push(filling->script->arena, &filling->basis, fact);
  filling->words[(unsigned char)letter] = fact->lemma;
  return fact;
}

// Whether any two sets with  weight * |Q| + offset >= share * n  meet, for every n from 1 up.
static bool members_meet(const Family *family) {
  return family->kind == FAMILY_THRESHOLD && 2 * family->share >= family->weight &&
         2 * (family->share - family->offset) > family->weight;
}

typedef struct {
  Script *script;
  const Expr *wanted; // inlined
  bool counts;        // some Cardinality lies outside the majorities
} Search;

static bool is_majorities(const Script *script, const Definition *definition) {
  for (size_t i = 0; i < script->majorities.count; i++)
    if (script->majorities.items[i].definition == definition)
      return true;
  return false;
}

static bool find_majorities(void *context, const Expr *expr) {
  Search *search = context;
  Arena *arena = search->script->arena;
  if (expr->kind != EXPR_CALL || expr->count || expr->definition->is_local ||
      expr->definition->body->kind != EXPR_FILTER)
    return true;
  if (!is_majorities(search->script, expr->definition) &&
      expr_equal(expr_inline(arena, expr), search->wanted))
    vec_push(arena, &search->script->majorities, (Majorities){.definition = expr->definition});
  return true;
}

static bool find_counting(void *context, const Expr *expr) {
  Search *search = context;
  search->counts |= expr->kind == EXPR_CARDINALITY;
  return expr->kind != EXPR_CALL || !is_majorities(search->script, expr->definition);
}

static bool list_definition(void *context, const Expr *expr) {
  Text *names = context;
  if (expr->kind == EXPR_CALL && !expr->definition->is_local)
    text_printf(names, "%s%s", names->length ? ", " : "", expr->definition->name);
  return true;
}

static void add_majorities(Filling filling, Majorities *majorities) {
  Text unfolded = {.arena = filling.script->arena};
  expr_visit(script_call(filling.script, majorities->definition), list_definition, &unfolded);
  filling.words['T'] = filling.words['M'] = majorities->definition->name;
  filling.words['D'] = text_string(&unfolded);
  majorities->within = add_fact(&filling, &PATTERN_MAJORITIES_WITHIN);
  majorities->meet = add_fact(&filling, &PATTERN_MAJORITIES_MEET);
  majorities->all = add_fact(&filling, &PATTERN_MAJORITIES_ALL);
  majorities->grow = add_fact(&filling, &PATTERN_MAJORITIES_GROW);
}

static Filling common_filling(Script *script) {
  Arena *arena = script->arena;
  Names *names = script->restater->names;
  Filling filling = {.script = script};
  script->counting = names_fresh(names, "Counting");
  script->finite_sets = script_library(script, "FiniteSetTheorems", "Finite");
  filling.words['L'] = script->finite_sets.prefix;
  filling.words['P'] = script->provers.prefix;
  filling.words['F'] = script->module->assumed ? script->module->assumed : "TRUE";
  filling.words['A'] = names_suggest(names, "S1");
  filling.words['B'] = names_suggest(names, "S2");
  filling.words['x'] = names_suggest(names, "e1");
  filling.words['y'] = names_suggest(names, "e2");
  restate(script->restater, expr_unary(arena, EXPR_CARDINALITY, expr_nullary(arena, EXPR_NAT)));
  if (!*filling.words['L'])
    return filling;
  // An instance of the library has a Cardinality of its own.
  filling.words['T'] = "Sizes";
  const char *same = add_basic_fact(&filling, 'Q', &PATTERN_SAME)->lemma;
  filling.words['F'] = arena_printf(arena, "%s, %s", filling.words['F'], same);
  return filling;
}

static Filling filling_for(Filling filling, const Carrier *carrier) {
  Arena *arena = filling.script->arena;
  const Expr *set = restate(filling.script->restater, carrier->set);
  const char *text = expr_text(arena, set, NULL);
  filling.carrier = set;
  filling.words['T'] = carrier->name;
  filling.words['C'] = set->count ? arena_printf(arena, "(%s)", text) : text;
  return filling;
}

static void find_majorities_of(Script *script, size_t carrier, const Expr *all) {
  const Typing *typing = script->module->result->typing;
  for (size_t i = 0; i < typing_family_count(typing); i++) {
    const Family *family = typing_family(typing, i);
    if (family->carrier == carrier && members_meet(family))
      expr_visit(all, find_majorities,
                 &(Search){script, .wanted = expr_inline(script->arena, family->set)});
  }
}

static void add_aid(const Filling *filling, AidKind kind, SizeFact *fact) {
  vec_push(filling->script->arena, &filling->script->aids,
           (Aid){kind, .fact = fact, .carrier = filling->carrier});
}

static const char *test_of(const Filling *filling, const Expr *comparison, char letter) {
  Arena *arena = filling->script->arena;
  const Expr *set = expr_bound(arena, binder_new(arena, filling->words[(unsigned char)letter]));
  return expr_text(arena, threshold_majority_test(arena, comparison, filling->carrier, set), NULL);
}

static void add_test(Filling filling, const Expr *test) {
  Text unfolded = {.arena = filling.script->arena};
  expr_visit(test, list_definition, &unfolded);
  filling.words['E'] =
      unfolded.length ? arena_printf(unfolded.arena, " DEF %s", text_string(&unfolded)) : "";
  filling.words['U'] = test_of(&filling, test, 'A');
  filling.words['V'] = test_of(&filling, test, 'B');
  add_aid(&filling, AID_MAJORITY, add_fact(&filling, &PATTERN_TEST));
  vec_last(&filling.script->aids).test = test;
}

typedef struct {
  const Filling *filling;
  ExprList tests;
  bool has_other; // use of Cardinality
} Tests;

static bool find_tests(void *context, const Expr *expr) {
  Tests *found = context;
  const Script *script = found->filling->script;
  const Expr *test =
      threshold_majority_test(script->arena, expr, found->filling->carrier, script->any_set);
  bool is_new = test != NULL;
  for (size_t i = 0; test && i < found->tests.count; i++)
    is_new &= !expr_equal(found->tests.items[i], test);
  if (is_new)
    vec_push(script->arena, &found->tests, test);
  found->has_other |= expr->kind == EXPR_CARDINALITY;
  return !test && (expr->kind != EXPR_CALL || !is_majorities(script, expr->definition));
}

static void add_aids(const Filling *filling, const Expr *all) {
  Tests found = {.filling = filling};
  expr_visit(all, find_tests, &found);
  for (size_t i = 0; i < found.tests.count; i++)
    add_test(*filling, found.tests.items[i]);
  if (!found.has_other)
    return;
  SizeFact *const *basic = filling->basis.items + filling->basis.count - 3;
  add_aid(filling, AID_SIZES, basic[0]);
  add_aid(filling, AID_QUORUMS, basic[1]);
  add_aid(filling, AID_QUORUMS, basic[2]);
  add_aid(filling, AID_FEW, add_fact(filling, &PATTERN_FEW));
  add_aid(filling, AID_COUNTERS, add_fact(filling, &PATTERN_STEP));
}

void counting_prepare(Script *script, const ExprList *uses) {
  const Scope *scope = script->module->result->scope;
  const Expr *all = expr_junction(script->arena, EXPR_AND, uses);
  size_t *starts = NEW_ARRAY(script->arena, size_t, scope->carriers.count + 1);
  for (size_t i = 0; i < scope->carriers.count; i++) {
    find_majorities_of(script, i, all);
    starts[i + 1] = script->majorities.count;
  }
  Search search = {.script = script};
  expr_visit(all, find_counting, &search);
  Filling common = {0};
  for (size_t i = 0; i < scope->carriers.count; i++) {
    if (scope->carriers.items[i].is_fixed || (!search.counts && starts[i] == starts[i + 1]))
      continue;
    if (!common.script)
      common = common_filling(script);
    Filling filling = filling_for(common, &scope->carriers.items[i]);
    add_basic_fact(&filling, 'S', &PATTERN_SIZES);
    add_basic_fact(&filling, 'N', &PATTERN_MEET);
    add_basic_fact(&filling, 'G', &PATTERN_GROW);
    for (size_t k = starts[i]; k < starts[i + 1]; k++)
      add_majorities(filling, &script->majorities.items[k]);
    if (search.counts)
      add_aids(&filling, all);
  }
}

static StringList used_names(const Script *script) {
  StringList names = {0};
  for (size_t i = 0; i < script->sizes.count; i++)
    if (script->sizes.items[i]->is_used)
      vec_push(script->arena, &names, script->sizes.items[i]->name);
  return names;
}

void counting_define(Text *out, const Script *script) {
  if (!script->counting)
    return;
  for (size_t i = 0; i < script->sizes.count; i++) {
    const SizeFact *fact = script->sizes.items[i];
    if (!fact->is_used)
      continue;
    text_add(out, "\n");
    module_comment(out, 0, fact->comment);
    text_printf(out, "%s ==\n  %s\n", fact->name, fact->statement);
  }
  StringList names = used_names(script);
  text_add(out, "\n");
  module_comment(out, 0,
                 "The lemmas assume this until it is proved, near the end. With TLAPS's "
                 "library in scope, each of their steps would take several times as long.");
  text_printf(out, "%s == %s", script->counting, names.count ? "" : "TRUE");
  text_add_joined(out, &names, " /\\ ");
  text_add(out, "\n");
}

static bool is_needed(const Script *script, const SizeFact *fact) {
  bool needed = fact->is_used;
  for (size_t i = 0; i < script->sizes.count; i++)
    for (size_t k = 0; script->sizes.items[i]->is_used && k < script->sizes.items[i]->basis.count;
         k++)
      needed |= script->sizes.items[i]->basis.items[k] == fact;
  return needed;
}

void counting_instantiate(Script *script) {
  if (used_names(script).count)
    script_instantiate(script, &script->finite_sets);
}

void counting_prove(Script *script) {
  const char *counting = script->counting;
  if (!counting)
    return;
  Reasons all = {0}, use = {0};
  script->assumes_counting = false;
  script_open_name(script, &all, counting);
  for (size_t i = 0; i < script->sizes.count; i++) {
    SizeFact *fact = script->sizes.items[i];
    if (!is_needed(script, fact))
      continue;
    script_say(script, "\n");
    module_comment(&script->text, 0, fact->comment);
    script_say(script, "LEMMA %s ==\n  %s%s", fact->lemma, fact->statement, fact->proof);
    for (const char *at = fact->proof; at; at = strstr(at + 1, "\n<"))
      script->step_count++;
    if (!fact->is_used)
      continue;
    script_cite(script, &all, fact->lemma);
    script_open_name(script, &all, fact->name);
  }
  script_cite(script, &use,
              script_lemma(script, "LEMMA", arena_printf(script->arena, "%s Holds", counting),
                           "So the lemmas above hold outright."));
  script_say(script, "%s", counting);
  script_by(script, 0, &all);
  script_use(script, &use);
}
