// The forms that random specs are made of.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// A type is a letter:
//   b Boolean    i integer    s string    n node    o node or Nil    m message    r record
//   t <<node, integer>>       q sequence of integers                 k sequence of nodes
//   N, I, T, M   sets of nodes, integers, tuples and messages
//   f, g, h, l   functions from Node to integers, sets of nodes, strings and sequences
//   p            a function from some nodes to integers              a  one from 1..N to Booleans
//   B, W         bags of nodes and of messages
//   Q, S         sets of sequences, and of sets, of integers
//
// In a form, `$x` is an expression of type x. `#` is the name that the form binds, and `&x` is an
// expression that may use that name. A backquote is a second name, of the form's own type, as a
// fold needs. At(f, x) is f[x], for reads that often miss the domain. Hide(x) is x to the
// evaluator, and an unknown value to the encoding. Nested(x) is x, and marks a set of type Q or S
// that has members.
typedef struct {
  char type;
  char binds; // the type of the bound name, or 0
  const char *text;
} Form;

// The first form of each type has no parts.
extern const Form FORMS[];
extern const size_t FORM_COUNT;

// Whether a circuit gives a form, or a whole module, just the values that the evaluator does.
bool text_suits_circuit(const char *text);
