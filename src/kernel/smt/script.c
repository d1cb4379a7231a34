// A query as SMT-LIB 2 text. Names keep only letters and digits, and end in a number of their own,
// so none needs quoting and none can clash with another or with a reserved word.
#include <ctype.h>
#include <inttypes.h>

#include "base/text.h"
#include "kernel/smt/smt.h"

enum {
  LARGEST_REPEATED = 12 // a term with more nodes is defined once if it is used twice
};

typedef struct {
  const TermStore *terms;
  Text declarations, definitions;
  bool *sort_declared, *symbol_declared;
  uint32_t *uses, *sizes; // by Term; a defined term has size 1 once it is written
  bool *is_defined;
} Script;

static void add_name(Text *out, const char *name) {
  if (!name || !isalpha((unsigned char)name[0]))
    text_add_char(out, 'n');
  for (const char *at = name; at && *at; at++) {
    bool is_plain = (unsigned char)*at < 0x80 && isalnum((unsigned char)*at);
    text_add_bytes(out, is_plain ? at : "_", 1);
  }
}

static void add_sort(Text *out, const TermStore *terms, SortId id) {
  const Sort *sort = sort_get(terms, id);
  if (sort->kind == SORT_KIND_BOOL || sort->kind == SORT_KIND_INT) {
    text_add(out, sort->kind == SORT_KIND_BOOL ? "Bool" : "Int");
    return;
  }
  add_name(out, sort->name);
  text_printf(out, "!s%" PRIu32, id);
}

static void add_literal(Text *out, const TermStore *terms, SortId id, int64_t number) {
  const Sort *sort = sort_get(terms, id);
  if (sort->kind == SORT_KIND_BOOL) {
    text_add(out, number ? "true" : "false");
  } else if (sort->kind == SORT_KIND_ENUM) {
    const char *name = sort->value_names ? sort->value_names[number] : sort->name;
    add_name(out, name && name[0] == '"' ? name + 1 : name);
    text_printf(out, "!s%" PRIu32 "!%" PRId64, id, number);
  } else if (number < 0) {
    text_printf(out, "(- %" PRIu64 ")", -(uint64_t)number);
  } else {
    text_printf(out, "%" PRId64, number);
  }
}

static void add_symbol(Text *out, const TermStore *terms, SymbolId id) {
  add_name(out, symbol_get(terms, id)->name);
  text_printf(out, "!%" PRIu32, id);
}

static void add_sorted_var(Text *out, const TermStore *terms, Term var) {
  text_printf(out, "?%" PRIu32 " ", var);
  add_sort(out, terms, term_node(terms, var)->sort);
}

static void declare_sort(Script *script, SortId id) {
  Text *out = &script->declarations;
  const Sort *sort = sort_get(script->terms, id);
  if (script->sort_declared[id] || sort->kind == SORT_KIND_BOOL || sort->kind == SORT_KIND_INT)
    return;
  script->sort_declared[id] = true;
  text_add(out, sort->kind == SORT_KIND_OPAQUE ? "(declare-sort " : "(declare-datatype ");
  add_sort(out, script->terms, id);
  if (sort->kind == SORT_KIND_OPAQUE) {
    text_add(out, " 0)\n");
    return;
  }
  for (size_t i = 0; i < sort->size; i++) {
    text_add(out, i ? ") (" : " ((");
    add_literal(out, script->terms, id, (int64_t)i);
  }
  text_add(out, ")))\n");
}

static void declare_symbol(Script *script, SymbolId id) {
  Text *out = &script->declarations;
  const Symbol *symbol = symbol_get(script->terms, id);
  if (script->symbol_declared[id])
    return;
  script->symbol_declared[id] = true;
  text_add(out, "(declare-fun ");
  add_symbol(out, script->terms, id);
  text_add(out, " (");
  for (size_t i = 0; i < symbol->arity; i++) {
    text_add(out, i ? " " : "");
    add_sort(out, script->terms, symbol->argument_sorts[i]);
  }
  text_add(out, ") ");
  add_sort(out, script->terms, symbol->result);
  text_add(out, ")\n");
}

static void declare_parts(Script *script, Term term) {
  const TermNode *node = term_node(script->terms, term);
  if (script->uses[term]++)
    return;
  for (uint32_t i = 0; i < node->count; i++)
    declare_parts(script, node->args[i]);
  declare_sort(script, node->sort);
  if (node->kind == TERM_APPLY)
    declare_symbol(script, node->symbol);
}

static void add_term(const Script *script, Text *out, Term term);

static void add_node(const Script *script, Text *out, Term term) {
  const TermNode *node = term_node(script->terms, term);
  bool is_quantifier = term_is_quantifier(node);
  text_add(out, node->count ? "(" : "");
  if (node->kind == TERM_LITERAL)
    add_literal(out, script->terms, node->sort, node->number);
  else if (node->kind == TERM_VAR)
    text_printf(out, "?%" PRIu32, term);
  else if (node->kind == TERM_APPLY)
    add_symbol(out, script->terms, node->symbol);
  else
    text_add(out, term_operator_name(node->kind));
  if (is_quantifier) {
    text_add(out, " ((");
    add_sorted_var(out, script->terms, node->args[0]);
    text_add(out, "))");
  }
  for (uint32_t i = is_quantifier; i < node->count; i++) {
    text_add_char(out, ' ');
    add_term(script, out, node->args[i]);
  }
  text_add(out, node->count ? ")" : "");
}

static void add_term(const Script *script, Text *out, Term term) {
  if (!script->is_defined[term]) {
    add_node(script, out, term);
    return;
  }
  size_t count;
  const Term *vars = term_free_vars(script->terms, term, &count);
  text_printf(out, "%s$%" PRIu32, count ? "(" : "", term);
  for (size_t i = 0; i < count; i++)
    text_printf(out, " ?%" PRIu32, vars[i]);
  text_add(out, count ? ")" : "");
}

static void define(Script *script, Term term) {
  Text *out = &script->definitions;
  size_t count;
  const Term *vars = term_free_vars(script->terms, term, &count);
  text_printf(out, "(define-fun $%" PRIu32 " (", term);
  for (size_t i = 0; i < count; i++) {
    text_add(out, i ? " (" : "(");
    add_sorted_var(out, script->terms, vars[i]);
    text_add_char(out, ')');
  }
  text_add(out, ") ");
  add_sort(out, script->terms, term_node(script->terms, term)->sort);
  text_add_char(out, ' ');
  add_node(script, out, term);
  text_add(out, ")\n");
  script->is_defined[term] = true;
}

// Returns the size of the term as it will be written.
static uint32_t define_shared(Script *script, Term term) {
  const TermNode *node = term_node(script->terms, term);
  if (script->sizes[term])
    return script->sizes[term];
  uint32_t size = 1;
  for (uint32_t i = 0; i < node->count; i++)
    size += define_shared(script, node->args[i]);
  if (size > LARGEST_REPEATED && script->uses[term] > 1) {
    define(script, term);
    size = 1;
  }
  return script->sizes[term] = size;
}

static void declare_free_vars(Script *script, Term formula, bool *is_declared) {
  size_t count;
  const Term *vars = term_free_vars(script->terms, formula, &count);
  for (size_t i = 0; i < count; i++) {
    if (is_declared[vars[i]])
      continue;
    is_declared[vars[i]] = true;
    text_add(&script->declarations, "(declare-const ");
    add_sorted_var(&script->declarations, script->terms, vars[i]);
    text_add(&script->declarations, ")\n");
  }
}

static const char *assertions(Script *script, const SmtQuery *query) {
  Arena *arena = script->declarations.arena;
  TermList formulas = {0};
  vec_append(arena, &formulas, &query->facts);
  vec_append(arena, &formulas, &query->premises);
  vec_push(arena, &formulas, query->goal);
  bool *is_declared = NEW_ARRAY(arena, bool, term_count(script->terms));
  for (size_t i = 0; i < formulas.count; i++) {
    declare_parts(script, formulas.items[i]);
    declare_free_vars(script, formulas.items[i], is_declared);
  }
  Text out = {.arena = arena};
  for (size_t i = 0; i < formulas.count; i++) {
    bool is_goal = i + 1 == formulas.count;
    if (!is_goal && formulas.items[i] == TERM_TRUE)
      continue;
    define_shared(script, formulas.items[i]);
    text_add(&out, is_goal ? "; The goal, negated.\n(assert (not " : "(assert ");
    add_term(script, &out, formulas.items[i]);
    text_add(&out, is_goal ? "))\n" : ")\n");
  }
  return text_string(&out);
}

const char *smt_script(Arena *arena, const TermStore *terms, const SmtQuery *query,
                       const char *title) {
  Arena *scratch = arena_new();
  Script script = {.terms = terms,
                   .declarations = {.arena = scratch},
                   .definitions = {.arena = scratch},
                   .sort_declared = NEW_ARRAY(scratch, bool, sort_count(terms)),
                   .symbol_declared = NEW_ARRAY(scratch, bool, symbol_count(terms)),
                   .uses = NEW_ARRAY(scratch, uint32_t, term_count(terms)),
                   .sizes = NEW_ARRAY(scratch, uint32_t, term_count(terms)),
                   .is_defined = NEW_ARRAY(scratch, bool, term_count(terms))};
  char *comment = arena_strdup(scratch, title);
  for (char *at = comment; *at; at++)
    if ((unsigned char)*at < ' ' || (unsigned char)*at > '~')
      *at = ' ';
  const char *asserted = assertions(&script, query);
  const char *text =
      arena_printf(arena, "; %s\n; Expected: unsat\n(set-logic ALL)\n%s%s%s(check-sat)\n", comment,
                   text_string(&script.declarations), text_string(&script.definitions), asserted);
  arena_free(scratch);
  return text;
}
