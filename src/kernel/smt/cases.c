#include "kernel/smt/cases.h"

#include "base/table.h"

enum {
  MOST_VALUES = 12, // of an input
  MOST_GROUPS = 4,  // of conjuncts
  DEEPEST = 24,     // that a conjunction is looked for
};

// By an input

typedef struct {
  const TermStore *terms;
  Table seen;
  size_t *tests; // by SymbolId: how often its value is tested
} Census;

static void count_tests(Census *census, Term term) {
  const TermNode *node = term_node(census->terms, term);
  uint64_t unused;
  if (node->kind == TERM_EQ && term_node(census->terms, node->args[1])->kind == TERM_LITERAL) {
    const TermNode *tested = term_node(census->terms, node->args[0]);
    if (tested->kind == TERM_APPLY && !tested->count)
      census->tests[tested->symbol]++;
  }
  if (!node->count || table_get(&census->seen, term, &unused))
    return;
  table_add(&census->seen, term, 0);
  for (uint32_t i = 0; i < node->count; i++)
    count_tests(census, node->args[i]);
}

// The one that the goal and the facts test most, or false.
static bool find_input(Arena *arena, const TermStore *terms, const SmtQuery *query,
                       SymbolId *best) {
  Census census = {terms, .tests = NEW_ARRAY(arena, size_t, symbol_count(terms))};
  count_tests(&census, query->goal);
  for (size_t i = 0; i < query->facts.count; i++)
    count_tests(&census, query->facts.items[i]);
  table_free(&census.seen);
  size_t most = 1;
  for (SymbolId id = 0; id < symbol_count(terms); id++) {
    const Symbol *symbol = symbol_get(terms, id);
    const Sort *sort = sort_get(terms, symbol->result);
    if (census.tests[id] > most && symbol->role == SYMBOL_INPUT && sort->kind == SORT_KIND_ENUM &&
        sort->size <= MOST_VALUES)
      most = census.tests[ *best = id];
  }
  return most > 1;
}

static TermList expanded(Arena *arena, TermStore *terms, const TermList *formulas,
                         const Term *definitions, size_t count) {
  TermList all = {0};
  for (size_t i = 0; i < formulas->count; i++)
    vec_push(arena, &all, term_expand(terms, formulas->items[i], definitions, count));
  return all;
}

static SmtQueryList by_input(Arena *arena, TermStore *terms, const SmtQuery *query,
                             SymbolId input) {
  SortId sort = symbol_get(terms, input)->result;
  Term *definitions = NEW_ARRAY(arena, Term, input + 1);
  SmtQueryList cases = {0};
  for (size_t i = 0; i < sort_get(terms, sort)->size; i++) {
    definitions[input] = term_literal(terms, sort, (int64_t)i);
    SmtQuery own = {expanded(arena, terms, &query->facts, definitions, input + 1),
                    expanded(arena, terms, &query->premises, definitions, input + 1),
                    term_expand(terms, query->goal, definitions, input + 1)};
    vec_push(arena, &cases, own);
  }
  return cases;
}

// By the goal

static bool split_goal(TermStore *terms, Term goal, size_t depth, TermList *parts);

static bool split_conjunction(TermStore *terms, Term goal, TermList *parts) {
  TermList all = {0};
  term_split(terms, TERM_AND, goal, &all);
  size_t groups = all.count < MOST_GROUPS ? all.count : MOST_GROUPS;
  for (size_t i = 0; groups > 1 && i < groups; i++) {
    size_t first = i * all.count / groups, end = (i + 1) * all.count / groups;
    vec_push(NULL, parts, term_and_all(terms, all.items + first, end - first));
  }
  vec_free(&all);
  return groups > 1;
}

// Its last disjunct that can be split, which is most often the conclusion.
static bool split_disjunction(TermStore *terms, Term goal, size_t depth, TermList *parts) {
  TermList all = {0};
  term_split(terms, TERM_OR, goal, &all);
  size_t at = all.count > 1 ? all.count : 0;
  while (at > 0 && !split_goal(terms, all.items[at - 1], depth + 1, parts))
    at--;
  for (size_t i = 0; i < parts->count; i++) {
    all.items[at - 1] = parts->items[i];
    parts->items[i] = term_or_all(terms, all.items, all.count);
  }
  vec_free(&all);
  return at > 0;
}

// Fills an empty list with formulas whose conjunction is the goal, or returns false.
static bool split_goal(TermStore *terms, Term goal, size_t depth, TermList *parts) {
  const TermNode *node = term_node(terms, goal);
  bool is_denied = node->kind == TERM_NOT;
  node = is_denied ? term_node(terms, node->args[0]) : node;
  if (depth > DEEPEST)
    return false;
  if (node->kind != (is_denied ? TERM_EXISTS : TERM_FORALL))
    return split_conjunction(terms, goal, parts) || split_disjunction(terms, goal, depth, parts);
  split_goal(terms, is_denied ? term_not(terms, node->args[1]) : node->args[1], depth + 1, parts);
  for (size_t i = 0; i < parts->count; i++)
    parts->items[i] = term_forall(terms, node->args[0], parts->items[i]);
  return parts->count > 0;
}

SmtQueryList smt_cases(Arena *arena, TermStore *terms, const SmtQuery *query) {
  SymbolId input;
  if (find_input(arena, terms, query, &input))
    return by_input(arena, terms, query, input);
  SmtQueryList cases = {0};
  TermList parts = {0};
  split_goal(terms, query->goal, 0, &parts);
  for (size_t i = 0; i < parts.count; i++)
    vec_push(arena, &cases, (SmtQuery){query->facts, query->premises, parts.items[i]});
  vec_free(&parts);
  return cases;
}
