#include "app/emit/tla/sentence.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  LONGEST = 360 // a longer sentence is harder to read than its formula
};

typedef struct {
  Text text;
  const Names *names;
  StringList bound;
  PrintStyle style;
} Sentence;

static void add_clause(Sentence *sentence, const Expr *formula);

static void add_term(Sentence *sentence, const char *before, const Expr *term) {
  text_add(&sentence->text, before);
  expr_print(&sentence->text, term, &sentence->style);
}

static bool is_compound(const Expr *formula) {
  ExprKind kind = formula->kind;
  return kind == EXPR_AND || kind == EXPR_OR || kind == EXPR_IMPLIES || kind == EXPR_EQUIV ||
         kind == EXPR_FORALL || kind == EXPR_EXISTS;
}

static void add_operand(Sentence *sentence, const char *before, const Expr *formula,
                        bool encloses) {
  text_printf(&sentence->text, "%s%s", before, encloses ? "(" : "");
  add_clause(sentence, formula);
  text_add(&sentence->text, encloses ? ")" : "");
}

static void add_joined(Sentence *sentence, const Expr *formula, const char *word) {
  for (size_t i = 0; i < formula->count; i++)
    add_operand(sentence, i ? word : "", formula->args[i], is_compound(formula->args[i]));
}

// Adds the bound name, and returns the body over it.
static const Expr *add_bound_name(Sentence *sentence, const Expr *binding) {
  Arena *arena = sentence->text.arena;
  const char *stem = binding->binder->name, *name = stem;
  for (size_t number = 1;
       names_has(sentence->names, name) || string_list_has(&sentence->bound, name); number++)
    name = arena_printf(arena, "%s%zu", stem, number);
  vec_push(arena, &sentence->bound, name);
  text_add(&sentence->text, name);
  const Expr *value = expr_bound(arena, binder_new(arena, name));
  return expr_substitute(arena, binding->args[1], &binding->binder, &value, 1);
}

static void add_quantifier(Sentence *sentence, const Expr *formula) {
  ExprKind kind = formula->kind;
  size_t depth = sentence->bound.count;
  text_add(&sentence->text, kind == EXPR_FORALL ? "for all " : "for some ");
  while (formula->kind == kind) {
    const Expr *set = formula->args[0];
    formula = add_bound_name(sentence, formula);
    bool goes_on = formula->kind == kind;
    bool shares = goes_on && set && formula->args[0] && expr_equal(set, formula->args[0]);
    if (set && !shares)
      add_term(sentence, " in ", set);
    text_add(&sentence->text, goes_on && !shares ? " and " : ", ");
  }
  add_clause(sentence, formula);
  sentence->bound.count = depth;
}

static void add_relation(Sentence *sentence, const Expr *formula, const char *verb) {
  add_term(sentence, "", formula->args[0]);
  add_term(sentence, verb, formula->args[1]);
}

static void add_clause(Sentence *sentence, const Expr *formula) {
  const Expr *const *args = formula->args;
  switch (formula->kind) {
  case EXPR_FORALL:
  case EXPR_EXISTS: add_quantifier(sentence, formula); break;
  case EXPR_AND: add_joined(sentence, formula, " and "); break;
  case EXPR_OR: add_joined(sentence, formula, " or "); break;
  case EXPR_EQUIV: add_joined(sentence, formula, " exactly when "); break;
  case EXPR_IMPLIES:
    add_operand(sentence, "if ", args[0], args[0]->kind == EXPR_IMPLIES);
    add_operand(sentence, ", then ", args[1], false);
    break;
  case EXPR_NOT: add_operand(sentence, "not ", args[0], is_compound(args[0])); break;
  case EXPR_IN: add_relation(sentence, formula, " is in "); break;
  case EXPR_NOT_IN: add_relation(sentence, formula, " is not in "); break;
  case EXPR_SUBSETEQ: add_relation(sentence, formula, " is a subset of "); break;
  case EXPR_NE: add_relation(sentence, formula, " differs from "); break;
  default: add_term(sentence, "", formula);
  }
}

static const char *summary_of(Arena *arena, const Expr *formula) {
  VariableList variables = {0};
  StringList names = {0};
  expr_variables(arena, formula, &variables);
  for (size_t i = 0; i < variables.count; i++)
    vec_push(arena, &names, variables.items[i]->name);
  Text text = {.arena = arena};
  text_add(&text, names.count ? "A condition on " : "A condition on the constants");
  text_add_joined(&text, &names, ", ");
  text_add(&text, ".");
  return text_string(&text);
}

const char *sentence_of(const Restater *restater, const Expr *formula) {
  Arena *arena = restater->arena;
  Sentence sentence = {{.arena = arena}, restater->names, {0}, restater->style};
  sentence.style.width = 0;
  bool is_named = formula->kind == EXPR_CALL && !formula->count;
  const Expr *body = expr_expose(arena, formula);
  if (is_named)
    text_printf(&sentence.text, "%s: ", formula->definition->name);
  else if (body->kind != EXPR_FORALL && body->kind != EXPR_EXISTS && body->kind != EXPR_IMPLIES)
    text_add(&sentence.text, "in every reachable state, ");
  add_clause(&sentence, body);
  text_add(&sentence.text, ".");
  if (sentence.text.length > LONGEST)
    return summary_of(arena, formula);
  if (!is_named)
    sentence.text.bytes[0] = sentence.text.bytes[0] == 'f' ? 'F' : 'I';
  return text_string(&sentence.text);
}
