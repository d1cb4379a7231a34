// The inside of the mining of attributes from the text of a spec.
#pragma once

#include "search/cube/schema.h"

typedef struct {
  Schema *schema;
  Budget *budget;
  const VariableList *variables;
  Table visited;  // definitions, with the shapes of their arguments
  Table domains;  // of the bound names
  ExprList known; // the attributes so far, closed by quantifiers
  bool is_hint, wants_only_constants;
  bool is_bound; // the constants at hand only say where a set ends
} Miner;

// mine_expressions.c

const Shape *miner_shape_of(Miner *miner, const Expr *expr);
bool is_closed_constant(Arena *arena, const Expr *expr);
// The expression without the definitions around it, or NULL.
const Expr *self_contained(Arena *arena, const Expr *expr);
bool is_field_read(const Expr *expr);
uint64_t shape_key(const Shape *shape);
// `like`, if not NULL, is the shape to give it.
void miner_offer_like(Miner *miner, const Expr *expr, unsigned cost, const Shape *like);
void miner_offer(Miner *miner, const Expr *expr, unsigned cost);

// mine_constants.c

Attribute *miner_add_constant(Miner *miner, const Expr *expr, const Shape *shape);
// A constant that stands beside a value of this shape.
Attribute *miner_offer_constant(Miner *miner, const Expr *expr, const Shape *like);
// The constants that a value of this shape is made from.
void miner_offer_constants_in(Miner *miner, const Expr *value, const Shape *shape);
void miner_offer_constant_set(Miner *miner, const Expr *set, const Shape *members);
void miner_add_parameters(Miner *miner);
