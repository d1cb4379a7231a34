// Writes random expressions, of the types and forms of grammar.h.
#pragma once

#include "base/random.h"
#include "base/text.h"
#include "random/grammar.h"

typedef struct {
  char type;
  const char *text;
} Name;
typedef VEC(Name) NameList;

typedef struct {
  Arena *arena;
  Random random;
  const IndexList *given; // NULL to draw at random
  IndexList choices;
  Text out;
  NameList names; // in scope
  char variable_types[4];
  size_t variable_count, name_count;
  bool suits_circuit;      // it keeps to the forms that do
  bool hides_values;       // it may use Hide, which no property or fluent can bear
  bool is_stateless;       // no ENABLED may be written
  bool is_in_plan;         // nor here the ENABLED of an instance
  const char *fluent_read; // a Boolean form that is in scope, or NULL
  const char *last_name;   // the latest that an expression used
} Generator;

size_t choose(Generator *generator, size_t bound);
size_t names_of_type(const Generator *generator, char type);
Name fresh_name(Generator *generator, char type);
Name next_value_of(Generator *generator, size_t variable);
void write_expr(Generator *generator, char type, size_t depth);
// Here `$?` and `&?` stand for the form's own type.
void write_form(Generator *generator, const Form *form, size_t depth);
// The same as a text, with `out` left as it is.
const char *form_text(Generator *generator, const char *form, size_t depth);
