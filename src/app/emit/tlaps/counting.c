// Which facts on sizes a step is given.
#include "app/emit/tlaps/counting_facts.h"
#include "app/emit/tlaps/threshold.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

const char *counting_fill(Arena *arena, const Filling *filling, const char *pattern) {
  Text text = {.arena = arena};
  for (; *pattern; pattern++) {
    if (*pattern == '$')
      text_add(&text, filling->words[(unsigned char)*++pattern]);
    else
      text_add_char(&text, *pattern);
  }
  return text_string(&text);
}

static const CountingPattern *pattern_for(char letter) {
  return letter == 'S'   ? &PATTERN_SIZES
         : letter == 'G' ? &PATTERN_COMPARE
         : letter == 'W' ? &PATTERN_FEW
                         : &PATTERN_MEET;
}

// Makes it, after its basis, unless it has been made.
static SizeFact *fact_of(const Script *script, Filling filling, const CountingPattern *pattern) {
  Arena *arena = script->arena;
  Counting *counting = script->counting;
  const char *statement = counting_fill(arena, &filling, pattern->statement);
  for (size_t i = 0; i < counting->facts.count; i++)
    if (strcmp(counting->facts.items[i]->statement, statement) == 0)
      return counting->facts.items[i];
  SizeFact *fact = NEW(arena, SizeFact);
  for (const char *letter = pattern->basis; *letter; letter++) {
    vec_push(arena, &fact->basis, fact_of(script, filling, pattern_for(*letter))->name);
    filling.words[(unsigned char)*letter] = vec_last(&fact->basis);
  }
  fact->pattern = pattern;
  fact->name = names_fresh(script->restater->names, counting_fill(arena, &filling, pattern->title));
  fact->comment = counting_fill(arena, &filling, pattern->comment);
  fact->statement = statement;
  fact->proof = counting_fill(arena, &filling, pattern->proof);
  vec_push(arena, &counting->facts, fact);
  return fact;
}

static void cite(const Script *script, Reasons *reasons, const Filling *filling,
                 const CountingPattern *pattern) {
  SizeFact *fact = fact_of(script, *filling, pattern);
  fact->is_used = true;
  script_open_name(script, reasons, script->counting->name);
  script_open_name(script, reasons, fact->name);
}

static const char *text_of(const Script *script, const Expr *expr) {
  PrintStyle style = script->restater->style;
  style.width = 0;
  return expr_text(script->arena, restate(script->restater, expr), &style);
}

static bool has_interval(const Expr *set) {
  return set->kind == EXPR_RANGE ||
         (set->kind == EXPR_CUP && (has_interval(set->args[0]) || has_interval(set->args[1])));
}

static Filling filling_for(const Script *script, const Expr *set) {
  Arena *arena = script->arena;
  Filling filling = script->counting->common;
  const char *text = text_of(script, set);
  filling.words['T'] = is_identifier(text) ? text : "Set";
  filling.words['C'] = set->count ? arena_printf(arena, "(%s)", text) : text;
  filling.words['R'] = "";
  filling.words['5'] =
      has_interval(set)
          ? arena_printf(arena, ", %s", fact_of(script, filling, &PATTERN_INTERVAL)->name)
          : "";
  if (set->kind == EXPR_RANGE) {
    const char *first = text_of(script, set->args[0]), *last = text_of(script, set->args[1]);
    filling.words['R'] =
        arena_printf(arena, " /\\ Cardinality(%s) = (IF (%s) > (%s) THEN 0 ELSE (%s) - (%s) + 1)",
                     text, first, last, last, first);
  }
  return filling;
}

static Counting *counting_new(Script *script) {
  Arena *arena = script->arena;
  Names *names = script->restater->names;
  Counting *counting = script->counting = NEW(arena, Counting);
  counting->name = names_fresh(names, "Counting");
  counting->library = names_fresh(names, "Library");
  counting->finite_sets = script_library(script, "FiniteSetTheorems", "Finite");
  const char **words = counting->common.words;
  words['L'] = counting->finite_sets.prefix;
  words['P'] = script->provers.prefix;
  words['F'] = script->module->assumed ? script->module->assumed : "TRUE";
  const char *wishes[] = {"AS1", "BS2",    "xe1",     "ye2",     "ee0",
                          "ff0", "YAbove", "ZAboves", "KOneMore"};
  for (size_t i = 0; i < COUNT_OF(wishes); i++)
    words[(unsigned char)wishes[i][0]] = names_fresh(names, wishes[i] + 1);
  restate(script->restater, expr_unary(arena, EXPR_CARDINALITY, expr_nullary(arena, EXPR_INT)));
  restate(script->restater, expr_nullary(arena, EXPR_INT));
  for (size_t i = 0; i < LIBRARY_FACT_COUNT; i++)
    words['1' + i] = fact_of(script, counting->common, &LIBRARY_FACTS[i])->name;
  return counting;
}

// Whether any two sets with  weight * |Q| + offset >= share * n  meet, for every n from 1 up.
static bool members_meet(const Family *family) {
  return family->kind == FAMILY_THRESHOLD && 2 * family->share >= family->weight &&
         2 * (family->share - family->offset) > family->weight;
}

static const Majorities *majorities_named(const Script *script, const Expr *set) {
  const Counting *counting = script->counting;
  for (size_t i = 0; counting && set->kind == EXPR_CALL && i < counting->majorities.count; i++)
    if (counting->majorities.items[i].definition == set->definition)
      return &counting->majorities.items[i];
  return NULL;
}

bool counting_has_majorities(const Script *script, const Expr *set) {
  return majorities_named(script, set) != NULL;
}

static void note_majorities(Script *script, const Expr *call) {
  Arena *arena = script->arena;
  const Result *result = script->module->result;
  for (size_t i = 0; !majorities_named(script, call) && i < typing_family_count(result->typing);
       i++) {
    const Family *family = typing_family(result->typing, i);
    const Carrier *carrier = &result->scope->carriers.items[family->carrier];
    if (!members_meet(family) || carrier->is_fixed ||
        !expr_equal(expr_inline(arena, call), expr_inline(arena, family->set)))
      continue;
    vec_push(arena, &script->counting->majorities, (Majorities){call->definition, carrier->set});
    vec_push(arena, &script->flattener->majorities, call->definition);
  }
}

static bool find_counting(void *context, const Expr *expr) {
  Script *script = context;
  bool is_filter = expr->kind == EXPR_CALL && !expr->count && !expr->definition->is_local &&
                   expr->definition->body->kind == EXPR_FILTER &&
                   expr_find_kind(expr, EXPR_CARDINALITY) && !expr->definition->is_from_plan &&
                   restate_keeps_name(script->restater, expr);
  if (!script->counting &&
      (is_filter || expr->kind == EXPR_CARDINALITY || expr->kind == EXPR_IS_FINITE_SET ||
       flat_is_choice(script->flattener, expr)))
    counting_new(script);
  if (is_filter)
    note_majorities(script, expr);
  return true;
}

void counting_prepare(Script *script, const Expr *all) {
  expr_visit(all, find_counting, script);
}

void counting_assume(Script *script) {
  script->assumed = script->counting ? script->counting->name : NULL;
}

static bool list_definition(void *context, const Expr *expr) {
  Text *names = context;
  if (expr->kind == EXPR_CALL && !expr->definition->is_local)
    text_printf(names, "%s%s", names->length ? ", " : "", expr->definition->name);
  return true;
}

void counting_cite_majorities(const Script *script, Reasons *reasons, const Expr *set,
                              MajoritiesFact fact) {
  Filling filling = filling_for(script, majorities_named(script, set)->carrier);
  Text unfolded = {.arena = script->arena};
  expr_visit(set, list_definition, &unfolded);
  filling.words['M'] = set->definition->name;
  filling.words['D'] = text_string(&unfolded);
  cite(script, reasons, &filling, &PATTERNS_OF_MAJORITIES[fact]);
}

void counting_cite_members(const Script *script, Reasons *reasons, const Definition *filter) {
  Arena *arena = script->arena;
  ExprList params = {0};
  for (size_t i = 0; i < filter->params.count; i++)
    vec_push(arena, &params, expr_bound(arena, filter->params.items[i]));
  const Expr *call = expr_call(arena, filter, params.items);

  const Expr *fact =
      flatten(script->flattener, FLAT_GUARD,
              expr_binary(arena, EXPR_AND, expr_binary(arena, EXPR_SUBSETEQ, call, filter->body),
                          expr_binary(arena, EXPR_SUBSETEQ, filter->body, call)));
  for (size_t i = params.count; i-- > 0;)
    fact = expr_binding(arena, EXPR_FORALL, filter->params.items[i], NULL, fact);
  Filling filling = script->counting->common;
  filling.words['M'] = filter->name;
  filling.words['U'] = text_of(script, fact);
  cite(script, reasons, &filling, &PATTERN_MEMBERS);
}

static bool is_part_of(const Expr *part, const Expr *set) {
  return expr_equal(part, set) || (set->kind == EXPR_CUP && (is_part_of(part, set->args[0]) ||
                                                             is_part_of(part, set->args[1])));
}

// Those that lie in no other.
static ExprList largest_bounds(const Script *script) {
  const ExprList *bounds = &script->flattener->bounds;
  ExprList largest = {0};
  for (size_t i = 0; i < bounds->count; i++) {
    size_t above = 0;
    for (size_t k = 0; k < bounds->count; k++)
      above += is_part_of(bounds->items[i], bounds->items[k]);
    if (above == 1)
      vec_push(script->arena, &largest, bounds->items[i]);
  }
  return largest;
}

static void cite_sizes(const Script *script, Reasons *reasons) {
  ExprList bounds = largest_bounds(script);
  for (size_t i = 0; i < bounds.count; i++) {
    Filling filling = filling_for(script, bounds.items[i]);
    cite(script, reasons, &filling, &PATTERN_SIZES);
  }
}

// Where a part such as the faulty processes is counted, two sets need to meet outside it.
static void cite_meeting(const Script *script, Reasons *reasons, const Expr *bound) {
  const ExprList *counted = &script->flattener->counted;
  Filling filling = filling_for(script, bound);
  bool has_part = false;
  for (size_t i = 0; i < counted->count; i++) {
    if (expr_equal(counted->items[i], bound) ||
        !flat_lies_in(script->flattener, counted->items[i], bound))
      continue;
    has_part = true;
    filling.words['X'] = text_of(script, counted->items[i]);
    cite(script, reasons, &filling, &PATTERN_MEET_OUTSIDE);
    cite(script, reasons, &filling, &PATTERN_OUTSIDE);
  }
  if (!has_part)
    cite(script, reasons, &filling, &PATTERN_MEET);
}

// The comparison with that name for the set that it counts, if it tests for a majority; else NULL.
static const Expr *majority_test(const Script *script, const Expr *comparison, const Expr *bound,
                                 char letter) {
  Arena *arena = script->arena;
  const char *name = script->counting->common.words[(unsigned char)letter];
  const Constant *set = arena_copy(arena, &(Constant){.name = name}, sizeof(Constant));
  return flat_applies(comparison) ? threshold_majority_test(arena, expr_inline(arena, comparison),
                                                            bound, expr_constant(arena, set))
                                  : NULL;
}

// The set that it tests for a majority of, or NULL.
static const Expr *tested_bound(const Script *script, const Expr *comparison) {
  const ExprList *bounds = &script->flattener->bounds;
  for (size_t i = 0; i < bounds->count; i++)
    if (majority_test(script, comparison, bounds->items[i], 'A'))
      return bounds->items[i];
  return NULL;
}

static bool compares_a_size(const Script *script, const Expr *expr) {
  bool is_comparison = expr->kind == EXPR_EQ || expr->kind == EXPR_NE ||
                       (expr->kind >= EXPR_LT && expr->kind <= EXPR_GE);
  return script->counting && is_comparison && expr_find_kind(expr, EXPR_CARDINALITY);
}

void counting_cite_comparison(const Script *script, Reasons *reasons, const Expr *expr) {
  if (script->counting && (expr->kind == EXPR_IS_FINITE_SET ||
                           (expr->kind == EXPR_RANGE && expr_find_kind(expr, EXPR_CARDINALITY))))
    cite_sizes(script, reasons);
  if (!compares_a_size(script, expr))
    return;
  const Expr *bound = tested_bound(script, expr);
  if (bound) {
    Filling filling = filling_for(script, bound);
    filling.words['U'] = text_of(script, majority_test(script, expr, bound, 'A'));
    filling.words['V'] = text_of(script, majority_test(script, expr, bound, 'B'));
    cite(script, reasons, &filling, &PATTERN_TEST);
    return;
  }
  const Filling *common = &script->counting->common;
  cite_sizes(script, reasons);
  bool has_literal = expr->args[0]->kind == EXPR_DATUM || expr->args[1]->kind == EXPR_DATUM;
  bool is_threshold = !has_literal && expr->kind != EXPR_EQ && expr->kind != EXPR_NE;
  cite(script, reasons, common, &PATTERN_FEW);
  if (has_literal)
    cite(script, reasons, common, &PATTERN_ONE);
  if (!is_threshold || reasons->has_counting_goal)
    cite(script, reasons, common, &PATTERN_COMPARE);
  ExprList bounds = is_threshold ? largest_bounds(script) : (ExprList){0};
  for (size_t i = 0; i < bounds.count; i++)
    cite_meeting(script, reasons, bounds.items[i]);
}

typedef struct {
  const Script *script;
  bool is_found;
} Finding;

static bool find_counter(void *context, const Expr *expr) {
  Finding *finding = context;
  finding->is_found |=
      compares_a_size(finding->script, expr) && !tested_bound(finding->script, expr);
  return !counting_has_majorities(finding->script, expr);
}

bool counting_needs_steps(const Script *script, const Expr *goal) {
  Finding finding = {script, false};
  expr_visit(goal, find_counter, &finding);
  return finding.is_found;
}

const char *counting_cite_step(const Script *script, Reasons *reasons) {
  cite(script, reasons, &script->counting->common, &PATTERN_STEP);
  return script->counting->common.words['K'];
}

// `Greatest(S, f) == CHOOSE x \in S : \A y \in S : f[y] <= f[x]`
static const Definition *define_greatest(const Script *script) {
  Arena *arena = script->arena;
  const Binder *set = binder_new(arena, "S"), *function = binder_new(arena, "f");
  const Binder *top = binder_new(arena, "x"), *other = binder_new(arena, "y");
  const Expr *order = expr_binary(
      arena, EXPR_LE,
      expr_binary(arena, EXPR_APPLY, expr_bound(arena, function), expr_bound(arena, other)),
      expr_binary(arena, EXPR_APPLY, expr_bound(arena, function), expr_bound(arena, top)));
  const Expr *body =
      expr_binding(arena, EXPR_CHOOSE, top, expr_bound(arena, set),
                   expr_binding(arena, EXPR_FORALL, other, expr_bound(arena, set), order));
  Definition *definition = restate_define(script->restater, "Greatest", body, NULL);
  vec_push(arena, &definition->params, set);
  vec_push(arena, &definition->params, function);
  return definition;
}

const Definition *counting_cite_greatest(const Script *script, Reasons *reasons,
                                         bool is_in_interval) {
  Counting *counting = script->counting;
  if (!counting->greatest)
    counting->greatest = define_greatest(script);
  counting->common.words['H'] = counting->greatest->name;
  if (is_in_interval) {
    cite(script, reasons, &counting->common, &PATTERN_INTERVAL);
    cite(script, reasons, &counting->common, &LIBRARY_FACTS[LIBRARY_SUBSET]);
  } else {
    cite_sizes(script, reasons);
  }
  cite(script, reasons, &counting->common, &PATTERN_GREATEST);
  return counting->greatest;
}
