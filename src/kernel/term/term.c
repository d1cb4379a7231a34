// The store of sorts, symbols and terms, and questions about them.
#include <assert.h>
#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "kernel/term/term_store.h"

static void release_store(void *resource) {
  TermStore *store = resource;
  vec_free(&store->entries);
  vec_free(&store->scratch);
  table_free(&store->interned);
  table_free(&store->canonical);
  table_free(&store->canonical_vars);
  table_free(&store->quantified[0]);
  table_free(&store->quantified[1]);
}

TermStore *terms_new(Arena *arena) {
  TermStore *store = NEW(arena, TermStore);
  store->arena = arena;
  arena_defer(arena, release_store, store);
  sort_add(store, (Sort){.kind = SORT_KIND_BOOL, .name = "Bool", .size = 2});
  sort_add(store, (Sort){.kind = SORT_KIND_INT, .name = "Int"});
  vec_push(NULL, &store->entries, NEW(arena, TermEntry)); // NO_TERM
  term_literal(store, SORT_BOOL, 0);
  term_literal(store, SORT_BOOL, 1);
  return store;
}

SortId sort_add(TermStore *store, Sort sort) {
  assert(sort.kind != SORT_KIND_ENUM || sort.size > 0);
  vec_push(store->arena, &store->sorts, arena_copy(store->arena, &sort, sizeof sort));
  return (SortId)(store->sorts.count - 1);
}

const Sort *sort_get(const TermStore *store, SortId sort) {
  assert(sort < store->sorts.count);
  return store->sorts.items[sort];
}

size_t sort_count(const TermStore *store) {
  return store->sorts.count;
}

bool sorts_mix(const TermStore *store, SortId left, SortId right) {
  return left == right || (sort_get(store, left)->kind == SORT_KIND_INT &&
                           sort_get(store, right)->kind == SORT_KIND_INT);
}

SymbolId symbol_add(TermStore *store, const char *name, SymbolRole role, const SortId *arguments,
                    size_t arity, SortId result) {
  Term *formals = NEW_ARRAY(store->arena, Term, arity);
  for (size_t i = 0; i < arity; i++)
    formals[i] = term_fresh_var(store, arguments[i]);
  Symbol *symbol = NEW(store->arena, Symbol);
  *symbol = (Symbol){.name = arena_strdup(store->arena, name),
                     .role = role,
                     .result = result,
                     .arity = arity,
                     .argument_sorts = arena_copy(store->arena, arguments, arity * sizeof(SortId)),
                     .formals = formals};
  vec_push(store->arena, &store->symbols, symbol);
  return (SymbolId)(store->symbols.count - 1);
}

const Symbol *symbol_get(const TermStore *store, SymbolId symbol) {
  assert(symbol < store->symbols.count);
  return store->symbols.items[symbol];
}

size_t symbol_count(const TermStore *store) {
  return store->symbols.count;
}

void summation_add(TermStore *store, Summation summation) {
  vec_push(store->arena, &store->summations, summation);
}

const Summation *summation_all(const TermStore *store, size_t *count) {
  *count = store->summations.count;
  return store->summations.items;
}

const Summation *summation_of(const TermStore *store, SymbolId symbol) {
  for (size_t i = 0; i < store->summations.count; i++)
    if (store->summations.items[i].total == symbol)
      return &store->summations.items[i];
  return NULL;
}

static const TermEntry *entry_of(const TermStore *store, Term term) {
  assert(term != NO_TERM && term < store->entries.count);
  return store->entries.items[term];
}

const TermNode *term_node(const TermStore *store, Term term) {
  return &entry_of(store, term)->node;
}

size_t term_count(const TermStore *store) {
  return store->entries.count;
}

const Term *term_free_vars(const TermStore *store, Term term, size_t *count) {
  *count = entry_of(store, term)->free_count;
  return entry_of(store, term)->free_vars;
}

bool term_mentions_var(const TermStore *store, Term term, Term var) {
  const TermEntry *entry = entry_of(store, term);
  for (uint32_t i = 0; i < entry->free_count; i++)
    if (entry->free_vars[i] == var)
      return true;
  return false;
}

static void insert_sorted(TermList *list, Term var) {
  size_t at = list->count;
  while (at > 0 && list->items[at - 1] > var)
    at--;
  if (at > 0 && list->items[at - 1] == var)
    return;
  vec_push(NULL, list, var);
  memmove(list->items + at + 1, list->items + at, (list->count - 1 - at) * sizeof(Term));
  list->items[at] = var;
}

static void find_free_vars(TermStore *store, TermEntry *entry, Term term) {
  const TermNode *node = &entry->node;
  Term bound = term_is_quantifier(node) ? node->args[0] : NO_TERM;
  TermList vars = {0};
  if (node->kind == TERM_VAR)
    insert_sorted(&vars, term);
  for (uint32_t i = 0; i < node->count; i++) {
    const TermEntry *part = entry_of(store, node->args[i]);
    for (uint32_t j = 0; j < part->free_count; j++)
      if (part->free_vars[j] != bound)
        insert_sorted(&vars, part->free_vars[j]);
  }
  entry->free_count = (uint32_t)vars.count;
  if (vars.count)
    entry->free_vars = arena_copy(store->arena, vars.items, vars.count * sizeof(Term));
  vec_free(&vars);
}

static bool same_node(const TermNode *left, const TermNode *right) {
  return left->kind == right->kind && left->sort == right->sort && left->symbol == right->symbol &&
         left->number == right->number && left->count == right->count &&
         (!left->count || memcmp(left->args, right->args, left->count * sizeof(Term)) == 0);
}

Term term_intern(TermStore *store, TermNode node) {
  uint64_t head = (uint64_t)node.kind | (uint64_t)node.sort << 8 | (uint64_t)node.symbol << 32;
  uint64_t seed = hash_combine(head, (uint64_t)node.number);
  uint64_t key = hash_bytes(node.args, node.count * sizeof(Term), seed), found;
  for (size_t at = 0; table_next(&store->interned, key, &at, &found);)
    if (same_node(term_node(store, (Term)found), &node))
      return (Term)found;
  Term term = (Term)store->entries.count;
  TermEntry *entry = NEW(store->arena, TermEntry);
  entry->node = node;
  entry->node.args =
      node.count ? arena_copy(store->arena, node.args, node.count * sizeof(Term)) : NULL;
  find_free_vars(store, entry, term);
  vec_push(NULL, &store->entries, entry);
  table_add(&store->interned, key, term);
  return term;
}

static void mark_symbols(const TermStore *store, Term term, bool *used, Table *seen) {
  const TermNode *node = term_node(store, term);
  uint64_t unused;
  if (node->kind == TERM_APPLY)
    used[node->symbol] = true;
  if (!node->count || table_get(seen, term, &unused))
    return;
  table_add(seen, term, 0);
  for (uint32_t i = 0; i < node->count; i++)
    mark_symbols(store, node->args[i], used, seen);
}

void term_mark_symbols(const TermStore *store, Term term, bool *used) {
  Table seen = {0};
  mark_symbols(store, term, used, &seen);
  table_free(&seen);
}

static void print_literal(Text *out, const Sort *sort, int64_t number) {
  if (sort->kind == SORT_KIND_BOOL)
    text_add(out, number ? "true" : "false");
  else if (sort->kind == SORT_KIND_ENUM && sort->value_names)
    text_add(out, sort->value_names[number]);
  else
    text_printf(out, "%" PRId64, number);
}

const char *term_operator_name(TermKind kind) {
  static const char *const NAMES[] = {
      [TERM_NOT] = "not",      [TERM_AND] = "and", [TERM_OR] = "or",   [TERM_ITE] = "ite",
      [TERM_EQ] = "=",         [TERM_LE] = "<=",   [TERM_ADD] = "+",   [TERM_SUB] = "-",
      [TERM_MUL] = "*",        [TERM_DIV] = "div", [TERM_MOD] = "mod", [TERM_FORALL] = "forall",
      [TERM_EXISTS] = "exists"};
  return NAMES[kind];
}

static void print_term(Text *out, const TermStore *store, Term term) {
  const TermNode *node = term_node(store, term);
  if (node->kind == TERM_LITERAL) {
    print_literal(out, sort_get(store, node->sort), node->number);
    return;
  }
  if (node->kind == TERM_VAR) {
    text_printf(out, "%s_%" PRId64, sort_get(store, node->sort)->name, node->number);
    return;
  }
  text_add(out, node->count ? "(" : "");
  text_add(out, node->kind == TERM_APPLY ? symbol_get(store, node->symbol)->name
                                         : term_operator_name(node->kind));
  for (uint32_t i = 0; i < node->count; i++) {
    text_add_char(out, ' ');
    print_term(out, store, node->args[i]);
  }
  text_add(out, node->count ? ")" : "");
}

const char *term_text(Arena *arena, const TermStore *store, Term term) {
  Text out = {.arena = arena};
  print_term(&out, store, term);
  return text_string(&out);
}
