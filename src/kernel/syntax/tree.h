// The syntax tree of modules, expressions and plans. No name in it is resolved.
#pragma once

#include <string.h>

#include "base/diagnostic.h"

// Each kind lists what it keeps in `parts`.
typedef enum {
  NODE_NUMBER,      // `text` as written
  NODE_STRING,      // `text`
  NODE_NAME,        // `text` is an identifier or operator; its arguments. `a /\ b /\ c` is one node
  NODE_PATH,        // the selectors of A!B(x)!1, as names and numbers; `!(x)` has the text ""
  NODE_BULLETS,     // `text` is /\ or \/; the items
  NODE_IF,          // condition, then, else
  NODE_CASE,        // guard, value, ..., then OTHER's value if the count is odd
  NODE_LET,         // definitions..., body
  NODE_BINDING,     // `text` is \A, \E, \AA, \EE or CHOOSE; bounds..., body
  NODE_FILTER,      // bound, body
  NODE_MAP,         // bounds..., body
  NODE_FUNCTION,    // bounds..., body
  NODE_BOUND,       // the names of `x, y \in S`; `detail` is the set, or NULL
  NODE_TUPLE_BOUND, // the same for `<<x, y>> \in S`
  NODE_SET,         // members
  NODE_TUPLE,       // items
  NODE_RECORD,      // string, value, ...
  NODE_RECORD_SET,  // string, set, ...
  NODE_FUNCTION_SET, // domain, range
  NODE_APPLY,        // function, key
  NODE_FIELD,        // record, string
  NODE_EXCEPT,       // function, updates...
  NODE_UPDATE,       // keys..., value
  NODE_BOX,          // action, subscript; so have the next three
  NODE_ANGLE,
  NODE_WEAK_FAIR,
  NODE_STRONG_FAIR,
  NODE_LAMBDA,  // declarations; `detail` is the body
  NODE_LABEL,   // `text`; its parameters; `detail` is the expression
  NODE_SEQUENT, // ASSUME ... PROVE: assumptions..., goal

  NODE_DECLARATION, // `text` and `arity`
  NODE_MODULE,      // `text`; units; `detail` is the line that ends it
  NODE_EXTENDS,     // names
  NODE_CONSTANTS,   // declarations; so have the next two
  NODE_VARIABLES,
  NODE_RECURSIVE,
  NODE_OPERATOR_DEFINITION, // `text`; declarations; `detail` is the body
  NODE_FUNCTION_DEFINITION, // `text`; `detail` is a NODE_FUNCTION
  NODE_INSTANCE_DEFINITION, // `text`; declarations; `detail` is a NODE_INSTANCE
  NODE_INSTANCE,            // `text` is the module; substitutions
  NODE_SUBSTITUTION,        // `text` <- `detail`
  NODE_ASSUME,              // `text` is its name, or NULL; `detail` is the formula
  NODE_AXIOM,               // the same, and so is the next
  NODE_THEOREM,
  NODE_USE, // USE or HIDE
} NodeKind;

typedef struct Node Node;
typedef VEC(const Node *) NodeList;

struct Node {
  NodeKind kind;
  bool is_local, is_parenthesised;
  uint32_t height, arity;
  Span span;
  const char *text;
  NodeList parts;
  const Node *detail;
  const struct Proof *proof; // of a theorem, or the facts of a USE; else NULL
};

static inline bool node_is_named(const Node *node, const char *text) {
  return node->kind == NODE_NAME && strcmp(node->text, text) == 0;
}

static inline bool node_is_bare_name(const Node *node) {
  return node->kind == NODE_NAME && !node->parts.count;
}

// False if a NODE_NUMBER's text has a fraction, or needs more than 63 bits.
bool node_number_value(const char *text, int64_t *value);
