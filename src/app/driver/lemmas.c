#include "app/driver/lemmas.h"

#include "kernel/model/inspect.h"

LemmaList lemmas_from(Arena *arena, const ExprList *formulas) {
  LemmaList lemmas = {0};
  for (size_t i = 0; i < formulas->count; i++)
    vec_push(arena, &lemmas, (Lemma){.expr = formulas->items[i]});
  return lemmas;
}

ExprList lemmas_formulas(Arena *arena, const LemmaList *lemmas, size_t count) {
  ExprList formulas = {0};
  for (size_t i = 0; i < count && i < lemmas->count; i++)
    vec_push(arena, &formulas, lemmas->items[i].expr);
  return formulas;
}

size_t expr_list_find(const ExprList *list, const Expr *formula) {
  size_t at = 0;
  while (at < list->count && !expr_equal(list->items[at], formula))
    at++;
  return at;
}

void expr_list_join(Arena *arena, ExprList *list, const ExprList *more) {
  for (size_t i = 0; i < more->count; i++)
    if (expr_list_find(list, more->items[i]) == list->count)
      vec_push(arena, list, more->items[i]);
}
