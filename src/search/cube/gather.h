// Taking a value of the state apart by its shape, into relations and attributes.
#pragma once

#include "search/cube/schema.h"

// A part of the state, as one row of a relation sees it.
typedef struct {
  const Relation *relation;
  ExprList guards;
  const Expr *expr;
  AttributeKind kind;
} Read;

void schema_gather(Schema *schema, Read read, const Shape *shape);

// These two are in schema.c. The first has a row for each member of the domain, under each of
// `from`.
Relation relation_under(Schema *schema, Read from, const Expr *domain, const Shape *shape);
// NULL past the limits. The parts of a new relation's key become attributes.
const Relation *schema_add_relation(Schema *schema, Relation relation);
