// Lists of lemmas, and of their formulas.
#pragma once

#include "kernel/certify/certify.h"

// With no supports.
LemmaList lemmas_from(Arena *arena, const ExprList *formulas);
// The formulas of the first `count`.
ExprList lemmas_formulas(Arena *arena, const LemmaList *lemmas, size_t count);
// The position of an equal formula, or the list's count.
size_t expr_list_find(const ExprList *list, const Expr *formula);
// Appends those that the list lacks.
void expr_list_join(Arena *arena, ExprList *list, const ExprList *more);
