// Where a quantifier's body uses its variable, which says what values are worth trying.
#pragma once

#include "search/mbqi/model_term.h"

// An application or a comparison, in whose argument `position` stands `pattern`: the variable, with
// other terms added or taken away.
typedef struct {
  ModelTerm *atom, *pattern;
  size_t position;
} Use;
typedef VEC(Use) UseList;

struct Triggers {
  // If there are any, a value decides the quantifier only where one of these atoms is true.
  UseList guards;
  UseList uses;
  uint64_t signature; // of the uses: alike for two copies of one formula
};

const Triggers *triggers_of(Arena *arena, ModelTerm *quantifier);
// Whether two quantifiers seem to be copies of one, as in a lemma before and after a step.
bool triggers_are_twins(Arena *arena, ModelTerm *one, ModelTerm *other);
