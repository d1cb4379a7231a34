// Parsing plans and trace files. An action is a NODE_NAME, with its arguments if it has any.
#pragma once

#include "kernel/syntax/reader.h"
#include "kernel/syntax/tree.h"

// `net WHERE type \in {"a", "b"}`, or `node[_].log`.
typedef struct {
  const Node *variable, *field;
  NodeList tags; // none in the second form
  size_t depth;
} PartSyntax;

typedef struct {
  const Node *name, *module; // the second may be NULL
  NodeList owns, observes;
  VEC(PartSyntax) parts;
  bool is_bridge;
} ComponentSyntax;

typedef struct {
  const Node *action;
  NodeList names, values;
  VEC(bool) is_choice;
} LiftSyntax;

typedef struct {
  const Node *name;               // with its bounds
  const Node *initially, *module; // or NULL
  NodeList patterns, values;      // one each for every ON; `_` is a NODE_NAME
} FluentSyntax;

typedef struct {
  const char *text;
  const Node *node;
} FormulaSyntax;
typedef VEC(FormulaSyntax) FormulaSyntaxList;

typedef struct {
  Span span;
  NodeList components;
  FormulaSyntaxList assumes, assumes_earlier, guarantees;
  NodeList history;
  const Node *by; // or NULL
} ContractSyntax;

typedef struct {
  VEC(ComponentSyntax) components;
  VEC(LiftSyntax) lifts;
  VEC(FluentSyntax) fluents;
  VEC(ContractSyntax) contracts;
  NodeList definitions;
} PlanSyntax;

typedef struct {
  NodeList actions;
  size_t loop_start; // actions.count without a LOOP
} TraceSyntax;

// The spec may have an EARLIER of its own, which the plan then must be able to name.
PlanSyntax syntax_parse_plan(Reader *reader, const Source *source, bool spec_has_earlier);
TraceSyntax syntax_parse_trace(Reader *reader, const Source *source);
